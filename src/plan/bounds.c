#include "plan/bounds.h"

#include "base/memory.h"
#include "base/random.h"
#include "plan/floor_hours.h"
#include "plan/lone_times.h"

#include <string.h>

/* Operations that some machines have to do. */
typedef struct {
    double head;
    double load;
    double tail;
} demand;

typedef struct {
    const js_order_book *book;
    js_lone_times lone;
    double *tails;             /* for each operation: from its end until the plan's */
    uint32_t *next_of_machine; /* these two list operations by their first candidates */
    uint32_t *first_of_machine;
    uint32_t *centre; /* the machines that are looked at */
    size_t centre_size;
    bool *is_in_centre;
    demand *demands;
    size_t visits;
} bounding;

/* Working days are left out, since their length depends on when they begin. */
static void find_tail(bounding *b, uint32_t operation) {
    const js_order_book *book = b->book;
    const js_constraints *c = book->instance.constraints;
    const js_task *task = &book->tasks[operation];
    double lag = c ? js_least_time(book, operation, c->operations[operation].wait_after) +
                         js_least_time(book, operation, c->operations[operation].outside_after.time)
                   : 0;
    double tail = js_lag_counts(&book->instance, operation) ? lag : 0;
    JS_EACH_SUCCESSOR(after, book, operation) {
        tail = fmax(tail, lag + (task->has_lots ? 0 : b->lone.operations[*after].time) +
                              b->tails[*after]);
    }
    b->tails[operation] = tail;
}

static void list_operations(bounding *b) {
    const js_order_book *book = b->book;
    memset(b->first_of_machine, 0xFF, book->instance.machine_count * sizeof *b->first_of_machine);
    for (size_t depth = book->instance.operation_count; depth-- > 0;) {
        uint32_t at = b->lone.by_depth[depth];
        if (!book->tasks[at].is_cancelled && !book->tasks[at].is_started) {
            find_tail(b, at);
            b->next_of_machine[at] = b->first_of_machine[js_only_machine(book, at)];
            b->first_of_machine[js_only_machine(book, at)] = at;
        }
    }
}

/* Those of the operations that no machine outside the centre can do. */
static size_t list_demands(bounding *b) {
    const js_instance *instance = &b->book->instance;
    size_t count = 0;
    for (size_t i = 0; i < b->centre_size; i++) {
        b->is_in_centre[b->centre[i]] = true;
    }
    for (size_t i = 0; i < b->centre_size; i++) {
        for (uint32_t at = b->first_of_machine[b->centre[i]]; at != JS_NO_OPERATION;
             at = b->next_of_machine[at]) {
            const js_operation *operation = &instance->operations[at];
            uint32_t inside = 0;
            while (inside < operation->candidate_count &&
                   b->is_in_centre[instance->candidates[operation->first_candidate + inside]
                                       .machine]) {
                inside++;
            }
            const js_lone_operation *own = &b->lone.operations[at];
            b->demands[count] = (demand){own->start, own->load, b->tails[at]};
            count += inside == operation->candidate_count;
            b->visits++;
        }
    }
    for (size_t i = 0; i < b->centre_size; i++) {
        b->is_in_centre[b->centre[i]] = false;
    }
    return count;
}

static double capacity_between(const bounding *b, double from, double to) {
    double capacity = 0;
    for (size_t i = 0; i < b->centre_size; i++) {
        uint32_t machine = b->centre[i];
        capacity += js_work_between(&(js_known_hours){0}, &b->book->shop, machine,
                                    fmax(from, b->lone.free_from[machine]), to);
    }
    return capacity;
}

/* Raises `bound` to when the centre can have done the load in its hours, and the tail has passed.
 */
static double raise_by_demand(const bounding *b, demand d, double bound) {
    double low = fmax(bound - d.tail, d.head);
    double load = d.load * (1 - 1e-12); /* work that fills a shift ends with it */
    if (d.load == 0 || capacity_between(b, d.head, low) >= load) {
        return bound;
    }
    double high = js_find_end_of_work(&b->book->shop, *b->centre,
                                      fmax(d.head, b->lone.free_from[*b->centre]), d.load);
    for (size_t i = 0; i < 50; i++) {
        double middle = 0.5 * (low + high);
        *(capacity_between(b, d.head, middle) >= load ? &high : &low) = middle;
    }
    return low + d.tail;
}

static int latest_head_first(const void *first, const void *second) {
    const demand *a = first;
    const demand *b = second;
    return JS_ORDER(b->head, a->head, JS_ORDER(b->tail, a->tail, JS_ORDER(a->load, b->load, 0)));
}

static int longest_tail_first(const void *first, const void *second) {
    const demand *a = first;
    const demand *b = second;
    return JS_ORDER(b->tail, a->tail, latest_head_first(a, b));
}

/* Any of the centre's operations give a bound. It tries those that come late, those that are needed
 * early, and all. */
