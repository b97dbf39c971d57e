/* Snapshots, and the futures that are drawn for them. */
#include "dispatch/dispatcher.h"
#include "jitshop/jitshop.h"
#include "problem/scenario/generate.h"
#include "problem/workload/scenario_list.h"
#include "sim/copy/layout.h"
#include "support/formulas.h"
#include "support/jobs.h"
#include "support/random_shop.h"
#include "support/simulations.h"

TestSuite(futures, .init = enter_scratch_folder, .fini = leave_scratch_folder);

enum { MOST_OPERATIONS = 4000 };

typedef struct {
    js_run_result result;
    size_t count;
    js_placement schedule[MOST_OPERATIONS];
} outcome_of_future;

static js_snapshot *snapshot_of(const js_shop_state *state) {
    js_snapshot *snapshot = js_snapshot_take(state, &failure);
    MUST(snapshot);
    return snapshot;
}

static void run_future(outcome_of_future *got, const js_snapshot *snapshot,
                       const js_instance *arrivals, uint64_t seed) {
    js_simulation *s = new_simulation(JS_FASTEST_LOOPS);
    js_drawn_future *future = js_future_draw(snapshot, arrivals, seed, &failure);
    MUST(future);
    got->count = future->jobs->operation_count;
    REQUIRE(got->count <= MOST_OPERATIONS, "%zu operations", got->count);
    MUST(js_simulation_resume(s, future, got->schedule, &failure) &&
         js_simulation_run(s, INFINITY, &failure));
    got->result = js_simulation_result(s);
    REQUIRE(got->result.status == JS_RUN_COMPLETE, "the future does not end");
    js_future_destroy(future);
    js_simulation_destroy(s);
}

/* It stops between instants, or at one of the next decision points. */
static js_simulation *stopped_near(const js_run *run, double time, size_t decisions) {
    js_simulation *s = new_simulation(JS_FASTEST_LOOPS);
    MUST(js_simulation_begin(s, run, &failure) && js_simulation_run(s, time, &failure));
    for (size_t i = 0; i < decisions; i++) {
        MUST(js_simulation_advance(s, &failure));
    }
    return s;
}

static void expect_ends(const js_shop_state *state, const js_instance *arrivals, const double *ends,
                        size_t count) {
    static outcome_of_future got;
    js_snapshot *snapshot = snapshot_of(state);
    run_future(&got, snapshot, arrivals, 1);
    REQUIRE(got.count == count, "%zu operations", got.count);
    for (size_t i = 0; i < count; i++) {
        if (!isnan(ends[i])) {
            NEAR(got.schedule[i].end, ends[i], 0);
        }
    }
    js_snapshot_destroy(snapshot);
}

/* Of all operations, with NAN for those that are past. */
#define EXPECT_ENDS(state, arrivals, ...)                                                          \
    expect_ends(state, arrivals, (double[]){__VA_ARGS__}, JS_COUNT(((double[]){__VA_ARGS__})))

static js_instance *read_random_shop(random_shop *shop, bool has_constraints, js_random *random) {
    make_random_shop(shop, has_constraints, random);
    if (has_constraints && shop->first_hour % 3 == 0) {
        js_random own = *random;
        add_earliest_starts(shop, true, &own);
    }
    js_instance *instance = read_jobs_at("jobs.csv", "shop=shop.json");
    MUST(instance);
    return instance;
}

static js_instance *jobs_to_come(const js_shop_state *state) {
    const js_instance *all = state->instance;
    js_job_moves moves = {.from = all};
    js_instance_capacity capacity = {.machines = all->machine_count};
    for (uint32_t job = state->released; job < all->job_count; job++) {
        MUST(js_job_moves_add(&moves, job, &failure));
    }
    js_job_moves_measure(&moves, &capacity);
    js_instance *later =
        js_instance_create_detailed(capacity, all->shop, all->constraints, &failure);
    MUST(later && js_instance_copy_jobs(later, &moves, NULL, &failure));
    free(moves.items);
    return later;
}

/* Where the shop can know all but the arrivals, those give the true future back. Returns how many
 * operations it has compared. */
