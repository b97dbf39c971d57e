/* A user's program for release 0.1.0. Run it in an empty folder, with the path of tests/data/stored
 * as its argument. Expected values are worked out by hand, unless they are marked as recorded. */
#include "../client.h"

#include <signal.h>
#include <sys/resource.h>

/* These are returned by value, into memory that no guard can follow. The script compiles this file
 * with today's headers too. */
#ifdef __LP64__
_Static_assert(sizeof(jitshop_score) == 128, "jitshop_score has changed size");
_Static_assert(sizeof(jitshop_job_status) == 24, "jitshop_job_status has changed size");
_Static_assert(sizeof(jitshop_machine_status) == 64, "jitshop_machine_status has changed size");
#endif

/* From export-1.c, which is linked in. */
const struct jitshop_export *policy_describe(void);

static void expect_policy(jitshop_policy *policy, const char *id, const char *jsr,
                          const char *mar) {
    CHECK(policy != NULL);
    CHECK(same(jitshop_policy_id(policy), id));
    CHECK(same(jitshop_policy_jsr(policy), jsr));
    CHECK(same(jitshop_policy_mar(policy), mar));
    jitshop_policy_destroy(policy);
}

static void check_policies(const jitshop_options *options) {
    (void)options;
    expect_policy(jitshop_policy_parse("W/PT", "-WQT", error), "formula:formula", "W / PT", "-WQT");
    expect_policy(jitshop_policy_named("SPT", "WQT", error), "SPT:WQT", "-PT", "-WQT");
    expect_policy(jitshop_policy_open(stored("run-1/front.json:f_mean"), error), "p2", "W + TOD",
                  "min(min(WQS, WTW * (WQT - WQD)), WRL - WQT)");
    jitshop_policy *exported = jitshop_policy_from_export(policy_describe(), error);
    CHECK(exported && same(jitshop_policy_id(exported), "PT+WINQ+SLACK:WRD"));
    CHECK(same(jitshop_policy_mar(exported), "-WRD"));
    jitshop_policy_destroy(exported);

    CHECK(!jitshop_policy_parse("PT + BOGUS", "WQT", error));
    CHECK(failed_with(JITSHOP_ERROR_INPUT, "BOGUS"));
    jitshop_policy_destroy(NULL);
}

static bool is_placed(const jitshop_placement *placed, const char *job, double start,
                      double setup_end, double end) {
    return same(placed->job, job) && placed->operation == 10 && same(placed->machine, "Oven") &&
           placed->start == start && placed->setup_end == setup_end && placed->end == end;
}

/* All are released at 10 and run in order. They end at 25, 55 and 70, late by 0, 5 and 30. */
static void check_simulation(const jitshop_options *options) {
    write_file("oven.json", "{\"setups\": [{\"time\": 5},"
                            " {\"from\": \"Red\", \"to\": \"White\", \"time\": 20}]}");
    write_file("oven.csv", "Los,release,due,weight,operation,machine,processing_time,family\n"
                           "A,02/03/2026 06:10,02/03/2026 06:30,1,10,Oven,10,Red\n"
                           "B,02/03/2026 06:10,02/03/2026 06:50,2,10,Oven,10,White\n"
                           "C,02/03/2026 06:10,02/03/2026 06:40,4,10,Oven,10,Red\n");
    CHECK(!jitshop_instance_read("oven.csv", error));
    CHECK(failed_with(JITSHOP_ERROR_INPUT, "oven.csv:1"));

    jitshop_reading *reading = GUARDED(jitshop_reading, {.shop = "oven.json",
                                                         .time_unit = "minutes",
                                                         .date_order = "dmy",
                                                         .start = "2026-03-02 06:00",
                                                         .columns = "job=Los"});
    jitshop_instance *instance = jitshop_instance_read_with("oven.csv", reading, error);
    CHECK(instance && jitshop_instance_operation_count(instance) == 3);

    jitshop_policy *policy = jitshop_policy_parse("-W", "-WQT", error);
    jitshop_score *score = GUARDED(jitshop_score, {0});
    jitshop_placement *schedule = GUARDED(jitshop_placement, [2] = {.job = NULL});
    CHECK(jitshop_simulate(instance, policy, options, score, schedule, error));
    CHECK(is_placed(&schedule[0], "A", 10, 15, 25));
    CHECK(is_placed(&schedule[1], "B", 25, 45, 55));
    CHECK(is_placed(&schedule[2], "C", 55, 60, 70));
    CHECK(near(score->wt_mean, 130.0 / 3) && score->t_max == 30 && score->f_mean == 40);
    CHECK(near(score->t_mean, 35.0 / 3) && near(score->tardy_share, 2.0 / 3));
    CHECK(score->f_max == 60 && score->wf_mean == 115 && score->makespan == 70);
    jitshop_policy_destroy(policy);
    jitshop_instance_destroy(instance);

    write_file("public.txt", "2 2\n0 3 1 2\n1 4 0 1\n");
    instance = jitshop_instance_read("public.txt", error);
    CHECK(instance && jitshop_instance_operation_count(instance) == 4);
    jitshop_instance_destroy(instance);
}

