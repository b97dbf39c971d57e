/* Other processes that simulate for an evaluator. src/cluster implements this. */
#ifndef JS_EVAL_WORKERS_H
#define JS_EVAL_WORKERS_H

#include "eval/batch.h"
#include "eval/settings.h"
#include "eval/totals.h"

/* A shift is their work for one evaluator; one round runs at a time. */
typedef struct js_shift js_shift;

struct js_crew {
    js_shift *(*begin)(js_crew *crew, const js_workload *workload, js_evaluator_settings settings,
                       js_error *error);
    /* Reads only the ids of the codes. Adds what was compiled, and the others' processor time. */
    bool (*simulate)(js_shift *shift, const js_round *round, js_evaluator_totals *totals,
                     js_error *error);
    void (*end)(js_shift *shift);
    size_t ranks;
};

#endif
