/* What a change to the shop, the demand or the policy would do. Today and each option meet the same
 * orders, actual times and breakdowns. docs/reference/what-if.md has the method. */
#ifndef JS_WHAT_IF_WHAT_IF_H
#define JS_WHAT_IF_WHAT_IF_H

#include "base/sample.h"
#include "eval/settings.h"
#include "problem/workload/workload.h"
#include "what_if/option.h"

enum { JS_USUAL_WHAT_IF_RUNS = 40, JS_MOST_WHAT_IF_RUNS = 100000, JS_MOST_WHAT_IF_OPTIONS = 100 };

/* The objectives, and then these. All but the work in process are totals for the period. */
enum {
    JS_WHAT_IF_ORDERS = JS_OBJECTIVE_COUNT,
    JS_WHAT_IF_LATE_ORDERS,
    JS_WHAT_IF_WIP,
    JS_WHAT_IF_OVERTIME, /* that machines work outside today's hours */
    JS_WHAT_IF_MEMBER_OVERTIME,
    JS_WHAT_IF_FIGURES
};

typedef struct {
    js_evaluator_settings evaluator;
    const js_policy *policy;
    const char *const *options; /* as --option takes them. With none, it finds the bottlenecks */
    size_t option_count;
    size_t objective; /* that those are ranked by */
    bool replays;     /* the history's very orders, and none that are drawn from it */
    size_t runs;      /* these two are 0 for the default */
    double deadline;  /* by js_seconds. It makes the runs fewer */
    void (*progress)(void *context, double share); /* optional */
    void *progress_context;
} js_what_if_settings;

typedef struct {
    js_what_if_option option;
    js_moments values[JS_WHAT_IF_FIGURES];
    js_moments changes[JS_WHAT_IF_FIGURES]; /* from today */
} js_what_if_row;

/* It borrows from the history. Starts as {0}. */
typedef struct {
    const js_instance *history;
    js_what_if_row *rows; /* today's, and then the options' */
    size_t row_count;
    size_t objective;
    bool finds_bottlenecks; /* so the rows are ranked */
    size_t left_out;        /* of those, for their low loads */
    bool replays;
    size_t runs;
    size_t wanted_runs;
    double period; /* in which a run's orders come */
    js_text warnings;
} js_what_if;

/* Destroy the result afterwards, also on failure. */
bool js_what_if_run(js_what_if *result, const js_source *history,
                    const js_what_if_settings *settings, js_error *error);
void js_what_if_destroy(js_what_if *result);

const char *js_what_if_figure_name(size_t figure);

#endif
