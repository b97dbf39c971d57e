/* The auto method. A generation goes in waves: breed children of the elite, race them, learn from
 * the results, and select. docs/auto.md describes it. */
#ifndef JS_EVO_AUTO_H
#define JS_EVO_AUTO_H

#include "base/wire.h"
#include "eval/evaluator.h"
#include "eval/policy_set.h"
#include "evo/settings.h"

typedef struct js_auto js_auto;

/* Borrows the settings and the evaluator until it is destroyed. */
js_auto *js_auto_create(const js_train_settings *settings, js_evaluator *evaluator,
                        js_error *error);
void js_auto_destroy(js_auto *search);

/* The policies that one generation tries. */
size_t js_auto_evaluations(const js_train_settings *settings);

/* Adds those policies to an empty set, and counts the unstable ones. One that dropped out of its
 * race has no score to go by, and gets that of an unstable one. */
bool js_auto_advance(js_auto *search, size_t first_replication, js_policy_set *tried,
                     size_t *unstable, js_error *error);

/* Its state between two generations. A reader's has just been created. */
void js_auto_transfer(js_wire *wire, js_auto *search);

#endif
