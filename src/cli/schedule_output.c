#include "cli/schedule_output.h"

#include "base/file.h"
#include "base/memory.h"
#include "cli/console.h"
#include "front/table_cells.h"
#include "report/gantt/schedule_forms.h"
#include "report/page/page.h"

#include <string.h>
#include <strings.h>

static bool has_extension(const char *path, const char *extension) {
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, extension) == 0;
}

static bool is_stdout(const char *path) {
    return path && strcmp(path, "-") == 0;
}

static const char *file_of(const char *path) {
    return is_stdout(path) ? "/dev/stdout" : path;
}

static bool check_gantt(const char *path, js_error *error) {
    if (has_extension(path, ".html") || has_extension(path, ".htm")) {
        return js_check_pages_are_built_in(error);
    }
    return has_extension(path, ".svg") ||
           JS_FAIL_INPUT(error, "--gantt %s: the name must end in .html or .svg", path);
}

/* Only a new schedule may replace the one that it freezes or repairs. */
static bool check_spares_old_plans(const js_arguments *arguments, const char *flag,
                                   const char *path, js_error *error) {
    const char *const earlier[] = {js_argument_value(arguments, "--freeze"),
                                   js_argument_value(arguments, "--repair")};
    for (size_t i = 0; i < JS_COUNT(earlier); i++) {
        if (earlier[i] && js_same_file(path, js_path_before_part(earlier[i]).text)) {
            return JS_FAIL_INPUT(error, "%s %s would overwrite an input, %s; choose another name",
                                 flag, path, earlier[i]);
        }
    }
    return true;
}

bool js_schedule_flags_read(js_schedule_outputs *to, const js_arguments *arguments,
                            js_error *error) {
    static const char *const flags[] = {"--schedule", "--orders", "--changes", "--gantt"};
    const char *paths[JS_COUNT(flags)];
    for (size_t i = 0; i < JS_COUNT(flags); i++) {
        const char *path = js_argument_value(arguments, flags[i]);
        paths[i] = path =
            path && js_same_file(path, "/dev/stdout") && !js_same_file(path, "/dev/null") && i < 3
                ? "-"
                : path;
        if (!js_check_spares_inputs(arguments, flags[i], path, error) ||
            (path && i > 0 && !check_spares_old_plans(arguments, flags[i], path, error))) {
            return false;
        }
        for (size_t other = 0; path && other < i; other++) {
            if (paths[other] && js_same_file(file_of(path), file_of(paths[other]))) {
                return JS_FAIL_INPUT(error, "%s and %s both name %s", flags[i], flags[other], path);
            }
        }
    }
    *to = (js_schedule_outputs){paths[0], paths[1], paths[2], paths[3],
                                is_stdout(paths[0]) || is_stdout(paths[1]) || is_stdout(paths[2])};
    for (size_t i = 1; i < 3; i++) {
        if (paths[i] && has_extension(paths[i], ".xlsx")) {
            return JS_FAIL_INPUT(error, "%s %s: this table is written as CSV only", flags[i],
                                 paths[i]);
        }
    }
    return !to->gantt || check_gantt(to->gantt, error);
}

static bool write_form(const js_shown_schedule *shown, js_schedule_form form, const char *path,
                       js_error *error) {
    js_text file = {0};
    bool ok =
        (js_schedule_render(shown, form, &file, error) || JS_FAIL_WITHIN(error, "%s", path)) &&
        (is_stdout(path) ? js_print_text(stdout, &file, error) : js_file_write(path, &file, error));
    js_text_destroy(&file);
    return ok;
}

bool js_write_schedule_outputs(const js_schedule_outputs *to, const js_shown_schedule *shown,
                               js_error *error) {
    bool ok =
        !to->gantt ||
        (js_folder_create_for(to->gantt, error) &&
         write_form(shown, has_extension(to->gantt, ".svg") ? JS_SCHEDULE_SVG : JS_SCHEDULE_PAGE,
                    to->gantt, error));
    ok = (!to->orders || write_form(shown, JS_SCHEDULE_ORDERS, to->orders, error)) && ok;
    ok = (!to->changes || write_form(shown, JS_SCHEDULE_CHANGES, to->changes, error)) && ok;
    return (!to->schedule ||
            write_form(shown,
                       has_extension(to->schedule, ".xlsx") ? JS_SCHEDULE_XLSX : JS_SCHEDULE_CSV,
                       to->schedule, error)) &&
           ok;
}

void js_table_add_run(js_table *table, const char *id, const js_score *score,
                      const js_run_result *result, js_objective_set objectives) {
    js_objective_set makespan = JS_BIT(js_objective_find("makespan"));
    js_table_add_text(table, "id", id);
    js_table_add_score(table, score, JS_PAPER_OBJECTIVES | makespan);
    js_table_add_count(table, "jobs", result->tally.jobs);
    js_table_add_count(table, "operations", result->operations);
    js_table_add_score(table, score, objectives & ~(JS_PAPER_OBJECTIVES | makespan));
    js_table_end_row(table);
}

bool js_print_runs(js_table *table, const js_schedule_outputs *to, const js_common *common,
                   js_error *error) {
    if (to->takes_stdout && common->quiet) {
        js_table_destroy(table);
        return true;
    }
    return js_print_table(to->takes_stdout ? stderr : stdout, table, common->format, "policies",
                          error);
}
