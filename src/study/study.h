/* A study: every method's runs, the pooled fronts, and the experiments on those. Whatever its
 * folder already holds is read, not done again. */
#ifndef JS_STUDY_STUDY_H
#define JS_STUDY_STUDY_H

#include "base/folder.h"
#include "study/run.h"

/* Borrows the first three. */
typedef struct {
    const js_study_config *config;
    const js_folder *folder;
    const char *case_name;        /* or NULL */
    js_study_run *runs;           /* method by method */
    js_policy_set *method_fronts; /* each method's runs pooled, on the training set */
    js_policy_set front;          /* all pooled: the reference front */
    js_measures *experiments;     /* for each, the test points of each method's front */
} js_study;

static inline js_study_run *js_study_run_of(const js_study *study, size_t method, size_t run) {
    return &study->runs[method * study->config->runs + run];
}

/* Its runs are empty until js_make_runs. Destroy it afterwards, also on failure. */
bool js_study_create(js_study *study, const js_study_config *config, const js_folder *folder,
                     const char *case_name, js_error *error);

/* Once it has its runs: pools their fronts, and does the experiments. */
bool js_study_finish(js_study *study, const js_study_request *request, js_error *error);

void js_study_destroy(js_study *study);

#endif
