#include "api/handles.h"
#include "base/memory.h"
#include "front/policy_file.h"
#include "rule/named.h"
#include "rule/parse.h"
#include "rule/print.h"

#include <stdio.h>

jitshop_policy *js_policy_publish(js_policy_set *set, bool ok, js_error *error) {
    jitshop_policy *policy = ok ? js_array(1, sizeof *policy) : NULL;
    if (!policy) {
        js_policy_set_destroy(set);
        if (ok) {
            js_out_of_memory(error);
        }
        return NULL;
    }
    policy->set = *set;
    for (size_t kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        js_rule_print(&set->policies->rules[kind], &policy->formulas[kind]);
        if (!js_text_check(&policy->formulas[kind], error)) {
            jitshop_policy_destroy(policy);
            return NULL;
        }
    }
    return policy;
}

static bool parse_rule(js_policy *policy, js_rule_kind kind, const char *formula, js_error *error) {
    return (js_given(formula, "formula", error) &&
            js_rule_parse(&policy->rules[kind], kind, formula, error)) ||
           JS_FAIL_WITHIN(error, "%s", js_rule_kind_name(kind));
}

static jitshop_policy *from_formulas(const char *id, const char *jsr, const char *mar,
                                     js_error *error) {
    js_policy rules = {0};
    js_policy_set set = {0};
    bool ok = parse_rule(&rules, JS_JSR, jsr, error) && parse_rule(&rules, JS_MAR, mar, error) &&
              js_policy_set_add(&set, id, &rules, js_score_unstable(), error);
    js_policy_destroy(&rules);
    return js_policy_publish(&set, ok, error);
}

jitshop_policy *jitshop_policy_parse(const char *jsr, const char *mar, jitshop_error *error) {
    js_error cause;
    return js_publish_result(from_formulas("formula:formula", jsr, mar, &cause), &cause, error);
}

jitshop_policy *jitshop_policy_named(const char *jsr, const char *mar, jitshop_error *error) {
    js_error cause;
    bool given = js_given(jsr, "name", &cause) && js_given(mar, "name", &cause);
    const js_named_rule *sequencing = given ? js_named_rule_find(JS_JSR, jsr, &cause) : NULL;
    const js_named_rule *assignment = sequencing ? js_named_rule_find(JS_MAR, mar, &cause) : NULL;
    if (!assignment) {
        return js_publish_result(NULL, &cause, error);
    }
    char id[64];
    snprintf(id, sizeof id, "%s:%s", sequencing->name, assignment->name);
    return js_publish_result(from_formulas(id, sequencing->formula, assignment->formula, &cause),
                             &cause, error);
}

jitshop_policy *jitshop_policy_open(const char *reference, jitshop_error *error) {
    js_error cause;
    js_policy_set set = {0};
    bool ok = js_given(reference, "path", &cause) && js_policy_file_read(&set, reference, &cause);
    return js_publish_result(js_policy_publish(&set, ok, &cause), &cause, error);
}

jitshop_policy *jitshop_policy_from_export(const struct jitshop_export *exported,
                                           jitshop_error *error) {
    js_error cause;
    js_policy_set set = {0};
    bool ok = js_given(exported, "export", &cause) &&
              js_policy_set_adopt(&set, js_loaded_policy_adopt(exported, &cause), &cause);
    return js_publish_result(js_policy_publish(&set, ok, &cause), &cause, error);
}

void jitshop_policy_destroy(jitshop_policy *policy) {
    if (policy) {
        js_policy_set_destroy(&policy->set);
        js_text_destroy(&policy->formulas[JS_JSR]);
        js_text_destroy(&policy->formulas[JS_MAR]);
        free(policy);
    }
}

const char *jitshop_policy_id(const jitshop_policy *policy) {
    return policy->set.ids[0];
}

const char *jitshop_policy_jsr(const jitshop_policy *policy) {
    return policy->formulas[JS_JSR].data;
}

const char *jitshop_policy_mar(const jitshop_policy *policy) {
    return policy->formulas[JS_MAR].data;
}
