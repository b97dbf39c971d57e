#include "eval/column_rule.h"

#include "base/memory.h"
#include "base/usage.h"
#include "rule/column_code.h"

#include <stdatomic.h>

/* In steps times rows. Compiling costs about 3 ms, and saves about 0.03 ns for each. */
#define COMPILING_PAYS_AFTER 1e8

/* After this share of that, a queue is taken to stay long for this share of the operations. */
#define TRIAL 0.02
#define LASTING 0.25

struct js_column_rule {
    js_column_chooser chooser;
    js_split_program split;
    js_column_code *code;
    js_choose_fn interpreter;
    js_column_compiler *compiler;
    double operations;
    atomic_size_t rows; /* that it has interpreted, roughly */
    bool was_compiled;  /* or has failed to; under the lock */
    js_jit_batch *batch;
    _Atomic(js_choose_fn) native;
};

/* Other threads go on in the interpreter meanwhile, and so does a rule that cannot be compiled. */
static void compile(js_column_rule *rule) {
    js_column_compiler *c = rule->compiler;
    if (pthread_mutex_trylock(&c->lock) != 0) {
        return;
    }
    js_error ignored;
    js_chooser compiled = {.choose = rule->interpreter};
    if (!rule->was_compiled) {
        const js_program *program = &rule->split.rest;
        double started = js_thread_seconds();
        c->jit = c->jit ? c->jit : c->engine->create(&ignored);
        rule->batch =
            c->jit ? c->engine->compile(c->jit, &program, 1, JS_JIT_COLUMNS, &compiled, &ignored)
                   : NULL;
        rule->native = rule->batch ? compiled.choose : rule->interpreter;
        rule->was_compiled = true;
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
    if (!rule || !js_program_split(&rule->split, program, error) ||
        (rule->split.rest.length > 0 &&
         !(rule->code = js_column_code_create(&rule->split, error)))) {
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
    if (rule->batch) {
        rule->compiler->engine->destroy_batch(rule->batch);
    }
    js_split_program_destroy(&rule->split);
    free(rule->code);
    free(rule);
}

const js_column_chooser *js_column_rule_load(js_column_rule *rule, double operations) {
    rule->operations = operations;
    return rule->code ? &rule->chooser : NULL;
}
