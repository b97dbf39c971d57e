#include "study/study.h"

#include "base/memory.h"
#include "base/usage.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/notes.h"
#include "study/case_gains.h"
#include "study/make_runs.h"
#include "study/published.h"
#include "study/ranking.h"
#include "study/results.h"
#include "study/study_folder.h"
#include "study/study_notes.h"

#include <math.h>

static bool read_config(js_study_config *config, const char *path, const js_arguments *arguments,
                        js_error *error) {
    bool ok = js_study_config_read(config, path, error);
    size_t cursor = 0;
    for (const char *setting = NULL;
         ok && (setting = js_argument_next(arguments, "--set", &cursor));) {
        js_text key = {0};
        const char *value = js_argument_split("--set", setting, &key, error);
        ok = value && js_study_config_set(config, "--set", key.data, value, error);
        js_text_destroy(&key);
    }
    static const char *const shorthands[] = {"--runs", "--seed"};
    for (size_t i = 0; ok && i < 2; i++) {
        const char *value = js_argument_value(arguments, shorthands[i]);
        ok = !value || js_study_config_set(config, shorthands[i], shorthands[i] + 2, value, error);
    }
    return ok && js_cases_draw(&config->cases, config->shared.train.seed, error);
}

static bool finish_config(js_study_config *config, const char *out, const js_arguments *arguments,
                          js_error *error) {
    js_keep_defaults_of_study(config, out);
    return js_study_config_finish(config, error) ||
           JS_FAIL_WITHIN(error, "%s%s", js_argument_value(arguments, NULL),
                          js_argument_value(arguments, "--set") ? " with --set" : "");
}

typedef struct {
    js_progress progress;
    js_study_step step;
    size_t runs; /* of all methods and cases */
    double kind_started;
    double step_noted;
} display;

static void show_line(display *d, bool important, const char *activity) {
    const js_study_step *step = &d->step;
    char left[64] = "";
    if (step->done >= 1) {
        double each = (d->step_noted - d->kind_started) / step->done;
        double spent = fmin(js_seconds() - d->step_noted, each);
        snprintf(
            left, sizeof left, "; %s left",
            js_format_duration(fmax(each * ((double)step->pending - step->done) - spent, 0)).text);
    }
    js_progress_show(&d->progress, important, "%zu/%zu  %s%s%s %s %zu%s%s", step->earlier + 1,
                     step->pending, step->case_name ? step->case_name : "",
                     step->case_name ? " " : "", step->label ? step->label : "test",
                     step->label ? "run" : "experiment", step->number, activity, left);
}

static void show_step(void *context, js_study_step step, bool begins) {
    display *d = context;
    d->step = step;
    d->step_noted = js_seconds();
    if (!begins) {
        return;
    }
    if (step.earlier == 0) {
        d->kind_started = d->step_noted;
    }
    if (step.earlier == 0 && step.label && step.pending < d->runs && !d->progress.quiet) {
        fprintf(stderr, "Carrying on: %zu of the %zu runs are done.\n", d->runs - step.pending,
                d->runs);
    }
    show_line(d, true, "");
}

/* A log gets only the line for each step. */
static void show_activity(void *context, js_activity activity, double share) {
    display *d = context;
    char text[48];
    snprintf(text, sizeof text, ": %s %.0f %%", activity == JS_TRAINING ? "training" : "scoring",
             100 * share);
    if (d->progress.on_terminal && d->step.pending > 0) {
        show_line(d, false, text);
    }
}

static void show_warnings(void *context, const char *lines) {
    display *d = context;
    if (lines[0] != '\0') {
        js_progress_end(&d->progress);
        js_print_lines(stderr, "warning", lines);
    }
}

static void announce(const js_study_config *config, const char *case_name) {
    size_t count = config->method_count;
    if (case_name) {
        fprintf(stderr, "%s: ", case_name);
    }
    fprintf(stderr, "%zu method%s, %zu run%s each. If interrupted, the same command carries on.\n",
            count, count == 1 ? "" : "s", config->runs, config->runs == 1 ? "" : "s");
    js_text notes = {0};
    js_note_study(config, &notes);
    js_print_notes(&notes);
}

