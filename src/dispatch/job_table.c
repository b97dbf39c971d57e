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

static bool name_job(js_job_table *job_table, uint32_t job, const char *id) {
    size_t number = 0;
    if (!js_intern(&job_table->ids, id, strlen(id), &number)) {
        return false;
    }
    job_table->job_of_id[number] = job;
    job_table->id_of_job[job] = (uint32_t)number;
    return true;
}

uint32_t js_job_table_add(js_job_table *job_table, const js_job_draft *job) {
    js_instance *instance = job_table->instance;
    if (!name_job(job_table, (uint32_t)instance->job_count, job->id)) {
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

bool js_job_table_renew(js_job_table *next, const js_job_table *job_table, js_job_moves *moves,
                        const js_shop *shop, const js_job_draft *job, js_error *error) {
    js_instance_capacity used = {0};
    js_job_moves_measure(moves, &used);
    js_instance_capacity room = {shop->machine_names.count, 2 * used.jobs + SPARE_JOBS,
                                 2 * used.operations + SPARE_OPERATIONS + job->operation_count,
                                 2 * used.candidates + SPARE_CANDIDATES + job->candidate_count};
    *next = (js_job_table){.instance = js_instance_create_detailed(room, shop, true, error),
                           .capacity = room};
    if (!next->instance) {
        return false;
    }
    next->id_of_job = js_array(room.jobs, sizeof *next->id_of_job);
    next->job_of_id = js_array(room.jobs, sizeof *next->job_of_id);
    next->unpassed = js_unpassed_create(room.jobs);
    bool ok = next->unpassed && next->id_of_job && next->job_of_id &&
              js_instance_copy_jobs(next->instance, moves, NULL, error);
    for (size_t i = 0; ok && i < moves->count; i++) {
        ok = name_job(next, moves->items[i].to, js_job_table_id(job_table, moves->items[i].from));
    }
    if (!ok) {
        js_job_table_destroy(next);
    }
    return ok || js_out_of_memory(error);
}

void js_job_table_destroy(js_job_table *job_table) {
    js_instance_destroy(job_table->instance);
    free(job_table->id_of_job);
    js_interner_destroy(&job_table->ids);
    free(job_table->job_of_id);
    free(job_table->unpassed);
    *job_table = (js_job_table){0};
}

uint32_t js_job_table_find(const js_job_table *job_table, const char *id) {
    size_t number = js_interner_find(&job_table->ids, id, strlen(id));
    return number == JS_NOT_FOUND ? JS_NO_JOB : job_table->job_of_id[number];
}
