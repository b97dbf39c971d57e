/* Says whether one method is better than another over many cases. Each case gives one gain, from
 * the means of its runs on the unseen instances, and Wilcoxon's test takes those gains. */
#ifndef JS_STUDY_CASE_GAINS_H
#define JS_STUDY_CASE_GAINS_H

#include "format/table.h"
#include "study/study.h"

/* Starts as {0}, but for `against`. */
typedef struct {
    /* NULL to compare each later method with the first. Otherwise the folder of the same study from
     * another build, and each method is compared with its runs there. */
    const char *against;
    js_table cases;   /* a row for each case and compared method */
    double *percents; /* their gains, in the same order */
    size_t capacity;
} js_case_gains;

/* The methods that have a rival. */
size_t js_verdict_count(const js_case_gains *all, const js_study_config *config);

/* Before any run: fails if the other build's study lacks a run of this case. */
bool js_case_gains_check(const js_case_gains *all, const js_study_config *config,
                         const js_case *one, js_error *error);

bool js_case_gains_add(js_case_gains *all, const js_case *one, const js_study *study,
                       const js_study_request *request, js_error *error);

/* A row for each compared method. docs/reference/indicators.md has the columns. */
bool js_verdict_table(const js_case_gains *all, const js_study_config *config, js_table *table,
                      js_error *error);

void js_case_gains_destroy(js_case_gains *all);

#endif
