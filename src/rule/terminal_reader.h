/* Works out terminals from the records of a decision, for code that takes them as plain numbers. */
#ifndef JS_RULE_TERMINAL_READER_H
#define JS_RULE_TERMINAL_READER_H

#include "rule/interpret.h"
#include "rule/row_layout.h"

/* {0} may be destroyed. */
typedef struct {
    js_rule_kind kind;
    size_t row_length;
    js_input_set inputs; /* what the shop has to keep up for it */
    js_bytecode *bytecode;
    js_outlet outlets[JS_TERMINAL_COUNT];
    size_t count;
} js_terminal_reader;

/* It reads the terminals of the layout, and suits shops of any flexibility. */
bool js_terminal_reader_create(js_terminal_reader *reader, js_rule_kind kind,
                               const js_row_layout *layout, js_error *error);
void js_terminal_reader_destroy(js_terminal_reader *reader);

/* Takes a js_choose_fn's arguments, from row `first` on, and fills in those terminals and the
 * order that breaks ties. Other slots are left alone. */
void js_terminal_reader_fill(const js_terminal_reader *reader, const void *rows, uint32_t first,
                             uint32_t count, double now, const js_shop_view *shop, double *out);

#endif
