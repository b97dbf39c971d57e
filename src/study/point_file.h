/* A set of points to rate: a front file, or a table of numbers from any tool. */
#ifndef JS_STUDY_POINT_FILE_H
#define JS_STUDY_POINT_FILE_H

#include "base/text.h"
#include "moea/reference_front.h"

typedef struct {
    char text[64];
} js_column_name;

/* Column names, in order. */
typedef struct {
    js_column_name items[JS_MAX_DIMENSIONS];
    size_t count; /* 0 for none */
} js_column_names;

/* From "a,b,c". */
bool js_column_names_parse(js_column_names *names, const char *list, js_error *error);

/* Appends them as "a, b, c". */
void js_column_names_describe(const js_column_names *names, js_text *text);

/* Owns its points. */
typedef struct {
    js_point_list points;  /* an unstable policy is infinite */
    js_column_names names; /* none if the file has no header */
} js_point_set;

/* Takes the `wanted` columns, by name or by number from 1. With none wanted it takes a front's
 * objectives, or all columns of numbers that are not named like an id or a count. Destroy the
 * points afterwards, also on failure. */
bool js_point_file_read(js_point_set *set, const char *path, const js_column_names *wanted,
                        js_error *error);

/* Puts the set's columns in the order of `model`'s. It fails unless the two have the same names,
 * or equally many columns where one has no names. */
bool js_point_set_align(js_point_set *set, const js_point_set *model, js_error *error);

#endif
