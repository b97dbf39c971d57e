/* What policies are evaluated on. Each scenario or finite instance is a "source" of jobs. */
#ifndef JS_PROBLEM_WORKLOAD_WORKLOAD_H
#define JS_PROBLEM_WORKLOAD_WORKLOAD_H

#include "problem/job_file/read_options.h"
#include "problem/scenario/scenario.h"
#include "rule/named.h"

typedef struct {
    char *name;
    js_instance *instance; /* NULL when the source is the scenario */
    js_scenario scenario;
    bool unread; /* so far it is just the name of a file */
} js_source;

/* Owns its sources. Starts as {0}. */
typedef struct {
    js_source *sources;
    size_t count;
    size_t capacity;
    bool borrows; /* its instances are another's */
} js_workload;

/* These take over the scenario or the instance, also on failure. No instance means unread. */
bool js_workload_add_scenario(js_workload *workload, const js_scenario *scenario, js_error *error);
bool js_workload_add_instance(js_workload *workload, const char *name, js_instance *instance,
                              js_error *error);

/* Reads the files of the workload's unread sources. */
bool js_workload_read_files(js_workload *workload, const js_read_options *reading, js_error *error);

/* Fails if something is said about files, and the workload has none. */
bool js_check_reading_is_used(const js_workload *workload, const js_read_options *reading,
                              js_error *error);

/* Overrides every scenario's limits, and checks that each is still sound. */
bool js_workload_override_limits(js_workload *workload, const js_run_limits *overrides,
                                 js_error *error);

bool js_workload_has_scenarios(const js_workload *workload);
bool js_workload_has_files(const js_workload *workload);

/* The greatest flexibility of its sources. */
size_t js_workload_flexibility(const js_workload *workload);

/* Of its largest shop. */
size_t js_workload_machines(const js_workload *workload);

/* Whether another replication can give another result. */
bool js_workload_varies(const js_workload *workload);

js_features js_workload_features(const js_workload *workload);

/* The flexibility to make code for. With features, only the shop state can work out WINQ. */
size_t js_workload_code_flexibility(const js_workload *workload);

/* About how many operations one run of each source has, together. */
double js_workload_operations(const js_workload *workload);

/* The classic rules to compare with: the paper's for the paper's shop. */
js_rule_range js_workload_rule_range(const js_workload *workload);

/* The sources' names, files without their folders. An event order follows in brackets where the
 * name does not tell it. The caller frees it. NULL when out of memory. */
char *js_workload_describe(const js_workload *workload);

/* Whether any source of such a description has this event order. */
bool js_description_has_event_order(const char *description, size_t order);

void js_workload_destroy(js_workload *workload);

/* The most candidates that one operation can have. */
size_t js_source_flexibility(const js_source *source);

size_t js_source_event_order(const js_source *source);

/* Fails unless it is a history with bookings. The message begins with what needs them. */
bool js_check_is_booked(const js_source *source, const char *user, js_error *error);

bool js_source_varies(const js_source *source);

/* Of an operation, on its first candidate. */
double js_source_mean_time(const js_source *source);

/* About how many operations one run has. */
double js_source_operations(const js_source *source);

#endif
