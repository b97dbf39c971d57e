/* The cells of the columns that an instance carries, while its file is read. They are kept by line,
 * beside the rows, so no other stage of reading knows of them. */
#ifndef JS_PROBLEM_JOB_FILE_CARRIED_TABLES_H
#define JS_PROBLEM_JOB_FILE_CARRIED_TABLES_H

#include "base/interner.h"
#include "problem/instance/carried.h"

#include <stdbool.h>

typedef struct {
    js_carried_kind kind;
    uint32_t title; /* among the texts */
    size_t position;
    size_t place;      /* in its table's records */
    bool is_of_orders; /* by its table */
    bool is_of_job;    /* so an empty cell stands for that of the job's first row */
} js_carried_column;

/* For each record, its line and then a text's number for each of its table's columns. */
typedef struct {
    uint32_t *numbers;
    size_t count;
    size_t capacity;
    size_t width;
} js_carried_table;

/* Starts as {0}. */
typedef struct {
    js_carried_column columns[2 * JS_MOST_CARRIED];
    size_t count;
    js_carried_table tables[2]; /* of operations, and of orders */
    js_interner texts;          /* the first is "" */
} js_carried_cells;

#endif
