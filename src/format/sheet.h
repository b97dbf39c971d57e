/* The tables in a file, as text. */
#ifndef JS_FORMAT_SHEET_H
#define JS_FORMAT_SHEET_H

#include "base/text.h"

typedef struct {
    char *name; /* NULL for a text file */
    js_text text;
    bool hidden;
} js_sheet;

/* Starts as {0}. */
typedef struct {
    js_sheet *items;
    size_t count;
    size_t capacity;
} js_sheets;

#endif
