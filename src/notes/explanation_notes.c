#include "notes/explanation_notes.h"

#include <stdlib.h>
#include <string.h>

/* What matters in the paper's shop says little about a policy for another. */
void js_note_default_workload(const js_workload *workload, const js_policy_set *chosen,
                              js_text *notes) {
    char *here = js_workload_describe(workload);
    if (here && chosen->trained_on && strcmp(here, chosen->trained_on) != 0) {
        js_text_add(notes, "this runs on the paper's training scenarios, but the policy was "
                           "trained on other jobs; name those with --scenarios or --instance\n");
    }
    free(here);
}

void js_note_pruning(const js_workload *workload, js_text *notes) {
    if (!js_workload_varies(workload)) {
        js_text_add(notes, "files have no fresh instances, so the bound holds for just these "
                           "jobs; evaluate the result on others\n");
    }
}

void js_warn_about_unstable_runs(size_t count, js_text *warnings) {
    if (count > 0) {
        js_text_printf(warnings, "the policy was unstable in %zu of the runs\n", count);
    }
}
