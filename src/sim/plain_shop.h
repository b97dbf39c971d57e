/* An instance of the paper's shop has no details. A policy that needs a shop state gets them for
 * the length of its run. For use inside sim only. */
#ifndef JS_SIM_PLAIN_SHOP_H
#define JS_SIM_PLAIN_SHOP_H

#include "sim/workspace.h"

typedef struct {
    js_instance instance;
    js_shop shop;
    bool has_outlooks;
    js_outlook_progress planned;
} js_plain_shop;

/* Returns the run's instance with details, which are there once they are placed and filled in. */
const js_instance *js_plain_shop_begin(js_plain_shop *plain, const js_run *run);
void js_plain_shop_place(js_plain_shop *plain, js_arena *arena);
void js_plain_shop_fill(js_plain_shop *plain);

static inline bool js_reads_outlooks(const js_run *run) {
    return JS_READS(run->jsr, JS_OUTLOOK_INPUTS) || JS_READS(run->mar, JS_INPUT_OFFER_OPEN_SLACK);
}

#endif
