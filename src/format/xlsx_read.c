/* Finds a workbook's parts by their relationships, and reads what its sheets share. */
#include "base/file.h"
#include "base/memory.h"
#include "base/pool.h"
#include "format/xlsx_cell.h"

#include <string.h>

enum { MOST_RELATIONSHIPS = 10000, MOST_FORMAT_IDS = 1 << 16 };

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
    js_number_style *formats; /* by id */
    size_t style_capacity, string_capacity;
    bool in_cell_styles;
    bool in_phonetic;
} reader;

static bool on_relationship(void *context, const char *name, const char **attributes) {
    reader *r = context;
    if (strcmp(name, "Relationship") != 0) {
        return true;
    }
    if (r->relationship_count == MOST_RELATIONSHIPS) {
        return JS_FAIL_INPUT(r->error, "%s:1: a workbook may have %d parts at most",
                             r->book.archive.path, MOST_RELATIONSHIPS);
    }
    const char *target = js_xml_attribute(attributes, "Target");
    js_path member = target[0] == '/' ? js_path_format("%s", target + 1)
                                      : js_path_format("%s%s", r->folder.text, target);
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

static bool on_style(void *context, const char *name, const char **attributes) {
    reader *r = context;
    size_t id = strtoul(js_xml_attribute(attributes, "numFmtId"), NULL, 10);
    id = id < MOST_FORMAT_IDS ? id : 0;
    r->in_cell_styles |= strcmp(name, "cellXfs") == 0;
    if (strcmp(name, "numFmt") == 0) {
        r->formats[id] = js_number_style_of(0, js_xml_attribute(attributes, "formatCode"));
    } else if (strcmp(name, "xf") == 0 && r->in_cell_styles) {
        if (!JS_RESERVE(r->book.styles, r->style_capacity, r->book.style_count + 1)) {
            return js_out_of_memory(r->error);
        }
        r->book.styles[r->book.style_count++] = r->formats[id];
    }
    return true;
}

static bool on_style_end(void *context, const char *name, const char *text) {
    (void)text;
    ((reader *)context)->in_cell_styles &= strcmp(name, "cellXfs") != 0;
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

/* The workbook's properties come before its list of sheets. */
static bool on_sheet(void *context, const char *name, const char **attributes) {
    reader *r = context;
    js_sheets *sheets = r->sheets;
    if (strcmp(name, "workbookPr") == 0) {
        const char *value = js_xml_attribute(attributes, "date1904");
        r->book.counts_from_1904 |= value[0] == '1' || value[0] == 't';
    }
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
    return sheet->name ? js_xlsx_read_sheet(&r->book, member, &sheet->text, r->error)
                       : js_out_of_memory(r->error);
}

static bool read_workbook(reader *r) {
    if (!read_relationships(r, "")) {
        return false;
    }
    const char *main_part = find_part(r, "officeDocument", NULL);
    for (long id = 0; id < MOST_FORMAT_IDS; id++) {
        r->formats[id] = js_number_style_of(id, NULL);
    }
    bool ok = !main_part || !strcasestr(main_part, ".xml") ||
              (read_relationships(r, main_part) &&
               read_part(r, find_part(r, "styles", NULL),
                         (js_xml_handlers){.begin = on_style, .end = on_style_end}) &&
               read_part(r, find_part(r, "sharedStrings", NULL),
                         (js_xml_handlers){.begin = on_string, .end = on_string_end}) &&
               js_text_check(&r->book.strings, r->error) &&
               read_part(r, main_part, (js_xml_handlers){.begin = on_sheet}));
    return ok && (r->sheets->count > 0 ||
                  JS_FAIL_INPUT(r->error,
                                "%s:1: this is an archive or another kind of workbook; save the "
                                "table as .xlsx or CSV",
                                r->book.archive.path));
}

bool js_xlsx_read(js_sheets *sheets, const char *path, const js_text *raw, js_error *error) {
    reader r = {.sheets = sheets, .error = error};
    r.relationships = js_pool_array(&r.pool, MOST_RELATIONSHIPS, sizeof *r.relationships, error);
    r.formats = js_pool_array(&r.pool, MOST_FORMAT_IDS, sizeof *r.formats, error);
    bool ok = r.relationships && r.formats && js_zip_open(&r.book.archive, path, raw, error);
    if (ok) {
        ok = read_workbook(&r);
        js_zip_close(&r.book.archive);
    }
    free(r.book.styles);
    free(r.book.string_starts);
    js_text_destroy(&r.book.strings);
    js_pool_destroy(&r.pool);
    return ok;
}
