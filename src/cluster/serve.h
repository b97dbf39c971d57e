/* Every rank but the first. */
#ifndef JS_CLUSTER_SERVE_H
#define JS_CLUSTER_SERVE_H

#include "cluster/link.h"
#include "eval/evaluator.h"

/* Work of another kind than simulations, with messages of its own. */
typedef bool js_errand(js_link *link, js_evaluator_settings settings, js_error *error);

/* Answers the coordinator until the job ends. A work unit's failure is the coordinator's to report,
 * so this fails only if the link does, or when it is stopped. The settings' seed is not used. */
bool js_serve(js_link *link, js_evaluator_settings settings, js_errand *errand, js_error *error);

#endif
