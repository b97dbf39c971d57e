#include "export/contents.h"

#include "jitshop/version.h"
#include "rule/print.h"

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

static int version_needed(const js_policy *policy) {
    uint64_t terminals = js_policy_terminals(policy);
    if (terminals >> JS_SECOND_INTERFACE_TERMINALS) {
        return terminals >> JS_THIRD_INTERFACE_TERMINALS ? 4 : 3;
    }
    return policy->routing == JS_PULL || terminals >> JS_FIRST_INTERFACE_TERMINALS ? 2 : 1;
}

bool js_export_contents_create(js_export_contents *contents, const js_policy *policy,
                               js_export_label label, js_error *error) {
    *contents = (js_export_contents){.plan = {label.prefix,
                                              {[JS_ABOUT_GENERATOR] = generator,
                                               [JS_ABOUT_NAME] = label.name,
                                               [JS_ABOUT_OBJECTIVES] = label.objectives,
                                               [JS_ABOUT_TRAINED_ON] = label.trained_on},
                                              contents->programs,
                                              js_routing_name(policy->routing),
                                              version_needed(policy)}};
    bool ok = check_prefix(label.prefix, error);
    for (size_t kind = 0; ok && kind < JS_RULE_KIND_COUNT; kind++) {
        ok = js_program_on_terminals(&contents->programs[kind], &policy->rules[kind], error);
        js_rule_print(&policy->rules[kind], &contents->formulas[kind]);
        js_terminals_print(contents->programs[kind].terminals, ",", &contents->terminals[kind]);
        contents->plan.about[JS_ABOUT_JSR + kind] = js_text_string(&contents->formulas[kind]);
        contents->plan.about[JS_ABOUT_JSR_TERMINALS + kind] =
            js_text_string(&contents->terminals[kind]);
        ok = ok && js_text_check(&contents->formulas[kind], error) &&
             js_text_check(&contents->terminals[kind], error);
    }
    return ok;
}

void js_export_contents_destroy(js_export_contents *contents) {
    for (size_t kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        js_program_destroy(&contents->programs[kind]);
        js_text_destroy(&contents->formulas[kind]);
        js_text_destroy(&contents->terminals[kind]);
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
