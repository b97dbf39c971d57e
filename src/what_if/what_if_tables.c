#include "what_if/what_if_tables.h"

#include "base/file.h"
#include "base/memory.h"

#include <stdio.h>

typedef struct {
    const js_what_if *result;
    size_t figures[JS_WHAT_IF_FIGURES];
    size_t count;
    char columns[JS_WHAT_IF_FIGURES][3][40]; /* the tables borrow them */
} writer;

static void add_values(const writer *w, const js_what_if_row *row, js_table *table) {
    js_table_add_text(table, "option", js_text_string(&row->option.name));
    for (size_t i = 0; i < w->count; i++) {
        js_table_add_number(table, js_what_if_figure_name(w->figures[i]),
                            row->values[w->figures[i]].mean);
    }
}

static void add_changes(writer *w, const js_what_if_row *row, js_table *table) {
    static const char *const endings[] = {"", "_low", "_high"};
    for (size_t i = 0; i < w->count; i++) {
        const js_moments *change = &row->changes[w->figures[i]];
        const double offsets[] = {0, -js_margin(change), js_margin(change)};
        for (size_t k = 0; k < JS_COUNT(endings); k++) {
            snprintf(w->columns[i][k], sizeof w->columns[i][k], "%s_change%s",
                     js_what_if_figure_name(w->figures[i]), endings[k]);
            js_table_add_number(table, w->columns[i][k], change->mean + offsets[k]);
        }
    }
    js_table_add_number(table, "orders", row->values[JS_WHAT_IF_ORDERS].mean);
    js_table_add_number(table, "added_hours", row->option.added_hours);
    js_table_add_text(table, "changes", js_text_string(&row->option.changes));
}

static js_path change_text(const js_moments *change, double size) {
    size = fmin(size, 100 * (fabs(change->mean) + (change->squares > 0 ? js_margin(change) : 0)));
    int decimals = size >= 1000 ? 0 : 1 + (size < 10) + (size < 1);
    if (change->squares == 0) {
        return change->mean == 0 ? js_path_format("0")
                                 : js_path_format("%+.*f", decimals, change->mean);
    }
    return js_path_format("%+.*f ± %.*f", decimals, change->mean, decimals, js_margin(change));
}

static void write_changes_for_reading(const writer *w, js_text *text) {
    const js_what_if *result = w->result;
    js_table table = {0};
    for (const js_what_if_row *row = result->rows + 1; row < result->rows + result->row_count;
         row++) {
        js_table_add_text(&table, "option", js_text_string(&row->option.name));
        for (size_t i = 0; i < w->count; i++) {
            size_t k = w->figures[i];
            double size = fmax(fabs(result->rows->values[k].mean), fabs(row->values[k].mean));
            js_table_add_text(&table, js_what_if_figure_name(k),
                              change_text(&row->changes[k], size).text);
        }
        js_table_end_row(&table);
    }
    js_text_printf(text, "\nThe change from today%s:\n",
                   result->runs > 1 ? ", with its 95 % interval" : "");
    js_table_write(&table, JS_FORMAT_TABLE, "", text);
    js_table_destroy(&table);
}

void js_what_if_write(const js_what_if *result, js_objective_set objectives, js_format format,
                      js_text *text) {
    writer w = {result, .count = 0};
    JS_EACH_OBJECTIVE(k, objectives | JS_PAPER_OBJECTIVES | JS_BIT(result->objective)) {
        w.figures[w.count++] = k;
    }
    size_t last =
        result->history->shop->member_count > 0 ? JS_WHAT_IF_MEMBER_OVERTIME : JS_WHAT_IF_OVERTIME;
    for (size_t k = JS_WHAT_IF_LATE_ORDERS; k <= last; k++) {
        w.figures[w.count++] = k;
    }
    js_table table = {0};
    for (const js_what_if_row *row = result->rows; row < result->rows + result->row_count; row++) {
        add_values(&w, row, &table);
        if (format != JS_FORMAT_TABLE) {
            add_changes(&w, row, &table);
        }
        js_table_end_row(&table);
    }
    js_table_write(&table, format, "options", text);
    js_table_destroy(&table);
    if (format == JS_FORMAT_TABLE) {
        write_changes_for_reading(&w, text);
    }
}
