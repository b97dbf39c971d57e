/* Carries the CSV files of a folder into a page's data. */
#ifndef JS_REPORT_SAVED_TABLES_H
#define JS_REPORT_SAVED_TABLES_H

#include "format/table_file.h"

/* Writes the member NAME, a list of the rows of NAME.csv. */
bool js_write_saved_table(js_json_writer *json, const js_folder *folder, const char *name,
                          js_table_layout layout, js_error *error);

/* These write the members "study" and "comparison". */
bool js_write_study_data(js_json_writer *json, const js_folder *folder, js_error *error);
bool js_write_comparison_data(js_json_writer *json, const js_folder *folder, js_error *error);

#endif
