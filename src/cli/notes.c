#include "cli/notes.h"

#include "notes/policy_notes.h"
#include "notes/workload_notes.h"

#include <string.h>

void js_print_lines(FILE *stream, const char *lead, const char *lines) {
    while (lines && *lines) {
        int length = (int)strcspn(lines, "\n");
        fprintf(stream, "%s: %.*s\n", lead, length, lines);
        lines += length + (lines[length] == '\n');
    }
}

void js_print_notes(js_text *notes) {
    js_print_lines(stderr, "note", notes->data);
    js_text_destroy(notes);
}

void js_print_warnings(js_text *warnings) {
    js_print_lines(stderr, "warning", warnings->data);
    js_text_destroy(warnings);
}

void js_print_file_notes(const js_workload *workload) {
    js_text notes = {0};
    js_note_workload(workload, &JS_NO_LIMIT_OVERRIDES, false, &notes);
    js_print_notes(&notes);
}

bool js_print_file_warnings(const js_workload *workload) {
    js_text warnings = {0};
    js_warn_about_files(workload, &warnings);
    js_print_warnings(&warnings);
    return true;
}

void js_print_policy_warnings(const js_policy *policy) {
    js_text warnings = {0};
    js_warn_about_policy(policy, &warnings);
    js_print_warnings(&warnings);
}

void js_print_event_order_warning(const js_policy_set *chosen, const js_workload *workload) {
    js_text warnings = {0};
    js_warn_about_event_order(chosen, workload, &warnings);
    js_print_warnings(&warnings);
}