static size_t compare_with_truth(const js_instance *instance, js_random *random) {
    static js_placement truth[MOST_OPERATIONS];
    static outcome_of_future got;
    test_policy policy = load_random_policy(random, false);
    js_run run = run_of(instance, &policy, truth);
    double time = floor(js_random_unit(random) * instance->jobs[instance->job_count - 1].release);
    js_simulation *s = stopped_near(&run, time + 0.5, js_random_below(random, 6));
    const js_shop_state *state = js_simulation_state(s);
    js_job_moves open = {.from = instance};
    MUST(js_state_list_jobs(state, &open, &failure));
    for (uint32_t job = state->released; job < instance->job_count; job++) {
        MUST(js_job_moves_add(&open, job, &failure));
    }
    js_snapshot *snapshot = snapshot_of(state);
    js_instance *later = jobs_to_come(state);
    run_future(&got, snapshot, later, 7);
    MUST(js_simulation_run(s, INFINITY, &failure));
    size_t compared = 0;
    const js_placement *own = got.schedule;
    for (size_t i = 0; i < open.count; i++) {
        const js_job *job = &instance->jobs[open.items[i].from];
        for (const js_placement *e = truth + job->first_operation;
             e < truth + job[1].first_operation; e++, own++) {
            bool is_past = own->machine == JS_NO_MACHINE && e->end <= snapshot->state.now;
            REQUIRE(is_past || (own->machine == e->machine && own->end == e->end),
                    "at %g, job %u ends on %u at %g, not on %u at %g", snapshot->state.now,
                    open.items[i].from, own->machine, own->end, e->machine, e->end);
            compared += !is_past;
        }
    }
    REQUIRE(own == got.schedule + got.count, "other jobs than the open ones and the arrivals");
    free(open.items);
    js_instance_destroy(later);
    js_snapshot_destroy(snapshot);
    js_simulation_destroy(s);
    js_code_cache_destroy(policy.cache);
    return compared;
}

Test(futures, without_chance_the_true_arrivals_give_the_true_schedule) {
    js_random random = {1};
    size_t compared = 0;
    for (size_t round = 0; round < 300; round++) {
        static random_shop shop;
        js_instance *instance = read_random_shop(&shop, round % 3 > 0, &random);
        for (size_t i = 0; i < instance->candidate_count; i++) {
            instance->candidate_details[i].actual = NAN;
        }
        for (size_t job = 0; job < JOBS; job++) {
            instance->job_details[job].cancelled = INFINITY;
        }
        for (js_shop_machine *m = instance->own_shop->machines;
             m < instance->own_shop->machines + MACHINES; m++) {
            m->outage_count = 0;
            m->uptime = js_constant(20 + (double)js_random_below(&random, 30));
            m->repair = js_constant(1 + (double)js_random_below(&random, 9));
        }
        for (size_t i = 0; i < 3; i++) {
            compared += compare_with_truth(instance, &random);
        }
        js_instance_destroy(instance);
    }
    cr_expect_gt(compared, 30000);
}

Test(futures, so_they_do_in_the_papers_shop_and_with_pick_first) {
    static const char *const scenarios[] = {
        "10-m-U-4-90-3", "dfjss-95", PROJECT_DIR "/tests/data/released/0.2.0/pick-first-ties.json"};
    js_random random = {2};
    for (size_t i = 0; i < JS_COUNT(scenarios); i++) {
        js_workload workload = {0};
        MUST(js_workload_add_scenarios(&workload, scenarios[i], &failure));
        js_instance *instance = js_generate(&workload.sources->scenario, 5, 150, &failure);
        MUST(instance);
        instance->endless = false;
        instance->limits = (js_run_limits){0, instance->job_count, SIZE_MAX, SIZE_MAX};
        size_t compared = 0;
        for (size_t round = 0; round < 60; round++) {
            compared += compare_with_truth(instance, &random);
        }
        cr_expect_gt(compared, 10000);
        js_instance_destroy(instance);
        js_workload_destroy(&workload);
    }
}

