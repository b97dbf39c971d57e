#include "fuzz.h"
#include "rule/interpret.h"
#include "rule/parse.h"
#include "rule/print.h"

static void use(const js_rule *rule) {
    js_text printed = {0};
    js_text again = {0};
    js_rule reread = {0};
    js_rule_print(rule, &printed);
    insist(js_rule_parse(&reread, rule->kind, printed.data, &failure), "it parses as printed");
    js_rule_print(&reread, &again);
    insist_same(&printed, &again);
    js_rule_destroy(&reread);

    js_program program = {0};
    insist(js_program_create(&program, rule, 2, &failure), "it can be lowered");
    js_bytecode *code = js_bytecode_create(&program, &failure);
    insist(code != NULL, "it can be interpreted");
    js_bytecode_destroy(code);
    js_program_destroy(&program);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    js_text formula = {0};
    js_text_add_bytes(&formula, (const char *)data, size);
    for (js_rule_kind kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        js_rule rule = {0};
        if (accepted(js_rule_parse(&rule, kind, formula.data, &failure))) {
            use(&rule);
        }
        js_rule_destroy(&rule);
    }
    js_text_destroy(&formula);
    return 0;
}
