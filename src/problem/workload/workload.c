#include "problem/workload/workload.h"

#include "base/file.h"
#include "base/memory.h"
#include "base/text.h"
#include "problem/job_file/history_file.h"

#include <limits.h>
#include <string.h>

static js_source *add_source(js_workload *workload, const char *name, js_error *error) {
    char *owned_name = strdup(name);
    if (!owned_name || !JS_RESERVE(workload->sources, workload->capacity, workload->count + 1)) {
        free(owned_name);
        js_out_of_memory(error);
        return NULL;
    }
    js_source *source = &workload->sources[workload->count++];
    *source = (js_source){.name = owned_name};
    return source;
}

bool js_workload_add_scenario(js_workload *workload, const js_scenario *scenario, js_error *error) {
    js_source *source = add_source(workload, scenario->name, error);
    if (source) {
        source->scenario = *scenario;
    } else {
        js_scenario lost = *scenario;
        js_scenario_destroy(&lost);
    }
    return source != NULL;
}

bool js_workload_add_instance(js_workload *workload, const char *name, js_instance *instance,
                              js_error *error) {
    js_source *source = add_source(workload, name, error);
    if (!source) {
        js_instance_destroy(instance);
        return false;
    }
    source->instance = instance;
    source->unread = !instance;
    return true;
}

bool js_workload_read_files(js_workload *workload, const js_read_options *reading,
                            js_error *error) {
    for (size_t i = 0; i < workload->count; i++) {
        js_source *source = &workload->sources[i];
        if (source->unread) {
            source->instance =
                (reading && reading->is_history ? js_history_read
                                                : js_instance_read)(source->name, reading, error);
            source->unread = !source->instance;
        }
        if (source->unread) {
            return false;
        }
    }
    return true;
}

bool js_check_reading_is_used(const js_workload *workload, const js_read_options *reading,
                              js_error *error) {
    return js_read_options_are_empty(reading) || js_workload_has_files(workload) ||
           JS_FAIL_INPUT(error,
                         "the shop, time unit, date order, start, columns and routings are for "
                         "files of jobs; a scenario has a 'shop' key of its own");
}

bool js_workload_override_limits(js_workload *workload, const js_run_limits *overrides,
                                 js_error *error) {
    for (size_t i = 0; i < workload->count; i++) {
        js_source *source = &workload->sources[i];
        if (source->instance) {
            continue;
        }
        js_scenario_override_limits(&source->scenario, overrides);
        if (!js_scenario_check(&source->scenario, error)) {
            return JS_FAIL_WITHIN(error, "scenario %s", source->name);
        }
    }
    return true;
}

bool js_workload_has_scenarios(const js_workload *workload) {
    for (size_t i = 0; i < workload->count; i++) {
        if (!workload->sources[i].instance) {
            return true;
        }
    }
    return false;
}

bool js_workload_has_files(const js_workload *workload) {
    bool found = false;
    for (size_t i = 0; i < workload->count; i++) {
        found = found || workload->sources[i].instance;
    }
    return found;
}

size_t js_workload_flexibility(const js_workload *workload) {
    size_t flexibility = 1;
    for (size_t i = 0; i < workload->count; i++) {
        flexibility = js_max_size(flexibility, js_source_flexibility(&workload->sources[i]));
    }
    return flexibility;
}

size_t js_workload_machines(const js_workload *workload) {
    size_t most = 0;
    for (const js_source *s = workload->sources; s < workload->sources + workload->count; s++) {
        most = js_max_size(most, s->instance ? s->instance->machine_count : s->scenario.machines);
    }
    return most;
}

bool js_source_varies(const js_source *source) {
    return !source->instance || source->instance->features & JS_HAS_CHANCE;
}

bool js_workload_varies(const js_workload *workload) {
    return js_workload_has_scenarios(workload) || js_workload_features(workload) & JS_HAS_CHANCE;
}

js_features js_workload_features(const js_workload *workload) {
    js_features features = 0;
    for (size_t i = 0; i < workload->count; i++) {
        const js_source *s = &workload->sources[i];
        features |= s->instance ? s->instance->features : js_scenario_features(&s->scenario);
    }
    return features;
}

