/* What a report's page shows, as JSON. web/types.d.ts has its shape. */
#ifndef JS_REPORT_PAGE_DATA_H
#define JS_REPORT_PAGE_DATA_H

#include "format/table_file.h"
#include "study/validation.h"

enum { JS_REPORT_RUN = 1, JS_REPORT_STUDY = 2, JS_REPORT_COMPARISON = 4, JS_REPORT_ALL = 7 };

typedef struct {
    unsigned parts;      /* those to show, if the folder has them */
    const char *program; /* how its commands call jitshop */

    /* A run's validation, or NULL to make one with the settings below. */
    const js_validation *validation;
    js_evaluator_settings evaluator;
    size_t replications;  /* JS_COUNT_UNSET for the run's own number */
    const char *baseline; /* NULL for the run's own */
} js_report_request;

/* Writes the member NAME, a list of the rows of NAME.csv. */
bool js_write_saved_table(js_json_writer *json, const js_folder *folder, const char *name,
                          js_table_layout layout, js_error *error);

/* These write the members "study" and "comparison". */
bool js_write_study_data(js_json_writer *json, const js_folder *folder, js_error *error);
bool js_write_comparison_data(js_json_writer *json, const js_folder *folder, js_error *error);

/* Writes the member "run". */
bool js_write_run_data(js_json_writer *json, const js_folder *folder,
                       const js_report_request *request, js_error *error);

#endif
