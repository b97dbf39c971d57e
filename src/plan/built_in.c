#include "plan/built_in.h"

#include "base/memory.h"
#include "rule/parse.h"

#include <stdio.h>

/* Each is positive, so that a job's weight can raise or lower it. The first %s is the capacity that
 * an operation takes up, and the second its job's slack. */
static const char *const for_tardiness[] = {
    "1/%s * exp(-max(%s, 0) / (3*APT))", "1/%s * exp(-max(%s, 0) / (1*RPT + 1*APT))",
    "1/(%s * (max(%s, 0) + 1*APT))", "1/((%s + 0.5*RPT) * (max(%s, 0) + 0.5*RPT))", NULL};
static const char *const for_flow_time[] = {"1/(%s + 0.1*RPT)", "1/(%s + 1*RPT)",
                                            "1/(%s * (RPT + 1*APT))", NULL};
static const char *const for_greatest_tardiness[] = {"exp(-(0.5*%s + %s) / (30*APT))",
                                                     "exp(-(2*%s + %s) / (30*APT))", NULL};
static const char *const for_greatest_flow_time[] = {"exp((1*RPT - 1*%s + TIS) / (30*APT))",
                                                     "exp((2*RPT - 2*%s + TIS) / (30*APT))", NULL};
static const char *const for_makespan[] = {"exp((RPT - 1*%s) / (30*APT))", "(RPT + 1*APT)/%s",
                                           NULL};
static const char *const for_setups[] = {"1/(%s + 100*ST)", NULL};

static const char *const *patterns_for(const js_goal *goal) {
    if (goal->kind == JS_SETUP_TIME) {
        return for_setups;
    }
    if (goal->kind != JS_WORST_JOB) {
        return goal->has_due_dates ? for_tardiness : for_flow_time;
    }
    if (goal->objective == js_objective_find("makespan")) {
        return for_makespan;
    }
    return goal->has_due_dates ? for_greatest_tardiness : for_greatest_flow_time;
}

static void fill_in(js_text *formula, const char *pattern, const char *const *parts) {
    for (const char *at = pattern; *at; at++) {
        if (*at == '%') {
            js_text_add(formula, *parts++);
            at++;
        } else {
            js_text_add_bytes(formula, at, 1);
        }
    }
}

static bool add_policy(js_policy_set *set, const js_text *jsr, const char *mar, js_routing routing,
                       js_error *error) {
    js_policy policy = {.routing = routing};
    bool ok = js_text_check(jsr, error) &&
              js_rule_parse(&policy.rules[JS_JSR], JS_JSR, jsr->data, error) &&
              js_rule_parse(&policy.rules[JS_MAR], JS_MAR, mar, error) &&
              js_policy_set_add(set, "built-in", &policy, js_score_unstable(), error);
    js_policy_destroy(&policy);
    return ok;
}

bool js_add_built_in_policies(js_policy_set *set, const js_order_book *book, const js_goal *goal,
                              bool scaled, js_error *error) {
    static const struct {
        const char *formula;
        js_routing routing;
    } assignments[] = {
        {"-(WPT + 3*WST + 1*WAT + 0.3*WOFF)", JS_PULL},
        {"-(WFT + 0.5*WPT + 2*WST + 0.2*WOFF)", JS_PULL},
        {"-(max(WAT, WTT) + 1.5*WST + 1.5*WPT)", JS_PUSH},
    };
    /* The plainer terminals keep a plain shop in the faster event loop. */
    bool is_flexible = book->instance.flexibility > 1;
    bool is_plain = !book->features && !is_flexible;
    const char *const parts[] = {is_plain ? "(PT + 0.1*WINQ)" : "(PT + 4*ST + 3*XPT + 0.05*TOFF)",
                                 is_plain ? "(SLACK - 0.7*(RPT - PT))"
                                          : "(OSLACK - 0.3*(RPT - PT))"};
    bool ok = true;
    for (const char *const *pattern = patterns_for(goal); ok && *pattern; pattern++) {
        js_text jsr = {0};
        js_text_printf(&jsr, "%s%s", scaled || goal->is_weighted ? "W*" : "",
                       book->features & JS_HAS_BATCHES ? "BF*" : "");
        fill_in(&jsr, *pattern, parts);
        for (size_t i = 0; ok && i < (is_flexible ? JS_COUNT(assignments) : 1); i++) {
            ok = is_flexible
                     ? add_policy(set, &jsr, assignments[i].formula, assignments[i].routing, error)
                     : add_policy(set, &jsr, "-WQT", JS_PUSH, error);
        }
        js_text_destroy(&jsr);
    }
    return ok;
}
