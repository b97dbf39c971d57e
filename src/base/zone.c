#include "base/zone.h"

#include "base/file.h"
#include "base/memory.h"

#include <ctype.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

typedef struct known_zone {
    js_zone zone;
    struct known_zone *next;
} known_zone;

/* "localtime" is left out, since a shop file has to mean the same on every computer. */
static bool is_zone_name(const char *name) {
    bool plain = isupper((unsigned char)name[0]) && strlen(name) < sizeof((js_zone){0}).name;
    for (const char *at = name; plain && *at; at++) {
        plain = isalnum((unsigned char)*at) || strchr("/_+-", *at);
    }
    return plain;
}

static bool read_zone(js_zone *zone, const char *name, js_error *error) {
    const char *folder = getenv("TZDIR");
    folder = folder && folder[0] != '\0' ? folder : "/usr/share/zoneinfo";
    js_path path = js_path_in(folder, name);
    if (!is_zone_name(name) || !js_file_exists(path.text)) {
        return JS_FAIL_INPUT(
            error, "%.256s has no time zone '%.64s'; give a name such as Europe/Berlin or UTC%s",
            folder, name,
            js_file_exists(js_path_in(folder, "UTC").text) ? ""
                                                           : ", and install the package tzdata");
    }
    js_text bytes = {0};
    snprintf(zone->name, sizeof zone->name, "%s", name);
    bool ok = js_file_read_at_most(path.text, JS_MOST_ZONE_BYTES, &bytes, error) &&
              (js_zone_parse(zone, bytes.data, bytes.length, error) ||
               JS_FAIL_WITHIN(error, "%s", path.text));
    js_text_destroy(&bytes);
    return ok;
}

const js_zone *js_zone_find(const char *name, js_error *error) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static known_zone *first;
    pthread_mutex_lock(&lock);
    known_zone *known = first;
    while (known && strcmp(known->zone.name, name) != 0) {
        known = known->next;
    }
    known_zone *added = known ? NULL : js_allocate(1, sizeof *added, error);
    if (added && read_zone(&added->zone, name, error)) {
        added->next = first;
        known = first = added;
    } else if (added) {
        free(added->zone.periods);
        free(added);
    }
    pthread_mutex_unlock(&lock);
    return known ? &known->zone : NULL;
}

const js_zone_period *js_zone_period_at(const js_zone *zone, double utc) {
    size_t begun = 0;
    for (size_t past = zone->count; past - begun > 1;) {
        size_t middle = (begun + past) / 2;
        *(zone->periods[middle].utc <= utc ? &begun : &past) = middle;
    }
    return &zone->periods[begun];
}

int32_t js_zone_offset_of_wall(const js_zone *zone, double wall, bool after) {
    const js_zone_period *period = js_zone_period_at(zone, wall - (double)JS_MOST_ZONE_OFFSET);
    for (; period + 1 < zone->periods + zone->count; period++) {
        bool takes_earlier = (period[0].offset < period[1].offset) == after;
        if (wall < period[1].utc + (takes_earlier ? period[0].offset : period[1].offset)) {
            break;
        }
    }
    return period->offset;
}