size_t js_workload_code_flexibility(const js_workload *workload) {
    return js_workload_features(workload) ? SIZE_MAX : js_workload_flexibility(workload);
}

js_rule_range js_workload_rule_range(const js_workload *workload) {
    js_features features = js_workload_features(workload);
    if (features & (JS_HAS_RESOURCES | JS_HAS_BATCHES | JS_HAS_WAITS | JS_HAS_ASSEMBLIES)) {
        return JS_CONSTRAINT_RULES;
    }
    return features & (JS_HAS_SETUPS | JS_HAS_TRANSPORT | JS_HAS_HOURS) ? JS_SHOP_RULES
                                                                        : JS_PAPER_RULES;
}

void js_workload_destroy(js_workload *workload) {
    for (size_t i = 0; i < workload->count; i++) {
        free(workload->sources[i].name);
        js_instance_destroy(workload->borrows ? NULL : workload->sources[i].instance);
        js_scenario_destroy(&workload->sources[i].scenario);
    }
    free(workload->sources);
    *workload = (js_workload){0};
}

size_t js_source_flexibility(const js_source *source) {
    return source->instance ? source->instance->flexibility : source->scenario.candidates.max;
}

double js_source_mean_time(const js_source *source) {
    const js_instance *instance = source->instance;
    if (!instance) {
        return js_scenario_mean_work(&source->scenario) /
               js_scenario_mean_operations(&source->scenario);
    }
    double work = 0;
    for (size_t i = 0; i < instance->operation_count; i++) {
        work += instance->candidates[instance->operations[i].first_candidate].time;
    }
    return work / (double)instance->operation_count;
}

double js_source_operations(const js_source *source) {
    if (source->instance) {
        return (double)source->instance->operation_count;
    }
    const js_scenario *scenario = &source->scenario;
    return (double)(scenario->limits.warmup_jobs + scenario->limits.measured_jobs) *
           js_scenario_mean_operations(scenario);
}

double js_workload_operations(const js_workload *workload) {
    double operations = 0;
    for (size_t i = 0; i < workload->count; i++) {
        operations += js_source_operations(&workload->sources[i]);
    }
    return operations;
}

size_t js_source_event_order(const js_source *source) {
    return source->instance ? JS_ROUTE_FIRST : source->scenario.conventions.event_order;
}

/* It may end in a scenario's event order. */
static size_t event_order_of_name(const char *name) {
    const char *bracket = strrchr(name, '(');
    for (size_t order = 0; bracket && js_event_order_name(order); order++) {
        if (strcmp(bracket, js_path_format("(%s)", js_event_order_name(order)).text) == 0) {
            return order;
        }
    }
    js_scenario known;
    return js_scenario_from_name(&known, name) ? known.conventions.event_order : JS_ROUTE_FIRST;
}

bool js_description_has_event_order(const char *description, size_t order) {
    for (const char *name = description; name;) {
        const char *end = strstr(name, ", ");
        int length = (int)js_min_size(end ? (size_t)(end - name) : strlen(name), INT_MAX);
        if (event_order_of_name(js_path_format("%.*s", length, name).text) == order) {
            return true;
        }
        name = end ? end + 2 : NULL;
    }
    return false;
}

char *js_workload_describe(const js_workload *workload) {
    js_text text = {0};
    for (size_t i = 0; i < workload->count; i++) {
        const js_source *source = &workload->sources[i];
        const char *name = source->instance ? basename(source->name) : source->name;
        js_text_printf(&text, "%s%s", i > 0 ? ", " : "", name);
        if (event_order_of_name(name) != js_source_event_order(source)) {
            js_text_printf(&text, " (%s)", js_event_order_name(js_source_event_order(source)));
        }
    }
    char *names = text.failed ? NULL : strdup(js_text_string(&text));
    js_text_destroy(&text);
    return names;
}

bool js_check_is_booked(const js_source *source, const char *user, js_error *error) {
    return (source->instance && source->instance->booked) ||
           JS_FAIL_INPUT(error,
                         "%s needs to know when the orders were really done, and %s does not say. "
                         "Give it the columns 'Actual start' and 'Actual end', or add --bookings "
                         "FILE, or use an event log",
                         user, source->name);
}
