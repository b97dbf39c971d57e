/* Gene expression programming: an individual is two Karva chromosomes, one for each rule. Each
 * operator meets each chromosome with its own chance, and never mixes the two kinds. */
#ifndef JS_EVO_PAPER_GEP_H
#define JS_EVO_PAPER_GEP_H

#include "evo/paper/representation.h"

extern const js_representation js_gep;

/* Picks a parent with a chance in proportion to 1 / (1 + rank). */
size_t js_spin_roulette(js_parents parents, js_random *random);

#endif
