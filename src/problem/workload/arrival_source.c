#include "problem/workload/arrival_source.h"

#include "base/file.h"
#include "problem/scenario/arrivals.h"
#include "problem/workload/scenario_list.h"

#include <string.h>
#include <strings.h>

static bool is_scenario(const char *reference) {
    const char *extension = strrchr(reference, '.');
    js_scenario named;
    return (extension && strcasecmp(extension, ".json") == 0) ||
           js_scenario_from_name(&named, reference);
}

static bool read_scenario(js_arrival_source *arrivals, const char *reference, js_error *error) {
    const js_workload *read = &arrivals->read;
    bool ok = js_workload_add_scenarios(&arrivals->read, reference, error) &&
              (read->count == 1 ||
               JS_FAIL_INPUT(error, "%s has %zu scenarios, and arrivals come from one", reference,
                             read->count));
    arrivals->scenario = ok ? &read->sources->scenario : NULL;
    return ok;
}

/* A filter may pick a plant, which holds for the history too, or the open orders, which does not.
 */
static bool read_history(js_arrival_source *arrivals, const char *path,
                         const js_read_options *reading, js_error *error) {
    if (reading->values[JS_READ_WHERE][0] != '\0') {
        return JS_FAIL_INPUT(error,
                             "--where may or may not be meant for %s too; make a scenario of that "
                             "history with 'jitshop fit', and give that",
                             path);
    }
    js_read_options own = *reading;
    own.values[JS_READ_NOW][0] = own.values[JS_READ_BOOKINGS][0] = '\0';
    own.values[JS_READ_START][0] = own.values[JS_READ_DOWN][0] = '\0';
    own.may_precede_start = own.is_history = own.carries_nothing = true;
    if (!js_workload_add_instance(&arrivals->read, path, NULL, error)) {
        return false;
    }
    if (js_workload_read_files(&arrivals->read, &own, error)) {
        return js_arrival_source_fit(arrivals, arrivals->read.sources, error);
    }
    if (js_error_is_input(error) && js_file_exists(js_path_before_part(path).text)) {
        js_error_append(error, ". A history is read with the --shop and the flags that are given "
                               "here. If it needs others, give them to 'jitshop fit', and use "
                               "its scenario");
    }
    return false;
}

bool js_arrival_source_read(js_arrival_source *arrivals, const char *reference,
                            const js_read_options *reading, js_error *error) {
    return is_scenario(reference) ? read_scenario(arrivals, reference, error)
                                  : read_history(arrivals, reference, reading, error);
}

bool js_arrival_source_fit(js_arrival_source *arrivals, const js_source *history, js_error *error) {
    const char *obstacle = js_history_length(history->instance) > 0
                               ? js_obstacle_to_fit(history->instance)
                               : "all its jobs are released together";
    if (obstacle) {
        return JS_FAIL_INPUT(error, "%s is no history to draw orders from: %s", history->name,
                             obstacle);
    }
    bool ok = js_fit_history(&arrivals->fit, history->instance, basename(history->name), error) ||
              JS_FAIL_WITHIN(error, "%s", history->name);
    arrivals->scenario = ok ? &arrivals->fit.scenario : NULL;
    return ok;
}

void js_arrival_source_destroy(js_arrival_source *arrivals) {
    js_fit_destroy(&arrivals->fit);
    js_workload_destroy(&arrivals->read);
    arrivals->scenario = NULL;
}
