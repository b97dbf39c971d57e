#include "train/train.h"

#include "base/memory.h"
#include "base/quote.h"
#include "base/timeline.h"
#include "base/usage.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/interrupt.h"
#include "cli/notes.h"
#include "cli/train_summary.h"
#include "eval/workers.h"
#include "front/front_file.h"
#include "jit/jit.h"
#include "notes/training_notes.h"
#include "train/assemble.h"
#include "train/baseline.h"
#include "train/methods.h"
#include "train/resume.h"
#include "train/rollout_trial.h"
#include "train/run_folder.h"

#include <string.h>

static bool apply_settings(js_config *config, const js_arguments *arguments, js_error *error) {
    bool ok = true;
    size_t cursor = 0;
    const char *setting = NULL;
    while (ok && (setting = js_argument_next(arguments, "--set", &cursor))) {
        js_text key = {0};
        const char *value = js_argument_split("--set", setting, &key, error);
        ok = value && js_config_set(config, "--set", key.data, value, error);
        if (ok && strcmp(key.data, "scenarios") == 0 &&
            js_argument_value(arguments, "--instance")) {
            ok = JS_FAIL_INPUT(error, "give --set scenarios or --instance, not both");
        }
        js_text_destroy(&key);
    }
    return ok;
}

/* --seed 7 is short for --set seed=7. */
static bool apply_shorthand(js_config *config, const js_arguments *arguments, const char *flag,
                            js_error *error) {
    const char *value = js_argument_value(arguments, flag);
    return !value || js_config_set(config, flag, flag + 2, value, error);
}

static bool apply_flags(js_config *config, const void *context, js_error *error) {
    const js_arguments *arguments = context;
    const char *time = js_argument_value(arguments, "--time");
    if ((time && !js_settings_limit_time(&config->train, "--time", time, error)) ||
        !apply_settings(config, arguments, error) ||
        !apply_shorthand(config, arguments, "--method", error) ||
        !apply_shorthand(config, arguments, "--seed", error) ||
        !apply_shorthand(config, arguments, "--baseline", error) ||
        !apply_shorthand(config, arguments, "--routing", error) ||
        !apply_shorthand(config, arguments, "--scenarios", error)) {
        return false;
    }
    if (js_argument_value(arguments, "--scenarios") && js_argument_value(arguments, "--instance")) {
        return JS_FAIL_INPUT(error, "give --scenarios or --instance, not both");
    }
    if (js_argument_value(arguments, "--instance")) {
        js_workload_destroy(&config->workload);
    }
    return js_instance_flags_read(&config->workload, arguments, error) &&
           js_reading_flags_read(&config->reading, arguments, error) &&
           js_holdout_flag_read(&config->holdout, arguments, error);
}

static bool read_config(js_config *config, const js_arguments *arguments, js_error *error) {
    const char *path = js_argument_value(arguments, NULL);
    js_path origin = js_path_format("%s%s", path ? path : "",
                                    js_argument_value(arguments, "--set") ? " with --set" : "");
    js_config_request request = {.path = path,
                                 .folder = js_argument_value(arguments, "--overwrite")
                                               ? NULL
                                               : js_argument_value(arguments, "--out"),
                                 .resumes = js_argument_value(arguments, "--resume") != NULL,
                                 .change = apply_flags,
                                 .context = arguments,
                                 .origin = path ? origin.text : NULL};
    return js_config_assemble(config, &request, error) && js_print_file_warnings(&config->workload);
}

static bool check_inputs_survive(const char *out, const js_config *config,
                                 const js_arguments *arguments, js_error *error) {
    const char *config_file = js_argument_value(arguments, NULL);
    const char *scenarios = js_argument_value(arguments, "--scenarios");
    bool ok = js_run_folder_spares(out, js_baseline_file(config->baseline.text).text, error) &&
              (!config_file || js_run_folder_spares(out, config_file, error)) &&
              (!scenarios || js_run_folder_spares(out, scenarios, error));
    for (js_read_option key = 0; ok && key < JS_READ_OPTION_COUNT; key++) {
        ok = !js_read_option_is_path(key) ||
             js_run_folder_spares(out, config->reading.values[key], error);
    }
    for (size_t i = 0; ok && i < config->workload.count; i++) {
        const js_source *source = &config->workload.sources[i];
        ok = !source->instance || js_run_folder_spares(out, source->name, error);
    }
    return ok;
}

typedef struct {
    js_progress progress;
    const js_train_settings *settings;
} display;

