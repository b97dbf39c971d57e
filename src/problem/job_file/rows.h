/* The rows of a file of jobs, whatever its syntax. Each stage of reading refines them, until
 * assemble.h makes an instance. */
#ifndef JS_PROBLEM_JOB_FILE_ROWS_H
#define JS_PROBLEM_JOB_FILE_ROWS_H

#include "format/name_index.h"
#include "problem/instance/instance.h"
#include "problem/job_file/carried_tables.h"
#include "problem/job_file/findings.h"
#include "problem/job_file/meanings.h"
#include "problem/job_file/read_options.h"
#include "problem/job_file/status.h"
#include "problem/shop/shop_json.h"

#include <math.h>

/* A job without a due date has this many times its work. */
#define JS_DEFAULT_ALLOWANCE 2.0

/* What a cell says. A date becomes a number only at the end, since one date may show how all are
 * written, and the first release is time 0. */
typedef struct {
    const char *text; /* borrowed from the table; NULL if no row gives it */
    double value;     /* a name counts from 1 among its kind */
    uint32_t line;
    bool is_date;
    bool is_of_order; /* from the order's own row or table */
    bool is_serial;   /* a date as a spreadsheet's day number, which `value` holds */
} js_fact;

/* How far an operation has come, by other cells than its dates. */
typedef struct {
    js_status status;
    js_column counted_by; /* the column that `amount` is from; 0 for none */
    double amount;
    double scrapped;
    double time_left;
    bool has_time_left;
} js_progress;

/* What few files' rows have. */
typedef struct {
    js_fact start;
    js_fact end;
    js_fact due;       /* if its job has several */
    js_fact available; /* these two stand for those of `constraints` */
    js_fact pinned;
    js_progress progress;
    uint32_t needs[2]; /* throughout and for the set-up; each counts from 1 among the texts */
    js_operation_constraints constraints; /* a quantity of 0 stands for its job's */
    bool is_per_piece; /* the row's time is yet to be multiplied by its job's quantity */
    bool is_outside;   /* a step whose lead time is its `outside_after` */
} js_row_extra;

/* Stands for the machine of such a step, until the rows get the shop's. */
#define JS_OUTSIDE_MACHINE "<outside>"

/* Jobs, steps and machines are numbered as their names were first seen. */
typedef struct {
    uint32_t job;
    uint32_t step;
    uint32_t operation; /* the step's number, which orders the route */
    uint32_t machine;
    uint32_t line;
    uint32_t extra;  /* from 1; 0 for none */
    uint32_t family; /* as a fact counts it; 0 for its job's */
    uint32_t other_cells;
    double time;
    js_candidate_detail detail;
} js_candidate_row;

/* One row of a table of bookings. The pool has its texts. */
typedef struct {
    const char *job_name;
    const char *labels[2]; /* as a step's key has them */
    const char *machine;
    uint32_t job;
    uint32_t extra;
    uint32_t line;
    bool is_report; /* of one moment, so it ends any booking before it */
    js_booked_kind kind;
    uint32_t place; /* from 1 in its job's route, for an event of a log; or 0 */
} js_booking;

/* What a column that is not read seems to hold. See other_cells.h. */
typedef enum {
    JS_OTHER_NOTHING,
    /* These may select a version of the routing. */
    JS_OTHER_VERSION,
    JS_OTHER_ROUTE,
    JS_OTHER_REVISION,    /* perhaps of a step's document */
    JS_OTHER_ALTERNATIVE, /* numbers routes, or a step's machines */
    JS_OTHER_VALIDITY,
    JS_OTHER_EXPIRY,

    JS_OTHER_QUANTITY,
    JS_OTHER_SHARE,
    JS_OTHER_PRODUCT,
    JS_OTHER_PART, /* of an order in some other way, such as a line or a lot */
    JS_OTHER_STEP,
    JS_OTHER_REMARK,
    JS_OTHER_OF_MACHINE, /* if its cells agree with that */
    JS_OTHER_RESOURCE_TYPE,
    JS_OTHER_WORK,
    JS_OTHER_UNKNOWN,
} js_other_kind;

/* Whether its title could be that of a key of the rows, and of nothing else. */
typedef enum { JS_NO_KEY, JS_PERHAPS_KEY, JS_ONLY_KEY } js_key_title;

typedef struct {
    size_t position;
    const char *title;
    js_other_kind kind;
    js_key_title as_key;
    bool is_read; /* a quantity is compared all the same */
} js_other_column;

