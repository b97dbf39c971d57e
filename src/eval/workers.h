/* Other processes that simulate for an evaluator. src/cluster implements this. */
#ifndef JS_EVAL_WORKERS_H
#define JS_EVAL_WORKERS_H

#include "eval/batch.h"
#include "eval/settings.h"
#include "eval/totals.h"

/* A session is their work for one evaluator; one batch runs at a time. */
typedef struct js_worker_session js_worker_session;

struct js_workers {
    js_worker_session *(*begin)(js_workers *workers, const js_workload *workload,
                                js_evaluator_settings settings, js_error *error);
    /* Reads only the ids of the codes. Adds what was compiled, and the others' processor time. */
    bool (*simulate)(js_worker_session *session, const js_batch *batch, js_evaluator_totals *totals,
                     js_error *error);
    void (*end)(js_worker_session *session);
    size_t ranks;
};

#endif
