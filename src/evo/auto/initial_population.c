#include "evo/auto/initial_population.h"

#include "evo/auto/edit.h"
#include "evo/auto/starting_rules.h"
#include "evo/tree.h"
#include "rule/parse.h"

/* The first that is allowed: WSPT or the like, and as much of EFT as the terminals can say. */
static bool find_partner(js_rule *partner, js_rule_kind kind, const js_train_settings *settings,
                         js_error *error) {
    static const char *const formulas[JS_RULE_KIND_COUNT][8] = {
        [JS_JSR] = {"W/PT", "-PT", "-TDD", "TIQ"},
        [JS_MAR] = {"-(max(WAT,WTT)+WST+WPT)", "-(WAT+WST+WPT)", "-(WAT+WPT)", "-(WQT+WST+WPT)",
                    "-(WQT+WPT)", "-WQT", "-WQS"}};
    bool ok = true;
    for (const char *const *formula = formulas[kind]; ok && !partner->nodes && *formula;
         formula++) {
        ok = js_parse_allowed(partner, kind, *formula, settings, error);
    }
    return ok;
}

static bool add_named(js_policy_set *initial, js_policy partners, js_rule_kind kind,
                      const js_train_settings *settings, js_error *error) {
    js_named_rules named = js_named_rules_of(kind, JS_ALL_RULES);
    bool ok = true;
    for (size_t i = 0; ok && partners.rules[!kind].nodes && i < named.count; i++) {
        js_rule rule = {0};
        ok = js_parse_allowed(&rule, kind, named.items[i].formula, settings, error);
        partners.rules[kind] = rule;
        ok = ok &&
             (!rule.nodes || js_policy_set_add(initial, "", &partners, js_score_unstable(), error));
        js_rule_destroy(&rule);
    }
    return ok;
}

static bool add_classics(js_policy_set *initial, const js_train_settings *settings,
                         js_routing routing, bool has_routing, js_error *error) {
    js_policy partners = {.routing = routing};
    js_rule *mar = &partners.rules[JS_MAR];
    bool ok = find_partner(&partners.rules[JS_JSR], JS_JSR, settings, error) &&
              (has_routing ? find_partner(mar, JS_MAR, settings, error)
                           : js_rule_parse(mar, JS_MAR, JS_STAND_IN_MAR, error)) &&
              add_named(initial, partners, JS_JSR, settings, error) &&
              (!has_routing || add_named(initial, partners, JS_MAR, settings, error));
    js_policy_destroy(&partners);
    return ok;
}

bool js_add_classic_policies(js_policy_set *initial, const js_train_settings *settings,
                             const js_workload *workload, js_error *error) {
    bool has_routing = js_workload_flexibility(workload) > 1;
    bool ok = true;
    for (js_routing routing = 0; ok && routing < JS_ROUTING_COUNT; routing++) {
        if (js_tries_routing(settings, routing, has_routing)) {
            ok = add_classics(initial, settings, routing, has_routing, error) &&
                 js_add_starting_rules(initial, settings, workload, routing, error);
        }
    }
    return ok;
}

static bool random_tree(js_rule *tree, js_rule_kind kind, const js_train_settings *settings,
                        js_random *random, js_error *error) {
    js_train_settings shallow = *settings;
    shallow.min_initial_depth = 2;
    shallow.max_initial_depth = 3;
    return js_tree_initial(tree, kind, js_random_below(random, 4), &shallow, random, error);
}

bool js_random_policy(js_policy *policy, const js_train_settings *settings, bool has_routing,
                      js_random *random, js_error *error) {
    js_rule *mar = &policy->rules[JS_MAR];
    policy->routing = has_routing && settings->routing == JS_EITHER_ROUTING
                          ? (js_routing)js_random_below(random, JS_ROUTING_COUNT)
                          : js_usual_routing(settings);
    return random_tree(&policy->rules[JS_JSR], JS_JSR, settings, random, error) &&
           (has_routing ? random_tree(mar, JS_MAR, settings, random, error)
                        : js_rule_parse(mar, JS_MAR, JS_STAND_IN_MAR, error));
}