/* Starts with its first four fields. */
typedef struct {
    const char *path; /* of the table that the rows' lines are in */
    const js_read_options *reading;
    js_shop_outline *outline;
    js_findings *findings;
    js_pool pool;
    uint64_t checksum; /* of the tables' text */

    js_timeline timeline;
    bool has_offsets;     /* from UTC, in its dates */
    double serial_shift;  /* from its workbook's day numbers to the usual ones */
    bool unit_from_cells; /* so a bare number has none */
    bool unit_is_assumed; /* nor do the cells agree on one */

    js_interner job_names;
    js_fact *facts[JS_JOB_COLUMNS]; /* each is NULL, or has one for every job */
    const char *fact_paths[JS_JOB_COLUMNS];
    size_t fact_capacity;
    js_interner family_names;
    js_interner texts; /* of products, needs and parts */
    uint32_t now;      /* the extra that has it as its start, or 0 */

    /* Each key is a step's label, a NUL and its sequence. In an event log it is the activity. */
    js_interner steps;
    const char **labels;      /* for each step; NULL if they are just their numbers */
    bool allows_gaps;         /* in those numbers */
    bool steps_are_ids;       /* by their title */
    bool steps_are_chosen;    /* the user has named both their columns */
    bool has_machine_columns; /* and nobody has said what they mean */
    bool shares_dates;        /* an event's start and end are times of one date */
    bool follows_rows;        /* some job's steps have no numbers */
    bool has_child_rows;      /* that leave their job empty */
    bool has_orders;          /* in a table of their own */
    bool has_ends;            /* a column of them */
    bool has_operation_dues;
    bool is_event_log;
    bool may_be_plan;
    bool is_plain;             /* it has the seven titles that jitshop itself writes */
    js_interner machine_names; /* or groups', or lists of either */

    js_candidate_row *rows;
    size_t count;
    size_t capacity;
    js_row_extra *extras;
    size_t extra_count;
    size_t extra_capacity;

    js_other_column *other_columns;
    size_t other_column_count;
    js_text other_cells;
    js_carried_cells carried;
    size_t record_count;
    const char *key_title; /* these two as a flag would name them */
    const char *step_title;
    js_interner left_out_orders;

    const char *bookings_path; /* NULL without that table */
    js_booking *bookings;
    size_t booking_count;
    size_t booking_capacity;
    js_booking *down_times; /* of machines, with no job; the pool owns them */
    size_t down_time_count;
    bool bookings_only_end;   /* they do not say whether their operation is finished */
    bool bookings_are_totals; /* by the title of their pieces */
    bool quantity_is_open;    /* so what is done is not in it */
    bool has_times_per_piece;
    /* From JS_COLUMN_REMAINING on, the titles that --columns has not named; or NULL. */
    const char *unconfirmed[JS_COLUMN_PERCENT_DONE - JS_COLUMN_REMAINING + 1];
} js_instance_rows;

/* Sets the error, and is true if reading may go on all the same. */
#define JS_FAULT(rows, error, ...)                                                                 \
    (js_error_set(error, JS_ERROR_INPUT, __VA_ARGS__), js_list_fault((rows)->findings, error))

/* Finds a job, or adds it with no facts. */
bool js_rows_add_job(js_instance_rows *rows, const char *name, uint32_t *job, js_error *error);

/* Makes room for a column of facts from this table. */
bool js_rows_allow_facts(js_instance_rows *rows, js_column column, const char *path,
                         js_error *error);

/* NULL if the job does not have it. */
static inline const js_fact *js_fact_of(const js_instance_rows *rows, js_column column,
                                        size_t job) {
    return rows->facts[column] && rows->facts[column][job].text ? &rows->facts[column][job] : NULL;
}

static inline double js_fact_or(const js_instance_rows *rows, js_column column, size_t job,
                                double otherwise) {
    return js_fact_of(rows, column, job) ? rows->facts[column][job].value : otherwise;
}

static inline double js_now(const js_instance_rows *rows) {
    return rows->now ? rows->extras[rows->now - 1].start.value : 0;
}

bool js_facts_agree(const js_fact *a, const js_fact *b);

/* Fails if a line would bring the rows to a `count` that is over the limit. */
bool js_check_row_count(size_t count, const char *path, size_t line, js_error *error);

/* Appends a row. Without a name, it keeps its machine. */
bool js_rows_add(js_instance_rows *rows, js_candidate_row row, const char *machine,
                 js_error *error);

/* Gives a row that is yet to be added a copy of `extra`. */
bool js_rows_add_extra(js_instance_rows *rows, js_candidate_row *row, js_row_extra extra,
                       js_error *error);

static inline const js_row_extra *js_extra_of(const js_instance_rows *rows,
                                              const js_candidate_row *row) {
    static const js_row_extra none;
    return row->extra > 0 ? &rows->extras[row->extra - 1] : &none;
}

static inline bool js_is_outside(const js_instance_rows *rows, const js_candidate_row *row) {
    return js_extra_of(rows, row)->is_outside;
}

/* Without its needs, which are texts yet. */
static inline js_attributes js_row_attributes(const js_instance_rows *rows,
                                              const js_candidate_row *row) {
    const js_row_extra *extra = js_extra_of(rows, row);
    js_attributes own = {
        .detail = row->detail, .constraints = extra->constraints, .family = row->family};
    own.constraints.available = extra->available.text ? extra->available.value : NAN;
    own.constraints.pinned = extra->pinned.text ? extra->pinned.value : NAN;
    return own;
}

/* For sorted rows: past the last of the same operation. */
static inline js_candidate_row *js_operation_end(const js_instance_rows *rows,
                                                 js_candidate_row *first) {
    js_candidate_row *row = first + 1;
    while (row < rows->rows + rows->count && row->job == first->job &&
           row->operation == first->operation) {
        row++;
    }
    return row;
}

/* It may be over JS_MAX_TIME, which js_rows_assemble refuses. */
static inline double js_time_for(double time_per_piece, double quantity) {
    return js_rounded_product(time_per_piece, quantity);
}

/* The rows' places, job by job and else as they are. `firsts` gets where each job's begin, and the
 * end. Both are the pool's. NULL on failure. */
uint32_t *js_rows_by_job(const js_instance_rows *rows, size_t **firsts, js_pool *pool,
                         js_error *error);

/* Notes the first few names that are taken as another. `count` starts at 0. */
void js_note_spelling(js_instance_rows *rows, size_t *count, const char *what, const char *own,
                      const char *settled);

void js_rows_destroy(js_instance_rows *rows);

#endif
