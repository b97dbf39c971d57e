#include "format/record.h"

#include "base/memory.h"

#include <cJSON.h>
#include <string.h>

bool js_is_record(const js_json_document *document) {
    js_json root = js_json_root(document, "");
    return js_json_has(root, "config") && js_json_has(root, "versions");
}

js_json js_record_config(const js_json_document *document) {
    js_json root = js_json_root(document, "config");
    return js_is_record(document) ? js_json_member(root, "config") : root;
}

bool js_record_copy(js_json_writer *json, const char *key, const char *path, js_error *error) {
    js_json_document record;
    bool ok = js_json_read_file(&record, path, error) &&
              ((js_is_record(&record) && js_json_is_object(js_record_config(&record))) ||
               JS_FAIL_AT(js_json_root(&record, ""), error,
                          "this is no record of a run or a study: it lacks their 'config'"));
    char *printed = ok ? cJSON_PrintUnformatted(record.tree) : NULL;
    ok = ok && (printed || js_out_of_memory(error));
    js_json_write_verbatim(json, key, ok ? printed : "");
    cJSON_free(printed);
    js_json_destroy(&record);
    return ok;
}

/* The length of the line at `text`, without its comma. */
static int line_length(const char *text) {
    size_t length = strcspn(text, "\n");
    return (int)js_min_size(length - (length > 0 && text[length - 1] == ','), 300);
}

static bool check_same(const char *what, const char *stored, const char *wanted, js_error *error) {
    size_t line = 0;
    for (size_t at = 0; stored[at] == wanted[at]; at++) {
        if (stored[at] == '\0') {
            return true;
        }
        line = stored[at] == '\n' ? at + 1 : line;
    }
    stored += line + strspn(stored + line, " ");
    wanted += line + strspn(wanted + line, " ");
    return JS_FAIL_INPUT(error, "this folder's %s has %.*s, not %.*s", what, line_length(stored),
                         stored, line_length(wanted), wanted);
}

bool js_record_check_same(const char *what, js_text *stored, js_text *wanted, js_error *error) {
    bool ok = js_text_check(stored, error) && js_text_check(wanted, error) &&
              check_same(what, stored->data, wanted->data, error);
    js_text_destroy(stored);
    js_text_destroy(wanted);
    return ok;
}
