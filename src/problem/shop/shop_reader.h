/* The parts of a shop file. */
#ifndef JS_PROBLEM_SHOP_SHOP_READER_H
#define JS_PROBLEM_SHOP_SHOP_READER_H

#include "problem/shop/machine_list.h"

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

bool js_shop_read_resources(js_shop_reader *r);

/* After the hours, since a need has to be met within them. */
bool js_shop_read_needs_and_batches(js_shop_reader *r);

bool js_shop_read_setups(js_shop_reader *r);
bool js_shop_read_transport(js_shop_reader *r);

/* Shifts, holidays, maintenance and breakdowns. */
bool js_shop_read_times_off(js_shop_reader *r);

#endif
