#include "cli/train_summary.h"

#include "base/memory.h"
#include "base/quote.h"
#include "cli/console.h"
#include "cli/gain_summary.h"
#include "cli/notes.h"
#include "front/table_cells.h"
#include "model_check/findings.h"
#include "rule/terminal.h"

#include <math.h>
#include <stdint.h>

typedef struct {
    js_table table;
    const js_validation *validation;
    char columns[JS_FIGURE_COUNT][3][32]; /* the table borrows them */
    bool has_details;                     /* which would make a table too wide to read */
} summary;

static void add_gain_cells(summary *s, size_t policy, size_t figure, const char *name) {
    static const char *const endings[] = {"", "_low", "_high"};
    const js_gains *gains = &s->validation->gains;
    js_gain gain = js_gain_over(gains, policy, gains->main_rival, figure);
    const double offsets[] = {0, -gain.margin, gain.margin};
    for (size_t i = 0; i < JS_COUNT(endings); i++) {
        char *column = s->columns[figure][i];
        snprintf(column, sizeof s->columns[figure][i], "%s_saved%s", name, endings[i]);
        js_table_add_number(&s->table, column, gain.rival_value - gain.value + offsets[i]);
    }
}

static void add_details(summary *s, size_t policy) {
    const js_policy_set *all = &s->validation->comparison.all;
    js_table_add_text(&s->table, "routing", js_routing_name(all->policies[policy].routing));
    js_table_add_text(&s->table, "rival", all->ids[s->validation->gains.main_rival]);
    add_gain_cells(s, policy, JS_LATE_JOBS, "late_jobs");
    add_gain_cells(s, policy, JS_TOTAL_TARDINESS, "tardiness");
    JS_EACH_OBJECTIVE(k, all->objectives) {
        add_gain_cells(s, policy, k, js_objectives[k].name);
    }
}

static void add_row(summary *s, size_t policy, const char *from, const char *note) {
    const js_policy_set *all = &s->validation->comparison.all;
    js_table_add_text(&s->table, "id", all->ids[policy]);
    js_table_add_score(&s->table, &all->scores[policy], all->objectives);
    js_table_add_text(&s->table, "from", from);
    js_table_add_text(&s->table, "note", note);
    if (s->has_details) {
        add_details(s, policy);
    }
    js_table_end_row(&s->table);
}

/* A row for each policy that is the knee, or `best` for an objective. */
static void add_highlights(summary *s, const size_t *best, size_t knee, const char *from) {
    const js_policy_set *all = &s->validation->comparison.all;
    for (size_t i = 0; i < all->count; i++) {
        js_text note = {0};
        js_text_add(&note, i == knee ? "knee" : "");
        JS_EACH_OBJECTIVE(k, all->objectives) {
            if (best[k] == i) {
                js_text_printf(&note, "%sbest %s", note.length > 0 ? ", " : "",
                               js_objectives[k].name);
            }
        }
        if (note.length > 0) {
            add_row(s, i, from, note.data);
        }
        js_text_destroy(&note);
    }
}

void js_announce_validation(const js_config *config, js_validation_basis basis) {
    size_t replications = config->validation_replications;
    if (basis == JS_NOT_VALIDATED) {
        fprintf(stderr, config->train.histories > 0
                            ? "\nThe front, on the histories that it was chosen on:\n"
                            : "\nThe front, on its training instances:\n");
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

bool js_print_train_summary(const js_validation *validation, const js_common *common,
                            js_error *error) {
    const js_gains *gains = &validation->gains;
    bool validated = validation->basis != JS_NOT_VALIDATED;
    summary s = {.validation = validation,
                 .has_details = validated && common->format == JS_FORMAT_JSON};
    add_highlights(&s, gains->specialists, gains->knee, "front");
    add_highlights(&s, gains->classics, JS_NO_POLICY, "classic");
    add_highlights(&s, gains->pulling_classics, JS_NO_POLICY, "pulling");
    if (gains->baseline != JS_NO_POLICY) {
        add_row(&s, gains->baseline, "baseline", "in use now");
    }
    bool ok = js_print_table(stdout, &s.table, common->format, "policies", error);
    if (ok && validated && !common->quiet) {
        js_text note = {0};
        js_describe_gains(validation, &note);
        js_coverage_describe(js_comparison_coverage(&validation->comparison), &note);
        if (validation->model.orders > 0) {
            js_text_add(&note, "\n");
            js_describe_model_check(&validation->model, &note);
        }
        ok = js_print_text(stderr, &note, error);
    }
    js_text warnings = {0};
    js_warn_of_mismatch(&validation->model, &warnings);
    js_print_warnings(&warnings);
    return ok;
}

static void add_reading_flags(js_text *text, const js_read_options *reading) {
    static const js_flag flags[JS_READ_OPTION_COUNT] = {JS_READING_FLAGS};
    for (size_t key = 0; key < JS_READ_OPTION_COUNT; key++) {
        bool is_unused = key == JS_READ_BOOKINGS && reading->values[JS_READ_NOW][0] == '\0';
        if (reading->values[key][0] != '\0' && !is_unused) {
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
