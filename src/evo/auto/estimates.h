/* Turns noisy scores, from instances that keep changing, into what each member is worth. */
#ifndef JS_EVO_AUTO_ESTIMATES_H
#define JS_EVO_AUTO_ESTIMATES_H

#include "evo/auto/archive.h"

/* Corrects each member's estimate by its score on some instances that all have met. `variance` is
 * that of such a score, and 0 if there are no other instances. Unstable newcomers leave. */
void js_archive_observe(js_archive *archive, const js_score *scores, double variance);

#endif
