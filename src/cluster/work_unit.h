/* What the first rank asks of another, and the answer. An errand is some policies of a round with
 * their tasks. It holds rules and the numbers of instances, never jobs or code. */
#ifndef JS_CLUSTER_WORK_UNIT_H
#define JS_CLUSTER_WORK_UNIT_H

#include "eval/batch.h"
#include "eval/totals.h"

typedef struct {
    size_t source;
    size_t replication;
} js_trial_name;

/* Owns its arrays. One that was read also owns its policies' rules. Starts as {0}. */
typedef struct {
    uint64_t seed;
    size_t evaluation; /* counts up, and tells how long to keep code */
    bool drops_unstable;
    js_trial_name *trials; /* all of the round's */
    size_t trial_count;
    js_policy *policies;
    size_t policy_count;
    bool owns_rules;
    js_task *tasks;
    size_t task_count;
} js_errand;

void js_errand_transfer(js_wire *wire, js_errand *errand, size_t sources);
void js_errand_destroy(js_errand *errand);

/* An answer is a failure, or else the tasks' results and what they cost. */
void js_answer_write(js_text *answer, js_errand *errand, js_evaluator_totals cost);
void js_answer_write_failure(js_text *answer, const js_error *cause);
bool js_answer_read(const js_text *answer, js_errand *errand, js_evaluator_totals *cost,
                    js_error *error);

#endif
