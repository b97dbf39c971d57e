#include "problem/job_file/machine_names.h"

#include "base/memory.h"

#include <ctype.h>
#include <string.h>

/* One spelling of one machine. */
typedef struct {
    size_t rows;
    size_t best;    /* of those that are alike, kept at the first of them */
    size_t cells;   /* the distinct cells that name it, also kept there */
    size_t settled; /* its number among the final names */
} spelling;

typedef struct {
    size_t rows;
    size_t first; /* among the items */
    size_t count;
} cell;

typedef struct {
    js_instance_rows *rows;
    js_interner shop_names; /* machines and groups */
    js_name_index in_shop;
    js_interner spellings;
    js_name_index alike;
    spelling *of;
    size_t spelling_capacity;
    cell *cells;
    uint32_t *items; /* spellings */
    size_t item_count, item_capacity;
    js_interner parts;
    size_t lists;
    bool failed;
} settler;

static void gather_shop_names(settler *s) {
    const js_shop_outline *outline = s->rows->outline;
    size_t number = 0;
    for (size_t i = 0; i < outline->machines.count; i++) {
        const char *name = js_interner_key(&outline->machines, i);
        s->failed |= !js_intern(&s->shop_names, name, strlen(name), &number);
    }
    JS_JSON_EACH_MEMBER(group, js_json_member(outline->object, "groups")) {
        s->failed |= !js_intern(&s->shop_names, group.name, strlen(group.name), &number);
    }
    js_name_index_add_all(&s->in_shop, &s->shop_names);
}

/* As the shop spells it, or NULL. */
static const char *shop_name(settler *s, const char *name) {
    size_t number = js_interner_find(&s->shop_names, name, strlen(name));
    number = number == JS_NOT_FOUND ? js_name_index_find(&s->in_shop, name) : number;
    return number == JS_NOT_FOUND ? NULL : js_interner_key(&s->shop_names, number);
}

static size_t add_spelling(settler *s, const char *name) {
    size_t known = s->spellings.count;
    size_t number = 0;
    if (!JS_RESERVE(s->of, s->spelling_capacity, known + 1) ||
        !js_intern(&s->spellings, name, strlen(name), &number)) {
        s->failed = true;
    } else if (number == known) {
        s->of[number] = (spelling){.best = number};
    }
    return number;
}

static spelling *first_alike(settler *s, size_t number) {
    return &s->of[js_name_index_add(&s->alike, js_interner_key(&s->spellings, number), number)];
}

static void split(settler *s, const char *text) {
    size_t number = 0;
    js_interner_destroy(&s->parts);
    bool is_one =
        s->rows->is_event_log || s->alike.likeness == JS_SAME_LETTERS || shop_name(s, text);
    s->failed |= !(is_one ? js_intern(&s->parts, text, strlen(text), &number)
                          : js_split_machine_list(text, &s->parts));
}

static size_t cells_naming(settler *s, const char *name) {
    size_t number = js_name_index_find(&s->alike, name);
    return (number == JS_NOT_FOUND ? 0 : s->of[number].cells) + (shop_name(s, name) != NULL);
}

static size_t stem_length(const char *name) {
    size_t length = strlen(name);
    while (length > 0 && isdigit((unsigned char)name[length - 1])) {
        length--;
    }
    return length;
}

static bool are_numbered_alike(const char *a, const char *b) {
    size_t stem = stem_length(a);
    return a[stem] != '\0' && stem == stem_length(b) && b[stem] != '\0' && strncmp(a, b, stem) == 0;
}

/* "M1 M2" and "M1-M3" are lists only if the file or the shop has those machines. */
static void split_known(settler *s, const char *text) {
    js_path copy = js_path_format("%s", text);
    js_interner found = {0};
    size_t number = 0;
    char *dash = strchr(copy.text, '-');
    char *rest = NULL;
    bool known = strpbrk(text, " -") && !shop_name(s, text);
    for (char *word = strtok_r(copy.text, " -", &rest); known && word;
         word = strtok_r(NULL, " -", &rest)) {
        known = cells_naming(s, word) > 0 &&
                are_numbered_alike(found.count > 0 ? js_interner_key(&found, 0) : word, word);
        s->failed |= !js_intern(&found, word, strlen(word), &number);
    }
    if (known && dash && found.count == 2) {
        js_path first = js_path_format("%s", js_interner_key(&found, 0));
        int stem = (int)stem_length(first.text);
        long last = strtol(js_interner_key(&found, 1) + stem, NULL, 10);
        long at = strtol(first.text + stem, NULL, 10);
        known = stem > 0 && at < last && last - at < JS_MAX_MACHINES;
        while (known && ++at < last) {
            js_path name =
                js_path_format("%.*s%0*ld", stem, first.text, (int)strlen(first.text) - stem, at);
            s->failed |= !js_intern(&found, name.text, strlen(name.text), &number);
        }
    }
    js_interner_destroy(known && found.count > 1 ? &s->parts : &found);
    s->parts = found.count > 1 ? found : s->parts;
}

