#include "format/name_index.h"

#include "base/memory.h"

#include <ctype.h>
#include <string.h>
#include <utf8proc.h>

static bool is_ascii(const char *name) {
    while (*name != '\0' && (unsigned char)*name < 0x80) {
        name++;
    }
    return *name == '\0';
}

/* Between two digits a space stays, so that "M1 1" is not "M11". */
static void drop_spaces(js_text *key, bool lowers) {
    size_t kept = 0;
    bool after_space = false;
    for (size_t i = 0; i < key->length; i++) {
        unsigned char letter = (unsigned char)key->data[i];
        if (after_space && isdigit(letter) && kept > 0 &&
            isdigit((unsigned char)key->data[kept - 1])) {
            key->data[kept++] = ' ';
        }
        after_space = isspace(letter);
        if (!after_space) {
            key->data[kept++] = (char)(lowers ? tolower(letter) : letter);
        }
    }
    key->data[key->length = kept] = '\0';
}

void js_name_key(const char *name, js_likeness likeness, js_text *key) {
    bool lowers = likeness == JS_ANY_CASE_AND_SPACES;
    utf8proc_uint8_t *mapped = NULL;
    if (likeness != JS_SAME_LETTERS && !is_ascii(name)) {
        int options = UTF8PROC_NULLTERM | UTF8PROC_STABLE | UTF8PROC_COMPOSE | UTF8PROC_COMPAT |
                      UTF8PROC_IGNORE | UTF8PROC_LUMP | (lowers ? UTF8PROC_CASEFOLD : 0);
        key->failed |=
            utf8proc_map((const utf8proc_uint8_t *)name, 0, &mapped,
                         /* NOLINTNEXTLINE(clang-analyzer-optin.core.EnumCastOutOfRange): flags */
                         (utf8proc_option_t)options) == UTF8PROC_ERROR_NOMEM;
    }
    key->length = 0;
    js_text_add(key, mapped ? (const char *)mapped : name);
    free(mapped);
    if (likeness != JS_SAME_LETTERS && !key->failed) {
        drop_spaces(key, lowers);
    }
}

bool js_same_name(const char *a, const char *b) {
    if (strcmp(a, b) == 0) {
        return true;
    }
    js_text keys[2] = {0};
    js_name_key(a, JS_ANY_CASE_AND_SPACES, &keys[0]);
    js_name_key(b, JS_ANY_CASE_AND_SPACES, &keys[1]);
    bool same = !keys[0].failed && !keys[1].failed &&
                strcmp(js_text_string(&keys[0]), js_text_string(&keys[1])) == 0;
    js_text_destroy(&keys[0]);
    js_text_destroy(&keys[1]);
    return same;
}

size_t js_name_index_add(js_name_index *index, const char *name, size_t number) {
    size_t known = index->keys.count;
    size_t at = 0;
    js_name_key(name, index->likeness, &index->key);
    if (index->key.failed || !JS_RESERVE(index->numbers, index->capacity, known + 1) ||
        !js_intern(&index->keys, index->key.data, index->key.length, &at)) {
        index->key.failed = true;
        return number;
    }
    return index->numbers[at] = at == known ? number : index->numbers[at];
}

void js_name_index_add_all(js_name_index *index, const js_interner *names) {
    for (size_t i = 0; i < names->count; i++) {
        js_name_index_add(index, js_interner_key(names, i), i);
    }
}

size_t js_name_index_find(js_name_index *index, const char *name) {
    js_name_key(name, index->likeness, &index->key);
    size_t at = js_interner_find(&index->keys, js_text_string(&index->key), index->key.length);
    return at == JS_NOT_FOUND ? at : index->numbers[at];
}

bool js_name_index_finish(js_name_index *index, js_error *error) {
    bool ok = js_text_check(&index->key, error);
    js_interner_destroy(&index->keys);
    js_text_destroy(&index->key);
    free(index->numbers);
    *index = (js_name_index){0};
    return ok;
}
