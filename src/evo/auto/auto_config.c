#include "evo/auto/auto_config.h"

#include "base/memory.h"
#include "evo/symbols.h"
#include "problem/workload/histories.h"

enum { USUAL_NODES = 80, SECOND_RELEASE_NODES = 60, USUAL_HISTORIES = 16 };

/* The part `classics` says how a stored run began. Earlier releases ignored `first_population`. */
static void upgrade(js_train_settings *s) {
    s->first_population =
        js_uses_part(s, JS_PART_CLASSICS) ? JS_BEGIN_WITH_CLASSICS : JS_BEGIN_RANDOM;
    /* A list of parts cannot be empty. */
    uint64_t present = s->parts & ~(uint64_t)JS_FORMER_PARTS;
    s->parts = present != 0 ? present : s->parts;
}

static void keep_earlier_defaults(js_train_settings *s, const js_train_settings *stored) {
    if (s->max_nodes == JS_COUNT_UNSET && stored->max_nodes == SECOND_RELEASE_NODES) {
        s->max_nodes = stored->max_nodes;
    }
    if (stored->parts & ~(uint64_t)JS_FIRST_RELEASE_PARTS) {
        return;
    }
    s->functions = s->functions & JS_DEFAULT_SET ? stored->functions : s->functions;
    s->parts = s->parts & JS_DEFAULT_SET ? stored->parts : s->parts;
    s->max_nodes = s->max_nodes == JS_COUNT_UNSET ? stored->max_nodes : s->max_nodes;
    for (js_rule_kind kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        if (s->leaves[kind].is_default) {
            s->leaves[kind] = stored->leaves[kind];
        }
    }
}

static bool is_real_shop(const js_workload *workload) {
    return !js_workload_has_scenarios(workload) ||
           js_workload_features(workload) & ~(js_features)JS_HAS_INEXACT_TIMES ||
           js_suits_histories(workload);
}

static void set_real_shop_defaults(js_train_settings *s, const js_single_run *run) {
    const js_workload *workload = run->workload;
    s->routing = run->gives_routing ? s->routing : JS_EITHER_ROUTING;
    if (!run->gives_histories && js_suits_histories(workload)) {
        s->histories = USUAL_HISTORIES;
    }
    for (js_rule_kind kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        if (s->leaves[kind].is_default) {
            s->leaves[kind] = js_real_shop_leaves(kind, js_workload_features(workload),
                                                  js_workload_flexibility(workload) > 1);
        }
    }
}

static void adapt(js_train_settings *s, const js_single_run *run) {
    const js_workload *workload = run->workload;
    if (!run->is_of_first_release && is_real_shop(workload)) {
        set_real_shop_defaults(s, run);
    }
    if (run->gives_resample && s->resample == JS_RESAMPLE_NEVER && !run->gives_parts) {
        s->parts &= ~JS_BIT(JS_PART_ROTATION);
    }
    if (run->chooses_first_population && s->first_population == JS_BEGIN_WITH_CLASSICS) {
        s->parts |= JS_BIT(JS_PART_CLASSICS);
    }
    /* A file is one small sample, and auto would soon learn its one draw of breakdowns by heart. */
    bool is_small = !js_workload_has_scenarios(workload) && js_workload_varies(workload);
    if (!run->gives_resample && is_small && s->histories == 0) {
        s->resample = JS_RESAMPLE_EACH_GENERATION;
    }
}

static void set_defaults(js_train_settings *s) {
    if (s->functions & JS_DEFAULT_SET) {
        s->functions = js_paper_functions() | JS_BIT(JS_OP_EXP);
    }
    s->parts &= ~JS_DEFAULT_SET;
    if (s->first_population == JS_BEGIN_RANDOM) {
        s->parts = (s->parts & ~JS_BIT(JS_PART_CLASSICS)) | JS_FORMER_PARTS;
    }
    upgrade(s);
    s->max_nodes = s->max_nodes == JS_COUNT_UNSET ? USUAL_NODES : s->max_nodes;
}

static js_leaves default_leaves(js_rule_kind kind, const js_workload *workload) {
    return js_auto_leaves(kind, js_workload_features(workload), js_workload_machines(workload));
}

static bool check(const js_method *method, const js_train_settings *s, js_error *error) {
    for (js_rule_kind kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        if (JS_SET_COUNT(s->leaves[kind].terminals) == 0) {
            return JS_FAIL_INPUT(error, "%s needs more than ERC in '%s_terminals'", method->name,
                                 js_rule_kind_name(kind));
        }
    }
    return true;
}

const js_method_config js_auto_config = {upgrade,      keep_earlier_defaults, adapt,
                                         set_defaults, default_leaves,        check};
