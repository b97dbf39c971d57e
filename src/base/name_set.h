/* A choice of names from a table, kept as a bit for each row, in as many words as that takes. */
#ifndef JS_BASE_NAME_SET_H
#define JS_BASE_NAME_SET_H

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

/* Adds each of `names`, which are separated by commas and may be in any case. `name_of` gives NULL
 * past the last row, and "" for a row that may not be chosen. An unknown or repeated name is an
 * error. */
bool js_name_set_add(uint64_t *set, const char *names, const char *(*name_of)(size_t row),
                     js_error *error);

#endif
