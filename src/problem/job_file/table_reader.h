/* The state of reading one table's records, and the parts of that work. */
#ifndef JS_PROBLEM_JOB_FILE_TABLE_READER_H
#define JS_PROBLEM_JOB_FILE_TABLE_READER_H

#include "problem/job_file/records.h"

typedef struct {
    js_records *r;
    js_instance_rows *rows;
    uint32_t job; /* of the record before */
    uint32_t step;
    const char *product; /* that an unread column gave in its first row, or NULL */
    size_t jobless_rows; /* that belong to the job above */
    size_t child_rows;   /* those that are no further machine of a step */
    size_t first_jobless_line;
    size_t first_child_line;
    size_t stray_line;      /* the first without a job that cannot belong to the one above, or 0 */
    const char *stray_sign; /* why not */
    size_t repeated_names;  /* rows that name the job of the row above */
    bool has_numbered_children;
    bool is_child;
    bool is_stray;
    bool lists_routes;
    size_t choice_lists; /* rows with a time for each of several machines */
    js_fact due;         /* of the present record, if its job has another */
    size_t zero_actual_times;
    size_t time_list_line; /* the first with a list of times that could be a decimal */
    size_t records;
    js_text key;
    js_interner machine_parts;
} js_table_reader;

static inline bool js_has_step_column(const js_records *r) {
    return js_has_column(&r->columns, JS_COLUMN_OPERATION) ||
           js_has_column(&r->columns, JS_COLUMN_SEQUENCE);
}

static inline bool js_names_step(const js_records *r) {
    return js_cell_of(r, JS_COLUMN_OPERATION)[0] != '\0' ||
           js_cell_of(r, JS_COLUMN_SEQUENCE)[0] != '\0';
}

/* job_cells.c has these. */

/* Sets the reader's job to the record's. */
bool js_read_job(js_table_reader *t);

/* Keeps the present line for a job that may turn out to have no operation. */
bool js_note_first_row(js_records *r, uint32_t job);

/* What the present record says about a whole job. For an operation's record, `own_due` gets a due
 * date that is not the job's first. */
bool js_read_job_facts(js_records *r, uint32_t job, js_fact *own_due);

/* Call after the last record. */
bool js_check_child_rows(const js_table_reader *t);

/* time_cells.c has these. The first two add a row for each machine of the record. */

bool js_read_time(js_table_reader *t, js_candidate_row row, js_row_extra extra);
bool js_read_machine_columns(js_table_reader *t, js_candidate_row row, js_row_extra extra);

/* Whether a list of machines is a job's route, and not a choice. */
bool js_lists_routes(const js_records *r);

/* Call after the last record. */
bool js_check_lists_are_choices(const js_table_reader *t);

#endif
