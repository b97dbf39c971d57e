#include "evo/auto/starting_rules.h"

#include "base/memory.h"
#include "base/number.h"
#include "evo/auto/edit.h"
#include "rule/parse.h"

#include <math.h>
#include <stdio.h>

/* In a pattern, a term in braces is left out unless the settings allow it. One in square brackets
 * is only for the event order pick-first. All constants are pure numbers, so the rules suit any
 * unit of time: @2 stands for twice the mean processing time. */
typedef struct {
    const char *const *items;
    size_t count;
} patterns;

#define PATTERNS(array) ((patterns){array, JS_COUNT(array)})

/* Each charges an operation for the capacity that it would waste on this machine: a set-up, and
 * time beyond its fastest candidate's. */
static const char *const real_sequencing[] = {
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
static const char *const real_assignment[] = {
    "-(WPT {+3*WST} {+WAT} {+0.3*WOFF})",
    "-(WFT + WPT {+3*WST} {+0.3*WOFF})",
    "-(WFT + 0.3*WPT {+2*WST} {+0.1*WOFF})",
};

/* Where queues are long, an operation's own time and the next queue count. Where they are short,
 * the work that its job has left counts too. */
static const char *const plain_sequencing[] = {
    /* for tardiness */
    "W / (PT {+0.1*XWINQ} {+0.2*NPT}) * exp(min(1.5*(RPT-PT) - SLACK, 0) / (0.5*RPT {+0.3*QPT}))",
    "W / ((PT {+0.1*XWINQ} {+0.2*NPT}) * max(TOD - 0.7*PT + @1, @1))",
    "W * (APT {+NPT}) / ((PT {+0.2*XWINQ}) * max(SLACK/OL + 0.5*APT, 0.5*APT))",
    "W / (PT + 0.5*RPT) * exp(min(0.5*RPT - SLACK, 0) / @2)",
    "exp(min(0.5*RPT - SLACK, 0) / @2) / (PT + 0.5*RPT)",
    /* for the greatest tardiness or flow time */
    "-(SLACK - @1.2*OL + 2*PT {+0.3*XWINQ})",
    "-(SLACK - 1.5*RPT + 4*PT {+0.3*XWINQ})",
    "-(TOD + 1.5*PT {+0.5*XWINQ})",
    "TIS + 0.8*RPT + @0.5*OL - 1.5*PT {-0.3*XWINQ}",
    /* for flow time */
    "W / (PT + 0.5*RPT)",
    "-(PT + 0.5*RPT)",
    "NPT * (1 - 0.5/OL) * (2*PT {-XWINQ}) - 4*PT*PT + @0.02*TIS",
    "-PT * (PT {+XWINQ}) * (0.3*PT {+NPT})",
};

/* The last two add up the delay that an operation meets and the delay that it causes. If the
 * shortest goes first, then of two in a queue one waits for the shorter. iszero(MWT) marks a
 * machine that has just been left, which under pick-first may have a pick that no terminal shows.
 */
static const char *const plain_assignment[] = {
    "-(WQT + 2.5*WPT {+WDN})",
    "min(MWT, 0) - 2*WPT - 0.5*min(WIQ, WQS*WPT) {-0.5*WDN} [-@0.8*iszero(MWT)]",
    "min(MWT, 0) - 3*WPT - (1.5*min(WIQ, WQS*WPT) {+WDN}) / JW [-@0.8*iszero(MWT)]",
};

/* What patterns are filled in for. */
typedef struct {
    const js_train_settings *settings;
    double mean_time;
    bool picks_first;
} context;

static context context_of(const js_train_settings *settings, const js_workload *workload) {
    context c = {.settings = settings};
    for (const js_source *s = workload->sources; s < workload->sources + workload->count; s++) {
        c.mean_time += js_source_mean_time(s) / (double)workload->count;
        c.picks_first |= js_source_event_order(s) == JS_PICK_FIRST;
    }
    return c;
}

/* Adds a term such as +0.3*XWINQ if its terminal is allowed. WINQ can stand in for XWINQ. */
static void add_if_allowed(js_text *formula, const char *term, int length,
                           js_terminal_set terminals) {
    char name[16];
    int lead = (int)strspn(term, "+-*.0123456789");
    snprintf(name, sizeof name, "%.*s", length - lead, term + lead);
    bool stands_in = strcmp(name, "XWINQ") == 0 && !js_terminals_include(terminals, name);
    if (js_terminals_include(terminals, name + stands_in)) {
        js_text_printf(formula, "%.*s%s", lead, term, name + stands_in);
    }
}

static void add_scaled(js_text *formula, const char *at, const char *end, double mean_time) {
    while (at < end) {
        double factor = 0;
        if (*at == '@') {
            at += 1 + js_number_scan(at + 1, &factor);
            js_text_add(formula, js_number_rounded(factor * mean_time, 2).digits);
        } else {
            js_text_add_bytes(formula, at++, 1);
        }
    }
}

/* Leaves the rule empty if the settings cannot say it. */
static bool make_rule(js_rule *rule, js_rule_kind kind, const char *pattern, const context *c,
                      js_error *error) {
    js_text formula = {0};
    for (const char *at = pattern; *at;) {
        size_t length = strcspn(at, "{}[]");
        if (at[length] == '}') {
            add_if_allowed(&formula, at, (int)length, c->settings->leaves[kind].terminals);
        } else if (at[length] != ']' || c->picks_first) {
            add_scaled(&formula, at, at + length, c->mean_time);
        }
        at += length + (at[length] != '\0');
    }
    bool ok = js_text_check(&formula, error) &&
              js_parse_allowed(rule, kind, formula.data, c->settings, error);
    js_text_destroy(&formula);
    return ok;
}

bool js_add_starting_rules(js_policy_set *initial, const js_train_settings *settings,
                           const js_workload *workload, js_routing routing, js_error *error) {
    bool is_real = js_terminals_include(settings->leaves[JS_JSR].terminals, "OSLACK");
    bool has_routing = js_workload_flexibility(workload) > 1;
    patterns sequencing = is_real ? PATTERNS(real_sequencing) : PATTERNS(plain_sequencing);
    patterns assignment = is_real ? PATTERNS(real_assignment) : PATTERNS(plain_assignment);
    size_t partners = has_routing && (routing == JS_PULL || !is_real) ? assignment.count : 1;
    context c = context_of(settings, workload);
    bool ok = true;
    for (size_t i = 0; ok && i < sequencing.count * partners; i++) {
        js_policy policy = {.routing = routing};
        js_rule *jsr = &policy.rules[JS_JSR];
        js_rule *mar = &policy.rules[JS_MAR];
        ok = make_rule(jsr, JS_JSR, sequencing.items[i / partners], &c, error) &&
             (has_routing ? make_rule(mar, JS_MAR, assignment.items[i % partners], &c, error)
                          : js_rule_parse(mar, JS_MAR, JS_STAND_IN_MAR, error)) &&
             (!jsr->nodes || !mar->nodes || js_policy_size(&policy) > settings->max_nodes ||
              js_policy_set_add(initial, "", &policy, js_score_unstable(), error));
        js_policy_destroy(&policy);
    }
    return ok;
}
