#include "problem/job_file/columns.h"

#include "base/memory.h"

void js_drop_column(js_columns *columns, js_column column) {
    const size_t held[] = {columns->positions[column], columns->companions[column]};
    columns->positions[column] = columns->companions[column] = JS_NO_POSITION;
    columns->rivals[column] = JS_NO_POSITION;
    for (size_t i = 0; i < JS_COUNT(held); i++) {
        if (held[i] != JS_NO_POSITION && columns->meanings[held[i]] == column) {
            columns->meanings[held[i]] = JS_COLUMN_COUNT;
        }
    }
}

/* An order's earliest start holds for all its operations. */
static void take_available_as_orders(js_columns *columns) {
    size_t *const lists[] = {columns->positions, columns->companions, columns->rivals};
    for (size_t i = 0; i < JS_COUNT(lists); i++) {
        size_t position = lists[i][JS_COLUMN_ORDER_AVAILABLE] = lists[i][JS_COLUMN_AVAILABLE];
        if (position != JS_NO_POSITION && columns->meanings[position] == JS_COLUMN_AVAILABLE) {
            columns->meanings[position] = JS_COLUMN_ORDER_AVAILABLE;
        }
    }
}

void js_take_as_orders(js_columns *columns) {
    if (!js_has_column(columns, JS_COLUMN_ORDER_AVAILABLE)) {
        take_available_as_orders(columns);
    }
    for (js_column column = JS_COLUMN_JOB + 1; column < JS_COLUMN_COUNT; column++) {
        js_drop_column(columns, column);
    }
    for (size_t i = 0; i < columns->header.width; i++) {
        js_column *meaning = &columns->meanings[i];
        *meaning =
            *meaning > JS_COLUMN_JOB && *meaning != JS_COLUMN_UNREAD ? JS_COLUMN_COUNT : *meaning;
    }
    columns->layout = JS_ORDERS;
}
