/* Lower bounds, against values that are worked out by hand and against plans of random shops. */
#include "plan/plan.h"
#include "support/jobs.h"
#include "support/random_shop.h"

TestSuite(bounds, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define HEADER "job,release,operation,machine,processing_time"

static double bound_of(const char *jobs, const char *shop, const char *options) {
    write_file("shop.json", shop);
    js_instance *instance = read_jobs(jobs, options ? options : "shop=shop.json");
    js_plan plan;
    js_plan_settings settings = {{JS_ENGINE_INTERP, 1, .seed = 1}, .evaluations = 1};
    MUST(js_plan_create(&plan, instance, &settings, &failure));
    double bound = plan.makespan_bound;
    js_plan_destroy(&plan);
    js_instance_destroy(instance);
    return bound;
}

Test(bounds, follow_the_longest_job) {
    NEAR(bound_of(HEADER ",wait_after\nA,3,1,M,4,5\nA,3,2,N,2,9\nA,3,2,O,6,9\n", "{}", NULL), 14,
         0);
    NEAR(bound_of(HEADER ",after\nA,0,1,M,4,\nB,1,1,N,6,\nC,0,1,O,2,A;B\n", "{}", NULL), 9, 0);
    NEAR(bound_of(HEADER ",quantity,transfer_quantity\nA,0,1,M,4,4,1\nA,0,2,N,8,4,\n", "{}", NULL),
         9, 0);
    NEAR(bound_of(HEADER ",started_at\nA,0,1,M,10,1\nA,0,2,N,2,\n", "{}", "now=5"), 13, 0);
}

Test(bounds, add_heads_and_tails_to_a_machines_load) {
    const char *jobs = HEADER "\nA,0,1,X,2\nA,0,2,M,10\nA,0,3,X,3\n"
                              "B,0,1,Y,4\nB,0,2,M,10\nB,0,3,Y,5\n";
    NEAR(bound_of(jobs, "{}", NULL), 2 + 20 + 3, 0);
    NEAR(bound_of(jobs, "{\"breakdowns\": [{\"machines\": \"M\", \"from\": 6, \"to\": 13}]}", NULL),
         32, 0);
    NEAR(bound_of(HEADER "\nA,0,1,M,1\nB,50,1,M,10\nC,51,1,M,10\n", "{}", NULL), 70, 0);
}

Test(bounds, share_a_centres_load_among_its_machines_and_batches) {
    const char *jobs = HEADER "\nA,0,1,Mill,5\nB,0,1,Mill,5\nC,0,1,Mill,5\nD,0,1,Saw,1\n";
    NEAR(bound_of(jobs, "{\"groups\": {\"Mill\": [\"M1\", \"M2\"]}}", NULL), 8, 0);
    NEAR(bound_of(jobs, "{\"batches\": [{\"machines\": \"Mill\", \"capacity\": 2}]}", NULL), 7.5,
         0);
}

Test(bounds, hold_in_random_shops_and_are_near) {
    js_random random = {31};
    double shares = 0;
    const size_t rounds = 60;
    for (size_t round = 0; round < rounds; round++) {
        random_shop shop;
        make_random_shop(&shop, round % 2, &random);
        if (round % 4 == 1) {
            add_earliest_starts(&shop, false, &random);
        }
        js_instance *instance = read_jobs_at("jobs.csv", "shop=shop.json");
        js_plan plan;
        js_plan_settings settings = {{JS_ENGINE_INTERP, 1, .seed = 1},
                                     NULL,
                                     js_objective_find("makespan"),
                                     .evaluations = 1000};
        MUST(js_plan_create(&plan, instance, &settings, &failure));
        double makespan = plan.result.tally.makespan;
        REQUIRE(plan.makespan_bound <= makespan, "round %zu: %g", round, plan.makespan_bound);
        cr_assert_eq(plan.is_optimal, plan.makespan_bound == makespan);
        shares += plan.makespan_bound / makespan;
        js_plan_destroy(&plan);
        js_instance_destroy(instance);
    }
    cr_expect_gt(shares / (double)rounds, 0.8);
}

static size_t evaluations_for(const char *jobs, const char *objective, bool is_optimal) {
    js_instance *instance = read_jobs(jobs, NULL);
    js_plan plan;
    js_plan_settings settings = {{JS_ENGINE_INTERP, 1, .seed = 1},
                                 NULL,
                                 js_objective_find(objective),
                                 .evaluations = 200000};
    MUST(js_plan_create(&plan, instance, &settings, &failure));
    size_t evaluations = plan.evaluations;
    cr_expect_eq(plan.is_optimal, is_optimal);
    js_plan_destroy(&plan);
    js_instance_destroy(instance);
    return evaluations;
}

Test(bounds, end_the_search_once_they_are_met) {
    const char *apart = HEADER ",due\nA,0,1,M,5,9\nB,0,1,N,5,2\n";
    const char *queued = HEADER ",due\nA,0,1,M,5,99\nB,0,1,M,3,99\n";
    cr_expect_eq(evaluations_for(apart, "wt_mean", true), 0);
    cr_expect_lt(evaluations_for(queued, "wt_mean", true), 30000);
    cr_expect_lt(evaluations_for(queued, "makespan", true), 30000);
    cr_expect_eq(evaluations_for(queued, "f_mean", false), 200000);
}
