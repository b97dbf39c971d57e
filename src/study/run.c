#include "study/run.h"

#include "base/file.h"
#include "base/memory.h"
#include "front/front_file.h"
#include "front/score_points.h"
#include "front/serialise.h"
#include "jit/jit.h"
#include "notes/training_notes.h"
#include "train/finals.h"
#include "train/run_folder.h"

#include <math.h>

#define GENERATIONS_FILE "generations.json"
#define SETS_FILE "sets.json" /* written last, so it marks a finished run */

size_t js_set_replications(const js_study_config *study, js_instance_set set) {
    if (set == JS_SET_TEST) {
        return study->test_workload.count > 0 ? study->test_replications : 0;
    }
    return set == JS_SET_TRAINING ? study->shared.train.replications
                                  : study->shared.validation_replications;
}

static js_evaluator_settings evaluator_settings(const js_study_request *request) {
    js_evaluator_settings settings = request->evaluator;
    settings.seed = js_config_instance_seed(&request->study->shared);
    return settings;
}

static void show_scoring(void *context, double share) {
    const js_study_request *request = context;
    request->progress(request->context, JS_SCORING, share);
}

bool js_study_score(const js_study_request *request, js_instance_set set, size_t first_replication,
                    const js_policy_set *policies, js_point_list *points, js_error *error) {
    const js_study_config *study = request->study;
    js_evaluation evaluation = {.policies = policies->policies,
                                .count = policies->count,
                                .first_replication = first_replication,
                                .replications = js_set_replications(study, set),
                                .progress = request->progress ? show_scoring : NULL,
                                .progress_context = (void *)request};
    if (evaluation.count == 0 || evaluation.replications == 0) {
        return true;
    }
    evaluation.scores = js_allocate(policies->count, sizeof(js_score), error);
    bool ok = evaluation.scores &&
              js_evaluate_once(set == JS_SET_TEST ? &study->test_workload : &study->shared.workload,
                               evaluator_settings(request), &evaluation, error) &&
              js_score_list_add(points, study->shared.train.objectives, evaluation.scores,
                                policies->count, error);
    free(evaluation.scores);
    return ok;
}

typedef struct {
    const js_study_request *request;
    const js_train_settings *settings;
    js_checkpoint *checkpoint; /* its trail is the front of each generation */
    bool has_met_one_instance;
} recorder;

static bool keep_front(void *context, const js_training *so_far, js_error *error) {
    recorder *r = context;
    if (r->request->progress) {
        r->request->progress(r->request->context, JS_TRAINING,
                             js_training_share_done(so_far, r->settings));
    }
    r->has_met_one_instance = so_far->has_met_one_instance;
    js_policy_set front = so_far->front;
    js_serialiser io = js_serialiser_writing(&r->checkpoint->trail);
    js_serialise_policy_set(&io, &front);
    return js_serialiser_finish(&io, "a front", error);
}

static bool add_measure(js_measures *measures, const recorder *r, js_instance_set set,
                        const js_generation_report *report, const js_policy_set *front,
                        js_error *error) {
    js_objective_set objectives = r->settings->objectives;
    js_measure *measure = js_measures_add(measures, js_objective_count(objectives), error);
    if (!measure) {
        return false;
    }
    measure->evaluations = report->evaluations;
    measure->seconds = report->seconds;
    measure->cpu_seconds = report->cpu_seconds;
    if (set == JS_SET_TRAINING && r->settings->resample == JS_RESAMPLE_NEVER &&
        r->settings->histories == 0 && !r->has_met_one_instance &&
        !js_holds_finals(r->settings, &r->request->study->shared.workload)) {
        return js_score_list_add(&measure->points, objectives, front->scores, front->count, error);
    }
    size_t first = set == JS_SET_TRAINING ? JS_FIRST_TRAINING_REPLICATION : 0;
    return js_study_score(r->request, set, first, front, &measure->points, error);
}

static bool measure_run(js_run_product *product, const recorder *r, js_error *error) {
    const js_training *training = &product->training;
    js_serialiser trail =
        js_serialiser_reading(r->checkpoint->trail.data, r->checkpoint->trail.length);
    bool ok = true;
    for (size_t i = 0; ok && !trail.failed && i < training->generations; i++) {
        js_policy_set front = {0};
        js_serialise_policy_set(&trail, &front);
        ok = add_measure(&product->generations, r, JS_SET_TRAINING, &training->history[i], &front,
                         error);
        js_policy_set_destroy(&front);
    }
    trail.left = training->was_stopped ? 0 : trail.left; /* the last front may have come twice */
    ok = ok && js_serialiser_finish(&trail, r->checkpoint->path.data, error);
    for (js_instance_set set = 0; ok && set < JS_RUN_SET_COUNT; set++) {
        ok = add_measure(&product->sets, r, set, &training->history[training->generations - 1],
                         &training->front, error);
    }
    return ok;
}

