#include "cli/notes.h"

#include "base/text.h"
#include "evo/symbols.h"
#include "explain/simplify.h"
#include "rule/print.h"

#include <stdio.h>
#include <string.h>

/* The paper's largest shop has 25. */
enum { LEAST_WARMUP_JOBS_A_MACHINE = 20 };

static void note_early_due_dates(const js_source *source) {
    const js_instance *instance = source->instance;
    size_t early = 0;
    for (size_t job = 0; job < instance->job_count; job++) {
        const js_operation *first = &instance->operations[instance->jobs[job].first_operation];
        double due = js_operation_as_counted(instance, job, first).due;
        early += due >= 0 && due < first->release;
    }
    if (early > 0) {
        fprintf(stderr,
                "note: %s: %zu of %zu jobs are due before their release; 'due' is a time, not a "
                "lead time\n",
                source->name, early, instance->job_count);
    }
}

void js_print_lines(FILE *stream, const char *lead, const char *name, const char *lines) {
    while (lines && *lines) {
        int length = (int)strcspn(lines, "\n");
        fprintf(stream, "%s: %s%s%.*s\n", lead, name, name[0] ? ": " : "", length, lines);
        lines += length + (lines[length] == '\n');
    }
}

bool js_warn_about_files(const js_workload *workload) {
    for (const js_source *s = workload->sources; s < workload->sources + workload->count; s++) {
        js_print_lines(stderr, "warning", s->name, s->instance ? s->instance->warnings : NULL);
    }
    return true;
}

static void note_short_warmup(const js_source *source) {
    const js_scenario *scenario = &source->scenario;
    size_t enough = LEAST_WARMUP_JOBS_A_MACHINE * scenario->machines;
    size_t warmup = scenario->limits.warmup_jobs;
    if (warmup == js_default_scenario().limits.warmup_jobs && warmup < enough) {
        fprintf(
            stderr,
            "note: %s: %zu machines are still filling up after %zu warm-up jobs; raise the warm-up "
            "and measured jobs with the shop's size\n",
            source->name, scenario->machines, warmup);
    }
}

void js_note_workload(const js_workload *workload, const js_run_limits *overrides,
                      bool replicated) {
    for (const js_source *source = workload->sources; source < workload->sources + workload->count;
         source++) {
        if (source->instance) {
            js_print_lines(stderr, "note", source->name, source->instance->notes);
            note_early_due_dates(source);

        } else {
            note_short_warmup(source);
        }
    }
    bool limited = memcmp(overrides, &JS_NO_LIMIT_OVERRIDES, sizeof *overrides) != 0;
    if (limited ? !js_workload_has_scenarios(workload)
                : replicated && !js_workload_varies(workload)) {
        fprintf(stderr, "note: replications, warm-up and limits apply to scenarios; a file's jobs "
                        "run once, and all are measured\n");
    }
}

void js_note_idle_keys(const char *label, const js_config *config) {
    js_text keys = {0};
    js_config_list_idle(config, &keys);
    if (keys.length > 0) {
        fprintf(stderr, "note: %s does not read %s\n", label, keys.data);
    }
    js_text_destroy(&keys);
}

void js_note_growing_terminals(const js_policy *policy) {
    js_text names = {0};
    js_terminals_print(js_growing_terminals(policy), ", ", &names);
    if (names.length > 0) {
        fprintf(stderr,
                "warning: this policy reads terminals that grow with the clock (%s), so it may "
                "decide differently once the shop has run for longer than in training. Check with "
                "'evaluate --warmup-jobs 100000'\n",
                names.data);
    }
    js_text_destroy(&names);
}

void js_note_missing_shop(const js_policy_set *chosen) {
    uint64_t of_a_shop = 0;
    for (js_rule_kind kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        of_a_shop |= js_terminals_for(kind, JS_HAS_SETUPS | JS_HAS_TRANSPORT | JS_HAS_HOURS) &
                     ~js_terminals_for(kind, JS_HAS_CHANCE);
    }
    uint64_t read = 0;
    for (size_t i = 0; chosen->trained_on && i < chosen->count; i++) {
        read |= js_policy_terminals(&chosen->policies[i]);
    }
    js_text names = {0};
    js_terminals_print(read & of_a_shop, ", ", &names);
    if (names.length > 0) {
        fprintf(stderr, "note: this was trained to read %s, but there is no --shop\n", names.data);
    }
    js_text_destroy(&names);
}
