#include "rule/row_layout.h"

#include "base/memory.h"
#include "rule/print.h"

#include <string.h>

static const char order[] = "order";

size_t js_terminal_slot(size_t terminal) {
    size_t slot = JS_SLOT_ORDER + 1;
    for (size_t i = 0; i < terminal; i++) {
        slot += js_terminals[i].kind == js_terminals[terminal].kind;
    }
    return slot;
}

js_row_layout js_layout_by_table(js_terminal_set terminals, size_t length) {
    js_row_layout layout = {.length = length, .terminals = terminals};
    for (size_t i = 0; i < JS_TERMINAL_COUNT; i++) {
        layout.slots[i] = JS_SET_HAS(terminals, i) ? (uint32_t)js_terminal_slot(i) : 0;
    }
    return layout;
}

static void append(js_row_layout *layout, size_t terminal) {
    JS_SET_ADD(layout->terminals, terminal);
    layout->slots[terminal] = (uint32_t)layout->length++;
}

js_row_layout js_layout_packed(js_terminal_set terminals) {
    js_row_layout layout = {.length = JS_SLOT_ORDER + 1};
    for (size_t i = 0; i < JS_TERMINAL_COUNT; i++) {
        if (JS_SET_HAS(terminals, i)) {
            append(&layout, i);
        }
    }
    return layout;
}

void js_layout_print_packed(js_terminal_set terminals, js_text *text) {
    js_text_printf(text, "%s%s", order, JS_SET_COUNT(terminals) > 0 ? "," : "");
    js_terminals_print(terminals, ",", text);
}

bool js_layout_read(js_row_layout *layout, js_rule_kind kind, const char *names, js_error *error) {
    const char *purpose = js_rule_kind_purpose(kind);
    *layout = (js_row_layout){.length = JS_SLOT_ORDER + 1};
    size_t length = strcspn(names, ",");
    if (length != strlen(order) || strncmp(names, order, length) != 0) {
        return JS_FAIL_INPUT(error, "this export's %s rows do not start with '%s'", purpose, order);
    }
    for (const char *at = names + length; *at == ','; at += length) {
        length = strcspn(++at, ",");
        size_t terminal = js_terminal_find(at, length);
        if (terminal == JS_TERMINAL_COUNT || js_terminals[terminal].kind != kind) {
            return JS_FAIL_INPUT(
                error,
                "this export reads the %s terminal '%.*s', which this jitshop lacks; "
                "load it with the jitshop that made it, or a later one",
                purpose, (int)js_min_size(length, 64), at);
        }
        if (JS_SET_HAS(layout->terminals, terminal)) {
            return JS_FAIL_INPUT(error, "this export's %s rows hold '%s' twice", purpose,
                                 js_terminals[terminal].name);
        }
        append(layout, terminal);
    }
    return true;
}