/* The study's folder has checked the config. But a time that matches other methods' changes when
 * some are added, and the run then starts again. */
static bool find_checkpoint(js_checkpoint *checkpoint, const char *path, const js_config *config,
                            js_error *error) {
    bool exists = js_checkpoint_exists(path);
    if (exists && !js_checkpoint_read(checkpoint, path, error)) {
        js_error_append(error, "\nDelete it to make that run again.");
        return false;
    }
    return (exists && js_checkpoint_check_run(checkpoint, config, error)) ||
           js_checkpoint_begin(checkpoint, path, config, error);
}

bool js_study_run_begin(js_checkpoint *checkpoint, const js_config *config, const char *path,
                        js_error *error) {
    js_folder folder;
    if (!js_run_folder_open(&folder, path, error)) {
        return false;
    }
    bool ok = find_checkpoint(checkpoint, path, config, error);
    js_folder_close(&folder);
    return ok;
}

bool js_study_run_make(js_run_product *product, const js_study_request *request,
                       const js_config *config, js_checkpoint *checkpoint,
                       const js_checkpoint_keeper *keeper, js_error *error) {
    recorder r = {request, &config->train, .checkpoint = checkpoint};
    js_train_request recording = {
        .checkpoint = checkpoint, .keeper = keeper, .on_generation = keep_front, .context = &r};
    if (!js_train_config(&product->training, config, request->evaluator, recording, error)) {
        return false;
    }
    product->totals = checkpoint->totals;
    js_warn_of_short_training(&product->training, &config->train, &product->warnings);
    return measure_run(product, &r, error);
}

bool js_study_run_save(const js_run_product *product, js_evaluator_settings running,
                       const js_config *config, const char *path, js_error *error) {
    js_folder folder;
    if (!js_run_folder_open(&folder, path, error)) {
        return false;
    }
    js_run_record record = {config, &product->training, running, product->totals,
                            js_jit_describe_host()};
    js_path checkpoint = js_path_in(path, JS_CHECKPOINT_FILE);
    bool ok = js_run_folder_save(&folder, &record, error) &&
              js_measures_save(&product->generations, &folder, GENERATIONS_FILE, error) &&
              js_measures_save(&product->sets, &folder, SETS_FILE, error) &&
              js_checkpoint_remove(&(js_checkpoint){.path.data = checkpoint.text}, error);
    js_folder_close(&folder);
    return ok;
}

void js_run_product_destroy(js_run_product *product) {
    js_training_destroy(&product->training);
    js_measures_destroy(&product->generations);
    js_measures_destroy(&product->sets);
    js_text_destroy(&product->warnings);
}

bool js_study_run_is_saved(const char *path) {
    return js_file_exists(js_path_in(path, SETS_FILE).text);
}

static bool fits_together(const js_study_run *run, const js_study_config *study) {
    bool fits = run->generations.count > 0;
    for (js_instance_set set = 0; set < JS_RUN_SET_COUNT; set++) {
        size_t wanted = js_set_replications(study, set) > 0 ? run->front.count : 0;
        fits = fits && run->sets.items[set].points.count == wanted;
    }
    return fits;
}

bool js_study_run_load(js_study_run *run, const js_study_config *study, const char *path,
                       js_error *error) {
    js_objective_set objectives = study->shared.train.objectives;
    size_t dimensions = js_objective_count(objectives);
    if (!js_measures_read(&run->sets, js_path_in(path, SETS_FILE).text, dimensions, error) ||
        !js_measures_read(&run->generations, js_path_in(path, GENERATIONS_FILE).text, dimensions,
                          error)) {
        return false;
    }
    bool complete = run->sets.count == JS_RUN_SET_COUNT;
    js_points points =
        complete ? js_points_of(&run->sets.items[JS_SET_TRAINING].points) : (js_points){0};
    if (points.count > 0 &&
        !js_front_read(&run->front, js_path_in(path, "front.json").text, error)) {
        return false;
    }
    if (!complete || !fits_together(run, study)) {
        return JS_FAIL_INPUT(error, "%s: this run's files do not belong together", path);
    }
    for (size_t i = 0; i < points.count; i++) {
        run->front.scores[i] = js_score_of_point(js_point(points, i), objectives);
    }
    return true;
}

void js_study_run_destroy(js_study_run *run) {
    js_policy_set_destroy(&run->front);
    js_measures_destroy(&run->sets);
    js_measures_destroy(&run->generations);
}

double js_unseen_score(const js_study_run *run) {
    js_points points = js_points_of(&run->sets.items[JS_SET_VALIDATION].points);
    return points.count > 0 ? js_point(points, 0)[0] : INFINITY;
}
