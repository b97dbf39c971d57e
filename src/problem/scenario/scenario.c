#include "problem/scenario/scenario.h"

#include "base/memory.h"
#include "base/number.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <strings.h>

enum { JOBS_PER_MACHINE_LIMIT = 50, ARRIVALS_LIMIT_FACTOR = 10 };

typedef struct {
    size_t machines;
    bool full;
    bool normal;
    double allowance;
    double percent;
    size_t candidates;
} factors;

static js_scenario from_factors(factors f) {
    js_scenario scenario = {
        .machines = f.machines,
        .operations = {f.full ? f.machines : 1, f.machines},
        .candidates = {1, f.candidates},
        .processing_time = f.normal
                               ? (js_distribution){.kind = JS_NORMAL, .parameters = {120, 20}}
                               : (js_distribution){.kind = JS_UNIFORM_INT, .parameters = {1, 99}},
        .allowance = f.allowance,
        .utilisation = f.percent / 100,
        .weights = {{4, 0.2}, {2, 0.6}, {1, 0.2}},
        .weight_count = 3,
        .limits = {500, 2500, JS_DERIVED_LIMIT, JS_DERIVED_LIMIT},
    };
    snprintf(scenario.name, sizeof scenario.name, "%zu-%c-%c-%.16s-%.16s-%zu", f.machines,
             f.full ? 'f' : 'm', f.normal ? 'N' : 'U', js_number_rounded(f.allowance, 10).digits,
             js_number_rounded(f.percent, 10).digits, f.candidates);
    return scenario;
}

js_scenario js_training_scenario(size_t index) {
    return from_factors(
        (factors){10, false, false, index & 4 ? 4 : 2, index & 2 ? 90 : 70, index & 1 ? 3 : 1});
}

js_scenario js_test_scenario(size_t index) {
    return from_factors((factors){index & 32 ? 20 : 10, index & 16, index & 8, index & 4 ? 3 : 1,
                                  index & 2 ? 95 : 80, index & 1 ? 4 : 2});
}

js_scenario js_default_scenario(void) {
    return from_factors((factors){10, false, false, 4, 90, 1});
}

/* Each of these reads one field of a name, and what must follow it. */
static bool take_number(const char **cursor, char follower, double *value) {
    size_t length = js_number_scan(*cursor, value);
    *cursor += length;
    return length > 0 && *value < 1e9 && *(*cursor)++ == follower;
}

static bool take_count(const char **cursor, char follower, size_t *count) {
    double value = 0;
    if (!take_number(cursor, follower, &value) || value != floor(value)) {
        return false;
    }
    *count = (size_t)value;
    return true;
}

static bool take_letter(const char **cursor, char first, char second, bool *is_second) {
    int letter = tolower((unsigned char)*(*cursor)++);
    *is_second = letter == second;
    return (letter == first || letter == second) && *(*cursor)++ == '-';
}

static void make_dfjss(js_scenario *scenario) {
    scenario->candidates.max = scenario->machines;
    scenario->processing_time.kind = JS_UNIFORM;
    scenario->allowance = 1.5;
    /* Their only limit is on a queue. */
    scenario->limits = (js_run_limits){1000, 5000, 1010, JS_DERIVED_LIMIT};
    scenario->conventions = (js_conventions){JS_PICK_FIRST, JS_MEASURE_BY_COMPLETION, 100};
    scenario->model = (js_job_model){JS_TIES_AT_RANDOM, JS_SAME_TIME, JS_ANY_MACHINES,
                                     JS_ALLOW_FOR_OPERATIONS, 0};
}

static void make_hildebrandt(js_scenario *scenario) {
    scenario->operations.min = scenario->machines;
    scenario->processing_time.parameters[1] = 49;
    scenario->weights[0] = (js_weight_class){1, 1};
    scenario->weight_count = 1;
    scenario->limits.measured_jobs = 2000;
}

static bool from_benchmark_name(js_scenario *scenario, const char *name) {
    static const struct {
        const char *prefix;
        void (*make)(js_scenario *scenario);
    } benchmarks[] = {{"dfjss-", make_dfjss}, {"hildebrandt-", make_hildebrandt}};
    for (size_t i = 0; i < JS_COUNT(benchmarks); i++) {
        const char *prefix = benchmarks[i].prefix;
        const char *rest = name + strnlen(name, strlen(prefix));
        double percent = 0;
        if (strncasecmp(name, prefix, strlen(prefix)) == 0 && take_number(&rest, '\0', &percent)) {
            *scenario = js_default_scenario();
            scenario->utilisation = percent / 100;
            benchmarks[i].make(scenario);
            snprintf(scenario->name, sizeof scenario->name, "%s%.16s", prefix,
                     js_number_rounded(percent, 10).digits);
            return true;
        }
    }
    return false;
}

