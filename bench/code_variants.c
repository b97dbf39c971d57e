#include "bench/code_variants.h"

#include "base/memory.h"
#include "base/usage.h"
#include "bench/ahead.h"
#include "bench/stopwatch.h"

#include <dlfcn.h>

static bool interpret_all(js_variants *variants, js_error *error) {
    js_stopwatch watch = js_stopwatch_start();
    for (size_t i = 0; i < variants->rule_count; i++) {
        js_bytecode_destroy(variants->bytecodes[i]);
        variants->bytecodes[i] = js_bytecode_create(&variants->programs[i], error);
        if (!variants->bytecodes[i]) {
            return false;
        }
        variants->choosers[JS_VARIANT_INTERP][i] = js_bytecode_chooser(variants->bytecodes[i]);
    }
    variants->compile_seconds[JS_VARIANT_INTERP] = js_stopwatch_seconds(watch);
    return true;
}

static bool compile_all(js_variants *variants, js_variant variant, js_jit_level level,
                        js_error *error) {
    const js_program **programs =
        (const js_program **)js_array(variants->rule_count, sizeof(js_program *));
    if (!programs) {
        return js_out_of_memory(error);
    }
    for (size_t i = 0; i < variants->rule_count; i++) {
        programs[i] = &variants->programs[i];
    }
    js_jit_batch_destroy(variants->batches[level]);
    js_stopwatch watch = js_stopwatch_start();
    variants->batches[level] = js_jit_compile(variants->jit, programs, variants->rule_count, level,
                                              variants->choosers[variant], error);
    variants->compile_seconds[variant] = js_stopwatch_seconds(watch);
    free((void *)programs);
    return variants->batches[level] != NULL;
}

bool js_variants_recompile(js_variants *variants, js_error *error) {
    return interpret_all(variants, error) &&
           compile_all(variants, JS_VARIANT_QUICK, JS_JIT_QUICK, error) &&
           compile_all(variants, JS_VARIANT_OPTIMISED, JS_JIT_OPTIMISED, error) &&
           compile_all(variants, JS_VARIANT_VECTOR, JS_JIT_VECTOR, error);
}

static bool compile_ahead(js_variants *variants, const char *compiler, js_error *error) {
    double started = js_cpu_seconds() + js_children_cpu_seconds();
    variants->library = js_compile_ahead(compiler, variants->programs, variants->rule_count,
                                         variants->choosers[JS_VARIANT_AHEAD], error);
    variants->compile_seconds[JS_VARIANT_AHEAD] =
        js_cpu_seconds() + js_children_cpu_seconds() - started;
    return variants->library != NULL;
}

bool js_variants_create(js_variants *variants, const js_policy *policies, size_t count,
                        size_t flexibility, const char *compiler, js_error *error) {
    size_t rules = count * JS_RULE_KIND_COUNT;
    *variants = (js_variants){
        .variant_count = compiler ? JS_VARIANT_COUNT : JS_VARIANT_AHEAD,
        .policies = policies,
        .programs = js_array(rules, sizeof(js_program)),
        .bytecodes = (js_bytecode **)js_array(rules, sizeof(js_bytecode *)),
    };
    bool ok = variants->programs && variants->bytecodes;
    for (size_t i = 0; i < JS_VARIANT_COUNT; i++) {
        variants->choosers[i] = js_array(rules, sizeof(js_chooser));
        ok = ok && variants->choosers[i];
    }
    if (!ok) {
        return js_out_of_memory(error);
    }
    variants->rule_count = rules;
    for (size_t i = 0; ok && i < rules; i++) {
        const js_rule *rule = &policies[i / JS_RULE_KIND_COUNT].rules[i % JS_RULE_KIND_COUNT];
        ok = js_program_create(&variants->programs[i], rule, flexibility, error);
    }
    variants->jit = ok ? js_jit_create(error) : NULL;
    return variants->jit && js_variants_recompile(variants, error) &&
           (!compiler || compile_ahead(variants, compiler, error));
}

void js_variants_destroy(js_variants *variants) {
    for (size_t i = 0; i < variants->rule_count; i++) {
        js_program_destroy(&variants->programs[i]);
        js_bytecode_destroy(variants->bytecodes[i]);
    }
    for (size_t level = 0; level < JS_JIT_LEVEL_COUNT; level++) {
        js_jit_batch_destroy(variants->batches[level]);
    }
    for (size_t i = 0; i < JS_VARIANT_COUNT; i++) {
        free(variants->choosers[i]);
    }
    if (variants->library) {
        dlclose(variants->library);
    }
    js_jit_destroy(variants->jit);
    free(variants->programs);
    free((void *)variants->bytecodes);
    *variants = (js_variants){0};
}

js_policy_code js_variants_policy(const js_variants *variants, js_variant variant, size_t policy) {
    const js_chooser *pair = variants->choosers[variant] + policy * JS_RULE_KIND_COUNT;
    const js_policy *own = &variants->policies[policy];
    return js_code_with_routing((js_policy_code){.choosers = {pair[JS_JSR], pair[JS_MAR]}}, own,
                                own->routing);
}

js_policy_code js_code_with_routing(js_policy_code code, const js_policy *policy,
                                    js_routing routing) {
    js_policy routed = *policy;
    code.routing = routed.routing = routing;
    code.passes_over = js_policy_passes_over(&routed);
    return code;
}
