/* Who takes part in the finals, which runs they meet, and what that will cost. */
#ifndef JS_TRAIN_FINALS_ROUNDS_H
#define JS_TRAIN_FINALS_ROUNDS_H

#include "evo/auto/race.h"

/* How many go on to the second round: for each objective, and from all over a front. */
enum { JS_LEADERS = 4, JS_CLASSIC_LEADERS = 2, JS_SHOWN_ON_HISTORIES = 12 };

/* Whether the search meets other runs than the training instances, and so ends in finals. */
bool js_holds_finals(const js_train_settings *settings, const js_workload *workload);

/* Borrows. */
typedef struct {
    js_race search;     /* as after its last race */
    js_evaluator *real; /* of the workload as it was given */
} js_finals;

bool js_finals_on_histories(const js_finals *f);

/* The one that both rounds use. */
js_evaluator *js_finals_evaluator(const js_finals *f);

/* Only in real shops. Elsewhere the search leaves them far behind. */
bool js_finals_have_classics(const js_finals *f);

/* After a brief search, scoring the whole archive would take longer than the search did. */
size_t js_most_finalists(const js_finals *f);

/* The runs of a round with so many policies. */
js_runs js_first_round(const js_finals *f, size_t policies);
js_runs js_second_round(const js_finals *f, size_t policies);

/* About how many operations the finals simulate. */
double js_finals_operations(const js_finals *f);

#endif
