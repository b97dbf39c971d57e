/* Random shops for the planner's tests. */
#ifndef TEST_PLAN_PLANNED_SHOP_H
#define TEST_PLAN_PLANNED_SHOP_H

#include "plan/plan.h"
#include "support/jobs.h"
#include "support/random_shop.h"

enum { COUNT = JOBS * STEPS };

/* The checker goes by whole hours, so a time that transfer lots halve must be even. */
static inline void keep_lots_whole(random_shop *shop) {
    for (shop_job *job = shop->jobs; job < shop->jobs + JOBS; job++) {
        for (int step = 0; step < STEPS; step++) {
            bool is_halved = job->overlaps[step] || (step > 0 && job->overlaps[step - 1]);
            for (int machine = 0; is_halved && machine < MACHINES; machine++) {
                job->planned[step][machine] += job->planned[step][machine] % 2;
            }
        }
    }
    write_random_jobs(shop);
}

/* As the planner sees it. */
static inline void forget_outcomes(random_shop *shop) {
    keep_lots_whole(shop);
    for (shop_job *job = shop->jobs; job < shop->jobs + JOBS; job++) {
        memcpy(job->actual, job->planned, sizeof job->actual);
        job->cancelled = job->cancelled == NEVER ? NEVER : job->release;
    }
}

/* Pins about one operation in `rarity` where a plan has it, so all of them can hold. */
static inline void pin_as_planned(random_shop *shop, size_t rarity, js_random *random) {
    js_instance *instance = read_jobs_at("jobs.csv", "shop=shop.json");
    js_plan_settings settings = {{JS_ENGINE_INTERP, 1, .seed = 1}, .evaluations = 100};
    js_plan plan;
    MUST(js_plan_create(&plan, instance, &settings, &failure));
    for (int at = 0; at < COUNT; at++) {
        js_placement own = plan.schedule[at];
        shop_job *job = &shop->jobs[at / STEPS];
        if (own.start > 0 && own.start == floor(own.start) &&
            js_random_below(random, rarity) == 0) {
            job->pinned[at % STEPS] = (int)own.start;
            for (uint32_t machine = 0; machine < MACHINES; machine++) {
                job->planned[at % STEPS][machine] *= machine == own.machine;
            }
        }
    }
    shop->has_earliest_starts = true;
    write_random_jobs(shop);
    js_plan_destroy(&plan);
    js_instance_destroy(instance);
}

#endif
