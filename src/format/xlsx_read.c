/* Finds a workbook's parts by their relationships, and reads what its sheets share. */
#include "base/file.h"
#include "base/interner.h"
#include "base/memory.h"
#include "base/pool.h"
#include "format/xlsx_cell.h"

#include <string.h>

enum { MOST_RELATIONSHIPS = 10000, MOST_FORMATS = 1 << 16 };

typedef struct {
    const char *id;
    const char *kind; /* such as "worksheet" */
    const char *member;
} relationship;

typedef struct {
    js_workbook book;
    js_sheets *sheets;
    js_error *error;
    js_pool pool;
    js_path folder; /* of the part whose relationships these are, with its slash */
    relationship *relationships;
    size_t relationship_count;
    js_interner format_ids;
    const js_cell_format **formats; /* in the order of those; NULL for General */
    size_t style_capacity, string_capacity;
    bool in_formats;
    bool in_cell_styles;
    bool in_phonetic;
} reader;

/* A target is relative to its folder, and may lead through others. */
static js_path member_of(const char *folder, const char *target) {
    js_path whole = js_path_format("%s/%s", strspn(target, "/\\") > 0 ? "" : folder, target);
    js_path member = {""};
    char *rest = NULL;
    for (const char *name = strtok_r(whole.text, "/\\", &rest); name;
         name = strtok_r(NULL, "/\\", &rest)) {
        char *slash = strrchr(member.text, '/');
        if (strcmp(name, "..") == 0) {
            *(slash ? slash : member.text) = '\0';
        } else if (strcmp(name, ".") != 0) {
            member = js_path_format("%s%s%s", member.text, member.text[0] ? "/" : "", name);
        }
    }
    return member;
}

static bool on_relationship(void *context, const char *name, const char **attributes) {
    reader *r = context;
    if (strcmp(name, "Relationship") != 0) {
        return true;
    }
    if (r->relationship_count == MOST_RELATIONSHIPS) {
        return JS_FAIL_INPUT(r->error, "%s:1: a workbook may have %d parts at most",
                             r->book.archive.path, MOST_RELATIONSHIPS);
    }
    js_path member = member_of(r->folder.text, js_xml_attribute(attributes, "Target"));
    relationship found = {
        js_pool_string(&r->pool, js_xml_attribute(attributes, "Id"), r->error),
        js_pool_string(&r->pool, basename(js_xml_attribute(attributes, "Type")), r->error),
        js_pool_string(&r->pool, member.text, r->error)};
    r->relationships[r->relationship_count++] = found;
    return found.id && found.kind && found.member;
}

static bool read_part(reader *r, const char *member, js_xml_handlers handlers) {
    handlers.context = r;
    return !member || js_zip_read_xml(&r->book.archive, member, handlers, r->error);
}

/* "" stands for the archive itself. */
static bool read_relationships(reader *r, const char *member) {
    const char *name = basename(member);
    r->folder = js_path_format("%.*s", (int)(name - member), member);
    r->relationship_count = 0;
    js_path list = js_path_format("%s_rels/%s.rels", r->folder.text, name);
    return !js_zip_has(&r->book.archive, list.text) ||
           read_part(r, list.text, (js_xml_handlers){.begin = on_relationship});
}

/* With any id, if that is NULL. NULL if there is none. */
static const char *find_part(const reader *r, const char *kind, const char *id) {
    for (size_t i = 0; i < r->relationship_count; i++) {
        const relationship *each = &r->relationships[i];
        if (strcmp(each->kind, kind) == 0 && (!id || strcmp(each->id, id) == 0)) {
            return js_zip_has(&r->book.archive, each->member) || id ? each->member : NULL;
        }
    }
    return NULL;
}

/* An id that is met first without a code is one that is built in. */
static bool find_format(reader *r, long id, const char *code, size_t *number) {
    size_t known = r->format_ids.count;
    if (!js_intern(&r->format_ids, &id, sizeof id, number)) {
        return js_out_of_memory(r->error);
    }
    if (*number == MOST_FORMATS) {
        return JS_FAIL_INPUT(r->error, "%s:1: a workbook may have %d number formats at most",
                             r->book.archive.path, MOST_FORMATS);
    }
    code = code ? code : js_built_in_format(id);
    if (*number < known || strcmp(code, "General") == 0) {
        return true;
    }
    r->formats[*number] = js_cell_format_parse(code, &r->sheets->formats, r->error);
    return r->formats[*number] != NULL;
}

static bool on_style(void *context, const char *name, const char **attributes) {
    reader *r = context;
    long id = strtol(js_xml_attribute(attributes, "numFmtId"), NULL, 10);
    size_t number = 0;
    r->in_formats |= strcmp(name, "numFmts") == 0;
    r->in_cell_styles |= strcmp(name, "cellXfs") == 0;
    if (strcmp(name, "numFmt") == 0 && r->in_formats) {
        return find_format(r, id, js_xml_attribute(attributes, "formatCode"), &number);
    }
    if (strcmp(name, "xf") == 0 && r->in_cell_styles) {
        if (!JS_RESERVE(r->book.styles, r->style_capacity, r->book.style_count + 1)) {
            return js_out_of_memory(r->error);
        }
        if (!find_format(r, id, NULL, &number)) {
            return false;
        }
        r->book.styles[r->book.style_count++] = r->formats[number];
    }
    return true;
}