static bool show_generation(void *context, const js_training *so_far, js_error *error) {
    display *shown = context;
    const js_generation_report *report = &so_far->history[so_far->generations - 1];
    if (so_far->was_stopped) {
        return true;
    }
    bool stable = js_score_is_stable(&so_far->steady_best);
    js_text line = {0};
    js_text_printf(&line, "gen %zu", report->generation);
    if (js_planned_generations(shown->settings) != JS_UNTIL_TIME_IS_UP) {
        js_text_printf(&line, "/%zu", js_planned_generations(shown->settings));
    }
    js_text_printf(&line, "  %.0f eval/s  best%s", (double)report->evaluations / report->seconds,
                   stable ? "" : " unstable");
    JS_EACH_OBJECTIVE(k, stable ? shown->settings->objectives : 0) {
        double value = so_far->steady_best.values[k];
        js_text_printf(&line, " %s %.*f", js_objectives[k].name, value < 100 ? 2 : 0, value);
    }
    double done = js_training_share_done(so_far, shown->settings);
    js_progress_show(&shown->progress, report->generation == 1 || done >= 1, "%s  %s left",
                     js_text_string(&line),
                     js_format_duration(report->seconds * (1 - done) / done).text);
    bool ok = js_text_check(&line, error);
    js_text_destroy(&line);
    return ok;
}

/* Such as "20000 evaluations or 30.0 s". */
static void announce_budget(const js_train_settings *settings) {
    size_t generations = js_planned_generations(settings);
    const char *lead = "";
    if (generations != JS_UNTIL_TIME_IS_UP) {
        fprintf(stderr, "%zu evaluations", generations * js_evaluations_per_generation(settings));
        lead = " or ";
    }
    if (settings->seconds > 0) {
        fprintf(stderr, "%s%s", lead, js_format_duration(settings->seconds).text);
        lead = " or ";
    }
    if (settings->cpu_seconds > 0) {
        fprintf(stderr, "%s%s of processor time", lead,
                js_format_duration(settings->cpu_seconds).text);
    }
}

static void announce(const js_config *config, const js_common *common) {
    const js_train_settings *settings = &config->train;
    size_t sources = config->workload.count;
    size_t threads = common->evaluator.threads;
    fprintf(stderr, "%s, seed %zu: ", js_methods[settings->method].name, settings->seed);
    announce_budget(settings);
    fprintf(stderr, " on %zu %s%s, engine %s, %zu thread%s", sources,
            js_workload_has_scenarios(&config->workload) ? "scenario" : "instance",
            sources == 1 ? "" : "s", js_engine_name(common->evaluator.engine), threads,
            threads == 1 ? "" : "s");
    if (common->evaluator.workers) {
        fprintf(stderr, " on the first of %zu ranks", common->evaluator.workers->ranks);
    }
    fputc('\n', stderr);
    if (settings->histories > 0) {
        fprintf(stderr,
                "It learns from %zu made-up histories with these orders, in other sequences and at "
                "other loads.\n",
                js_max_size(settings->histories, sources));
    }
    js_text notes = {0};
    js_note_training(config, &notes);
    js_print_notes(&notes);
}

typedef struct {
    const js_arguments *arguments;
    js_common common;
    js_config config;
    js_folder folder;
    js_checkpoint checkpoint;
    js_validation validation;
    double started;
    size_t futures; /* of --rollouts */
} job;

static bool announce_start(const job *j, js_error *error) {
    js_training so_far;
    bool ok = js_checkpoint_training(&j->checkpoint, &j->config, &so_far, error);
    if (ok && !j->common.quiet) {
        announce(&j->config, &j->common);
    }
    if (ok && !j->common.quiet && so_far.generations > 0) {
        fprintf(stderr, "Carrying on after generation %zu.\n", so_far.generations);
    }
    js_training_destroy(&so_far);
    return ok;
}

/* --time is for the whole command, unlike the key `seconds`. */
static bool allow_for_conclusion(job *j, js_train_request *request, js_error *error) {
    if (!js_argument_value(j->arguments, "--time")) {
        return true;
    }
    if (!j->common.quiet && js_validation_basis_of(&j->config) != JS_NOT_VALIDATED) {
        fputs("Scoring the classic policies first, so that their time counts.\n", stderr);
    }
    js_evaluator_settings *running = &j->common.evaluator;
    running->stop.deadline = j->started + j->config.train.seconds + JS_GRACE_SECONDS;
    bool ok = js_validation_begin_race(&j->validation, &j->config, *running, error);
    double for_rollouts = j->futures > 0 ? j->config.train.seconds / 2 : 0;
    request->seconds_spent = js_seconds() - j->started + for_rollouts;
    request->operations_to_follow =
        j->validation.lacks_time ? 0 : js_operations_to_conclude(&j->config);
    return ok || js_is_interrupted(&running->stop); /* the training then leaves a front at once */
}

