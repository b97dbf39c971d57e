/* Passes due dates and weights from a live shop's assemblies down to their parts.
 *
 * A new assembly can change every job below it. So it is only listed, and all that are listed pass
 * their dates down together, once something is about to read them. Dates only fall and weights only
 * rise, so the result is the same in every bit. */
#ifndef JS_DISPATCH_DUE_DATES_H
#define JS_DISPATCH_DUE_DATES_H

#include "problem/instance/instance.h"

/* The assemblies whose parts may not have their dates yet. Parts are numbered before them. */
typedef struct js_unpassed js_unpassed;

/* For an instance of up to so many jobs. NULL when out of memory. Release it with free. */
js_unpassed *js_unpassed_create(size_t jobs);

/* It ignores a job without parts, and one that is listed. */
void js_unpassed_add(js_unpassed *list, const js_instance *instance, uint32_t job);

bool js_unpassed_is_empty(const js_unpassed *list);

/* Empties the list. What the parts get is theirs for good, also if the assembly leaves. */
void js_pass_due_dates_down(js_unpassed *list, js_instance *instance);

#endif
