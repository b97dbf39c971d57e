#include "api/handles.h"
#include "base/memory.h"
#include "front/front_file.h"
#include "front/policy_export.h"
#include "front/policy_file.h"
#include "rule/parse.h"
#include "rule/print.h"

#include <stdio.h>

jitshop_policy *js_policy_publish(js_policy_set *set, bool ok, js_error *error) {
    jitshop_policy *policy = ok ? js_allocate(1, sizeof *policy, error) : NULL;
    if (!policy) {
        js_policy_set_destroy(set);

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

jitshop_policy *jitshop_policy_parse(const char *jsr, const char *mar, jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_policy rules = {0};
    js_policy_set set = {0};
    bool ok = parse_rule(&rules, JS_JSR, jsr, &cause) && parse_rule(&rules, JS_MAR, mar, &cause) &&
              js_policy_set_add(&set, "formula:formula", &rules, js_score_unstable(), &cause);
    js_policy_destroy(&rules);
    return js_publish_result(js_policy_publish(&set, ok, &cause), &cause, error);
}

jitshop_policy *jitshop_policy_named(const char *jsr, const char *mar, jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_policy_set set = {0};
    bool ok = js_given(jsr, "name", &cause) && js_given(mar, "name", &cause) &&
              js_policy_set_add_named(&set, jsr, mar, JS_PUSH, &cause);
    return js_publish_result(js_policy_publish(&set, ok, &cause), &cause, error);
}

jitshop_policy *jitshop_policy_open(const char *reference, jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_policy_set set = {0};
    bool ok =
        js_given(reference, "path", &cause) && js_policy_reference_read(&set, reference, &cause);
    return js_publish_result(js_policy_publish(&set, ok, &cause), &cause, error);
}

jitshop_policy *jitshop_policy_from_export(const struct jitshop_export *exported,
                                           jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_policy_set set = {0};
    bool ok = js_given(exported, "export", &cause) &&
              js_policy_set_adopt(&set, js_loaded_policy_adopt(exported, &cause), &cause);
    return js_publish_result(js_policy_publish(&set, ok, &cause), &cause, error);
}

jitshop_policy *jitshop_policy_with_routing(const jitshop_policy *policy, jitshop_routing routing,
                                            jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_policy_set set = {0};
    bool ok = js_given(policy, "policy", &cause) &&
              (routing == JITSHOP_PUSH || routing == JITSHOP_PULL ||
               JS_FAIL_INPUT(&cause, "%d is no routing", (int)routing));
    if (ok) {
        js_policy rules = *policy->set.policies;
        rules.routing = routing == JITSHOP_PULL ? JS_PULL : JS_PUSH;
        rules.ready = NULL; /* an export's code lasts only as long as the original */
        ok = js_policy_set_add(&set, policy->set.ids[0], &rules, js_score_unstable(), &cause);
    }
    jitshop_policy *made = js_policy_publish(&set, ok, &cause);
    if (made) {
        made->rollouts = policy->rollouts;
        made->stop = policy->stop;
    }
    return js_publish_result(made, &cause, error);
}

char *jitshop_policy_save(const jitshop_policy *policy, jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_text text = {0};
    bool ok = js_given(policy, "policy", &cause);
    if (ok) {
        js_front_write_json(&policy->set, &text);
    }
    return js_publish_text(&text, ok, &cause, error);
}

jitshop_policy *jitshop_policy_restore(const char *text, jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_policy_set set = {0};
    bool ok = js_given(text, "text", &cause) && js_front_parse(&set, "the policy", text, &cause) &&
              (set.count == 1 ||
               JS_FAIL_INPUT(&cause, "this is a front of %zu policies, not one", set.count));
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

jitshop_routing jitshop_policy_routing(const jitshop_policy *policy) {
    return policy->set.policies->routing == JS_PULL ? JITSHOP_PULL : JITSHOP_PUSH;
}

bool jitshop_policy_export(const jitshop_policy *policy, const char *path,
                           const jitshop_exporting *exporting, const jitshop_options *options,
                           jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_evaluator_settings settings = {0};
    jitshop_exporting given = exporting ? *exporting : (jitshop_exporting){0};
    bool ok = js_given(policy, "policy", &cause) && js_given(path, "path", &cause) &&
              js_options_read(&settings, options, &cause);
    js_export_request request = {settings.engine,
                                 path,
                                 given.prefix,
                                 given.target,
                                 given.cpu,
                                 given.linker,
                                 .overwrites = given.overwrite,
                                 .interface_version = given.interface_version};
    ok = ok && js_export_choose_kind(&request, &cause) &&
         js_export_choose_target(&request, &cause) &&
         js_export_policy(&request, &policy->set, NULL, &cause);
    return js_publish_outcome(ok, &cause, error);
}
