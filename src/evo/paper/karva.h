/* Chromosomes in Karva notation (Ferreira, 2001): a fixed string of symbols that is read as a
 * tree level by level. The head may hold anything. The tail holds only leaves, and enough of them
 * to complete any head, so every string is a valid rule. In
 *
 *     + * W PT 0.5 | OL TIQ PT W W OL
 *
 * the first five spell PT * 0.5 + W, and the rest is not expressed until a change reaches it. A
 * constant carries its value along wherever it moves. */
#ifndef JS_EVO_PAPER_KARVA_H
#define JS_EVO_PAPER_KARVA_H

#include "evo/symbols.h"

/* A chain this deep still parses back from text. */
enum { JS_MAX_HEAD_LENGTH = 100, JS_MAX_TRANSPOSON = 3 };

typedef struct {
    js_rule_kind kind;
    js_symbols symbols;
    size_t head;
    size_t length; /* head and tail */
} js_karva;

js_karva js_karva_for(const js_train_settings *settings, js_rule_kind kind);

bool js_karva_express(const js_karva *karva, const js_node *chromosome, js_rule *rule,
                      js_error *error);

/* Draws each symbol anew with the chance `rate`; 1 makes a random chromosome. In the head, a
 * function and a leaf are equally likely. */
void js_karva_mutate(const js_karva *karva, js_node *chromosome, double rate, js_random *random);

/* Both copy 1 to JS_MAX_TRANSPOSON symbols into the head, whose end falls off. IS takes them from
 * anywhere to any place but the root. RIS takes them to the root, from the first function at or
 * after a random place in the head; if there is none, nothing changes. */
void js_karva_transpose_is(const js_karva *karva, js_node *chromosome, js_random *random);
void js_karva_transpose_ris(const js_karva *karva, js_node *chromosome, js_random *random);

/* Swap everything after one random cut, or between two. */
void js_karva_recombine_one_point(const js_karva *karva, js_node *a, js_node *b, js_random *random);
void js_karva_recombine_two_points(const js_karva *karva, js_node *a, js_node *b,
                                   js_random *random);

#endif
