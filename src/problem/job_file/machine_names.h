/* What the cells of a column of machines stand for: a machine, a group, or a list of those. */
#ifndef JS_PROBLEM_JOB_FILE_MACHINE_NAMES_H
#define JS_PROBLEM_JOB_FILE_MACHINE_NAMES_H

#include "problem/job_file/rows.h"

/* Adds the items of "M1, M2", "['M1','M2']", "Saw or Drill" or "Lathe 1/2", or else the one name.
 * False when out of memory. */
bool js_split_machine_list(const char *cell, js_interner *items);

/* Repeats a list's row for each of its items, and gives each machine one spelling: the shop's, or
 * else the most common. */
bool js_settle_machine_names(js_instance_rows *rows, js_error *error);

/* Splits "M1, M2, M1" or "Saw -> Mill" in place. Returns the count, or 0 if it is over `most`. */
size_t js_split_route(char *cell, char **items, size_t most);

#endif