/* The scores are recorded. The second policy sends all work to the longest queue. */
static void check_evaluation(const jitshop_options *options) {
    jitshop_policy *exported = jitshop_policy_from_export(policy_describe(), error);
    jitshop_policy *unstable = jitshop_policy_parse("PT", "WQT", error);
    jitshop_policy *named = jitshop_policy_named("WSPT", "WQT", error);
    const jitshop_policy *policies[] = {exported, unstable, named};
    jitshop_score *scores = GUARDED(jitshop_score, [2] = {.wt_mean = 0});
    CHECK(jitshop_evaluate(policies, 3, "10-m-U-2-70-2", 2, options, scores, error));
    CHECK(near(scores[0].wt_mean, 1180.40044318848) && near(scores[0].f_mean, 1076.56527522583));
    CHECK(near(scores[2].wt_mean, 41.7189893493652) && near(scores[2].t_max, 1482.28146362305));
    CHECK(isinf(scores[1].wt_mean) && isinf(scores[1].makespan));
    jitshop_policy_destroy(exported);
    jitshop_policy_destroy(unstable);
    jitshop_policy_destroy(named);
}

typedef struct {
    size_t calls;
    size_t stop_after;
    jitshop_progress last;
} observer;

static bool observe(const jitshop_progress *progress, void *context) {
    observer *seen = context;
    CHECK(progress->generation == ++seen->calls && progress->seconds > 0);
    seen->last = *progress;
    return seen->calls != seen->stop_after;
}

/* The front in stored/run-1. */
static void expect_recorded_front(jitshop_front *front) {
    CHECK(front && jitshop_front_size(front) == 3);
    CHECK(same(jitshop_front_id(front, 2), "p3") && !jitshop_front_id(front, 3));
    jitshop_score score = jitshop_front_score(front, 0);
    CHECK(near(score.wt_mean, 44.17493113199868) && near(score.t_max, 132.09246826171875));
    CHECK(near(score.f_mean, 475.57911499023436) && isnan(score.makespan));
    expect_policy(jitshop_front_policy(front, "t_max", error), "p1", "RPT - SLACK",
                  "min(min(WQT, WTW * (WQT - WQD)), WRL - WQT)");
    jitshop_front_destroy(front);
}

static bool save_without_room(const jitshop_front *front) {
    struct rlimit limit;
    CHECK(signal(SIGXFSZ, SIG_IGN) != SIG_ERR && getrlimit(RLIMIT_FSIZE, &limit) == 0);
    CHECK(setrlimit(RLIMIT_FSIZE, &(struct rlimit){0, limit.rlim_max}) == 0);
    bool saved = jitshop_front_save(front, "front.json", error);
    CHECK(setrlimit(RLIMIT_FSIZE, &limit) == 0);
    return saved;
}

static void check_training(const jitshop_options *options) {
    observer seen = {0};
    jitshop_front *front =
        jitshop_train(stored("config-1.json"), NULL, options, observe, &seen, error);
    CHECK(front && seen.calls == 5 && seen.last.evaluations == 100);
    CHECK(seen.last.front_size == 3 && seen.last.share_done == 1);
    CHECK(near(seen.last.best.f_mean, 442.55297302246095));
    CHECK(!save_without_room(front) && failed_with(JITSHOP_ERROR_SYSTEM, "front.json"));
    CHECK(jitshop_front_save(front, "front.json", error));
    expect_recorded_front(front);
    expect_recorded_front(jitshop_front_read("front.json", error));

    const char *settings[] = {"population=10",  "generations=8",    "scenarios=10-m-U-2-70-3",
                              "warmup_jobs=10", "measured_jobs=50", NULL};
    seen = (observer){.stop_after = 2};
    front = jitshop_train(NULL, settings, options, observe, &seen, error);
    CHECK(front && seen.calls == 2 && seen.last.share_done == 0.25);
    jitshop_front_destroy(front);
}

