#include "bench/figures.h"

#include "base/memory.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static js_figure *find(const js_figures *figures, const char *table, const char *row,
                       const char *measure) {
    for (size_t i = 0; i < figures->count; i++) {
        js_figure *figure = &figures->items[i];
        if (strcmp(figure->table, table) == 0 && (!row || strcmp(figure->row, row) == 0) &&
            (!measure || strcmp(figure->measure, measure) == 0)) {
            return figure;
        }
    }
    return NULL;
}

void js_figures_add(js_figures *figures, const char *table, const char *row, const char *measure,
                    double sample) {
    js_figure *figure = find(figures, table, row, measure);
    if (!figure) {
        if (!JS_RESERVE(figures->items, figures->capacity, figures->count + 1)) {
            figures->failed = true;
            return;
        }
        figure = &figures->items[figures->count++];
        *figure = (js_figure){.measure = measure};
        snprintf(figure->table, sizeof figure->table, "%s", table);
        snprintf(figure->row, sizeof figure->row, "%s", row);
    }
    if (figure->count < JS_MAX_REPEATS) {
        size_t place = figure->count++;
        for (; place > 0 && figure->samples[place - 1] > sample; place--) {
            figure->samples[place] = figure->samples[place - 1];
        }
        figure->samples[place] = sample;
    }
}

void js_figures_note(js_figures *figures, const char *format, ...) {
    char line[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    if (!strstr(js_text_string(&figures->notes), line)) {
        js_text_printf(&figures->notes, "%s\n", line);
    }
}

static double median(const js_figure *figure) {
    return (figure->samples[(figure->count - 1) / 2] + figure->samples[figure->count / 2]) / 2;
}

static void add_summary(js_table *table, const char *measure, const js_figure *figure) {
    js_text cell = {0};
    if (figure && !isfinite(median(figure))) {
        js_text_add(&cell, "never");
    } else if (figure) {
        double middle = median(figure);
        double low = figure->samples[0];
        double high = figure->samples[figure->count - 1];
        int decimals = (middle < 100) + (middle < 10);
        js_text_printf(&cell, "%.*f", decimals, middle);
        if (low < high) {
            js_text_printf(&cell, " (%.*f-%.*f)", decimals, low, decimals, high);
        }
    }
    js_table_add_text(table, measure, js_text_string(&cell));
    js_text_destroy(&cell);
}

/* Rows and measures come in the order of their first figures. */
static void write_side_by_side(const js_figures *figures, const char *name, js_text *text) {
    const js_figure *end = figures->items + figures->count;
    js_table table = {0};
    for (const js_figure *row = figures->items; row < end; row++) {
        if (find(figures, name, row->row, NULL) != row) {
            continue;
        }
        js_table_add_text(&table, "", row->row);
        for (const js_figure *column = figures->items; column < end; column++) {
            if (find(figures, name, NULL, column->measure) == column) {
                add_summary(&table, column->measure,
                            find(figures, name, row->row, column->measure));
            }
        }
        js_table_end_row(&table);
    }
    js_text_printf(text, "%s\n", name);
    js_table_write(&table, JS_FORMAT_TABLE, name, text);
    js_text_add(text, "\n");
    js_table_destroy(&table);
}

static void write_tidy(const js_figures *figures, js_format format, js_text *text) {
    js_table table = {.infinity = "never"};
    for (size_t i = 0; i < figures->count; i++) {
        const js_figure *figure = &figures->items[i];
        js_table_add_text(&table, "table", figure->table);
        js_table_add_text(&table, "row", figure->row);
        js_table_add_text(&table, "measure", figure->measure);
        js_table_add_number(&table, "median", median(figure));
        js_table_add_number(&table, "min", figure->samples[0]);
        js_table_add_number(&table, "max", figure->samples[figure->count - 1]);
        js_table_add_count(&table, "repeats", figure->count);
        js_table_end_row(&table);
    }
    js_table_write(&table, format, "figures", text);
    js_table_destroy(&table);
}

void js_figures_write(const js_figures *figures, js_format format, js_text *text) {
    text->failed |= figures->failed;
    if (format != JS_FORMAT_TABLE) {
        write_tidy(figures, format, text);
        return;
    }
    for (size_t i = 0; i < figures->count; i++) {
        if (find(figures, figures->items[i].table, NULL, NULL) == &figures->items[i]) {
            write_side_by_side(figures, figures->items[i].table, text);
        }
    }
}

void js_figures_destroy(js_figures *figures) {
    free(figures->items);
    js_text_destroy(&figures->notes);
    *figures = (js_figures){0};
}
