#include "sim/state/columns.h"

#include "rule/split.h"
#include "sim/state/least_free_at.h"

js_columns js_columns_for(const js_chooser *rule, const js_instance *instance, js_vectors vectors) {
    bool lists_next = JS_READS(*rule, JS_INPUT_NEXT_FREE_AT, JS_INPUT_LOOKAHEAD_0) &&
                      instance->flexibility <= JS_NEXT_MACHINES;
    return (js_columns){.rule = rule->in_columns,
                        .long_queue = rule->in_columns ? JS_LONG_QUEUE : UINT32_MAX,
                        .vectors = vectors,
                        .next_machines = lists_next ? (uint32_t)instance->flexibility : 0,
                        .machine_count = (uint32_t)instance->machine_count,
                        .candidates = instance->candidates};
}

static size_t first_next_column(const js_columns *c) {
    return 1 + c->rule->split->kept_count;
}

/* Those that move with a row. */
static size_t width_of(const js_columns *c) {
    return first_next_column(c) + (c->next_machines + JS_LOOKAHEAD - 1) / JS_LOOKAHEAD;
}

/* An odd number of cache lines, or a row's values would compete for one place in the cache. */
static size_t stride_for(size_t room) {
    return (room + JS_COLUMN_GROUP - 1) / JS_COLUMN_GROUP * JS_COLUMN_GROUP + 8;
}

void js_columns_place(js_columns *c, js_arena *arena, size_t room) {
    if (c->rule) {
        c->queues = NULL;
        c->filled_queues = 0;
        c->prepared_stride = stride_for(room);
        JS_PLACE(arena, c->queues, c->machine_count);
        JS_PLACE_EMPTY(arena, c->prepared, c->rule->split->prepared_count * c->prepared_stride);
        JS_PLACE_EMPTY(arena, c->free_at, c->machine_count + 1);
    }
}

void js_columns_place_queue(js_columns *c, js_arena *arena, size_t number, size_t room) {
    js_queue_columns queue = {.stride = (uint32_t)stride_for(room), .owner = (uint32_t)number};
    if (room >= c->long_queue) {
        JS_PLACE_EMPTY(arena, queue.first, width_of(c) * queue.stride);
    }
    if (c->rule && arena->memory) {
        c->queues[number] = queue;
    }
}

void js_columns_share(js_columns *c, size_t number, uint32_t owner) {
    if (c->rule) {
        c->queues[number].owner = owner;
    }
}

static js_queue_columns *queue_of(const js_columns *c, size_t number) {
    return &c->queues[c->queues[number].owner];
}

static void fill_row(const js_columns *c, const js_queue_columns *queue, const js_waiting *rows,
                     uint32_t place) {
    const js_operation *operation = rows[place].operation;
    js_split_fill(c->rule->split, &rows[place], queue->first + place, queue->stride);
    double *next = queue->first + first_next_column(c) * queue->stride + place;
    if (c->next_machines > 0) {
        memcpy(next, operation->next_machines, sizeof *next);
    }
    if (c->next_machines > JS_LOOKAHEAD) {
        size_t count = operation->operations_left > 1 ? operation[1].candidate_count : 0;
        uint16_t more[JS_LOOKAHEAD];
        for (size_t k = JS_LOOKAHEAD; k < JS_NEXT_MACHINES; k++) {
            more[k - JS_LOOKAHEAD] =
                k < count ? (uint16_t)c->candidates[operation[1].first_candidate + k].machine
                          : operation->next_machines[0];
        }
        memcpy(next + queue->stride, more, sizeof more);
    }
}

static void set_filled(js_columns *c, js_queue_columns *queue, uint32_t filled) {
    c->filled_queues += (uint32_t)((filled > 0) - (queue->filled > 0));
    queue->filled = filled;
}

static void fill_up_to(js_columns *c, js_queue_columns *queue, const js_waiting *rows,
                       uint32_t count) {
    /* The lanes past the queue's end are worked on too, and stray bits could slow that down. */
    for (; queue->zeroed < count; queue->zeroed += JS_COLUMN_GROUP) {
        for (size_t i = 0; i < width_of(c); i++) {
            memset(queue->first + i * queue->stride + queue->zeroed, 0,
                   JS_COLUMN_GROUP * sizeof(double));
        }
    }
    for (uint32_t place = queue->filled; place < count; place++) {
        fill_row(c, queue, rows, place);
    }
    set_filled(c, queue, count > queue->filled ? count : queue->filled);
}

void js_columns_remove(js_columns *c, size_t number, const js_machine *machine, uint32_t place) {
    js_queue_columns *queue = queue_of(c, number);
    uint32_t last = machine->queued;
    if (place >= queue->filled) {
        return;
    }
    if (last < queue->filled) {
        for (size_t i = 1; i < width_of(c); i++) {
            double *column = queue->first + i * queue->stride;
            column[place] = column[last];
        }
        queue->first[place] = js_rank_of(machine->queue[place].ticket);
        set_filled(c, queue, last);
    } else if (last >= c->long_queue) {
        fill_row(c, queue, machine->queue, place);
    } else {
        set_filled(c, queue, place);
    }
}

void js_columns_clear(js_columns *c, size_t number) {
    if (c->rule) {
        set_filled(c, queue_of(c, number), 0);
    }
}

void js_columns_swap(js_columns *c, size_t number, const js_machine *machine, uint32_t a,
                     uint32_t b) {
    js_queue_columns *queue = queue_of(c, number);
    uint32_t low = a < b ? a : b;
    uint32_t high = a < b ? b : a;
    if (high < queue->filled) {
        for (size_t i = 1; i < width_of(c); i++) {
            double *column = queue->first + i * queue->stride;
            double value = column[a];
            column[a] = column[b];
            column[b] = value;
        }
        queue->first[a] = js_rank_of(machine->queue[a].ticket);
        queue->first[b] = js_rank_of(machine->queue[b].ticket);
    } else if (low < queue->filled) {
        fill_row(c, queue, machine->queue, low);
    }
}

static void copy_prepared(double *column, js_input input, const js_waiting *rows, uint32_t count) {
    const char *field = (const char *)rows + js_inputs[input].offset;
    for (size_t place = 0; place < count; place++) {
        column[place] = *(const double *)(field + place * sizeof *rows);
    }
    for (size_t place = count; place % JS_COLUMN_GROUP != 0; place++) {
        column[place] = 0;
    }
}

uint32_t js_columns_choose(js_columns *c, const js_shop_view *view, size_t number, uint32_t count,
                           const double *free_at, double now) {
    const js_split_program *split = c->rule->split;
    const js_waiting *rows = view->machines[number].queue;
    js_queue_columns *queue = queue_of(c, number);
    fill_up_to(c, queue, rows, count);
    const double *columns[JS_MOST_COLUMNS];
    size_t next = first_next_column(c);
    for (size_t i = 0; i < next; i++) {
        columns[i] = queue->first + i * queue->stride;
    }
    for (size_t i = 0; i < split->prepared_count; i++) {
        double *column = c->prepared + i * c->prepared_stride;
        columns[next + i] = column;
        if (split->prepared[i] == JS_INPUT_NEXT_FREE_AT && free_at) {
            js_next_machines machines = {queue->first + next * queue->stride, queue->stride,
                                         c->next_machines};
            js_find_least_free_at(column, count, &machines, free_at, c->machine_count + 1,
                                  c->vectors);
        } else {
            copy_prepared(column, split->prepared[i], rows, count);
        }
    }
    return c->rule->choose((const void *)columns, count, now, view, c->rule->context);
}
