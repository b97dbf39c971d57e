#include "dispatch/due_dates.h"

#include "base/memory.h"
#include "problem/instance/links.h"

/* The latest job is on top, so each passes its dates on once, when it has all of its own. */
struct js_unpassed {
    size_t count;
    bool *is_listed; /* for each job */
    uint32_t heap[];
};

js_unpassed *js_unpassed_create(size_t jobs) {
    js_unpassed *list = js_array(1, sizeof *list + jobs * (sizeof(uint32_t) + sizeof(bool)));
    if (list) {
        list->is_listed = (bool *)(list->heap + jobs);
    }
    return list;
}

void js_unpassed_add(js_unpassed *list, const js_instance *instance, uint32_t job) {
    if (list->is_listed[job] || instance->constraints->jobs[job].first_as_assembly == 0) {
        return;
    }
    list->is_listed[job] = true;
    size_t place = list->count++;
    for (; place > 0 && list->heap[(place - 1) / 2] < job; place = (place - 1) / 2) {
        list->heap[place] = list->heap[(place - 1) / 2];
    }
    list->heap[place] = job;
}

bool js_unpassed_is_empty(const js_unpassed *list) {
    return list->count == 0;
}

static uint32_t take_latest(js_unpassed *list) {
    uint32_t *heap = list->heap;
    uint32_t latest = heap[0];
    uint32_t last = heap[--list->count];
    size_t place = 0;
    for (size_t child = 1; child < list->count; place = child, child = 2 * child + 1) {
        child += child + 1 < list->count && heap[child + 1] > heap[child];
        if (heap[child] < last) {
            break;
        }
        heap[place] = heap[child];
    }
    heap[place] = last;
    list->is_listed[latest] = false;
    return latest;
}

void js_pass_due_dates_down(js_unpassed *list, js_instance *instance) {
    js_constraints *c = instance->constraints;
    while (list->count > 0) {
        uint32_t assembly = take_latest(list);
        JS_EACH_LINK(link, c, c->jobs[assembly].first_as_assembly, next_of_assembly) {
            if (js_instance_pass_due_date(instance, link)) {
                const js_operation *first =
                    &instance->operations[instance->jobs[link->part].first_operation];
                c->jobs[link->part].due = first->due;
                c->jobs[link->part].weight = first->weight;
                js_instance_plan_outlooks_of(instance, link->part);
                js_unpassed_add(list, instance, link->part);
            }
        }
    }
}
