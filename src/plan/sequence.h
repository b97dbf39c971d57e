/* A plan that is being changed: its steps, each machine's order, and the times. A change is a few
 * relocations, and can be taken back. */
#ifndef JS_PLAN_SEQUENCE_H
#define JS_PLAN_SEQUENCE_H

#include "plan/order_book.h"

typedef struct {
    double arrival; /* at its machine */
    double start;
    double end;
    double setup;
    uint32_t family;       /* that it leaves the machine set up for */
    uint32_t stretch : 31; /* see js_fit_work */
    bool has_waited : 1;   /* for members */
} js_times;

typedef struct {
    uint32_t operation;
    js_times times;
} js_old_times;

typedef struct {
    js_times times;
    double time;
    uint32_t machine;
    uint32_t position; /* among the steps */
    uint32_t previous; /* on its machine, or JS_NO_OPERATION */
    uint32_t next;
} js_planned;

/* How an operation stood before it was relocated. */
typedef struct {
    js_plan_step step;
    uint32_t position;
    uint32_t previous;
    uint32_t next;
    bool keeps_neighbours; /* and its machine */
} js_relocation;

enum { JS_MOST_RELOCATIONS = 48 };

typedef struct {
    const js_order_book *book;
    js_plan_step *steps;
    js_planned *operations;
    uint32_t *first;  /* for each machine, or JS_NO_OPERATION */
    uint32_t *latest; /* working memory, for each machine */
    uint32_t from;    /* only the steps in this window move, and they stay in it */
    uint32_t to;
    js_relocation relocations[JS_MOST_RELOCATIONS];
    size_t relocation_count;
} js_sequence;

bool js_sequence_create(js_sequence *sequence, js_pool *pool, const js_order_book *book,
                        js_error *error);

/* Call after changing the steps directly. It leaves the times alone. */
void js_sequence_link(js_sequence *sequence);

/* Takes the times from a simulation. */
void js_sequence_set_times(js_sequence *sequence, const js_placement *schedule);

/* Puts the window's steps in the order of their starts. Call js_sequence_link if that may change a
 * machine's order. */
void js_sequence_sort(js_sequence *sequence);

/* The same, and it lists the machines' orders and batches as the times have them. Those may differ
 * from the steps', where a batch was full or an urgent job went first. */
void js_sequence_follow_times(js_sequence *sequence);

/* The first position in the window whose step starts at `time` or later, as far as they are sorted.
 */
uint32_t js_position_at(const js_sequence *sequence, double time);

static inline js_plan_step js_step_of(const js_sequence *sequence, uint32_t operation) {
    return sequence->steps[sequence->operations[operation].position];
}

static inline bool js_may_move(const js_sequence *sequence, uint32_t operation) {
    return operation != JS_NO_OPERATION &&
           sequence->operations[operation].position >= sequence->from &&
           sequence->operations[operation].position < sequence->to;
}

/* Gives the step's operation that machine and position. False if it would pass a predecessor or a
 * successor, leave the window, or make the change too long. */
bool js_relocate(js_sequence *sequence, js_plan_step step, uint32_t position);

void js_undo_relocations(js_sequence *sequence);

#endif
