#include "study/study.h"

#include "base/memory.h"
#include "base/random.h"
#include "front/front.h"
#include "front/front_file.h"

#include <inttypes.h>
#include <stdio.h>

typedef struct {
    js_study *study;
    const js_study_config *config;
    const js_study_request *request;
    const js_folder *folder;
    js_study_step step;
} job;

static void begin_experiment(job *j, size_t index) {
    j->step.number = index + 1;
    if (j->request->at_step) {
        j->request->at_step(j->request->context, j->step, true);
    }
    j->step.done = (double)++j->step.earlier;
}

static bool pool(js_policy_set *pooled, const js_policy_set *front, js_error *error) {
    return js_front_merge(pooled, front->policies, front->scores, front->count, SIZE_MAX, error);
}

static bool pool_fronts(js_study *study, js_error *error) {
    const js_study_config *config = study->config;
    study->front.objectives = config->shared.train.objectives;
    bool ok = true;
    for (size_t method = 0; ok && method < config->method_count; method++) {
        js_policy_set *pooled = &study->method_fronts[method];
        pooled->objectives = study->front.objectives;
        for (size_t run = 0; ok && run < config->runs; run++) {
            ok = pool(pooled, &js_study_run_of(study, method, run)->front, error);
        }
        ok = ok && pool(&study->front, pooled, error);
    }
    return ok && (study->front.count > 0 ||
                  JS_FAIL_INPUT(error, "every policy of every run was unstable; lower the "
                                       "utilisation, or raise 'population', 'max_jobs_in_shop' or "
                                       "'max_arrivals'"));
}

/* Names the experiments' files, since a further run or method changes the fronts that they test. */
static bool hash_fronts(const js_study *study, uint64_t *hash, js_error *error) {
    js_text text = {0};
    for (size_t method = 0; method < study->config->method_count; method++) {
        js_front_write_json(&study->method_fronts[method], &text);
    }
    for (size_t at = 0; at < text.length; at++) {
        *hash = js_hash(*hash, (unsigned char)text.data[at]);
    }
    bool ok = js_text_check(&text, error);
    js_text_destroy(&text);
    return ok;
}

static js_path name_experiment(uint64_t hash, size_t index) {
    return js_path_format("experiments/%016" PRIx64 "-%zu.json", hash, index + 1);
}

/* Its instances follow those that the single runs were tested on. */
static bool make_experiment(job *j, size_t index, const char *name, js_error *error) {
    js_measures *measures = &j->study->experiments[index];
    size_t dimensions = js_objective_count(j->study->front.objectives);
    begin_experiment(j, index);
    for (size_t method = 0; method < j->config->method_count; method++) {
        js_measure *measure = js_measures_add(measures, dimensions, error);
        if (!measure ||
            !js_study_score(j->request, JS_SET_TEST, (index + 1) * j->config->test_replications,
                            &j->study->method_fronts[method], &measure->points, error)) {
            return false;
        }
    }
    return js_measures_save(measures, j->folder, name, error);
}

static bool load_experiment(job *j, size_t index, const char *name, js_error *error) {
    js_measures *measures = &j->study->experiments[index];
    js_path path = js_path_in(j->folder->path, name);
    bool ok = js_measures_read(measures, path.text, js_objective_count(j->study->front.objectives),
                               error);
    bool fits = measures->count == j->config->method_count;
    for (size_t method = 0; fits && method < measures->count; method++) {
        fits = measures->items[method].points.count == j->study->method_fronts[method].count;
    }
    return ok && (fits || JS_FAIL_INPUT(error, "%s does not fit this study's fronts; delete it",
                                        path.text));
}

static bool obtain_experiments(job *j, js_error *error) {
    uint64_t hash = 0;
    bool ok = hash_fronts(j->study, &hash, error);
    for (size_t i = 0; i < j->config->test_experiments; i++) {
        j->step.pending += !js_folder_has(j->folder, name_experiment(hash, i).text);
    }
    for (size_t i = 0; ok && i < j->config->test_experiments; i++) {
        js_path name = name_experiment(hash, i);
        ok = js_folder_has(j->folder, name.text) ? load_experiment(j, i, name.text, error)
                                                 : make_experiment(j, i, name.text, error);
    }
    return ok;
}

static bool name_origins(js_study *study, js_error *error) {
    bool ok = true;
    for (size_t i = 0; ok && i <= study->config->method_count; i++) {
        js_policy_set *front = i > 0 ? &study->method_fronts[i - 1] : &study->front;
        front->trained_on = js_workload_describe(&study->config->shared.workload);
        ok = front->trained_on || js_out_of_memory(error);
    }
    return ok;
}

bool js_study_create(js_study *study, const js_study_config *config, const js_folder *folder,
                     const char *case_name, js_error *error) {
    *study = (js_study){
        .config = config,
        .folder = folder,
        .case_name = case_name,
        .runs = js_array(config->method_count * config->runs, sizeof(js_study_run)),
        .method_fronts = js_array(config->method_count, sizeof(js_policy_set)),
        .experiments = js_array(config->test_experiments, sizeof(js_measures)),
    };
    return (study->runs && study->method_fronts && study->experiments) || js_out_of_memory(error);
}

bool js_study_finish(js_study *study, const js_study_request *request, js_error *error) {
    job j = {study, study->config, request, study->folder, {.case_name = study->case_name}};
    return pool_fronts(study, error) && obtain_experiments(&j, error) && name_origins(study, error);
}

void js_study_destroy(js_study *study) {
    const js_study_config *config = study->config;
    for (size_t i = 0; study->runs && i < config->method_count * config->runs; i++) {
        js_study_run_destroy(&study->runs[i]);
    }
    for (size_t i = 0; study->method_fronts && i < config->method_count; i++) {
        js_policy_set_destroy(&study->method_fronts[i]);
    }
    for (size_t i = 0; study->experiments && i < config->test_experiments; i++) {
        js_measures_destroy(&study->experiments[i]);
    }
    js_policy_set_destroy(&study->front);
    free(study->runs);
    free(study->method_fronts);
    free(study->experiments);
    *study = (js_study){0};
}
