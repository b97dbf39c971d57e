#include "format/zipped_xml.h"

#include "base/file.h"

#include <expat.h>
#include <string.h>
#include <zip.h>

enum { BLOCK = 1 << 16, MOST_LEVELS = 100, LONGEST_TAG = 1 << 24 };

bool js_is_zip(const js_text *raw) {
    return raw->length >= 4 && memcmp(raw->data, "PK\3\4", 4) == 0;
}

static bool fail_to_unpack(const char *path, zip_error_t *cause, js_error *error) {
    if (zip_error_code_zip(cause) == ZIP_ER_MEMORY) {
        return js_out_of_memory(error);
    }
    return JS_FAIL_INPUT(error, "%s:1: this workbook is damaged or cut short (%s)", path,
                         zip_error_strerror(cause));
}

bool js_zip_open(js_zip_reader *archive, const char *path, const js_text *raw, js_error *error) {
    zip_error_t cause;
    zip_error_init(&cause);
    zip_source_t *source = zip_source_buffer_create(raw->data, raw->length, 0, &cause);
    *archive =
        (js_zip_reader){source ? zip_open_from_source(source, ZIP_RDONLY, &cause) : NULL, path, 0};
    if (!archive->zip) {
        zip_source_free(source);
        fail_to_unpack(path, &cause, error);
    }
    zip_error_fini(&cause);
    return archive->zip != NULL;
}

void js_zip_close(js_zip_reader *archive) {
    zip_discard(archive->zip);
    archive->zip = NULL;
}

/* Some programs for Windows write the names with backslashes. Negative if it is not there. */
static zip_int64_t locate(const js_zip_reader *archive, const char *member) {
    zip_int64_t index = zip_name_locate(archive->zip, member, ZIP_FL_NOCASE);
    js_path other = js_path_format("%s", member);
    for (char *slash = other.text; (slash = strchr(slash, '/'));) {
        *slash = '\\';
    }
    return index >= 0 ? index : zip_name_locate(archive->zip, other.text, ZIP_FL_NOCASE);
}

bool js_zip_has(const js_zip_reader *archive, const char *member) {
    return locate(archive, member) >= 0;
}

static const char *without_prefix(const char *name) {
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

const char *js_xml_attribute(const char **attributes, const char *name) {
    for (; *attributes; attributes += 2) {
        if (strcmp(without_prefix(attributes[0]), name) == 0 &&
            strncmp(attributes[0], "xmlns:", 6) != 0) {
            return attributes[1];
        }
    }
    return "";
}

typedef struct {
    XML_Parser parser;
    js_xml_handlers handlers;
    js_text text;
    size_t level;
    size_t skipped_level; /* of the element that is being passed over, or 0 */
    size_t since_tag;     /* bytes */
    bool stopped;         /* by a handler, which has set the error */
} reader;

static void stop_unless(reader *r, bool ok) {
    if (!ok) {
        r->stopped = true;
        XML_StopParser(r->parser, XML_FALSE);
    }
}

/* These hold extensions of the format. A choice has a fallback for readers without them. */
static bool is_extension(const char *name) {
    return (name[0] == 'C' && strcmp(name, "Choice") == 0) ||
           (name[0] == 'e' && strcmp(name, "extLst") == 0);
}

static void on_begin(void *context, const char *name, const char **attributes) {
    reader *r = context;
    r->text.length = r->since_tag = 0;
    name = without_prefix(name);
    if (++r->level > MOST_LEVELS) {
        XML_StopParser(r->parser, XML_FALSE);
    } else if (r->skipped_level == 0 && is_extension(name)) {
        r->skipped_level = r->level;
    } else if (r->skipped_level == 0 && r->handlers.begin && !r->stopped) {
        stop_unless(r, r->handlers.begin(r->handlers.context, name, attributes));
    }
}

static void on_end(void *context, const char *name) {
    reader *r = context;
    if (r->skipped_level == 0 && r->handlers.end && !r->stopped) {
        stop_unless(r, r->handlers.end(r->handlers.context, without_prefix(name),
                                       r->text.length > 0 ? r->text.data : ""));
    }
    r->skipped_level = r->skipped_level == r->level ? 0 : r->skipped_level;
    r->level--;
    r->text.length = 0;
}

static void on_text(void *context, const char *text, int length) {
    js_text_add_bytes(&((reader *)context)->text, text, (size_t)length);
}

/* Workbooks have no document type, and without one no entity can expand. */
static void on_doctype(void *context, const char *name, const char *system, const char *public,
                       int has_subset) {
    (void)name, (void)system, (void)public, (void)has_subset;
    XML_StopParser(((reader *)context)->parser, XML_FALSE);
}

static bool fail_to_parse(const reader *r, const char *path, const char *member, js_error *error) {
    if (XML_GetErrorCode(r->parser) == XML_ERROR_NO_MEMORY) {
        return js_out_of_memory(error);
    }
    if (r->stopped) {
        return false;
    }
    return JS_FAIL_INPUT(error, "%s:1: this workbook is damaged: its part %.64s is not plain XML",
                         path, member);
}

/* The sizes that an archive states may be untrue, so this counts what really comes out. */
static bool parse(reader *r, js_zip_reader *archive, zip_file_t *file, const char *member,
                  js_error *error) {
    for (zip_int64_t count = 1; count > 0;) {
        void *block = XML_GetBuffer(r->parser, BLOCK);
        count = block ? zip_fread(file, block, BLOCK) : 0;
        if (count < 0) {
            return fail_to_unpack(archive->path, zip_file_get_error(file), error);
        }
        archive->unpacked += (size_t)count;
        r->since_tag += (size_t)count;
        if (archive->unpacked > JS_MAX_UNPACKED_BYTES) {
            return JS_FAIL_INPUT(error,
                                 "%s:1: a workbook may unpack to %zu MB at most; save the table as "
                                 "CSV",
                                 archive->path, JS_MAX_UNPACKED_BYTES / 1000000);
        }
        if (!block || r->since_tag > LONGEST_TAG ||
            XML_ParseBuffer(r->parser, (int)count, count == 0) != XML_STATUS_OK) {
            return fail_to_parse(r, archive->path, member, error);
        }
    }
    return js_text_check(&r->text, error);
}

bool js_zip_read_xml(js_zip_reader *archive, const char *member, js_xml_handlers handlers,
                     js_error *error) {
    zip_int64_t index = locate(archive, member);
    zip_file_t *file = index < 0 ? NULL : zip_fopen_index(archive->zip, (zip_uint64_t)index, 0);
    if (!file) {
        return fail_to_unpack(archive->path, zip_get_error(archive->zip), error);
    }
    reader r = {.parser = XML_ParserCreate(NULL), .handlers = handlers};
    bool ok = r.parser || js_out_of_memory(error);
    if (ok) {
        XML_SetUserData(r.parser, &r);
        XML_SetElementHandler(r.parser, on_begin, on_end);
        XML_SetCharacterDataHandler(r.parser, on_text);
        XML_SetStartDoctypeDeclHandler(r.parser, on_doctype);
        ok = parse(&r, archive, file, member, error);
        XML_ParserFree(r.parser);
    }
    js_text_destroy(&r.text);
    zip_fclose(file);
    return ok;
}