static bool print_results(const js_ratings *ratings, const js_common *common, js_error *error) {
    js_table table = {.infinity = "inf", .fine = true};
    bool ok = js_summary_table(ratings, &table, error) &&
              js_print_table(stdout, &table, common->format, "methods", error);
    js_table_destroy(&table);
    if (!ok || common->format != JS_FORMAT_TABLE || ratings->study->config->method_count == 1) {
        return ok;
    }
    js_text text = {0};
    js_text_printf(&text, "\nBest mean first; > is significant at %g, and >= is not:\n",
                   JS_SIGNIFICANCE);
    ok = js_rankings_describe(ratings, &text, error) && js_print_text(stdout, &text, error);
    js_text_destroy(&text);
    return ok;
}

/* Where a case's study puts its results, in place of printing them. */
typedef struct {
    const js_case *one;
    js_table *table;      /* beside the published results */
    js_case_gains *gains; /* where there are none */
} case_output;

static bool add_case_results(case_output output, const js_study *study,
                             const js_study_request *request, js_error *error) {
    return output.one->published > 0
               ? js_published_add_rows(output.table, output.one, study, request, error)
               : js_case_gains_add(output.gains, output.one, study, request, error);
}

static js_study_request request_for(const js_study_config *config, const js_common *common,
                                    display *shown) {
    shown->progress = js_progress_start(common->quiet);
    return (js_study_request){config, common->evaluator, show_step, show_activity,
                              shown,  show_warnings};
}

/* Close the study afterwards if it has a folder, also on failure. */
static bool open_study(js_study *study, js_folder *folder, js_study_config *config, const char *out,
                       const char *case_name, const js_arguments *arguments,
                       const js_common *common, js_error *error) {
    if (!finish_config(config, out, arguments, error) ||
        !js_study_folder_open(folder, out, config, error)) {
        return false;
    }
    js_print_file_warnings(&config->shared.workload);
    js_print_file_warnings(&config->test_workload);
    if (!common->quiet) {
        announce(config, case_name);
    }
    return js_study_create(study, config, folder, case_name, error);
}

static void close_study(js_study *study, js_folder *folder) {
    if (study->folder) {
        js_study_destroy(study);
        js_folder_close(folder);
    }
}

static bool make_runs(js_study *studies, size_t count, const js_common *common, js_error *error) {
    display shown = {0};
    for (size_t i = 0; i < count; i++) {
        shown.runs += studies[i].config->method_count * studies[i].config->runs;
    }
    js_study_request request = request_for(NULL, common, &shown);
    bool ok = js_make_runs(studies, count, &request, error);
    js_progress_end(&shown.progress);
    return ok;
}

static bool conclude(js_study *study, const js_arguments *arguments, const js_common *common,
                     case_output output, js_error *error) {
    const js_folder *folder = study->folder;
    display shown = {0};
    js_study_request request = request_for(study->config, common, &shown);
    js_ratings ratings = {0};
    bool ok = js_study_finish(study, &request, error);
    js_progress_end(&shown.progress);
    shown.step.pending = 0;
    ok = ok && js_ratings_create(&ratings, study, error) &&
         js_study_results_save(&ratings, folder, error) &&
         (output.one ? add_case_results(output, study, &request, error)
                     : print_results(&ratings, common, error));
    if (ok && !common->quiet && !output.one) {
        fprintf(stderr,
                "\nSaved the tables as CSV in %s, and a pooled front of %zu in %s/front.json\n",
                folder->path, study->front.count, folder->path);
    }
    js_ratings_destroy(&ratings);
    return ok && js_leave_report(folder, JS_REPORT_STUDY, NULL, arguments, common, error);
}

static bool carry_out(js_study_config *config, const char *out, const js_arguments *arguments,
                      const js_common *common, js_error *error) {
    js_folder folder;
    js_study study = {0};
    bool ok = open_study(&study, &folder, config, out, NULL, arguments, common, error) &&
              make_runs(&study, 1, common, error) &&
              conclude(&study, arguments, common, (case_output){0}, error);
    close_study(&study, &folder);
    return ok;
}

