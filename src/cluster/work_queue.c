#include "cluster/work_queue.h"

#include "base/memory.h"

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

typedef struct {
    range left;
    bool has_rules; /* its rank has been sent them */
} home;

struct js_work_queue {
    const js_batch *batch;
    size_t ranks;
    size_t threads;
    entry *entries; /* by home, then by policy */
    pthread_mutex_t taking;
    home *homes;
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
    home *homes = js_array(ranks, sizeof *homes);
    if (!queue || !entries || !homes) {
        free(queue);
        free(entries);
        free(homes);
        js_out_of_memory(error);
        return NULL;
    }
    /* New rules have consecutive ids, and so are dealt out evenly. */
    for (size_t i = 0; i < batch->task_count; i++) {
        size_t policy = batch->tasks[i].policy;
        entries[i] = (entry){batch->codes[policy].ids[JS_JSR] % ranks, policy, i};
    }
    qsort(entries, batch->task_count, sizeof *entries, by_home_and_policy);
    for (size_t i = batch->task_count; i-- > 0;) {
        range *left = &homes[entries[i].home].left;
        *left = (range){i, js_max_size(left->end, i + 1)};
    }
    *queue = (js_work_queue){
        batch, ranks, threads, entries, PTHREAD_MUTEX_INITIALIZER, homes, batch->task_count};
    return queue;
}

void js_work_queue_destroy(js_work_queue *queue) {
    if (queue) {
        pthread_mutex_destroy(&queue->taking);
        free(queue->entries);
        free(queue->homes);
        free(queue);
    }
}

static size_t length_of(range p) {
    return p.end - p.first;
}

static bool splits_a_policy(const js_work_queue *queue, range r, size_t at) {
    return at > r.first && at < r.end && queue->entries[at].policy == queue->entries[at - 1].policy;
}

/* Two thirds of a fair share, so that the last work units are small and end together. It grows to
 * the end of a policy, unless that is more than a fair share. */
static range cut_off(js_work_queue *queue, range *source, bool from_front) {
    size_t wanted = js_max_size(2 * queue->left / (3 * queue->ranks), queue->threads);
    size_t count = js_min_size(wanted, length_of(*source));
    size_t whole = count;
    while (
        splits_a_policy(queue, *source, from_front ? source->first + whole : source->end - whole)) {
        whole++;
    }
    count = whole * queue->ranks <= queue->left ? whole : count;
    queue->left -= count;
    if (from_front) {
        source->first += count;
        return (range){source->first - count, source->first};
    }
    source->end -= count;
    return (range){source->end, source->end + count};
}

typedef struct {
    range tasks;
    range later; /* only the rules of these are sent */
} portion;

static portion take_entries(js_work_queue *queue, size_t rank) {
    home *own = &queue->homes[rank];
    if (length_of(own->left) > 0) {
        range tasks = cut_off(queue, &own->left, true);
        range later = own->has_rules ? (range){0} : own->left;
        own->has_rules = true;
        return (portion){tasks, later};
    }
    home *fullest = own;
    for (home *other = queue->homes; other < queue->homes + queue->ranks; other++) {
        fullest = length_of(other->left) > length_of(fullest->left) ? other : fullest;
    }
    return (portion){.tasks = cut_off(queue, &fullest->left, false)};
}

static bool pack(js_assigned_unit *assigned, const js_work_queue *queue, portion taken) {
    const js_batch *batch = queue->batch;
    js_work_unit *unit = &assigned->unit;
    size_t count = length_of(taken.tasks);
    size_t with_later = count + length_of(taken.later);
    entry *entries = js_array(count, sizeof *entries);
    unit->policies = js_array(js_min_size(with_later, batch->policy_count), sizeof(js_policy));
    unit->tasks = js_array(count, sizeof(js_task));
    assigned->places = js_array(count, sizeof(size_t));
    if (!entries || !unit->policies || !unit->tasks || !assigned->places) {
        free(entries);
        return false;
    }
    const entry *from = queue->entries + taken.tasks.first;
    for (size_t i = 0; i < with_later; i++) {
        if (i == 0 || from[i].policy != from[i - 1].policy) {
            unit->policies[unit->policy_count++] = batch->policies[from[i].policy];
        }
        if (i < count) {
            entries[i] = (entry){.policy = unit->policy_count - 1, .place = from[i].place};
        }
    }
    qsort(entries, count, sizeof *entries, by_place);
    for (size_t i = 0; i < count; i++) {
        assigned->places[i] = entries[i].place;
        unit->tasks[i] = batch->tasks[entries[i].place];
        unit->tasks[i].policy = entries[i].policy;
    }
    unit->task_count = count;
    free(entries);
    return true;
}

bool js_work_queue_take(js_work_queue *queue, size_t rank, js_assigned_unit *assigned,
                        js_error *error) {
    pthread_mutex_lock(&queue->taking);
    portion taken = queue->left > 0 ? take_entries(queue, rank) : (portion){0};
    pthread_mutex_unlock(&queue->taking);
    return length_of(taken.tasks) == 0 || pack(assigned, queue, taken) || js_out_of_memory(error);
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
