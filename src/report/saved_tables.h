/* Carries the CSV files of a folder into a page's data. */
#ifndef JS_REPORT_SAVED_TABLES_H
#define JS_REPORT_SAVED_TABLES_H

#include "format/table_file.h"

#define JS_NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Appends the member "NAME": [rows] and a comma, from NAME.csv. */
bool js_add_saved_table(js_text *data, const js_folder *folder, const char *name,
                        js_table_layout layout, js_error *error);

/* These append a JSON object. */
bool js_add_study_data(js_text *data, const js_folder *folder, js_error *error);
bool js_add_comparison_data(js_text *data, const js_folder *folder, js_error *error);

#endif
