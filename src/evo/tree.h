/* Random trees, and their variation. Depth counts nodes: a lone terminal has depth 1. */
#ifndef JS_EVO_TREE_H
#define JS_EVO_TREE_H

#include "base/random.h"
#include "evo/settings.h"
#include "rule/rule.h"

/* A full binary tree of this depth still fits in JS_MAX_NODES. */
enum { JS_MAX_GROWN_DEPTH = 12 };

/* The depth to which a full tree of the chosen functions fits. No tree may be grown deeper. */
size_t js_deepest_growable(const js_train_settings *settings);

/* Ramped half-and-half: as `index` counts up, the depth runs through the initial range, and trees
 * are in turn full and freely grown. */
bool js_tree_initial(js_rule *tree, js_rule_kind kind, size_t index,
                     const js_train_settings *settings, js_random *random, js_error *error);

/* Both operators pick nodes uniformly, and try again when a child would be too deep or too long.
 * If that keeps happening, the children are copies of their parents. */

/* Swaps a subtree of one parent with a subtree of the other. The children start zeroed, and are the
 * caller's to destroy, also on failure. */
bool js_tree_crossover(js_rule children[2], const js_rule *first, const js_rule *second,
                       const js_train_settings *settings, js_random *random, js_error *error);

/* Replaces a subtree by a freely grown one. */
bool js_tree_mutate(js_rule *child, const js_rule *parent, const js_train_settings *settings,
                    js_random *random, js_error *error);

#endif
