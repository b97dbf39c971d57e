/* What the planner knows of an instance: planned times and listed breakdowns, but no actual times
 * and no random breakdowns. Cancelled jobs are left out. Threads share it. */
#ifndef JS_PLAN_ORDER_BOOK_H
#define JS_PLAN_ORDER_BOOK_H

#include "problem/instance/waits.h"
#include "sim/run/run.h"

/* An operation's place among the others, whatever the plan. */
typedef struct {
    double earliest; /* when its job is there, if nothing else holds it up */
    double wait;     /* after it; a mean, if it has working days */
    uint32_t job;
    uint32_t family;
    uint32_t place; /* the machine that its job is at before the plan, or JS_NO_MACHINE */
    uint32_t depth; /* greater than that of all that it waits for */
    /* Where its neighbours begin in `predecessors` and `successors`. The next task's end them. */
    uint32_t first_predecessor;
    uint32_t first_successor;
    bool is_last;
    bool has_lots; /* it hands its pieces on in transfer lots */
    bool gets_lots;
    bool is_urgent;
    bool is_started;
    bool is_cancelled; /* or its job has only outside steps */
    bool is_pinned;    /* and has not started */
    bool feeds_pin;    /* it is not pinned, and one that is waits for it */
} js_task;

typedef struct {
    double time;
    uint64_t member_bits; /* of those who could serve it, or one of its feeders */
    uint32_t operation;
} js_pin;

/* An operation in a plan. A plan is a list of these, in which each comes after all that it waits
 * for. Each machine does its own in the list's order, as early as it can. */
typedef struct {
    uint32_t operation;
    uint32_t candidate; /* among the instance's */
    uint32_t machine;
    bool joins_batch;
} js_plan_step;

typedef struct {
    js_pool pool;
    const js_instance *given;
    js_instance instance; /* a frozen operation has one candidate here */
    js_shop shop;
    js_features features; /* those that a plan has to reckon with */
    js_task *tasks;       /* for each operation, and one more */
    uint32_t *predecessors;
    uint32_t *successors;
    js_needs *needs;    /* for each candidate, with its machine's; NULL without resources */
    size_t step_count;  /* operations that are not cancelled */
    size_t fixed_count; /* started or frozen ones, with which every plan begins */
    double now;
    double mean_time;

    js_plan_step *frozen; /* in order */
    size_t frozen_count;
    double *frozen_starts; /* as in js_work_lists */
    double frozen_until;
    js_named_members *named; /* likewise */

    js_pin *pins; /* by time */
    size_t pin_count;
    uint64_t *member_bits; /* for each candidate; NULL unless there are pins and resources */
} js_order_book;

#define JS_EACH_PREDECESSOR(other, book, operation)                                                \
    for (const uint32_t *(                                                                         \
             other) = (book)->predecessors + (book)->tasks[operation].first_predecessor,           \
           *past_ = (book)->predecessors + (book)->tasks[(operation) + 1].first_predecessor;       \
         (other) < past_; (other)++)

#define JS_EACH_SUCCESSOR(other, book, operation)                                                  \
    for (const uint32_t *(other) = (book)->successors + (book)->tasks[operation].first_successor,  \
                        *past_ =                                                                   \
                            (book)->successors + (book)->tasks[(operation) + 1].first_successor;   \
         (other) < past_; (other)++)

/* Borrows an instance that was read from a file. The book must not move. Destroy it also on
 * failure. */
bool js_order_book_create(js_order_book *book, const js_instance *given, js_error *error);
void js_order_book_destroy(js_order_book *book);

/* Appends a step to the frozen ones. All that it waits for must be fixed. */
void js_order_book_freeze(js_order_book *book, js_plan_step step, double start);

static inline bool js_runs_batches(const js_order_book *book, uint32_t machine) {
    return book->shop.machines[machine].capacity > 0;
}

static inline bool js_is_fixed(const js_order_book *book, uint32_t operation) {
    return book->tasks[operation].is_started || !isnan(book->frozen_starts[operation]);
}

/* Of its first candidate. */
static inline uint32_t js_only_machine(const js_order_book *book, uint32_t operation) {
    return book->instance.candidates[book->instance.operations[operation].first_candidate].machine;
}

static inline js_needs js_held_needs(const js_order_book *book, uint32_t candidate) {
    js_needs needs = book->needs ? book->needs[candidate] : (js_needs){0};
    needs.count = needs.held;
    return needs;
}

static inline bool js_serves_pin(const js_task *task) {
    return task->is_pinned || task->feeds_pin;
}

/* NaN if it has none. */
static inline double js_pin_of(const js_order_book *book, uint32_t operation) {
    return book->tasks[operation].is_pinned
               ? book->instance.constraints->operations[operation].pinned
               : NAN;
}

/* By how much a start misses the operation's pin. */
static inline double js_pin_delay(const js_order_book *book, uint32_t operation, double start) {
    double pin = js_pin_of(book, operation);
    return start > pin + js_time_tolerance(pin) ? start - pin : 0;
}

/* A step that comes after a pin in the plan leaves that its members, so it starts no earlier. */
static inline bool js_yields_to_pin(const js_order_book *book, uint32_t candidate,
                                    const js_pin *pin) {
    return book->member_bits && book->member_bits[candidate] & pin->member_bits &&
           !js_is_fixed(book, pin->operation);
}

typedef struct {
    char text[160];
} js_step_name;

/* As in "job 'A', operation '10'". */
js_step_name js_name_step(const js_order_book *book, uint32_t operation);

/* In a book with any of these, a wait is more than its task's `wait`. */
#define JS_HAS_DELAYS (JS_HAS_WORKING_DAYS | JS_HAS_OUTSIDE_STEPS)

/* For such a book: when the operation's job can go on to it, if `before` ends at `end`. */
double js_ready_after(const js_order_book *book, uint32_t before, double end, uint32_t operation);

/* JS_NO_OPERATION if the machine cannot do it. */
uint32_t js_candidate_on(const js_order_book *book, uint32_t operation, uint32_t machine);

typedef struct {
    uint32_t operation;
    uint32_t machine;
    double start;
    double end;
    double setup;
} js_timed_step;

/* Their order in the plan that gives these times, as for qsort. */
int js_compare_steps(const js_order_book *book, js_timed_step a, js_timed_step b);

/* The plan that a schedule follows. */
void js_steps_of_schedule(const js_order_book *book, const js_placement *schedule,
                          js_plan_step *steps);

/* Marks the steps that start together with the one before them on a batch machine. `latest` has
 * room for each machine. */
void js_mark_batches(const js_order_book *book, const js_placement *schedule, js_plan_step *steps,
                     uint32_t *latest);

#endif
