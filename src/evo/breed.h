/* From one generation's surviving trees to their children. */
#ifndef JS_EVO_BREED_H
#define JS_EVO_BREED_H

#include "base/random.h"
#include "evo/settings.h"
#include "rule/rule.h"

/* Picks one of `count` trees that are ordered fittest first, by a tournament on fitness. In the
 * double tournament (Luke and Panait, 2006), each entrant has first won one on smallness. */
size_t js_select_parent(const js_rule *trees, size_t count, const js_train_settings *settings,
                        js_random *random);

/* Makes `count` children of `count` parents that are ordered fittest first. `children` starts
 * zeroed, and is the caller's to destroy, also on failure. */
bool js_breed_trees(js_rule *children, const js_rule *parents, size_t count,
                    const js_train_settings *settings, js_random *random, js_error *error);

#endif
