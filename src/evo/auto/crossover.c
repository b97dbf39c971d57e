#include "evo/auto/crossover.h"

#include <math.h>

/* What a pair of equal nodes adds to an alignment. A terminal says more than a function. */
enum { FOR_A_TERMINAL = 3, FOR_ANOTHER_NODE = 2 };

/* The least worth, for each node of the two, at which subtrees count as related. */
#define RELATED_RULES 0.5
#define RELATED_BELOW_OTHER_FUNCTIONS 0.6

/* A subtree of each parent. */
typedef struct {
    size_t root[2];
} pair;

typedef struct {
    const js_node *nodes[2];
    int16_t worth[JS_MOST_DRAFT_NODES][JS_MOST_DRAFT_NODES]; /* of each pair's best alignment */
    js_draft *child;
    js_random *random;
} alignment;

static const js_node *root_of(const alignment *a, pair p, size_t side) {
    return &a->nodes[side][p.root[side]];
}

static size_t arity_of(const alignment *a, pair p, size_t side) {
    return js_functions[root_of(a, p, side)->op].arity;
}

static pair with_argument(const alignment *a, pair p, size_t side, size_t which) {
    p.root[side] = js_node_argument(a->nodes[side], p.root[side], which);
    return p;
}

static pair with_arguments(const alignment *a, pair p, size_t which) {
    return with_argument(a, with_argument(a, p, 0, which), 1, which);
}

static int worth_of(const alignment *a, pair p) {
    return a->worth[p.root[0]][p.root[1]];
}

static int worth_of_roots(const alignment *a, pair p) {
    const js_node *x = root_of(a, p, 0);
    const js_node *y = root_of(a, p, 1);
    if (x->op == JS_OP_TERMINAL) {
        return y->op == JS_OP_TERMINAL && x->index == y->index ? FOR_A_TERMINAL : 0;
    }
    return x->op == y->op ? FOR_ANOTHER_NODE : 0;
}

/* With the roots side by side; -1 if they cannot be. */
static int worth_root_to_root(const alignment *a, pair p) {
    if (arity_of(a, p, 0) != arity_of(a, p, 1)) {
        return -1;
    }
    int worth = worth_of_roots(a, p);
    for (size_t which = 0; which < arity_of(a, p, 0); which++) {
        worth += worth_of(a, with_arguments(a, p, which));
    }
    return worth;
}

/* The other way is that one side has wrapped the other, as x + 2 * PT has wrapped x. */
static int best_worth(const alignment *a, pair p) {
    int best = worth_root_to_root(a, p);
    for (size_t side = 0; side < 2; side++) {
        for (size_t which = 0; which < arity_of(a, p, side); which++) {
            int wrapped = worth_of(a, with_argument(a, p, side, which));
            best = wrapped > best ? wrapped : best;
        }
    }
    return best;
}

static bool are_related(const alignment *a, pair p, double least) {
    return worth_of(a, p) >= least * (root_of(a, p, 0)->size + root_of(a, p, 1)->size);
}

static void take_either(alignment *a, pair p) {
    size_t side = js_random_below(a->random, 2);
    js_draft_add_subtree(a->child, a->nodes[side], p.root[side]);
}

static void mix(alignment *a, pair p);

static void mix_root_to_root(alignment *a, pair p) {
    if (worth_of_roots(a, p) == 0 && !are_related(a, p, RELATED_BELOW_OTHER_FUNCTIONS)) {
        take_either(a, p);
        return;
    }
    for (size_t which = 0; which < arity_of(a, p, 0); which++) {
        mix(a, with_arguments(a, p, which));
    }
    size_t side = js_random_below(a->random, 2);
    js_node node = *root_of(a, p, side);
    const js_node *other = root_of(a, p, !side);
    if (node.op == JS_OP_CONSTANT && other->op == JS_OP_CONSTANT && node.value * other->value > 0) {
        node = js_rounded_constant(copysign(sqrt(node.value * other->value), node.value));
    }
    js_draft_add(a->child, node);
}

static void mix_within_wrapping(alignment *a, pair p, size_t side, size_t wrapped) {
    bool keeps = js_random_below(a->random, 2) == 1;
    for (size_t which = 0; which < arity_of(a, p, side); which++) {
        pair inner = with_argument(a, p, side, which);
        if (which == wrapped) {
            mix(a, inner);
        } else if (keeps) {
            js_draft_add_subtree(a->child, a->nodes[side], inner.root[side]);
        }
    }
    if (keeps) {
        js_draft_add(a->child, *root_of(a, p, side));
    }
}

static void mix(alignment *a, pair p) {
    for (size_t side = 0; worth_root_to_root(a, p) < worth_of(a, p) && side < 2; side++) {
        for (size_t which = 0; which < arity_of(a, p, side); which++) {
            if (worth_of(a, with_argument(a, p, side, which)) == worth_of(a, p)) {
                mix_within_wrapping(a, p, side, which);
                return;
            }
        }
    }
    mix_root_to_root(a, p);
}

void js_cross_over(js_draft *child, const js_rule *first, const js_rule *second,
                   js_random *random) {
    alignment a = {{first->nodes, second->nodes}, .child = child, .random = random};
    for (size_t i = 0; i < first->length; i++) {
        for (size_t j = 0; j < second->length; j++) {
            a.worth[i][j] = (int16_t)best_worth(&a, (pair){{i, j}});
        }
    }
    pair whole = {{first->length - 1, second->length - 1}};
    *child = (js_draft){0};
    if (are_related(&a, whole, RELATED_RULES)) {
        mix(&a, whole);
    } else {
        take_either(&a, whole);
    }
}
