/* The ranks' protocol, with threads for ranks, so that the sanitizers see all of it. */
#include "cluster/coordinator.h"
#include "cluster/serve.h"
#include "cluster/work_queue.h"
#include "front/front_file.h"
#include "jit/jit.h"
#include "support/program.h"
#include "train/config.h"
#include "train/train.h"

#include <pthread.h>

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
    return js_serve(link, settings, &error) ? link : NULL;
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
