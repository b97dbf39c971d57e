#include "study/ratings.h"

#include "base/memory.h"
#include "front/score_points.h"

const char *const js_set_names[] = {"training", "validation", "test", "pooled-test"};

js_points js_sample_points(const js_ratings *ratings, js_sample sample) {
    const js_study *study = ratings->study;
    if (sample.set == JS_SET_POOLED_TEST) {
        return js_points_of(&study->experiments[sample.index].items[sample.method].points);
    }
    return js_points_of(
        &js_study_run_of(study, sample.method, sample.index)->sets.items[sample.set].points);
}

const js_policy_set *js_sample_policies(const js_ratings *ratings, js_sample sample) {
    const js_study *study = ratings->study;
    return sample.set == JS_SET_POOLED_TEST
               ? &study->method_fronts[sample.method]
               : &js_study_run_of(study, sample.method, sample.index)->front;
}

const js_reference_front *js_sample_reference_front(const js_ratings *ratings, js_sample sample) {
    const js_set_ratings *set = &ratings->sets[sample.set];
    return &set->reference_fronts[sample.index % set->reference_front_count];
}

const js_indicators *js_sample_indicators(const js_ratings *ratings, js_sample sample) {
    const js_set_ratings *set = &ratings->sets[sample.set];
    return &set->indicators[sample.method * set->samples + sample.index];
}

bool js_sample_seek(const js_ratings *ratings, js_sample *sample) {
    while (sample->set < JS_RATED_SET_COUNT &&
           sample->index >= ratings->sets[sample->set].samples) {
        sample->index = 0;
        sample->method = (sample->method + 1) % ratings->study->config->method_count;
        sample->set += sample->method == 0;
    }
    return sample->set < JS_RATED_SET_COUNT;
}

static bool make_reference_front(js_ratings *ratings, size_t set, size_t which, js_error *error) {
    js_set_ratings *rated = &ratings->sets[set];
    js_point_list all = js_score_list(ratings->study->front.objectives);
    bool ok = true;
    for (size_t method = 0; method < ratings->study->config->method_count; method++) {
        for (size_t i = which; ok && i < rated->samples; i += rated->reference_front_count) {
            ok = js_point_list_add(&all, js_sample_points(ratings, (js_sample){set, method, i}),
                                   error);
        }
    }
    ok = ok && js_reference_front_create(&rated->reference_fronts[which], js_points_of(&all),
                                         js_points_of(&all), (js_indicator_options){0}, error);
    js_point_list_destroy(&all);
    return ok;
}

static bool rate_set(js_ratings *ratings, size_t set, js_error *error) {
    const js_study_config *config = ratings->study->config;
    js_set_ratings *rated = &ratings->sets[set];
    if (set == JS_SET_POOLED_TEST) {
        rated->samples = rated->reference_front_count = config->test_experiments;
    } else if (js_set_replications(config, (js_instance_set)set) > 0) {
        rated->samples = config->runs;
        rated->reference_front_count = 1;
    }
    rated->reference_fronts = js_array(rated->reference_front_count, sizeof(js_reference_front));
    rated->indicators = js_array(config->method_count * rated->samples, sizeof(js_indicators));
    bool ok = (rated->reference_fronts && rated->indicators) || js_out_of_memory(error);
    for (size_t i = 0; ok && i < rated->reference_front_count; i++) {
        ok = make_reference_front(ratings, set, i, error);
    }
    for (size_t i = 0; ok && i < config->method_count * rated->samples; i++) {
        js_sample sample = {set, i / rated->samples, i % rated->samples};
        ok = js_reference_front_rate(js_sample_reference_front(ratings, sample),
                                     js_sample_points(ratings, sample), &rated->indicators[i],
                                     error);
    }
    return ok;
}

bool js_ratings_create(js_ratings *ratings, const js_study *study, js_error *error) {
    *ratings = (js_ratings){.study = study};
    bool ok = true;
    for (size_t set = 0; ok && set < JS_RATED_SET_COUNT; set++) {
        ok = rate_set(ratings, set, error);
    }
    return ok;
}

void js_ratings_destroy(js_ratings *ratings) {
    for (js_set_ratings *set = ratings->sets; set < ratings->sets + JS_RATED_SET_COUNT; set++) {
        for (size_t i = 0; set->reference_fronts && i < set->reference_front_count; i++) {
            js_reference_front_destroy(&set->reference_fronts[i]);
        }
        free(set->reference_fronts);
        free(set->indicators);
    }
    *ratings = (js_ratings){0};
}
