/* Time zones, from the system's zone data. The C library has only one zone for a whole process,
 * which a library must not change. All times here are seconds since 1970. */
#ifndef JS_BASE_ZONE_H
#define JS_BASE_ZONE_H

#include "base/zone_file.h"

/* Such as "Europe/Berlin". A zone is read once, and then stays for as long as the process. */
const js_zone *js_zone_find(const char *name, js_error *error);

const js_zone_period *js_zone_period_at(const js_zone *zone, double utc);

/* The offset of a time on the wall clock. In the hour that a change skips or repeats, it is the
 * one before the change, or with `after` the one after. */
int32_t js_zone_offset_of_wall(const js_zone *zone, double wall, bool after);

#endif
