/* The ranks' protocol, with threads for ranks, so that the sanitizers see all of it. */
#include "cluster/coordinator.h"
#include "cluster/serve.h"
#include "cluster/work_queue.h"
#include "front/front_file.h"
#include "jit/jit.h"
#include "study/crew.h"
#include "study/make_runs.h"
#include "study/serve_runs.h"
#include "support/program.h"
#include "train/config.h"
#include "train/train.h"

#include <pthread.h>
#include <unistd.h>

TestSuite(cluster, .init = enter_scratch_folder, .fini = leave_scratch_folder);

enum { RANKS = 4 };

/* The protocol has at most one message on its way between two ranks. */
static struct {
    js_text message;
    bool is_full;
} boxes[RANKS][RANKS]; /* to, from */
static pthread_mutex_t posting = PTHREAD_MUTEX_INITIALIZER;
static js_link links[RANKS];
static pthread_t threads[RANKS];

static bool post(js_link *link, size_t to, const js_text *message, js_error *error) {
    pthread_mutex_lock(&posting);
    bool is_free = !boxes[to][link->rank].is_full;
    boxes[to][link->rank].is_full = true;
    js_text_add_bytes(&boxes[to][link->rank].message, js_text_string(message), message->length);
    pthread_mutex_unlock(&posting);
    return is_free || JS_FAIL_SYSTEM(error, "two messages at once");
}

static bool collect(js_link *link, size_t *from, js_text *message, js_error *error) {
    (void)error;
    *from = JS_ANY_RANK;
    pthread_mutex_lock(&posting);
    for (size_t rank = 0; rank < RANKS && *from == JS_ANY_RANK; rank++) {
        if (boxes[link->rank][rank].is_full) {
            *from = rank;
            *message = boxes[link->rank][rank].message;
            memset(&boxes[link->rank][rank], 0, sizeof boxes[0][0]);
        }
    }
    pthread_mutex_unlock(&posting);
    return true;
}

/* The ranks differ in engine and threads. */
static void *serve(void *argument) {
    js_link *link = argument;
    js_error error;
    js_evaluator_settings settings = {.engine = link->rank == 1 ? JS_ENGINE_JIT : JS_ENGINE_INTERP,
                                      .threads = link->rank};
    return js_serve(link, settings, js_serve_runs, &error) ? link : NULL;
}

static js_workers *start_ranks(void) {
    for (size_t rank = 0; rank < RANKS; rank++) {
        links[rank] = (js_link){.rank = rank, .ranks = RANKS, .send = post, .try_receive = collect};
        REQUIRE(rank == 0 || pthread_create(&threads[rank], NULL, serve, &links[rank]) == 0,
                "no thread");
    }
    js_workers *workers = js_coordinator_create(links, &failure);
    MUST(workers);
    return workers;
}

static void stop_ranks(js_workers *workers) {
    cr_assert(js_coordinator_destroy(workers));
    for (size_t rank = 1; rank < RANKS; rank++) {
        void *served = NULL;
        pthread_join(threads[rank], &served);
        cr_expect_not_null(served);
    }
}

static js_config config_of(const char *keys) {
    js_config config = js_config_defaults();
    MUST(js_config_parse(&config, "test", keys, &failure) && js_config_finish(&config, &failure));
    return config;
}

static bool train(js_text *front, const js_config *config, js_workers *workers,
                  double *others_cpu) {
    js_evaluator *evaluator = js_evaluator_create(
        &config->workload, (js_evaluator_settings){.threads = 2, .seed = 7, .workers = workers},
        &failure);
    MUST(evaluator);
    js_training training;
    bool ok =
        js_train(&training, &(js_train_request){.settings = &config->train, .evaluator = evaluator},
                 &failure);
    js_front_write_json(&training.front, front);
    *others_cpu = js_evaluator_totals_of(evaluator).other_ranks_cpu_seconds;
    js_training_destroy(&training);
    js_evaluator_destroy(evaluator);
    return ok;
}

#define SHORT "\"warmup_jobs\": 20, \"measured_jobs\": 80, \"max_jobs_in_shop\": 45, "
#define SHOP PROJECT_DIR "/examples/machining/"

