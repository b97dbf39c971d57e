#include "base/memory.h"
#include "base/number.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/notes.h"
#include "cli/result_folder.h"
#include "moea/set_coverage.h"
#include "study/point_file.h"
#include "study/results.h"
#include "study/study_notes.h"

#include <string.h>

enum { INDICATORS, PAIRS, TABLE_COUNT };

static const char *const table_names[TABLE_COUNT] = {"metrics", "pairs"};

typedef struct {
    const char *path;
    js_point_set set;
} input;

typedef struct {
    const js_common *common;
    input *inputs; /* the sets to rate, then any --reference */
    size_t rated;
    size_t count;
    const input *model; /* whose order of columns all have */
    js_reference_front reference_front;
} job;

static bool read_input(job *j, const char *path, const js_column_names *wanted, js_error *error) {
    input *added = &j->inputs[j->count++];
    added->path = path;
    if (!js_point_file_read(&added->set, path, wanted, error)) {
        return false;
    }
    if (j->model && !js_point_set_align(&added->set, &j->model->set, error)) {
        js_error cause = *error;
        return JS_FAIL_INPUT(error, "%s: %s as in %s; choose with --columns", path, cause.message,
                             j->model->path);
    }
    if (!j->model || (j->model->set.names.count == 0 && added->set.names.count > 0)) {
        j->model = added;
    }
    return true;
}

static bool read_inputs(job *j, const js_arguments *arguments, js_error *error) {
    js_column_names wanted = {0};
    const char *columns = js_argument_value(arguments, "--columns");
    if (columns && !js_column_names_parse(&wanted, columns, error)) {
        return JS_FAIL_WITHIN(error, "--columns");
    }
    j->inputs = js_allocate(arguments->count, sizeof *j->inputs, error);
    bool ok = j->inputs != NULL;
    size_t cursor = 0;
    for (const char *path = NULL; ok && (path = js_argument_next(arguments, NULL, &cursor));) {
        ok = read_input(j, path, &wanted, error);
    }
    j->rated = j->count;
    if (ok && j->rated == 0) {
        return JS_FAIL_INPUT(error, "metrics needs one or more files: fronts, or points as CSV");
    }
    const char *path = js_argument_value(arguments, "--reference");
    return ok && (!path || read_input(j, path, &wanted, error));
}

/* One number stands for all coordinates. */
static bool read_corner(const char *list, size_t dimensions, double *corner, js_error *error) {
    size_t count = 0;
    bool ok = true;
    for (const char *at = list; ok && at; count++) {
        char number[64];
        snprintf(number, sizeof number, "%.*s", (int)strcspn(at, ","), at);
        ok = count < dimensions && js_number_parse(number + strspn(number, " "), &corner[count]);
        at = strchr(at, ',') ? strchr(at, ',') + 1 : NULL;
    }
    for (size_t k = 1; ok && count == 1 && k < dimensions; k++) {
        corner[k] = corner[0];
    }
    return (ok && (count == 1 || count == dimensions)) ||
           JS_FAIL_INPUT(error,
                         "--reference-point must be one number, or %zu with commas "
                         "between, not '%.64s'",
                         dimensions, list);
}

static bool make_reference_front(job *j, const js_arguments *arguments, js_error *error) {
    js_point_list all = {.dimensions = j->inputs->set.points.dimensions};
    double corner[JS_MAX_DIMENSIONS];
    const char *corner_text = js_argument_value(arguments, "--reference-point");
    js_indicator_options options = {js_argument_value(arguments, "--raw") != NULL,
                                    corner_text ? corner : NULL};
    bool ok = !corner_text || read_corner(corner_text, all.dimensions, corner, error);
    for (size_t i = 0; ok && i < j->rated; i++) {
        ok = js_point_list_add(&all, js_points_of(&j->inputs[i].set.points), error);
    }
    const js_point_list *reference = j->count > j->rated ? &j->inputs[j->rated].set.points : &all;
    ok = ok && js_reference_front_create(&j->reference_front, js_points_of(reference),
                                         js_points_of(&all), options, error);
    js_point_list_destroy(&all);
    return ok &&
           (j->reference_front.front.count > 0 ||
            JS_FAIL_INPUT(error, "%s: every point is unstable, so there is no reference front",
                          j->inputs[j->count - 1].path));
}

static bool add_indicators(const job *j, js_table *table, js_error *error) {
    for (const input *in = j->inputs; in < j->inputs + j->rated; in++) {
        js_indicators indicators;
        if (!js_reference_front_rate(&j->reference_front, js_points_of(&in->set.points),
                                     &indicators, error)) {
            return false;
        }
        js_table_add_text(table, "file", in->path);
        js_table_add_count(table, "points", in->set.points.count);
        js_table_add_indicators(table, &indicators);
        js_table_end_row(table);
    }
    return true;
}

