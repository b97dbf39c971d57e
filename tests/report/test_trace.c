/* Where an order's time went: against the literal shop hour by hour, and in cases worked by hand.
 */
#include "eval/replication.h"
#include "plan/plan.h"
#include "report/gantt/trace.h"
#include "support/formulas.h"
#include "support/jobs.h"
#include "support/literal_features.h"

TestSuite(trace, .init = enter_scratch_folder, .fini = leave_scratch_folder);

enum { NOWHERE = MACHINES, COUNT = JOBS * STEPS };

static random_shop shop;
static shop_history history;
static bool pulls;
static double hours[COUNT][MACHINES + 1][JS_CAUSE_COUNT];

static const diary_entry *latest_entry(happening what, int job, int machine, int from, int to) {
    const diary_entry *found = NULL;
    for (const diary_entry *e = history.diary; e < history.diary + history.entries; e++) {
        bool fits = e->what == what && e->time >= from && e->time <= to &&
                    (job < 0 || e->job == job) && (machine < 0 || e->machine == machine);
        found = fits ? e : found;
    }
    return found;
}

/* JS_CAUSE_COUNT if the machine can work. */
static js_cause stoppage_at(int machine, int hour) {
    window maintenance = shop.machines[machine].maintenance;
    if (hour >= maintenance.from && hour < maintenance.to) {
        return JS_SPENT_IN_MAINTENANCE;
    }
    if (!is_open_at(&shop, machine, hour)) {
        return JS_SPENT_CLOSED;
    }
    return is_broken_at(&shop, machine, hour) ? JS_SPENT_DOWN : JS_CAUSE_COUNT;
}

static js_cause cause_in_queue(int machine, int hour) {
    js_cause cause = shop.has_constraints ? JS_SPENT_WITHOUT_MEMBER : JS_SPENT_PASSED_OVER;
    for (const js_placement *p = history.schedule; p < history.schedule + COUNT; p++) {
        bool runs = p->machine == (uint32_t)machine && p->start <= hour && hour < p->end;
        cause = runs ? JS_SPENT_BEHIND_WORK : cause;
    }
    return stoppage_at(machine, hour) == JS_CAUSE_COUNT ? cause : stoppage_at(machine, hour);
}

static int transport(int from, int to) {
    return from == NOWHERE ? 0 : shop.machines[from].transport[to];
}

/* These count the hours from `hour` on, and return the first that they have not counted. */
static int count_until(int at, js_cause cause, int hour, double end) {
    hours[at][NOWHERE][cause] += fmax(end - hour, 0);
    return (int)fmax(hour, end);
}

static int count_lag(int at, int before, int hour) {
    const shop_job *job = &shop.jobs[at / STEPS];
    hour = count_until(at, JS_SPENT_RESTING, hour, delay_end(&shop, job->waits[before], hour));
    return count_until(at, JS_SPENT_OUTSIDE, hour,
                       delay_end(&shop, job->outside_after[before], hour));
}

static int count_parts(int job, int hour) {
    for (int part = job - shop.jobs[job].parts; part < job; part++) {
        const js_placement *last = &history.schedule[part * STEPS + STEPS - 1];
        bool is_done =
            last->machine != JS_NO_MACHINE && !latest_entry(CANCELLED, part, -1, 0, NEVER);
        hour = count_until(job * STEPS, JS_SPENT_WITHOUT_PARTS, hour,
                           is_done ? lag_end(&shop, &shop.jobs[part], STEPS - 1, last->end)
                                   : shop.jobs[part].cancelled);
    }
    return count_until(job * STEPS, JS_SPENT_OUTSIDE, hour,
                       delay_end(&shop, shop.jobs[job].outside_first, hour));
}

static int count_way_and_queue(int at, int place, int hour) {
    const js_placement *placed = &history.schedule[at];
    int choices = 0;
    for (int m = 0; m < MACHINES; m++) {
        choices += shop.jobs[at / STEPS].planned[at % STEPS][m] > 0;
    }
    int machine = pulls ? (int)placed->machine : NOWHERE;
    int arrival = pulls ? hour + transport(place, machine) : 0;
    for (; hour < placed->start; hour++) {
        if (!pulls && machine != NOWHERE && hour >= arrival && choices > 1 && !shop.keep_queues &&
            is_broken_at(&shop, machine, hour)) {
            place = machine;
            machine = NOWHERE;
        }
        const diary_entry *routed = pulls ? NULL : latest_entry(ROUTED, at / STEPS, -1, hour, hour);
        if (routed) {
            machine = routed->machine;
            arrival = hour + transport(place, machine);
        }
        js_cause cause = machine == NOWHERE ? JS_SPENT_STRANDED : JS_SPENT_IN_TRANSPORT;
        hours[at][machine]
             [machine == NOWHERE || hour < arrival ? cause : cause_in_queue(machine, hour)]++;
    }
    return hour;
}

