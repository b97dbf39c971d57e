/* Cooperative coevolution: one population of sequencing rules and one of assignment rules.
 *
 * Each holds its parents and their children. Every generation shuffles both into new pairs, and a
 * rule's fitness is that of its pair. The rules of the better half of the pairs are the next
 * parents. The first generation has no parents yet, so both halves start random. */
#ifndef JS_EVO_CCGP_H
#define JS_EVO_CCGP_H

#include "evo/representation.h"

extern const js_representation js_ccgp;

#endif
