#include "notes/workload_notes.h"

#include <string.h>

/* The paper's largest shop has 25. */
enum { LEAST_WARMUP_JOBS_A_MACHINE = 20 };

static void add_named_lines(const char *name, const char *lines, js_text *text) {
    while (lines && *lines) {
        int length = (int)strcspn(lines, "\n");
        js_text_printf(text, "%s: %.*s\n", name, length, lines);
        lines += length + (lines[length] == '\n');
    }
}

void js_warn_about_files(const js_workload *workload, js_text *warnings) {
    for (const js_source *s = workload->sources; s < workload->sources + workload->count; s++) {
        const char *of_shop = s->scenario.shop ? s->scenario.shop->warnings : NULL;
        add_named_lines(s->name, s->instance ? s->instance->warnings : of_shop, warnings);
    }
}

static void note_early_due_dates(const js_source *source, js_text *notes) {
    const js_instance *instance = source->instance;
    size_t early = 0;
    for (size_t job = 0; job < instance->job_count; job++) {
        const js_operation *first = &instance->operations[instance->jobs[job].first_operation];
        double due = js_operation_as_counted(instance, job, first).due;
        early += due >= 0 && due < first->release;
    }
    if (early > 0) {
        js_text_printf(notes,
                       "%s: %zu of %zu jobs are due before their release; 'due' is a time, not a "
                       "lead time\n",
                       source->name, early, instance->job_count);
    }
}

static void note_short_warmup(const js_source *source, js_text *notes) {
    const js_scenario *scenario = &source->scenario;
    size_t enough = LEAST_WARMUP_JOBS_A_MACHINE * scenario->machines;
    size_t warmup = scenario->limits.warmup_jobs;
    if (warmup == js_default_scenario().limits.warmup_jobs && warmup < enough) {
        js_text_printf(
            notes,
            "%s: %zu machines are still filling up after %zu warm-up jobs; raise the warm-up "
            "and measured jobs with the shop's size\n",
            source->name, scenario->machines, warmup);
    }
}

static void note_working_days(const js_source *source, js_text *notes) {
    if (js_scenario_features(&source->scenario) & JS_HAS_WORKING_DAYS &&
        source->scenario.shop->working_days.are_assumed) {
        add_named_lines(source->name, JS_WEEKDAYS_NOTE, notes);
    }
}

void js_note_workload(const js_workload *workload, const js_run_limits *overrides, bool replicated,
                      js_text *notes) {
    for (const js_source *source = workload->sources; source < workload->sources + workload->count;
         source++) {
        if (source->instance) {
            add_named_lines(source->name, source->instance->notes, notes);
            note_early_due_dates(source, notes);
        } else {
            note_short_warmup(source, notes);
            note_working_days(source, notes);
        }
    }
    bool limited = memcmp(overrides, &JS_NO_LIMIT_OVERRIDES, sizeof *overrides) != 0;
    if (limited ? !js_workload_has_scenarios(workload)
                : replicated && !js_workload_varies(workload)) {
        js_text_add(notes, "replications, warm-up and limits apply to scenarios; a file's jobs "
                           "run once, and all are measured\n");
    }
}
