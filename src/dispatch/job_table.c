#include "dispatch/job_table.h"

#include "base/memory.h"

#include <string.h>

/* So that a nearly empty shop does not move its jobs all the time. */
enum { SPARE_JOBS = 64, SPARE_OPERATIONS = 512, SPARE_CANDIDATES = 1024 };

bool js_roster_has_room(const js_roster *roster, const js_job_draft *job) {
    const js_instance *instance = roster->instance;
    return instance->job_count < roster->capacity.jobs &&
           instance->operation_count + job->operation_count <= roster->capacity.operations &&
           instance->candidate_count + job->candidate_count <= roster->capacity.candidates;
}

/* Gives the next job its id. */
static bool begin_job(js_roster *roster, const char *id) {
    size_t number = 0;
    if (!js_intern(&roster->ids, id, strlen(id), &number)) {
        return false;
    }
    uint32_t job = (uint32_t)roster->instance->job_count;
    roster->job_of_id[number] = job;
    roster->entries[job].id = (uint32_t)number;
    roster->jobs[job] = (js_live_job){.stage = JS_WAITING,
                                      .machine = (uint32_t)roster->capacity.machines,
                                      .place = JS_NO_MACHINE};
    return true;
}

uint32_t js_roster_add(js_roster *roster, const js_job_draft *job) {
    if (!begin_job(roster, job->id)) {
        return JS_NO_JOB;
    }
    for (size_t i = 0, first = 0; i < job->operation_count; first += job->counts[i++]) {
        js_instance_add_operation(roster->instance, job->candidates + first, job->counts[i]);
        for (size_t k = first; k < first + job->counts[i]; k++) {
            js_instance_describe_candidate(roster->instance, job->candidates[k].machine,
                                           (js_candidate_detail){.setup = job->setups[k]});
        }
    }
    js_instance_end_job(roster->instance, job->release, job->due, job->weight);
    js_instance_describe_job(roster->instance, job->detail);
    return (uint32_t)roster->instance->job_count - 1;
}

/* Finished operations move too: the later ones' due dates follow from them. */
static bool move_job(js_roster *next, js_roster *roster, uint32_t job) {
    const js_instance *old = roster->instance;
    js_instance *instance = next->instance;
    uint32_t moved_to = roster->entries[job].moved_to = (uint32_t)instance->job_count;
    if (!begin_job(next, js_roster_id(roster, job))) {
        return false;
    }
    const js_job *span = &old->jobs[job];
    memcpy(instance->candidate_details + instance->candidate_count,
           old->candidate_details + span->first_candidate,
           (span[1].first_candidate - span[0].first_candidate) * sizeof(js_candidate_detail));
    const js_operation *first = old->operations + span->first_operation;
    for (const js_operation *at = first; at < first + first->operations_left; at++) {
        js_instance_add_operation(instance, old->candidates + at->first_candidate,
                                  at->candidate_count);
    }
    js_instance_end_job(instance, first->release, first->due, first->weight);
    js_instance_describe_job(instance, old->job_details[job]);
    next->jobs[moved_to] = roster->jobs[job];
    return true;
}

static js_instance_capacity capacity_for(const js_roster *roster, size_t machines,
                                         const js_job_draft *job) {
    js_instance_capacity room = {machines, SPARE_JOBS, SPARE_OPERATIONS + job->operation_count,
                                 SPARE_CANDIDATES + job->candidate_count};
    for (size_t i = 0; roster->instance && i < roster->instance->job_count; i++) {
        const js_job *span = &roster->instance->jobs[i];
        if (roster->jobs[i].stage != JS_ABSENT) {
            room.jobs += 2;
            room.operations += 2 * (size_t)(span[1].first_operation - span[0].first_operation);
            room.candidates += 2 * (size_t)(span[1].first_candidate - span[0].first_candidate);
        }
    }
    return room;
}

bool js_roster_renew(js_roster *next, js_roster *roster, size_t machines, const js_job_draft *job,
                     js_error *error) {
    js_instance_capacity room = capacity_for(roster, machines, job);
    *next = (js_roster){.instance = js_instance_create(room, error), .capacity = room};
    if (!next->instance) {
        return false;
    }
    next->jobs = js_array(room.jobs, sizeof *next->jobs);
    next->entries = js_array(room.jobs, sizeof *next->entries);
    next->job_of_id = js_array(room.jobs, sizeof *next->job_of_id);
    bool ok = next->jobs && next->entries && next->job_of_id &&
              js_instance_allow_details(next->instance, room, error);
    for (uint32_t i = 0; ok && roster->instance && i < roster->instance->job_count; i++) {
        ok = roster->jobs[i].stage == JS_ABSENT || move_job(next, roster, i);
    }
    if (!ok) {
        js_roster_destroy(next);
    }
    return ok || js_out_of_memory(error);
}

void js_roster_destroy(js_roster *roster) {
    js_instance_destroy(roster->instance);
    free(roster->jobs);
    free(roster->entries);
    js_interner_destroy(&roster->ids);
    free(roster->job_of_id);
    *roster = (js_roster){0};
}

uint32_t js_roster_find(const js_roster *roster, const char *id) {
    size_t number = js_interner_find(&roster->ids, id, strlen(id));
    if (number == JS_NOT_FOUND) {
        return JS_NO_JOB;
    }
    uint32_t job = roster->job_of_id[number];
    return roster->jobs[job].stage == JS_ABSENT ? JS_NO_JOB : job;
}
