/* A record, such as run.json or study.json: a config, with the versions that ran it and whatever
 * else is known of the run. */
#ifndef JS_FORMAT_RECORD_H
#define JS_FORMAT_RECORD_H

#include "format/json_writer.h"

/* The "config" of a record; any other document as it is. */
js_json js_record_config(const js_json_document *document);
bool js_is_record(const js_json_document *document);

/* Copies the record at `path` into other JSON. */
bool js_record_copy(js_json_writer *json, const char *key, const char *path, js_error *error);

/* For two configs as they are written, with a key on each line. An error quotes the first lines
 * that differ; `what` is "run" or "study". It destroys both texts. */
bool js_record_check_same(const char *what, js_text *stored, js_text *wanted, js_error *error);

#endif
