#include "study/study.h"

#include "base/usage.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/notes.h"
#include "study/ranking.h"
#include "study/results.h"
#include "study/study_folder.h"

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
    bool changed = js_argument_value(arguments, "--set") != NULL;
    return ok && (js_study_config_finish(config, error) ||
                  JS_FAIL_WITHIN(error, "%s%s", path, changed ? " with --set" : ""));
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

static void announce(const js_study_config *config) {
    size_t count = config->method_count;
    fprintf(stderr, "%zu method%s, %zu run%s each. If interrupted, the same command carries on.\n",
            count, count == 1 ? "" : "s", config->runs, config->runs == 1 ? "" : "s");
    js_note_workload(&config->shared.workload, &config->shared.limits,
                     config->shared.train.replications > 1);
    js_note_workload(&config->test_workload, &JS_NO_LIMIT_OVERRIDES, false);
    /* A key beside 'methods' is meant for those that read it, so only a lone method gets a note. */
    if (count == 1) {
        js_note_idle_keys(config->methods->label, &config->methods->settings);
    }
    if (count > 1 && config->runs < JS_FEWEST_PAIRS_TO_TELL) {
        fprintf(stderr, "note: with fewer than %d runs, no difference can be significant\n",
                JS_FEWEST_PAIRS_TO_TELL);
    }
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

static bool study_into(const js_folder *folder, const js_study_config *config,
                       const js_common *common, js_error *error) {
    js_warn_about_files(&config->shared.workload);
    js_warn_about_files(&config->test_workload);
    if (!common->quiet) {
        announce(config);
    }
    display shown = {js_progress_start(common->quiet), .runs = config->method_count * config->runs};
    js_study_request request = {config, common->evaluator, show_step, show_activity, &shown};
    js_study study;
    js_ratings ratings = {0};
    bool ok = js_study_carry_out(&study, &request, folder, error);
    js_progress_end(&shown.progress);
    ok = ok && js_ratings_create(&ratings, &study, error) &&
         js_study_results_save(&ratings, folder, error) && print_results(&ratings, common, error);
    if (ok && !common->quiet) {
        fprintf(stderr,
                "\nSaved the tables as CSV in %s, and a pooled front of %zu in %s/front.json\n",
                folder->path, study.front.count, folder->path);
    }
    js_ratings_destroy(&ratings);
    js_study_destroy(&study);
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
    js_folder folder;
    bool ok = read_config(&config, path, arguments, error) &&
              js_study_folder_open(&folder, out, &config, error);
    if (ok) {
        ok = study_into(&folder, &config, common, error) &&
             js_leave_report(&folder, JS_REPORT_STUDY, NULL, arguments, common, error);
        js_folder_close(&folder);
    }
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
        "  jitshop study study-small --out runs/small --runs 2\n"
        "  jitshop study study-small --out runs/two --runs 2 --set methods=auto,ccgp-nsga2\n",
    .positional = "CONFIG",
    .flags = flags,
    .more_help = list_keys,
    .shares_work = true,
    .run = run,
};
