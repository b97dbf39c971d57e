/* The sequencing rule is the one call that all event loops make, so the stop is asked there, and a
 * jump leaves the loop. A simulation owns all its memory, and holds no lock while a rule runs. */
#include "eval/stoppable_run.h"

#include <setjmp.h>

enum { ROWS_A_LOOK = 500000, ROWS_A_DECISION = 50 };

typedef struct {
    const js_stop *stop;
    size_t rows;
    jmp_buf way_out;
} watch;

typedef struct {
    js_choose_fn choose;
    const void *context;
    watch *watch;
} watched_rule;

static uint32_t choose_unless_stopped(const void *rows, uint32_t count, double now,
                                      const js_shop_view *shop, const void *context) {
    const watched_rule *rule = context;
    watch *w = rule->watch;
    w->rows += count + ROWS_A_DECISION;
    if (w->rows >= ROWS_A_LOOK) {
        w->rows = 0;
        if (js_is_stopped(w->stop)) {
            longjmp(w->way_out, 1);
        }
    }
    return rule->choose(rows, count, now, shop, rule->context);
}

/* Other runs are short, and are spared the extra call. A scenario limits the jobs in its shop. */
static bool may_take_long(const js_instance *instance) {
    return instance->operation_count >= (instance->job_names ? 5000 : 1000000);
}

static bool simulate_watched(js_simulation *simulation, js_run run, watch *w, js_run_result *result,
                             js_error *error) {
    js_column_chooser in_columns =
        run.jsr.in_columns ? *run.jsr.in_columns : (js_column_chooser){0};
    watched_rule rules[] = {{run.jsr.choose, run.jsr.context, w},
                            {in_columns.choose, in_columns.context, w}};
    in_columns.choose = run.jsr.choose = choose_unless_stopped;
    run.jsr.context = &rules[0];
    in_columns.context = &rules[1];
    run.jsr.in_columns = run.jsr.in_columns ? &in_columns : NULL;
    return js_simulate(simulation, &run, result, error);
}

bool js_simulate_unless_stopped(js_simulation *simulation, const js_run *run, const js_stop *stop,
                                js_run_result *result, js_error *error) {
    if (!js_check_not_stopped(stop, error)) {
        return false;
    }
    if (!stop || !may_take_long(run->future.instance)) {
        return js_simulate(simulation, run, result, error);
    }
    watch w = {.stop = stop};
    if (setjmp(w.way_out) != 0) {
        return JS_FAIL(error, JS_ERROR_STOPPED, "interrupted");
    }
    return simulate_watched(simulation, *run, &w, result, error);
}