static int count_run(int at, int hour) {
    const shop_job *job = &shop.jobs[at / STEPS];
    const js_placement *placed = &history.schedule[at];
    int machine = (int)placed->machine;
    int step = at % STEPS;
    const diary_entry *first_lot =
        latest_entry(TRANSFERRED, at / STEPS, machine, hour + 1, (int)placed->end);
    double second_lot = step > 0 && job->overlaps[step - 1]
                            ? lag_end(&shop, job, step - 1, placed[-1].end) +
                                  transport((int)placed[-1].machine, machine)
                            : 0;
    for (int worked = 0; hour < (first_lot ? first_lot->time : placed->end); hour++) {
        const diary_entry *paused = latest_entry(PAUSED, -1, machine, (int)placed->start, hour);
        const diary_entry *resumed = latest_entry(RESUMED, -1, machine, 0, hour);
        js_cause cause = hour < placed->setup_end ? JS_SPENT_IN_SETUP : JS_SPENT_IN_WORK;
        if (stoppage_at(machine, hour) != JS_CAUSE_COUNT) {
            cause = stoppage_at(machine, hour);
        } else if (paused && (!resumed || resumed < paused)) {
            cause = JS_SPENT_WITHOUT_MEMBER;
        } else if (2 * worked == job->actual[step][machine] && hour < second_lot) {
            cause = JS_SPENT_WITHOUT_PIECES;
        }
        worked += cause == JS_SPENT_IN_WORK;
        hours[at][machine][cause]++;
    }
    return hour;
}

static void count_job(int job) {
    const shop_job *j = &shop.jobs[job];
    int hour = count_parts(job, j->release);
    for (int step = 0, at = job * STEPS; step < STEPS; step++, at++) {
        int place = step > 0 ? (int)history.schedule[at - 1].machine : NOWHERE;
        hour = step > 0 ? count_lag(at, step - 1, hour) : hour;
        hour = count_until(at, JS_SPENT_WITHOUT_MATERIAL, hour, j->available[step]);
        hour = count_until(at, JS_SPENT_UNTIL_PIN, hour,
                           j->pinned[step] - transport(place, (int)history.schedule[at].machine));
        hour = count_run(at, count_way_and_queue(at, place, hour));
    }
    if (lag_counts(j, STEPS - 1)) {
        count_lag(job * STEPS + STEPS - 1, STEPS - 1, hour);
    }
}

/* Each stretch begins where the one before ended, and is filled by its causes. */
static void check_sum(const js_trace *trace, size_t job, double release, double completion) {
    double sum = 0;
    double end = release;
    for (size_t i = trace->firsts[job]; i < trace->firsts[job + 1]; i++) {
        const js_spent_time *spent = &trace->items[i];
        if (spent->to != end) {
            NEAR(spent->from, end, 1e-6);
            NEAR(release + sum, end, 1e-6);
        }
        end = spent->to;
        sum += spent->duration;
    }
    NEAR(sum, completion - release, 1e-6);
}

static void check_sums(const js_trace *trace, const js_placement *schedule) {
    for (size_t job = 0; job < JOBS; job++) {
        const shop_job *j = &shop.jobs[job];
        if (j->cancelled == NEVER) {
            check_sum(trace, job, j->release,
                      completion_of(&shop, j, schedule[job * STEPS + STEPS - 1].end));
        }
    }
}

static void check_hours(const js_trace *trace, size_t round, size_t *met) {
    memset(hours, 0, sizeof hours);
    for (int job = 0; job < JOBS; job++) {
        if (shop.jobs[job].cancelled != NEVER) {
            continue;
        }
        count_job(job);
        for (size_t i = trace->firsts[job]; i < trace->firsts[job + 1]; i++) {
            const js_spent_time *spent = &trace->items[i];
            size_t machine = spent->machine == JS_NO_MACHINE ? NOWHERE : spent->machine;
            hours[spent->operation][machine][spent->cause] -= spent->duration;
            met[spent->cause]++;
        }
    }
    for (size_t at = 0; at < COUNT; at++) {
        for (size_t i = 0; i < (size_t)(MACHINES + 1) * JS_CAUSE_COUNT; i++) {
            double missing = hours[at][i / JS_CAUSE_COUNT][i % JS_CAUSE_COUNT];
            REQUIRE(fabs(missing) < 1e-6,
                    "round %zu, operation %zu, machine %zu: %g h of %s missing", round, at,
                    i / JS_CAUSE_COUNT, missing, js_cause_name(i % JS_CAUSE_COUNT));
        }
    }
}

