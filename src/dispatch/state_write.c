#include "base/file.h"
#include "dispatch/state.h"
#include "dispatch/state_constraints.h"
#include "dispatch/status_json.h"
#include "problem/shop/shop_json.h"

static void write_machine(const jitshop_dispatcher *d, uint32_t number, js_json_writer *json) {
    const js_machine *machine = js_machine_at(&d->state, number);
    jitshop_machine_status status = js_dispatcher_machine(d, number);
    js_json_begin_object(json, NULL);
    js_json_write_string(json, "name", status.name);
    js_json_write_switch(json, "down", status.down);
    js_json_write_switch(json, "stirred", machine->pending);
    js_json_write_string(json, "running", status.running);
    js_json_write_string(json, "advised", status.advised);
    js_json_write_number(json, "busy_until", machine->busy_until);
    js_json_write_number(json, "since", machine->since);
    js_json_write_number(json, "free_at", d->state.queues.view.free_at[number]);
    js_json_write_number(json, "queued_work", machine->queued_work);
    js_json_write_number(json, "paused_work", machine->paused_work);
    js_json_write_number(json, "started", machine->started);
    js_json_write_number(json, "started_work", machine->started_work);
    js_json_write_number(json, "started_wait", machine->started_wait);
    js_json_write_number(json, "joined_sum", machine->joined_sum);
    js_json_write_number(json, "inbound_work", machine->inbound_work);
    js_json_write_number(json, "open_until", machine->open_until);
    js_json_write_number(json, "opens", machine->opens);
    js_json_write_switch(json, "keeps_queue", machine->keeps_queue);
    js_json_write_string(json, "family", status.family);
    if (machine->running &&
        machine->running !=
            js_state_operation(&d->state, js_state_job_of(&d->state, machine->running))) {
        js_json_write_count(json, "operation", js_dispatcher_number_of(d, machine->running));
    }
    if (machine->running && (machine->processed != 0 || machine->processed_at > machine->since)) {
        js_json_write_number(json, "processed", machine->processed);
        js_json_write_number(json, "processed_at", fmax(machine->processed_at, machine->since));
    }
    if (machine->changed_at > 0) {
        js_json_write_number(json, "changed_at", machine->changed_at);
    }
    js_dispatcher_write_batch(d, number, json);
    if (d->state.resources) {
        js_write_holding(d, number, json);
    }
    js_json_begin_list(json, "queue");
    for (size_t place = 0; place < machine->queued; place++) {
        const js_waiting *row = &machine->queue[place];
        js_json_begin_object(json, NULL);
        js_json_write_string(json, "job", js_dispatcher_id_of(d, row->operation));
        js_json_write_number(json, "joined", row->joined);
        js_json_end(json);
    }
    js_json_end(json);
    js_json_end(json);
}

static void write_operation(const jitshop_dispatcher *d, const js_operation *operation,
                            js_json_writer *json) {
    const js_candidate *candidates = d->state.queues.candidates + operation->first_candidate;
    const js_instance *jobs = d->state.instance;
    uint32_t of_job = jobs->job_details[js_state_job_of(&d->state, operation)].family;
    js_json_begin_object(json, NULL);
    for (size_t i = 0; i < operation->candidate_count; i++) {
        const char *machine = js_dispatcher_machine_name(d, candidates[i].machine);
        js_attributes own = js_attributes_of(jobs, (size_t)(operation - jobs->operations),
                                             operation->first_candidate + i);
        if (!js_attribute_features(&own) && own.family == of_job) {
            js_json_write_number(json, machine, candidates[i].time);
            continue;
        }
        js_json_begin_object(json, machine);
        js_json_write_number(json, "time", candidates[i].time);
        if (own.detail.setup == 0) { /* a state always has it */
            js_json_write_number(json, "setup", own.detail.setup);
        }
        js_attributes_write(&own, JS_OF_EITHER, d->shop, json);
        if (own.family != of_job) {
            js_json_write_string(json, "family",
                                 own.family ? js_shop_family_name(d->shop, own.family) : "");
        }
        js_json_end(json);
    }
    js_json_end(json);
}

