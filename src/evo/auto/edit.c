#include "evo/auto/edit.h"

#include "base/memory.h"
#include "rule/parse.h"

#include <math.h>

enum { TRIES_FOR_A_FIT = 12 };

/* Each kind of edit writes into `part` what takes the place of the parent's subtree at `at`. */
typedef struct {
    const js_editor *editor;
    js_random *random;
    const js_draft *parent;
    const js_rule *donor;
    size_t at;
    js_draft part;
} edit;

static bool chance(edit *e, double share) {
    return js_random_unit(e->random) < share;
}

/* Even on a logarithmic scale. */
static double factor_between(edit *e, double least, double most) {
    return least * exp(js_random_unit(e->random) * log(most / least));
}

static void push(edit *e, js_node node) {
    js_draft_add(&e->part, node);
}

static void push_function(edit *e, js_op op) {
    push(e, (js_node){.op = (uint16_t)op});
}

static void push_original(edit *e) {
    js_draft_add_subtree(&e->part, e->parent->nodes, e->at);
}

static bool is_usable(double constant) {
    return fabs(constant) > 1e-12 && fabs(constant) < 1e12;
}

static void push_constant(edit *e, double value) {
    e->part.is_spoilt = e->part.is_spoilt || !is_usable(value);
    push(e, js_rounded_constant(value));
}

/* Multiplies what was pushed last, unless that would change little. */
static void scale_last(edit *e, double factor) {
    if (!(factor > 0.75 && factor < 1.35) &&
        e->editor->settings->leaves[e->editor->kind].has_constants) {
        push_constant(e, factor);
        push_function(e, JS_OP_MUL);
    }
}

static void push_terminal(edit *e) {
    const js_symbols *symbols = e->editor->symbols;
    size_t terminals = symbols->leaves - e->editor->settings->leaves[e->editor->kind].has_constants;
    push(e, js_symbol_make(symbols, symbols->functions + js_random_below(e->random, terminals),
                           e->random));
}

static void push_leaf(edit *e) {
    const js_symbols *symbols = e->editor->symbols;
    js_node leaf = js_symbol_make(
        symbols, symbols->functions + js_random_below(e->random, symbols->leaves), e->random);
    push(e, leaf.op == JS_OP_CONSTANT ? js_rounded_constant(leaf.value) : leaf);
}

static void push_from_donor(edit *e) {
    js_draft_add_subtree(&e->part, e->donor->nodes, js_random_below(e->random, e->donor->length));
}

/* A terminal, a part of the donor, or a few leaves that are mostly divided or multiplied. */
static void push_term(edit *e) {
    static const js_op others[] = {JS_OP_MAX, JS_OP_MAX, JS_OP_MIN,
                                   JS_OP_MIN, JS_OP_ADD, JS_OP_SUB};
    if (chance(e, 0.5)) {
        push_terminal(e);
    } else if (chance(e, 0.15)) {
        push_from_donor(e);
    } else {
        push_leaf(e);
        do {
            push_leaf(e);
            js_op usual = chance(e, 0.6) ? JS_OP_DIV : JS_OP_MUL;
            js_op other = others[js_random_below(e->random, JS_COUNT(others))];
            push_function(e, chance(e, 0.7) ? usual : other);
        } while (chance(e, 0.2));
    }
}

static js_magnitude original_magnitude(const edit *e) {
    return js_magnitude_of(e->editor->sample, e->parent->nodes, e->at);
}

static js_magnitude last_magnitude(const edit *e) {
    return e->part.is_spoilt
               ? (js_magnitude){1, 1}
               : js_magnitude_of(e->editor->sample, e->part.nodes, e->part.length - 1);
}

/* x + c T, or x - c T. Often x is the whole rule: a search that has stalled mostly lacks a term
 * there. */
static void add_term(edit *e) {
    e->at = chance(e, 0.35) ? e->parent->length - 1 : e->at;
    push_original(e);
    push_term(e);
    js_magnitude old = original_magnitude(e);
    js_magnitude term = last_magnitude(e);
    double even =
        old.spread > 0 && term.spread > 0 ? old.spread / term.spread : old.size / term.size;
    scale_last(e, even * factor_between(e, 0.08, 1.5));
    push_function(e, chance(e, 0.5) ? JS_OP_ADD : JS_OP_SUB);
}

