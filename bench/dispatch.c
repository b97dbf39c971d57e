/* The library's answer to "an operation has finished", through its public functions: that event, a
 * route among 3 machines, a start among 20 operations, and the report of that start. The first of
 * 10 machines does the work, and a new job takes the place of each that leaves it. */
#include "base/file.h"
#include "base/memory.h"
#include "base/process.h"
#include "base/sample.h"
#include "base/usage.h"
#include "bench/bench.h"
#include "bench/stopwatch.h"
#include "dispatch/dispatcher.h"
#include "export/contents.h"
#include "export/link.h"
#include "jit/jit.h"
#include "jit/object.h"

#include "base/scratch.h"
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { QUEUE = 20, OPERATIONS = 5, CANDIDATES = 3, ROUNDS = 2000 };
enum { INTERPRETED, COMPILED, EXPORTED, WAYS };

static const char table[] = "the dispatcher at a queue of 20: one event, a route and a start";
static const char *const way_names[WAYS] = {"interpreter", "jit", "exported .so"};
static const char *const machines[] = {"1", "2", "3", "4", "5", "6", "7", "8", "9", "10"};

typedef struct {
    jitshop_dispatcher *dispatcher;
    js_random random;
    size_t jobs;
    double now;
} shop;

static bool release_job(shop *p, js_error *error) {
    jitshop_candidate candidates[OPERATIONS][CANDIDATES];
    jitshop_operation operations[OPERATIONS];
    for (size_t i = 0; i < OPERATIONS; i++) {
        size_t first = 1 + js_random_below(&p->random, JS_COUNT(machines) - CANDIDATES);
        for (size_t k = 0; k < CANDIDATES; k++) {
            candidates[i][k] = (jitshop_candidate){
                machines[i > 0 ? first + k : 0], (double)(1 + js_random_below(&p->random, 99)), 0};
        }
        operations[i] = (jitshop_operation){candidates[i], i > 0 ? CANDIDATES : 1};
    }
    char id[32];
    snprintf(id, sizeof id, "order %zu", ++p->jobs);
    jitshop_event event = {.kind = JITSHOP_JOB_RELEASED,
                           .time = p->now,
                           .job = id,
                           .due = p->now + 2000 * js_random_unit(&p->random),
                           .weight = (double)(1U << js_random_below(&p->random, 3)),
                           .operations = operations,
                           .operation_count = OPERATIONS};
    return js_dispatcher_tell(p->dispatcher, &event, NULL, error);
}

static bool report(shop *p, jitshop_event_kind kind, const char *job, js_error *error) {
    jitshop_event event = {.kind = kind, .time = p->now, .job = job, .machine = machines[0]};
    return js_dispatcher_tell(p->dispatcher, &event, NULL, error);
}

static const char *job_to_start(const jitshop_decision *decisions, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (decisions[i].action == JITSHOP_START &&
            strcmp(decisions[i].machine, machines[0]) == 0) {
            return decisions[i].job;
        }
    }
    return NULL;
}

static bool run_round(shop *p, double *seconds, js_error *error) {
    const jitshop_decision *decisions = NULL;
    if (!release_job(p, error)) {
        return false;
    }
    js_dispatcher_decide(p->dispatcher, &decisions);
    const char *finishing = js_dispatcher_machine(p->dispatcher, 0).running;
    p->now += 50;
    double started = js_seconds();
    bool ok = report(p, JITSHOP_OPERATION_FINISHED, NULL, error);
    size_t count = js_dispatcher_decide(p->dispatcher, &decisions);
    ok = ok && report(p, JITSHOP_OPERATION_STARTED, job_to_start(decisions, count), error);
    *seconds = js_seconds() - started;
    return ok && report(p, JITSHOP_JOB_CANCELLED, finishing, error) &&
           (js_dispatcher_machine(p->dispatcher, 0).queued == QUEUE - 1 ||
            JS_FAIL_SYSTEM(error, "the benchmark's queue has changed its length"));
}

