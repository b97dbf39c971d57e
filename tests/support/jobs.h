/* Files of jobs, read as a user would have them read. */
#ifndef TEST_SUPPORT_JOBS_H
#define TEST_SUPPORT_JOBS_H

#include "problem/job_file/job_file.h"
#include "support/program.h"

/* `options` is NULL, or like "time_unit=min|columns=job=Auftrag". */
js_instance *read_jobs_at(const char *path, const char *options);

/* Writes jobs.csv first. */
js_instance *read_jobs(const char *content, const char *options);

/* Compares the routes, written as "A 10:Saw=5+2|Mill=7 20:Drill=3; B ...", where +2 is a set-up.
 * Destroys the instance. */
#define HAS_ROUTES(instance, expected) check_routes(__FILE__, __LINE__, instance, expected)
void check_routes(const char *file, int line, js_instance *instance, const char *expected);

/* Each case is a file, its options, and its routes or a part of its message. */
#define CASES(...) ((const char *const[][3]){__VA_ARGS__, {NULL}})
#define READS(...) check_cases(__FILE__, __LINE__, CASES(__VA_ARGS__), false)
#define REFUSES_ALL(...) check_cases(__FILE__, __LINE__, CASES(__VA_ARGS__), true)
void check_cases(const char *file, int line, const char *const (*cases)[3], bool are_faults);

/* The same with a part of its warnings, or NULL if it must have none. */
#define WARNS(...) check_warned_cases(__FILE__, __LINE__, CASES(__VA_ARGS__))
void check_warned_cases(const char *file, int line, const char *const (*cases)[3]);

/* Compares SPT's schedule, with each row as "job,operation,machine,start,end". */
void runs_as(const char *jobs, const char *const *flags, const char *expected);

/* Destroys the instance. The text lasts until the next call. */
const char *warnings_of(js_instance *instance);

#endif
