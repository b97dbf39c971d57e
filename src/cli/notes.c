#include "cli/notes.h"

#include "base/interner.h"
#include "base/text.h"
#include "evo/symbols.h"
#include "explain/simplify.h"
#include "rule/print.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

/* The paper's largest shop has 25. */
enum { LEAST_WARMUP_JOBS_A_MACHINE = 20 };

static void note_early_due_dates(const js_source *source) {
    const js_instance *instance = source->instance;
    size_t early = 0;
    for (size_t job = 0; job < instance->job_count; job++) {
        const js_operation *first = &instance->operations[instance->jobs[job].first_operation];
        early += first->due < first->release;
    }
    if (early > 0) {
        fprintf(stderr,
                "note: %s: %zu of %zu jobs are due before their release; 'due' is a time, not a "
                "lead time\n",
                source->name, early, instance->job_count);
    }
}

/* Finds two names that differ only in case and spaces, such as "Lathe 1" and "lathe1". */
static void note_similar_names(const js_source *source, const js_interner *names,
                               const char *what) {
    js_interner seen = {0};
    for (size_t i = 0; i == seen.count && i < names->count; i++) {
        js_text plain = {0};
        for (const char *at = js_interner_key(names, i); *at; at++) {
            char letter = (char)tolower((unsigned char)*at);
            js_text_add_bytes(&plain, &letter, letter != ' ');
        }
        size_t first = i;
        if (js_intern(&seen, js_text_string(&plain), plain.length, &first) && first < i) {
            fprintf(stderr, "note: %s: '%.64s' and '%.64s' count as two %s\n", source->name,
                    js_interner_key(names, first), js_interner_key(names, i), what);
        }
        js_text_destroy(&plain);
    }
    js_interner_destroy(&seen);
}

static void pass_on_notes(const js_source *source) {
    for (const char *line = source->instance->notes; line && *line;) {
        int length = (int)strcspn(line, "\n");
        static const char warning[] = "warning: ";
        int mark = strncmp(line, warning, strlen(warning)) == 0 ? (int)strlen(warning) : 0;
        fprintf(stderr, "%s%s: %.*s\n", mark > 0 ? warning : "note: ", source->name, length - mark,
                line + mark);
        line += length + (line[length] == '\n');
    }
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
            pass_on_notes(source);
            note_early_due_dates(source);
            note_similar_names(source, &source->instance->shop->machine_names, "machines");
            note_similar_names(source, &source->instance->shop->family_names, "families");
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

void js_note_idle_keys(const char *label, const js_train_settings *settings) {
    js_text keys = {0};
    js_settings_list_idle(settings, &keys);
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