static bool same_outcome(const outcome_of_future *a, const outcome_of_future *b) {
    bool same = same_result(a->result, b->result) && a->count == b->count;
    for (size_t i = 0; same && i < a->count; i++) {
        same = a->schedule[i].machine == b->schedule[i].machine &&
               js_double_bits(a->schedule[i].end) == js_double_bits(b->schedule[i].end);
    }
    return same;
}

Test(futures, a_drawn_future_does_not_depend_on_the_true_one) {
    js_random random = {3};
    size_t changed_truths = 0;
    size_t changed_by_seed = 0;
    enum { ROUNDS = 300 };
    for (size_t round = 0; round < ROUNDS; round++) {
        static random_shop shop;
        static outcome_of_future got[3];
        js_instance *instance = read_random_shop(&shop, round % 2, &random);
        instance->own_shop->actual_time_factor = (js_distribution){JS_UNIFORM, {0.5, 2}, NULL, 0};
        instance->own_shop->features |= JS_HAS_ACTUAL_TIMES;
        test_policy policy = load_random_policy(&random, true);
        js_placement schedule[JOBS * STEPS];
        js_run run = run_of(instance, &policy, schedule);
        double now = instance->jobs[5 + js_random_below(&random, JOBS - 5)].release + 0.5;
        js_run_result truths[2];
        for (size_t i = 0; i < 2; i++) {
            js_simulation *s = stopped_near(&run, now, 0);
            js_snapshot *snapshot = snapshot_of(js_simulation_state(s));
            MUST(js_simulation_run(s, INFINITY, &failure));
            truths[i] = js_simulation_result(s);
            js_simulation_destroy(s);
            run_future(&got[i], snapshot, NULL, 7);
            run_future(&got[2], snapshot, NULL, 8);
            js_snapshot_destroy(snapshot);
            change_the_future(instance, schedule, now);
        }
        REQUIRE(same_outcome(&got[0], &got[1]), "round %zu", round);
        changed_truths += !same_result(truths[0], truths[1]);
        changed_by_seed += !same_outcome(&got[0], &got[2]);
        js_code_cache_destroy(policy.cache);
        js_instance_destroy(instance);
    }
    cr_expect_gt(changed_truths, 0.9 * ROUNDS);
    cr_expect_gt(changed_by_seed, 0.9 * ROUNDS);
}

typedef struct {
    double least, mean, most;
} spread;

/* Of the end of a snapshot's last operation. */
static spread spread_of_end(const js_snapshot *snapshot) {
    enum { FUTURES = 2000 };
    static outcome_of_future got;
    spread ends = {INFINITY, 0, -INFINITY};
    for (uint64_t seed = 0; seed < FUTURES; seed++) {
        run_future(&got, snapshot, NULL, seed);
        double end = got.schedule[got.count - 1].end;
        ends = (spread){fmin(ends.least, end), ends.mean + end / FUTURES, fmax(ends.most, end)};
    }
    return ends;
}

static spread spread_at(double now, const char *jobs, const char *shop) {
    write_file("shop.json", shop);
    js_instance *instance = read_jobs(jobs, "shop=shop.json");
    MUST(instance);
    test_policy policy = load_policy(policy_of("-PT", "-WQT"));
    js_run run = run_of(instance, &policy, NULL);
    js_simulation *s = stopped_near(&run, now, 0);
    js_snapshot *snapshot = snapshot_of(js_simulation_state(s));
    spread ends = spread_of_end(snapshot);
    js_snapshot_destroy(snapshot);
    js_simulation_destroy(s);
    js_code_cache_destroy(policy.cache);
    js_instance_destroy(instance);
    return ends;
}

static void expect_uniform(spread got, double from, double to) {
    NEAR(got.least, from, 0.01 * (to - from));
    NEAR(got.mean, (from + to) / 2, 0.03 * (to - from));
    NEAR(got.most, to, 0.01 * (to - from));
}

#define FACTOR "\"actual_time_factor\": {\"distribution\": \"uniform\", \"min\": 0.5, \"max\": 1.5}"