static bool job_is(const jitshop_dispatcher *dispatcher, const char *job, jitshop_job_stage stage,
                   size_t operation, const char *machine) {
    jitshop_job_status status = jitshop_dispatcher_job(dispatcher, job);
    return status.stage == stage && status.operation == operation && same(status.machine, machine);
}

enum { LATHE, MILL, SAW, PAST_THE_LAST };
static const char *const machines[] = {"Saw", "Mill", "Lathe"};

/* Leaves A on the saw, and B in its queue. */
static void start_morning(jitshop_dispatcher *dispatcher) {
    const jitshop_operation *route =
        GUARDED(jitshop_operation, {GUARDED(jitshop_candidate, {"Saw", 10, 3}), 1},
                {GUARDED(jitshop_candidate, {"Mill", 40, 0}, {"Lathe", 30, 0}), 2});
    CHECK(TELL(.kind = JITSHOP_JOB_RELEASED, .time = 100, .job = "B", .due = 150, .weight = 4,
               .operations = route, .operation_count = 1));
    CHECK(TELL(.kind = JITSHOP_JOB_RELEASED, .time = 100, .job = "A", .due = 190, .urgent = true,
               .family = "Red", .operations = route, .operation_count = 2));
    CHECK(job_is(dispatcher, "A", JITSHOP_JOB_WAITING, 1, NULL));

    /* The rule prefers B, but A is urgent. */
    const jitshop_decision *decisions = NULL;
    CHECK(jitshop_dispatcher_decide(dispatcher, &decisions) == 3);
    CHECK(is_decision(&decisions[0], JITSHOP_ROUTE, "B", 1, "Saw"));
    CHECK(is_decision(&decisions[1], JITSHOP_ROUTE, "A", 1, "Saw"));
    CHECK(is_decision(&decisions[2], JITSHOP_START, "A", 1, "Saw"));
    CHECK(same(jitshop_dispatcher_machine(dispatcher, SAW).advised, "A"));

    CHECK(!TELL(.kind = JITSHOP_OPERATION_STARTED, .time = 101, .job = "A", .machine = "Saw",
                .operation = 2));
    CHECK(failed_with(JITSHOP_ERROR_INPUT, "'A'"));
    CHECK(TELL(.kind = JITSHOP_OPERATION_STARTED, .time = 101, .job = "A", .machine = "Saw"));
}

static void finish_morning(jitshop_dispatcher *dispatcher) {
    CHECK(dispatcher && job_is(dispatcher, "A", JITSHOP_JOB_RUNNING, 1, "Saw"));
    CHECK(job_is(dispatcher, "B", JITSHOP_JOB_QUEUED, 1, "Saw"));
    jitshop_machine_status saw = jitshop_dispatcher_machine(dispatcher, SAW);
    CHECK(same(saw.name, "Saw") && same(saw.running, "A") && same(saw.family, "Red"));
    CHECK(!saw.down && !saw.closed && !saw.advised && saw.queued == 1);
    CHECK(saw.work == 3 + 10 + 10);
    CHECK(jitshop_dispatcher_machine(dispatcher, MILL).closed);
    CHECK(!jitshop_dispatcher_machine(dispatcher, PAST_THE_LAST).name);

    const jitshop_decision *decisions = NULL;
    CHECK(TELL(.kind = JITSHOP_JOB_CANCELLED, .time = 110, .job = "B"));
    CHECK(job_is(dispatcher, "B", JITSHOP_JOB_ABSENT, 0, NULL));
    CHECK(TELL(.kind = JITSHOP_OPERATION_FINISHED, .time = 114, .machine = "Saw"));
    CHECK(jitshop_dispatcher_decide(dispatcher, &decisions) == 1);
    CHECK(is_decision(decisions, JITSHOP_ROUTE, "A", 2, "Lathe"));
    CHECK(job_is(dispatcher, "A", JITSHOP_JOB_MOVING, 2, "Lathe"));
    CHECK(jitshop_dispatcher_wake_time(dispatcher) == 114 + 7);

    CHECK(TELL(.kind = JITSHOP_TIME_PASSED, .time = 121));
    CHECK(TELL(.kind = JITSHOP_MACHINE_DOWN, .time = 121, .machine = "Lathe", .keep_queue = true));
    CHECK(jitshop_dispatcher_decide(dispatcher, &decisions) == 0);
    CHECK(jitshop_dispatcher_machine(dispatcher, LATHE).down);
    CHECK(TELL(.kind = JITSHOP_MACHINE_UP, .time = 130, .machine = "Lathe"));
    CHECK(jitshop_dispatcher_decide(dispatcher, &decisions) == 1);
    CHECK(is_decision(decisions, JITSHOP_START, "A", 2, "Lathe"));

    const jitshop_candidate cut = {"Saw", 1, 0};
    const jitshop_operation route[] = {{&cut, 1}, {&cut, 1}};
    CHECK(TELL(.kind = JITSHOP_JOB_RELEASED, .time = 130, .job = "C", .done = 1,
               .operations = route, .operation_count = 2));
    CHECK(job_is(dispatcher, "C", JITSHOP_JOB_WAITING, 2, NULL));
    jitshop_dispatcher_destroy(dispatcher);
}

