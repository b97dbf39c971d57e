/* The parts of a shop file. */
#ifndef JS_PROBLEM_SHOP_SHOP_READER_H
#define JS_PROBLEM_SHOP_SHOP_READER_H

#include "problem/shop/machine_list.h"

struct js_shop_outline;

enum { JS_LONGEST_NAME = 200 }; /* of a resource, or of a group that is a count */

typedef struct {
    js_shop *shop;
    js_json object;
    double start;    /* the file's time that is the shop's 0 */
    js_pool scratch; /* ends with the reading */
    js_error *error;
} js_shop_reader;

static inline bool js_shop_machines(js_shop_reader *r, js_json entry, const char *key,
                                    js_machine_list *list) {
    return js_machine_list_read(list, js_json_member(entry, key), r->shop, &r->scratch, r->error);
}

/* "Bench": 2 has the members "Bench 1" and "Bench 2", and "Saw": 1 has "Saw". */
static inline js_path js_counted_name(const char *name, size_t index, size_t count) {
    return count > 1 ? js_path_format("%s %zu", name, index + 1) : js_path_format("%s", name);
}

#define JS_UNIT_ADVICE ": add \"time_unit\": \"minutes\", or the unit that your times are in"

/* The end of a message that asks for a 'start'. */
static inline const char *js_start_advice(const js_timeline *timeline) {
    return timeline->unit > 0
               ? ". Add a date of yours, as in \"start\": \"2026-03-02 00:00\""
               : ". Add yours, as in \"time_unit\": \"minutes\", \"start\": \"2026-03-02 00:00\"";
}

bool js_shop_read_groups(js_shop_reader *file, const struct js_shop_outline *outline);
bool js_shop_read_resources(js_shop_reader *r);

/* After the hours, since a need has to be met within them. */
bool js_shop_read_needs_and_batches(js_shop_reader *r);

bool js_shop_read_setups(js_shop_reader *r);
bool js_shop_read_transport(js_shop_reader *r);

/* Shifts, breaks, holidays, maintenance and breakdowns. */
bool js_shop_read_times_off(js_shop_reader *r);

#endif
