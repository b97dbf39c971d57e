#include "problem/instance/instance_write.h"

#include "format/csv.h"

#include <math.h>
#include <stdio.h>

static const char *numbered(size_t index, js_number_text *room) {
    snprintf(room->digits, sizeof room->digits, "%zu", index + 1);
    return room->digits;
}

const char *js_job_name(const js_instance *instance, size_t job, js_number_text *room) {
    return instance->job_names ? instance->job_names[job] : numbered(job, room);
}

const char *js_machine_name(const js_instance *instance, size_t machine, js_number_text *room) {
    const js_shop *shop = instance->shop;
    return shop ? js_interner_key(&shop->machine_names, machine) : numbered(machine, room);
}

const char *js_operation_name(const js_instance *instance, size_t job, size_t operation,
                              js_number_text *room) {
    const char *label = instance->operation_labels ? instance->operation_labels[operation] : "";
    return label[0] != '\0' ? label
                            : numbered(js_operation_number(instance, job, operation) - 1, room);
}

/* An empty field for NaN and infinity. */
static void add_number(js_text *csv, double value) {
    js_text_printf(csv, ",%s", isfinite(value) ? js_number_format(value).digits : "");
}

/* The optional columns that something would be in. */
typedef struct {
    bool family, setup, actual, urgent, cancelled;
} extras;

static extras extras_of(const js_instance *instance) {
    extras used = {0};
    for (size_t job = 0; instance->job_details && job < instance->job_count; job++) {

        used.urgent |= instance->job_details[job].urgent;
        used.cancelled |= js_is_cancelled(instance, job);
    }
    for (size_t i = 0; instance->job_details && i < instance->candidate_count; i++) {
        used.setup |= instance->candidate_details[i].setup > 0;
        used.actual |= !isnan(instance->candidate_details[i].actual);
    }
    for (size_t i = 0; instance->job_details && i < instance->operation_count; i++) {
        used.family |= instance->families[i] != JS_NO_FAMILY;
    }
    return used;
}

static void add_extras(js_text *csv, const js_instance *instance, extras used, size_t job,
                       size_t operation, size_t candidate) {
    if (used.family) {
        const char *name = js_shop_family_name(instance->shop, instance->families[operation]);
        js_text_add(csv, ",");
        js_csv_add_text(csv, name ? name : "");
    }
    if (used.setup) {
        add_number(csv, instance->candidate_details[candidate].setup);
    }
    if (used.actual) {
        add_number(csv, instance->candidate_details[candidate].actual);
    }
    if (used.urgent) {
        js_text_add(csv, instance->job_details[job].urgent ? ",yes" : ",no");
    }
    if (used.cancelled) {
        add_number(csv, instance->job_details[job].cancelled);
    }
}

static void add_list(js_text *csv, js_text *list) {
    js_text_add(csv, ",");
    js_csv_add_text(csv, js_text_string(list));
    csv->failed |= list->failed;
    js_text_destroy(list);
}

static void add_constraints(js_text *csv, const js_instance *instance, size_t job, size_t operation,
                            size_t candidate) {
    const js_constraints *c = instance->constraints;
    const js_operation_constraints *own = &c->operations[operation];
    js_text lists[3] = {0};
    js_number_text room;
    js_needs_print(c->needs[candidate], instance->shop, false, &lists[0]);
    js_needs_print(c->needs[candidate], instance->shop, true, &lists[1]);
    JS_EACH_LINK(link, c, c->jobs[job].first_as_assembly, next_of_assembly) {
        js_text_printf(&lists[2], "%s%s", lists[2].length > 0 ? ";" : "",
                       js_job_name(instance, link->part, &room));
    }
    for (size_t i = 0; i < 3; i++) {
        add_list(csv, &lists[i]);
    }
    add_number(csv, own->wait_after > 0 ? own->wait_after : NAN);
    add_number(csv, own->transfer > 0 ? own->quantity : NAN);
    add_number(csv, own->transfer > 0 ? own->transfer : NAN);
    if (instance->features & JS_HAS_BATCHES) {
        add_number(csv, c->jobs[job].size);
    }
}

static void write_job(const js_instance *instance, size_t job, extras used, js_text *csv) {
    const js_job *span = &instance->jobs[job];
    const js_operation *first = &instance->operations[span->first_operation];
    js_number_text room;
    js_number_text release = js_number_format(first->release);
    js_operation counted = js_operation_as_counted(instance, job, first);
    js_number_text due =
        isfinite(counted.due) ? js_number_format(counted.due) : (js_number_text){""};
    js_number_text weight = js_number_format(counted.weight);
    for (size_t at = span[0].first_operation; at < span[1].first_operation; at++) {
        const js_operation *operation = &instance->operations[at];
        for (size_t i = 0; i < operation->candidate_count; i++) {
            const js_candidate *candidate = &instance->candidates[operation->first_candidate + i];
            js_csv_add_text(csv, js_job_name(instance, job, &room));
            js_text_printf(csv, ",%s,%s,%s,%zu,", release.digits, due.digits, weight.digits,
                           js_operation_number(instance, job, at));
            js_csv_add_text(csv, js_machine_name(instance, candidate->machine, &room));
            add_number(csv, candidate->time);
            add_extras(csv, instance, used, job, at, operation->first_candidate + i);
            if (instance->constraints) {
                add_constraints(csv, instance, job, at, operation->first_candidate + i);
            }
            js_text_add(csv, "\n");
        }
    }
}

void js_instance_write(const js_instance *instance, js_text *csv) {
    extras used = extras_of(instance);
    js_text_printf(csv, "job,release,due,weight,operation,machine,processing_time%s%s%s%s%s%s%s\n",
                   used.family ? ",family" : "", used.setup ? ",setup_time" : "",
                   used.actual ? ",actual_time" : "", used.urgent ? ",urgent" : "",
                   used.cancelled ? ",cancelled_at" : "",
                   instance->constraints
                       ? ",needs,setup_needs,after,wait_after,quantity,transfer_quantity"
                       : "",
                   instance->features & JS_HAS_BATCHES ? ",size" : "");
    for (size_t job = 0; job < instance->job_count; job++) {
        write_job(instance, job, used, csv);
    }
}