const char *js_event_order_name(size_t order) {
    static const char *const names[] = {
        [JS_ROUTE_FIRST] = "route-first", [JS_PICK_FIRST] = "pick-first"};
    return order < JS_COUNT(names) ? names[order] : NULL;
}

bool js_scenario_from_name(js_scenario *scenario, const char *name) {
    if (from_benchmark_name(scenario, name)) {
        return true;
    }
    factors f = {0};
    if (!take_count(&name, '-', &f.machines) || !take_letter(&name, 'm', 'f', &f.full) ||
        !take_letter(&name, 'u', 'n', &f.normal) || !take_number(&name, '-', &f.allowance) ||
        !take_number(&name, '-', &f.percent) || !take_count(&name, '\0', &f.candidates)) {
        return false;
    }
    *scenario = from_factors(f);
    return true;
}

static bool has_conventions(const js_scenario *scenario) {
    return memcmp(&scenario->conventions, &(js_conventions){0}, sizeof(js_conventions)) != 0;
}

bool js_scenario_has_options(const js_scenario *scenario) {
    return has_conventions(scenario) ||
           memcmp(&scenario->model, &(js_job_model){0}, sizeof(js_job_model)) != 0;
}

static void override(size_t *limit, size_t value) {
    if (value != JS_LIMIT_UNSET) {
        *limit = value;
    }
}

void js_scenario_override_limits(js_scenario *scenario, const js_run_limits *overrides) {
    override(&scenario->limits.warmup_jobs, overrides->warmup_jobs);
    override(&scenario->limits.measured_jobs, overrides->measured_jobs);
    override(&scenario->limits.max_jobs_in_shop, overrides->max_jobs_in_shop);
    override(&scenario->limits.max_arrivals, overrides->max_arrivals);
}

void js_scenario_scale_load(js_scenario *scenario, double factor) {
    js_distribution *gap = &scenario->arrival_gap;
    if (!js_distribution_given(gap)) {
        scenario->utilisation *= factor;
    }
    for (size_t i = 0; !js_distributions[gap->kind].whole && i < JS_MAX_PARAMETERS; i++) {
        gap->parameters[i] /= factor;
    }
}

js_run_limits js_scenario_limits(const js_scenario *scenario) {
    js_run_limits limits = scenario->limits;
    if (limits.max_jobs_in_shop == JS_DERIVED_LIMIT) {
        limits.max_jobs_in_shop =
            scenario->finite ? JS_MAX_CANDIDATES : JOBS_PER_MACHINE_LIMIT * scenario->machines;
    }
    if (limits.max_arrivals == JS_DERIVED_LIMIT) {
        limits.max_arrivals = ARRIVALS_LIMIT_FACTOR * (limits.warmup_jobs + limits.measured_jobs);
    }
    return limits;
}

static bool check_range(const char *key, js_count_range range, size_t machines, js_error *error) {
    if (range.min < 1 || range.min > range.max) {
        return JS_FAIL_INPUT(error, "'%s' runs from %zu to %zu; it needs 1 <= min <= max", key,
                             range.min, range.max);
    }
    if (range.max > machines) {
        return JS_FAIL_INPUT(error, "'%s' goes up to %zu, but there are only %zu machines%s", key,
                             range.max, machines,
                             key[0] == 'o' ? "; set 'revisits' to allow that" : "");
    }
    return true;
}

bool js_scenario_check(const js_scenario *scenario, js_error *error) {
    if (scenario->machines < 1 || scenario->machines > JS_MAX_MACHINES) {
        return JS_FAIL_INPUT(error, "'machines' must be from 1 to %d, not %zu", JS_MAX_MACHINES,
                             scenario->machines);
    }
    if (scenario->utilisation < 0.01 || scenario->utilisation > 2) {
        return JS_FAIL_INPUT(error, "'utilisation' must be from 1 %% to 200 %%, not %g %%",
                             scenario->utilisation * 100);
    }
    js_run_limits limits = js_scenario_limits(scenario);
    if (limits.max_arrivals <= limits.warmup_jobs + limits.measured_jobs) {
        return JS_FAIL_INPUT(error,
                             "'max_arrivals' is %zu, but must be above the %zu warm-up and "
                             "measured jobs",
                             limits.max_arrivals, limits.warmup_jobs + limits.measured_jobs);
    }
    if (has_conventions(scenario) && js_scenario_features(scenario) != 0) {
        return JS_FAIL_INPUT(error, "'event_order', 'measuring' and 'max_queue' are for a shop "
                                    "without set-ups, shifts or other features");
    }
    bool revisits = scenario->revisits || scenario->model.routes == JS_ANY_MACHINES;
    return check_range("operations", scenario->operations,
                       revisits || scenario->products ? JS_MAX_JOB_OPERATIONS : scenario->machines,
                       error) &&
           check_range("candidates", scenario->candidates, scenario->machines, error);
}