/* x * T or x / T; or more gently, with T + c or exp(c T) */
static void add_factor(edit *e) {
    push_original(e);
    push_term(e);
    if (e->editor->settings->functions & JS_BIT(JS_OP_EXP) && chance(e, 0.25)) {
        scale_last(e, factor_between(e, 0.1, 2) / last_magnitude(e).size);
        push_function(e, JS_OP_EXP);
    } else if (chance(e, 0.6)) {
        push_constant(e, last_magnitude(e).size * factor_between(e, 0.5, 12));
        push_function(e, JS_OP_ADD);
    }
    push_function(e, chance(e, 0.5) ? JS_OP_MUL : JS_OP_DIV);
}

/* The greater or the less of x and a bound: 0, a constant or c T. */
static void add_bound(edit *e) {
    push_original(e);
    double size = original_magnitude(e).size * factor_between(e, 0.25, 3);
    if (chance(e, 0.2)) {
        push(e, (js_node){.op = JS_OP_CONSTANT});
    } else if (chance(e, 0.25)) {
        push_constant(e, size);
    } else {
        push_term(e);
        scale_last(e, size / last_magnitude(e).size * (chance(e, 0.25) ? -1 : 1));
    }
    push_function(e, chance(e, 0.5) ? JS_OP_MAX : JS_OP_MIN);
}

static void tune_constant(edit *e) {
    const js_node *nodes = e->parent->nodes;
    for (size_t try = 0; try < TRIES_FOR_A_FIT / 2 && nodes[e->at].op != JS_OP_CONSTANT; try++) {
        e->at = js_random_below(e->random, e->parent->length);
    }
    double factor = factor_between(e, 0.4, 2.5);
    if (nodes[e->at].op == JS_OP_CONSTANT) {
        push_constant(e, nodes[e->at].value * factor);
    } else {
        push_original(e);
        scale_last(e, factor);
    }
}

static void replace_by_term(edit *e) {
    push_term(e);
    if (chance(e, 0.4)) {
        scale_last(e, original_magnitude(e).size / last_magnitude(e).size);
    }
}

/* Any function of the set, on the old function's arguments or on x and new terms. */
static void change_function(edit *e) {
    const js_symbols *symbols = e->editor->symbols;
    js_node function = symbols->items[js_random_below(e->random, symbols->functions)];
    size_t arity = js_functions[function.op].arity;
    if (js_functions[e->parent->nodes[e->at].op].arity == arity) {
        push_original(e);
        e->part.length -= !e->part.is_spoilt;
    } else {
        for (size_t i = 2; i < arity; i++) {
            push_term(e);
        }
        push_original(e);
        if (arity > 1) {
            push_term(e);
        }
    }
    push(e, function);
}

static void keep_one_argument(edit *e) {
    const js_node *nodes = e->parent->nodes;
    for (size_t try = 0; try < TRIES_FOR_A_FIT && nodes[e->at].size == 1; try++) {
        e->at = js_random_below(e->random, e->parent->length);
    }
    size_t arity = js_functions[nodes[e->at].op].arity;
    e->part.is_spoilt = arity == 0;
    if (arity > 0) {
        js_draft_add_subtree(&e->part, nodes,
                             js_node_argument(nodes, e->at, js_random_below(e->random, arity)));
    }
}

/* The first few are the scaled edits. */
static const struct {
    void (*make)(edit *e);
    size_t weight;
} kinds[] = {{add_term, 8},          {add_factor, 4},      {add_bound, 3},
             {tune_constant, 2},     {replace_by_term, 3}, {change_function, 2},
             {keep_one_argument, 3}, {push_from_donor, 5}};

enum { SCALED_KINDS = 4 };

static void make_part(edit *e) {
    size_t kind = js_uses_part(e->editor->settings, JS_PART_SCALED_EDITS) ? 0 : SCALED_KINDS;
    size_t total = 0;
    for (size_t i = kind; i < JS_COUNT(kinds); i++) {
        total += kinds[i].weight;
    }
    size_t ticket = js_random_below(e->random, total);
    for (; kind + 1 < JS_COUNT(kinds) && ticket >= kinds[kind].weight; kind++) {
        ticket -= kinds[kind].weight;
    }
    kinds[kind].make(e);
}