static bool evolve(job *j, js_training *training, js_error *error) {
    display shown = {js_progress_start(j->common.quiet), &j->config.train};
    js_train_request request = {.checkpoint = &j->checkpoint,
                                .on_generation = show_generation,
                                .context = &shown,
                                .wants_steady_best = !j->common.quiet};
    bool ok = announce_start(j, error) && allow_for_conclusion(j, &request, error) &&
              js_train_config(training, &j->config, j->common.evaluator, request, error);
    js_progress_end(&shown.progress);
    if (js_release_interrupts()) {
        ok = JS_FAIL_SYSTEM(error, "interrupted");
        js_leave_front_so_far(&j->checkpoint, training, &j->folder, &j->config, error);
    }
    if (!ok && !js_error_is_input(error) && js_checkpoint_exists(j->folder.path)) {
        js_error_append(error, "\nThe same command with --resume carries on.");
    }
    if (ok && training->front.count == 0) {
        ok =
            js_checkpoint_remove(&j->checkpoint, error) && js_training_check_front(training, error);
    }
    return ok;
}

static void warn_of_lack_of_time(const job *j, const js_training *training) {
    js_text warnings = {0};
    js_warn_of_short_training(training, &j->config.train, &warnings);
    if (j->validation.lacks_time) {
        js_text_add(&warnings, "the time limit left no room to compare the front with the classic "
                               "policies; this does it: jitshop report ");
        js_text_add_shell_word(&warnings, j->folder.path);
        js_text_add(&warnings, "\n");
    }
    js_print_lines(stderr, "warning", js_text_string(&warnings));
    js_text_destroy(&warnings);
}

static bool try_rollouts(job *j, js_policy_set *front, js_error *error) {
    if (j->futures == 0) {
        return true;
    }
    if (!j->common.quiet) {
        fputs("\nMeasuring what rollouts gain. Ctrl-C leaves the front as it is.\n", stderr);
    }
    js_text warnings = {0};
    bool ok = js_try_rollouts(front, &j->config.workload, j->futures, j->common.evaluator,
                              &warnings, error) &&
              js_front_save(front, &j->folder, "", error);
    js_print_warnings(&warnings);
    if (!ok || j->common.quiet || front->rollouts.futures == 0) {
        return ok;
    }
    js_text line = {0};
    js_rollout_gain_describe(&front->rollouts, front->ids[front->rollouts.member], &line);
    js_text_add(&line, "\n");
    return js_print_text(stderr, &line, error);
}

/* The checkpoint goes last, so that whatever a kill cuts short is made by --resume. */
static bool conclude(job *j, js_training *training, js_error *error) {
    const js_config *config = &j->config;
    const js_common *common = &j->common;
    js_run_record record = {config, training, common->evaluator, j->checkpoint.totals,
                            js_jit_describe_host()};
    bool ok = js_run_folder_save(&j->folder, &record, error);
    if (ok && !common->quiet) {
        fprintf(stderr, "Trained in %s. Saved a front of %zu in %s/front.json\n",
                js_format_duration(training->history[training->generations - 1].seconds).text,
                training->front.count, j->folder.path);
    }
    js_validation *validation = &j->validation;
    ok = ok && js_validate(validation, &training->front, config, common->evaluator, error);
    if (ok) {
        warn_of_lack_of_time(j, training);
    }
    if (ok && !common->quiet) {
        js_announce_validation(config, validation->basis);
    }
    return ok && js_print_train_summary(validation, common, error) &&
           try_rollouts(j, &training->front, error) &&
           js_leave_report(&j->folder, JS_REPORT_RUN, validation, j->arguments, common, error) &&
           js_checkpoint_remove(&j->checkpoint, error);
}

static bool train(job *j, js_error *error) {
    j->common.evaluator.seed = js_config_instance_seed(&j->config);
    j->common.evaluator.stop.flag = js_catch_interrupts();
    js_training training = {0};
    bool ok = evolve(j, &training, error) && conclude(j, &training, error);
    js_validation_destroy(&j->validation);
    js_training_destroy(&training);
    return ok;
}

