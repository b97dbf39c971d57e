#include "study/point_file.h"

#include "base/memory.h"
#include "base/number.h"
#include "format/csv_number.h"
#include "format/grid.h"
#include "format/text_file.h"
#include "front/front_file.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

static void add_name(js_column_names *names, const char *name, size_t length) {
    snprintf(names->items[names->count++].text, sizeof(js_column_name), "%.*s", (int)length, name);
}

/* Its place, or the count. */
static size_t find_name(const js_column_names *names, const char *name) {
    size_t place = 0;
    while (place < names->count && strcasecmp(names->items[place].text, name) != 0) {
        place++;
    }
    return place;
}

bool js_column_names_parse(js_column_names *names, const char *list, js_error *error) {
    *names = (js_column_names){0};
    for (const char *at = list;; at++) {
        at += strspn(at, " ");
        size_t length = strcspn(at, ",");
        if (length == 0 || names->count == JS_MAX_DIMENSIONS) {
            return JS_FAIL_INPUT(error, "give 1 to %d names with commas between, not '%.64s'",
                                 JS_MAX_DIMENSIONS, list);
        }
        add_name(names, at, length);
        if (find_name(names, names->items[names->count - 1].text) + 1 < names->count) {
            return JS_FAIL_INPUT(error, "'%s' is given twice", names->items[names->count - 1].text);
        }
        at += length;
        if (*at == '\0') {
            return true;
        }
    }
}

void js_column_names_describe(const js_column_names *names, js_text *text) {
    for (size_t i = 0; i < names->count; i++) {
        js_text_printf(text, "%s%s", i > 0 ? ", " : "", names->items[i].text);
    }
}

/* A grid, and the columns that make its points. */
typedef struct {
    js_grid grid;
    size_t columns[JS_MAX_DIMENSIONS];
    size_t count;
} selection;

static const char *heading(const selection *s, size_t column) {
    return js_grid_field(&s->grid, s->grid.header, column);
}

static bool select_by_name(selection *s, const char *name, js_error *error) {
    size_t found = s->grid.width;
    for (size_t column = 0; column < s->grid.width; column++) {
        if (strcasecmp(heading(s, column), name) != 0) {
            continue;
        }
        if (found < column) {
            return JS_FAIL_IN_RECORD(&s->grid.reader, error, "the header has the column '%s' twice",
                                     name);
        }
        found = column;
    }
    double number = 0;
    if (found == s->grid.width && js_number_parse(name, &number) && number >= 1 &&
        number <= (double)s->grid.width && number == floor(number)) {
        found = (size_t)number - 1;
    }
    s->columns[s->count++] = found;
    return found < s->grid.width ||
           JS_FAIL_IN_RECORD(&s->grid.reader, error, "there is no column '%s'", name);
}

static bool holds_objective(const selection *s, size_t column) {
    static const char *const labels[] = {
        "",      "id",   "index",      "name", "label", "run",      "seed", "no.",
        "nodes", "rank", "generation", "jsr",  "mar",   "scenario", "jobs", "operations"};
    for (size_t i = 0; s->grid.header.count > 0 && i < JS_COUNT(labels); i++) {
        if (strcasecmp(heading(s, column), labels[i]) == 0) {
            return false;
        }
    }
    /* Numbers with a unit, such as "3 h", have to be refused, and not passed over as text. */
    bool all_start_so = true;
    for (size_t i = 0; i < s->grid.row_count; i++) {
        const char *field = js_grid_field(&s->grid, s->grid.rows[i], column);
        if (js_looks_numeric(field)) {
            return true;
        }
        all_start_so = all_start_so && strspn(field + strspn(field, "-$"), "0123456789") > 0;
    }
    return all_start_so;
}

static bool check_is_no_summary(const selection *s, js_grid_row row, js_error *error) {
    static const char *const words[] = {"total", "sum", "mean", "average"};
    const char *label = js_grid_field(&s->grid, row, 0);
    for (size_t i = 0; i < JS_COUNT(words); i++) {
        if (strcasecmp(label, words[i]) == 0) {
            return JS_FAIL_IN_RECORD(&s->grid.reader, error,
                                     "a row called '%s' is hardly a point; remove it", label);
        }
    }
    return true;
}

static bool select_by_content(selection *s, js_error *error) {
    for (size_t column = 0; column < s->grid.width; column++) {
        if (!holds_objective(s, column)) {
            continue;
        }
        if (s->count == JS_MAX_DIMENSIONS) {
            return JS_FAIL_IN_RECORD(&s->grid.reader, error,
                                     "more than %d columns have numbers; choose with --columns",
                                     JS_MAX_DIMENSIONS);
        }
        s->columns[s->count++] = column;
    }
    return s->count > 0 ||
           JS_FAIL_IN_RECORD(&s->grid.reader, error,
                             "no column looks like an objective; choose with --columns");
}

static bool read_point(selection *s, js_grid_row row, js_decimal_style *style, double *point,
                       js_error *error) {

    bool unstable = false;
    for (size_t k = 0; k < s->count; k++) {
        const char *field = js_grid_field(&s->grid, row, s->columns[k]);
        char label[32];
        snprintf(label, sizeof label, "column %zu", s->columns[k] + 1);
        unstable = unstable || js_means_infinity(field);
        if (!js_means_infinity(field) &&
            !js_csv_number(&s->grid.reader, field, label, style, &point[k], error)) {
            return false;
        }
    }
    for (size_t k = 0; unstable && k < s->count; k++) {
        point[k] = INFINITY;
    }
    return true;
}

