/* What the first rank asks of another, and the answer. A work unit is some policies of a batch with
 * their tasks. It holds rules and the numbers of instances, never jobs or code. */
#ifndef JS_CLUSTER_WORK_UNIT_H
#define JS_CLUSTER_WORK_UNIT_H

#include "eval/batch.h"
#include "eval/totals.h"

typedef struct {
    size_t source;
    size_t number;
} js_replication_id;

/* Owns its arrays. One that was read also owns its policies' rules. Starts as {0}. */
typedef struct {
    uint64_t seed;
    size_t evaluation; /* counts up, and tells how long to keep code */
    js_stop stop;      /* another rank gets only its deadline */
    bool drops_unstable;
    js_replication_id *replications; /* all of the batch's */
    size_t replication_count;
    js_policy *policies; /* the last ones may have no task yet, and are only compiled */
    size_t policy_count;
    bool owns_rules;
    js_task *tasks;
    size_t task_count;
} js_work_unit;

void js_work_unit_serialise(js_serialiser *io, js_work_unit *unit, size_t sources);
void js_work_unit_destroy(js_work_unit *unit);

/* An answer is a failure, or else the tasks' results and what they cost. */
void js_answer_write(js_text *answer, js_work_unit *unit, js_evaluator_totals cost);
void js_answer_write_failure(js_text *answer, const js_error *cause);
bool js_answer_read(const js_text *answer, js_work_unit *unit, js_evaluator_totals *cost,
                    js_error *error);

#endif
