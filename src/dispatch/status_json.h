/* The answer to "status". */
#ifndef JS_DISPATCH_STATUS_JSON_H
#define JS_DISPATCH_STATUS_JSON_H

#include "dispatch/dispatcher.h"
#include "format/json_writer.h"

/* As members of an object that is open. */
void js_dispatcher_write_status(const jitshop_dispatcher *d, js_json_writer *json);

/* These write a machine's "resources", and the other jobs of its "batch" if there are any. */
void js_dispatcher_write_members(const jitshop_dispatcher *d, uint32_t machine,
                                 js_json_writer *json);
void js_dispatcher_write_batch(const jitshop_dispatcher *d, uint32_t machine, js_json_writer *json);

#endif