Test(cluster, the_same_workers_train_on_several_workloads_as_a_lone_process_does) {
    static const char *const variants[] = {
        "{" SHORT "\"method\": \"auto\", \"population\": 100, \"generations\": 4}",
        "{" SHORT "\"population\": 20, \"generations\": 4, \"resample\": \"each-generation\", "
        "\"replications\": 2, \"scenarios\": \"" PROJECT_DIR "/examples/scenario.json\"}",
        "{" SHORT "\"method\": \"gep-n-nsga2\", \"population\": 20, \"generations\": 4}",
        "{\"population\": 8, \"generations\": 2, \"first_population\": \"with-classics\", "
        "\"instances\": \"" SHOP "orders.csv\", \"shop\": \"" SHOP "shop.json\", \"holdout\": 80}",
        "{" SHORT "\"method\": \"auto\", \"population\": 25, \"generations\": 16}",
        "{\"measured_jobs\": 600, \"method\": \"auto\", \"population\": 50, \"generations\": 3}",
    };
    js_workers *workers = start_ranks();
    for (size_t i = 0; i < JS_COUNT(variants); i++) {
        js_config config = config_of(variants[i]);
        js_text alone = {0};
        js_text shared = {0};
        double others_cpu = 0;
        MUST(train(&alone, &config, NULL, &others_cpu) &&
             train(&shared, &config, workers, &others_cpu));
        HAS_TEXT(alone.data, "\"p1\"");
        cr_expect(strcmp(alone.data, shared.data) == 0, "%s", variants[i]);
        cr_expect_gt(others_cpu, 0);
        js_text_destroy(&alone);
        js_text_destroy(&shared);
        js_config_destroy(&config);
    }
    stop_ranks(workers);
}

static atomic_size_t looks;

static double count_looks(void) {
    return (double)++looks;
}

/* No rank's answer may be left on its way, or the next run would take it for its own. */
Test(cluster, a_time_limit_leaves_a_front_and_the_ranks_in_good_order) {
    js_config config = config_of("{\"warmup_jobs\": 20, \"measured_jobs\": 80, \"seconds\": 1}");
    js_workers *workers = start_ranks();
    js_evaluator_settings running = {.threads = 1, .stop.clock = count_looks, .workers = workers};
    for (size_t limit = 1; limit < 3000; limit *= 3) {
        js_training training;
        config.train.seconds = (double)limit;
        MUST(js_train_config(&training, &config, running, (js_train_request){0}, &failure));
        cr_expect_gt(training.front.count, 0);
        cr_expect(training.was_stopped || limit > 100);
        js_training_destroy(&training);
    }
    stop_ranks(workers);
    js_config_destroy(&config);
}

enum { POLICIES = 10, TASKS_EACH = 6, TASKS = TASKS_EACH * POLICIES };

typedef struct {
    size_t ranks_at_work; /* in the first round */
    size_t first_split;   /* the tasks that were left when a policy was first shared out */
    size_t first_rules;   /* in the first round's work units */
    size_t times_taken[TASKS];
} dealing;

/* The ranks take work units in turns, until none is left. */
static dealing deal(size_t ranks) {
    js_policy policies[POLICIES] = {0};
    js_policy_code codes[POLICIES] = {0};
    js_task tasks[TASKS];
    for (size_t i = 0; i < TASKS; i++) {
        codes[i % POLICIES].ids[JS_JSR] = 1 + i % POLICIES;
        tasks[i] = (js_task){.replication = i / POLICIES, .policy = i % POLICIES};
    }
    js_batch batch = {policies, codes, POLICIES, .tasks = tasks, .task_count = TASKS};
    js_work_queue *queue = js_work_queue_create(&batch, ranks, 1, &failure);
    MUST(queue);
    dealing d = {0};
    for (size_t turn = 0, left = TASKS; left > 0; turn++) {
        js_assigned_unit assigned = {0};
        MUST(js_work_queue_take(queue, turn % ranks, &assigned, &failure));
        size_t count = assigned.unit.task_count;
        cr_assert(count > 0 && count <= left);
        d.ranks_at_work += turn < ranks;
        d.first_rules += turn < ranks ? assigned.unit.policy_count : 0;
        d.first_split = count % TASKS_EACH != 0 ? js_max_size(d.first_split, left) : d.first_split;
        for (size_t i = 0; i < count; i++) {
            d.times_taken[assigned.places[i]]++;
        }
        left -= count;
        js_assigned_unit_destroy(&assigned);
    }
    js_work_queue_destroy(queue);
    return d;
}

