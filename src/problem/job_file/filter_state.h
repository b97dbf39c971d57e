/* The state of --where in one table. */
#ifndef JS_PROBLEM_JOB_FILE_FILTER_STATE_H
#define JS_PROBLEM_JOB_FILE_FILTER_STATE_H

#include "base/interner.h"

#include <stdint.h>

typedef struct {
    size_t position;
    const char *value;
    const char *above; /* the last cell that a child row may stand under */
    bool is_equal;
    bool is_inherited;    /* by a child row with an empty cell */
    bool selects_version; /* so it is not meant to leave out whole jobs */
    bool fails_parent;
} js_placed_condition;

/* A record that is left out, but may say something of its job that no other does. */
typedef struct {
    size_t job; /* among the filter's */
    char **fields;
    size_t count;
    size_t line;
    bool is_other_version;
} js_left_out_record;

typedef struct {
    js_placed_condition *conditions;
    size_t condition_count;
    char *left_out_parent; /* the job's name, while it has been in such a record only */
    js_interner jobs;      /* of the records that are left out */
    uint32_t *given;       /* for each, a bit for each column that those have */
    size_t given_capacity;
    js_left_out_record *records;
    size_t record_count;
    size_t record_capacity;
    bool lacks_order;      /* the present job's order was left out */
    bool is_other_version; /* that is why the present record is */
    bool has_warned;
} js_row_filter;

#endif