static void add_pairs(const job *j, js_table *table) {
    for (const input *a = j->inputs; a < j->inputs + j->rated; a++) {
        for (const input *b = j->inputs; b < j->inputs + j->rated; b++) {
            if (a == b) {
                continue;
            }
            js_set_coverage sets =
                js_set_coverage_of(js_points_of(&a->set.points), js_points_of(&b->set.points));
            js_table_add_text(table, "p", a->path);
            js_table_add_text(table, "b", b->path);
            js_table_add_number(table, "c_pb", 100 * sets.coverage);
            js_table_add_number(table, "pairs_d", 100 * sets.comparison.dominating);
            js_table_add_number(table, "total_d", 100 * sets.total.dominating);
            js_table_add_number(table, "beat_all", 100 * sets.dominating_all);
            js_table_end_row(table);
        }
    }
}

/* Says what was taken from the files, since that was partly a guess. */
static bool announce(const job *j, bool raw, js_error *error) {
    const js_reference_front *reference = &j->reference_front;
    js_text text = {0};
    js_text_add(&text, "Minimising ");
    js_column_names_describe(&j->model->set.names, &text);
    if (j->model->set.names.count == 0) {
        js_text_printf(&text, "%zu column%s", reference->front.dimensions,
                       reference->front.dimensions == 1 ? "" : "s");
    }
    js_text_printf(&text, ", %s. The reference front has %zu point%s, and the reference point is",
                   raw ? "unscaled" : "scaled to 0 .. 1", reference->front.count,
                   reference->front.count == 1 ? "" : "s");
    for (size_t k = 0; k < reference->front.dimensions; k++) {
        js_text_printf(&text, "%s %g", k > 0 ? "," : "", reference->corner[k]);
    }
    js_text_add(&text, ".\n");
    if (!js_print_text(stderr, &text, error)) {
        return false;
    }
    js_text notes = {0};
    js_note_reference_front(j->count, &notes);
    js_print_notes(&notes);
    return true;
}

static bool report(const job *j, const js_arguments *arguments, js_error *error) {
    js_table tables[TABLE_COUNT] = {{.infinity = "inf", .fine = true}, {.fine = false}};
    size_t shown = js_argument_value(arguments, "--pairs") ? PAIRS : INDICATORS;
    if (shown == PAIRS && j->rated < 2) {
        return JS_FAIL_INPUT(error, "--pairs needs at least two files");
    }
    js_folder folder = {0};
    bool ok =
        js_result_folder_open(&folder, arguments, table_names, TABLE_COUNT, error) &&
        (j->common->quiet || announce(j, js_argument_value(arguments, "--raw") != NULL, error)) &&
        add_indicators(j, &tables[INDICATORS], error);
    if (ok && (folder.path || shown == PAIRS)) {
        add_pairs(j, &tables[PAIRS]);
    }
    for (size_t i = 0; ok && folder.path && i < TABLE_COUNT; i++) {
        ok = js_table_save(&tables[i], &folder, table_names[i], error);
    }
    ok = ok && js_print_table(stdout, &tables[shown], j->common->format, table_names[shown], error);
    js_result_folder_close(&folder, ok && !j->common->quiet);
    js_table_destroy(&tables[INDICATORS]);
    js_table_destroy(&tables[PAIRS]);
    return ok;
}

static bool run(const js_arguments *arguments, const js_common *common, js_error *error) {
    job j = {.common = common};
    bool ok = read_inputs(&j, arguments, error) && make_reference_front(&j, arguments, error) &&
              report(&j, arguments, error);
    for (size_t i = 0; i < j.count; i++) {
        js_point_list_destroy(&j.inputs[i].set.points);
    }
    js_reference_front_destroy(&j.reference_front);
    free(j.inputs);
    return ok;
}

static const js_flag flags[] = {
    {"--reference", "FILE", "the reference front (that of all the files together)", false},
    {"--reference-point", "X,...", "for the hypervolume, after any scaling (1.1)", false},
    {"--raw", NULL, "do not scale by the reference front's range", false},
    {"--columns", "NAME,...", "the objectives, by name or by number from 1 (all)", false},
    {"--pairs", NULL, "print set coverage and dominance between the files", false},
    JS_RESULT_FLAGS,
    JS_COMMON_FLAGS,
    {0},
};

const js_command js_metrics_command = {
    .name = "metrics",
    .summary = "Rate fronts or CSV point sets: hypervolume, HVR, IGD, IGD+, spacing",
    .usage = "FRONT... [--reference FILE] [--raw] [--pairs]",
    .examples = "  jitshop metrics runs/first/front.json runs/paper/front.json\n"
                "  jitshop metrics runs/paper/front.csv --reference runs/first/front.csv --columns "
                "wt_mean,t_max\n",
    .positional = "FRONT",
    .positional_repeats = true,
    .flags = flags,
    .run = run,
};
