#include "sim/workspace.h"

#include "base/memory.h"

struct js_simulator {
    char *memory;
    size_t size;
};

js_simulator *js_simulator_create(js_error *error) {
    return js_allocate(1, sizeof(js_simulator), error);
}

void js_simulator_destroy(js_simulator *simulator) {
    if (simulator) {
        free(simulator->memory);
        free(simulator);
    }
}

void *js_arena_array(js_arena *arena, size_t count, size_t item_size) {
    void *part = arena->block ? arena->block + arena->used : NULL;
    arena->used += js_in_whole_lines(count * item_size);
    return part;
}

size_t js_most_jobs_in_shop(const js_instance *instance) {
    return js_min_size(instance->job_count - 1, instance->limits.max_jobs_in_shop) + 1;
}

static void place_machines(js_arena *arena, js_queues *queues, const js_instance *instance) {
    size_t count = instance->machine_count;
    js_shop_view *view = &queues->view;
    view->machines = js_arena_array(arena, count + 1, sizeof *view->machines);
    view->free_at = js_arena_array(arena, count + 1, sizeof *view->free_at);
    void *memory = js_arena_array(arena, js_look_ahead_size(count), 1);
    if (memory) {
        queues->look_ahead = js_look_ahead_in(memory, view->machines, count);
        queues->look_ahead.has_no_choice = instance->flexibility == 1;
    }
}

/* A queue never holds more than the machine's demand, nor more than one operation of a job. */
static void place_queues(js_arena *arena, js_machine *machines, const js_instance *instance) {
    for (size_t i = 0; i < instance->machine_count; i++) {
        size_t room = js_min_size(instance->machine_demand[i], js_most_jobs_in_shop(instance));
        js_waiting *queue = js_arena_array(arena, room, sizeof *queue);
        if (machines) {
            machines[i].queue = queue;
        }
    }
}

bool js_lay_out(js_simulator *simulator, const js_run *run, js_queues *queues,
                void (*place_arrays)(js_arena *arena, void *context), void *context,
                js_error *error) {
    const js_instance *instance = run->instance;
    *queues = (js_queues){
        .operations = instance->operations,
        .candidates = instance->candidates,
        .jsr = run->jsr,
        .mar = run->mar,
        .random = js_random_stream(run->seed, JS_STREAM_RND),
        .keeps_history = instance->flexibility > 1 && JS_READS(run->mar, JS_HISTORY_INPUTS),
    };
    js_arena arena = {0};
    place_machines(&arena, queues, instance);
    place_arrays(&arena, context);
    size_t zeroed = arena.used;
    place_queues(&arena, NULL, instance);
    if (arena.used > simulator->size) {
        free(simulator->memory);
        simulator->memory = js_aligned_array(arena.used, 1);
        simulator->size = simulator->memory ? arena.used : 0;
    }
    if (!simulator->memory) {
        return js_out_of_memory(error);
    }
    arena = (js_arena){memset(simulator->memory, 0, zeroed), 0};
    place_machines(&arena, queues, instance);
    place_arrays(&arena, context);
    place_queues(&arena, queues->view.machines, instance);
    return true;
}

const js_job *js_stop_job(const js_instance *instance) {
    size_t arrivals = js_min_size(instance->job_count, instance->limits.max_arrivals);
    return instance->endless ? &instance->jobs[arrivals - 1] : NULL;
}

js_run_status js_stop_status(const js_instance *instance) {
    return instance->job_count >= instance->limits.max_arrivals ? JS_RUN_UNSTABLE
                                                                : JS_RUN_OUT_OF_JOBS;
}
