/* XML files in a ZIP archive, read piece by piece, so that none is ever whole in memory. */
#ifndef JS_FORMAT_ZIPPED_XML_H
#define JS_FORMAT_ZIPPED_XML_H

#include "base/text.h"

#define JS_MAX_UNPACKED_BYTES ((size_t)1000000000) /* over all that is read of one archive */

typedef struct {
    struct zip *zip;
    const char *path;
    size_t unpacked;
} js_zip_reader;

bool js_is_zip(const js_text *raw);

/* Borrows the bytes and the path. */
bool js_zip_open(js_zip_reader *archive, const char *path, const js_text *raw, js_error *error);
void js_zip_close(js_zip_reader *archive);

bool js_zip_has(const js_zip_reader *archive, const char *member);

/* Names come without their prefix. `end` gets the text since the last tag. Either may be NULL, and
 * either stops the reading by returning false with the error set. Extensions are passed over, so of
 * alternate content only the fallback comes. */
typedef struct {
    bool (*begin)(void *context, const char *name, const char **attributes);
    bool (*end)(void *context, const char *name, const char *text);
    void *context;
} js_xml_handlers;

bool js_zip_read_xml(js_zip_reader *archive, const char *member, js_xml_handlers handlers,
                     js_error *error);

/* By its name without a prefix; "" if it is not there. */
const char *js_xml_attribute(const char **attributes, const char *name);

#endif
