#include "problem/job_file/findings.h"

#include <string.h>

enum { MOST_LISTED_NAMES = 12 };

bool js_list_fault(js_findings *findings, const js_error *error) {
    if (!findings->lists_faults || !js_error_is_input(error)) {
        return false;
    }
    /* A fault in a product's routing comes again with each order. */
    if (findings->fault_count >= JS_MOST_LISTED_FAULTS) {
        findings->fault_count++;
    } else if (!strstr(js_text_string(&findings->faults), error->message)) {
        findings->fault_count++;
        js_text_add_printable(&findings->faults, error->message);
        js_text_add(&findings->faults, "\n");
    }
    return error->kind != JS_ERROR_TOO_LARGE;
}

void js_list_name(js_text *text, size_t earlier, const char *lead, const char *name) {
    if (earlier < MOST_LISTED_NAMES) {
        js_text_printf(text, "%s'", earlier == 0 ? lead : ", ");
        js_text_add_printable(text, name);
        js_text_add(text, "'");
    }
    js_text_add(text, earlier == MOST_LISTED_NAMES ? ", ..." : "");
}

void js_findings_destroy(js_findings *findings) {
    js_text_destroy(&findings->notes);
    js_text_destroy(&findings->warnings);
    js_text_destroy(&findings->faults);
    js_text_destroy(&findings->layout);
    js_text_destroy(&findings->draft_shop);
    js_table_destroy(&findings->columns);
}
