#include "format/json_text.h"

#include "base/memory.h"

#include <cJSON.h>

#include <math.h>
#include <string.h>

void js_json_add_string(js_text *text, const char *string) {
    cJSON *item = cJSON_CreateStringReference(string);
    char *quoted = cJSON_PrintUnformatted(item);
    text->failed |= !quoted;
    js_text_add(text, quoted ? quoted : "");
    cJSON_free(quoted);
    cJSON_Delete(item);
}

/* cJSON's own printing can lose a number's last bit. */
void js_json_add_number(js_text *text, double value) {
    if (isfinite(value)) {
        js_text_add_number(text, value);
    } else {
        js_text_add(text, "null");
    }
}

/* The length of the line at `text`, without its comma. */
static int line_length(const char *text) {
    size_t length = strcspn(text, "\n");
    return (int)js_min_size(length - (length > 0 && text[length - 1] == ','), 300);
}

bool js_json_check_same(const char *what, const char *stored, const char *wanted, js_error *error) {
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