static void check_dispatcher(const jitshop_options *options) {
    write_file("shop.json",
               "{\"transport\": [{\"time\": 7}],"
               " \"maintenance\": [{\"machines\": \"Mill\", \"from\": 0, \"to\": 500}]}");
    jitshop_policy *policy = jitshop_policy_parse("W", "-WPT", error);
    jitshop_dispatcher *dispatcher =
        jitshop_dispatcher_create(policy, machines, 3, 50, options, error);
    CHECK(dispatcher && jitshop_dispatcher_read_shop(dispatcher, "shop.json", error));
    CHECK(!TELL(.kind = JITSHOP_TIME_PASSED, .time = 49));
    start_morning(dispatcher);

    char *state = jitshop_dispatcher_save(dispatcher, error);
    CHECK(state && jitshop_dispatcher_save_file(dispatcher, "state.json", error));
    finish_morning(dispatcher);
    finish_morning(jitshop_dispatcher_restore(policy, state, machines, 3, options, error));
    finish_morning(jitshop_dispatcher_restore_file(policy, "state.json", NULL, 0, options, error));
    free(state);

    dispatcher = jitshop_dispatcher_restore_file(policy, stored("dispatcher-1.json"), NULL, 0,
                                                 options, error);
    CHECK(dispatcher && job_is(dispatcher, "A", JITSHOP_JOB_RUNNING, 2, "Mill"));
    jitshop_dispatcher_destroy(dispatcher);
    jitshop_policy_destroy(policy);
}

/* Whether a job with these facts starts before a plain one, which would win a tie. */
static bool goes_first(const char *jsr, jitshop_event facts, const jitshop_options *options) {
    jitshop_policy *policy = jitshop_policy_parse(jsr, "-WQT", error);
    jitshop_dispatcher *dispatcher =
        jitshop_dispatcher_create(policy, machines, 3, 0, options, error);
    const jitshop_operation cut = {&(jitshop_candidate){"Saw", 1, 0}, 1};
    CHECK(TELL(.kind = JITSHOP_JOB_RELEASED, .time = 9, .job = "plain", .operations = &cut,
               .operation_count = 1));
    facts.kind = JITSHOP_JOB_RELEASED;
    facts.time = 9;
    facts.job = "other";
    facts.operations = &cut;
    facts.operation_count = 1;
    CHECK(jitshop_dispatcher_tell(dispatcher, &facts, error));
    const jitshop_decision *decisions = NULL;
    CHECK(jitshop_dispatcher_decide(dispatcher, &decisions) == 3);
    bool first = same(decisions[2].job, "other");
    jitshop_dispatcher_destroy(dispatcher);
    jitshop_policy_destroy(policy);
    return first;
}

static void check_job_facts(const jitshop_options *options) {
    CHECK(!goes_first("TDD + W + TIS", (jitshop_event){.due = 0}, options));
    CHECK(goes_first("TDD", (jitshop_event){.due = 20}, options));
    CHECK(goes_first("W", (jitshop_event){.weight = 2}, options));
    CHECK(goes_first("-W", (jitshop_event){.weightless = true}, options));
    CHECK(goes_first("TIS", (jitshop_event){.age = 5}, options));
}

int main(int argc, char **argv) {
    return run_on_each_engine(argc, argv,
                              (check_fn *[]){check_policies, check_simulation, check_evaluation,
                                             check_training, check_dispatcher, check_job_facts,
                                             NULL});
}
