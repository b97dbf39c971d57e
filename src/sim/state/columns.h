/* A long queue is kept a second time, as the columns that rule/split.h describes. The rows stay the
 * queue that all other code knows. The columns hold its first rows, and get the others just before
 * a decision, so a short queue pays nothing for them. For use inside sim only. */
#ifndef JS_SIM_STATE_COLUMNS_H
#define JS_SIM_STATE_COLUMNS_H

#include "base/arena.h"
#include "base/vectors.h"
#include "problem/instance/instance.h"

/* Below this, keeping the columns up costs more than they save. */
enum { JS_LONG_QUEUE = 32 };

/* What a shop state works its usual inputs out from. A family is kept in the bits of a double. */
typedef enum {
    JS_FACT_TIME,
    JS_FACT_FAMILY,
    JS_FACT_LATEST_START,
    JS_FACT_DUE,
    JS_FACT_EXTRA_TIME,
    JS_FACT_COUNT
} js_row_fact;

typedef struct {
    double *first;
    uint32_t stride; /* from one column to the next */
    uint32_t filled; /* rows */
    uint32_t zeroed; /* so many rows have had a value */
    uint32_t owner;  /* the machine whose record counts: its own, or its centre's first */
} js_queue_columns;

typedef struct {
    const js_column_chooser *rule; /* NULL if no queue is ever kept as columns */
    uint32_t long_queue;           /* JS_LONG_QUEUE, or more than any queue has */
    uint32_t filled_queues;
    js_vectors vectors;
    /* How many of the next operation's machines a row lists, in further columns after the rule's.
     * It is 0 if the rule does not read them, or if they are too many. */
    uint32_t next_machines;
    uint32_t facts;                         /* so many follow those, from the first on */
    uint32_t first_next, first_fact, width; /* where those columns begin, and how many a row has */
    const js_instance *instance;
    js_queue_columns *queues; /* for each machine */
    double *prepared;         /* working memory: the columns of the prepared inputs */
    size_t prepared_stride;
    double *free_at; /* working memory, like the view's */
} js_columns;

/* They have no arrays yet. `rule` may be one that has no code for columns. */
js_columns js_columns_for(const js_chooser *rule, const js_instance *instance, size_t facts,
                          js_vectors vectors);

/* Places what all queues share. `room` is for the longest. All start empty. */
void js_columns_place(js_columns *columns, js_arena *arena, size_t room);
void js_columns_place_queue(js_columns *columns, js_arena *arena, size_t number, size_t room);

/* From now on, the machine's queue is that of `owner`. */
void js_columns_share(js_columns *columns, size_t number, uint32_t owner);

/* Call when a row has left `place`, and the queue's last has moved there. */
void js_columns_remove(js_columns *columns, size_t number, const js_machine *machine,
                       uint32_t place);

/* Call when two rows have changed places. */
void js_columns_swap(js_columns *columns, size_t number, const js_machine *machine, uint32_t a,
                     uint32_t b);

/* A choice among a queue's first `count` rows. Between its beginning and its end, each input that
 * the rule reads has to be prepared, either in its column or in the rows. */
typedef struct {
    const js_columns *columns;
    const js_queue_columns *queue;
    const js_waiting *rows;
    uint32_t count;
    uint64_t in_columns; /* a bit for each of the split program's prepared inputs */
} js_column_decision;

js_column_decision js_begin_column_decision(js_columns *columns, const js_machine *machine,
                                            size_t number, uint32_t count);

/* The caller has to fill it. NULL if the rule does not read that input. */
double *js_column_to_prepare(js_column_decision *d, js_input input);

const double *js_fact_column(const js_column_decision *d, js_row_fact fact);

/* Prepares next_free_at, if there are `next_machines`. `free_at` has a time for each machine,
 * negated if it is down, and then a 0. */
void js_prepare_next_column(js_column_decision *d, const double *free_at);

/* Returns the place of the best. */
uint32_t js_end_column_decision(const js_column_decision *d, const js_shop_view *view, double now);

#endif