Test(futures, an_operation_in_process_is_drawn_given_how_long_it_has_taken) {
    static const char job[] = "job,operation,machine,processing_time,setup_time,actual_time\n"
                              "A,1,M1,10,2,40\n";
    static const char shop[] = "{\"machines\": [\"M1\"], " FACTOR "}";
    expect_uniform(spread_at(1, job, shop), 7, 17);
    expect_uniform(spread_at(14, job, shop), 14, 17);
    NEAR(spread_at(30, job, shop).most, 30, 0);
    /* Five of these hours were a breakdown, and three were maintenance. */
    expect_uniform(spread_at(22, job,
                             "{\"machines\": [\"M1\"], \"breakdowns\": [{\"from\": 3, \"to\": 8}], "
                             "\"maintenance\": [{\"from\": 10, \"to\": 13}], " FACTOR "}"),
                   22, 25);
}

Test(futures, so_is_a_repair) {
    static const char job[] = "job,operation,machine,processing_time\nA,1,M1,10\n";
    /* Down since 4, with 6 to go. The uptime of 100 starts anew after the repair. */
    expect_uniform(spread_at(19, job,
                             "{\"machines\": [\"M1\"], \"breakdowns\": [{\"from\": 4, \"to\": 90}, "
                             "{\"uptime\": 100, \"repair\": {\"distribution\": \"uniform\", "
                             "\"min\": 10, \"max\": 20}}]}"),
                   25, 30);
    spread unknown =
        spread_at(19, job, "{\"machines\": [\"M1\"], \"breakdowns\": [{\"from\": 4, \"to\": 90}]}");
    NEAR(unknown.least, 19 + 15 + 6, 0);
    NEAR(unknown.most, 19 + 15 + 6, 0);
}

Test(futures, parts_and_assemblies_of_open_jobs_are_known_and_other_later_jobs_are_not) {
    js_instance *instance =
        read_jobs("job,release,operation,machine,processing_time,after,wait_after\n"
                  "A,0,1,M1,2,,40\nB,0,1,M2,9,,\nX,6,1,M1,50,,\n"
                  "C,20,1,M1,3,,\nD,25,1,M2,4,A;B;C,\n",
                  NULL);
    MUST(instance);
    test_policy policy = load_policy(policy_of("-PT", "-WQT"));
    js_run run = run_of(instance, &policy, NULL);
    js_simulation *s = stopped_near(&run, 5, 0);
    js_snapshot *snapshot = snapshot_of(js_simulation_state(s));
    js_instance *arrival = read_jobs("job,release,operation,machine,processing_time\n"
                                     "Y,18,1,M1,6\nY,18,2,M2,1\n",
                                     NULL);
    MUST(arrival);
    /* B, Y, C behind Y, and D when A has waited until 42. */
    EXPECT_ENDS(js_simulation_state(s), arrival, 9, 24, 25, 27, 46);
    cr_expect(snapshot->moves.count == 3 && snapshot->moves.items[2].from == 4);
    REFUSES(js_future_draw(snapshot, instance, 1, &failure), "the arrivals begin at 0");
    js_instance_destroy(arrival);
    arrival = read_jobs("job,release,operation,machine,processing_time\nY,18,1,M1,6\n", NULL);
    REFUSES(js_future_draw(snapshot, arrival, 1, &failure), "another shop");
    js_instance_destroy(arrival);
    arrival = read_jobs("job,release,operation,machine,processing_time\nY,18,1,M1,6\nY,18,2,M3,1\n",
                        NULL);
    REFUSES(js_future_draw(snapshot, arrival, 1, &failure), "another shop");
    js_instance_destroy(arrival);
    js_snapshot_destroy(snapshot);
    js_simulation_destroy(s);
    js_code_cache_destroy(policy.cache);
    js_instance_destroy(instance);
}

