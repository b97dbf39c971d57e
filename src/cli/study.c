#include "study/study.h"

#include "base/usage.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/notes.h"
#include "study/case_gains.h"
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
    size_t runs; /* of all methods */
    double kind_started;
    double step_started;
} display;

static void show_line(display *d, bool important, const char *activity) {
    const js_study_step *step = &d->step;
    char left[64] = "";
    if (step->done > 0) {
        double each = (d->step_started - d->kind_started) / (double)step->done;
        double spent = fmin(js_seconds() - d->step_started, each);
        snprintf(left, sizeof left, "; %s left",
                 js_format_duration(each * (double)(step->pending - step->done) - spent).text);
    }
    js_progress_show(&d->progress, important, "%zu/%zu  %s %s %zu%s%s", step->done + 1,
                     step->pending, step->label ? step->label : "test",
                     step->label ? "run" : "experiment", step->number, activity, left);
}

static void show_step(void *context, js_study_step step) {
    display *d = context;
    d->step = step;
    d->step_started = js_seconds();
    if (step.done == 0) {
        d->kind_started = d->step_started;
    }
    if (step.done == 0 && step.label && step.pending < d->runs && !d->progress.quiet) {
        fprintf(stderr, "Carrying on: %zu of the %zu runs are done.\n", d->runs - step.pending,
                d->runs);
    }
    show_line(d, true, "");
}

/* A log gets only the line for each step. */
static void show_activity(void *context, const char *activity, double share) {
    display *d = context;
    char text[48];
    snprintf(text, sizeof text, ": %s %.0f %%", activity, 100 * share);
    if (d->progress.on_terminal) {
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

static void announce(const js_study_config *config) {
    size_t count = config->method_count;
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

static bool study_into(const js_folder *folder, const js_study_config *config,
                       const js_common *common, case_output output, js_error *error) {
    js_print_file_warnings(&config->shared.workload);
    js_print_file_warnings(&config->test_workload);
    if (!common->quiet) {
        announce(config);
    }
    display shown = {js_progress_start(common->quiet), .runs = config->method_count * config->runs};
    js_study_request request = {config, common->evaluator, show_step, show_activity,
                                &shown, show_warnings};
    js_study study;
    js_ratings ratings = {0};
    bool ok = js_study_carry_out(&study, &request, folder, error);
    js_progress_end(&shown.progress);
    ok = ok && js_ratings_create(&ratings, &study, error) &&
         js_study_results_save(&ratings, folder, error) &&
         (output.one ? add_case_results(output, &study, &request, error)
                     : print_results(&ratings, common, error));
    if (ok && !common->quiet && !output.one) {
        fprintf(stderr,
                "\nSaved the tables as CSV in %s, and a pooled front of %zu in %s/front.json\n",
                folder->path, study.front.count, folder->path);
    }
    js_ratings_destroy(&ratings);
    js_study_destroy(&study);
    return ok;
}

static bool carry_out(js_study_config *config, const char *out, const js_arguments *arguments,
                      const js_common *common, case_output output, js_error *error) {
    js_folder folder;
    if (!finish_config(config, out, arguments, error) ||
        !js_study_folder_open(&folder, out, config, error)) {
        return false;
    }
    bool ok = study_into(&folder, config, common, output, error) &&
              js_leave_report(&folder, JS_REPORT_STUDY, NULL, arguments, common, error);
    js_folder_close(&folder);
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

/* Finishing a config depends on its scenario, so each case reads it anew. */
static bool carry_out_case(const js_folder *folder, size_t index, case_output output,
                           const js_arguments *arguments, const js_common *common,
                           js_error *error) {
    js_study_config config = js_study_config_defaults();
    const js_case *one = &config.cases.items[index];
    bool ok = read_config(&config, js_argument_value(arguments, NULL), arguments, error) &&
              js_study_config_take_case(&config, index, error);
    if (ok && !common->quiet) {
        fprintf(stderr,
                "%s%s: ", output.table->row_count + output.gains->cases.row_count > 0 ? "\n" : "",
                js_case_name(one).text);
    }
    output.one = one;
    ok = ok && carry_out(&config, js_path_in(folder->path, js_case_name(one).text).text, arguments,
                         common, output, error);
    js_study_config_destroy(&config);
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
    bool ok = true;
    for (size_t i = 0; ok && i < cases->count; i++) {
        ok = !is_chosen(&cases->items[i], arguments) ||
             carry_out_case(&folder, i, output, arguments, common, error);
    }
    ok = ok &&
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
    bool ok = read_config(&config, path, arguments, error) &&
              check_chosen_cases(&config.cases, arguments, error) &&
              check_rivals(&config, &gains, arguments, error) &&
              (config.cases.count > 0
                   ? carry_out_cases(&config, &gains, out, arguments, common, error)
                   : carry_out(&config, out, arguments, common, (case_output){0}, error));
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
