/* A race scores the archive and its children side by side. The first stage is one short run, which
 * most children do not survive. The second takes more effort the longer the search has gone on. */
#ifndef JS_EVO_AUTO_RACE_H
#define JS_EVO_AUTO_RACE_H

#include "evo/auto/archive.h"
#include "evo/auto/runs.h"
#include "front/policy_set.h"

/* Whether a search on this workload is given js_make_short_runs of it. */
bool js_uses_short_runs(const js_train_settings *settings, const js_workload *workload);

/* Whether every race meets new instances. Otherwise all meet the training runs. */
bool js_rotates(const js_train_settings *settings, const js_workload *workload);

/* Borrows. */
typedef struct {
    const js_train_settings *settings;
    js_evaluator *evaluator;
    size_t first_replication; /* of the training runs */
    size_t evaluations;       /* before this race */
    size_t number;            /* of this race */
    size_t turn;              /* its number on its island, which decides the sources */
} js_race;

/* The runs on which a front is scored during the search. */
js_runs js_training_runs(const js_race *race);

/* The run of the first stage. */
js_runs js_first_stage(const js_race *race);

/* Leaves the best in the archive, which are no longer new. `niche` is as for js_archive_select.
 * Without rotation, it adds those that met the training runs to `scored`. */
bool js_hold_race(const js_race *race, js_archive *archive, double niche, js_policy_set *scored,
                  js_error *error);

/* About how many operations all the races before this one have simulated. */
double js_operations_before(const js_race *race);

#endif
