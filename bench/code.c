#include "base/memory.h"
#include "bench/bench.h"
#include "bench/instance_set.h"

static const char *const rival_names[JS_RIVAL_COUNT] = {"interpreter", "jit, quick",
                                                        "jit, optimised", "ahead of time"};

enum { RECORD_ONE_IN = 151, MOST_RECORDED = 4096 };

typedef struct {
    const js_bench *bench;
    js_rivals rivals;
    js_track track;
    js_recording *recordings; /* one for each rule */
} contest;

static bool record_all(contest *c, js_error *error) {
    c->recordings = js_array(c->rivals.rule_count, sizeof *c->recordings);
    bool ok = c->recordings || js_out_of_memory(error);
    for (size_t policy = 0; ok && policy < c->bench->front->count; policy++) {
        js_recording *pair = c->recordings + policy * JS_RULE_KIND_COUNT;
        pair[JS_JSR] = pair[JS_MAR] =
            (js_recording){.stride = RECORD_ONE_IN, .most = MOST_RECORDED};
        js_policy_code code = js_rivals_policy(&c->rivals, JS_RIVAL_QUICK, policy);
        ok = js_track_record(&c->track, &code, pair, error);
    }
    return ok;
}

static void add_times(const contest *c, const char *table, const char *measure,
                      const double *seconds, double count) {
    js_figures *figures = c->bench->figures;
    for (size_t rival = 0; rival < c->rivals.rival_count && count > 0; rival++) {
        js_figures_add(figures, table, rival_names[rival], measure, 1e9 * seconds[rival] / count);
        js_figures_add(figures, table, rival_names[rival], "interpreter/this",
                       seconds[JS_RIVAL_INTERP] / seconds[rival]);
        if (c->bench->compiler) {
            js_figures_add(figures, table, rival_names[rival], "this/ahead",
                           seconds[rival] / seconds[JS_RIVAL_AHEAD]);
        }
    }
}

static void add_compile_time(const contest *c, js_rival rival) {
    js_figures_add(c->bench->figures, "compiling", rival_names[rival], "us a rule",
                   1e6 * c->rivals.compile_seconds[rival] / (double)c->rivals.rule_count);
}

static bool run_repeat(contest *c, js_error *error) {
    js_replay_times replay = {0};
    js_race_times race;
    bool ok = js_rivals_recompile(&c->rivals, error);
    for (size_t rule = 0; ok && rule < c->rivals.rule_count; rule++) {
        ok = js_replay(&c->recordings[rule], &c->rivals, rule, &replay, error);
    }
    if (!ok || !js_track_race(&c->track, &c->rivals, &race, error)) {
        return false;
    }
    for (js_rival rival = 0; rival < JS_RIVAL_AHEAD; rival++) {
        add_compile_time(c, rival);
    }
    add_times(c, "the decision alone", "ns a decision", replay.seconds, replay.calls);
    add_times(c, "simulation, without compiling", "ns an operation", race.seconds, race.operations);
    return true;
}

bool js_bench_code(const js_bench *bench, js_error *error) {
    contest c = {.bench = bench};
    bool ok =
        js_rivals_create(&c.rivals, bench->front->policies, bench->front->count,
                         js_workload_code_flexibility(bench->workload), bench->compiler, error) &&
        js_track_open(&c.track, bench->workload, bench->seed, error) && record_all(&c, error);
    for (size_t repeat = 0; ok && repeat < bench->repeats; repeat++) {
        ok = run_repeat(&c, error);
    }
    if (ok && bench->compiler) {
        add_compile_time(&c, JS_RIVAL_AHEAD);
    }
    for (size_t rule = 0; c.recordings && rule < c.rivals.rule_count; rule++) {
        js_recording_destroy(&c.recordings[rule]);
    }
    free(c.recordings);
    js_track_close(&c.track);
    js_rivals_destroy(&c.rivals);
    return ok;
}