/* "Wash/Dry" may be one machine, if nothing else names either. */
static void keep_whole_if_in_doubt(settler *s, const char *text, bool is_plain) {
    bool is_list = strchr("[{(", text[0]) || strpbrk(text, ";|") ||
                   are_numbered_alike(js_interner_key(&s->parts, 0), js_interner_key(&s->parts, 1));
    bool has_letter = false;
    for (size_t i = 0; i < s->parts.count; i++) {
        is_list |= cells_naming(s, js_interner_key(&s->parts, i)) > 1;
        has_letter |= s->parts.keys[i].length == 1;
    }
    if (is_list) {
        return;
    }
    bool is_one = is_plain || (has_letter && strchr(text, '/')) || strpbrk(text, "\r\n");
    js_text *warnings = &s->rows->findings->warnings;
    if (warnings->length < 2000) {
        js_list_name(warnings, 0, "", text);
        js_text_printf(warnings, " is read as %s; a shop file's 'machines' settles it\n",
                       is_one ? "one machine, though it could be a list"
                              : "a list of machines, though it could be one");
    }
    if (is_one) {
        size_t number = 0;
        js_interner_destroy(&s->parts);
        s->failed |= !js_intern(&s->parts, text, strlen(text), &number);
    }
}

static void count_cells(settler *s) {
    const js_interner *texts = &s->rows->machine_names;
    for (size_t i = 0; i < s->rows->count; i++) {
        s->cells[s->rows->rows[i].machine].rows++;
    }
    for (size_t i = 0; !s->failed && i < texts->count; i++) {
        split(s, js_interner_key(texts, i));
        for (size_t k = 0; k < s->parts.count; k++) {
            size_t number = add_spelling(s, js_interner_key(&s->parts, k));
            if (!s->failed) {
                first_alike(s, number)->cells++;
            }
        }
    }
}

static void list_items(settler *s, size_t index, bool is_plain) {
    const char *text = js_interner_key(&s->rows->machine_names, index);
    split(s, text);
    if (s->parts.count > 1) {
        keep_whole_if_in_doubt(s, text, is_plain);
    } else if (!s->rows->is_event_log && s->alike.likeness != JS_SAME_LETTERS) {
        split_known(s, text);
    }
    s->cells[index].first = s->item_count;
    s->cells[index].count = s->parts.count;
    s->failed |= !JS_RESERVE(s->items, s->item_capacity, s->item_count + s->parts.count);
    for (size_t k = 0; !s->failed && k < s->parts.count; k++) {
        size_t number = add_spelling(s, js_interner_key(&s->parts, k));
        s->items[s->item_count++] = (uint32_t)number;
        s->of[number].rows += s->cells[index].rows;
    }
    if (s->parts.count > 1 && s->lists++ == 0) {
        js_list_name(&s->rows->findings->notes, 0, "a cell such as ", text);
        js_text_add(&s->rows->findings->notes, " lists machines of which any one will do\n");
    }
}

/* Whatever the order of the rows, the same spelling wins. */
static void choose_spellings(settler *s, js_interner *settled) {
    for (size_t i = 0; i < s->spellings.count; i++) {
        size_t *best = &first_alike(s, i)->best;
        int order =
            strcmp(js_interner_key(&s->spellings, i), js_interner_key(&s->spellings, *best));
        *best = JS_ORDER(s->of[*best].rows, s->of[i].rows, order) < 0 ? i : *best;
    }
    size_t respelt = 0;
    for (size_t i = 0; i < s->spellings.count; i++) {
        const char *own = js_interner_key(&s->spellings, i);
        const char *name = shop_name(s, own);
        name = name ? name : js_interner_key(&s->spellings, first_alike(s, i)->best);
        if (s->of[i].rows > 0) {
            s->failed |= !js_intern(settled, name, strlen(name), &s->of[i].settled);
            js_note_spelling(s->rows, &respelt, "machine", own, name);
        }
    }
}

static bool rewrite_rows(settler *s, js_error *error) {
    js_instance_rows *rows = s->rows;
    bool ok = true;
    for (size_t i = 0, count = 0; ok && i < rows->count; i++) {
        count += s->cells[rows->rows[i].machine].count;
        ok = js_check_row_count(count, rows->path, rows->rows[i].line, error);
    }
    for (size_t i = 0, given = rows->count; ok && i < given; i++) {
        js_candidate_row row = rows->rows[i];
        const cell *own = &s->cells[row.machine];
        for (size_t k = 0; ok && k < own->count; k++) {
            row.machine = (uint32_t)s->of[s->items[own->first + k]].settled;
            rows->rows[i].machine = k == 0 ? row.machine : rows->rows[i].machine;
            ok = (k == 0 || js_rows_add(rows, row, NULL, error)) &&
                 (row.machine < JS_MAX_MACHINES ||
                  JS_FAIL_INPUT(error, "%s:%u: a shop may have %d machines at most", rows->path,
                                row.line, JS_MAX_MACHINES));
        }
    }
    return ok;
}

bool js_settle_machine_names(js_instance_rows *rows, js_error *error) {
    js_likeness likeness = js_read_options_likeness(rows->reading);
    settler s = {.rows = rows,
                 .in_shop.likeness = likeness,
                 .alike.likeness = likeness,
                 .cells = js_array(rows->machine_names.count, sizeof(cell))};
    js_interner settled = {0};
    s.failed = !s.cells;
    gather_shop_names(&s);
    if (!s.failed) {
        count_cells(&s);
    }
    for (size_t i = 0; !s.failed && i < rows->machine_names.count; i++) {
        list_items(&s, i, rows->is_plain);
    }
    if (!s.failed) {
        choose_spellings(&s, &settled);
    }
    bool ok = s.failed ? js_out_of_memory(error) : rewrite_rows(&s, error);
    ok = js_name_index_finish(&s.in_shop, error) && ok;
    ok = js_name_index_finish(&s.alike, error) && ok;
    js_interner_destroy(&rows->machine_names);
    rows->machine_names = settled;
    js_interner_destroy(&s.shop_names);
    js_interner_destroy(&s.spellings);
    js_interner_destroy(&s.parts);
    free(s.of);
    free(s.cells);
    free(s.items);
    return ok;
}
