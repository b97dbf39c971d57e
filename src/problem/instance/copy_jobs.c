#include "problem/instance/copy_jobs.h"

#include "base/memory.h"

#include <string.h>

#define COPY(to, from, count) memcpy(to, from, (count) * sizeof *(to))

bool js_job_moves_add(js_job_moves *moves, uint32_t job, js_error *error) {
    if (!JS_RESERVE(moves->items, moves->capacity, moves->count + 1)) {
        return js_out_of_memory(error);
    }
    moves->items[moves->count++] = (js_job_move){job, JS_NO_JOB};
    return true;
}

void js_job_moves_measure(const js_job_moves *moves, js_instance_capacity *capacity) {
    for (size_t i = 0; i < moves->count; i++) {
        const js_job *span = &moves->from->jobs[moves->items[i].from];
        capacity->jobs++;
        capacity->operations += span[1].first_operation - span[0].first_operation;
        capacity->candidates += span[1].first_candidate - span[0].first_candidate;
    }
}

static int by_old_number(const void *first, const void *second) {
    return JS_ORDER(((const js_job_move *)first)->from, ((const js_job_move *)second)->from, 0);
}

void js_job_moves_sort(js_job_moves *moves) {
    qsort(moves->items, moves->count, sizeof *moves->items, by_old_number);
}

uint32_t js_moved_job(const js_job_moves *moves, uint32_t job) {
    if (job == JS_NO_JOB || moves->count == 0) {
        return JS_NO_JOB;
    }
    /* Often all of an instance's jobs are listed. */
    const js_job_move *move = job < moves->count && moves->items[job].from == job
                                  ? &moves->items[job]
                                  : bsearch(&(js_job_move){.from = job}, moves->items, moves->count,
                                            sizeof *moves->items, by_old_number);
    return move ? move->to : JS_NO_JOB;
}

js_instance *js_instance_create_detailed(js_instance_capacity capacity, const js_shop *shop,
                                         bool has_constraints, js_error *error) {
    js_instance *instance = js_instance_create(capacity, error);
    if (!instance || !js_instance_allow_details(instance, capacity, error) ||
        (has_constraints && !js_instance_allow_constraints(instance, capacity, error))) {
        js_instance_destroy(instance);
        return NULL;
    }
    instance->shop = shop;
    instance->jobs[0].release = INFINITY;
    return instance;
}

void js_instance_clear(js_instance *instance) {
    instance->job_count = instance->operation_count = instance->candidate_count = 0;
    instance->flexibility = 1;
    instance->has_own_setups = false;
    instance->unlike_machines = instance->machine_count;
    instance->planned->jobs = 0;
    instance->jobs[0] = (js_job){.release = INFINITY};
    memset(instance->machine_demand, 0, instance->machine_count * sizeof(size_t));
    js_constraints *c = instance->constraints;
    if (c) {
        c->link_count = c->lot_count = 0;
        memset(c->has_own_needs, 0, instance->machine_count * sizeof(bool));
    }
}

/* Where the operations and candidates of consecutive jobs are in both instances. */
typedef struct {
    js_job_move first;
    uint32_t jobs;
    js_job from;
    js_job to;
    size_t operations;
    size_t candidates;
} job_span;

static job_span span_of(const js_instance *instance, const js_instance *from, js_job_move first,
                        uint32_t count) {
    const js_job *job = &from->jobs[first.from];
    return (job_span){first,
                      count,
                      *job,
                      instance->jobs[first.to],
                      job[count].first_operation - job->first_operation,
                      job[count].first_candidate - job->first_candidate};
}

static void copy_routes(js_instance *instance, const js_instance *from, job_span span) {
    js_operation *operations = instance->operations + span.to.first_operation;
    js_candidate *candidates = instance->candidates + span.to.first_candidate;
    uint32_t operation_shift = span.to.first_operation - span.from.first_operation;
    uint32_t candidate_shift = span.to.first_candidate - span.from.first_candidate;
    size_t flexibility = instance->flexibility;
    size_t *demand = instance->machine_demand;
    COPY(operations, from->operations + span.from.first_operation, span.operations);
    COPY(candidates, from->candidates + span.from.first_candidate, span.candidates);
    for (size_t i = 0; i < span.operations; i++) {
        operations[i].first_candidate += candidate_shift;
        flexibility = js_max_size(flexibility, operations[i].candidate_count);
    }
    for (size_t i = 0; i < span.candidates; i++) {
        demand[candidates[i].machine]++;
    }
    for (uint32_t i = 0; i <= span.jobs; i++) {
        js_job job = from->jobs[span.first.from + i];
        instance->jobs[span.first.to + i] =
            (js_job){i < span.jobs ? job.release : INFINITY, job.first_operation + operation_shift,
                     job.first_candidate + candidate_shift};
    }
    instance->flexibility = flexibility;
    instance->unlike_machines = instance->machine_count; /* copied operations are not looked at */
    instance->job_count += span.jobs;
    instance->operation_count += span.operations;
    instance->candidate_count += span.candidates;
}

