#include "cluster/work_queue.h"

#include "base/memory.h"
#include "base/random.h"

#include <pthread.h>

typedef struct {
    size_t home;
    size_t policy;
    size_t place; /* in the batch */
} entry;

/* A stretch of the entries. */
typedef struct {
    size_t first;
    size_t end;
} range;

struct js_work_queue {
    const js_batch *batch;
    size_t ranks;
    size_t threads;
    entry *entries; /* by home, then by policy */
    pthread_mutex_t taking;
    range *ranges;
    size_t left;
};

static int order_of(size_t a, size_t b) {
    return (a > b) - (a < b);
}

static int by_home_and_policy(const void *first, const void *second) {
    const entry *a = first;
    const entry *b = second;
    return a->home != b->home ? order_of(a->home, b->home) : order_of(a->policy, b->policy);
}

static int by_place(const void *first, const void *second) {
    return order_of(((const entry *)first)->place, ((const entry *)second)->place);
}

js_work_queue *js_work_queue_create(const js_batch *batch, size_t ranks, size_t threads,
                                    js_error *error) {
    js_work_queue *queue = malloc(sizeof *queue);
    entry *entries = js_array(batch->task_count, sizeof *entries);
    range *ranges = js_array(ranks, sizeof *ranges);
    if (!queue || !entries || !ranges) {
        free(queue);
        free(entries);
        free(ranges);
        js_out_of_memory(error);
        return NULL;
    }
    for (size_t i = 0; i < batch->task_count; i++) {
        size_t policy = batch->tasks[i].policy;
        entries[i] = (entry){js_mix(batch->codes[policy].ids[JS_JSR]) % ranks, policy, i};
    }
    qsort(entries, batch->task_count, sizeof *entries, by_home_and_policy);
    for (size_t i = batch->task_count; i-- > 0;) {
        range *home = &ranges[entries[i].home];
        *home = (range){i, js_max_size(home->end, i + 1)};
    }
    *queue = (js_work_queue){
        batch, ranks, threads, entries, PTHREAD_MUTEX_INITIALIZER, ranges, batch->task_count};
    return queue;
}

void js_work_queue_destroy(js_work_queue *queue) {
    if (queue) {
        pthread_mutex_destroy(&queue->taking);
        free(queue->entries);
        free(queue->ranges);
        free(queue);
    }
}

static size_t length_of(range p) {
    return p.end - p.first;
}

/* Two thirds of a fair share: few work units save compiling, and small last ones end together. */
static range take_entries(js_work_queue *queue, size_t rank) {
    size_t wanted = js_max_size(2 * queue->left / (3 * queue->ranks), queue->threads);
    range *source = &queue->ranges[rank];
    bool is_own = length_of(*source) > 0;
    for (size_t other = 0; !is_own && other < queue->ranks; other++) {
        source =
            length_of(queue->ranges[other]) > length_of(*source) ? &queue->ranges[other] : source;
    }
    range taken = {source->first, js_min_size(source->first + wanted, source->end)};
    bool keeps_policies_whole = queue->batch->policy_count >= 2 * queue->ranks;
    while (keeps_policies_whole && taken.end < source->end &&
           queue->entries[taken.end].policy == queue->entries[taken.end - 1].policy) {
        taken.end++;
    }
    source->first = taken.end;
    queue->left -= length_of(taken);
    return taken;
}

/* The entries are the taker's alone by now. */
static bool pack(js_assigned_unit *assigned, const js_batch *batch, entry *entries, size_t count) {
    js_work_unit *unit = &assigned->unit;
    unit->policies = js_array(js_min_size(count, batch->policy_count), sizeof(js_policy));
    unit->tasks = js_array(count, sizeof(js_task));
    assigned->places = js_array(count, sizeof(size_t));
    if (!unit->policies || !unit->tasks || !assigned->places) {
        return false;
    }
    for (size_t i = 0, last = SIZE_MAX; i < count; i++) {
        if (entries[i].policy != last) {
            last = entries[i].policy;
            unit->policies[unit->policy_count++] = batch->policies[last];
        }
        entries[i].policy = unit->policy_count - 1;
    }
    qsort(entries, count, sizeof *entries, by_place);
    for (size_t i = 0; i < count; i++) {
        assigned->places[i] = entries[i].place;
        unit->tasks[i] = batch->tasks[entries[i].place];
        unit->tasks[i].policy = entries[i].policy;
    }
    unit->task_count = count;
    return true;
}

bool js_work_queue_take(js_work_queue *queue, size_t rank, js_assigned_unit *assigned,
                        js_error *error) {
    pthread_mutex_lock(&queue->taking);
    range taken = queue->left > 0 ? take_entries(queue, rank) : (range){0};
    pthread_mutex_unlock(&queue->taking);
    return length_of(taken) == 0 ||
           pack(assigned, queue->batch, queue->entries + taken.first, length_of(taken)) ||
           js_out_of_memory(error);
}

void js_work_queue_cancel(js_work_queue *queue) {
    pthread_mutex_lock(&queue->taking);
    queue->left = 0;
    pthread_mutex_unlock(&queue->taking);
}

void js_assigned_unit_copy_results(const js_assigned_unit *assigned, const js_batch *batch) {
    for (size_t i = 0; i < assigned->unit.task_count; i++) {
        js_task *task = &batch->tasks[assigned->places[i]];
        size_t policy = task->policy;
        *task = assigned->unit.tasks[i];
        task->policy = policy;
    }
}

void js_assigned_unit_destroy(js_assigned_unit *assigned) {
    js_work_unit_destroy(&assigned->unit);
    free(assigned->places);
    *assigned = (js_assigned_unit){0};
}