/* A finished run can still have its rollouts measured. */
static bool revisit(job *j, js_error *error) {
    if (j->futures == 0) {
        return true;
    }
    js_policy_set front = {0};
    j->common.evaluator.seed = js_config_instance_seed(&j->config);
    bool ok = js_front_read(&front, js_path_in(j->folder.path, "front.json").text, error);
    if (ok && front.rollouts.futures != j->futures) {
        ok = try_rollouts(j, &front, error) &&
             js_leave_report(&j->folder, JS_REPORT_RUN, NULL, j->arguments, &j->common, error);
    }
    js_policy_set_destroy(&front);
    return ok;
}

static bool find_start(job *j, bool *finished, js_error *error) {
    js_start_mode mode =
        js_argument_value(j->arguments, "--overwrite") ? JS_START_OVERWRITE : JS_START_NEW;
    mode = js_argument_value(j->arguments, "--resume") ? JS_START_RESUME : mode;
    if (mode == JS_START_RESUME && !j->common.quiet) {
        js_text notes = {0};
        js_note_resuming(&j->folder, &notes);
        js_print_notes(&notes);
    }
    return js_resume_or_begin(&j->checkpoint, finished, &j->folder, &j->config, mode, error);
}

static bool run(const js_arguments *arguments, const js_common *common, js_error *error) {
    job j = {.arguments = arguments, .common = *common, .started = js_seconds()};
    const char *out = js_argument_value(arguments, "--out");
    if (!out) {
        return JS_FAIL_INPUT(error, "train needs --out DIR, a folder for the results");
    }
    if (js_argument_value(arguments, "--resume") && js_argument_value(arguments, "--overwrite")) {
        return JS_FAIL_INPUT(error, "give --resume or --overwrite, not both");
    }
    bool finished = false;
    bool ok = read_config(&j.config, arguments, error) &&
              check_inputs_survive(out, &j.config, arguments, error) &&
              js_argument_whole(arguments, "--rollouts", 0, JS_MOST_FUTURES, &j.futures, error) &&
              (j.futures == 0 || js_check_rollouts_can_be_tried(&j.config.workload, error)) &&
              js_run_folder_open(&j.folder, out, error);
    if (ok) {
        ok = find_start(&j, &finished, error) && (finished ? revisit(&j, error) : train(&j, error));
        js_folder_close(&j.folder);
    }
    if (ok && finished && !j.common.quiet) {
        fprintf(stderr, "This run has finished. Its front is %s/front.json\n", out);
    }
    ok = ok && (j.common.quiet || js_print_next_command(arguments->program, out, &j.config, error));
    js_checkpoint_destroy(&j.checkpoint);
    js_config_destroy(&j.config);
    return ok;
}

static void list_keys(js_text *text) {
    js_text_add(
        text, "\nKeys for CONFIG, a JSON file or a preset, and for --set (with their defaults):\n");
    js_config_describe(text);
}

static const js_flag flags[] = {
    {"--out", "DIR", "the folder for front.json, front.csv, history.csv, run.json", false},
    {"--overwrite", NULL, "replace an earlier run in that folder", false},
    {"--resume", NULL, "carry on with the run in that folder; CONFIG may be left out", false},
    {"--time", "TIME", "how long the whole command takes, such as 90s, 5m or 2h", false},
    {"--method", "NAME", "short for --set method=NAME", false},
    {"--seed", "N", "short for --set seed=N", false},
    {"--routing", "push|pull|either", "short for --set routing=NAME", false},
    {"--set", "KEY=VALUE", "change one key of the config", true},
    {"--scenarios", "CHOICE", "short for --set scenarios=CHOICE", false},
    {"--instance", "FILE", "train on a file of jobs, not on scenarios", true},
    JS_READING_FLAGS,
    {"--holdout", "PERCENT", "keep the latest jobs for testing (25 with dates or a shop, else 0)",
     false},
    JS_BASELINE_FLAG,
    {"--rollouts", "N", "then measure what rollouts on N futures gain; takes half of --time",
     false},
    JS_REPORT_FLAG,
    JS_COMMON_FLAGS,
    {0},
};

const js_command js_train_command = {
    .name = "train",
    .summary = "Evolve a Pareto front of policies",
    .usage =
        "[CONFIG] --out DIR [--time TIME] [--seed N] [--set KEY=VALUE]... [--instance FILE]...",
    .examples =
        "  jitshop train --time 10s --out runs/first\n"
        "  jitshop train ccgp-nsga2 --out runs/paper --set population=50 --set generations=5\n"
        "  jitshop generate 10-m-U-4-90-3 --jobs 200 > jobs.csv\n"
        "  jitshop train --instance jobs.csv --set generations=10 --out runs/mine\n",
    .positional = "CONFIG",
    .flags = flags,
    .more_help = list_keys,
    .shares_work = true,
    .run = run,
};
