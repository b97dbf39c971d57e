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

/* Where a job's operations and candidates are in both instances. */
typedef struct {
    js_job from;
    js_job to;
    size_t operations;
    size_t candidates;
} job_span;

static void copy_route(js_instance *instance, const js_instance *from, job_span span) {
    js_operation *operations = instance->operations + span.to.first_operation;
    js_candidate *candidates = instance->candidates + span.to.first_candidate;
    COPY(operations, from->operations + span.from.first_operation, span.operations);
    COPY(candidates, from->candidates + span.from.first_candidate, span.candidates);
    for (size_t i = 0; i < span.operations; i++) {
        operations[i].first_candidate += span.to.first_candidate - span.from.first_candidate;
        instance->flexibility = js_max_size(instance->flexibility, operations[i].candidate_count);
    }
    for (size_t i = 0; i < span.candidates; i++) {
        instance->machine_demand[candidates[i].machine]++;
    }
    instance->operation_count += span.operations;
    instance->candidate_count += span.candidates;
    instance->jobs[instance->job_count++].release = span.from.release;
    instance->jobs[instance->job_count] = (js_job){INFINITY, (uint32_t)instance->operation_count,
                                                   (uint32_t)instance->candidate_count};
}

static void copy_details(js_instance *instance, const js_instance *from, uint32_t job,
                         job_span span) {
    for (size_t i = 0; i < span.candidates; i++) {
        instance->candidate_details[span.to.first_candidate + i] =
            from->candidate_details ? from->candidate_details[span.from.first_candidate + i]
                                    : js_no_attributes().detail;
    }
    js_instance_describe_job(instance, from->job_details ? from->job_details[job]
                                                         : (js_job_detail){.cancelled = INFINITY});
    if (from->job_details) {
        COPY(instance->families + span.to.first_operation,
             from->families + span.from.first_operation, span.operations);
    }
}

static void copy_constraints(js_instance *instance, const js_constraints *from, uint32_t job,
                             job_span span) {
    js_constraints *c = instance->constraints;
    js_job_constraints *own = &c->jobs[instance->job_count - 1];
    const js_operation *first = &instance->operations[span.to.first_operation];
    *own = (js_job_constraints){.size = 1, .due = first->due, .weight = first->weight};
    if (from) {
        *own = from->jobs[job];
        own->first_as_part = own->first_as_assembly = 0;
        COPY(c->operations + span.to.first_operation, from->operations + span.from.first_operation,
             span.operations);
        COPY(c->needs + span.to.first_candidate, from->needs + span.from.first_candidate,
             span.candidates);
    }
    for (size_t at = span.to.first_operation; at < instance->operation_count; at++) {
        c->operations[at] = from ? c->operations[at] : js_no_attributes().constraints;
        c->operations[at].first_lot = (uint32_t)c->lot_count;
        c->lot_count += c->operations[at].lots;
    }
    for (size_t at = span.to.first_candidate; at < instance->candidate_count; at++) {
        c->has_own_needs[instance->candidates[at].machine] |= c->needs[at].count > 0;
    }
}

static void copy_job(js_instance *instance, const js_instance *from, js_job_move *move) {
    const js_job *job = &from->jobs[move->from];
    job_span span = {*job, instance->jobs[instance->job_count],
                     job[1].first_operation - job->first_operation,
                     job[1].first_candidate - job->first_candidate};
    move->to = (uint32_t)instance->job_count;
    copy_route(instance, from, span);
    copy_details(instance, from, move->from, span);
    if (instance->constraints) {
        copy_constraints(instance, from->constraints, move->from, span);
    }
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
            copy_job(instance, moves->from, &moves->items[i++]);
        } else {
            copy_job(instance, later->from, &later->items[k++]);
        }
    }
    return copy_links(instance, moves, error) && copy_links(instance, later, error);
}
