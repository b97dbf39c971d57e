#include "front/policy_set.h"

#include "base/memory.h"
#include "rule/named.h"
#include "rule/parse.h"
#include "rule/terminal.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

bool js_policy_set_add(js_policy_set *set, const char *id, const js_policy *policy, js_score score,
                       js_error *error) {
    size_t at = set->count;
    if (!JS_RESERVE(set->ids, set->id_capacity, at + 1) ||
        !JS_RESERVE(set->policies, set->policy_capacity, at + 1) ||
        !JS_RESERVE(set->scores, set->score_capacity, at + 1)) {
        return js_out_of_memory(error);
    }
    set->ids[at] = strdup(id);
    if (!set->ids[at] || !js_policy_copy(&set->policies[at], policy, error)) {
        free(set->ids[at]);
        return js_out_of_memory(error);
    }
    set->scores[set->count++] = score;
    return true;
}

bool js_policy_set_append(js_policy_set *set, const js_policy_set *from, size_t first, size_t count,
                          js_error *error) {
    bool ok = true;
    for (size_t i = first; ok && i < first + count; i++) {
        ok = js_policy_set_add(set, from->ids[i], &from->policies[i], from->scores[i], error);
    }
    return ok;
}

bool js_policy_set_take(js_policy_set *set, const js_policy_set *front, size_t index,
                        js_error *error) {
    set->objectives |= front->objectives;
    set->picked_for = front->picked_for;
    if (front->rollouts.futures > 0 && front->rollouts.member == index) {
        set->rollouts = front->rollouts;
        set->rollouts.member = set->count;
    }
    return js_policy_set_append(set, front, index, 1, error) &&
           js_policy_set_note_origin(set, front->trained_on, error);
}

static bool add_named_pair(js_policy_set *set, const js_named_rule *jsr, const js_named_rule *mar,
                           js_routing routing, const char *id_ending, js_error *error) {
    char id[64];
    snprintf(id, sizeof id, "%s:%s%s", jsr->name, mar->name, id_ending);
    js_policy policy = {.routing = routing};
    bool ok = js_rule_parse(&policy.rules[JS_JSR], JS_JSR, jsr->formula, error) &&
              js_rule_parse(&policy.rules[JS_MAR], JS_MAR, mar->formula, error) &&
              js_policy_set_add(set, id, &policy, (js_score){0}, error);
    js_policy_destroy(&policy);
    return ok;
}

static bool add_by_names(js_policy_set *set, const char *jsr, const char *mar, js_routing routing,
                         const char *id_ending, js_error *error) {
    const js_named_rule *sequencing = js_named_rule_find(JS_JSR, jsr, error);
    const js_named_rule *assignment = sequencing ? js_named_rule_find(JS_MAR, mar, error) : NULL;
    return assignment && add_named_pair(set, sequencing, assignment, routing, id_ending, error);
}

bool js_policy_set_add_named(js_policy_set *set, const char *jsr, const char *mar,
                             js_routing routing, js_error *error) {
    return add_by_names(set, jsr, mar, routing, "", error);
}

bool js_policy_set_add_classic(js_policy_set *set, const char *id, js_error *error) {
    char copy[128];
    snprintf(copy, sizeof copy, "%s", id);
    char *routing = copy;
    const char *jsr = strsep(&routing, ":");
    const char *mar = strsep(&routing, ":");
    bool pulls = routing && strcasecmp(routing, js_routing_name(JS_PULL)) == 0;
    if (routing && !pulls && strcasecmp(routing, js_routing_name(JS_PUSH)) != 0) {
        return JS_FAIL_INPUT(error, "the routing is push or pull, not '%.64s'", routing);
    }
    return add_by_names(set, jsr, mar ? mar : "WQT", pulls ? JS_PULL : JS_PUSH,
                        pulls ? ":pull" : "", error);
}

bool js_policy_set_add_pulling_benchmarks(js_policy_set *set, js_rule_range range,
                                          js_error *error) {
    js_named_rules jsrs = js_named_rules_of(JS_JSR, range);
    bool ok = true;
    for (size_t i = 0; ok && i < jsrs.count; i++) {
        ok = add_by_names(set, jsrs.items[i].name, "EFT", JS_PULL, ":pull", error);
    }
    return ok;
}

bool js_policy_set_note_origin(js_policy_set *set, const char *trained_on, js_error *error) {
    if (set->trained_on || !trained_on || trained_on[0] == '\0') {
        return true;
    }
    set->trained_on = strdup(trained_on);
    return set->trained_on || js_out_of_memory(error);
}

size_t js_policy_set_objective(const js_policy_set *set) {
    if (!set->picked_for && set->rollouts.futures > 0) {
        return set->rollouts.objective;
    }
    js_objective_set own = set->picked_for ? set->picked_for : set->objectives;
    return js_objective_count(own) == 1 ? js_next_objective(own, 0) : js_objective_find("wt_mean");
}

bool js_policy_set_has(const js_policy_set *set, const js_policy *policy) {
    for (size_t i = 0; i < set->count; i++) {
        if (js_policies_equal(&set->policies[i], policy)) {
            return true;
        }
    }
    return false;
}

bool js_policy_set_pulls(const js_policy_set *set) {
    for (size_t i = 0; i < set->count; i++) {
        if (set->policies[i].routing == JS_PULL) {
            return true;
        }
    }
    return false;
}

bool js_policy_set_add_benchmarks(js_policy_set *set, js_rule_range range, js_routing routing,
                                  js_error *error) {
    js_named_rules jsrs = js_named_rules_of(JS_JSR, range);
    js_named_rules mars = js_named_rules_of(JS_MAR, range);
    bool ok = true;
    for (size_t i = 0; ok && i < jsrs.count * mars.count; i++) {
        ok = add_named_pair(set, &jsrs.items[i / mars.count], &mars.items[i % mars.count], routing,
                            "", error);
    }
    return ok;
}

double js_mean_nodes(const js_policy_set *set, js_rule_kind kind) {
    size_t nodes = 0;
    for (size_t i = 0; i < set->count; i++) {
        nodes += set->policies[i].rules[kind].length;
    }
    return set->count > 0 ? (double)nodes / (double)set->count : NAN;
}

void js_policy_set_destroy(js_policy_set *set) {
    for (size_t i = 0; i < set->count; i++) {
        free(set->ids[i]);
        js_policy_destroy(&set->policies[i]);
    }
    free((void *)set->ids);
    free(set->policies);
    free(set->scores);
    free(set->trained_on);
    js_loaded_policy_destroy(set->loaded);
    *set = (js_policy_set){0};
}
