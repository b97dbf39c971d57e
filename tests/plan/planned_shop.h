/* Random shops for the planner's tests. */
#ifndef TEST_PLAN_PLANNED_SHOP_H
#define TEST_PLAN_PLANNED_SHOP_H

#include "plan/plan.h"
#include "support/jobs.h"
#include "support/random_shop.h"

#include <stdio.h>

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

/* Ties are likely among whole hours, and other times need rounding. */
typedef struct {
    bool are_whole;
    bool may_be_zero;
} time_kind;

static inline double draw_time(js_random *random, time_kind times) {
    if (js_random_below(random, 12) == 0 && times.may_be_zero) {
        return 0;
    }
    return times.are_whole ? (double)(1 + js_random_below(random, 5))
                           : 0.1 + 5 * js_random_unit(random);
}

static inline void write_step(js_text *csv, const char *job, int step, size_t machine,
                              bool has_begun, time_kind times, js_random *random) {
    size_t needs = js_random_below(random, 2) << OPERATOR | (js_random_below(random, 6) == 0)
                                                                << TOOL;
    size_t setup_needs = js_random_below(random, 4);
    size_t family = 1 + js_random_below(random, 2);
    size_t transfer = js_random_below(random, 4);
    size_t wait = js_random_below(random, 6) / 4;
    for (size_t i = 0; i < (has_begun ? 1 : 2); i++) {
        js_text_printf(csv, "%s,%d,%zu,%.9f,F%zu,%s,%s,8,%zu,%zu,", job, step + 1,
                       1 + (machine + i) % MACHINES, has_begun + draw_time(random, times), family,
                       need_texts[needs], need_texts[setup_needs],
                       has_begun ? 1 + transfer : transfer, wait);
        if (has_begun) {
            js_text_printf(csv, "%zu", 2 * (size_t)step + js_random_below(random, 3) + 2);
        }
        js_text_add(csv, "\n");
    }
}

/* A backlog for the shop of shop.json. The first job may be on two machines at once, and the next
 * two share the oven. */
static inline js_instance *read_running_jobs(time_kind times, js_random *random) {
    js_text csv = {0};
    js_text_add(&csv, "job,release,due,urgent,after,operation,machine,processing_time,family,needs,"
                      "setup_needs,quantity,transfer_quantity,wait_after,started_at\n");
    bool overlaps = js_random_below(random, 2);
    for (int job = 0; job < JOBS; job++) {
        char cells[64];
        char part[16] = "";
        if (job % 5 == 4) {
            snprintf(part, sizeof part, "J%d", job - 2);
        }
        snprintf(cells, sizeof cells, "J%d,%d,%d,%d,%s", job, job < 8 ? 0 : 4 * job, 40 + 5 * job,
                 js_random_below(random, 6) == 0, part);
        for (int step = 0; step < STEPS; step++) {
            bool has_begun = step == 0 ? job < 3 : job == 0 && step == 1 && overlaps;
            size_t machine = job == 0 ? (size_t)step : js_random_below(random, MACHINES);
            machine = has_begun && job > 0 ? OVEN : machine;
            write_step(&csv, cells, step, machine, has_begun, times, random);
        }
    }
    js_instance *instance = read_jobs(csv.data, "shop=shop.json|now=6");
    js_text_destroy(&csv);
    return instance;
}

#endif
