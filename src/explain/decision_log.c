#include "explain/decision_log.h"

#include "base/memory.h"
#include "base/random.h"
#include "eval/replication.h"
#include "rule/terminal_reader.h"

#include <math.h>

enum { MOST_DECISIONS = 40000, MOST_ROWS = 250000 };

/* The terminals from PT to JSLACK, which the classic rules read. */
enum { ALWAYS_LOGGED = 32 };

typedef struct {
    js_decision_log *log;
    js_chooser chooser;
    js_terminal_reader reader;
    double from;   /* the end of this run's warm-up */
    double latest; /* the time of the last decision */
    double rate;   /* the chance that a decision is kept */
    js_random random;
    bool out_of_memory;
} logger;

/* Halves the sample and the rate, which keeps the sample even without knowing the total. */
static void thin_out(logger *l) {
    js_decision_log *log = l->log;
    size_t count = log->count;
    log->count = log->row_count = 0;
    for (size_t i = 0; i < count; i += 2) {
        js_logged_decision kept = log->decisions[i];
        memmove(log->rows + log->row_count, log->rows + kept.first_row,
                kept.row_count * sizeof *log->rows);
        kept.first_row = log->row_count;
        log->row_count += kept.row_count;
        log->decisions[log->count++] = kept;
    }
    l->rate /= 2;
}

static uint32_t choose_and_log(const void *rows, uint32_t count, double now,
                               const js_shop_view *shop, const void *context) {
    logger *l = (logger *)context;
    js_decision_log *log = l->log;
    uint32_t choice = l->chooser.choose(rows, count, now, shop, l->chooser.context);
    /* A run that outlasts its jobs starts again, and repeats the decisions that it has made. */
    if (now < l->latest) {
        l->from = fmax(l->from, nextafter(l->latest, INFINITY));
    }
    l->latest = now;
    if (now < l->from || js_random_unit(&l->random) >= l->rate) {
        return choice;
    }
    if (!JS_RESERVE(log->decisions, log->capacity, log->count + 1) ||
        !JS_RESERVE(log->rows, log->row_capacity, log->row_count + count)) {
        l->out_of_memory = true;
        return choice;
    }
    memset(log->rows + log->row_count, 0, count * sizeof *log->rows);
    js_terminal_reader_fill(&l->reader, rows, 0, count, now, shop,
                            (double *)(log->rows + log->row_count));
    log->decisions[log->count++] = (js_logged_decision){log->row_count, count, choice};
    log->row_count += count;
    if (log->count >= MOST_DECISIONS || (log->row_count >= MOST_ROWS && log->count > 1)) {
        thin_out(l);
    }
    return choice;
}

typedef struct {
    logger loggers[JS_RULE_KIND_COUNT];
    js_policy_code code;
    js_simulation *simulation;
    const js_stop *stop;
} recorder;

static bool log_replication(recorder *r, js_replication *replication, size_t *unstable,
                            js_error *error) {
    js_run_result result = {0};
    bool ok = js_replication_open(replication, error);
    if (ok) {
        const js_instance *instance = js_replication_instance(replication);
        size_t warmup = js_min_size(instance->limits.warmup_jobs, instance->job_count);
        for (logger *l = r->loggers; l < r->loggers + JS_RULE_KIND_COUNT; l++) {
            l->from = instance->jobs[warmup].release;
            l->latest = -INFINITY;
        }
        ok =
            js_replication_run(replication, r->simulation, &r->code, NULL, r->stop, &result, error);
        *unstable += ok && result.status == JS_RUN_UNSTABLE;
    }
    js_replication_close(replication);
    return ok && ((!r->loggers[JS_JSR].out_of_memory && !r->loggers[JS_MAR].out_of_memory) ||
                  js_out_of_memory(error));
}

static bool set_up_logger(recorder *r, js_rule_kind kind, js_decision_log *log,
                          js_terminal_set wanted, js_error *error) {
    logger *l = &r->loggers[kind];
    js_terminal_set terminals = {0};
    for (size_t i = 0; i < JS_TERMINAL_COUNT; i++) {
        if (js_terminals[i].kind == kind && (i < ALWAYS_LOGGED || JS_SET_HAS(wanted, i))) {
            JS_SET_ADD(terminals, i);
        }
    }
    js_row_layout layout = js_layout_by_table(terminals, JS_SLOT_COUNT);
    log->count = log->row_count = 0;
    *l = (logger){.log = log, .chooser = r->code.choosers[kind], .rate = 1};
    bool ok = js_terminal_reader_create(&l->reader, kind, &layout, error);
    r->code.choosers[kind] = (js_chooser){choose_and_log, l, l->chooser.inputs, NULL};
    JS_SET_ADD_ALL(r->code.choosers[kind].inputs, l->reader.inputs);
    return ok;
}

