#include "support/simulations.h"

#include "support/formulas.h"

test_policy load_policy(js_policy policy) {
    test_policy loaded = {.cache = js_code_cache_create(JS_ENGINE_INTERP, 1, SIZE_MAX, &failure)};
    MUST(loaded.cache && js_code_cache_load(loaded.cache, &policy, 1, 0, &loaded.code, &failure));
    js_policy_destroy(&policy);
    return loaded;
}

/* Random rules seldom read WFT, which makes machines pass work over, and often nothing but what
 * takes the paper's shop out of its own loop. */
test_policy load_random_policy(js_random *random, bool with_rnd) {
    static const char *const jsrs[] = {"-PT - WINQ", "TIQ - XWINQ / APT", "RND"};
    static const char *const mars[] = {"-WFT - WPT - WST", "-WIQ", "-WQT - WRD - WDN + MWT"};
    js_policy policy = policy_of(jsrs[js_random_below(random, 2 + with_rnd)],
                                 mars[js_random_below(random, JS_COUNT(mars))]);
    for (js_rule_kind kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        if (js_random_below(random, 2)) {
            js_rule_destroy(&policy.rules[kind]);
            policy.rules[kind] = random_rule(random, kind, 3, with_rnd);
        }
    }
    policy.routing = js_random_below(random, 2) ? JS_PULL : JS_PUSH;
    return load_policy(policy);
}

js_run run_of(const js_instance *instance, const test_policy *policy, js_placement *schedule) {
    return (js_run){.future = {.instance = instance, .seed = 1},
                    .jsr = policy->code.choosers[JS_JSR],
                    .mar = policy->code.choosers[JS_MAR],
                    .routing = policy->code.routing,
                    .passes_over = policy->code.passes_over,
                    .schedule = schedule};
}

js_simulation *new_simulation(js_loops loops) {
    js_simulation *s = js_simulation_create(&failure);
    MUST(s);
    js_simulation_use_loops(s, loops);
    return s;
}

bool same_result(js_run_result a, js_run_result b) {
    js_score scores[] = {js_score_of(&a.tally), js_score_of(&b.tally)};
    bool same = a.operations == b.operations && a.tally.jobs == b.tally.jobs;
    for (size_t i = 0; i < JS_OBJECTIVE_COUNT; i++) {
        same &= js_double_bits(scores[0].values[i]) == js_double_bits(scores[1].values[i]);
    }
    return a.status == b.status && (same || a.status != JS_RUN_COMPLETE);
}

void change_the_future(js_instance *instance, const js_placement *schedule, double now) {
    for (size_t at = 0; at < instance->operation_count; at++) {
        const js_operation *operation = &instance->operations[at];
        const js_operation_constraints *own =
            instance->constraints ? &instance->constraints->operations[at] : NULL;
        bool has_lots = own && (own->lots > 0 || (at > 0 && own[-1].lots > 0));
        bool has_shown = has_lots ? schedule[at].start <= now : schedule[at].end <= now;
        for (size_t i = 0; !has_shown && i < operation->candidate_count; i++) {
            instance->candidate_details[operation->first_candidate + i].actual += 4;
        }
        bool is_known = operation->release <= now;
        instance->operations[at].weight += is_known ? 0 : 1;
    }
    for (size_t job = 0; job < instance->job_count; job++) {
        double *cancelled = &instance->job_details[job].cancelled;
        *cancelled = *cancelled > now ? fmax(now, instance->jobs[job].release) + 1 : *cancelled;
    }
    for (js_shop_machine *m = instance->own_shop->machines;
         m < instance->own_shop->machines + instance->machine_count; m++) {
        while (m->outage_count > 0 && m->outages[m->outage_count - 1].from > now) {
            m->outage_count--;
        }
        if (m->outage_count > 0 && m->outages[m->outage_count - 1].to > now) {
            m->outages[m->outage_count - 1].to += 30;
        }
    }
}
