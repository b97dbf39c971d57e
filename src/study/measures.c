#include "study/measures.h"

#include "base/memory.h"
#include "base/number.h"
#include "format/json_keys.h"
#include "moea/reference_front.h"

#include <math.h>

enum { FORMAT = 1 };

js_measure *js_measures_add(js_measures *measures, size_t dimensions, js_error *error) {
    if (!JS_RESERVE(measures->items, measures->capacity, measures->count + 1)) {
        js_out_of_memory(error);
        return NULL;
    }
    measures->items[measures->count] = (js_measure){.points = {.dimensions = dimensions}};
    return &measures->items[measures->count++];
}

void js_measures_destroy(js_measures *measures) {
    for (size_t i = 0; i < measures->count; i++) {
        js_point_list_destroy(&measures->items[i].points);
    }
    free(measures->items);
    *measures = (js_measures){0};
}

static bool read_point(const cJSON *item, size_t dimensions, double *point) {
    const cJSON *value = cJSON_IsArray(item) ? item->child : NULL;
    for (size_t k = 0; k < dimensions; k++) {
        point[k] = cJSON_GetNumberValue(value);
        value = value ? value->next : NULL;
    }
    for (size_t k = 0; cJSON_IsNull(item) && k < dimensions; k++) {
        point[k] = INFINITY;
    }
    return cJSON_IsNull(item) || (!value && js_point_is_finite(point, dimensions));
}

static bool read_points(const js_key *key, const js_json *json, const cJSON *item, void *field,
                        js_error *error) {
    js_point_list *list = field;
    bool ok = cJSON_IsArray(item) || js_json_fail_wanting(json, item, key->name, "a list", error);
    for (const cJSON *member = item->child; ok && member; member = member->next) {
        double point[JS_MAX_DIMENSIONS];
        ok = read_point(member, list->dimensions, point)
                 ? js_point_list_add(list, (js_points){point, 1, list->dimensions}, error)
                 : js_json_fail_wanting(json, member, key->name,
                                        "lists with a number for each objective", error);
    }
    return ok;
}

static void write_points(const js_key *key, const void *field, js_text *text) {
    (void)key;
    js_points points = js_points_of(field);
    js_text_add(text, "[");
    for (size_t i = 0; i < points.count; i++) {
        bool stable = js_point_is_finite(js_point(points, i), points.dimensions);
        js_text_add(text, i > 0 ? "," : "");
        for (size_t k = 0; stable && k < points.dimensions; k++) {
            js_text_add(text, k > 0 ? "," : "[");
            js_json_add_number(text, js_point(points, i)[k]);
        }
        js_text_add(text, stable ? "]" : "null");
    }
    js_text_add(text, "]");
}

static const js_key_type points_type = {read_points, write_points};

#define ROW(field, type) {#field, &(type), offsetof(js_measure, field), 0, JS_MAX_WHOLE, NULL, NULL}

static const js_key measure_rows[] = {ROW(evaluations, js_whole_key), ROW(seconds, js_number_key),
                                      ROW(cpu_seconds, js_number_key), ROW(points, points_type)};
static const js_keys measure_keys = {measure_rows, JS_COUNT(measure_rows)};

void js_measures_write(const js_measures *measures, js_text *text) {
    js_text_printf(text, "{\"format\": %d, \"measures\": [", FORMAT);
    for (size_t i = 0; i < measures->count; i++) {
        js_text_add(text, i > 0 ? ",\n  {" : "\n  {");
        js_keys_write(measure_keys, &measures->items[i], ", ", text);
        js_text_add(text, "}");
    }
    js_text_add(text, "\n]}\n");
}

static bool read_measures(js_measures *measures, const js_json *json, size_t dimensions,
                          js_error *error) {
    const cJSON *format = cJSON_GetObjectItemCaseSensitive(json->root, "format");
    const cJSON *list = cJSON_GetObjectItemCaseSensitive(json->root, "measures");
    if (cJSON_GetNumberValue(format) != (double)FORMAT || !list || !cJSON_IsArray(list)) {
        return JS_FAIL_AT_JSON(json, json->root, error, "these are not measures of format %d",
                               FORMAT);
    }
    bool ok = true;
    for (const cJSON *item = list->child; ok && item; item = item->next) {
        js_measure *measure = js_measures_add(measures, dimensions, error);
        ok = measure && js_keys_read(measure_keys, json, item, "measures", measure, error) &&
             ((size_t)cJSON_GetArraySize(item) == measure_keys.count ||
              JS_FAIL_AT_JSON(json, item, error, "this measure lacks a key"));
    }
    return ok;
}

bool js_measures_read(js_measures *measures, const char *path, size_t dimensions, js_error *error) {
    js_json json;
    bool ok = js_json_read(&json, path, error) && read_measures(measures, &json, dimensions, error);
    js_json_destroy(&json);
    return ok;
}
