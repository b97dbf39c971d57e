/* Carries the CSV files of a folder into a page's data. */
#include "report/page_data.h"

#include "base/memory.h"
#include "format/record.h"

#include <stdio.h>

bool js_write_saved_table(js_json_writer *json, const js_folder *folder, const char *name,
                          js_table_layout layout, js_error *error) {
    js_path path = js_path_format("%s/%s.csv", folder->path, name);
    js_table table = {0};
    bool ok = js_table_read(&table, path.text, layout, error);
    if (ok) {
        js_table_write_rows(&table, json, name);
        js_json_break(json, 0);
    }
    js_table_destroy(&table);
    return ok;
}

typedef struct {
    const char *name;
    js_table_layout layout;
} saved_table;

static bool add_all(js_json_writer *json, const js_folder *folder, const saved_table *tables,
                    size_t count, js_error *error) {
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        ok = js_write_saved_table(json, folder, tables[i].name, tables[i].layout, error);
    }
    return ok;
}

bool js_write_study_data(js_json_writer *json, const js_folder *folder, js_error *error) {
    if (!js_folder_has(folder, "summary.csv")) {
        return JS_FAIL_INPUT(error,
                             "%s: this study has no summary.csv yet; run it again to finish it",
                             folder->path);
    }
    const saved_table tables[] = {
        {"summary",
         {.texts = JS_KEYS("set", "method"),
          .numbers = JS_KEYS("hvr", "igd", "spacing", "nodes", "cpu_seconds")}},
        {"indicators",
         {.texts = JS_KEYS("set", "method"),
          .numbers = JS_KEYS("run", "hvr", "igd", "spacing"),
          .optional_numbers = JS_KEYS("igd_mean", "igd_plus")}},
        {"runs", {.texts = JS_KEYS("method"), .numbers = JS_KEYS("run", "cpu_seconds", "nodes")}},
        {"generations",
         {.texts = JS_KEYS("method"),
          .numbers = JS_KEYS("run", "evaluations", "cpu_seconds", "hvr", "igd")}},
        {"tests",
         {.texts = JS_KEYS("set", "measure", "a", "b", "a_is"),
          .numbers = JS_KEYS("median_a", "median_b", "pairs", "p"),
          .may_be_empty = true}},
    };
    js_json_begin_object(json, "study");
    bool ok = add_all(json, folder, tables, JS_COUNT(tables), error);
    ok = ok && js_record_copy(json, "record", js_path_in(folder->path, "study.json").text, error);
    js_json_end(json);
    return ok;
}

bool js_write_comparison_data(js_json_writer *json, const js_folder *folder, js_error *error) {
    const saved_table tables[] = {
        {"dominance",
         {.texts = JS_KEYS("scenario"),
          .numbers = JS_KEYS("pairs_d", "total_d", "beat_all", "c_pb", "c_pb_stable", "unstable_b",
                             "unstable_p")}},
        {"effects",
         {.texts = JS_KEYS("response", "factor"),
          .numbers = JS_KEYS("low", "high", "effect", "p"),
          .may_be_empty = true}},
        {"deviation",
         {.texts = JS_KEYS("scenario", "objective", "policy", "benchmark"),
          .numbers = JS_KEYS("value", "benchmark_value", "rd")}},
        {"wins",
         {.texts = JS_KEYS("objective", "policy"),
          .numbers = JS_KEYS("wins", "ties", "losses", "ard")}},
    };
    js_json_begin_object(json, "comparison");
    bool ok = add_all(json, folder, tables, JS_COUNT(tables), error);
    js_json_write_string(json, "folder", folder->path);
    js_json_end(json);
    return ok;
}
