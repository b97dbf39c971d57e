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

/* The optional columns that the file has. */
typedef struct {
    bool attributes[JS_ATTRIBUTE_COUNT];
    bool urgent, cancelled;
} extras;

static extras extras_of(const js_instance *instance) {
    extras used = {0};
    for (size_t i = JS_NEEDS; i <= JS_TRANSFER; i++) {
        used.attributes[i] = instance->constraints;
    }
    for (size_t job = 0; instance->job_details && job < instance->job_count; job++) {
        used.urgent |= instance->job_details[job].urgent;
        used.cancelled |= js_is_cancelled(instance, job);
    }
    for (size_t at = 0; instance->job_details && at < instance->operation_count; at++) {
        const js_operation *operation = &instance->operations[at];
        for (size_t i = 0; i < operation->candidate_count; i++) {
            js_attributes own = js_attributes_of(instance, at, operation->first_candidate + i);
            JS_EACH_ATTRIBUTE(a) {
                used.attributes[JS_ATTRIBUTE_INDEX(a)] |= js_is_given(&own, a);
            }
        }
    }
    return used;
}

static void add_list(js_text *csv, js_text *list) {
    js_text_add(csv, ",");
    js_csv_add_text(csv, js_text_string(list));
    csv->failed |= list->failed;
    js_text_destroy(list);
}

/* The table's rows from `first` until `past`. Without `own`, their titles. */
static void add_attributes(js_text *csv, const js_shop *shop, const extras *used,
                           const js_attributes *own, size_t first, size_t past) {
    for (size_t i = first; i < past; i++) {
        const js_attribute *a = &js_attribute_table[i];
        js_text list = {0};
        if (!used->attributes[i]) {
            continue;
        }
        if (!own) {
            js_text_printf(csv, ",%s", a->column);
        } else if (a->kind == JS_RESOURCE_LIST) {
            js_needs_print(own->needs, shop, i == JS_SETUP_NEEDS, &list);
            add_list(csv, &list);
        } else if (a->kind == JS_FAMILY_NAME) {
            js_text_add(csv, ",");
            js_csv_add_text(csv, js_is_given(own, a) ? js_shop_family_name(shop, own->family) : "");
        } else {
            add_number(csv, js_is_given(own, a) || js_is_of(a, JS_OF_CANDIDATE) ? JS_VALUE(own, a)
                                                                                : NAN);
        }
    }
}

static void add_extras(js_text *csv, const js_instance *instance, const extras *used, size_t job,
                       js_attributes own) {
    const js_constraints *c = instance->constraints;
    add_attributes(csv, instance->shop, used, &own, 0, JS_NEEDS);
    if (used->urgent) {
        js_text_add(csv, instance->job_details[job].urgent ? ",yes" : ",no");
    }
    if (used->cancelled) {
        add_number(csv, instance->job_details[job].cancelled);
    }
    add_attributes(csv, instance->shop, used, &own, JS_NEEDS, JS_WAIT);
    if (c) {
        js_text parts = {0};
        js_number_text room;
        JS_EACH_LINK(link, c, c->jobs[job].first_as_assembly, next_of_assembly) {
            js_text_printf(&parts, "%s%s", parts.length > 0 ? ";" : "",
                           js_job_name(instance, link->part, &room));
        }
        add_list(csv, &parts);
    }
    add_attributes(csv, instance->shop, used, &own, JS_WAIT, JS_ATTRIBUTE_COUNT);
    if (c && instance->features & JS_HAS_BATCHES) {
        add_number(csv, c->jobs[job].size);
    }
}

static void write_job(const js_instance *instance, size_t job, const extras *used, js_text *csv) {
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
            add_extras(csv, instance, used, job,
                       js_attributes_of(instance, at, operation->first_candidate + i));
            js_text_add(csv, "\n");
        }
    }
}

void js_instance_write(const js_instance *instance, js_text *csv) {
    extras used = extras_of(instance);
    js_text_add(csv, "job,release,due,weight,operation,machine,processing_time");
    add_attributes(csv, NULL, &used, NULL, 0, JS_NEEDS);
    js_text_printf(csv, "%s%s", used.urgent ? ",urgent" : "",
                   used.cancelled ? ",cancelled_at" : "");
    add_attributes(csv, NULL, &used, NULL, JS_NEEDS, JS_WAIT);
    js_text_add(csv, instance->constraints ? ",after" : "");
    add_attributes(csv, NULL, &used, NULL, JS_WAIT, JS_ATTRIBUTE_COUNT);
    js_text_add(csv, instance->features & JS_HAS_BATCHES ? ",size\n" : "\n");
    for (size_t job = 0; job < instance->job_count; job++) {
        write_job(instance, job, &used, csv);
    }
}
