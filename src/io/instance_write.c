#include "io/instance_write.h"

#include "base/number.h"
#include "io/csv.h"

static void add_name(js_text *csv, char *const *names, size_t number) {
    if (names) {
        js_csv_add_text(csv, names[number]);
    } else {
        js_text_printf(csv, "%zu", number + 1);
    }
}

static size_t operation_number(const js_instance *instance, size_t job, size_t operation) {
    return operation - instance->jobs[job].first_operation + instance->first_operation_number;
}

static void write_job(const js_instance *instance, size_t job, js_text *csv) {
    const js_job *span = &instance->jobs[job];
    const js_operation *first = &instance->operations[span->first_operation];
    js_number_text release = js_number_format(first->release);
    js_number_text due = js_number_format(first->due);
    js_number_text weight = js_number_format(first->weight);
    for (size_t at = span[0].first_operation; at < span[1].first_operation; at++) {
        const js_operation *operation = &instance->operations[at];
        const js_candidate *candidates = instance->candidates + operation->first_candidate;
        for (size_t i = 0; i < operation->candidate_count; i++) {
            add_name(csv, instance->job_names, job);
            js_text_printf(csv, ",%s,%s,%s,%zu,", release.digits, due.digits, weight.digits,
                           operation_number(instance, job, at));
            add_name(csv, instance->machine_names, candidates[i].machine);
            js_text_printf(csv, ",%s\n", js_number_format(candidates[i].time).digits);
        }
    }
}

void js_instance_write(const js_instance *instance, js_text *csv) {
    js_text_add(csv, "job,release,due,weight,operation,machine,processing_time\n");
    for (size_t job = 0; job < instance->job_count; job++) {
        write_job(instance, job, csv);
    }
}

void js_schedule_write(const js_instance *instance, const js_placement *schedule, js_text *csv) {
    js_text_add(csv, "job,operation,machine,start,end\n");
    for (size_t job = 0; job < instance->job_count; job++) {
        const js_job *span = &instance->jobs[job];
        for (size_t at = span[0].first_operation; at < span[1].first_operation; at++) {
            add_name(csv, instance->job_names, job);
            js_text_printf(csv, ",%zu,", operation_number(instance, job, at));
            add_name(csv, instance->machine_names, schedule[at].machine);
            js_text_printf(csv, ",%s,%s\n", js_number_format(schedule[at].start).digits,
                           js_number_format(schedule[at].end).digits);
        }
    }
}
