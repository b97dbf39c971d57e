#include "base/file.h"
#include "io/dispatch_json.h"
#include "io/dispatch_state.h"

#include <inttypes.h>

static void write_machine(const jitshop_dispatcher *d, uint32_t number, js_text *text) {
    const js_machine *machine = &d->shop.view.machines[number];
    const js_station *station = &d->stations[number];
    jitshop_machine_status status = jitshop_dispatcher_machine(d, number);
    js_text_add(text, "{\"name\": ");
    js_json_add_string(text, status.name);
    js_add_switch_member(text, "down", status.down);
    js_add_switch_member(text, "stirred", station->stirred);
    js_add_name_member(text, "running", status.running);
    js_add_name_member(text, "advised", status.advised);
    js_add_number_member(text, "busy_until", machine->busy_until);
    js_add_number_member(text, "free_at", d->shop.view.free_at[number]);
    js_add_number_member(text, "queued_work", station->queued_work);
    js_add_number_member(text, "paused_work", station->paused_work);
    js_add_number_member(text, "started", machine->started);
    js_add_number_member(text, "started_work", machine->started_work);
    js_add_number_member(text, "started_wait", machine->started_wait);
    js_add_number_member(text, "joined_sum", machine->joined_sum);
    js_text_add(text, ", \"queue\": [");
    for (size_t place = 0; place < machine->queued; place++) {
        const js_waiting *row = &machine->queue[place];
        js_text_add(text, place > 0 ? ", {\"job\": " : "{\"job\": ");
        js_json_add_string(text,
                           js_roster_id(&d->roster, js_roster_job_of(&d->roster, row->operation)));
        js_add_number_member(text, "joined", row->joined);
        js_text_add(text, "}");
    }
    js_text_add(text, "]}");
}

static void write_operation(const jitshop_dispatcher *d, const js_operation *operation,
                            js_text *text) {
    const js_candidate *candidates = d->shop.candidates + operation->first_candidate;
    for (size_t i = 0; i < operation->candidate_count; i++) {
        js_text_add(text, i > 0 ? ", " : "{");
        js_json_add_string(text, js_floor_machine_name(d, candidates[i].machine));
        js_text_add(text, ": ");
        js_json_add_number(text, candidates[i].time);
    }
    js_text_add(text, "}");
}

static void write_job(const jitshop_dispatcher *d, uint32_t job, js_text *text) {
    const js_live_job *live = &d->roster.jobs[job];
    const js_operation *first = js_roster_operation(&d->roster, job) - live->done;
    js_text_add(text, "{\"job\": ");
    js_json_add_string(text, js_roster_id(&d->roster, job));
    js_add_number_member(text, "release", first->release);
    js_add_number_member(text, "due", first->due);
    js_add_number_member(text, "weight", first->weight);
    js_add_number_member(text, "done", live->done);
    if (live->stage == JITSHOP_JOB_WAITING && live->machine < d->machine_count) {
        js_add_name_member(text, "left", js_floor_machine_name(d, live->machine));
    }
    js_text_add(text, ", \"operations\": [");
    for (size_t i = 0; i < first->operations_left; i++) {
        js_text_add(text, i > 0 ? ", " : "");
        write_operation(d, first + i, text);
    }
    js_text_add(text, "]}");
}

void js_dispatch_state_write(const jitshop_dispatcher *d, js_text *text) {
    js_text_printf(text, "{\"format\": %d", JS_DISPATCH_STATE_FORMAT);
    js_add_number_member(text, "start", d->start);
    js_add_number_member(text, "time", d->told_time);
    js_text_printf(text, ", \"random\": \"%016" PRIx64 "\", \"machines\": [",
                   d->shop.random.counter);
    for (uint32_t number = 0; number < d->machine_count; number++) {
        js_text_add(text, number > 0 ? ",\n  " : "\n  ");
        write_machine(d, number, text);
    }
    js_text_add(text, "\n], \"jobs\": [");
    const char *lead = "\n  ";
    for (uint32_t job = 0; job < d->roster.instance->job_count; job++) {
        if (d->roster.jobs[job].stage != JITSHOP_JOB_ABSENT) {
            js_text_add(text, lead);
            write_job(d, job, text);
            lead = ",\n  ";
        }
    }
    js_text_add(text, "\n]}\n");
}

bool js_dispatch_state_save(const jitshop_dispatcher *d, const char *path, js_error *error) {
    js_text text = {0};
    js_dispatch_state_write(d, &text);
    bool ok = js_file_write(path, &text, error);
    js_text_destroy(&text);
    return ok;
}