Test(cluster, every_task_is_handed_out_once) {
    for (size_t ranks = 1; ranks <= 70; ranks++) {
        dealing d = deal(ranks);
        for (size_t i = 0; i < TASKS; i++) {
            REQUIRE(d.times_taken[i] == 1, "task %zu with %zu ranks", i, ranks);
        }
    }
}

Test(cluster, a_policy_is_shared_out_only_when_ranks_would_otherwise_idle) {
    dealing d = deal(3);
    cr_expect_eq(d.ranks_at_work, 3);
    cr_expect(d.first_split > 0 && d.first_split < 3 * (size_t)TASKS_EACH);
    cr_expect_eq(deal(32).ranks_at_work, 32);
}

Test(cluster, the_first_work_units_bring_all_rules) {
    cr_expect_eq(deal(2).first_rules, POLICIES);
    cr_expect_eq(deal(3).first_rules, POLICIES);
}

Test(cluster, a_rank_that_sees_another_file_says_so) {
    run_tool(WORDS("cp", PROJECT_DIR "/examples/jobs.csv", "jobs.csv"));
    js_config config =
        config_of("{\"population\": 2000, \"generations\": 3, \"instances\": \"jobs.csv\"}");
    js_workers *workers = start_ranks();
    js_text front = {0};
    double others_cpu = 0;
    run_tool(WORDS("sed", "-i", "$s/$/1/", "jobs.csv"));
    REFUSES(train(&front, &config, workers, &others_cpu), "is not the file that rank 0 read");
    run_tool(WORDS("rm", "jobs.csv"));
    REFUSES(train(&front, &config, workers, &others_cpu), ": jobs.csv: cannot read");
    HAS_TEXT(failure.message, "rank ");
    stop_ranks(workers);
    js_text_destroy(&front);
    js_config_destroy(&config);
}

static js_study_config study_of(const char *keys) {
    js_study_config config = js_study_config_defaults();
    MUST(js_study_config_read(&config, write_file("study.json", keys), &failure) &&
         js_study_config_finish(&config, &failure));
    return config;
}

static bool make_runs(const js_study_config *config, const char *path, js_workers *workers) {
    js_folder folder;
    js_study study;
    MUST(js_folder_open(&folder, path, &failure) &&
         js_study_create(&study, config, &folder, NULL, &failure));
    js_study_request request = {.evaluator = {.threads = 1, .workers = workers}};
    bool ok = js_make_runs(&study, 1, &request, &failure);
    js_study_destroy(&study);
    js_folder_close(&folder);
    return ok;
}

static void expect_same_measures(const char *a, const char *b, const char *name) {
    js_measures both[2] = {0};
    MUST(js_measures_read(&both[0], js_path_in(a, name).text, 3, &failure) &&
         js_measures_read(&both[1], js_path_in(b, name).text, 3, &failure));
    cr_assert_eq(both[0].count, both[1].count);
    for (size_t i = 0; i < both[0].count; i++) {
        const js_point_list *x = &both[0].items[i].points;
        const js_point_list *y = &both[1].items[i].points;
        cr_expect(x->count > 0 && x->count == y->count &&
                      memcmp(x->values, y->values, x->count * 3 * sizeof(double)) == 0,
                  "%s/%s", b, name);
    }
    js_measures_destroy(&both[0]);
    js_measures_destroy(&both[1]);
}

/* Against the plain way, in which nothing passes between threads. */
static void expect_run(const js_study_config *study, size_t method, size_t run, const char *made) {
    js_config config = js_study_run_config(study, method, run);
    js_study_request request = {study, .evaluator = {.threads = 1}};
    js_checkpoint checkpoint = {0};
    js_run_product product = {0};
    MUST(js_study_run_begin(&checkpoint, &config, "plain", &failure) &&
         js_study_run_make(&product, &request, &config, &checkpoint, NULL, &failure) &&
         js_study_run_save(&product, request.evaluator, &config, "plain", &failure));
    js_path path =
        js_path_format("%s/methods/%s/run-%zu", made, study->methods[method].label, run + 1);
    cr_expect(same_content("plain/front.json", js_path_in(path.text, "front.json").text), "%s",
              path.text);
    expect_same_measures("plain", path.text, "sets.json");
    expect_same_measures("plain", path.text, "generations.json");
    cr_expect_not(js_checkpoint_exists(path.text));
    js_run_product_destroy(&product);
    js_checkpoint_destroy(&checkpoint);
}

