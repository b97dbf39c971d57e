#include "base/name_set.h"

#include "base/bit_set.h"
#include "base/memory.h"

#include <string.h>
#include <strings.h>

static bool add_name(uint64_t *set, const char *name, size_t length,
                     const char *(*name_of)(size_t row), js_error *error) {
    for (size_t row = 0; name_of(row); row++) {
        const char *choice = name_of(row);
        if (length > 0 && strlen(choice) == length && strncasecmp(name, choice, length) == 0) {
            bool repeated = js_bits_have(set, row);
            js_bits_add(set, row);
            return !repeated || JS_FAIL_INPUT(error, "'%s' is given twice", choice);
        }
    }
    js_error_set(error, JS_ERROR_INPUT, "'%.*s' is not one of:", (int)js_min_size(length, 64),
                 name);
    for (size_t row = 0; name_of(row); row++) {
        js_error_append(error, "%s%s", name_of(row)[0] ? " " : "", name_of(row));
    }
    return false;
}

bool js_name_set_add(uint64_t *set, const char *names, const char *(*name_of)(size_t row),
                     js_error *error) {
    for (const char *at = names;; at++) {
        at += strspn(at, " ");
        size_t span = strcspn(at, ",");
        size_t length = span;
        while (length > 0 && at[length - 1] == ' ') {
            length--;
        }
        if (!add_name(set, at, length, name_of, error)) {
            return false;
        }
        at += span;
        if (*at == '\0') {
            return true;
        }
    }
}
