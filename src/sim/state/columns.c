#include "sim/state/columns.h"

#include "rule/split.h"
#include "sim/state/least_free_at.h"

js_columns js_columns_for(const js_chooser *rule, const js_instance *instance, size_t facts,
                          js_vectors vectors) {
    bool lists_next = JS_READS(*rule, JS_INPUT_NEXT_FREE_AT, JS_INPUT_LOOKAHEAD_0) &&
                      instance->flexibility <= JS_NEXT_MACHINES;
    js_columns c = {.rule = rule->in_columns,
                    .long_queue = rule->in_columns ? JS_LONG_QUEUE : UINT32_MAX,
                    .vectors = vectors,
                    .next_machines = lists_next ? (uint32_t)instance->flexibility : 0,
                    .facts = (uint32_t)facts,
                    .instance = instance};
    c.first_next = 1 + (c.rule ? (uint32_t)c.rule->split->kept_count : 0);
    c.first_fact = c.first_next + (c.next_machines + JS_LOOKAHEAD - 1) / JS_LOOKAHEAD;
    c.width = c.first_fact + c.facts;
    return c;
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
        JS_PLACE(arena, c->queues, c->instance->machine_count);
        JS_PLACE_EMPTY(arena, c->prepared, c->rule->split->prepared_count * c->prepared_stride);
        JS_PLACE_EMPTY(arena, c->free_at, c->instance->machine_count + 1);
    }
}

void js_columns_place_queue(js_columns *c, js_arena *arena, size_t number, size_t room) {
    js_queue_columns queue = {.stride = (uint32_t)stride_for(room), .owner = (uint32_t)number};
    if (room >= c->long_queue) {
        JS_PLACE_EMPTY(arena, queue.first, (size_t)c->width * queue.stride);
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

static void fill_facts(const js_columns *c, const js_queue_columns *queue, const js_waiting *row,
                       uint32_t place) {
    const js_instance *instance = c->instance;
    double facts[JS_FACT_COUNT] = {row->time};
    uint64_t family = instance->families[row->ticket >> 32];
    memcpy(&facts[JS_FACT_FAMILY], &family, sizeof family);
    if (c->facts > JS_FACT_LATEST_START) {
        const js_candidate *own =
            js_find_candidate(instance->candidates, row->operation, queue->owner);
        js_outlook outlook = instance->outlooks[own - instance->candidates];
        facts[JS_FACT_LATEST_START] = outlook.latest_start;
        facts[JS_FACT_DUE] = outlook.due;
        facts[JS_FACT_EXTRA_TIME] = outlook.extra_time;
    }
    for (size_t fact = 0; fact < js_min_size(c->facts, JS_FACT_COUNT); fact++) {
        queue->first[((size_t)c->first_fact + fact) * queue->stride + place] = facts[fact];
    }
}

static void fill_row(const js_columns *c, const js_queue_columns *queue, const js_waiting *rows,
                     uint32_t place) {
    const js_operation *operation = rows[place].operation;
    js_split_fill(c->rule->split, &rows[place], queue->first + place, queue->stride);
    double *next = queue->first + (size_t)c->first_next * queue->stride + place;
    if (c->facts > 0) {
        fill_facts(c, queue, &rows[place], place);
    }
    if (c->next_machines > 0) {
        memcpy(next, operation->next_machines, sizeof *next);
    }
    if (c->next_machines > JS_LOOKAHEAD) {
        size_t count = operation->operations_left > 1 ? operation[1].candidate_count : 0;
        uint16_t more[JS_LOOKAHEAD];
        for (size_t k = JS_LOOKAHEAD; k < JS_NEXT_MACHINES; k++) {
            more[k - JS_LOOKAHEAD] =
                k < count
                    ? (uint16_t)c->instance->candidates[operation[1].first_candidate + k].machine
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
        for (size_t i = 0; i < c->width; i++) {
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
        for (size_t i = 1; i < c->width; i++) {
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

void js_columns_swap(js_columns *c, size_t number, const js_machine *machine, uint32_t a,
                     uint32_t b) {
    js_queue_columns *queue = queue_of(c, number);
    uint32_t low = a < b ? a : b;
    uint32_t high = a < b ? b : a;
    if (high < queue->filled) {
        for (size_t i = 1; i < c->width; i++) {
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

js_column_decision js_begin_column_decision(js_columns *c, const js_machine *machine, size_t number,
                                            uint32_t count) {
    js_queue_columns *queue = queue_of(c, number);
    fill_up_to(c, queue, machine->queue, count);
    return (js_column_decision){c, queue, machine->queue, count, 0};
}

/* With zeros in the lanes past the queue's end. */
static double *prepared_column(const js_column_decision *d, size_t number) {
    double *column = d->columns->prepared + number * d->columns->prepared_stride;
    memset(column + d->count, 0, -d->count % JS_COLUMN_GROUP * sizeof *column);
    return column;
}

static size_t claim(js_column_decision *d, js_input input) {
    const js_split_program *split = d->columns->rule->split;
    size_t i = 0;
    while (i < split->prepared_count && split->prepared[i] != input) {
        i++;
    }
    d->in_columns |= (uint64_t)1 << i;
    return i;
}

double *js_column_to_prepare(js_column_decision *d, js_input input) {
    size_t number = claim(d, input);
    return number < d->columns->rule->split->prepared_count ? prepared_column(d, number) : NULL;
}

const double *js_fact_column(const js_column_decision *d, js_row_fact fact) {
    return d->queue->first + ((size_t)d->columns->first_fact + fact) * d->queue->stride;
}

void js_prepare_next_column(js_column_decision *d, const double *free_at) {
    const js_columns *c = d->columns;
    if (c->next_machines > 0) {
        js_next_machines machines = {d->queue->first + (size_t)c->first_next * d->queue->stride,
                                     d->queue->stride, c->next_machines};
        js_find_least_free_at(c->prepared + claim(d, JS_INPUT_NEXT_FREE_AT) * c->prepared_stride,
                              d->count, &machines, free_at, c->instance->machine_count + 1,
                              c->vectors);
    }
}

static void copy_from_rows(const js_column_decision *d, size_t number, js_input input) {
    double *column = prepared_column(d, number);
    const char *field = (const char *)d->rows + js_inputs[input].offset;
    for (size_t place = 0; place < d->count; place++) {
        column[place] = *(const double *)(field + place * sizeof *d->rows);
    }
}

uint32_t js_end_column_decision(const js_column_decision *d, const js_shop_view *view, double now) {
    const js_columns *c = d->columns;
    const js_split_program *split = c->rule->split;
    const double *columns[JS_MOST_COLUMNS];
    size_t kept = c->first_next;
    for (size_t i = 0; i < kept; i++) {
        columns[i] = d->queue->first + i * d->queue->stride;
    }
    for (size_t i = 0; i < split->prepared_count; i++) {
        columns[kept + i] = c->prepared + i * c->prepared_stride;
        if (!(d->in_columns >> i & 1)) {
            copy_from_rows(d, i, split->prepared[i]);
        }
    }
    return c->rule->choose((const void *)columns, d->count, now, view, c->rule->context);
}
