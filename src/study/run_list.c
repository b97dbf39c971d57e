#include "study/run_list.h"

#include "base/memory.h"

#include <math.h>

static const js_study_method *method_of(const js_listed_run *r) {
    return &r->study->config->methods[r->method];
}

static js_path path_of(const js_listed_run *r) {
    return js_path_format("%s/methods/%s/run-%zu", r->study->folder->path, method_of(r)->label,
                          r->run + 1);
}

static bool may_share_cores(const js_listed_run *r) {
    return method_of(r)->settings.seconds <= 0;
}

/* NaN until all those runs are loaded. */
static double mean_time_to_match(const js_listed_run *r) {
    const js_study_config *config = r->study->config;
    double sum = 0;
    double count = 0;
    for (size_t method = 0; method < config->method_count; method++) {
        const js_measures *sets = &js_study_run_of(r->study, method, r->run)->sets;
        if (config->methods[method].sets_time) {
            sum += sets->items ? sets->items[JS_SET_TRAINING].cpu_seconds : NAN;
            count++;
        }
    }
    return sum / count;
}

static void make_ready(js_run_list *list, js_listed_run *r) {
    r->stage = JS_RUN_IS_READY;
    list->ready_to_share += may_share_cores(r);
}

static void end_waiting_if_due(js_run_list *list, js_listed_run *r) {
    if (r->stage == JS_RUN_WAITS &&
        (!method_of(r)->matches_time || !isnan(mean_time_to_match(r)))) {
        make_ready(list, r);
    }
}

/* Always from the files, so that an interruption can change nothing. */
static bool load(const js_listed_run *r, js_error *error) {
    js_path path = path_of(r);
    bool ok = js_study_run_load(js_study_run_of(r->study, r->method, r->run), r->study->config,
                                path.text, error);
    if (!ok) {
        js_error_append(error, "\nDelete %s to make that run again.", path.text);
    }
    return ok;
}

static bool load_or_list(js_run_list *list, js_listed_run r, js_error *error) {
    if (js_study_run_is_saved(path_of(&r).text)) {
        return load(&r, error);
    }
    if (!JS_RESERVE(list->runs, list->capacity, list->count + 1)) {
        return js_out_of_memory(error);
    }
    list->runs[list->count] = r;
    end_waiting_if_due(list, &list->runs[list->count++]);
    return true;
}

static bool add_study(js_run_list *list, js_study *study, js_error *error) {
    size_t methods = study->config->method_count;
    bool ok = true;
    for (size_t run = 0; ok && run < study->config->runs; run++) {
        /* Twice through the methods: one that matches the others' time has to wait for them. */
        for (size_t i = 0; ok && i < 2 * methods; i++) {
            js_listed_run r = {study, i % methods, run, .stage = JS_RUN_WAITS};
            ok = method_of(&r)->matches_time != (i >= methods) || load_or_list(list, r, error);
        }
    }
    return ok;
}

bool js_run_list_create(js_run_list *list, js_study *studies, size_t count,
                        const js_study_request *request, js_error *error) {
    *list = (js_run_list){request, studies, .shown = SIZE_MAX};
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        ok = add_study(list, &studies[i], error);
    }
    return ok;
}

void js_run_list_destroy(js_run_list *list) {
    free(list->runs);
    *list = (js_run_list){0};
}

size_t js_run_list_next(const js_run_list *list, bool to_share_cores) {
    for (size_t id = 0; id < list->count; id++) {
        const js_listed_run *r = &list->runs[id];
        if (r->stage == JS_RUN_IS_READY && (!to_share_cores || may_share_cores(r))) {
            return id;
        }
    }
    return SIZE_MAX;
}

js_config js_run_list_config(const js_run_list *list, size_t id) {
    const js_listed_run *r = &list->runs[id];
    js_config config = js_study_run_config(r->study->config, r->method, r->run);
    if (method_of(r)->matches_time) {
        config.train.seconds = 0;
        config.train.cpu_seconds = fmax(mean_time_to_match(r), 1e-3); /* 0 is no limit */
    }
    return config;
}

static void show(js_run_list *list, size_t id, bool begins) {
    const js_listed_run *r = &list->runs[id];
    js_study_step step = {r->study->case_name, method_of(r)->label, r->run + 1,
                          r->turn - 1,         list->done,          list->count};
    list->shown = id;
    if (list->request->at_step) {
        list->request->at_step(list->request->context, step, begins);
    }
}

bool js_run_list_begin(js_run_list *list, size_t id, js_checkpoint *checkpoint, js_error *error) {
    js_listed_run *r = &list->runs[id];
    bool is_new = r->turn == 0;
    r->turn = is_new ? ++list->begun : r->turn;
    r->stage = JS_RUN_IS_AT_WORK;
    list->ready_to_share -= may_share_cores(r);
    list->at_work++;
    show(list, id, is_new);
    js_config config = js_run_list_config(list, id);
    return js_study_run_begin(checkpoint, &config, path_of(r).text, error);
}

static void set_share_done(js_run_list *list, js_listed_run *r, double share) {
    list->done += share - r->share_done;
    r->share_done = share;
}

void js_run_list_note_progress(js_run_list *list, size_t id, js_activity activity, double share) {
    set_share_done(list, &list->runs[id], activity == JS_TRAINING ? share : 1);
    if (list->request->progress && (list->shown == id || list->shown == SIZE_MAX)) {
        show(list, id, false);
        list->request->progress(list->request->context, activity, share);
    }
}

void js_run_list_blame(const js_run_list *list, size_t id, js_error *error) {
    js_error_prefix(error, "%s", path_of(&list->runs[id]).text);
}

static void end_work(js_run_list *list, size_t id) {
    list->at_work--;
    list->shown = list->shown == id ? SIZE_MAX : list->shown;
}

void js_run_list_put_back(js_run_list *list, size_t id) {
    end_work(list, id);
    make_ready(list, &list->runs[id]);
}

bool js_run_list_finish(js_run_list *list, size_t id, const js_run_product *product,
                        js_error *error) {
    const js_study_request *request = list->request;
    js_listed_run *r = &list->runs[id];
    js_config config = js_run_list_config(list, id);
    if (request->warn) {
        request->warn(request->context, js_text_string(&product->warnings));
    }
    if (!js_study_run_save(product, request->evaluator, &config, path_of(r).text, error) ||
        !load(r, error)) {
        return false;
    }
    end_work(list, id);
    set_share_done(list, r, 1);
    r->stage = JS_RUN_IS_SAVED;
    list->saved++;
    for (js_listed_run *later = r + 1;
         later < list->runs + list->count && later->study == r->study && later->run == r->run;
         later++) {
        end_waiting_if_due(list, later);
    }
    return true;
}
