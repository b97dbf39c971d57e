#include "study/cases.h"

#include "base/memory.h"
#include "base/random.h"
#include "front/policy_set.h"

#include <stdio.h>
#include <string.h>

static bool read_text(const js_key *key, js_json value, void *field, js_error *error) {
    (void)key;
    const char *text = js_json_string(value);
    if (!text || strlen(text) >= JS_MAX_CASE_TEXT) {
        return js_json_fail_wanting(value, "a string of up to 199 bytes", error);
    }
    memcpy(field, text, strlen(text) + 1);
    return true;
}

static bool read_check(const js_key *key, js_json value, void *field, js_error *error) {
    js_policy_set classic = {0};
    bool ok = read_text(key, value, field, error) &&
              (js_policy_set_add_classic(&classic, field, error) || js_json_fail_at(value, error));
    js_policy_set_destroy(&classic);
    return ok;
}

static bool read_scenario(const js_key *key, js_json value, void *field, js_error *error) {
    (void)key;
    js_scenario scenario;
    if (!js_json_string(value) || !js_scenario_from_name(&scenario, js_json_string(value))) {
        return js_json_fail_wanting(value, "a scenario's name, such as dfjss-85", error);
    }
    memcpy(field, scenario.name, sizeof scenario.name);
    return js_scenario_check(&scenario, error) || js_json_fail_at(value, error);
}

static const js_key_type text_type = {read_text, NULL};
static const js_key_type check_type = {read_check, NULL};
static const js_key_type scenario_type = {read_scenario, NULL};

#define AT(field) offsetof(js_case, field)

static const js_key rows[] = {
    {"scenario", &scenario_type, AT(scenario), 0, 0, NULL, NULL},
    {"objective", &js_choice_key, AT(objective), 0, 0, js_objective_name, NULL},
    {"published", &js_number_key, AT(published), 1e-9, JS_MAX_TIME, NULL, NULL},
    {"check", &check_type, AT(check), 0, 0, NULL, NULL},
    {"check_value", &js_number_key, AT(check_value), 1e-9, JS_MAX_TIME, NULL, NULL},
    {"source", &text_type, AT(source), 0, 0, NULL, NULL},
};

static bool is_last_repeated(const js_cases *cases) {
    const js_case *last = &cases->items[cases->count - 1];
    bool is = false;
    for (const js_case *other = cases->items; other < last; other++) {
        is = is || strcmp(js_case_name(other).text, js_case_name(last).text) == 0;
    }
    return is;
}

static bool add_case(js_cases *cases, js_json item, js_error *error) {
    js_case *added = &cases->items[cases->count++];
    *added = (js_case){0};
    bool is_published = js_json_has(item, "published") || js_json_has(item, "check") ||
                        js_json_has(item, "check_value");
    if (!js_json_check_object(item,
                              is_published ? JS_KEYS("!scenario", "!objective", "!published",
                                                     "!check", "!check_value", "source")
                                           : JS_KEYS("!scenario", "!objective", "published",
                                                     "check", "check_value", "source"),
                              error) ||
        !js_keys_read((js_keys){rows, JS_COUNT(rows)}, item, added, error)) {
        return false;
    }
    if (is_published != (cases->items[0].published > 0)) {
        return JS_FAIL_AT(item, error, "either all cases have a 'published' result, or none");
    }
    return !is_last_repeated(cases) ||
           JS_FAIL_AT(item, error, "the case %.120s is there twice", js_case_name(added).text);
}

static bool read_cases(const js_key *key, js_json value, void *field, js_error *error) {
    (void)key;
    js_cases *cases = field;
    if (!js_json_is_list(value) || js_json_length(value) > JS_MOST_CASES) {
        return js_json_fail_wanting(value, "a list of up to 40 objects", error);
    }
    bool ok = true;
    cases->count = 0;
    JS_JSON_EACH(item, value) {
        ok = ok && add_case(cases, item, error);
    }
    return ok;
}

const js_key_type js_cases_key = {read_cases, NULL};

static bool read_number_to_draw(const js_key *key, js_json value, void *field, js_error *error) {
    return js_whole_key.read(key, value, field, error);
}

const js_key_type js_drawn_cases_key = {read_number_to_draw, NULL};

#define ONE_OF(random, ...)                                                                        \
    (const char *[]){                                                                              \
        __VA_ARGS__}[js_random_below(random, JS_COUNT(((const char *[]){__VA_ARGS__})))]

/* The objectives take turns, so that no draw lacks one. Due dates are tight enough for some jobs to
 * be late under any policy. */
static js_case draw_case(js_random *random, size_t number) {
    static const char *const objectives[] = {"wt_mean", "t_max", "f_mean", "tardy_share",
                                             "t_mean",  "f_max", "wf_mean"};
    js_case drawn = {.objective = js_objective_find(objectives[number % JS_COUNT(objectives)])};
    const char *load = ONE_OF(random, "80", "85", "90", "95");
    if (js_random_below(random, 6) == 0) {
        snprintf(drawn.scenario, sizeof drawn.scenario, "dfjss-%s", load);
        return drawn;
    }
    const char *machines = ONE_OF(random, "6", "10", "15");
    const char *routes = ONE_OF(random, "m", "f");
    const char *times = ONE_OF(random, "U", "N");
    const char *allowance = ONE_OF(random, "1.5", "2", "2.5");
    snprintf(drawn.scenario, sizeof drawn.scenario, "%s-%s-%s-%s-%s-%s", machines, routes, times,
             allowance, load, ONE_OF(random, "1", "2", "3"));
    return drawn;
}

bool js_cases_draw(js_cases *cases, uint64_t seed, js_error *error) {
    size_t count = cases->count + cases->to_draw;
    if (cases->to_draw > 0 && cases->count > 0 && cases->items[0].published > 0) {
        return JS_FAIL_INPUT(error, "'drawn_cases' cannot join cases with published results");
    }
    if (count > JS_MOST_CASES) {
        return JS_FAIL_INPUT(error, "'cases' and 'drawn_cases' can be %d together", JS_MOST_CASES);
    }
    js_random random = js_random_stream(seed, JS_STREAM_CASES);
    while (cases->count < count) {
        cases->items[cases->count] = draw_case(&random, cases->count);
        cases->count++;
        cases->count -= is_last_repeated(cases);
    }
    return true;
}

js_path js_case_name(const js_case *one) {
    return js_path_format("%s-%s", one->scenario, js_objective_name(one->objective));
}
