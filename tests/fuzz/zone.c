/* A file of the system's zone data. */
#include "base/zone.h"
#include "fuzz.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    js_zone zone = {0};
    if (accepted(js_zone_parse(&zone, (const char *)data, size, &failure))) {
        for (size_t i = 1; i < zone.count; i++) {
            insist(zone.periods[i - 1].utc < zone.periods[i].utc, "periods are in order");
            insist(js_zone_period_at(&zone, zone.periods[i].utc) == &zone.periods[i],
                   "each is found");
        }
        insist(abs(js_zone_offset_of_wall(&zone, 2e9, false)) < JS_MOST_ZONE_OFFSET,
               "offsets are small");
    }
    free(zone.periods);
    return 0;
}
