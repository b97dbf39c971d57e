#include "evo/tree.h"

#include "base/memory.h"
#include "evo/symbols.h"

enum { VARIATION_TRIES = 8 };

typedef struct {
    js_random *random;
    js_symbols symbols;
    js_node nodes[JS_MAX_NODES];
    size_t length;
} grower;

static void start_growing(grower *g, js_rule_kind kind, const js_train_settings *settings,
                          js_random *random) {
    g->random = random;
    g->symbols = js_symbols_for(settings, kind);
    g->length = 0;
}

/* Leaves appear from level `least_depth` on, and only leaves at `most_depth`. */
static void grow(grower *g, size_t least_depth, size_t most_depth) {
    size_t first = most_depth > 1 ? 0 : g->symbols.functions;
    size_t end = g->symbols.functions + (least_depth > 1 ? 0 : g->symbols.leaves);
    size_t pick = first + js_random_below(g->random, end - first);
    js_node node = js_symbol_make(&g->symbols, pick, g->random);
    for (size_t i = 0; i < js_functions[node.op].arity; i++) {
        grow(g, js_max_size(least_depth - 1, 1), most_depth - 1);
    }
    g->length = js_nodes_append(g->nodes, g->length, node);
}

size_t js_deepest_growable(const js_train_settings *settings) {
    size_t arity = js_symbols_for(settings, JS_JSR).max_arity;
    size_t depth = 1;
    for (size_t nodes = 1 + arity; nodes <= JS_MAX_NODES && depth < JS_MAX_GROWN_DEPTH; depth++) {
        nodes = 1 + arity * nodes;
    }
    return depth;
}

bool js_tree_initial(js_rule *tree, js_rule_kind kind, size_t index,
                     const js_train_settings *settings, js_random *random, js_error *error) {
    size_t depths = settings->max_initial_depth - settings->min_initial_depth + 1;
    size_t depth = settings->min_initial_depth + index / 2 % depths;
    grower g;
    start_growing(&g, kind, settings, random);
    grow(&g, index % 2 == 0 ? depth : settings->min_initial_depth, depth);
    return js_rule_create(tree, kind, g.nodes, g.length, error);
}

/* The subtree of `host` at `cut` gives way to the subtree of `donor` at `root`. */
typedef struct {
    const js_rule *host;
    size_t cut;
    const js_node *donor;
    size_t root;
} graft;

static size_t ancestors_of(const js_rule *tree, size_t at) {
    size_t ancestors = 0;
    for (size_t i = at + 1; i < tree->length; i++) {
        ancestors += i - at < tree->nodes[i].size;
    }
    return ancestors;
}

static size_t length_after(graft g) {
    return g.host->length - g.host->nodes[g.cut].size + g.donor[g.root].size;
}

static bool fits(graft g, size_t max_depth) {
    return length_after(g) <= JS_MAX_NODES &&
           ancestors_of(g.host, g.cut) + js_node_depth(g.donor, g.root) <= max_depth;
}

static size_t append_slice(js_node *nodes, size_t length, const js_node *from, size_t count) {
    for (size_t i = 0; i < count; i++) {
        length = js_nodes_append(nodes, length, from[i]);
    }
    return length;
}

static bool splice(js_rule *child, graft g, js_error *error) {
    js_node *nodes = js_allocate(length_after(g), sizeof *nodes, error);
    if (!nodes) {
        return false;
    }
    const js_node *host = g.host->nodes;
    size_t donated = g.donor[g.root].size;
    size_t length = append_slice(nodes, 0, host, g.cut + 1 - host[g.cut].size);
    length = append_slice(nodes, length, g.donor + (g.root + 1 - donated), donated);
    length = append_slice(nodes, length, host + g.cut + 1, g.host->length - g.cut - 1);
    *child = (js_rule){g.host->kind, length, nodes};
    return true;
}

bool js_tree_crossover(js_rule children[2], const js_rule *first, const js_rule *second,
                       const js_train_settings *settings, js_random *random, js_error *error) {
    /* The last resort: each parent grafted onto itself, at the root. */
    graft grafts[2] = {{first, first->length - 1, first->nodes, first->length - 1},
                       {second, second->length - 1, second->nodes, second->length - 1}};
    for (size_t try = 0; try < VARIATION_TRIES; try++) {
        size_t in_first = js_random_below(random, first->length);
        size_t in_second = js_random_below(random, second->length);
        graft one = {first, in_first, second->nodes, in_second};
        graft other = {second, in_second, first->nodes, in_first};
        if (fits(one, settings->max_depth) && fits(other, settings->max_depth)) {
            grafts[0] = one;
            grafts[1] = other;
            break;
        }
    }
    return splice(&children[0], grafts[0], error) && splice(&children[1], grafts[1], error);
}

bool js_tree_mutate(js_rule *child, const js_rule *parent, const js_train_settings *settings,
                    js_random *random, js_error *error) {
    grower g;
    for (size_t try = 0; try < VARIATION_TRIES; try++) {
        start_growing(&g, parent->kind, settings, random);
        grow(&g, 1, settings->mutation_depth);
        graft change = {parent, js_random_below(random, parent->length), g.nodes, g.length - 1};
        if (fits(change, settings->max_depth)) {
            return splice(child, change, error);
        }
    }
    return js_rule_copy(child, parent, error);
}
