#include "explain/profile.h"

#include "base/memory.h"
#include "rule/named.h"
#include "rule/parse.h"

/* After those that are as great. */
static void insert_in_order(js_finding *list, size_t count, js_finding finding) {
    for (; count > 0 && list[count - 1].share < finding.share; count--) {
        list[count] = list[count - 1];
    }
    list[count] = finding;
}

static bool measure_terminal(js_profile *profile, const js_rule *rule, const js_decision_log *log,
                             size_t terminal, js_error *error) {
    js_rule held = {0};
    js_node mean = {.op = JS_OP_CONSTANT, .size = 1, .value = js_log_terminal_mean(log, terminal)};
    js_finding finding = {js_terminals[terminal].name, js_terminals[terminal].meaning, 0};
    bool ok = js_rule_copy(&held, rule, error);
    for (size_t at = 0; at < held.length; at++) {
        if (held.nodes[at].op == JS_OP_TERMINAL && held.nodes[at].index == terminal) {
            held.nodes[at] = mean;
        }
    }
    ok = ok && js_log_disagreement(log, &held, SIZE_MAX, &finding.share, error);
    insert_in_order(profile->terminals, profile->terminal_count++, finding);
    js_rule_destroy(&held);
    return ok;
}

static bool try_classic(js_profile *profile, js_rule_kind kind, const js_named_rule *named,
                        const js_decision_log *log, js_error *error) {
    js_rule classic = {0};
    double changed = 0;
    bool ok = js_rule_parse(&classic, kind, named->formula, error) &&
              js_log_disagreement(log, &classic, SIZE_MAX, &changed, error);
    insert_in_order(profile->classics, profile->classic_count,
                    (js_finding){named->name, named->meaning, 1 - changed});
    profile->classic_count = js_min_size(profile->classic_count + 1, JS_CLASSICS_SHOWN);
    js_rule_destroy(&classic);
    return ok;
}

bool js_rule_profile(js_profile *profile, const js_rule *rule, const js_decision_log *log,
                     js_rule_range range, js_error *error) {
    *profile = (js_profile){.decisions = log->count};
    if (log->count == 0) {
        return true;
    }
    js_terminal_set read = js_rule_terminals(rule);
    js_named_rules classics = js_named_rules_of(rule->kind, range);
    bool ok = true;
    for (size_t i = 0; ok && i < JS_TERMINAL_COUNT; i++) {
        ok = !JS_SET_HAS(read, i) || measure_terminal(profile, rule, log, i, error);
    }
    for (size_t i = 0; ok && i < classics.count; i++) {
        ok = try_classic(profile, rule->kind, &classics.items[i], log, error);
    }
    return ok;
}
