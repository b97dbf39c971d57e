#include "sim/plain_shop.h"

const js_instance *js_plain_shop_begin(js_plain_shop *plain, const js_run *run) {
    *plain = (js_plain_shop){.instance = *run->instance,
                             .has_outlooks = js_reads_outlooks(run),
                             .planned = {.lock = PTHREAD_MUTEX_INITIALIZER}};
    plain->instance.planned = &plain->planned;
    plain->instance.shop = &plain->shop;
    return &plain->instance;
}

void js_plain_shop_place(js_plain_shop *plain, js_arena *arena) {
    js_instance *instance = &plain->instance;
    plain->shop.machines = js_arena_array(arena, instance->machine_count, sizeof(js_shop_machine));
    instance->job_details = js_arena_array(arena, instance->job_count, sizeof(js_job_detail));
    instance->job_of_operation = js_arena_array(arena, instance->operation_count, sizeof(uint32_t));
    instance->families = js_arena_array(arena, instance->operation_count, sizeof(uint32_t));
    if (plain->has_outlooks) {
        instance->outlooks = js_arena_array(arena, instance->candidate_count, sizeof(js_outlook));
    }
}

void js_plain_shop_fill(js_plain_shop *plain) {
    for (size_t job = 0; job < plain->instance.job_count; job++) {
        plain->instance.job_details[job].cancelled = INFINITY;
        js_instance_index_job(&plain->instance, job);
    }
}
