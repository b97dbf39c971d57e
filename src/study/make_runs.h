/* Makes the runs that studies lack: side by side where that pays, and otherwise one at a time with
 * all threads and ranks. */
#ifndef JS_STUDY_MAKE_RUNS_H
#define JS_STUDY_MAKE_RUNS_H

#include "study/study.h"

/* For up to JS_MOST_CASES studies together, since one may have too few runs for all cores. Each
 * then has all its runs. The request's study is not used. */
bool js_make_runs(js_study *studies, size_t count, const js_study_request *request,
                  js_error *error);

#endif
