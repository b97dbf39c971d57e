/* The runs that some studies still lack, and their way into the folders. They go study by study.
 * Every method's first run comes before any second, so that an interrupted study has about equally
 * many runs of all methods. A run is known by its place in the list. */
#ifndef JS_STUDY_RUN_LIST_H
#define JS_STUDY_RUN_LIST_H

#include "study/study.h"

typedef enum {
    JS_RUN_WAITS, /* for the runs whose time it is to match */
    JS_RUN_IS_READY,
    JS_RUN_IS_AT_WORK,
    JS_RUN_IS_SAVED
} js_run_stage;

typedef struct {
    js_study *study;
    size_t method;
    size_t run;
    js_run_stage stage;
    size_t turn; /* among those that have begun, from 1; or 0 */
    double share_done;
} js_listed_run;

typedef struct {
    const js_study_request *request; /* its study is not used */
    js_study *studies;
    js_listed_run *runs;
    size_t count;
    size_t capacity;
    size_t begun;
    size_t at_work;
    size_t saved;
    size_t ready_to_share; /* ready, and not limited by the clock */
    double done;           /* the sum of the shares */
    size_t shown;          /* the run whose progress is passed on, or SIZE_MAX */
} js_run_list;

/* Loads the runs that are saved, and lists the others. Destroy it afterwards, also on failure. */
bool js_run_list_create(js_run_list *list, js_study *studies, size_t count,
                        const js_study_request *request, js_error *error);
void js_run_list_destroy(js_run_list *list);

/* The first that is ready, or SIZE_MAX. What a run finds within a limit on the clock depends on its
 * cores, so such a run does not share them. */
size_t js_run_list_next(const js_run_list *list, bool to_share_cores);

/* Of a run that does not wait. It borrows the study's workload. */
js_config js_run_list_config(const js_run_list *list, size_t id);

/* As js_study_run_begin. The run is then at work. */
bool js_run_list_begin(js_run_list *list, size_t id, js_checkpoint *checkpoint, js_error *error);

void js_run_list_note_progress(js_run_list *list, size_t id, js_activity activity, double share);

/* Says in the error which run it is of. */
void js_run_list_blame(const js_run_list *list, size_t id, js_error *error);

/* It is ready again, and will carry on from its checkpoint. */
void js_run_list_put_back(js_run_list *list, size_t id);

/* Saves it, and loads it into its study. */
bool js_run_list_finish(js_run_list *list, size_t id, const js_run_product *product,
                        js_error *error);

#endif
