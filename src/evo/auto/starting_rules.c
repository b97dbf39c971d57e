#include "evo/auto/starting_rules.h"

#include "base/memory.h"
#include "evo/auto/edit.h"
#include "rule/parse.h"

#include <stdio.h>

/* A term in braces is left out if its terminal is not allowed. All constants are pure numbers, so
 * the rules suit any unit of time. Each charges an operation for the capacity that it would waste
 * on this machine: a set-up, and time beyond its fastest candidate's. */
static const char *const sequencing[] = {
    /* for weighted tardiness */
    "W {*BF} / (PT {+4*ST} {+3*XPT}) * exp(-max(OSLACK, 0) / (3*APT))",
    "W / (PT {+8*ST} {+3*XPT}) * exp(-max(OSLACK, 0) / RPT)",
    "W {*BF} / ((PT {+4*ST} {+3*XPT}) * (max(OSLACK, 0) + APT))",
    "W / ((PT {+8*ST} {+6*XPT} {+0.1*TOFF}) * max(OSLACK, 0.5*APT))",
    /* for the greatest tardiness */
    "-(OSLACK {+4*ST} {+4*XPT})",
    "-(OSLACK + PT {+10*ST} {+10*XPT} {+0.1*TOFF})",
    /* for flow time */
    "-(PT {+4*ST} {+4*XPT})",
    "-(PT + 0.1*RPT {+4*ST} {+4*XPT} {+0.1*TOFF} {+0.2*WINQ})",
};

/* The first is for either routing. The others pass over work that a busy machine should have. */
static const char *const assignment[] = {
    "-(WPT {+3*WST} {+WAT} {+0.3*WOFF})",
    "-(WFT + WPT {+3*WST} {+0.3*WOFF})",
    "-(WFT + 0.3*WPT {+2*WST} {+0.1*WOFF})",
};

static bool is_allowed(const char *term, int length, uint64_t terminals) {
    char name[16];
    size_t lead = strspn(term, "+*.0123456789");
    snprintf(name, sizeof name, "%.*s", length - (int)lead, term + lead);
    return terminals & js_terminals_named(name);
}

/* Leaves the rule empty if the settings cannot say it. */
static bool make_rule(js_rule *rule, js_rule_kind kind, const char *pattern,
                      const js_train_settings *settings, js_error *error) {
    js_text formula = {0};
    for (const char *at = pattern; *at;) {
        size_t length = strcspn(at, "{}");
        if (at[length] != '}' || is_allowed(at, (int)length, settings->terminals[kind])) {
            js_text_add_bytes(&formula, at, length);
        }
        at += length + (at[length] != '\0');
    }
    bool ok = js_text_check(&formula, error) &&
              js_parse_allowed(rule, kind, formula.data, settings, error);
    js_text_destroy(&formula);
    return ok;
}

bool js_add_starting_rules(js_policy_set *initial, const js_train_settings *settings,
                           js_routing routing, bool has_routing, js_error *error) {
    if (!(settings->terminals[JS_JSR] & js_terminals_named("OSLACK"))) {
        return true;
    }
    size_t partners = has_routing && routing == JS_PULL ? JS_COUNT(assignment) : 1;
    bool ok = true;
    for (size_t i = 0; ok && i < JS_COUNT(sequencing) * partners; i++) {
        js_policy policy = {.routing = routing};
        js_rule *jsr = &policy.rules[JS_JSR];
        js_rule *mar = &policy.rules[JS_MAR];
        ok = make_rule(jsr, JS_JSR, sequencing[i / partners], settings, error) &&
             (has_routing ? make_rule(mar, JS_MAR, assignment[i % partners], settings, error)
                          : js_rule_parse(mar, JS_MAR, JS_STAND_IN_MAR, error)) &&
             (!jsr->nodes || !mar->nodes || js_policy_size(&policy) > settings->max_nodes ||
              js_policy_set_add(initial, "", &policy, js_score_unstable(), error));
        js_policy_destroy(&policy);
    }
    return ok;
}
