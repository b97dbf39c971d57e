/* Parsing JSON text. json.h reads the values in it. */
#ifndef JS_FORMAT_JSON_DOCUMENT_H
#define JS_FORMAT_JSON_DOCUMENT_H

#include "base/text.h"

/* Its tree can take forty times as much. */
#define JS_MAX_JSON_BYTES ((size_t)500000000)

/* Destroy a document afterwards, also on failure. {0} may be destroyed. */
typedef struct {
    const char *origin; /* borrowed: a path, a flag such as "--set", or NULL for a line */
    js_text source;     /* empty for a flag or a line */
    struct cJSON *tree;
    const struct cJSON **in_order; /* NULL, or the source's values, once the tree may be edited */
    size_t value_count;
} js_json_document;

bool js_json_read_file(js_json_document *document, const char *path, js_error *error);
/* `origin` names the text in messages.  */
bool js_json_parse(js_json_document *document, const char *origin, const char *text,
                   js_error *error);
/* One of many lines, which the caller counts. Messages do not say where. */
bool js_json_parse_line(js_json_document *document, const char *line, js_error *error);
/* The object {key: value} from the command line. A value that is not JSON is a string. */
bool js_json_from_flag(js_json_document *document, const char *flag, const char *key,
                       const char *value, js_error *error);
void js_json_destroy(js_json_document *document);

/* Puts "file:line: " before the error's message. */
void js_json_locate(const js_json_document *document, const struct cJSON *item, js_error *error);

#endif
