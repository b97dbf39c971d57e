/* The benchmarks. Each part adds tables of figures. Variants take turns in short slices within each
 * repeat, and every ratio is formed within one repeat, so a machine's drift cancels. Times
 * are processor times (stopwatch.h), unless the question is about the clock. */
#ifndef JS_BENCH_BENCH_H
#define JS_BENCH_BENCH_H

#include "bench/figures.h"
#include "eval/evaluator.h"
#include "front/policy_set.h"
#include "problem/workload/workload.h"

/* The texts of bench/front.json, bench/machining.json and bench/fabrication.json. */
extern const char js_standard_front[];
extern const char js_machining_scenario[];
extern const char js_fabrication_scenario[];

/* All borrowed. */
typedef struct {
    const js_policy_set *front;
    const js_workload *workload;
    const char *compiler; /* for the ahead-of-time limit; NULL to leave that out */
    size_t repeats;
    size_t threads;
    uint64_t seed;
    js_figures *figures;

    /* Only js_bench_evaluation and js_bench_threads read these. */
    size_t replications; /* 0 leaves them to the part */
    size_t first_replication;
    js_rollout_settings rollouts;
} js_bench;

typedef struct {
    double seconds;             /* of processor time, over all threads */
    js_evaluator_totals totals; /* with processor times too */
    double clock_seconds;
} js_evaluation_time;

/* The front on the workload, from a new evaluator with nothing cached. */
bool js_time_evaluation(const js_bench *bench, js_engine engine, size_t threads,
                        size_t replications, js_evaluation_time *result, js_error *error);

/* The front on the workload: compiling, deciding and simulating, for each kind of code. */
bool js_bench_code(const js_bench *bench, js_error *error);

/* The front on the workload as `evaluate` does it, compilation included, for both engines. */
bool js_bench_evaluation(const js_bench *bench, js_error *error);

/* The same in a real shop, beside the paper's; and in real shops of ten times the size. */
bool js_bench_shop(const js_bench *bench, js_error *error);

/* The same with a backlog of hundreds of jobs at each machine, beside short queues. */
bool js_bench_queues(const js_bench *bench, js_error *error);

/* The same with pull routing, in small and in large work centres. */
bool js_bench_centres(const js_bench *bench, js_error *error);

/* A copy of a running real shop and a short run of it, beside a whole run. */
bool js_bench_copies(const js_bench *bench, js_error *error);

/* Rollouts beside a plain run, on both engines; and timed decisions on one thread and on all. */
bool js_bench_rollouts(const js_bench *bench, js_error *error);

/* The front on the workload, on more and more threads. */
bool js_bench_threads(const js_bench *bench, js_error *error);

/* The study command on one thread, on more, and on two ranks. */
bool js_bench_study(const js_bench *bench, js_error *error);

/* Random rules by size and queue length, and when compiling them pays back. */
bool js_bench_sizes(const js_bench *bench, js_error *error);

/* One classic rule in a plain shop, and in shops with ten times the jobs or machines. */
bool js_bench_scaling(const js_bench *bench, js_error *error);

/* Assemblies, operators and batches, at one size and at ten times that. */
bool js_bench_growth(const js_bench *bench, js_error *error);

/* The schedules that the planner tries with operators or batches, and without. */
bool js_bench_plan(const js_bench *bench, js_error *error);

/* The dispatcher's latency with each of the front's policies. */
bool js_bench_dispatch(const js_bench *bench, js_error *error);

/* The paper's training run on the workload. */
bool js_bench_training(const js_bench *bench, js_error *error);

#endif
