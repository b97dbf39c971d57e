#include "study/make_runs.h"

#include "study/side_by_side.h"

typedef struct {
    js_run_list *list;
    size_t id;
} lone_run;

static void note_progress(void *context, js_activity activity, double share) {
    const lone_run *run = context;
    js_run_list_note_progress(run->list, run->id, activity, share);
}

static bool make_alone(js_run_list *list, size_t id, js_error *error) {
    js_study_request request = {list->runs[id].study->config, list->request->evaluator,
                                .progress = note_progress, .context = &(lone_run){list, id}};
    js_config config = js_run_list_config(list, id);
    js_checkpoint checkpoint = {0};
    js_run_product product = {0};
    bool ok = js_run_list_begin(list, id, &checkpoint, error) &&
              js_study_run_make(&product, &request, &config, &checkpoint, NULL, error) &&
              js_run_list_finish(list, id, &product, error);
    js_run_product_destroy(&product);
    js_checkpoint_destroy(&checkpoint);
    return ok;
}

bool js_make_runs(js_study *studies, size_t count, const js_study_request *request,
                  js_error *error) {
    js_run_list list;
    bool ok = js_run_list_create(&list, studies, count, request, error);
    while (ok && list.saved < list.count) {
        ok = js_suits_side_by_side(&list)
                 ? js_make_side_by_side(&list, error)
                 : make_alone(&list, js_run_list_next(&list, false), error);
    }
    js_run_list_destroy(&list);
    return ok;
}