bool js_keeps_to_symbols(const js_node *nodes, size_t length, js_rule_kind kind,
                         const js_train_settings *settings) {
    bool keeps = true;
    for (const js_node *node = nodes; keeps && node < nodes + length; node++) {
        if (node->op == JS_OP_TERMINAL) {
            keeps = JS_SET_HAS(settings->leaves[kind].terminals, node->index);
        } else if (node->op == JS_OP_CONSTANT) {
            keeps = node->value == 0 || settings->leaves[kind].has_constants;
        } else {
            keeps = (settings->functions | JS_BIT(JS_OP_NEG)) & JS_BIT(node->op);
        }
    }
    return keeps;
}

bool js_parse_allowed(js_rule *rule, js_rule_kind kind, const char *formula,
                      const js_train_settings *settings, js_error *error) {
    bool ok = js_rule_parse(rule, kind, formula, error);
    if (ok && !js_keeps_to_symbols(rule->nodes, rule->length, kind, settings)) {
        js_rule_destroy(rule);
    }
    return ok;
}

/* Most nodes are leaves or just above them, so a second draw sometimes favours the larger. */
static size_t draw_place(const js_draft *rule, js_random *random) {
    size_t first = js_random_below(random, rule->length);
    size_t second = js_random_below(random, rule->length);
    return js_random_below(random, 2) == 1 && rule->nodes[second].size > rule->nodes[first].size
               ? second
               : first;
}

static bool apply(const edit *e, js_draft *child, size_t most_nodes) {
    js_draft_splice(child, e->parent, e->at, &e->part);
    return !child->is_spoilt && child->length <= most_nodes &&
           js_keeps_to_symbols(child->nodes, child->length, e->editor->kind, e->editor->settings);
}

bool js_edit(js_draft *child, const js_draft *parent, const js_rule *donor, size_t most_nodes,
             const js_editor *editor) {
    edit e = {editor, editor->random, parent, donor, .at = draw_place(parent, editor->random)};
    make_part(&e);
    return apply(&e, child, most_nodes);
}

bool js_blend(js_draft *child, const js_draft *parent, const js_rule *donor, size_t most_nodes,
              const js_editor *editor) {
    edit e = {editor, editor->random, parent, donor, .at = parent->length - 1};
    push_original(&e);
    js_draft_add_subtree(&e.part, donor->nodes, donor->length - 1);
    double even = original_magnitude(&e).spread / last_magnitude(&e).spread;
    scale_last(&e, even * factor_between(&e, 0.03, 1));
    push_function(&e, JS_OP_ADD);
    return apply(&e, child, most_nodes);
}

bool js_prune_anywhere(js_draft *child, const js_draft *parent, const js_editor *editor) {
    edit e = {editor, editor->random, parent,
              .at = js_random_below(editor->random, parent->length)};
    keep_one_argument(&e);
    js_draft_splice(child, parent, e.at, &e.part);
    return !child->is_spoilt;
}

/* Such as 2 - 3, x + 2 + 3 or x * 2 / 3, where `node` comes next. */
static bool fold(js_draft *rule, js_node node) {
    const js_node *end = rule->nodes + rule->length;
    if (js_functions[node.op].arity != 2 || end[-1].op != JS_OP_CONSTANT) {
        return false;
    }
    bool is_chain = (end[-2].op == JS_OP_MUL && (node.op == JS_OP_MUL || node.op == JS_OP_DIV)) ||
                    (end[-2].op == JS_OP_ADD && (node.op == JS_OP_ADD || node.op == JS_OP_SUB));
    js_node *other = &rule->nodes[rule->length - 2 - is_chain];
    double value = js_apply(node.op, (double[]){other->value, end[-1].value, 0});
    if (other->op != JS_OP_CONSTANT || end[-1].value == 0 || !is_usable(value)) {
        return false;
    }
    *other = js_rounded_constant(value);
    other->size = 1;
    rule->length--;
    return true;
}

void js_vary_constants(js_draft *rule, double spread, const js_editor *editor) {
    size_t length = rule->length;
    rule->length = 0;
    for (size_t i = 0; i < length; i++) {
        js_node node = rule->nodes[i];
        if (node.op == JS_OP_CONSTANT) {
            double value = node.value * exp(js_random_normal(editor->random, 0, spread));
            node = is_usable(value) ? js_rounded_constant(value) : node;
        }
        if (!fold(rule, node)) {
            js_draft_add(rule, node);
        }
    }
}
