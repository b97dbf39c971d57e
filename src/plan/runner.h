/* Runs a policy or a plan on an order book, in the simulator. Each thread has its own. */
#ifndef JS_PLAN_RUNNER_H
#define JS_PLAN_RUNNER_H

#include "eval/code_cache.h"
#include "plan/order_book.h"
#include "sim/simulate.h"

typedef struct {
    js_pool pool;
    const js_order_book *book;
    js_instance instance; /* with operations of its own, whose weights its user may change */
    js_operation *pinned; /* the same, each with only the machine of the last plan */
    js_simulation *simulation;
    uint32_t *first, *next, *ranks, *latest, *leader_ranks;
    bool *joins_batch;
    js_reservations reservations; /* these two only with pins */
    double *not_before;

    /* Its user may set these. */
    uint64_t seed;
    bool meets_chance;           /* the shop's random times and breakdowns */
    const js_placement *planned; /* as in js_work_lists */
    js_holdings *holdings;
    const js_stop *stop;

    /* Of the last run. */
    js_placement *schedule;
    js_run_result result;
} js_plan_runner;

/* What a run gave. Its user owns the arrays. */
typedef struct {
    js_placement *schedule;
    js_holdings holdings;
    js_run_result result;
} js_kept_run;

/* For a book whose frozen steps are settled. Destroy it also on failure. */
bool js_runner_create(js_plan_runner *runner, const js_order_book *book, uint64_t seed,
                      js_error *error);
void js_runner_destroy(js_plan_runner *runner);

/* Runs these jobs in place of the book's. They have the same numbers, and are borrowed. */
void js_runner_use_jobs(js_plan_runner *runner, const js_instance *jobs);

/* The frozen steps come first, and the policy works around the reservations for pins. */
bool js_run_policy(js_plan_runner *runner, const js_policy_code *code, js_error *error);

bool js_run_steps(js_plan_runner *runner, const js_plan_step *steps, js_error *error);

/* Copies the last run. Any holdings change places with those that were kept. */
void js_keep_run(js_kept_run *kept, js_plan_runner *runner);

/* The plan that a run followed. */
void js_steps_of_run(js_plan_runner *runner, const js_placement *schedule, js_plan_step *steps);

/* For steps in the order of the run's starts: puts those of each instant in the order that gives
 * them the run's members. */
void js_order_by_members(const js_order_book *book, const js_kept_run *run, js_plan_step *steps);

/* Both of those. */
void js_steps_of_kept_run(js_plan_runner *runner, const js_kept_run *run, js_plan_step *steps);

#endif