static bool time_policy(js_dispatch_settings settings, double *seconds, js_error *error) {
    shop p = {js_dispatcher_create(settings, machines, JS_COUNT(machines), 0, error),
              {settings.seed},
              0,
              0};
    bool ok = p.dispatcher != NULL;
    for (size_t i = 0; ok && i < QUEUE; i++) {
        ok = release_job(&p, error);
    }
    ok = ok && report(&p, JITSHOP_OPERATION_STARTED, "order 1", error);
    /* A system call for each round would slow the next, so only a long one is looked into. */
    static const double long_round = 1e-5;
    js_stopwatch watch = js_stopwatch_start();
    for (size_t round = 0; ok && round < ROUNDS;) {
        ok = run_round(&p, &seconds[round], error);
        round += seconds[round] < long_round || !js_stopwatch_was_interrupted(&watch);
    }
    js_dispatcher_destroy(p.dispatcher);
    return ok;
}

static js_loaded_policy *export_and_load(const js_policy *policy, const char *linker,
                                         js_error *error) {
    js_scratch folder;
    if (!js_scratch_create(&folder, error)) {
        return NULL;
    }
    js_path file = js_path_in(folder.path.text, "policy.so");
    js_export_contents contents;
    js_target target;
    js_text object = {0};
    js_text shared = {0};
    bool ok =
        js_export_contents_create(&contents, policy,
                                  (js_export_label){"p", "", "", "policy", 0, NULL}, error) &&
        js_target_choose(&target, NULL, NULL, error) &&
        js_export_compile(&contents.plan, &target, JS_CODE_OBJECT, &object, error) &&
        js_link_shared(&object, linker, js_export_contents_needs_libm(&contents), &shared, error) &&
        js_file_write(file.text, &shared, error);
    js_loaded_policy *loaded = ok ? js_loaded_policy_open(file.text, error) : NULL;
    js_text_destroy(&object);
    js_text_destroy(&shared);
    js_export_contents_destroy(&contents);
    js_scratch_destroy(&folder);
    return loaded;
}

static void add_figures(const js_bench *bench, const char *row, double *seconds) {
    size_t count = bench->front->count * ROUNDS;
    double total = 0;
    double slowest = 0;
    for (size_t first = 0; first < count; first += ROUNDS) {
        double sum = 0;
        for (size_t round = 0; round < ROUNDS; round++) {
            sum += seconds[first + round];
        }
        total += sum;
        slowest = fmax(slowest, sum);
    }
    js_sample_sort(seconds, count);
    js_figures_add(bench->figures, table, row, "mean ns", 1e9 * total / (double)count);
    js_figures_add(bench->figures, table, row, "99th percentile ns",
                   1e9 * seconds[count * 99 / 100]);
    js_figures_add(bench->figures, table, row, "slowest policy's mean ns",
                   1e9 * slowest / (double)ROUNDS);
}

static bool run_repeat(const js_bench *bench, js_loaded_policy *const *exports, double *seconds,
                       js_error *error) {
    size_t count = bench->front->count;
    size_t ways = bench->compiler ? WAYS : EXPORTED;
    bool ok = true;
    for (size_t i = 0; i < count; i++) {
        for (size_t way = 0; ok && way < ways; way++) {
            js_dispatch_settings settings = {
                way == EXPORTED ? js_loaded_policy_rules(exports[i]) : &bench->front->policies[i],
                way == COMPILED ? JS_ENGINE_JIT : JS_ENGINE_INTERP, bench->seed};
            ok = time_policy(settings, seconds + (way * count + i) * ROUNDS, error);
        }
    }
    for (size_t way = 0; ok && way < ways; way++) {
        add_figures(bench, way_names[way], seconds + way * count * ROUNDS);
    }
    return ok;
}

bool js_bench_dispatch(const js_bench *bench, js_error *error) {
    size_t count = bench->front->count;
    js_loaded_policy **exports = (js_loaded_policy **)js_array(count, sizeof(js_loaded_policy *));
    double *seconds = js_array(WAYS * count * ROUNDS, sizeof *seconds);
    bool ok = (exports && seconds) || js_out_of_memory(error);
    for (size_t i = 0; ok && bench->compiler && i < count; i++) {
        exports[i] = export_and_load(&bench->front->policies[i], bench->compiler, error);
        ok = exports[i] != NULL;
    }
    if (!bench->compiler) {
        js_figures_note(bench->figures,
                        "'dispatch' leaves out the export, for lack of a C compiler");
    }
    for (size_t repeat = 0; ok && repeat < bench->repeats; repeat++) {
        ok = run_repeat(bench, exports, seconds, error);
    }
    for (size_t i = 0; exports && i < count; i++) {
        js_loaded_policy_destroy(exports[i]);
    }
    free((void *)exports);
    free(seconds);
    return ok;
}
