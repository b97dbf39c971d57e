#include "export/contents.h"

#include "base/memory.h"
#include "jitshop/version.h"
#include "rule/print.h"

#include <stdio.h>
#include <string.h>

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

static const char generator[] = JS_EXPORT_MARK " " JITSHOP_VERSION;

static bool check_prefix(const char *prefix, js_error *error) {
    if (strspn(prefix, LETTERS) == 0 || strlen(prefix) > 64 ||
        prefix[strspn(prefix, LETTERS "0123456789_")] != '\0') {
        return JS_FAIL_INPUT(error,
                             "the prefix must be a letter and then up to 63 letters, digits or _, "
                             "not '%.80s'",
                             prefix);
    }
    return strncmp(prefix, "jitshop", strlen("jitshop")) != 0 ||
           JS_FAIL_INPUT(error, "prefixes that start with 'jitshop' are the library's");
}

static size_t version_needed(const js_policy *policy) {
    js_terminal_set terminals = js_policy_terminals(policy);
    size_t version = policy->routing == JS_PULL ? 2 : 1;
    for (size_t i = 0; i < JS_TERMINAL_COUNT; i++) {
        version = JS_SET_HAS(terminals, i) ? js_max_size(version, js_terminal_version(i)) : version;
    }
    return version;
}

static bool choose_version(size_t *version, const js_policy *policy, size_t wanted,
                           js_error *error) {
    size_t needed = version_needed(policy);
    *version = wanted == 0 ? needed : wanted;
    if (*version > JS_INTERFACE_VERSION) {
        return JS_FAIL_INPUT(error, "there is no interface version %zu; the latest is %d", wanted,
                             JS_INTERFACE_VERSION);
    }
    return *version >= needed ||
           JS_FAIL_INPUT(error, "this policy needs interface version %zu or later, not %zu", needed,
                         wanted);
}

static bool add_rule(js_export_contents *contents, const js_rule *rule, js_error *error) {
    size_t kind = rule->kind;
    js_export_plan *plan = &contents->plan;
    if (!js_program_on_terminals(&contents->programs[kind], rule, error)) {
        return false;
    }
    js_terminal_set read = contents->programs[kind].terminals;
    js_rule_print(rule, &contents->formulas[kind]);
    js_terminals_print(read, ",", &contents->terminals[kind]);
    plan->about[JS_ABOUT_JSR + kind] = js_text_string(&contents->formulas[kind]);
    plan->about[JS_ABOUT_JSR_TERMINALS + kind] = js_text_string(&contents->terminals[kind]);
    if (js_names_its_rows(plan->version)) {
        plan->layouts[kind] = js_layout_packed(read);
        js_layout_print_packed(read, &contents->row_names[kind]);
        plan->row_names[kind] = js_text_string(&contents->row_names[kind]);
    } else {
        plan->layouts[kind] = js_layout_by_table(read, JS_FIXED_ROW_LENGTH);
    }
    return js_text_check(&contents->formulas[kind], error) &&
           js_text_check(&contents->terminals[kind], error) &&
           js_text_check(&contents->row_names[kind], error);
}

bool js_export_contents_create(js_export_contents *contents, const js_policy *policy,
                               js_export_label label, js_error *error) {
    *contents = (js_export_contents){.plan = {label.prefix,
                                              {[JS_ABOUT_GENERATOR] = contents->generator,
                                               [JS_ABOUT_NAME] = label.name,
                                               [JS_ABOUT_OBJECTIVES] = label.objectives,
                                               [JS_ABOUT_TRAINED_ON] = label.trained_on},
                                              contents->programs,
                                              .routing = js_routing_name(policy->routing)}};
    snprintf(contents->generator, sizeof contents->generator, "%s%s%s", generator,
             label.picked_for ? JS_PICKED_FOR : "", label.picked_for ? label.picked_for : "");
    return check_prefix(label.prefix, error) &&
           choose_version(&contents->plan.version, policy, label.version, error) &&
           add_rule(contents, &policy->rules[JS_JSR], error) &&
           add_rule(contents, &policy->rules[JS_MAR], error);
}

void js_export_contents_destroy(js_export_contents *contents) {
    for (size_t kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        js_program_destroy(&contents->programs[kind]);
        js_text_destroy(&contents->formulas[kind]);
        js_text_destroy(&contents->terminals[kind]);
        js_text_destroy(&contents->row_names[kind]);
    }
}

bool js_export_contents_needs_libm(const js_export_contents *contents) {
    bool needed = false;
    for (size_t kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        for (size_t i = 0; i < contents->programs[kind].length; i++) {
            needed = needed || contents->programs[kind].steps[i].op == JS_OP_EXP;
        }
    }
    return needed;
}
