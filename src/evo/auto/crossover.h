/* Crossover of two related rules. They are first aligned, as two gene sequences would be. The child
 * keeps what they share, and takes each difference from either one. So it can bring together two
 * improvements that were found apart, which swapping random subtrees seldom does. */
#ifndef JS_EVO_AUTO_CROSSOVER_H
#define JS_EVO_AUTO_CROSSOVER_H

#include "base/random.h"
#include "evo/auto/draft.h"

/* Constants in the same place get their geometric mean. Of two rules that have little in common,
 * the child is a copy of one. Neither may be longer than a draft. */
void js_cross_over(js_draft *child, const js_rule *first, const js_rule *second, js_random *random);

#endif
