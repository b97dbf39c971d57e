/* Carries a study out: every method's runs, the pooled fronts, and the experiments on those.
 * Whatever its folder already holds is read, not done again. */
#ifndef JS_STUDY_STUDY_H
#define JS_STUDY_STUDY_H

#include "base/folder.h"
#include "study/run.h"

/* Owns all but the config. */
typedef struct {
    const js_study_config *config;
    js_study_run *runs;           /* method by method */
    js_policy_set *method_fronts; /* each method's runs pooled, on the training set */
    js_policy_set front;          /* all pooled: the reference front */
    js_measures *experiments;     /* for each, the test points of each method's front */
} js_study;

static inline js_study_run *js_study_run_of(const js_study *study, size_t method, size_t run) {
    return &study->runs[method * study->config->runs + run];
}

/* Makes every method's first run, then every second, and so on, so that an interrupted study has
 * equally many runs of all methods. Destroy the study afterwards, also on failure. */
bool js_study_carry_out(js_study *study, const js_study_request *request, const js_folder *folder,
                        js_error *error);
void js_study_destroy(js_study *study);

#endif
