#include "dispatch/job_table.h"

#include "base/memory.h"

#include <string.h>

/* So that a nearly empty shop does not move its jobs all the time. */
enum { SPARE_JOBS = 64, SPARE_OPERATIONS = 512, SPARE_CANDIDATES = 1024 };

bool js_job_table_has_room(const js_job_table *job_table, const js_job_draft *job) {
    const js_instance *instance = job_table->instance;
    return instance->job_count < job_table->capacity.jobs &&
           instance->operation_count + job->operation_count <= job_table->capacity.operations &&
           instance->candidate_count + job->candidate_count <= job_table->capacity.candidates;
}

/* Gives the next job its id. */
static bool begin_job(js_job_table *job_table, const char *id) {
    size_t number = 0;
    if (!js_intern(&job_table->ids, id, strlen(id), &number)) {
        return false;
    }
    uint32_t job = (uint32_t)job_table->instance->job_count;
    job_table->job_of_id[number] = job;
    job_table->entries[job].id = (uint32_t)number;
    job_table->jobs[job] = (js_live_job){.stage = JS_WAITING,
                                         .machine = (uint32_t)job_table->capacity.machines,
                                         .place = JS_NO_MACHINE};
    return true;
}

uint32_t js_job_table_add(js_job_table *job_table, const js_job_draft *job) {
    js_instance *instance = job_table->instance;
    if (!begin_job(job_table, job->id)) {
        return JS_NO_JOB;
    }
    for (size_t i = 0, first = 0; i < job->operation_count; first += job->counts[i++]) {
        js_instance_add_operation(instance, job->candidates + first, job->counts[i]);
        for (size_t k = first; k < first + job->counts[i]; k++) {
            js_instance_describe_candidate(instance, job->candidates[k].machine,
                                           &job->attributes[k]);
        }
    }
    js_instance_end_job(instance, job->release, job->due, job->weight);
    js_instance_describe_job(instance, job->detail);
    js_instance_constrain_job(instance, job->size);
    return (uint32_t)instance->job_count - 1;
}

/* Finished operations move too: the later ones' due dates follow from them. */
static bool move_job(js_job_table *next, js_job_table *job_table, uint32_t job) {
    const js_instance *old = job_table->instance;
    js_instance *instance = next->instance;
    uint32_t moved_to = job_table->entries[job].moved_to = (uint32_t)instance->job_count;
    if (!begin_job(next, js_job_table_id(job_table, job))) {
        return false;
    }
    const js_job *span = &old->jobs[job];
    memcpy(instance->candidate_details + instance->candidate_count,
           old->candidate_details + span->first_candidate,
           (span[1].first_candidate - span[0].first_candidate) * sizeof(js_candidate_detail));
    const js_operation *first = old->operations + span->first_operation;
    size_t first_operation = instance->operation_count;
    memcpy(instance->constraints->needs + instance->candidate_count,
           old->constraints->needs + span->first_candidate,
           (span[1].first_candidate - span[0].first_candidate) * sizeof(js_needs));
    memcpy(instance->constraints->operations + first_operation,
           old->constraints->operations + span->first_operation,
           first->operations_left * sizeof(js_operation_constraints));
    for (const js_operation *at = first; at < first + first->operations_left; at++) {
        js_instance_add_operation(instance, old->candidates + at->first_candidate,
                                  at->candidate_count);
    }
    js_instance_end_job(instance, first->release, first->due, first->weight);
    js_instance_describe_job(instance, old->job_details[job]);
    js_instance_constrain_job(instance, old->constraints->jobs[job].size);
    memcpy(instance->families + first_operation, old->families + span->first_operation,
           first->operations_left * sizeof(uint32_t));
    next->ties[moved_to] = job_table->ties[job];
    next->jobs[moved_to] = job_table->jobs[job];
    return true;
}

static bool move_links(js_job_table *next, const js_job_table *job_table, js_error *error) {
    const js_constraints *c = job_table->instance->constraints;
    for (size_t i = 0; i < next->instance->job_count; i++) {
        uint32_t *other = &next->ties[i].next_in_batch;
        *other = *other > 0 ? job_table->entries[*other - 1].moved_to + 1 : 0;
    }
    bool ok = true;
    for (size_t i = 0; ok && i < c->link_count; i++) {
        js_part_link link = c->links[i];
        ok = job_table->jobs[link.part].stage == JS_ABSENT ||
             job_table->jobs[link.assembly].stage == JS_ABSENT ||
             js_instance_add_part(next->instance, job_table->entries[link.assembly].moved_to,
                                  job_table->entries[link.part].moved_to, error);
    }
    return ok;
}

static js_instance_capacity capacity_for(const js_job_table *job_table, size_t machines,
                                         const js_job_draft *job) {
    js_instance_capacity room = {machines, SPARE_JOBS, SPARE_OPERATIONS + job->operation_count,
                                 SPARE_CANDIDATES + job->candidate_count};
    for (size_t i = 0; job_table->instance && i < job_table->instance->job_count; i++) {
        const js_job *span = &job_table->instance->jobs[i];
        if (job_table->jobs[i].stage != JS_ABSENT) {
            room.jobs += 2;
            room.operations += 2 * (size_t)(span[1].first_operation - span[0].first_operation);
            room.candidates += 2 * (size_t)(span[1].first_candidate - span[0].first_candidate);
        }
    }
    return room;
}

bool js_job_table_renew(js_job_table *next, js_job_table *job_table, const js_shop *shop,
                        const js_job_draft *job, js_error *error) {
    js_instance_capacity room = capacity_for(job_table, shop->machine_names.count, job);
    *next = (js_job_table){.instance = js_instance_create(room, error), .capacity = room};
    if (!next->instance) {
        return false;
    }
    next->instance->shop = shop;
    next->jobs = js_array(room.jobs, sizeof *next->jobs);
    next->entries = js_array(room.jobs, sizeof *next->entries);
    next->job_of_id = js_array(room.jobs, sizeof *next->job_of_id);
    next->ties = js_array(room.jobs, sizeof *next->ties);
    bool ok = next->jobs && next->entries && next->job_of_id && next->ties &&
              js_instance_allow_details(next->instance, room, error) &&
              js_instance_allow_constraints(next->instance, room, error);
    for (uint32_t i = 0; ok && job_table->instance && i < job_table->instance->job_count; i++) {
        ok = job_table->jobs[i].stage == JS_ABSENT || move_job(next, job_table, i);
    }
    ok = ok && (!job_table->instance || move_links(next, job_table, error));
    if (!ok) {
        js_job_table_destroy(next);
    }
    return ok || js_out_of_memory(error);
}

void js_job_table_destroy(js_job_table *job_table) {
    js_instance_destroy(job_table->instance);
    free(job_table->jobs);
    free(job_table->ties);
    free(job_table->entries);
    js_interner_destroy(&job_table->ids);
    free(job_table->job_of_id);
    *job_table = (js_job_table){0};
}

uint32_t js_job_table_find(const js_job_table *job_table, const char *id) {
    size_t number = js_interner_find(&job_table->ids, id, strlen(id));
    if (number == JS_NOT_FOUND) {
        return JS_NO_JOB;
    }
    uint32_t job = job_table->job_of_id[number];
    return job_table->jobs[job].stage == JS_ABSENT ? JS_NO_JOB : job;
}
