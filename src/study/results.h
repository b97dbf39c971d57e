/* The files that a finished study leaves. docs/reference/files.md has their columns. */
#ifndef JS_STUDY_RESULTS_H
#define JS_STUDY_RESULTS_H

#include "format/table.h"
#include "study/ratings.h"

/* The name of one that the folder has already, or "". */
js_path js_study_result_in(const js_folder *folder);

bool js_study_results_save(const js_ratings *ratings, const js_folder *folder, js_error *error);

/* Adds the cells front_size, hypervolume, hvr, igd, spacing, igd_mean and igd_plus. */
void js_table_add_indicators(js_table *table, const js_indicators *indicators);

#endif