#define STUDY                                                                                      \
    "\"warmup_jobs\": 20, \"measured_jobs\": 80, \"scenarios\": \"5-m-U-2-80-2\", \"seed\": 4, "   \
    "\"replications\": 2, \"validation_replications\": 1, \"test_scenarios\": \"5-f-N-1-80-2\", "  \
    "\"population\": 20, \"generations\": 3, "

Test(cluster, ranks_make_whole_runs_as_a_lone_thread_does) {
    js_study_config study = study_of(
        "{" STUDY "\"runs\": 3, \"methods\": [\"auto\", {\"method\": \"gep-n-nsga2\", "
        "\"head_length\": 5, \"resample\": \"each-generation\"}, {\"method\": \"ccgp-spea2\", "
        "\"crossover_rate\": 0.3, \"jsr_terminals\": \"PT,W,ERC\", \"generations\": 12}]}");
    js_workers *workers = start_ranks();
    MUST(make_runs(&study, "ranks", workers));
    stop_ranks(workers);
    for (size_t i = 0; i < 9; i++) {
        expect_run(&study, i % 3, i / 3, "ranks");
    }
    js_study_config_destroy(&study);
}

/* As far as its first checkpoint, which is then in its folder. */
static void begin_and_take_back(const js_study_config *study, size_t run, const char *path) {
    js_config config = js_study_run_config(study, 0, run);
    js_run_brief brief = {.most_threads = 1, .settings = config.train};
    js_crew *crew = js_crew_create((js_evaluator_settings){.threads = 1}, &failure);
    MUST(crew && js_study_run_begin(&brief.checkpoint, &config, path, &failure));
    js_crew_ask_runs_back(crew);
    MUST(js_crew_start(crew, study, &brief, &failure));
    js_run_news news = {0};
    while (news.event == JS_RUN_GOES_ON) {
        js_text text = {0};
        js_serialiser io = js_serialiser_writing(&text);
        js_crew_wait(crew, 1);
        js_crew_write_news(crew, false, &io);
        io = js_serialiser_reading(text.data, text.length);
        js_run_news_serialise(&io, &news);
        js_text_destroy(&text);
    }
    cr_assert_eq(news.event, JS_RUN_HANDED_BACK);
    js_serialiser io = js_serialiser_reading(news.content.data, news.content.length);
    js_checkpoint_serialise(&io, &brief.checkpoint);
    MUST(js_checkpoint_save(&brief.checkpoint, &failure));
    cr_expect_eq(generations_saved(path), 1);
    js_checkpoint_destroy(&brief.checkpoint);
    js_text_destroy(&news.content);
    js_crew_destroy(crew);
}

Test(cluster, runs_that_were_handed_back_carry_on_on_other_ranks_or_on_all) {
    js_study_config study = study_of("{" STUDY "\"runs\": 3, \"methods\": [\"auto\"]}");
    js_workers *workers = start_ranks();
    begin_and_take_back(&study, 0, "s/methods/auto/run-1");
    begin_and_take_back(&study, 1, "s/methods/auto/run-2");
    study.runs = 2;
    MUST(make_runs(&study, "s", workers));
    study.runs = 3;
    begin_and_take_back(&study, 2, "s/methods/auto/run-3");
    MUST(make_runs(&study, "s", workers));
    stop_ranks(workers);
    for (size_t run = 0; run < 3; run++) {
        expect_run(&study, 0, run, "s");
    }
    js_study_config_destroy(&study);
}

/* The first rank's own run would never end. */
Test(cluster, a_run_that_fails_on_one_rank_stops_the_others_in_good_order) {
    run_tool(WORDS("cp", PROJECT_DIR "/examples/jobs.csv", "jobs.csv"));
    js_study_config study = study_of("{\"instances\": \"jobs.csv\", \"methods\": [\"ttgp-nsga2\"], "
                                     "\"population\": 10, \"generations\": 1e9, \"runs\": 2}");
    js_workers *workers = start_ranks();
    MUST(unlink("jobs.csv") == 0);
    REFUSES(make_runs(&study, "s", workers), "jobs.csv: cannot read");
    HAS_TEXT(failure.message, ": s/methods/ttgp-nsga2/run-");
    stop_ranks(workers);
    js_study_config_destroy(&study);
}
