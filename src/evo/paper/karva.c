#include "evo/paper/karva.h"

#include "base/memory.h"

enum { MAX_LENGTH = JS_MAX_HEAD_LENGTH * JS_MAX_ARITY + 1 };

js_karva js_karva_for(const js_train_settings *settings, js_rule_kind kind) {
    js_karva karva = {kind, js_symbols_for(settings, kind), settings->head_length, 0};
    karva.length = karva.head * karva.symbols.max_arity + 1;
    return karva;
}

typedef struct {
    const js_node *chromosome;
    size_t first_argument[MAX_LENGTH];
    js_node nodes[MAX_LENGTH];
    size_t length;
} expression;

static void append_subtree(expression *e, size_t at) {
    for (size_t i = 0; i < js_functions[e->chromosome[at].op].arity; i++) {
        append_subtree(e, e->first_argument[at] + i);
    }
    e->length = js_nodes_append(e->nodes, e->length, e->chromosome[at]);
}

bool js_karva_express(const js_karva *karva, const js_node *chromosome, js_rule *rule,
                      js_error *error) {
    expression e = {.chromosome = chromosome};
    for (size_t at = 0, used = 1; at < used; at++) {
        e.first_argument[at] = used;
        used += js_functions[chromosome[at].op].arity;
    }
    append_subtree(&e, 0);
    return js_rule_create(rule, karva->kind, e.nodes, e.length, error);
}

void js_karva_mutate(const js_karva *karva, js_node *chromosome, double rate, js_random *random) {
    const js_symbols *symbols = &karva->symbols;
    for (size_t at = 0; at < karva->length; at++) {
        if (js_random_unit(random) < rate) {
            bool function = at < karva->head && js_random_below(random, 2) == 0;
            size_t pick = function ? js_random_below(random, symbols->functions)
                                   : symbols->functions + js_random_below(random, symbols->leaves);
            chromosome[at] = js_symbol_make(symbols, pick, random);
        }
    }
}

static void transpose(const js_karva *karva, js_node *chromosome, size_t from, size_t to,
                      js_random *random) {
    size_t room = js_min_size(karva->length - from, karva->head - to);
    size_t count = js_min_size(1 + js_random_below(random, JS_MAX_TRANSPOSON), room);
    js_node transposon[JS_MAX_TRANSPOSON];
    memcpy(transposon, chromosome + from, count * sizeof(js_node));
    memmove(chromosome + to + count, chromosome + to, (karva->head - to - count) * sizeof(js_node));
    memcpy(chromosome + to, transposon, count * sizeof(js_node));
}

void js_karva_transpose_is(const js_karva *karva, js_node *chromosome, js_random *random) {
    size_t from = js_random_below(random, karva->length);
    size_t to = 1 + js_random_below(random, karva->head - 1);
    transpose(karva, chromosome, from, to, random);
}

void js_karva_transpose_ris(const js_karva *karva, js_node *chromosome, js_random *random) {
    size_t from = js_random_below(random, karva->head);
    while (from < karva->head && js_functions[chromosome[from].op].arity == 0) {
        from++;
    }
    if (from < karva->head) {
        transpose(karva, chromosome, from, 0, random);
    }
}

static void swap_stretch(js_node *a, js_node *b, size_t start, size_t end) {
    for (size_t at = start; at < end; at++) {
        js_node held = a[at];
        a[at] = b[at];
        b[at] = held;
    }
}

void js_karva_recombine_one_point(const js_karva *karva, js_node *a, js_node *b,
                                  js_random *random) {
    swap_stretch(a, b, 1 + js_random_below(random, karva->length - 1), karva->length);
}

/* Two different cuts, each between two symbols. */
void js_karva_recombine_two_points(const js_karva *karva, js_node *a, js_node *b,
                                   js_random *random) {
    size_t cut = 1 + js_random_below(random, karva->length - 1);
    size_t other = 1 + js_random_below(random, karva->length - 2);
    other += other >= cut;
    swap_stretch(a, b, js_min_size(cut, other), js_max_size(cut, other));
}
