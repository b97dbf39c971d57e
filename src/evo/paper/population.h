/* The individuals of a run, for the paper's methods. Each species holds its survivors and then
 * their children. A generation proposes policies, learns their scores, and breeds.
 *
 * The first generation has no survivors. Where they would be scored, random individuals take their
 * places, so that every generation costs the same. */
#ifndef JS_EVO_PAPER_POPULATION_H
#define JS_EVO_PAPER_POPULATION_H

#include "evo/method.h"
#include "evo/paper/representation.h"
#include "evo/paper/survival.h"
#include "front/policy_set.h"

typedef struct js_population js_population;

/* The policies that one generation proposes. */
size_t js_population_evaluations(const js_method *method, const js_train_settings *settings);

/* Borrows the settings and the random stream until it is destroyed. */
js_population *js_population_create(const js_method *method, const js_train_settings *settings,
                                    js_random *random, js_error *error);
void js_population_destroy(js_population *p);

/* This generation's policies, or NULL on failure. They are valid until the population breeds, and
 * the caller may put other rules in their places. */
js_policy *js_population_propose(js_population *p, js_error *error);

/* The policies that earned the scores of the survivors which are not scored again. */
const js_policy_set *js_population_archive(const js_population *p);

/* Takes a score for each proposed policy. Credit is optimistic: an individual in several policies
 * gets the score of the one that comes first in NSGA-II's order of them all. */
bool js_population_breed(js_population *p, const js_score *scores, const js_stop *stop,
                         js_error *error);

/* Its members and archive, but not what it proposed. A reader's has just been created. */
void js_population_serialise(js_serialiser *io, js_population *p);

#endif