static bool is_chosen(const js_case *one, const js_arguments *arguments) {
    bool is = !js_argument_value(arguments, "--case");
    size_t cursor = 0;
    for (const char *part = NULL; (part = js_argument_next(arguments, "--case", &cursor));) {
        is = is || strstr(js_case_name(one).text, part);
    }
    return is;
}

static bool check_chosen_cases(const js_cases *cases, const js_arguments *arguments,
                               js_error *error) {
    size_t cursor = 0;
    for (const char *part = NULL; (part = js_argument_next(arguments, "--case", &cursor));) {
        bool is_known = false;
        for (size_t i = 0; i < cases->count; i++) {
            is_known = is_known || strstr(js_case_name(&cases->items[i]).text, part);
        }
        if (!is_known) {
            return cases->count == 0
                       ? JS_FAIL_INPUT(error, "--case: this study has no 'cases'")
                       : JS_FAIL_INPUT(
                             error, "--case: no case has '%.64s' in its name; the first is %.120s",
                             part, js_case_name(cases->items).text);
        }
    }
    return true;
}

/* What a case's study borrows. */
typedef struct {
    const js_case *one;
    js_path name;
    js_path path;
    js_study_config config;
    js_folder folder;
} open_case;

/* Finishing a config depends on its scenario, so each case reads it anew. */
static bool open_case_study(js_study *study, open_case *c, const js_cases *cases, size_t index,
                            const char *out, const js_arguments *arguments, const js_common *common,
                            js_error *error) {
    c->one = &cases->items[index];
    c->name = js_case_name(c->one);
    c->path = js_path_in(out, c->name.text);
    c->config = js_study_config_defaults();
    return read_config(&c->config, js_argument_value(arguments, NULL), arguments, error) &&
           js_study_config_take_case(&c->config, index, error) &&
           open_study(study, &c->folder, &c->config, c->path.text, c->name.text, arguments, common,
                      error);
}

static bool study_cases(const js_cases *cases, const char *out, case_output output,
                        const js_arguments *arguments, const js_common *common, js_error *error) {
    js_study studies[JS_MOST_CASES] = {0};
    open_case *chosen = js_allocate(cases->count, sizeof *chosen, error);
    size_t count = 0;
    bool ok = chosen != NULL;
    for (size_t i = 0; ok && i < cases->count; i++) {
        if (is_chosen(&cases->items[i], arguments)) {
            ok = open_case_study(&studies[count], &chosen[count], cases, i, out, arguments, common,
                                 error);
            count++;
        }
    }
    ok = ok && make_runs(studies, count, common, error);
    for (size_t i = 0; i < count; i++) {
        output.one = chosen[i].one;
        ok = ok && (conclude(&studies[i], arguments, common, output, error) ||
                    JS_FAIL_WITHIN(error, "case %s", chosen[i].name.text));
        close_study(&studies[i], &chosen[i].folder);
        js_study_config_destroy(&chosen[i].config);
    }
    free(chosen);
    return ok;
}

static bool print_published(js_table *table, const js_folder *folder, const js_common *common,
                            js_error *error) {
    bool ok = js_table_save(table, folder, "published", error) &&
              js_print_table(stdout, table, common->format, "cases", error);
    if (ok && !common->quiet) {
        fprintf(stderr,
                "\nScores are scaled to the published jobs, by the ratio to each case's "
                "check.\nmargin is for 95 %% over the runs, and all_jobs counts the last jobs to "
                "finish too.\nSaved this table in %s/published.csv\n",
                folder->path);
    }
    return ok;
}

static bool print_verdicts(const js_case_gains *gains, const js_study_config *config,
                           const js_folder *folder, const js_common *common, js_error *error) {
    js_table table = {.fine = true};
    if (js_verdict_count(gains, config) == 0) {
        if (!common->quiet) {
            fprintf(stderr, "\nOne method has no rival. Run another build with --against %s\n",
                    folder->path);
        }
        return common->format != JS_FORMAT_JSON ||
               js_print_table(stdout, &table, common->format, "verdicts", error);
    }
    bool ok = js_verdict_table(gains, config, &table, error) &&
              js_table_save(&gains->cases, folder, "cases", error) &&
              js_table_save(&table, folder, "verdicts", error) &&
              js_print_table(stdout, &table, common->format, "verdicts", error);
    if (ok && !common->quiet) {
        fprintf(stderr,
                "\nA method is better or worse than its rival if p, from Wilcoxon's test over the "
                "cases, is below %g.\nSaved this table in %s/verdicts.csv, and each case's gain in "
                "%s/cases.csv\n",
                JS_SIGNIFICANCE, folder->path, folder->path);
    }
    js_table_destroy(&table);
    return ok;
}