Test(futures, work_in_process_and_breakdowns_count_from_before_the_run) {
    write_file("shop.json",
               "{\"machines\": [\"M1\", \"M2\", \"M3\", \"Oven\"], \"batches\": [{\"machines\": "
               "\"Oven\", \"capacity\": 2}], \"breakdowns\": [{\"machines\": \"M3\", \"from\": 40, "
               "\"to\": 200}]}");
    js_instance *instance = read_jobs(
        "job,operation,machine,processing_time,quantity,transfer_quantity,started_at\n"
        "A,1,M1,20,2,1,85\nA,2,M2,2,2,,\nB,1,Oven,20,1,,90\nC,1,Oven,20,1,,95\nD,1,M3,10,1,,\n",
        "shop=shop.json|now=100");
    MUST(instance);
    test_policy policy = load_policy(policy_of("-PT", "-WQT"));
    js_run run = run_of(instance, &policy, NULL);
    js_simulation *s = new_simulation(JS_FASTEST_LOOPS);
    MUST(js_simulation_begin(s, &run, &failure));
    /* M3 has been down for 60, so it is taken to come back at 160. */
    EXPECT_ENDS(js_simulation_state(s), NULL, 105, 106, 115, 115, 170);
    js_simulation_destroy(s);
    js_code_cache_destroy(policy.cache);
    js_instance_destroy(instance);
}

Test(futures, the_true_seed_does_not_give_the_true_future) {
    write_file("shop.json", "{\"machines\": [\"M1\"], " FACTOR "}");
    js_instance *instance =
        read_jobs("job,operation,machine,processing_time\nA,1,M1,10\n", "shop=shop.json");
    MUST(instance);
    test_policy policy = load_policy(policy_of("-PT", "-WQT"));
    js_run run = run_of(instance, &policy, NULL);
    js_simulation *s = new_simulation(JS_FASTEST_LOOPS);
    MUST(js_simulation_begin(s, &run, &failure));
    js_snapshot *snapshot = snapshot_of(js_simulation_state(s));
    static outcome_of_future got;
    run_future(&got, snapshot, NULL, run.future.seed);
    MUST(js_simulation_run(s, INFINITY, &failure));
    cr_expect_neq(got.result.tally.makespan, js_simulation_result(s).tally.makespan);
    js_snapshot_destroy(snapshot);
    js_simulation_destroy(s);
    js_code_cache_destroy(policy.cache);
    js_instance_destroy(instance);
}

Test(futures, a_run_that_has_ended_can_go_on_from_a_snapshot) {
    js_random random = {6};
    js_workload workload = {0};
    MUST(js_workload_add_scenarios(&workload, "dfjss-95", &failure));
    js_scenario scenario = workload.sources->scenario;
    scenario.limits.warmup_jobs = 0;
    scenario.limits.measured_jobs = 60;
    test_policy policy = load_policy(policy_of("TIS", "-WIQ"));
    for (size_t round = 0; round < 40; round++) {
        scenario.conventions.event_order = round % 2 ? JS_PICK_FIRST : JS_ROUTE_FIRST;
        js_instance *instance = js_generate(&scenario, js_random_bits(&random), 200, &failure);
        MUST(instance);
        js_run run = run_of(instance, &policy, NULL);
        js_simulation *s = stopped_near(&run, INFINITY, 0);
        js_snapshot *snapshot = snapshot_of(js_simulation_state(s));
        static outcome_of_future got;
        run_future(&got, snapshot, NULL, 1);
        cr_expect(got.result.tally.jobs > 0 && got.result.tally.jobs == snapshot->jobs->job_count);
        js_snapshot_destroy(snapshot);
        js_simulation_destroy(s);
        js_instance_destroy(instance);
    }
    js_code_cache_destroy(policy.cache);
    js_workload_destroy(&workload);
}

static jitshop_policy *shortest_first;
static jitshop_dispatcher *dispatcher;

static void open_dispatcher(void) {
    static const char *const machines[] = {"M1", "M2"};
    js_policy rules = policy_of("-PT", "-WQT");
    shortest_first = public_policy_of(&rules);
    js_policy_destroy(&rules);
    dispatcher = jitshop_dispatcher_create(shortest_first, machines, 2, 0, NULL, &public_failure);
    MUST(dispatcher);
}

static void close_dispatcher(void) {
    jitshop_dispatcher_destroy(dispatcher);
    jitshop_policy_destroy(shortest_first);
}

