/* An object file to a shared object, by the system's linker. */
#ifndef JS_EXPORT_LINK_H
#define JS_EXPORT_LINK_H

#include "base/text.h"

/* Appends the shared object's bytes. `linker` is a C compiler or a linker, or NULL for the first
 * usual one that works. It sees only temporary files, never a name that the user chose. */
bool js_link_shared(const js_text *object, const char *linker, bool needs_libm, js_text *shared,
                    js_error *error);

#endif
