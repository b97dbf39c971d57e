/* A shop as an option changes it, and today's jobs in that shop. */
#ifndef JS_WHAT_IF_VARIANT_H
#define JS_WHAT_IF_VARIANT_H

#include "problem/instance/instance.h"

/* Arrays for each of the new shop's machines, members or resources hold today's numbers, and the
 * other way round. JS_NO_MACHINE stands for none. */
typedef struct {
    js_shop *shop;    /* owned */
    uint32_t *models; /* each machine's own, or that of the one that it is a copy of */
    bool *is_new;     /* likewise */
    uint32_t *machines;
    uint32_t *resources;
    uint32_t *families;
    uint32_t *old_members;
    js_pool pool;
} js_variant;

/* Names a copy, and the machine that it is like. Starts as {0}. */
typedef struct {
    js_interner names;
    js_interner models;
    size_t *model_of;
    size_t capacity;
} js_copies;

bool js_copies_add(js_copies *copies, const char *name, const char *model, js_error *error);
void js_copies_destroy(js_copies *copies);

/* Takes the shop over, also on failure. Destroy the variant afterwards. */
bool js_variant_create(js_variant *variant, js_shop *shop, const js_shop *today,
                       const js_copies *copies, js_error *error);
void js_variant_destroy(js_variant *variant);

/* An operation that could use all of a group today can use all of it as it is now, and a copy does
 * whatever its model does. It fails if an operation is left without a machine. NULL on failure. */
js_instance *js_variant_jobs(const js_variant *variant, const js_instance *jobs, js_error *error);

#endif
