#include "eval/column_rule.h"

#include "base/memory.h"
#include "base/usage.h"
#include "rule/column_code.h"

#include <stdatomic.h>

/* In steps times rows. Compiling costs about 4 ms, and saves about 0.03 ns for each. */
#define COMPILING_PAYS_AFTER 1.3e8

/* After this share of that, a queue is taken to stay long for this share of the operations. */
#define TRIAL 0.15
#define LASTING 0.25

enum { MOST_IN_A_BATCH = 16 };

typedef struct {
    js_jit_batch *code;
    size_t users;
} shared_batch;

struct js_column_rule {
    js_column_chooser chooser;
    js_split_program split;
    js_column_code *code;
    js_choose_fn interpreter;
    js_column_compiler *compiler;
    double operations;
    atomic_size_t rows; /* that it has interpreted, roughly */
    size_t loading;
    size_t place; /* in that */
    js_column_rule *next_loaded;
    shared_batch *batch;
    _Atomic(js_choose_fn) native;
};

/* A rule that cannot be compiled stays in the interpreter. */
static void compile_batch(js_column_compiler *c, js_column_rule **rules, size_t count) {
    const js_program *programs[MOST_IN_A_BATCH];
    js_chooser choosers[MOST_IN_A_BATCH];
    for (size_t i = 0; i < count; i++) {
        programs[i] = &rules[i]->split.rest;
    }
    js_error ignored;
    c->jit = c->jit ? c->jit : c->engine->create(&ignored);
    shared_batch *batch = c->jit ? malloc(sizeof *batch) : NULL;
    js_jit_batch *code =
        batch ? c->engine->compile(c->jit, programs, count, JS_JIT_COLUMNS, choosers, &ignored)
              : NULL;
    if (code) {
        *batch = (shared_batch){code, count};
    } else {
        free(batch);
    }
    for (size_t i = 0; i < count; i++) {
        rules[i]->batch = code ? batch : NULL;
        rules[i]->native = code ? choosers[i].choose : rules[i]->interpreter;
    }
}

/* A rule alone costs over twice as much as in a batch. If most before it have met long queues,
 * those that run next will too, so they are compiled with it. Other threads go on meanwhile. */
static void compile(js_column_rule *rule) {
    js_column_compiler *c = rule->compiler;
    if (pthread_mutex_trylock(&c->lock) != 0) {
        return;
    }
    js_column_rule *rules[MOST_IN_A_BATCH];
    bool is_usual = c->compiled >= 2 && 2 * c->compiled > rule->place;
    size_t most = is_usual ? MOST_IN_A_BATCH : 1;
    size_t count = 0;
    for (js_column_rule *r = rule->native ? NULL : rule; r && count < most; r = r->next_loaded) {
        if (!r->native) {
            rules[count++] = r;
        }
    }
    if (count > 0) {
        double started = js_thread_seconds();
        compile_batch(c, rules, count);
        c->compiled += count;
        c->seconds += js_thread_seconds() - started;
    }
    pthread_mutex_unlock(&c->lock);
}

static bool compiling_pays(js_column_rule *rule, uint32_t count) {
    size_t rows = atomic_load_explicit(&rule->rows, memory_order_relaxed) + count;
    atomic_store_explicit(&rule->rows, rows, memory_order_relaxed);
    double needed = COMPILING_PAYS_AFTER / (double)rule->split.rest.length;
    return (double)rows >= (LASTING * rule->operations * count >= needed ? TRIAL * needed : needed);
}

static uint32_t choose(const void *columns, uint32_t count, double now, const js_shop_view *shop,
                       const void *context) {
    js_column_rule *rule = (js_column_rule *)context;
    js_choose_fn native = atomic_load_explicit(&rule->native, memory_order_acquire);
    if (!native && compiling_pays(rule, count)) {
        compile(rule);
    }
    return (native ? native : rule->interpreter)(columns, count, now, shop, rule->code);
}

js_column_rule *js_column_rule_create(const js_program *program, js_column_compiler *compiler,
                                      js_error *error) {
    js_column_rule *rule = js_allocate(1, sizeof *rule, error);
    bool ok = rule && js_program_split(&rule->split, program, error);
    if (ok && rule->split.rest.length > 0) {
        rule->code = js_column_code_create(&rule->split, error);
        ok = rule->code != NULL;
    }
    if (!ok) {
        js_column_rule_destroy(rule);
        return NULL;
    }
    rule->compiler = compiler;
    rule->interpreter = js_column_interpreter(js_widest_vectors());
    rule->chooser = compiler->engine == JS_ENGINE_INTERP
                        ? (js_column_chooser){rule->interpreter, rule->code, &rule->split}
                        : (js_column_chooser){choose, rule, &rule->split};
    return rule;
}

void js_column_rule_destroy(js_column_rule *rule) {
    if (!rule) {
        return;
    }
    if (rule->batch && --rule->batch->users == 0) {
        rule->compiler->engine->destroy_batch(rule->batch->code);
        free(rule->batch);
    }
    js_split_program_destroy(&rule->split);
    free(rule->code);
    free(rule);
}

void js_column_compiler_begin_loading(js_column_compiler *c) {
    c->loading++;
    c->last_loaded = NULL;
    c->compiled = 0;
}

const js_column_chooser *js_column_rule_load(js_column_rule *rule, double operations) {
    js_column_compiler *c = rule->compiler;
    rule->operations = operations;
    if (rule->code && rule->loading != c->loading) {
        if (c->last_loaded) {
            c->last_loaded->next_loaded = rule;
        }
        rule->place = c->last_loaded ? c->last_loaded->place + 1 : 0;
        c->last_loaded = rule;
        rule->loading = c->loading;
        rule->next_loaded = NULL;
    }
    return rule->code ? &rule->chooser : NULL;
}
