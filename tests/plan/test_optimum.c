/* Plans against optima that are known without the planner. */
#include "plan/plan.h"
#include "support/jobs.h"

TestSuite(optimum, .init = enter_scratch_folder, .fini = leave_scratch_folder);

enum { JOBS = 4, STEPS = 2, MACHINES = 3, SETUP = 2 };

typedef struct {
    int release[JOBS], due[JOBS], weight[JOBS], family[JOBS];
    int times[JOBS][STEPS][MACHINES]; /* 0 where it cannot run */
    int setup;
} small_shop;

typedef struct {
    int done[JOBS], ready[JOBS], free[MACHINES], family[MACHINES], setups;
} partial;

/* In the order of js_objectives. */
static void note_objectives(const small_shop *s, const partial *p, double *least) {
    double v[JS_OBJECTIVE_COUNT] = {[8] = p->setups};
    for (int job = 0; job < JOBS; job++) {
        double tardiness = fmax(p->ready[job] - s->due[job], 0);
        double flow = p->ready[job] - s->release[job];
        v[0] += s->weight[job] * tardiness / JOBS;
        v[1] = fmax(v[1], tardiness);
        v[2] += flow / JOBS;
        v[3] += tardiness / JOBS;
        v[4] += tardiness > 0 ? 1.0 / JOBS : 0;
        v[5] = fmax(v[5], flow);
        v[6] += s->weight[job] * flow / JOBS;
        v[7] = fmax(v[7], p->ready[job]);
    }
    for (size_t i = 0; i < JS_OBJECTIVE_COUNT; i++) {
        least[i] = fmin(least[i], v[i]);
    }
}

static void enumerate(const small_shop *s, const partial *p, int left, double *least) {
    if (left == 0) {
        note_objectives(s, p, least);
    }
    for (int job = 0; job < JOBS; job++) {
        for (int m = 0; p->done[job] < STEPS && m < MACHINES; m++) {
            int time = s->times[job][p->done[job]][m];
            int setup = p->family[m] == s->family[job] ? 0 : s->setup;
            if (time > 0) {
                partial next = *p;
                next.free[m] = next.ready[job] =
                    (p->ready[job] > p->free[m] ? p->ready[job] : p->free[m]) + setup + time;
                next.family[m] = s->family[job];
                next.setups += setup;
                next.done[job]++;
                enumerate(s, &next, left - 1, least);
            }
        }
    }
}

static js_instance *draw_shop(small_shop *s, js_random *random) {
    js_text csv = {0};
    js_text_add(&csv, "job,release,due,weight,family,operation,machine,processing_time\n");
    for (int job = 0; job < JOBS; job++) {
        s->release[job] = (int)js_random_below(random, 6);
        s->due[job] = s->release[job] + 5 + (int)js_random_below(random, 15);
        s->weight[job] = 1 + (int)js_random_below(random, 5);
        s->family[job] = 1 + (int)js_random_below(random, 2);
        for (int step = 0; step < STEPS; step++) {
            size_t first = js_random_below(random, MACHINES);
            for (size_t i = 0, count = 1 + js_random_below(random, 2); i < count; i++) {
                size_t m = (first + i) % MACHINES;
                s->times[job][step][m] = 1 + (int)js_random_below(random, 9);
                js_text_printf(&csv, "%d,%d,%d,%d,F%d,%d,M%zu,%d\n", job, s->release[job],
                               s->due[job], s->weight[job], s->family[job], step + 1, m,
                               s->times[job][step][m]);
            }
        }
    }
    write_file("shop.json", "{\"setups\": [{\"time\": 2}]}");
    js_instance *instance = read_jobs(csv.data, s->setup > 0 ? "shop=shop.json" : NULL);
    js_text_destroy(&csv);
    return instance;
}

/* Without its arrays. */
static js_plan plan_for(const js_instance *instance, size_t objective, size_t evaluations) {
    js_plan plan;
    js_plan_settings settings = {
        {JS_ENGINE_INTERP, 1, .seed = 1}, NULL, objective, .evaluations = evaluations};
    MUST(js_plan_create(&plan, instance, &settings, &failure));
    js_plan figures = {.result = plan.result, .makespan_bound = plan.makespan_bound};
    js_plan_destroy(&plan);
    return figures;
}

static double planned_value(const js_instance *instance, size_t objective, size_t evaluations) {
    js_plan plan = plan_for(instance, objective, evaluations);
    return js_score_of(&plan.result.tally).values[objective];
}

Test(optimum, of_small_shops_is_found_for_every_objective) {
    js_random random = {5};
    for (size_t round = 0; round < 10; round++) {
        small_shop shop = {.setup = round % 2 ? SETUP : 0};
        js_instance *instance = draw_shop(&shop, &random);
        partial start = {0};
        double least[JS_OBJECTIVE_COUNT];
        memcpy(start.ready, shop.release, sizeof start.ready);
        for (size_t i = 0; i < JS_OBJECTIVE_COUNT; i++) {
            least[i] = INFINITY;
        }
        enumerate(&shop, &start, JOBS * STEPS, least);
        for (size_t i = 0; i < JS_OBJECTIVE_COUNT; i++) {
            double value = planned_value(instance, i, 20000);
            REQUIRE(fabs(value - least[i]) < 1e-9, "round %zu, %s: %g, not %g", round,
                    js_objective_name(i), value, least[i]);
        }
        js_instance_destroy(instance);
    }
}

