/* Genetic programming: individuals that are trees. */
#ifndef JS_EVO_PAPER_GP_H
#define JS_EVO_PAPER_GP_H

#include "evo/paper/representation.h"

/* Cooperative coevolution: a species of sequencing rules and one of assignment rules. */
extern const js_representation js_ccgp;

/* One species, whose individuals have both trees. A crossover or a mutation changes one of the
 * two, chosen at random. */
extern const js_representation js_ttgp;

/* Picks a parent by a tournament on fitness. In the double tournament (Luke and Panait, 2006),
 * each entrant has first won one on smallness. */
size_t js_select_parent(js_parents parents, const js_train_settings *settings, js_random *random);

#endif
