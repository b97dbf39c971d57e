#include "dispatch/status_json.h"
#include "sim/state/batches.h"

static void write_queue(const jitshop_dispatcher *d, size_t number, bool shared,
                        js_json_writer *json) {
    const js_machine *machine = js_machine_at(&d->state, (uint32_t)number);
    js_json_begin_list(json, shared ? "can_pull" : "queue");
    for (size_t place = 0; place < machine->queued; place++) {
        if (js_dispatcher_is_shared(d, &machine->queue[place]) == shared) {
            js_json_write_string(json, NULL,
                                 js_dispatcher_id_of(d, machine->queue[place].operation));
        }
    }
    js_json_end(json);
}

void js_dispatcher_write_members(const jitshop_dispatcher *d, uint32_t machine,
                                 js_json_writer *json) {
    js_json_begin_list(json, "resources");
    for (size_t i = 0; js_dispatcher_member(d, machine, i); i++) {
        js_json_write_string(json, NULL, js_dispatcher_member(d, machine, i));
    }
    js_json_end(json);
}

void js_dispatcher_write_batch(const jitshop_dispatcher *d, uint32_t machine,
                               js_json_writer *json) {
    uint32_t job = js_job_running_on(&d->state, machine);
    if (job != JS_NO_JOB && d->state.jobs[job].machine == machine &&
        js_next_in_batch(&d->state, job) != JS_NO_JOB) {
        js_json_begin_list(json, "batch");
        while ((job = js_next_in_batch(&d->state, job)) != JS_NO_JOB) {
            js_json_write_string(json, NULL, js_job_table_id(&d->job_table, job));
        }
        js_json_end(json);
    }
}

static void write_machine(const jitshop_dispatcher *d, size_t number, js_json_writer *json) {
    jitshop_machine_status status = js_dispatcher_machine(d, number);
    js_json_begin_object(json, NULL);
    js_json_write_string(json, "machine", status.name);
    js_json_write_switch(json, "down", status.down);
    js_json_write_string(json, "running", status.running);
    js_json_write_string(json, "advised", status.advised);
    js_json_write_number(json, "work", status.work);
    if (d->shop->features & JS_HAS_HOURS) {
        js_json_write_switch(json, "closed", status.closed);
    }
    if (status.family) {
        js_json_write_string(json, "family", status.family);
    }
    js_dispatcher_write_batch(d, (uint32_t)number, json);
    if (d->state.resources) {
        js_dispatcher_write_members(d, (uint32_t)number, json);
        js_json_write_switch(json, "paused", d->state.resources->holdings[number].is_paused);
    }
    write_queue(d, number, false, json);
    if (d->state.pulls) {
        write_queue(d, number, true, json);
    }
    js_json_end(json);
}

static void write_transport(const jitshop_dispatcher *d, uint32_t job, js_json_writer *json) {
    const js_live_job *live = &d->state.jobs[job];
    js_json_begin_object(json, NULL);
    js_json_write_string(json, "job", js_job_table_id(&d->job_table, job));
    js_json_write_count(json, "operation", live->done + 1);
    js_json_write_string(json, "machine", js_dispatcher_machine_name(d, live->machine));
    js_json_write_number(json, "arrival", live->arrival + d->start);
    js_json_end(json);
}

static void write_moving(const jitshop_dispatcher *d, bool in_full, js_json_writer *json) {
    js_json_begin_list(json, in_full ? "transports" : "moving");
    for (size_t place = 0; place < d->state.moving_count; place++) {
        uint32_t job = d->state.transports[d->state.first_moving + place].job;
        if (d->state.jobs[job].stage == JS_MOVING && in_full) {
            write_transport(d, job, json);
        } else if (d->state.jobs[job].stage == JS_MOVING) {
            js_json_write_string(json, NULL, js_job_table_id(&d->job_table, job));
        }
    }
    js_json_end(json);
}

void js_dispatcher_write_status(const jitshop_dispatcher *d, js_json_writer *json) {
    js_json_write_number(json, "time", d->told_time);
    js_json_begin_list(json, "machines");
    for (size_t number = 0; number < d->state.machine_count; number++) {
        write_machine(d, number, json);
    }
    js_json_end(json);
    js_json_begin_list(json, "waiting");
    for (size_t place = 0; place < d->state.waiting_count; place++) {
        js_json_write_string(json, NULL, js_job_table_id(&d->job_table, d->state.waiting[place]));
    }
    for (uint32_t job = 0; job < d->job_table.instance->job_count; job++) {
        js_stage stage = d->state.jobs[job].stage;
        if (stage == JS_SHARED || stage == JS_RESTING || stage == JS_HELD) {
            js_json_write_string(json, NULL, js_job_table_id(&d->job_table, job));
        }
    }
    js_json_end(json);
    if (d->shop->transport) {
        write_moving(d, false, json);
        write_moving(d, true, json);
    }
    if (d->numbered.answer.length > 0) {
        js_json_write_count(json, "sequence", d->numbered.sequence);
    }
}
