/* A column's title as words, and the unit that it names. "RunMinutes", "run_time (min)" and
 * "Run time [min/pc]" are all run times in minutes, and the last is for each piece. */
#ifndef JS_PROBLEM_JOB_FILE_TITLE_H
#define JS_PROBLEM_JOB_FILE_TITLE_H

#include <stdbool.h>
#include <stddef.h>

typedef enum { JS_ANY_CLOCK, JS_HOURS_AND_MINUTES, JS_MINUTES_AND_SECONDS } js_clock_form;

/* What numbers are counted in. {0} says nothing. */
typedef struct {
    double unit;   /* in seconds */
    double pieces; /* the time is for so many; 0 for the whole operation */
    bool is_rate;  /* pieces in one unit of time */
    js_clock_form clock;
    bool timed;           /* it has any of these, or a pattern such as dd/mm/yyyy */
    bool in_working_days; /* they have no fixed length, so `unit` is 0 */
} js_measure;

enum { JS_LONGEST_TITLE = 128 };

typedef struct {
    char whole[JS_LONGEST_TITLE];      /* joined, in lower case: "runtimemin" */
    char joined[JS_LONGEST_TITLE];     /* the same without the measure: "runtime" */
    char spaced[2 * JS_LONGEST_TITLE]; /* " run time " */
    js_measure measure;
    char aside[48]; /* a word in brackets that may be a unit, but is none that is known; or "" */
} js_title;

js_title js_title_of(const char *text, size_t length);

typedef struct {
    char text[JS_LONGEST_TITLE];
} js_flag_title;

/* The same words, without the marks that would end a title in --columns or a quote in a shell. */
js_flag_title js_title_in_flag(const char *text);

/* True when a cell is just a measure, such as "h", "[min]" or "s/pc". */
bool js_measure_parse(const char *text, js_measure *measure);

/* The seconds of a unit's name, also in some other languages; 0 for any other word. */
double js_unit_seconds(const char *word);

/* The seconds of a unit inside a longer word, as in "Fertigungsstunden"; or 0. That is a sign only
 * in the title of a duration. */
double js_unit_within(const js_title *title);

/* Lists of words have a space after each. */
bool js_word_is_listed(const char *word, const char *list);
bool js_title_has_any(const js_title *title, const char *list);
bool js_title_has_only(const js_title *title, const char *list);

#endif