static double raise_by_centre(bounding *b, double bound) {
    size_t count = list_demands(b);
    demand sum = {0};
    for (size_t order = 0; order < 2; order++) {
        qsort(b->demands, count, sizeof *b->demands,
              order ? longest_tail_first : latest_head_first);
        sum = (demand){INFINITY, 0, INFINITY};
        demand worst = {0};
        double most = 0;
        for (const demand *d = b->demands; d < b->demands + count; d++) {
            sum = (demand){fmin(sum.head, d->head), sum.load + d->load, fmin(sum.tail, d->tail)};
            double end = sum.head + sum.load / (double)b->centre_size + sum.tail;
            worst = end > most ? sum : worst;
            most = fmax(most, end);
        }
        bound = raise_by_demand(b, worst, bound);
    }
    return count > 0 ? raise_by_demand(b, sum, bound) : bound;
}

/* A centre is one machine, the whole shop, or the machines of some operation. Where nearly every
 * operation has others, it tries only the first of those. */
static double raise_by_centres(bounding *b, double bound) {
    enum { MOST_CENTRES = 1000 };
    const js_instance *instance = &b->book->instance;
    b->centre_size = 1;
    for (*b->centre = 0; *b->centre < instance->machine_count; ++*b->centre) {
        bound = raise_by_centre(b, bound);
    }
    for (b->centre_size = 0; b->centre_size < instance->machine_count; b->centre_size++) {
        b->centre[b->centre_size] = (uint32_t)b->centre_size;
    }
    bound = raise_by_centre(b, bound);
    uint64_t seen[MOST_CENTRES];
    size_t seen_count = 0;
    size_t most_visits = 4 * instance->operation_count + 100000;
    for (size_t at = 0;
         at < instance->operation_count && seen_count < MOST_CENTRES && b->visits < most_visits;
         at++) {
        const js_operation *operation = &instance->operations[at];
        uint64_t hash = 0;
        b->centre_size = operation->candidate_count;
        for (size_t i = 0; i < b->centre_size; i++) {
            b->centre[i] = instance->candidates[operation->first_candidate + i].machine;
            hash = js_hash(hash, b->centre[i]);
        }
        bool is_new = b->centre_size > 1;
        for (size_t i = 0; is_new && i < seen_count; i++) {
            is_new = seen[i] != hash;
        }
        if (is_new) {
            seen[seen_count++] = hash;
            bound = raise_by_centre(b, bound);
        }
    }
    return bound;
}

/* Every operation of such a book ends at a whole time. */
static bool has_whole_times(const js_order_book *book) {
    const js_instance *instance = &book->instance;
    bool has = book->frozen_count == 0 &&
               !(book->features & ~(js_features)(JS_HAS_ASSEMBLIES | JS_HAS_INEXACT_TIMES));
    for (size_t i = 0; has && i < instance->candidate_count; i++) {
        has = instance->candidates[i].time == floor(instance->candidates[i].time);
    }
    for (size_t at = 0; has && at < instance->operation_count; at++) {
        has = book->tasks[at].earliest == floor(book->tasks[at].earliest);
    }
    return has;
}

static void find_bounds(bounding *b, js_plan_bounds *bounds, const js_goal *goal) {
    const js_order_book *book = b->book;
    const js_instance *instance = &book->instance;
    list_operations(b);
    for (uint32_t job = 0; job < instance->job_count; job++) {
        if (!js_is_cancelled(instance, job)) {
            double end = b->lone.operations[instance->jobs[job + 1].first_operation - 1].end;
            js_value_add_job(&bounds->value, goal, job, end);
            bounds->makespan = fmax(bounds->makespan, js_completion(instance, job, end));
        }
    }
    double loaded = raise_by_centres(b, bounds->makespan);
    if (loaded > bounds->makespan) { /* the halving leaves it a trifle short of a round number */
        double scale = pow(10, 9 - floor(log10(loaded)));
        loaded = round(loaded * scale) / scale;
        bounds->makespan = has_whole_times(book) ? ceil(loaded) : loaded;
    }
    if (goal->objective == js_objective_find("makespan")) {
        bounds->value.objective = bounds->makespan;
    }
}

bool js_find_bounds(js_plan_bounds *bounds, const js_order_book *book, const js_goal *goal,
                    js_error *error) {
    size_t count = book->instance.operation_count;
    size_t machines = book->instance.machine_count;
    js_pool pool = {0};
    bounding b = {book,
                  .tails = js_pool_array(&pool, count, sizeof(double), error),
                  js_pool_array(&pool, count, sizeof(uint32_t), error),
                  js_pool_array(&pool, machines, sizeof(uint32_t), error),
                  js_pool_array(&pool, machines, sizeof(uint32_t), error),
                  .is_in_centre = js_pool_array(&pool, machines, sizeof(bool), error),
                  js_pool_array(&pool, count + 1, sizeof(demand), error)};
    bool ok = b.tails && b.next_of_machine && b.first_of_machine && b.centre && b.is_in_centre &&
              b.demands && js_lone_times_create(&b.lone, &pool, book, error);
    *bounds = (js_plan_bounds){0};
    if (ok) {
        find_bounds(&b, bounds, goal);
    }
    js_pool_destroy(&pool);
    return ok;
}
