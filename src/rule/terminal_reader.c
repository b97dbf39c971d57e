#include "rule/terminal_reader.h"

bool js_terminal_reader_create(js_terminal_reader *reader, js_rule_kind kind,
                               const js_row_layout *layout, js_error *error) {
    *reader = (js_terminal_reader){.kind = kind, .row_length = layout->length};
    js_program program;
    uint32_t steps[JS_TERMINAL_COUNT];
    if (!js_program_of_terminals(&program, kind, layout->terminals, steps, error)) {
        return false;
    }
    for (size_t i = 0; i < JS_TERMINAL_COUNT; i++) {
        if (JS_SET_HAS(layout->terminals, i)) {
            reader->outlets[reader->count++] = (js_outlet){steps[i], layout->slots[i]};
        }
    }
    reader->inputs = program.inputs;
    reader->bytecode = js_bytecode_create(&program, error);
    js_program_destroy(&program);
    return reader->bytecode != NULL;
}

void js_terminal_reader_destroy(js_terminal_reader *reader) {
    js_bytecode_destroy(reader->bytecode);
    *reader = (js_terminal_reader){0};
}

void js_terminal_reader_fill(const js_terminal_reader *reader, const void *rows, uint32_t first,
                             uint32_t count, double now, const js_shop_view *shop, double *out) {
    bool sequencing = reader->kind == JS_JSR;
    const js_waiting *queue = sequencing ? (const js_waiting *)rows + first : NULL;
    for (uint32_t i = 0; i < count; i++) {
        out[i * reader->row_length + JS_SLOT_ORDER] =
            sequencing ? (uint32_t)(queue[i].ticket >> 32) : first + i;
    }
    if (reader->count > 0) {
        js_bytecode_tabulate(reader->bytecode, reader->outlets, reader->count,
                             sequencing ? (const void *)queue : (const js_candidate *)rows + first,
                             count, now, shop, out, reader->row_length);
    }
}