static js_instance *draw_shop(size_t round, bool with_pins, js_random *random) {
    make_random_shop(&shop, round % 2, random);
    if (round % 4 == 3) {
        add_earliest_starts(&shop, with_pins, random);
    }
    return read_jobs_at("jobs.csv", "shop=shop.json");
}

static js_trace trace_of(js_instance *instance, const js_policy *policy, js_placement *schedule) {
    js_holdings log = {0};
    js_run_result result;
    js_trace trace;
    MUST(js_schedule_instance(&(js_source){.instance = instance}, policy,
                              (js_evaluator_settings){JS_ENGINE_INTERP, .seed = 1}, schedule, &log,
                              &result, &failure));
    MUST(js_trace_create(&trace, instance, schedule, &log, &failure));
    free(log.items);
    return trace;
}

Test(trace, every_hour_has_the_cause_and_machine_of_the_literal_shop) {
    js_random random = {33};
    size_t met[JS_CAUSE_COUNT] = {0};
    for (size_t round = 0; round < 240; round++) {
        js_instance *instance = draw_shop(round, true, &random);
        pulls = round % 3 == 0;
        js_policy policy =
            policy_of(round % 5 ? "-PT" : "W/PT", shop.has_constraints ? "-WQT" : "-(WFT + WPT)");
        policy.routing = pulls ? JS_PULL : JS_PUSH;
        js_placement schedule[COUNT];
        run_literal_shop(&history, &shop, instance, &policy);
        js_trace trace = trace_of(instance, &policy, schedule);
        check_sums(&trace, history.schedule);
        check_hours(&trace, round, met);
        js_trace_destroy(&trace);
        js_policy_destroy(&policy);
        js_instance_destroy(instance);
    }
    for (js_cause cause = 0; cause < JS_CAUSE_COUNT; cause++) {
        bool is_elsewhere =
            cause == JS_SPENT_KEPT_IDLE || cause == JS_SPENT_AWAY || cause >= JS_SPENT_HELD_BACK;
        cr_expect(met[cause] > 0 || is_elsewhere, "never met: %s", js_cause_name(cause));
    }
}

Test(trace, work_and_waits_add_up_in_plans_too) {
    js_random random = {34};
    size_t kept_idle = 0;
    for (size_t round = 0; round < 40; round++) {
        js_instance *instance = draw_shop(round, false, &random);
        js_plan_settings settings = {{JS_ENGINE_INTERP, 1, .seed = round}, .evaluations = 200};
        js_plan plan;
        js_trace trace;
        MUST(js_plan_create(&plan, instance, &settings, &failure));
        MUST(js_trace_create(&trace, instance, plan.schedule, &plan.holdings, &failure));
        check_sums(&trace, plan.schedule);
        for (const js_spent_time *spent = trace.items; spent < trace.items + trace.count; spent++) {
            kept_idle += spent->cause == JS_SPENT_KEPT_IDLE;
            cr_assert(spent->cause != JS_SPENT_PASSED_OVER || plan.holdings.is_pulled, "round %zu",
                      round);
            cr_assert(spent->cause != JS_SPENT_HELD_BACK, "round %zu", round);
        }
        js_trace_destroy(&trace);
        js_plan_destroy(&plan);
        js_instance_destroy(instance);
    }
    cr_expect_gt(kept_idle, 0);
}

/* As in "10 busy Saw 3; 10 work Saw 2; ". It destroys the trace and the instance. */
static void check_story(js_trace trace, js_instance *instance, const char *name,
                        const char *expected) {
    js_text story = {0};
    size_t job = 0;
    while (strcmp(instance->job_names[job], name) != 0) {
        job++;
    }
    for (size_t i = trace.firsts[job]; i < trace.firsts[job + 1]; i++) {
        const js_spent_time *spent = &trace.items[i];
        js_text_printf(&story, "%zu %s %s %g; ",
                       js_operation_number(instance, job, spent->operation),
                       js_cause_name(spent->cause),
                       spent->machine == JS_NO_MACHINE
                           ? "-"
                           : js_interner_key(&instance->shop->machine_names, spent->machine),
                       spent->duration);
    }
    cr_expect_str_eq(js_text_string(&story), expected);
    js_text_destroy(&story);
    js_trace_destroy(&trace);
    js_instance_destroy(instance);
}

