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

bool js_parcel_create(js_parcel *parcel, const js_policy *policy, js_parcel_label label,
                      js_error *error) {
    *parcel = (js_parcel){.plan = {label.prefix,
                                   {[JS_ABOUT_GENERATOR] = generator,
                                    [JS_ABOUT_NAME] = label.name,
                                    [JS_ABOUT_OBJECTIVES] = label.objectives,
                                    [JS_ABOUT_TRAINED_ON] = label.trained_on},
                                   parcel->programs}};
    bool ok = check_prefix(label.prefix, error);
    for (size_t kind = 0; ok && kind < JS_RULE_KIND_COUNT; kind++) {
        ok = js_program_on_terminals(&parcel->programs[kind], &policy->rules[kind], error);
        js_rule_print(&policy->rules[kind], &parcel->formulas[kind]);
        js_terminals_print(parcel->programs[kind].terminals, ",", &parcel->terminals[kind]);
        parcel->plan.about[JS_ABOUT_JSR + kind] = js_text_string(&parcel->formulas[kind]);
        parcel->plan.about[JS_ABOUT_JSR_TERMINALS + kind] =
            js_text_string(&parcel->terminals[kind]);
        ok = ok && js_text_check(&parcel->formulas[kind], error) &&
             js_text_check(&parcel->terminals[kind], error);
    }
    return ok;
}

void js_parcel_destroy(js_parcel *parcel) {
    for (size_t kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        js_program_destroy(&parcel->programs[kind]);
        js_text_destroy(&parcel->formulas[kind]);
        js_text_destroy(&parcel->terminals[kind]);
    }
}

bool js_parcel_needs_libm(const js_parcel *parcel) {
    bool needed = false;
    for (size_t kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        for (size_t i = 0; i < parcel->programs[kind].length; i++) {
            needed = needed || parcel->programs[kind].steps[i].op == JS_OP_EXP;
        }
    }
    return needed;
}
