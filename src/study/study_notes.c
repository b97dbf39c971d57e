#include "study/study_notes.h"

#include "notes/training_notes.h"
#include "notes/workload_notes.h"
#include "study/ranking.h"

void js_note_study(const js_study_config *config, js_text *notes) {
    size_t count = config->method_count;
    js_note_workload(&config->shared.workload, &config->shared.limits,
                     config->shared.train.replications > 1, notes);
    js_note_workload(&config->test_workload, &JS_NO_LIMIT_OVERRIDES, false, notes);
    /* A key beside 'methods' is meant for those that read it, so only a lone method gets a note. */
    if (count == 1) {
        js_config run = js_study_run_config(config, 0, 0);
        js_note_idle_keys(config->methods->label, &run, notes);
    }
    if (count > 1 && config->runs < JS_FEWEST_PAIRS_TO_TELL) {
        js_text_printf(notes, "with fewer than %d runs, no difference can be significant\n",
                       JS_FEWEST_PAIRS_TO_TELL);
    }
}

void js_note_stand_in_scores(const js_policy_set *front, js_text *notes) {
    if (front->count > 1) {
        js_text_add(notes, "the front lacks some objectives, so its policies for those are "
                           "picked on the paper's training scenarios\n");
    }
}

void js_note_main_effects(const js_table *effects, js_text *notes) {
    if (effects->row_count == 0) {
        js_text_add(notes, "main effects need every combination of two levels, as in "
                           "--scenarios training or test\n");
    }
}

void js_note_reference_front(size_t count, js_text *notes) {
    if (count == 1) {
        js_text_add(notes, "one set is its own reference front; give more, or --reference\n");
    }
}