static void check_simulated(js_instance *instance, const char *name, const char *expected) {
    js_policy policy = policy_of("TIQ", "-WPT");
    js_placement schedule[COUNT];
    check_story(trace_of(instance, &policy, schedule), instance, name, expected);
    js_policy_destroy(&policy);
}

/* B queues at M, which breaks down at 6. It reaches N at 7, which is busy until 9. */
Test(trace, an_order_that_a_breakdown_moves_has_waited_at_both_machines) {
    write_file("shop.json", "{\"transport\": [{\"time\": 1}],"
                            " \"breakdowns\": [{\"machines\": \"M\", \"from\": 6, \"to\": 30}]}");
    check_simulated(read_jobs("job,release,due,operation,machine,processing_time\nA,0,99,1,M,10\n"
                              "B,1,99,1,M,2\nB,,,1,N,3\nC,5,99,1,N,4\n",
                              "shop=shop.json"),
                    "B", "1 busy M 5; 1 transport N 1; 1 busy N 2; 1 work N 3; ");
}

Test(trace, what_happened_before_now_is_not_guessed) {
    const char *jobs = "job,release,due,operation,machine,processing_time,wait_after,actual_start,"
                       "actual_end\nA,0,99,1,M,2,8,1,3\nA,,,2,N,3,,,\nB,1,99,1,M,6,,3,\n";
    check_simulated(read_jobs(jobs, "now=5"), "A",
                    "2 before_now - 5; 2 wait_or_outside - 6; 2 work N 3; ");
    check_simulated(read_jobs(jobs, "now=5"), "B", "1 before_now - 4; 1 work M 4; ");
}

Test(trace, a_start_between_two_ticks_of_the_clock_is_no_set_up) {
    check_simulated(read_jobs("job,release,due,operation,machine,processing_time,wait_after\n"
                              "A,0.0000099,99,1,M,20,1\n",
                              "time_unit=min"),
                    "A", "1 work M 20; ");
}

/* Only if M waits for Tight are both on time. */
Test(trace, a_plan_keeps_a_machine_idle) {
    js_instance *instance = read_jobs("job,release,due,operation,machine,processing_time\n"
                                      "Long,0,99,1,M,10\nTight,2,5,1,M,3\n",
                                      NULL);
    js_plan_settings settings = {{JS_ENGINE_INTERP, 1, .seed = 1}, .evaluations = 500};
    js_plan plan;
    js_trace trace;
    MUST(js_plan_create(&plan, instance, &settings, &failure));
    MUST(js_trace_create(&trace, instance, plan.schedule, &plan.holdings, &failure));
    check_story(trace, instance, "Long", "1 busy M 3; 1 kept_idle M 2; 1 work M 10; ");
    js_plan_destroy(&plan);
}

/* Long does not fit before the pin, however short the search. */
Test(trace, a_pin_keeps_a_machine_idle) {
    const char *jobs = "job,due,operation,machine,processing_time,pinned_at\nLong,99,1,M,10,\n"
                       "Pinned,99,1,M,3,2\n";
    for (size_t evaluations = 1; evaluations < 1000; evaluations *= 100) {
        js_instance *instance = read_jobs(jobs, NULL);
        js_plan_settings settings = {{JS_ENGINE_INTERP, 1, .seed = 1}, .evaluations = evaluations};
        js_plan plan;
        js_trace trace;
        MUST(js_plan_create(&plan, instance, &settings, &failure));
        MUST(js_trace_create(&trace, instance, plan.schedule, &plan.holdings, &failure));
        check_story(trace, instance, "Long", "1 busy M 3; 1 kept_idle M 2; 1 work M 10; ");
        js_plan_destroy(&plan);
    }
}

Test(trace, a_run_that_shows_no_schedule_logs_no_waits) {
    js_random random = {35};
    js_instance *instance = draw_shop(1, false, &random);
    js_policy policy = policy_of("-PT", "-WQT");
    js_placement schedule[COUNT];
    js_holdings logs[] = {{0}, {0}, {.skips_waits = true}};
    for (size_t i = 0; i < JS_COUNT(logs); i++) {
        js_run_result result;
        MUST(js_schedule_instance(&(js_source){.instance = instance}, &policy,
                                  (js_evaluator_settings){JS_ENGINE_INTERP, .seed = 1},
                                  i == 1 ? NULL : schedule, &logs[i], &result, &failure));
        cr_expect_eq(logs[i].event_count > 0, i == 0);
        cr_expect_eq(logs[i].count, logs[0].count);
        free(logs[i].items);
    }
    js_policy_destroy(&policy);
    js_instance_destroy(instance);
}
