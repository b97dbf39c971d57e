/* An operation or a machine as a row of its terminals' values. */
#ifndef JS_RULE_ROW_LAYOUT_H
#define JS_RULE_ROW_LAYOUT_H

#include "base/text.h"
#include "rule/terminal.h"

enum {
    JS_SLOT_ORDER = 0, /* breaks ties */
    JS_SLOT_COUNT = 1 + (JS_JSR_TERMINAL_COUNT > JS_MAR_TERMINAL_COUNT ? JS_JSR_TERMINAL_COUNT
                                                                       : JS_MAR_TERMINAL_COUNT)
};

/* Has room for all the terminals of either kind. */
typedef struct {
    double slots[JS_SLOT_COUNT];
} js_terminal_row;

/* In such a row, each kind's terminals follow JS_SLOT_ORDER in the order of their table. */
size_t js_terminal_slot(size_t terminal);

/* Where any row, of one kind, holds which terminals. */
typedef struct {
    size_t length; /* in doubles */
    js_terminal_set terminals;
    uint32_t slots[JS_TERMINAL_COUNT]; /* of those */
} js_row_layout;

/* Each terminal is at its js_terminal_slot, which must be below `length`. */
js_row_layout js_layout_by_table(js_terminal_set terminals, size_t length);

/* The row holds only the order and these terminals. */
js_row_layout js_layout_packed(js_terminal_set terminals);

/* Appends the name of each slot of a packed row, such as "order,PT,W". */
void js_layout_print_packed(js_terminal_set terminals, js_text *text);

/* From such names. The order comes first, and the terminals in any sequence. */
bool js_layout_read(js_row_layout *layout, js_rule_kind kind, const char *names, js_error *error);

#endif