Test(optimum, is_never_below_the_bound_and_often_at_it) {
    js_random random = {8};
    size_t makespan = js_objective_find("makespan");
    size_t met = 0;
    for (size_t round = 0; round < 100; round++) {
        small_shop shop = {.setup = round % 4 == 0 ? SETUP : 0};
        js_instance *instance = draw_shop(&shop, &random);
        partial start = {0};
        double least[JS_OBJECTIVE_COUNT] = {0};
        memcpy(start.ready, shop.release, sizeof start.ready);
        least[makespan] = INFINITY;
        enumerate(&shop, &start, JOBS * STEPS, least);
        double bound = plan_for(instance, 0, 1).makespan_bound;
        REQUIRE(bound <= least[makespan], "round %zu: %g is above %g", round, bound,
                least[makespan]);
        met += bound == least[makespan];
        js_instance_destroy(instance);
    }
    cr_expect_gt(met, 30);
}

/* Each machine's time up to LENGTH is cut into pieces, and each piece goes to a job that is free by
 * then. No schedule is shorter, since any other candidate takes as long. */
static js_instance *cut_into_jobs(js_random *random, bool is_flexible, int length) {
    enum { SIZE = 6, MANY = 12 };
    int ends[SIZE] = {0};
    int ready[MANY] = {0};
    int steps[MANY] = {0};
    js_text csv = {0};
    js_text_add(&csv, "job,operation,machine,processing_time\n");
    for (int now = 0; now < length; now++) {
        for (int m = 0; m < SIZE; m++) {
            size_t job = js_random_below(random, MANY);
            if (ends[m] > now) {
                continue;
            }
            while (ready[job] > now) {
                job = (job + 1) % MANY;
            }
            int time = (int)js_min_size(5 + js_random_below(random, 40), (size_t)(length - now));
            ready[job] = ends[m] = now + time;
            js_text_printf(&csv, "%zu,%d,M%d,%d\n", job, ++steps[job], m, time);
            if (is_flexible) {
                js_text_printf(&csv, "%zu,%d,M%zu,%d\n", job, steps[job],
                               (m + 1 + js_random_below(random, SIZE - 1)) % SIZE, time);
            }
        }
    }
    js_instance *instance = read_jobs(csv.data, NULL);
    js_text_destroy(&csv);
    return instance;
}

Test(optimum, of_a_shop_without_idle_time_is_approached) {
    js_random random = {6};
    size_t makespan = js_objective_find("makespan");
    double policy_gaps = 0;
    for (size_t round = 0; round < 4; round++) {
        js_instance *instance = cut_into_jobs(&random, round % 2, 300);
        NEAR(plan_for(instance, makespan, 1).makespan_bound, 300, 0);
        policy_gaps += planned_value(instance, makespan, 1) - 300;
        NEAR(planned_value(instance, makespan, 30000), 301.5, 1.5);
        js_instance_destroy(instance);
    }
    cr_expect_gt(policy_gaps, 4 * 3, "the policy alone would pass");
}

/* With one operator for all machines, the best order follows from the best for each set of jobs
 * that go first. */
Test(optimum, with_one_operator_is_found) {
    enum { MANY = 12 };
    js_random random = {7};
    size_t policy_misses = 0;
    write_file("shop.json", "{\"resources\": {\"Operator\": 1}}");
    for (size_t round = 0; round < 6; round++) {
        int times[MANY];
        int due[MANY];
        int weights[MANY];
        js_text csv = {0};
        js_text_add(&csv, "job,release,due,weight,operation,machine,processing_time,needs\n");
        for (int job = 0; job < MANY; job++) {
            times[job] = 1 + (int)js_random_below(&random, 30);
            due[job] = 20 + (int)js_random_below(&random, 100);
            weights[job] = 1 + (int)js_random_below(&random, 9);
            js_text_printf(&csv, "%d,0,%d,%d,1,M%d,%d,Operator\n", job, due[job], weights[job],
                           job % 5, times[job]);
        }
        double least[1 << MANY] = {0};
        for (int set = 1; set < 1 << MANY; set++) {
            int end = 0;
            for (int job = 0; job < MANY; job++) {
                end += (set >> job & 1) * times[job];
            }
            least[set] = INFINITY;
            for (int job = 0; job < MANY; job++) {
                double cost = least[set & ~(1 << job)] + weights[job] * fmax(end - due[job], 0);
                least[set] = fmin(least[set], cost);
            }
        }
        double best = least[(1 << MANY) - 1] / MANY;
        js_instance *instance = read_jobs(csv.data, "shop=shop.json");
        NEAR(planned_value(instance, 0, 20000), best, 1e-9);
        policy_misses += planned_value(instance, 0, 1) > best + 1e-9;
        js_instance_destroy(instance);
        js_text_destroy(&csv);
    }
    cr_expect_gt(policy_misses, 0, "the policy alone would pass");
}
