/* Repeated measurements, reported as medians with their range. */
#ifndef JS_BENCH_FIGURES_H
#define JS_BENCH_FIGURES_H

#include "format/table.h"

enum { JS_MAX_REPEATS = 101 };

/* `measure` is borrowed. A measure's name ends in its unit, or is a ratio a/b. */
typedef struct {
    char table[128];
    char row[64];
    const char *measure;
    double samples[JS_MAX_REPEATS];
    size_t count;
} js_figure;

/* Starts as {0}. Running out of memory is reported by the text that it is written to. */
typedef struct {
    js_figure *items;
    size_t count;
    size_t capacity;
    bool failed;
    js_text notes; /* a line each */
} js_figures;

/* Adds a sample to the figure of that table, row and measure. */
void js_figures_add(js_figures *figures, const char *table, const char *row, const char *measure,
                    double sample);

/* Says what was left out, or how to read a figure. The same note again adds nothing. */
void js_figures_note(js_figures *figures, const char *format, ...) JS_PRINTF(2, 3);

/* CSV and JSON have a line for each figure. Aligned, each table has its measures side by side. */
void js_figures_write(const js_figures *figures, js_format format, js_text *text);

void js_figures_destroy(js_figures *figures);

#endif
