#include "plan/longest_paths.h"

#include "base/memory.h"

#include <string.h>

bool js_graph_create(js_graph *graph, js_pool *pool, const js_order_book *book, js_error *error) {
    const js_instance *instance = &book->instance;
    size_t count = instance->operation_count;
    js_graph *g = graph;
    *g = (js_graph){
        book, js_pool_array(pool, count + 1, sizeof(js_vertex), error), .none = (uint32_t)count,
        .machines = js_pool_array(pool, instance->machine_count, sizeof *g->machines, error),
        .is_held = js_pool_array(pool, count + 1, sizeof(bool), error)};
    uint32_t *numbers =
        js_pool_array(pool, 3 * count + instance->candidate_count, sizeof *numbers, error);
    if (!g->vertices || !g->machines || !g->is_held || !numbers) {
        return false;
    }
    g->order = numbers;
    g->held = numbers + count;
    g->last_operations = numbers + 2 * count;
    numbers += 3 * count;
    for (size_t i = 0; i < instance->machine_count; i++) {
        g->machines[i].operations = numbers;
        numbers += instance->machine_demand[i];
    }
    for (uint32_t at = 0; at < count; at++) {
        g->last_operations[g->last_count] = at;
        g->last_count += book->tasks[at].is_last && !book->tasks[at].is_cancelled;
    }
    return true;
}

/* Heads change only from `first` on in the order, and tails only before `past`. */
static void measure(js_graph *g, size_t first, size_t past) {
    const js_order_book *book = g->book;
    js_vertex *all = g->vertices;
    for (size_t position = first; position < book->step_count; position++) {
        uint32_t at = g->order[position];
        double head = book->tasks[at].earliest;
        JS_EACH_PREDECESSOR(before, book, at) {
            head = js_later(head, all[*before].head + all[*before].time);
        }
        const js_vertex *previous = &all[all[at].previous];
        all[at].job_head = head;
        all[at].head = js_later(head, previous->head + previous->time);
    }
    for (size_t position = past; position-- > 0;) {
        uint32_t at = g->order[position];
        double tail = 0;
        JS_EACH_SUCCESSOR(after, book, at) {
            tail = js_later(tail, all[*after].tail);
        }
        all[at].job_tail = tail;
        all[at].tail = all[at].time + js_later(tail, all[all[at].next].tail);
    }
    g->makespan = 0;
    for (size_t i = 0; i < g->last_count; i++) {
        const js_vertex *last = &all[g->last_operations[i]];
        g->makespan = js_later(g->makespan, last->head + last->time);
    }
}

static void link_from(js_graph *g, const js_machine_order *list, uint32_t first) {
    for (uint32_t place = first > 0 ? first - 1 : 0; place < list->count; place++) {
        js_vertex *v = &g->vertices[list->operations[place]];
        v->place = place;
        v->previous = place > 0 ? list->operations[place - 1] : g->none;
        v->next = place + 1 < list->count ? list->operations[place + 1] : g->none;
    }
}

static void assign(js_graph *g, uint32_t operation, uint32_t candidate) {
    js_vertex *v = &g->vertices[operation];
    v->candidate = candidate;
    v->machine = g->book->instance.candidates[candidate].machine;
    v->time = g->book->instance.candidates[candidate].time;
}

static void put(js_graph *g, uint32_t operation, size_t position) {
    g->order[position] = operation;
    g->vertices[operation].position = (uint32_t)position;
}

void js_graph_load(js_graph *graph, const js_plan_step *steps) {
    js_graph *g = graph;
    size_t machines = g->book->instance.machine_count;
    for (size_t i = 0; i < machines; i++) {
        g->machines[i].count = 0;
    }
    for (size_t position = 0; position < g->book->step_count; position++) {
        js_plan_step step = steps[position];
        js_machine_order *list = &g->machines[step.machine];
        list->operations[list->count++] = step.operation;
        assign(g, step.operation, step.candidate);
        put(g, step.operation, position);
    }
    for (size_t i = 0; i < machines; i++) {
        link_from(g, &g->machines[i], 0);
    }
    measure(g, 0, g->book->step_count);
}

void js_graph_save(const js_graph *graph, js_plan_step *steps) {
    for (size_t position = 0; position < graph->book->step_count; position++) {
        const js_vertex *v = &graph->vertices[graph->order[position]];
        steps[position] = (js_plan_step){graph->order[position], v->candidate, v->machine, false};
    }
}

/* Mends the order when the operation at `from` has to pass the one at `to`. All between them that
 * it leads to, or that leads to it, goes along. */
static void pass(js_graph *g, size_t from, size_t to) {
    ptrdiff_t direction = to > from ? 1 : -1;
    ptrdiff_t vacant = (ptrdiff_t)from;
    size_t count = 0;
    for (ptrdiff_t position = vacant; position != (ptrdiff_t)to + direction;
         position += direction) {
        uint32_t at = g->order[position];
        bool is_held = count == 0 ||
                       g->is_held[direction > 0 ? g->vertices[at].previous : g->vertices[at].next];
        if (direction > 0) {
            JS_EACH_PREDECESSOR(before, g->book, at) {
                is_held |= g->is_held[*before];
            }
        } else {
            JS_EACH_SUCCESSOR(after, g->book, at) {
                is_held |= g->is_held[*after];
            }
        }
        if (is_held) {
            g->is_held[at] = true;
            g->held[count++] = at;
        } else {
            put(g, at, (size_t)vacant);
            vacant += direction;
        }
    }
    for (size_t i = 0; i < count; i++, vacant += direction) {
        g->is_held[g->held[i]] = false;
        put(g, g->held[i], (size_t)vacant);
    }
}

void js_graph_move(js_graph *graph, uint32_t operation, uint32_t candidate, uint32_t place) {
    js_graph *g = graph;
    js_vertex *v = &g->vertices[operation];
    js_machine_order *list = &g->machines[v->machine];
    memmove(list->operations + v->place, list->operations + v->place + 1,
            (--list->count - v->place) * sizeof(uint32_t));
    link_from(g, list, v->place);
    assign(g, operation, candidate);
    list = &g->machines[v->machine];
    memmove(list->operations + place + 1, list->operations + place,
            (list->count++ - place) * sizeof(uint32_t));
    list->operations[place] = operation;
    link_from(g, list, place);

    size_t from = v->position;
    size_t to = from;
    if (v->previous != g->none && g->vertices[v->previous].position > from) {
        to = g->vertices[v->previous].position;
    } else if (v->next != g->none && g->vertices[v->next].position < from) {
        to = g->vertices[v->next].position;
    }
    pass(g, from, to);
    measure(g, js_min_size(from, to), js_max_size(from, to) + 1);
}
