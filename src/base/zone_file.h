/* Reads a file of the system's zone data: TZif, version 2 or later, as RFC 8536 defines it. */
#ifndef JS_BASE_ZONE_FILE_H
#define JS_BASE_ZONE_FILE_H

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

/* From this second since 1970 on, the wall clock is so far ahead of UTC. */
typedef struct {
    double utc;
    int32_t offset;
} js_zone_period;

enum { JS_MOST_ZONE_BYTES = 1000000, JS_LAST_ZONE_YEAR = 2200 };

/* Starts as {0}. The first period begins at minus infinity, and the last never ends. */
typedef struct {
    char name[64];
    js_zone_period *periods;
    size_t count;
    size_t capacity;
} js_zone;

enum { JS_MOST_ZONE_OFFSET = 26 * 3600 };

/* Fills the zone's periods, in order. They are the caller's to free, also on failure. */
bool js_zone_parse(js_zone *zone, const char *bytes, size_t size, js_error *error);

#endif
