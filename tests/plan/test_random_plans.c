/* Plans for random shops, against checkers that know nothing of the search. */
#include "plan/neighbourhood.h"
#include "plan/plan.h"
#include "plan/runner.h"
#include "plan/timing.h"
#include "planned_shop.h"
#include "problem/instance/schedule_write.h"
#include "support/feasibility.h"
#include "support/jobs.h"

TestSuite(random_plans, .init = enter_scratch_folder, .fini = leave_scratch_folder);

static double arrival_of(const random_shop *shop, const js_placement *schedule, int at) {
    const shop_job *job = &shop->jobs[at / STEPS];
    return at % STEPS == 0
               ? job->release
               : schedule[at - 1].end +
                     shop->machines[schedule[at - 1].machine].transport[schedule[at].machine];
}

static int family_before(const random_shop *shop, const js_placement *schedule, int at) {
    int family = 0;
    double latest = -1;
    for (int other = 0; other < COUNT; other++) {
        int theirs = shop->jobs[other / STEPS].families[other % STEPS];
        if (schedule[other].machine == schedule[at].machine && theirs != 0 &&
            schedule[other].start < schedule[at].start && schedule[other].start > latest) {
            latest = schedule[other].start;
            family = theirs;
        }
    }
    return family;
}

/* What infeasibility() leaves out, for a shop without constraints. */
static void check_setups_transport_and_rush(const random_shop *shop, const js_placement *schedule) {
    for (int at = 0; at < COUNT; at++) {
        const shop_job *job = &shop->jobs[at / STEPS];
        const js_placement *own = &schedule[at];
        if (own->machine == JS_NO_MACHINE) {
            continue;
        }
        int family = job->families[at % STEPS];
        int before = family_before(shop, schedule, at);
        int setup = shop->machines[own->machine].setups[before][family] +
                    (family == 0 || family != before ? job->setup[at % STEPS][own->machine] : 0);
        double arrival = arrival_of(shop, schedule, at);
        REQUIRE(own->setup == setup, "operation %d has a set-up of %g, not %d", at, own->setup,
                setup);
        REQUIRE(own->start >= arrival, "operation %d starts before it is there", at);
        for (int other = 0; job->urgent && other < COUNT; other++) {
            REQUIRE(schedule[other].machine != own->machine || shop->jobs[other / STEPS].urgent ||
                        schedule[other].start < arrival || schedule[other].start >= own->start,
                    "operation %d overtakes the urgent %d", other, at);
        }
    }
}

static double weighted_tardiness(const random_shop *shop, const js_placement *schedule) {
    double sum = 0;
    for (int job = 0; job < JOBS; job++) {
        const shop_job *j = &shop->jobs[job];
        if (j->cancelled == NEVER) {
            double end = completion_of(shop, j, schedule[job * STEPS + STEPS - 1].end);
            sum += j->own_weight * fmax(end - j->own_due, 0);
        }
    }
    return sum;
}

static js_plan_settings settings_for(size_t round, const js_policy *policy, size_t evaluations) {
    return (js_plan_settings){{JS_ENGINE_INTERP, 1, .seed = round},
                              policy,
                              round / 2 % JS_OBJECTIVE_COUNT,
                              .evaluations = evaluations};
}

Test(random_plans, are_feasible_and_no_worse_than_their_policy) {
    js_random random = {20};
    size_t improved = 0;
    const size_t rounds = 72;
    for (size_t round = 0; round < rounds; round++) {
        random_shop shop;
        make_random_shop(&shop, round % 2, &random);
        if (round % 4 == 1) {
            add_earliest_starts(&shop, false, &(js_random){round});
        }
        forget_outcomes(&shop);
        js_instance *instance = read_jobs_at("jobs.csv", "shop=shop.json");
        js_policy policy = policy_of("W/PT", round % 3 ? "-(WFT + WPT)" : "-WQT");
        policy.routing = round % 3 ? JS_PULL : JS_PUSH;
        js_plan_settings settings = settings_for(round, &policy, round % 2 ? 1500 : 3000);
        js_plan plan;
        MUST(js_plan_create(&plan, instance, &settings, &failure));
        const char *fault = infeasibility_as_plan(&shop, plan.schedule, &plan.holdings);
        REQUIRE(!fault, "round %zu: %s", round, fault);
        if (!shop.has_constraints) {
            check_setups_transport_and_rush(&shop, plan.schedule);
        }
        NEAR(plan.result.tally.weighted_tardiness, weighted_tardiness(&shop, plan.schedule), 0);
        double planned = js_score_of(&plan.result.tally).values[settings.objective];
        double started = js_score_of(&plan.policy_result.tally).values[settings.objective];
        REQUIRE(planned <= started, "round %zu: %g against %g", round, planned, started);
        improved += planned < started;
        js_plan_destroy(&plan);
        js_policy_destroy(&policy);
        js_instance_destroy(instance);
    }
    cr_expect_gt(improved, rounds * 9 / 10);
}

