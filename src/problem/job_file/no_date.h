/* What databases write where there is no date. */
#ifndef JS_PROBLEM_JOB_FILE_NO_DATE_H
#define JS_PROBLEM_JOB_FILE_NO_DATE_H

#include <stdbool.h>

/* The year that a date writes with four digits, also at the start of 20260302. Else -1. */
int js_written_year(const char *cell);

/* True for 00.00.0000, and for the first days of databases' calendars, such as 1753-01-01. Among
 * dates of our own time, 1900-01-01 and 1970-01-01 are such days too. A cell that is also a number
 * counts only if `must_be_date`. */
bool js_is_no_date(const char *cell, bool among_recent_dates, bool must_be_date);

enum { JS_FIRST_RECENT_YEAR = 1995, JS_FIRST_ENDLESS_YEAR = 2079 };

#endif
