/* A dispatcher's shop file. */
#ifndef JS_DISPATCH_SHOP_FILE_H
#define JS_DISPATCH_SHOP_FILE_H

#include "dispatch/dispatcher.h"
#include "format/json.h"

/* Replaces the dispatcher's shop. On failure it keeps the old one. */
bool js_dispatcher_read_shop(jitshop_dispatcher *d, const char *path, js_error *error);

/* Adds the names of the machines that the file lists, or has in groups. With `needs_some`, it fails
 * if there are still none. */
bool js_shop_file_machines(js_interner *names, const char *path, bool needs_some, js_error *error);

/* The same as the first, from a member of other JSON. */
bool js_dispatcher_take_shop(jitshop_dispatcher *d, js_json value, js_error *error);

#endif