static void restart_dispatcher(void) {
    char *state = jitshop_dispatcher_save(dispatcher, &public_failure);
    MUST(state);
    jitshop_dispatcher_destroy(dispatcher);
    dispatcher = jitshop_dispatcher_restore(shortest_first, state, NULL, 0, NULL, &public_failure);
    MUST(dispatcher);
    free(state);
}

static void tell(double time, jitshop_event_kind kind, const char *job, const char *machine) {
    jitshop_event event = {.kind = kind, .time = time, .job = job, .machine = machine};
    MUST(jitshop_dispatcher_tell(dispatcher, &event, &public_failure));
}

/* Its second operation takes 1 on M2. */
static void release(double time, const char *job, jitshop_candidate first) {
    jitshop_operation route[] = {{&first, 1}, {&(jitshop_candidate){"M2", 1, 0}, 1}};
    jitshop_event event = {.kind = JITSHOP_JOB_RELEASED,
                           .time = time,
                           .job = job,
                           .operations = route,
                           .operation_count = 2};
    MUST(jitshop_dispatcher_tell(dispatcher, &event, &public_failure));
}

static size_t decide(void) {
    const jitshop_decision *decisions = NULL;
    return jitshop_dispatcher_decide(dispatcher, &decisions);
}

Test(futures, a_dispatchers_state_goes_on_as_a_simulations_does) {
    open_dispatcher();
    release(0, "gone", (jitshop_candidate){"M1", 1, 0});
    tell(0, JITSHOP_JOB_CANCELLED, "gone", NULL);
    release(1, "A", (jitshop_candidate){"M1", 10, 0});
    tell(1, JITSHOP_OPERATION_STARTED, "A", "M1");
    release(2, "B", (jitshop_candidate){"M1", 5, 0});
    decide();
    release(3, "C", (jitshop_candidate){"M1", 2, 0}); /* it is not asked about this one */
    EXPECT_ENDS(&dispatcher->state, NULL, 11, 12, 18, 19, 13, 14);
    js_snapshot *snapshot = snapshot_of(&dispatcher->state);
    cr_expect_null(snapshot->jobs->constraints, "it would miss the fast loop");
    js_snapshot_destroy(snapshot);

    tell(4, JITSHOP_OPERATION_FINISHED, "A", NULL);
    cr_expect_eq(decide(), 4); /* two routes, and two starts that are not reported */
    EXPECT_ENDS(&dispatcher->state, NULL, NAN, 5, 11, 12, 6, 7);
    close_dispatcher();
}

Test(futures, so_it_does_from_a_decision_point_with_earlier_advice_outstanding) {
    open_dispatcher();
    release(0, "A", (jitshop_candidate){"M1", 10, 0});
    decide();
    release(1, "B", (jitshop_candidate){"M2", 5, 0});
    release(1, "C", (jitshop_candidate){"M2", 2, 0});
    js_pass_begin(&dispatcher->state, JS_NO_MACHINE);
    cr_assert(!js_pass_continue(&dispatcher->state, true));
    EXPECT_ENDS(&dispatcher->state, NULL, 11, 12, 9, 10, 3, 4);
    close_dispatcher();
}

Test(futures, a_restart_keeps_how_far_work_and_repairs_have_come) {
    open_dispatcher();
    release(100, "A", (jitshop_candidate){"M1", 10, 6});
    tell(100, JITSHOP_OPERATION_STARTED, "A", "M1");
    tell(108, JITSHOP_TIME_PASSED, NULL, NULL);
    restart_dispatcher();
    EXPECT_ENDS(&dispatcher->state, NULL, 116, 117);
    tell(110, JITSHOP_MACHINE_DOWN, NULL, "M1");
    tell(112, JITSHOP_TIME_PASSED, NULL, NULL);
    restart_dispatcher();
    EXPECT_ENDS(&dispatcher->state, NULL, 120, 121);
    close_dispatcher();
}

