#include "base/file.h"
#include "dispatch/job_json.h"
#include "dispatch/state.h"
#include "problem/shop/shop_json.h"

#include <inttypes.h>

static void write_machine(const jitshop_dispatcher *d, uint32_t number, js_text *text) {
    const js_machine *machine = &d->floor.shop.view.machines[number];
    const js_station *station = &d->floor.stations[number];
    jitshop_machine_status status = jitshop_dispatcher_machine(d, number);
    js_text_add(text, "{\"name\": ");
    js_json_add_string(text, status.name);
    js_add_switch_member(text, "down", status.down);
    js_add_switch_member(text, "stirred", station->stirred);
    js_add_name_member(text, "running", status.running);
    js_add_name_member(text, "advised", status.advised);
    js_add_number_member(text, "busy_until", machine->busy_until);
    js_add_number_member(text, "free_at", d->floor.shop.view.free_at[number]);
    js_add_number_member(text, "queued_work", station->queued_work);
    js_add_number_member(text, "paused_work", station->paused_work);
    js_add_number_member(text, "started", machine->started);
    js_add_number_member(text, "started_work", machine->started_work);
    js_add_number_member(text, "started_wait", machine->started_wait);
    js_add_number_member(text, "joined_sum", machine->joined_sum);
    js_add_number_member(text, "inbound_work", station->inbound_work);
    js_add_number_member(text, "open_until", station->open_until);
    js_add_number_member(text, "opens", station->opens);
    js_add_switch_member(text, "keeps_queue", station->keeps_queue);
    js_add_name_member(text, "family", status.family);
    js_text_add(text, ", \"queue\": [");
    for (size_t place = 0; place < machine->queued; place++) {
        const js_waiting *row = &machine->queue[place];
        js_text_add(text, place > 0 ? ", {\"job\": " : "{\"job\": ");
        js_json_add_string(text, js_dispatcher_id_of(d, row->operation));
        js_add_number_member(text, "joined", row->joined);
        js_text_add(text, "}");
    }
    js_text_add(text, "]}");
}

static void write_operation(const jitshop_dispatcher *d, const js_operation *operation,
                            js_text *text) {
    const js_candidate *candidates = d->floor.shop.candidates + operation->first_candidate;
    for (size_t i = 0; i < operation->candidate_count; i++) {
        js_text_add(text, i > 0 ? ", " : "{");
        js_json_add_string(text, js_dispatcher_machine_name(d, candidates[i].machine));
        double setup = d->floor.instance->candidate_details[operation->first_candidate + i].setup;
        js_text_add(text, setup > 0 ? ": {\"time\": " : ": ");
        js_json_add_number(text, candidates[i].time);
        if (setup > 0) {
            js_add_number_member(text, "setup", setup);
            js_text_add(text, "}");
        }
    }
    js_text_add(text, "}");
}

static void write_details(const jitshop_dispatcher *d, uint32_t job, js_text *text) {
    const js_live_job *live = &d->roster.jobs[job];
    const js_job_detail *detail = &d->roster.instance->job_details[job];
    if (detail->family != JS_NO_FAMILY) {
        js_add_name_member(text, "family", js_plant_family_name(d->plant, detail->family));
    }
    if (detail->urgent) {
        js_add_switch_member(text, "urgent", true);
    }
    if (live->place != JS_NO_MACHINE) {
        js_add_name_member(text, "place", js_dispatcher_machine_name(d, live->place));
    }
    if (live->stage == JS_MOVING) {
        js_add_name_member(text, "bound_for", js_dispatcher_machine_name(d, live->machine));
        js_add_number_member(text, "arrival", live->arrival);
    }
}

static void write_job(const jitshop_dispatcher *d, uint32_t job, js_text *text) {
    const js_live_job *live = &d->roster.jobs[job];
    const js_operation *first = js_floor_operation(&d->floor, job) - live->done;
    js_text_add(text, "{\"job\": ");
    js_json_add_string(text, js_roster_id(&d->roster, job));
    js_add_number_member(text, "release", first->release);
    js_add_number_member(text, "due", first->due);
    js_add_number_member(text, "weight", first->weight);
    js_add_number_member(text, "done", live->done);
    if (live->stage == JS_WAITING && live->machine < d->floor.machine_count) {
        js_add_name_member(text, "left", js_dispatcher_machine_name(d, live->machine));
    }
    write_details(d, job, text);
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
                   d->floor.shop.random.counter);
    for (uint32_t number = 0; number < d->floor.machine_count; number++) {
        js_text_add(text, number > 0 ? ",\n  " : "\n  ");
        write_machine(d, number, text);
    }
    js_text_add(text, "\n], \"jobs\": [");
    const char *lead = "\n  ";
    for (uint32_t job = 0; job < d->roster.instance->job_count; job++) {
        if (d->roster.jobs[job].stage != JS_ABSENT) {
            js_text_add(text, lead);
            write_job(d, job, text);
            lead = ",\n  ";
        }
    }
    js_text_add(text, "\n]");
    if (d->plant->definition) {
        js_text_add(text, ", \"shop\": ");
        js_plant_write(d->plant, "  ", text);
    }
    js_text_add(text, "}\n");
}

bool js_dispatch_state_save(const jitshop_dispatcher *d, const char *path, js_error *error) {
    js_text text = {0};
    js_dispatch_state_write(d, &text);
    bool ok = js_file_write(path, &text, error);
    js_text_destroy(&text);
    return ok;
}
