/* Finds the header of a table, as a person, a spreadsheet or an ERP system wrote it, and looks at
 * the first rows below it. */
#ifndef JS_PROBLEM_JOB_FILE_HEADER_H
#define JS_PROBLEM_JOB_FILE_HEADER_H

#include "base/pool.h"
#include "format/csv.h"
#include "problem/job_file/meanings.h"

enum { JS_MOST_COLUMNS = 20000, JS_SAMPLED_ROWS = 1000 };

/* Counts over the rows that were looked at. */
typedef struct {
    size_t filled;
    size_t numbers;
    size_t zeros;
    size_t dates;
    size_t clocks;    /* 8:15 or 8:15:00 */
    size_t durations; /* with their unit, so not 8:15 */
    size_t units;     /* such as "min" */
    size_t units_per_piece;
    size_t lists; /* of numbers */
    size_t without_digits;
    size_t flags;    /* yes, no, 1, 0 and the like */
    size_t statuses; /* these two under the title of a status only */
    size_t finished;
    double most;
    double longest_clock; /* in seconds, as hours and minutes */
    double unit; /* that all durations and units have; NaN if they differ, and 0 without any */
} js_cell_counts;

/* What a column is in "Machine 1, Time 1, Machine 2, Time 2". */
typedef enum { JS_UNPAIRED, JS_MACHINE_OF_PAIR, JS_TIME_OF_PAIR } js_pair_part;

typedef struct {
    const char *text;
    js_title title;   /* with the measure from a row of units, if there is one */
    js_column chosen; /* by the user, or JS_COLUMN_COUNT */
    bool is_second;   /* the Part of job=Order+Part */
    js_cell_counts cells;
    size_t machine_column; /* from 1, for the time of a pair of columns */
    js_pair_part in_pair;  /* if the table has pairs */
    bool names_machines;   /* for the other of such a pair */
} js_heading;

typedef struct {
    js_heading *headings; /* NULL if no header was found */
    size_t width;
    size_t line;

    size_t units_line; /* 0 without a row of units */
    size_t sampled_rows;
    char first_cell[64];
    bool has_recent_dates;
    bool is_matrix;      /* all titles but the first are numbered alike */
    size_t permutations; /* its rows that have 1 to n, or 0 to n - 1, in some order */
} js_header;

#define JS_NO_POSITION SIZE_MAX

static inline bool js_holds_machine_numbers(const js_header *header) {
    return header->width > 3 && header->sampled_rows > 1 &&
           header->permutations == header->sampled_rows;
}

/* A title that only the corner of a matrix has, such as "Jobs\Machines" or pandas' "Unnamed: 0". */
bool js_is_corner_title(const char *text);

/* Whether its title asks for yes or no, and not for the name of a status. */
bool js_is_flag_column(const js_heading *heading);

/* Leaves `reader`, which needs just its path, after the line that looks most like a header, split
 * by commas, semicolons, tabs or bars. Lines above it are a title. Without one, the text is
 * unchanged. */
bool js_header_read(js_header *header, js_csv_reader *reader, char *text, const char *choices,
                    js_pool *pool, js_error *error);

bool js_has_table_of_operations(char *text, const char *choices);

/* Whether a choice names this title: 2 if word for word, and 1 if but for its unit. */
int js_choice_fit(js_choice choice, const js_title *title);

/* The first that fits best, or JS_NO_POSITION. */
size_t js_find_heading(const js_header *header, js_choice choice);

#endif