static bool read_table(js_point_set *set, const char *path, char *text,
                       const js_column_names *wanted, js_error *error) {
    selection s = {0};
    bool ok = js_grid_parse(&s.grid, path, text, error);
    if (ok) {
        s.grid.reader.line = s.grid.header.count > 0 ? s.grid.header.line : s.grid.rows[0].line;
    }
    ok = ok && (wanted->count > 0 || select_by_content(&s, error));
    for (size_t k = 0; ok && k < wanted->count; k++) {
        ok = select_by_name(&s, wanted->items[k].text, error);
    }
    /* Chosen columns are in the chosen order in every file, whatever they are called. */
    for (size_t k = 0; ok && wanted->count == 0 && s.grid.header.count > 0 && k < s.count; k++) {
        add_name(&set->names, heading(&s, s.columns[k]), strlen(heading(&s, s.columns[k])));
    }
    set->points.dimensions = s.count;
    js_decimal_style style = {0};
    for (size_t i = 0; ok && i < s.grid.row_count; i++) {
        double point[JS_MAX_DIMENSIONS];
        s.grid.reader.line = s.grid.rows[i].line;
        ok = check_is_no_summary(&s, s.grid.rows[i], error) &&
             read_point(&s, s.grid.rows[i], &style, point, error) &&
             js_point_list_add(&set->points, (js_points){point, 1, s.count}, error);
    }
    ok = ok && js_csv_check_decimal_style(&s.grid.reader, &style, error);
    js_grid_destroy(&s.grid);
    return ok;
}

static bool take_front(js_point_set *set, const js_policy_set *front, const js_column_names *wanted,
                       js_error *error) {
    js_column_names own = {0};
    JS_EACH_OBJECTIVE(k, front->objectives) {
        add_name(&own, js_objectives[k].name, strlen(js_objectives[k].name));
    }
    set->names = wanted->count > 0 ? *wanted : own;
    set->points.dimensions = set->names.count;
    for (size_t i = 0; i < front->count; i++) {
        double all[JS_OBJECTIVE_COUNT];
        double point[JS_MAX_DIMENSIONS];
        js_score_project(&front->scores[i], front->objectives, all);
        for (size_t k = 0; k < set->names.count; k++) {
            size_t place = find_name(&own, set->names.items[k].text);
            if (place == own.count) {
                return JS_FAIL_INPUT(error, "this front has no objective '%s'",
                                     set->names.items[k].text);
            }
            point[k] = all[place];
        }
        if (!js_score_is_stable(&front->scores[i])) {
            return JS_FAIL_INPUT(error,
                                 "the policy '%.64s' lacks an objective; 'jitshop evaluate --front "
                                 "FILE --format csv' gives points to rate",
                                 front->ids[i]);
        }
        if (!js_point_list_add(&set->points, (js_points){point, 1, set->names.count}, error)) {
            return false;
        }
    }
    return true;
}

bool js_point_file_read(js_point_set *set, const char *path, const js_column_names *wanted,
                        js_error *error) {
    *set = (js_point_set){0};
    js_text text = {0};
    js_policy_set front = {0};
    bool ok = js_text_file_read(path, JS_MAX_FILE_BYTES, &text, error);
    if (ok && text.data[strspn(text.data, " \t\n")] == '{') {
        ok = js_front_parse(&front, path, text.data, error) &&
             (take_front(set, &front, wanted, error) || JS_FAIL_WITHIN(error, "%s", path));
    } else if (ok) {
        ok = read_table(set, path, text.data, wanted, error);
    }
    js_policy_set_destroy(&front);
    js_text_destroy(&text);
    return ok;
}

static bool fail_to_align(const js_point_set *set, const js_point_set *model, js_error *error) {
    js_text text = {0};
    js_column_names_describe(&set->names, &text);
    js_text_add(&text, ", not ");
    js_column_names_describe(&model->names, &text);
    js_error_set(error, JS_ERROR_INPUT, "its columns are %s", js_text_string(&text));
    js_text_destroy(&text);
    return false;
}

bool js_point_set_align(js_point_set *set, const js_point_set *model, js_error *error) {
    size_t dimensions = set->points.dimensions;
    if (set->names.count == 0 || model->names.count == 0) {
        return dimensions == model->points.dimensions ||
               JS_FAIL_INPUT(error, "it has %zu columns of numbers, not %zu", dimensions,
                             model->points.dimensions);
    }
    size_t places[JS_MAX_DIMENSIONS] = {0};
    uint32_t found = 0;
    for (size_t k = 0; k < model->names.count; k++) {
        places[k] = find_name(&set->names, model->names.items[k].text);
        found |= 1U << places[k];
    }
    if (dimensions != model->names.count || found != (1U << dimensions) - 1) {
        return fail_to_align(set, model, error);
    }
    for (size_t i = 0; i < set->points.count; i++) {
        double *point = set->points.values + i * dimensions;
        double before[JS_MAX_DIMENSIONS];
        memcpy(before, point, dimensions * sizeof *point);
        for (size_t k = 0; k < dimensions; k++) {
            point[k] = before[places[k]];
        }
    }
    set->names = model->names;
    return true;
}
