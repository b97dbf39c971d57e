#include "study/results.h"

#include "base/memory.h"
#include "front/front_file.h"
#include "front/table_cells.h"
#include "study/ranking.h"

#include <stdio.h>

void js_table_add_indicators(js_table *table, const js_indicators *indicators) {
    js_table_add_count(table, "front_size", indicators->front_size);
    js_table_add_number(table, "hypervolume", indicators->hypervolume);
    js_table_add_number(table, "hvr", indicators->hvr);
    js_table_add_number(table, "igd", indicators->igd.paper);
    js_table_add_number(table, "spacing", indicators->spacing);
    js_table_add_number(table, "igd_mean", indicators->igd.mean);
    js_table_add_number(table, "igd_plus", indicators->igd.plus);
}

static void add_run(js_table *table, const js_ratings *ratings, js_sample sample) {
    js_table_add_text(table, "method", ratings->study->config->methods[sample.method].label);
    js_table_add_count(table, "run", sample.index + 1);
}

static void add_cost(js_table *table, const js_measure *measure) {
    js_table_add_count(table, "evaluations", measure->evaluations);
    js_table_add_number(table, "seconds", measure->seconds);
    js_table_add_number(table, "cpu_seconds", measure->cpu_seconds);
}

static bool indicators_table(const js_ratings *ratings, js_table *table, js_error *error) {
    (void)error;
    for (js_sample s = {0}; js_sample_seek(ratings, &s); s.index++) {
        js_points points = js_sample_points(ratings, s);
        size_t unstable = 0;
        for (size_t i = 0; i < points.count; i++) {
            unstable += !js_point_is_finite(js_point(points, i), points.dimensions);
        }
        js_table_add_text(table, "set", js_set_names[s.set]);
        add_run(table, ratings, s);
        js_table_add_count(table, "policies", points.count);
        js_table_add_count(table, "unstable", unstable);
        js_table_add_indicators(table, js_sample_indicators(ratings, s));
        js_table_end_row(table);
    }
    return true;
}

static bool points_table(const js_ratings *ratings, js_table *table, js_error *error) {
    (void)error;
    js_objective_set objectives = ratings->study->front.objectives;
    table->infinity = NULL;
    for (js_sample s = {0}; js_sample_seek(ratings, &s); s.index++) {
        js_points points = js_sample_points(ratings, s);
        js_points reference = js_points_of(&js_sample_reference_front(ratings, s)->front);
        for (size_t i = 0; i < points.count; i++) {
            js_score score = js_score_of_point(js_point(points, i), objectives);
            js_table_add_text(table, "set", js_set_names[s.set]);
            add_run(table, ratings, s);
            js_table_add_text(table, "id", js_sample_policies(ratings, s)->ids[i]);
            js_table_add_score(table, &score, objectives);
            js_table_add_count(table, "on_reference_front",
                               js_score_is_stable(&score) &&
                                   js_count_dominating(reference, js_point(points, i)) == 0);
            js_table_end_row(table);
        }
    }
    return true;
}

static bool runs_table(const js_ratings *ratings, js_table *table, js_error *error) {
    (void)error;
    for (js_sample s = {0}; js_sample_seek(ratings, &s) && s.set == JS_SET_TRAINING; s.index++) {
        const js_study_run *run = js_study_run_of(ratings->study, s.method, s.index);
        double jsr_nodes = js_mean_nodes(&run->front, JS_JSR);
        double mar_nodes = js_mean_nodes(&run->front, JS_MAR);
        add_run(table, ratings, s);
        js_table_add_count(table, "seed", ratings->study->config->shared.train.seed + s.index);
        js_table_add_count(table, "generations", run->generations.count);
        add_cost(table, &run->sets.items[JS_SET_TRAINING]);
        js_table_add_count(table, "policies", run->front.count);
        js_table_add_number(table, "nodes", jsr_nodes + mar_nodes);
        js_table_add_number(table, "jsr_nodes", jsr_nodes);
        js_table_add_number(table, "mar_nodes", mar_nodes);
        js_table_end_row(table);
    }
    return true;
}

static bool generations_table(const js_ratings *ratings, js_table *table, js_error *error) {
    for (js_sample s = {0}; js_sample_seek(ratings, &s) && s.set == JS_SET_TRAINING; s.index++) {
        const js_measures *fronts =
            &js_study_run_of(ratings->study, s.method, s.index)->generations;
        for (size_t i = 0; i < fronts->count; i++) {
            js_indicators indicators;
            if (!js_reference_front_rate(js_sample_reference_front(ratings, s),
                                         js_points_of(&fronts->items[i].points), &indicators,
                                         error)) {
                return false;
            }
            add_run(table, ratings, s);
            js_table_add_count(table, "generation", i + 1);
            add_cost(table, &fronts->items[i]);
            js_table_add_indicators(table, &indicators);
            js_table_end_row(table);
        }
    }
    return true;
}

static const struct {
    const char *name;
    bool (*make)(const js_ratings *ratings, js_table *table, js_error *error);
} tables[] = {{"summary", js_summary_table}, {"ranking", js_ranking_table},
              {"tests", js_tests_table},     {"indicators", indicators_table},
              {"runs", runs_table},          {"generations", generations_table},
              {"points", points_table}};

js_path js_study_result_in(const js_folder *folder) {
    js_path found = {""};
    for (size_t i = 0; i < JS_COUNT(tables); i++) {
        js_path name = js_path_format("%s.csv", tables[i].name);
        found = js_folder_has(folder, name.text) ? name : found;
    }
    found = js_folder_has(folder, "front.json") ? (js_path){"front.json"} : found;
    return js_folder_has(folder, "front.csv") ? (js_path){"front.csv"} : found;
}

bool js_study_results_save(const js_ratings *ratings, const js_folder *folder, js_error *error) {
    const js_study *study = ratings->study;
    bool ok = js_front_save(&study->front, folder, "", error);
    for (size_t method = 0; ok && method < study->config->method_count; method++) {
        js_path inside = js_path_format("methods/%s/", study->config->methods[method].label);
        ok = js_front_save(&study->method_fronts[method], folder, inside.text, error);
    }
    for (size_t i = 0; ok && i < JS_COUNT(tables); i++) {
        js_table table = {.infinity = "inf"};
        ok = tables[i].make(ratings, &table, error) &&
             js_table_save(&table, folder, tables[i].name, error);
        js_table_destroy(&table);
    }
    return ok;
}