bool js_log_decisions(js_decision_log logs[JS_RULE_KIND_COUNT], const js_policy *policy,
                      const js_explain_settings *settings, size_t *unstable, js_error *error) {
    const js_workload *workload = settings->workload;
    recorder r = {.simulation = js_simulation_create(error), .stop = &settings->evaluator.stop};
    js_code_cache *cache = js_code_cache_create(settings->evaluator.engine, 1, SIZE_MAX, error);
    js_terminal_set wanted = js_policy_terminals(policy);
    JS_SET_ADD_ALL(wanted, settings->more_terminals);
    bool ok = r.simulation && cache && js_code_cache_load(cache, policy, 1, 0, &r.code, error) &&
              set_up_logger(&r, JS_JSR, &logs[JS_JSR], wanted, error) &&
              set_up_logger(&r, JS_MAR, &logs[JS_MAR], wanted, error);
    for (size_t i = 0; ok && i < workload->count; i++) {
        const js_source *source = &workload->sources[i];
        for (size_t k = 0; ok && k < (js_source_varies(source) ? settings->replications : 1); k++) {
            js_replication replication = {source, settings->evaluator.seed,
                                          settings->first_replication + k, .jobs = NULL};
            ok = log_replication(&r, &replication, unstable, error);
        }
    }
    js_terminal_reader_destroy(&r.loggers[JS_JSR].reader);
    js_terminal_reader_destroy(&r.loggers[JS_MAR].reader);
    js_code_cache_destroy(cache);
    js_simulation_destroy(r.simulation);
    return ok;
}

void js_decision_log_destroy(js_decision_log *log) {
    free(log->decisions);
    free(log->rows);
    *log = (js_decision_log){0};
}

double js_log_terminal_mean(const js_decision_log *log, size_t terminal) {
    size_t slot = js_terminal_slot(terminal);
    double total = 0;
    for (size_t i = 0; i < log->row_count; i++) {
        total += log->rows[i].slots[slot];
    }
    return log->row_count > 0 ? total / (double)log->row_count : 0;
}

/* The program's terminals have been replaced by their slots. */
static double priority_of(const js_program *program, const js_terminal_row *row, double *values) {
    for (size_t i = 0; i < program->length; i++) {
        const js_step *step = &program->steps[i];
        if (step->op == JS_OP_TERMINAL || step->op == JS_OP_CONSTANT) {
            values[i] = step->op == JS_OP_TERMINAL ? row->slots[step->input] : step->constant;
        } else {
            const uint32_t *from = step->arguments;
            values[i] =
                js_apply(step->op, (double[]){values[from[0]], values[from[1]], values[from[2]]});
        }
    }
    return fmax(values[program->length - 1], -INFINITY);
}

static uint32_t choice_of(const js_program *program, const js_terminal_row *rows, uint32_t count,
                          double *values) {
    uint32_t choice = 0;
    double best = priority_of(program, rows, values);
    for (uint32_t i = 1; i < count; i++) {
        double priority = priority_of(program, &rows[i], values);
        if (priority > best || (priority == best &&
                                rows[i].slots[JS_SLOT_ORDER] < rows[choice].slots[JS_SLOT_ORDER])) {
            choice = i;
            best = priority;
        }
    }
    return choice;
}

bool js_log_disagreement(const js_decision_log *log, const js_rule *rule, size_t most,
                         double *share, js_error *error) {
    js_program program;
    if (!js_program_on_terminals(&program, rule, error)) {
        return false;
    }
    for (js_step *step = program.steps; step < program.steps + program.length; step++) {
        step->input = step->op == JS_OP_TERMINAL ? (uint16_t)js_terminal_slot(step->input) : 0;
    }
    double *values = js_array(program.length, sizeof *values);
    size_t asked = 0;
    size_t changed = 0;
    for (size_t i = 0; values && i < log->count; i += log->count / most + 1, asked++) {
        const js_logged_decision *decision = &log->decisions[i];
        changed += decision->choice != choice_of(&program, log->rows + decision->first_row,
                                                 decision->row_count, values);
    }
    *share = asked > 0 ? (double)changed / (double)asked : 0;
    bool ok = values || js_out_of_memory(error);
    free(values);
    js_program_destroy(&program);
    return ok;
}
