#include "evo/paper/paper_config.h"

#include "evo/symbols.h"

enum { FIRST_RELEASE_NODES = 40 };

/* They do not read auto's keys, which keep the values that their stored runs have. */
static void set_defaults(js_train_settings *s) {
    s->functions = s->functions & JS_DEFAULT_SET ? js_paper_functions() : s->functions;
    s->parts = s->parts & JS_DEFAULT_SET ? JS_FIRST_RELEASE_PARTS : s->parts;
    s->first_population =
        s->first_population == JS_COUNT_UNSET ? JS_BEGIN_RANDOM : s->first_population;
    s->max_nodes = s->max_nodes == JS_COUNT_UNSET ? FIRST_RELEASE_NODES : s->max_nodes;
}

static js_leaves default_leaves(js_rule_kind kind, const js_workload *workload) {
    return js_leaves_for(kind, js_workload_features(workload));
}

static bool check(const js_method *method, const js_train_settings *s, js_error *error) {
    return s->routing != JS_EITHER_ROUTING ||
           JS_FAIL_INPUT(error,
                         "only auto chooses the routing; for %s, set 'routing' to push or pull",
                         method->name);
}

const js_method_config js_paper_config = {
    .set_defaults = set_defaults, .default_leaves = default_leaves, .check = check};
