#include "notes/policy_notes.h"

#include "evo/symbols.h"
#include "explain/simplify.h"
#include "rule/print.h"

#include <string.h>

void js_warn_about_policy(const js_policy *policy, js_text *warnings) {
    js_text names = {0};
    js_terminals_print(js_growing_terminals(policy), ", ", &names);
    if (names.length > 0) {
        js_text_printf(
            warnings,
            "this policy reads terminals that grow with the clock (%s), so it may "
            "decide differently once the shop has run for longer than in training. Check with "
            "'evaluate --warmup-jobs 100000'\n",
            names.data);
    }
    js_text_destroy(&names);
}

static bool tests_for_a_machine_just_left(const js_rule *rule) {
    bool does = false;
    for (size_t at = 1; at < rule->length; at++) {
        const js_node *tested = &rule->nodes[at - 1];
        does = does || (js_is_zero_test(rule->nodes, at) && tested->op == JS_OP_TERMINAL &&
                        strcmp(js_terminals[tested->index].name, "MWT") == 0);
    }
    return does;
}

/* Earlier releases did not record the order of a user's own scenario. But only under pick-first did
 * auto start with iszero(MWT). */
static bool was_trained_under(const js_policy_set *chosen, size_t order) {
    bool has_the_term = false;
    for (size_t i = 0; i < chosen->count; i++) {
        has_the_term |= tests_for_a_machine_just_left(&chosen->policies[i].rules[JS_MAR]);
    }
    return has_the_term && !js_description_has_event_order(chosen->trained_on, JS_PICK_FIRST)
               ? order == JS_PICK_FIRST
               : js_description_has_event_order(chosen->trained_on, order);
}

void js_warn_about_event_order(const js_policy_set *chosen, const js_workload *workload,
                               js_text *warnings) {
    for (size_t i = 0; chosen->trained_on && i < (workload ? workload->count : 1); i++) {
        size_t order = workload ? js_source_event_order(&workload->sources[i]) : JS_ROUTE_FIRST;
        if (!was_trained_under(chosen, order)) {
            js_text_printf(
                warnings,
                "this policy was trained under the event order %s, but %s %s. It may rely on "
                "what happens only there, such as MWT being 0, and do worse here; train with "
                "\"event_order\": \"%s\"\n",
                js_event_order_name(!order),
                workload && !workload->sources[i].instance ? "this scenario has"
                                                           : "files of jobs and live shops have",
                js_event_order_name(order), js_event_order_name(order));
            return;
        }
    }
}

void js_note_missing_shop(const js_policy_set *chosen, js_text *notes) {
    js_terminal_set read = {0};
    for (size_t i = 0; chosen->trained_on && i < chosen->count; i++) {
        JS_SET_ADD_ALL(read, js_policy_terminals(&chosen->policies[i]));
    }
    for (size_t i = 0; i < JS_TERMINAL_COUNT; i++) {
        js_rule_kind kind = js_terminals[i].kind;
        js_leaves of_a_shop = js_leaves_for(kind, JS_HAS_SETUPS | JS_HAS_TRANSPORT | JS_HAS_HOURS);
        js_leaves of_any = js_leaves_for(kind, JS_HAS_CHANCE);
        if (!JS_SET_HAS(of_a_shop.terminals, i) || JS_SET_HAS(of_any.terminals, i)) {
            JS_SET_REMOVE(read, i);
        }
    }
    js_text names = {0};
    js_terminals_print(read, ", ", &names);
    if (names.length > 0) {
        js_text_printf(notes, "this was trained to read %s, but there is no --shop\n", names.data);
    }
    js_text_destroy(&names);
}

void js_note_policies_on(const js_workload *workload, const js_policy_set *chosen, js_text *notes) {
    if (js_workload_rule_range(workload) == JS_PAPER_RULES) {
        js_note_missing_shop(chosen, notes);
    }
}

void js_note_unstable(const js_policy_set *scored, js_text *notes) {
    bool are_stable = true;
    for (size_t i = 0; i < scored->count; i++) {
        are_stable &= js_score_is_stable(&scored->scores[i]);
    }
    if (!are_stable) {
        js_text_add(notes, "unstable means that some run passed --max-jobs-in-shop (50 a "
                           "machine by default) or --max-arrivals (10 times its jobs)\n");
    }
}
