#include "bench/code_variants.h"

#include "base/memory.h"
#include "base/usage.h"
#include "bench/ahead.h"

#include <dlfcn.h>

static bool interpret_all(js_rivals *rivals, js_error *error) {
    double started = js_seconds();
    for (size_t i = 0; i < rivals->rule_count; i++) {
        js_bytecode_destroy(rivals->bytecodes[i]);
        rivals->bytecodes[i] = js_bytecode_create(&rivals->programs[i], error);
        if (!rivals->bytecodes[i]) {
            return false;
        }
        rivals->choosers[JS_RIVAL_INTERP][i] = js_bytecode_chooser(rivals->bytecodes[i]);
    }
    rivals->compile_seconds[JS_RIVAL_INTERP] = js_seconds() - started;
    return true;
}

static bool compile_all(js_rivals *rivals, js_rival rival, js_jit_level level, js_error *error) {
    const js_program **programs =
        (const js_program **)js_array(rivals->rule_count, sizeof(js_program *));
    if (!programs) {
        return js_out_of_memory(error);
    }
    for (size_t i = 0; i < rivals->rule_count; i++) {
        programs[i] = &rivals->programs[i];
    }
    js_jit_batch_destroy(rivals->batches[level]);
    double started = js_seconds();
    rivals->batches[level] = js_jit_compile(rivals->jit, programs, rivals->rule_count, level,
                                            rivals->choosers[rival], error);
    rivals->compile_seconds[rival] = js_seconds() - started;
    free((void *)programs);
    return rivals->batches[level] != NULL;
}

bool js_rivals_recompile(js_rivals *rivals, js_error *error) {
    return interpret_all(rivals, error) &&
           compile_all(rivals, JS_RIVAL_QUICK, JS_JIT_QUICK, error) &&
           compile_all(rivals, JS_RIVAL_OPTIMISED, JS_JIT_OPTIMISED, error);
}

static bool compile_ahead(js_rivals *rivals, const char *compiler, js_error *error) {
    double started = js_seconds();
    rivals->library = js_compile_ahead(compiler, rivals->programs, rivals->rule_count,
                                       rivals->choosers[JS_RIVAL_AHEAD], error);
    rivals->compile_seconds[JS_RIVAL_AHEAD] = js_seconds() - started;
    return rivals->library != NULL;
}

bool js_rivals_create(js_rivals *rivals, const js_policy *policies, size_t count,
                      size_t flexibility, const char *compiler, js_error *error) {
    size_t rules = count * JS_RULE_KIND_COUNT;
    *rivals = (js_rivals){
        .rival_count = compiler ? JS_RIVAL_COUNT : JS_RIVAL_AHEAD,
        .programs = js_array(rules, sizeof(js_program)),
        .bytecodes = (js_bytecode **)js_array(rules, sizeof(js_bytecode *)),
    };
    bool ok = rivals->programs && rivals->bytecodes;
    for (size_t i = 0; i < JS_RIVAL_COUNT; i++) {
        rivals->choosers[i] = js_array(rules, sizeof(js_chooser));
        ok = ok && rivals->choosers[i];
    }
    if (!ok) {
        return js_out_of_memory(error);
    }
    rivals->rule_count = rules;
    for (size_t i = 0; ok && i < rules; i++) {
        const js_rule *rule = &policies[i / JS_RULE_KIND_COUNT].rules[i % JS_RULE_KIND_COUNT];
        ok = js_program_create(&rivals->programs[i], rule, flexibility, error);
    }
    rivals->jit = ok ? js_jit_create(error) : NULL;
    return rivals->jit && js_rivals_recompile(rivals, error) &&
           (!compiler || compile_ahead(rivals, compiler, error));
}

void js_rivals_destroy(js_rivals *rivals) {
    for (size_t i = 0; i < rivals->rule_count; i++) {
        js_program_destroy(&rivals->programs[i]);
        js_bytecode_destroy(rivals->bytecodes[i]);
    }
    for (size_t level = 0; level < JS_JIT_LEVEL_COUNT; level++) {
        js_jit_batch_destroy(rivals->batches[level]);
    }
    for (size_t i = 0; i < JS_RIVAL_COUNT; i++) {
        free(rivals->choosers[i]);
    }
    if (rivals->library) {
        dlclose(rivals->library);
    }
    js_jit_destroy(rivals->jit);
    free(rivals->programs);
    free((void *)rivals->bytecodes);
    *rivals = (js_rivals){0};
}

js_policy_code js_rivals_policy(const js_rivals *rivals, js_rival rival, size_t policy) {
    const js_chooser *pair = rivals->choosers[rival] + policy * JS_RULE_KIND_COUNT;
    return (js_policy_code){.choosers = {pair[JS_JSR], pair[JS_MAR]}};
}
