/* The answer to "status". */
#ifndef JS_DISPATCH_STATUS_JSON_H
#define JS_DISPATCH_STATUS_JSON_H

#include "dispatch/dispatcher.h"
#include "format/json_writer.h"

/* As members of an object that is open. */
void js_dispatcher_write_status(const jitshop_dispatcher *d, js_json_writer *json);

#endif