static void copy_candidate_details(js_instance *instance, const js_instance *from, job_span span) {
    js_candidate_detail *details = instance->candidate_details + span.to.first_candidate;
    if (from->candidate_details) {
        COPY(details, from->candidate_details + span.from.first_candidate, span.candidates);
    }
    for (size_t i = 0; !from->candidate_details && i < span.candidates; i++) {
        details[i] = js_no_attributes().detail;
    }
    for (size_t i = 0; from->has_own_setups && i < span.candidates; i++) {
        instance->has_own_setups |= details[i].setup > 0;
    }
}

/* The paper's jobs have no details, and a run gives them only some. */
static void give_details(js_instance *instance, job_span span) {
    memset(instance->families + span.to.first_operation, 0, span.operations * sizeof(uint32_t));
    for (uint32_t job = span.first.to; job < instance->job_count; job++) {
        instance->job_details[job] = (js_job_detail){.cancelled = INFINITY};
        js_instance_index_job(instance, job);
    }
}

static void copy_details(js_instance *instance, const js_instance *from, job_span span) {
    size_t at = span.to.first_operation;
    COPY(instance->job_details + span.first.to, from->job_details + span.first.from, span.jobs);
    COPY(instance->families + at, from->families + span.from.first_operation, span.operations);
    if (instance->machine_sets) {
        COPY(instance->machine_sets + at, from->machine_sets + span.from.first_operation,
             span.operations);
    }
    for (size_t i = 0; i < span.operations; i++) {
        instance->job_of_operation[at + i] =
            from->job_of_operation[span.from.first_operation + i] + span.first.to - span.first.from;
    }
}

static void copy_constraints(js_instance *instance, const js_constraints *from, job_span span) {
    js_constraints *c = instance->constraints;
    for (uint32_t i = 0; i < span.jobs; i++) {
        js_job_constraints *own = &c->jobs[span.first.to + i];
        const js_operation *first =
            &instance->operations[instance->jobs[span.first.to + i].first_operation];
        *own = from ? from->jobs[span.first.from + i]
                    : (js_job_constraints){.size = 1, .due = first->due, .weight = first->weight};
        own->first_as_part = own->first_as_assembly = 0;
    }
    if (from) {
        COPY(c->operations + span.to.first_operation, from->operations + span.from.first_operation,
             span.operations);
        COPY(c->needs + span.to.first_candidate, from->needs + span.from.first_candidate,
             span.candidates);
    } else {
        memset(c->needs + span.to.first_candidate, 0, span.candidates * sizeof *c->needs);
    }
    for (size_t at = span.to.first_operation; at < instance->operation_count; at++) {
        if (!from) {
            c->operations[at] = js_no_attributes().constraints;
        }
        c->operations[at].first_lot = (uint32_t)c->lot_count;
        c->lot_count += c->operations[at].lots;
    }
    for (size_t at = span.to.first_candidate; at < instance->candidate_count; at++) {
        c->has_own_needs[instance->candidates[at].machine] |= c->needs[at].count > 0;
    }
}

/* Copies the listed jobs from `place` on, as long as they are consecutive and released by `until`.
 * Returns the place of the next. */
static size_t copy_span(js_instance *instance, js_job_moves *moves, size_t place, double until) {
    const js_instance *from = moves->from;
    js_job_move *items = moves->items + place;
    uint32_t count = 0;
    do {
        items[count].to = (uint32_t)instance->job_count + count;
        count++;
    } while (place + count < moves->count && items[count].from == items->from + count &&
             from->jobs[items[count].from].release <= until);
    job_span span = span_of(instance, from, *items, count);
    copy_routes(instance, from, span);
    copy_candidate_details(instance, from, span);
    if (from->job_details && (from->machine_sets || !instance->machine_sets)) {
        copy_details(instance, from, span);
    } else {
        give_details(instance, span);
    }
    if (instance->constraints) {
        copy_constraints(instance, from->constraints, span);
    }
    if (moves->has_outlooks && instance->planned->jobs == span.first.to) {
        COPY(instance->outlooks + span.to.first_candidate,
             from->outlooks + span.from.first_candidate, span.candidates);
        instance->planned->jobs = instance->job_count;
    }
    return place + count;
}

static bool copy_links(js_instance *instance, const js_job_moves *moves, js_error *error) {
    const js_constraints *c = moves->count > 0 ? moves->from->constraints : NULL;
    for (size_t i = 0; c && i < moves->count; i++) {
        JS_EACH_LINK(link, c, c->jobs[moves->items[i].from].first_as_assembly, next_of_assembly) {
            uint32_t part = js_moved_job(moves, link->part);
            if (part != JS_NO_JOB &&
                !js_instance_add_part(instance, moves->items[i].to, part, error)) {
                return false;
            }
        }
    }
    return true;
}

static double release_of(const js_job_moves *moves, size_t place) {
    return place < moves->count ? moves->from->jobs[moves->items[place].from].release : INFINITY;
}

bool js_instance_copy_jobs(js_instance *instance, js_job_moves *moves, js_job_moves *later,
                           js_error *error) {
    js_job_moves none = {0};
    later = later ? later : &none;
    for (size_t i = 0, k = 0; i < moves->count || k < later->count;) {
        if (k == later->count || release_of(moves, i) <= release_of(later, k)) {
            i = copy_span(instance, moves, i, release_of(later, k));
        } else {
            k = copy_span(instance, later, k, nextafter(release_of(moves, i), -INFINITY));
        }
    }
    return copy_links(instance, moves, error) && copy_links(instance, later, error);
}