Test(random_plans, keep_what_is_frozen_under_another_objective) {
    js_random random = {21};
    size_t moved = 0;
    for (size_t round = 0; round < 40; round++) {
        random_shop shop;
        make_random_shop(&shop, round % 2, &random);
        forget_outcomes(&shop);
        js_instance *instance = read_jobs_at("jobs.csv", "shop=shop.json");
        js_plan_settings settings = settings_for(round, NULL, 150);
        js_plan plans[2];
        js_text csv = {0};
        MUST(js_plan_create(&plans[0], instance, &settings, &failure));
        js_schedule_write(instance, plans[0].schedule, &plans[0].holdings, (js_plan_columns){0},
                          &csv);
        settings = settings_for(round + 4, NULL, 150);
        settings.freeze = write_file("earlier.csv", csv.data);
        settings.freeze_for = "40h";
        MUST(js_plan_create(&plans[1], instance, &settings, &failure));
        const char *fault = infeasibility_as_plan(&shop, plans[1].schedule, &plans[1].holdings);
        REQUIRE(!fault, "round %zu: %s", round, fault);
        double first = INFINITY;
        for (size_t at = 0; at < COUNT; at++) {
            first = fmin(first, plans[0].schedule[at].start);
        }
        for (size_t at = 0; at < COUNT; at++) {
            js_placement before = plans[0].schedule[at];
            js_placement after = plans[1].schedule[at];
            bool is_kept = after.machine == before.machine && after.start == before.start;
            REQUIRE(is_kept || !(fmin(before.start, after.start) < first + 40),
                    "round %zu: operation %zu moved from %g to %g", round, at, before.start,
                    after.start);
            moved += !is_kept && before.machine != JS_NO_MACHINE;
        }
        js_plan_destroy(&plans[0]);
        js_plan_destroy(&plans[1]);
        js_text_destroy(&csv);
        js_instance_destroy(instance);
    }
    cr_expect_gt(moved, 500);
}

/* Only B holds the tool that it needs, so A cannot lead their batch. */
Test(random_plans, a_frozen_batch_keeps_its_leader) {
    write_file("shop.json", "{\"resources\": {\"Tool\": 1}, \"batches\": [{\"machines\": "
                            "\"Oven\", \"capacity\": 2}]}");
    js_instance *instance = read_jobs("job,release,due,operation,machine,processing_time,needs\n"
                                      "A,0,9,1,Oven,4,\nB,0,9,1,Oven,5,Tool\n",
                                      "shop=shop.json");
    js_plan_settings settings = settings_for(0, NULL, 10);
    settings.freeze = write_file("earlier.csv", "job,operation,machine,start,end\n"
                                                "A,1,Oven,0,5\nB,1,Oven,0,5\n");
    settings.freeze_for = "8";
    js_plan plan;
    MUST(js_plan_create(&plan, instance, &settings, &failure));
    cr_expect(plan.schedule[0].start == 0 && plan.schedule[1].start == 0);
    js_plan_destroy(&plan);
    js_instance_destroy(instance);
}

Test(random_plans, with_operators_and_batches_repeat_on_any_threads) {
    js_random random = {26};
    for (size_t round = 0; round < 4; round++) {
        random_shop shop;
        make_random_shop(&shop, true, &random);
        js_instance *instance = read_jobs_at("jobs.csv", "shop=shop.json");
        js_plan plans[2];
        for (size_t i = 0; i < 2; i++) {
            js_plan_settings settings = settings_for(round, NULL, 2000);
            settings.evaluator.threads = 1 + 2 * i;
            MUST(js_plan_create(&plans[i], instance, &settings, &failure));
        }
        for (size_t at = 0; at < COUNT; at++) {
            js_placement one = plans[0].schedule[at];
            js_placement other = plans[1].schedule[at];
            REQUIRE(one.machine == other.machine &&
                        (one.machine == JS_NO_MACHINE || one.start == other.start),
                    "round %zu: operation %zu differs", round, at);
        }
        js_plan_destroy(&plans[0]);
        js_plan_destroy(&plans[1]);
        js_instance_destroy(instance);
    }
}