static void write_details(const jitshop_dispatcher *d, uint32_t job, js_json_writer *json) {
    const js_live_job *live = &d->state.jobs[job];
    const js_job_detail *detail = &d->job_table.instance->job_details[job];
    if (detail->family != JS_NO_FAMILY) {
        js_json_write_string(json, "family", js_shop_family_name(d->shop, detail->family));
    }
    if (detail->urgent) {
        js_json_write_switch(json, "urgent", true);
    }
    if (live->place != JS_NO_MACHINE) {
        js_json_write_string(json, "place", js_dispatcher_machine_name(d, live->place));
    }
    if (live->stage == JS_MOVING) {
        js_json_write_string(json, "bound_for", js_dispatcher_machine_name(d, live->machine));
        js_json_write_number(json, "arrival", live->arrival);
    }
    if (live->stage == JS_SHARED) {
        js_json_write_number(json, "shared_since", live->ready);
    }
}

static void write_job(const jitshop_dispatcher *d, uint32_t job, js_json_writer *json) {
    const js_live_job *live = &d->state.jobs[job];
    const js_operation *first = js_state_operation(&d->state, job) - live->done;
    js_json_begin_object(json, NULL);
    js_json_write_string(json, "job", js_job_table_id(&d->job_table, job));
    js_json_write_number(json, "release", first->release);
    js_json_write_number(json, "due", first->due);
    js_json_write_number(json, "weight", first->weight);
    js_json_write_number(json, "done", live->done + (live->stage == JS_ABSENT));
    if (live->stage == JS_WAITING && live->machine < d->state.machine_count) {
        js_json_write_string(json, "left", js_dispatcher_machine_name(d, live->machine));
    }
    write_details(d, job, json);
    js_write_job_constraints(d, job, json);
    js_json_begin_list(json, "operations");
    for (size_t i = 0; i < first->operations_left; i++) {

        write_operation(d, first + i, json);
    }
    js_json_end(json);
    js_json_end(json);
}

static size_t format_needed(const jitshop_dispatcher *d) {
    if (js_state_has_constraints(d)) {
        return 3;
    }
    for (uint32_t job = 0; job < d->job_table.instance->job_count; job++) {
        if (d->state.jobs[job].stage == JS_SHARED) {
            return 2;
        }
    }
    return 1;
}

void js_dispatch_state_write(const jitshop_dispatcher *d, js_text *text) {
    js_job_table_settle(&d->job_table);
    js_json_writer json = {.text = text};
    js_json_begin_object(&json, NULL);
    js_json_write_count(&json, "format", format_needed(d));
    js_json_write_number(&json, "start", d->start);
    js_json_write_number(&json, "time", d->told_time);
    js_json_write_string(&json, "random", js_hex_format(d->state.queues.random.counter).digits);
    if (d->state.resources && d->state.resources->next_shift_change <= d->state.now) {
        js_json_write_switch(&json, "shift_changed", true);
    }
    if (d->numbered.answer.length > 0) {
        js_json_write_count(&json, "sequence", d->numbered.sequence);
        js_json_write_string(&json, "line_hash", js_hex_format(d->numbered.hash).digits);
        js_json_write_string(&json, "answer", d->numbered.answer.data);
    }

    js_json_begin_lines(&json, "machines", 2);
    for (uint32_t number = 0; number < d->state.machine_count; number++) {
        write_machine(d, number, &json);
    }
    js_json_break(&json, 0);
    js_json_end(&json);

    js_json_begin_lines(&json, "jobs", 2);
    for (uint32_t job = 0; job < d->job_table.instance->job_count; job++) {
        if (js_is_in_shop(&d->state, job)) {
            write_job(d, job, &json);
        }
    }
    js_json_break(&json, 0);
    js_json_end(&json);

    if (d->shop->definition) {
        js_shop_write(d->shop, &json, 2);
    }
    js_json_end_line(&json);
}

bool js_dispatch_state_save(const jitshop_dispatcher *d, const char *path, js_error *error) {
    js_text text = {0};
    js_dispatch_state_write(d, &text);
    bool ok = js_file_write(path, &text, error);
    js_text_destroy(&text);
    return ok;
}
