/* The results of a case's study, beside the published one. */
#ifndef JS_STUDY_PUBLISHED_H
#define JS_STUDY_PUBLISHED_H

#include "format/table.h"
#include "study/study.h"

/* Adds a row for each method. docs/reference/indicators.md has the columns. */
bool js_published_add_rows(js_table *table, const js_case *one, const js_study *study,
                           const js_study_request *request, js_error *error);

#endif
