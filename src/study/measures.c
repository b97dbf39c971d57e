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

static void serialise_points(js_serialiser *io, js_point_list *list) {
    size_t count = list->count;
    js_serialise_count(io, &count, SIZE_MAX);
    if (!js_serialiser_reads(io)) {
        js_serialise_doubles(io, list->values, count * list->dimensions);
        return;
    }
    for (size_t i = 0; !io->failed && i < count; i++) {
        double point[JS_MAX_DIMENSIONS];
        js_error no_memory;
        js_serialise_doubles(io, point, list->dimensions);
        js_serialiser_allocated(
            io, js_point_list_add(list, (js_points){point, 1, list->dimensions}, &no_memory));
    }
}

void js_measures_serialise(js_serialiser *io, js_measures *measures, size_t dimensions) {
    size_t count = measures->count;
    js_serialise_count(io, &count, SIZE_MAX);
    for (size_t i = 0; !io->failed && i < count; i++) {
        js_error no_memory;
        if (js_serialiser_reads(io) &&
            !js_serialiser_allocated(io, js_measures_add(measures, dimensions, &no_memory))) {
            return;
        }
        js_measure *measure = &measures->items[i];
        js_serialise_size(io, &measure->evaluations, SIZE_MAX);
        js_serialise_doubles(io, &measure->seconds, 1);
        js_serialise_doubles(io, &measure->cpu_seconds, 1);
        serialise_points(io, &measure->points);
    }
}

static bool read_point(js_json list, size_t dimensions, double *point) {
    if (js_json_is_null(list)) {
        for (size_t k = 0; k < dimensions; k++) {
            point[k] = INFINITY;
        }
        return true;
    }
    if (!js_json_is_list(list) || js_json_length(list) != dimensions) {
        return false;
    }
    size_t k = 0;
    JS_JSON_EACH(coordinate, list) {
        point[k++] = js_json_number(coordinate);
    }
    return js_point_is_finite(point, dimensions);
}

static bool read_points(const js_key *key, js_json value, void *field, js_error *error) {
    (void)key;
    js_point_list *list = field;
    bool ok = js_json_is_list(value) || js_json_fail_wanting(value, "a list", error);
    JS_JSON_EACH(item, value) {
        double point[JS_MAX_DIMENSIONS];
        ok = ok &&
             (read_point(item, list->dimensions, point)
                  ? js_point_list_add(list, (js_points){point, 1, list->dimensions}, error)
                  : js_json_fail_wanting(item, "lists with a number for each objective", error));
    }
    return ok;
}

static void write_points(const js_key *key, const void *field, js_json_writer *json) {
    js_points points = js_points_of(field);
    js_json_begin_list(json, key->name);
    js_json_compact(json);
    for (size_t i = 0; i < points.count; i++) {
        if (js_point_is_finite(js_point(points, i), points.dimensions)) {
            js_json_write_numbers(json, NULL, js_point(points, i), points.dimensions);
        } else {
            js_json_write_number(json, NULL, INFINITY);
        }
    }
    js_json_end(json);
}

static const js_key_type points_type = {read_points, write_points};

#define ROW(field, type) {#field, &(type), offsetof(js_measure, field), 0, JS_MAX_WHOLE, NULL, NULL}

static const js_key measure_rows[] = {ROW(evaluations, js_whole_key), ROW(seconds, js_number_key),
                                      ROW(cpu_seconds, js_number_key), ROW(points, points_type)};
static const js_keys measure_keys = {measure_rows, JS_COUNT(measure_rows)};

bool js_measures_save(const js_measures *measures, const js_folder *folder, const char *name,
                      js_error *error) {
    js_text text = {0};
    js_json_writer json = {.text = &text};
    js_json_begin_object(&json, NULL);
    js_json_write_count(&json, "format", FORMAT);
    js_json_begin_lines(&json, "measures", 2);
    for (size_t i = 0; i < measures->count; i++) {
        js_json_begin_object(&json, NULL);
        js_keys_write(measure_keys, &measures->items[i], &json);
        js_json_end(&json);
    }
    js_json_break(&json, 0);
    js_json_end(&json);
    js_json_end_line(&json);
    return js_folder_write(folder, name, &text, error);
}

static bool read_measures(js_measures *measures, js_json root, size_t dimensions, js_error *error) {
    js_json list = js_json_member(root, "measures");
    if (js_json_number(js_json_member(root, "format")) != (double)FORMAT ||
        !js_json_is_list(list)) {
        return JS_FAIL_AT(root, error, "these are not measures of format %d", FORMAT);
    }
    bool ok = true;
    JS_JSON_EACH(item, list) {
        js_measure *measure = ok ? js_measures_add(measures, dimensions, error) : NULL;
        ok = measure && js_keys_read(measure_keys, item, measure, error) &&
             (js_json_member_count(item) == measure_keys.count ||
              JS_FAIL_AT(item, error, "this measure lacks a key"));
    }
    return ok;
}

bool js_measures_read(js_measures *measures, const char *path, size_t dimensions, js_error *error) {
    js_json_document document;
    bool ok = js_json_read_file(&document, path, error) &&
              read_measures(measures, js_json_root(&document, ""), dimensions, error);
    js_json_destroy(&document);
    return ok;
}
