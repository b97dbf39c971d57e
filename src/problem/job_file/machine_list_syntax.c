#include "problem/job_file/machine_names.h"

#include <ctype.h>
#include <string.h>

/* Its length, or 0. A mark inside brackets, as in "Mill (5-axis, large)", is part of a name. */
static size_t separator_at(const char *at, const char *marks) {
    if (*at != '\0' && strchr(marks, *at)) {
        return 1;
    }
    return strncasecmp(at, " or ", 4) == 0 ? 4 : 0;
}

static const char *item_end(const char *at, const char *end, const char *marks) {
    if (*at == '\'' || *at == '"') {
        const char *closing = memchr(at + 1, *at, (size_t)(end - at - 1));
        at = closing ? closing : at;
    }
    for (int depth = 0; at < end && (depth > 0 || separator_at(at, marks) == 0); at++) {
        depth += (*at == '(') - (*at == ')');
    }
    return at;
}

/* In "Lathe 1/2", the 2 is Lathe 2. */
static bool add_item(js_interner *items, const char *from, const char *to) {
    while (to > from && isspace((unsigned char)to[-1])) {
        to--;
    }
    bool is_quoted = to - from >= 2 && *from == to[-1] && (*from == '\'' || *from == '"');
    from += is_quoted;
    to -= is_quoted;
    js_text name = {0};
    if (items->count > 0 && !is_quoted && from + strspn(from, "0123456789") >= to) {
        const char *last = js_interner_key(items, items->count - 1);
        size_t stem = strlen(last);
        while (stem > 0 && isdigit((unsigned char)last[stem - 1])) {
            stem--;
        }
        js_text_add_bytes(&name, last, last[stem] != '\0' ? stem : 0);
    }
    js_text_add_bytes(&name, from, (size_t)(to - from));
    size_t number = 0;
    bool ok = to == from || (!name.failed && js_intern(items, name.data, name.length, &number));
    js_text_destroy(&name);
    return ok;
}

/* The first kind of mark that the text has, so that "Saw/Drill, Mill" is two names. */
static const char *marks_of(const char *text, bool is_bracketed) {
    static const char *const kinds[] = {";|\r\n", ",", "/"};
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++) {
        if (strpbrk(text, kinds[i])) {
            return kinds[i];
        }
    }
    bool is_array = text[1] == '\'' || text[1 + strspn(text + 1, "0123456789 ")] == ']';
    return is_bracketed && is_array ? " " : "";
}

bool js_split_machine_list(const char *cell, js_interner *items) {
    const char *end = strchr(cell, '\0');
    const char *pair = end - cell > 2 ? strchr("[]{}()", *cell) : NULL;
    bool is_bracketed = pair && strchr("[{(", *pair) && strchr(cell, pair[1]) == end - 1;
    const char *marks = end > cell ? marks_of(cell, is_bracketed) : "";
    end -= is_bracketed;
    bool ok = true;
    for (const char *at = cell + is_bracketed; ok && at < end;) {
        at += strspn(at, " ");
        const char *next = at < end ? item_end(at, end, marks) : at;
        ok = add_item(items, at, next);
        at = next + (next < end ? separator_at(next, marks) : 0);
    }
    size_t number = 0;
    return ok && (items->count > 0 || js_intern(items, cell, strlen(cell), &number));
}

size_t js_split_route(char *cell, char **items, size_t most) {
    for (char *at = cell; (at = strstr(at, "\u2192"));) {
        memset(at, '>', strlen("\u2192"));
    }
    for (char *at = cell; (at = strstr(at, "->"));) {
        *at = ' ';
    }
    const char *marks = strchr(cell, ',') ? "," : "-/";
    marks = strpbrk(cell, ">;|") ? ">;|" : marks;
    marks = strpbrk(cell, marks) || cell[strspn(cell, "0123456789.M []")] != '\0' ? marks : " ";
    size_t count = 0;
    char *rest = NULL;
    for (char *item = strtok_r(cell, marks, &rest); item; item = strtok_r(NULL, marks, &rest)) {
        item += strspn(item, " ['\"");
        for (char *end = strchr(item, '\0'); end > item && strchr(" ]'\"", end[-1]);) {
            *--end = '\0';
        }
        if (count == most) {
            return 0;
        }
        items[count] = item;
        count += item[0] != '\0';
    }
    return count;
}
