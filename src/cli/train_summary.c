#include "cli/train_summary.h"

#include "base/memory.h"
#include "base/quote.h"
#include "cli/console.h"
#include "front/front.h"
#include "front/score_points.h"
#include "front/table_cells.h"
#include "study/gains.h"
#include "train/train.h"

#include <math.h>
#include <stdint.h>

/* Adds a row for each of the set's policies from `first` on that is the knee, or has the best of
 * `judged` in something. A front is judged by its stored scores, just as --policy does it. */
static void add_highlights(js_table *table, const js_policy_set *set, size_t first,
                           const js_score *judged, size_t count, size_t knee) {
    size_t best[JS_OBJECTIVE_COUNT];
    for (size_t k = 0; k < JS_OBJECTIVE_COUNT; k++) {
        best[k] = first + js_least_score(judged, count, k);
    }
    for (size_t i = first; i < first + count; i++) {
        js_text note = {0};
        js_text_add(&note, i == knee ? "knee" : "");
        JS_EACH_OBJECTIVE(k, set->objectives) {
            if (best[k] == i) {
                js_text_printf(&note, "%sbest %s", note.length > 0 ? ", " : "",
                               js_objectives[k].name);
            }
        }
        if (note.length > 0) {
            js_table_add_text(table, "id", set->ids[i]);
            js_table_add_score(table, &set->scores[i], set->objectives);
            js_table_add_text(table, "from", first == 0 ? "front" : "classic");
            js_table_add_text(table, "note", note.data);
            js_table_end_row(table);
        }
        js_text_destroy(&note);
    }
}

void js_announce_validation(const js_config *config) {
    size_t replications = config->validation_replications;
    js_validation_basis basis = js_validation_basis_of(config);
    if (basis == JS_NOT_VALIDATED) {
        fprintf(stderr, "\nThe front, on its training instances:\n");
    } else if (basis == JS_ON_HELD_BACK_JOBS) {
        fprintf(
            stderr,
            "\nThe front's best in training and the best classic rules, on the latest %zu jobs, "
            "which were held back:\n",
            js_held_back_job_count(config));
    } else if (basis == JS_ON_UNSEEN_INSTANCES) {
        fprintf(stderr,
                "\nThe front's best in training and the best classic rules, on %zu unseen "
                "instance%s a scenario:\n",
                replications, replications == 1 ? "" : "s");
    } else {
        fprintf(stderr, "\nThe front beside the best classic rules, on the jobs it was trained on "
                        "(expect less on others; --holdout 25 keeps some apart):\n");
    }
}

static void add_gain(js_text *text, const js_policy_set *all, size_t ours, size_t classic,
                     size_t objective) {
    js_gain gain = js_gain_of(&all->scores[ours].values[objective],
                              &all->scores[classic].values[objective], 1);
    if (gain.value == gain.classic_value) {
        js_text_printf(text, "equal to %s", all->ids[classic]);
        return;
    }
    if (!isnan(gain.gain)) {
        js_text_printf(text, "%.1f %% ", 100 * fabs(gain.gain));
    }
    js_text_printf(text, "%s than %s", gain.value < gain.classic_value ? "better" : "worse",
                   all->ids[classic]);
}

/* The front's member is chosen by its training scores. So is one classic pair, as a planner would
 * have had to; the other is chosen on the held-back jobs themselves. */
static bool describe_gains(const js_comparison *held, const js_policy_set *front,
                           js_evaluator *training, size_t replications, js_text *text,
                           js_error *error) {
    const js_policy_set *all = &held->all;
    size_t classics = all->count - front->count;
    js_evaluation before = {.policies = all->policies + front->count,
                            .count = classics,
                            .first_replication = JS_FIRST_TRAINING_REPLICATION,
                            .replications = replications,
                            .scores = js_array(classics, sizeof(js_score))};
    bool ok = before.scores ? js_evaluate(training, &before, error) : js_out_of_memory(error);
    JS_EACH_OBJECTIVE(k, ok ? front->objectives : 0) {
        size_t ours = js_least_score(front->scores, front->count, k);
        js_text_printf(text, "%s: %s is ", js_objectives[k].name, all->ids[ours]);
        add_gain(text, all, ours, front->count + js_least_score(before.scores, classics, k), k);
        js_text_add(text, " (best in training), and ");
        add_gain(text, all, ours,
                 front->count + js_least_score(all->scores + front->count, classics, k), k);
        js_text_add(text, " (best in hindsight).\n");
    }
    free(before.scores);
    return ok;
}

bool js_print_train_summary(const js_policy_set *front, const js_validation *validation,
                            const js_config *config, js_evaluator *training,
                            const js_common *common, js_error *error) {
    const js_comparison *comparison = &validation->comparison;
    const js_policy_set *all = &comparison->all;
    bool validated = validation->basis != JS_NOT_VALIDATED;
    size_t knee = 0;
    if (!js_front_choose(front, "knee", &knee, error)) {
        return false;
    }
    js_table table = {0};
    add_highlights(&table, all, 0, front->scores, front->count, knee);
    if (validated) {
        add_highlights(&table, all, front->count, all->scores + front->count,
                       all->count - front->count, SIZE_MAX);
    }
    bool ok = js_print_table(stdout, &table, common->format, "policies", error);
    if (ok && validated && !common->quiet) {
        js_text note = {0};
        ok = validation->basis != JS_ON_HELD_BACK_JOBS ||
             describe_gains(comparison, front, training, config->train.replications, &note, error);
        js_coverage_describe(js_comparison_coverage(comparison), &note);
        ok = ok && js_print_text(stderr, &note, error);
        js_text_destroy(&note);
    }
    return ok;
}

static void add_reading_flags(js_text *text, const js_read_options *reading) {
    static const js_flag flags[JS_READ_OPTION_COUNT] = {JS_READING_FLAGS};
    for (size_t key = 0; key < JS_READ_OPTION_COUNT; key++) {
        if (reading->values[key][0] != '\0') {
            js_text_printf(text, " %s ", flags[key].name);
            js_text_add_shell_word(text, reading->values[key]);
        }
    }
}

bool js_print_next_command(const char *program, const char *folder, const js_config *config,
                           js_error *error) {
    const js_workload *workload = &config->workload;
    js_text text = {0};
    js_text_add(&text, "\nTry next:\n  ");
    js_text_add_shell_word(&text, program);
    if (js_workload_has_scenarios(workload)) {
        js_text_add(&text, " evaluate --scenarios ");
        js_text_add_shell_word(&text, js_path_in(folder, "run.json").text);
        js_text_add(&text, " --front ");
    } else {
        js_text_add(&text, " simulate ");
        js_text_add_shell_word(&text, workload->sources[0].name);
        add_reading_flags(&text, &config->reading);
        js_text_add(&text, " --schedule - --policy ");
    }
    js_text_add_shell_word(&text, js_path_in(folder, "front.json").text);
    js_text_add(&text, "\n");
    return js_print_text(stderr, &text, error);
}
