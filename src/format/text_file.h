/* The one place where input files are decoded. */
#ifndef JS_FORMAT_TEXT_FILE_H
#define JS_FORMAT_TEXT_FILE_H

#include "base/file.h"

/* Reads a file into an empty text as UTF-8, with "\n" line ends and no byte-order mark. The file
 * may be UTF-8, UTF-16 or UTF-32; a file that is none of these is read as Windows-1252. A binary,
 * empty or partly UTF-8 file is an error, as is one of more than `most` bytes. Destroy the text
 * afterwards, also on failure. */
bool js_text_file_read(const char *path, size_t most, js_text *text, js_error *error);

/* The same for bytes that are already read. `path` names them in messages. */
bool js_text_decode(const char *path, const js_text *raw, js_text *text, js_error *error);

/* Counted from 1. */
size_t js_line_at(const char *text, const char *position);

#endif
