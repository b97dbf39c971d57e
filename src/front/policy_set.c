#include "front/policy_set.h"

#include "base/memory.h"
#include "rule/named.h"
#include "rule/parse.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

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

static bool add_named_pair(js_policy_set *set, const js_named_rule *jsr, const js_named_rule *mar,
                           js_error *error) {
    char id[64];
    snprintf(id, sizeof id, "%s:%s", jsr->name, mar->name);
    js_policy policy = {0};
    bool ok = js_rule_parse(&policy.rules[JS_JSR], JS_JSR, jsr->formula, error) &&
              js_rule_parse(&policy.rules[JS_MAR], JS_MAR, mar->formula, error) &&
              js_policy_set_add(set, id, &policy, (js_score){0}, error);
    js_policy_destroy(&policy);
    return ok;
}

bool js_policy_set_add_named(js_policy_set *set, const char *jsr, const char *mar,
                             js_error *error) {
    const js_named_rule *sequencing = js_named_rule_find(JS_JSR, jsr, error);
    const js_named_rule *assignment = sequencing ? js_named_rule_find(JS_MAR, mar, error) : NULL;
    return assignment && add_named_pair(set, sequencing, assignment, error);
}

bool js_policy_set_add_benchmarks(js_policy_set *set, js_rule_range range, js_error *error) {
    js_named_rules jsrs = js_named_rules_of(JS_JSR, range);
    js_named_rules mars = js_named_rules_of(JS_MAR, range);
    bool ok = true;
    for (size_t i = 0; ok && i < jsrs.count * mars.count; i++) {
        ok = add_named_pair(set, &jsrs.items[i / mars.count], &mars.items[i % mars.count], error);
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