static bool on_style_end(void *context, const char *name, const char *text) {
    (void)text;
    reader *r = context;
    r->in_formats &= strcmp(name, "numFmts") != 0;
    r->in_cell_styles &= strcmp(name, "cellXfs") != 0;
    return true;
}

static bool on_string(void *context, const char *name, const char **attributes) {
    (void)attributes;
    reader *r = context;
    js_workbook *book = &r->book;
    r->in_phonetic |= strcmp(name, "rPh") == 0;
    if (strcmp(name, "si") == 0) {
        if (!JS_RESERVE(book->string_starts, r->string_capacity, book->string_count + 1)) {
            return js_out_of_memory(r->error);
        }
        js_text_add_bytes(&book->strings, "", 1);
        book->string_starts[book->string_count++] = book->strings.length;
    }
    return true;
}

static bool on_string_end(void *context, const char *name, const char *text) {
    reader *r = context;
    r->in_phonetic = r->in_phonetic && strcmp(name, "rPh") != 0;
    if (strcmp(name, "t") == 0 && !r->in_phonetic) {
        js_add_cell_text(&r->book.strings, text);
    }
    return js_text_check(&r->book.strings, r->error);
}

static bool asks_for_calculation(const char **attributes) {
    const char *completed = js_xml_attribute(attributes, "calcCompleted");
    const char *on_saving = js_xml_attribute(attributes, "calcOnSave");
    return js_xml_is_true(js_xml_attribute(attributes, "fullCalcOnLoad")) ||
           (completed[0] != '\0' && !js_xml_is_true(completed)) ||
           (on_saving[0] != '\0' && !js_xml_is_true(on_saving) &&
            strcmp(js_xml_attribute(attributes, "calcMode"), "manual") == 0);
}

/* The workbook's properties come before its list of sheets. */
static bool on_sheet(void *context, const char *name, const char **attributes) {
    reader *r = context;
    js_sheets *sheets = r->sheets;
    js_book_traits *traits = &r->book.traits;
    traits->counts_from_1904 |=
        strcmp(name, "workbookPr") == 0 && js_xml_is_true(js_xml_attribute(attributes, "date1904"));
    traits->asks_for_calculation |= strcmp(name, "calcPr") == 0 && asks_for_calculation(attributes);
    const char *member = strcmp(name, "sheet") == 0
                             ? find_part(r, "worksheet", js_xml_attribute(attributes, "id"))
                             : NULL;
    if (!member) { /* it may be a chart */
        return true;
    }
    if (sheets->count == r->relationship_count) {
        return JS_FAIL_INPUT(r->error, "%s:1: this workbook is damaged: it lists a sheet twice",
                             r->book.archive.path);
    }
    if (!JS_RESERVE(sheets->items, sheets->capacity, sheets->count + 1)) {
        return js_out_of_memory(r->error);
    }
    js_sheet *sheet = &sheets->items[sheets->count++];
    *sheet = (js_sheet){.name = strdup(js_xml_attribute(attributes, "name")),
                        .hidden = strcasestr(js_xml_attribute(attributes, "state"), "hidden")};
    return sheet->name ? js_xlsx_read_sheet(&r->book, member, sheet, r->error)
                       : js_out_of_memory(r->error);
}

static bool read_workbook(reader *r) {
    if (!read_relationships(r, "")) {
        return false;
    }
    const char *main_part = find_part(r, "officeDocument", NULL);
    bool ok = !main_part || !strcasestr(main_part, ".xml") ||
              (read_relationships(r, main_part) &&
               read_part(r, find_part(r, "styles", NULL),
                         (js_xml_handlers){.begin = on_style, .end = on_style_end}) &&
               read_part(r, find_part(r, "sharedStrings", NULL),
                         (js_xml_handlers){.begin = on_string, .end = on_string_end}) &&
               js_text_check(&r->book.strings, r->error) &&
               read_part(r, main_part, (js_xml_handlers){.begin = on_sheet}));
    for (size_t i = 0; i < r->sheets->count; i++) {
        r->sheets->items[i].book = r->book.traits;
    }
    return ok && (r->sheets->count > 0 ||
                  JS_FAIL_INPUT(r->error,
                                "%s:1: this is an archive or another kind of workbook; save the "
                                "table as .xlsx or CSV",
                                r->book.archive.path));
}

bool js_xlsx_read(js_sheets *sheets, const char *path, const js_text *raw, js_error *error) {
    reader r = {
        .sheets = sheets, .book.keeps_milliseconds = sheets->keeps_milliseconds, .error = error};
    r.relationships = js_pool_array(&r.pool, MOST_RELATIONSHIPS, sizeof *r.relationships, error);
    r.formats = js_pool_array(&r.pool, MOST_FORMATS, sizeof *r.formats, error);
    bool ok = r.relationships && r.formats && js_zip_open(&r.book.archive, path, raw, error);
    if (ok) {
        ok = read_workbook(&r);
        js_zip_close(&r.book.archive);
    }
    js_interner_destroy(&r.format_ids);
    free((void *)r.book.styles);
    free(r.book.string_starts);
    js_text_destroy(&r.book.strings);
    js_pool_destroy(&r.pool);
    return ok;
}