static bool check_rivals(const js_study_config *config, const js_case_gains *gains,
                         const js_arguments *arguments, js_error *error) {
    const js_cases *cases = &config->cases;
    if (cases->count == 0 || cases->items[0].published > 0) {
        return !gains->against ||
               JS_FAIL_INPUT(error, "--against needs a study whose cases have no published "
                                    "results, such as study-compare");
    }
    bool ok = config->method_count > 0 ||
              JS_FAIL_INPUT(error, "cases without published results need a list of 'methods'");
    for (const js_case *one = cases->items; ok && one < cases->items + cases->count; one++) {
        ok = !is_chosen(one, arguments) || js_case_gains_check(gains, config, one, error);
    }
    return ok;
}

static bool carry_out_cases(const js_study_config *config, js_case_gains *gains, const char *out,
                            const js_arguments *arguments, const js_common *common,
                            js_error *error) {
    const js_cases *cases = &config->cases;
    js_folder folder;
    if (!js_folder_open(&folder, out, error)) {
        return false;
    }
    js_table table = {0};
    case_output output = {.table = &table, .gains = gains};
    bool ok =
        study_cases(cases, out, output, arguments, common, error) &&
        (cases->items[0].published > 0 ? print_published(&table, &folder, common, error)
                                       : print_verdicts(gains, config, &folder, common, error));
    js_table_destroy(&table);
    js_folder_close(&folder);
    return ok;
}

static bool run(const js_arguments *arguments, const js_common *common, js_error *error) {
    const char *path = js_argument_value(arguments, NULL);
    const char *out = js_argument_value(arguments, "--out");
    if (!path) {
        return JS_FAIL_INPUT(error, "study needs a config, such as the preset study-small");
    }
    if (!out) {
        return JS_FAIL_INPUT(error, "study needs --out DIR, a folder for the results");
    }
    js_study_config config = js_study_config_defaults();
    js_case_gains gains = {.against = js_argument_value(arguments, "--against"),
                           .cases = {.fine = true}};
    bool ok =
        read_config(&config, path, arguments, error) &&
        check_chosen_cases(&config.cases, arguments, error) &&
        check_rivals(&config, &gains, arguments, error) &&
        (config.cases.count > 0 ? carry_out_cases(&config, &gains, out, arguments, common, error)
                                : carry_out(&config, out, arguments, common, error));
    js_case_gains_destroy(&gains);
    js_study_config_destroy(&config);
    return ok;
}

static void list_keys(js_text *text) {
    js_text_add(text, "\nCONFIG and --set take the keys of 'jitshop train', for all methods, and "
                      "these:\n");
    js_study_config_describe(text);
}

static const js_flag flags[] = {
    {"--out", "DIR", "the folder for runs and tables; finished runs there are kept", false},
    {"--resume", NULL, "as for train, but a study carries on without it too", false},
    {"--case", "TEXT", "of a study with cases, only those with this in their name", true},
    {"--against", "DIR", "compare each method with its runs in this study of another build", false},
    {"--runs", "N", "short for --set runs=N", false},
    {"--seed", "N", "short for --set seed=N", false},
    {"--set", "KEY=VALUE", "change one key of the config", true},
    JS_REPORT_FLAG,
    JS_COMMON_FLAGS,
    {0},
};

const js_command js_study_command = {
    .name = "study",
    .summary = "Run several methods many times, and compare their fronts",
    .usage = "CONFIG --out DIR [--runs N] [--set KEY=VALUE]...",
    .examples =
        "  jitshop study study-small --out runs/small --runs 2 --set evaluations=500\n"
        "  jitshop study study-small --out runs/two --runs 2 --set methods=auto,ccgp-nsga2\n",
    .positional = "CONFIG",
    .flags = flags,
    .more_help = list_keys,
    .shares_work = true,
    .run = run,
};