Test(futures, a_complete_job_keeps_the_machine_of_an_earlier_operation_also_over_a_restart) {
    open_dispatcher();
    release(0, "A", (jitshop_candidate){"M1", 10, 0});
    tell(0, JITSHOP_OPERATION_STARTED, "A", "M1");
    tell(1, JITSHOP_LOT_TRANSFERRED, "A", NULL);
    tell(1, JITSHOP_OPERATION_STARTED, "A", "M2");
    tell(2, JITSHOP_OPERATION_FINISHED, "A", "M2");
    for (size_t i = 0; i < 100; i++) { /* enough for a new job table */
        release(2, "X", (jitshop_candidate){"M1", 1, 0});
        tell(2, JITSHOP_JOB_CANCELLED, "X", NULL);
    }
    release(2, "B", (jitshop_candidate){"M1", 3, 0});
    restart_dispatcher();
    cr_expect_eq(jitshop_dispatcher_job(dispatcher, "A").stage, JITSHOP_JOB_ABSENT);
    cr_expect_str_eq(jitshop_dispatcher_machine(dispatcher, 0).running, "A");
    EXPECT_ENDS(&dispatcher->state, NULL, 10, NAN, 13, 14);
    tell(9, JITSHOP_OPERATION_FINISHED, NULL, "M1");
    cr_expect_eq(decide(), 2); /* B's route and its start */
    close_dispatcher();
}

/* The mean bytes of snapshots and of the simulations that go on from them, from a job's release on.
 */
static double mean_bytes(js_simulation *s, const js_scenario *scenario, size_t first_job) {
    enum { SAMPLES = 20, ARRIVALS = 50 };
    js_simulation *copy = NULL;
    double bytes = 0;
    for (size_t i = 0; i < SAMPLES; i++) {
        double now = js_simulation_state(s)->instance->jobs[first_job + 47 * i].release;
        MUST(js_simulation_run(s, now, &failure));
        js_snapshot *snapshot = snapshot_of(js_simulation_state(s));
        js_instance *arrivals = js_generate_after(scenario, i, now, ARRIVALS, &failure);
        MUST(arrivals);
        double gap = (arrivals->jobs[ARRIVALS - 1].release - now) / ARRIVALS;
        REQUIRE(gap > 0 && gap < 4 * now / (double)first_job, "arrivals %g apart", gap);
        js_drawn_future *future = js_future_draw(snapshot, arrivals, i, &failure);
        copy = new_simulation(JS_FASTEST_LOOPS);
        MUST(future && js_simulation_resume(copy, future, NULL, &failure) &&
             js_simulation_run(copy, INFINITY, &failure));
        cr_expect_eq(js_simulation_result(copy).tally.jobs,
                     snapshot->jobs->job_count + arrivals->job_count);
        bytes += (double)(snapshot->memory.size + js_simulation_bytes(copy)) / SAMPLES;
        js_simulation_destroy(copy);
        js_future_destroy(future);
        js_instance_destroy(arrivals);
        js_snapshot_destroy(snapshot);
    }
    return bytes;
}

Test(futures, memory_does_not_grow_with_the_history) {
    static const char *const scenarios[] = {PROJECT_DIR "/bench/machining.json",
                                            PROJECT_DIR "/bench/fabrication.json",
                                            PROJECT_DIR "/tests/data/stored/scenario-2.json"};
    enum { EARLY = 500, LATE = 20000 };
    for (size_t i = 0; i < JS_COUNT(scenarios); i++) {
        js_workload workload = {0};
        MUST(js_workload_add_scenarios(&workload, scenarios[i], &failure));
        js_scenario scenario = workload.sources->scenario;
        scenario.limits.measured_jobs = 2 * (size_t)LATE;
        scenario.limits.max_arrivals = 0;
        js_instance *instance = js_generate(&scenario, 1, LATE + 1000, &failure);
        MUST(instance);
        test_policy policy = load_policy(policy_of("TIS", "-WQT"));
        js_run run = run_of(instance, &policy, NULL);
        js_simulation *s = stopped_near(&run, 0, 0);
        double early = mean_bytes(s, &scenario, EARLY);
        cr_expect_lt(mean_bytes(s, &scenario, LATE), 1.5 * early);
        js_simulation_destroy(s);
        js_code_cache_destroy(policy.cache);
        js_instance_destroy(instance);
        js_workload_destroy(&workload);
    }
}
