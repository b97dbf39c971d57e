#include "evo/tree.h"

#include "base/memory.h"
#include "rule/terminal.h"

enum { VARIATION_TRIES = 8 };

static const js_op evolved_functions[] = {JS_OP_ADD, JS_OP_SUB, JS_OP_MUL,
                                          JS_OP_DIV, JS_OP_MAX, JS_OP_MIN};

typedef struct {
    js_random *random;
    uint16_t terminals[JS_TERMINAL_COUNT];
    size_t terminal_count; /* a random constant is one more kind of leaf */
    js_node nodes[JS_MAX_NODES];
    size_t length;
} grower;

static void start_growing(grower *g, js_rule_kind kind, js_random *random) {
    g->random = random;
    g->terminal_count = 0;
    g->length = 0;
    for (size_t i = 0; i < JS_TERMINAL_COUNT; i++) {
        if (js_terminals[i].kind == kind && js_terminals[i].evolved) {
            g->terminals[g->terminal_count++] = (uint16_t)i;
        }
    }
}

/* Leaves appear from level `least_depth` on, and only leaves at `most_depth`. */
static void grow(grower *g, size_t least_depth, size_t most_depth) {
    size_t functions = most_depth > 1 ? JS_COUNT(evolved_functions) : 0;
    size_t leaves = least_depth > 1 ? 0 : g->terminal_count + 1;
    size_t pick = js_random_below(g->random, functions + leaves);
    js_node node = {.op = JS_OP_CONSTANT};
    if (pick < functions) {
        node.op = (uint16_t)evolved_functions[pick];
        for (size_t i = 0; i < js_functions[node.op].arity; i++) {
            grow(g, js_max_size(least_depth - 1, 1), most_depth - 1);
        }
    } else if (pick - functions < g->terminal_count) {
        node = (js_node){.op = JS_OP_TERMINAL, .index = g->terminals[pick - functions]};
    } else {
        node.value = 1 - js_random_unit(g->random);
    }
    g->length = js_nodes_append(g->nodes, g->length, node);
}

bool js_tree_initial(js_rule *tree, js_rule_kind kind, size_t index,
                     const js_train_settings *settings, js_random *random, js_error *error) {
    size_t depths = settings->max_initial_depth - settings->min_initial_depth + 1;
    size_t depth = settings->min_initial_depth + index / 2 % depths;
    grower g;
    start_growing(&g, kind, random);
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
    js_node *nodes = js_array(length_after(g), sizeof *nodes);
    if (!nodes) {
        return js_out_of_memory(error);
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
    if (!splice(&children[0], grafts[0], error)) {
        return false;
    }
    if (!splice(&children[1], grafts[1], error)) {
        js_rule_destroy(&children[0]);
        return false;
    }
    return true;
}

bool js_tree_mutate(js_rule *child, const js_rule *parent, const js_train_settings *settings,
                    js_random *random, js_error *error) {
    grower g;
    for (size_t try = 0; try < VARIATION_TRIES; try++) {
        start_growing(&g, parent->kind, random);
        grow(&g, 1, settings->mutation_depth);
        graft change = {parent, js_random_below(random, parent->length), g.nodes, g.length - 1};
        if (fits(change, settings->max_depth)) {
            return splice(child, change, error);
        }
    }
    return js_rule_copy(child, parent, error);
}
