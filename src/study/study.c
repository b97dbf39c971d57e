#include "study/study.h"

#include "base/memory.h"
#include "base/random.h"
#include "front/front.h"
#include "front/front_file.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

typedef struct {
    js_study *study;
    const js_study_config *config;
    const js_study_request *request;
    const js_folder *folder;
    js_study_step step;
} job;

static void begin_step(job *j, const char *label, size_t index) {
    j->step.label = label;
    j->step.number = index + 1;
    if (j->request->begin) {
        j->request->begin(j->request->context, j->step);
    }
    j->step.done++;
}

static js_path run_path(const job *j, size_t method, size_t run) {
    return js_path_format("%s/methods/%s/run-%zu", j->folder->path,
                          j->config->methods[method].label, run + 1);
}

static double mean_time_to_match(const job *j, size_t run) {
    double sum = 0;
    double count = 0;
    for (size_t method = 0; method < j->config->method_count; method++) {
        const js_measures *sets = &js_study_run_of(j->study, method, run)->sets;
        if (j->config->methods[method].sets_time && sets->items) {
            sum += sets->items[JS_SET_TRAINING].cpu_seconds;
            count++;
        }
    }
    return sum / count;
}

static bool obtain_run(job *j, size_t method, size_t run, js_error *error) {
    js_path path = run_path(j, method, run);
    if (!js_study_run_is_saved(path.text)) {
        js_config config = js_study_run_config(j->config, method, run);
        if (j->config->methods[method].matches_time) {
            config.train.seconds = 0;
            config.train.cpu_seconds = fmax(mean_time_to_match(j, run), 1e-3); /* 0 is no limit */
        }
        begin_step(j, j->config->methods[method].label, run);
        if (!js_study_run_make(j->request, &config, path.text, error)) {
            return false;
        }
    }
    /* Always from the files, so that an interruption can change nothing. */
    bool ok =
        js_study_run_load(js_study_run_of(j->study, method, run), j->config, path.text, error);
    if (!ok) {
        js_error_append(error, "\nDelete %s to make that run again.", path.text);
    }
    return ok;
}

static bool obtain_runs(job *j, js_error *error) {
    size_t methods = j->config->method_count;
    for (size_t i = 0; i < methods * j->config->runs; i++) {
        j->step.pending += !js_study_run_is_saved(run_path(j, i % methods, i / methods).text);
    }
    bool ok = true;
    for (size_t run = 0; ok && run < j->config->runs; run++) {
        /* Twice through the methods: one that matches the others' time has to wait for them. */
        for (size_t i = 0; ok && i < 2 * methods; i++) {
            bool its_turn = j->config->methods[i % methods].matches_time == (i >= methods);
            ok = !its_turn || obtain_run(j, i % methods, run, error);
        }
    }
    return ok;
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
    begin_step(j, NULL, index);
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
    j->step = (js_study_step){0};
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

bool js_study_carry_out(js_study *study, const js_study_request *request, const js_folder *folder,
                        js_error *error) {
    const js_study_config *config = request->study;
    *study = (js_study){
        .config = config,
        .runs = js_array(config->method_count * config->runs, sizeof(js_study_run)),
        .method_fronts = js_array(config->method_count, sizeof(js_policy_set)),
        .experiments = js_array(config->test_experiments, sizeof(js_measures)),
    };
    if (!study->runs || !study->method_fronts || !study->experiments) {
        return js_out_of_memory(error);
    }
    job j = {.study = study, .config = config, .request = request, .folder = folder};
    return obtain_runs(&j, error) && pool_fronts(study, error) && obtain_experiments(&j, error) &&
           name_origins(study, error);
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