/* Assemblies, waits and work in process, with times that need rounding, in the shop of shop.json.
 */
static js_instance *read_tied_jobs(js_random *random, bool has_outside_steps) {
    js_text csv = {0};
    js_text_add(&csv, "job,release,due,family,after,operation,machine,processing_time,wait_after,"
                      "started_at,finished_at,outside_after_workdays,outside_before_workdays\n");
    for (int job = 0; job < JOBS; job++) {
        for (int step = 0; step < STEPS; step++) {
            bool has_begun = job < MACHINES && step == 0;
            size_t first = has_begun ? (size_t)job : js_random_below(random, MACHINES);
            double wait = (double)js_random_below(random, 3) / 3;
            for (size_t i = 0; i < (has_begun ? 1 : 2); i++) {
                js_text_printf(&csv, "J%d,%d,%d,F%d,", job, job < MACHINES ? 0 : job, 40 + 2 * job,
                               1 + job % 3);
                if (job % 5 == 4) {
                    js_text_printf(&csv, "J%d", job - 2);
                }
                js_text_printf(&csv, ",%d,%zu,%.9f,%.9f,%s,%g,%g\n", step + 1,
                               1 + (first + i) % MACHINES, 0.1 + 4 * js_random_unit(random), wait,
                               !has_begun ? "," : (const char *[]){"1,", "1,2"}[job % 2],
                               has_outside_steps * 0.3 * ((job + step) % 3),
                               has_outside_steps * 0.1 * (job % 4 == 1));
            }
        }
    }
    js_instance *instance = read_jobs(csv.data, "shop=shop.json|now=3");
    js_text_destroy(&csv);
    return instance;
}

Test(random_plans, times_after_each_change_are_the_simulators) {
    js_random random = {22};
    size_t kept = 0;
    for (size_t round = 0; round < 30; round++) {
        random_shop shop;
        make_random_shop(&shop, false, &random);
        js_instance *instance = round % 2 ? read_tied_jobs(&random, round % 4 == 3)
                                          : read_jobs_at("jobs.csv", "shop=shop.json");
        js_plan_settings settings = settings_for(0, NULL, 1);
        js_plan plan;
        js_order_book book;
        js_goal goal;
        js_plan_runner runner;
        js_open_times *open = NULL;
        js_sequence sequence;
        js_timing timing;
        js_neighbourhood neighbourhood;
        MUST(js_plan_create(&plan, instance, &settings, &failure) &&
             js_order_book_create(&book, instance, &failure) &&
             js_goal_create(&goal, &book, 0, &failure) &&
             js_runner_create(&runner, &book, 1, &failure) &&
             js_open_times_create(&open, &book.pool, &book, 3000, &failure) &&
             js_sequence_create(&sequence, &book.pool, &book, &failure) &&
             js_timing_create(&timing, &book.pool, &sequence, open, &failure) &&
             js_neighbourhood_create(&neighbourhood, &book.pool, &sequence, &failure));
        js_steps_of_schedule(&book, plan.schedule, sequence.steps);
        js_sequence_link(&sequence);
        js_sequence_set_times(&sequence, plan.schedule);
        js_time_all(&timing);
        js_energy energy = {&goal, .objective_factor = 1};
        double value = js_value_of_schedule(&goal, &book, plan.schedule).objective;
        for (size_t i = 0; i < 200; i++) {
            js_sequence_sort(&sequence);
            js_find_critical_paths(&neighbourhood, &energy);
            if (js_make_random_change(&neighbourhood) && js_time_change(&timing, &energy, 30)) {
                sequence.relocation_count = 0;
                value += timing.effect.value.objective;
                kept++;
            }
            js_undo_relocations(&sequence);
            MUST(js_run_steps(&runner, sequence.steps, &failure));
            for (size_t position = 0; position < book.step_count; position++) {
                uint32_t at = sequence.steps[position].operation;
                NEAR(sequence.operations[at].times.start, runner.schedule[at].start, 1e-9);
                NEAR(sequence.operations[at].times.end, runner.schedule[at].end, 1e-9);
            }
            NEAR(value, runner.result.tally.weighted_tardiness, 1e-6);
        }
        js_runner_destroy(&runner);
        js_order_book_destroy(&book);
        js_plan_destroy(&plan);
        js_instance_destroy(instance);
    }
    cr_expect_gt(kept, 1000);
}
