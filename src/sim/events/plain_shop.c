#include "sim/events/plain_shop.h"

typedef struct {
    js_instance instance;
    js_shop shop;
    js_outlook_progress planned;
} plain_shop;

typedef struct {
    const js_instance *given;
    bool with_outlooks;
    plain_shop *placed;
} placing;

static void place_details(js_arena *arena, void *context) {
    placing *p = context;
    plain_shop plain = {.instance = *p->given, .planned = {.lock = PTHREAD_MUTEX_INITIALIZER}};
    js_instance *instance = &plain.instance;
    JS_PLACE_EMPTY(arena, p->placed, 1);
    JS_PLACE(arena, plain.shop.machines, instance->machine_count);
    JS_PLACE_EMPTY(arena, instance->job_details, instance->job_count);
    JS_PLACE_EMPTY(arena, instance->job_of_operation, instance->operation_count);
    JS_PLACE(arena, instance->families, instance->operation_count);
    if (p->with_outlooks) {
        JS_PLACE_EMPTY(arena, instance->outlooks, instance->candidate_count);
    }
    if (arena->memory) {
        instance->shop = &p->placed->shop;
        instance->planned = &p->placed->planned;
        *p->placed = plain;
    }
}

bool js_give_details(const js_instance **instance, bool with_outlooks, js_block *block,
                     js_error *error) {
    placing p = {*instance, with_outlooks, NULL};
    if (p.given->job_details) {
        return true;
    }
    if (!js_block_fill(block, place_details, &p, error)) {
        return false;
    }
    js_instance *detailed = &p.placed->instance;
    for (size_t job = 0; job < detailed->job_count; job++) {
        detailed->job_details[job] = (js_job_detail){.cancelled = INFINITY};
        js_instance_index_job(detailed, job);
    }
    *instance = detailed;
    return true;
}
