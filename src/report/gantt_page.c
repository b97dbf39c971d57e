/* A schedule's data for its page, in the shape that web/types.d.ts gives. Rows are arrays, since
 * there may be very many. */
#include "format/json_text.h"
#include "report/assets.h"
#include "report/gantt.h"
#include "report/page.h"

#include <math.h>

static void add_numbers(js_text *data, const double *numbers, size_t count) {
    for (size_t i = 0; i < count; i++) {
        js_text_add(data, i > 0 ? "," : "");
        js_json_add_number(data, numbers[i]);
    }
    js_text_add(data, "]");
}

static void add_jobs(js_text *data, const js_gantt *gantt) {
    const js_instance *instance = gantt->instance;
    js_number_text room;
    js_text_add(data, "\"jobs\": [");
    for (size_t job = 0; job < instance->job_count; job++) {
        const js_operation *first = &instance->operations[instance->jobs[job].first_operation];
        js_text_add(data, job > 0 ? ",\n[" : "\n[");
        js_json_add_string(data, js_gantt_job_name(gantt, job, &room));
        js_text_add(data, ",");
        add_numbers(data,
                    (const double[]){first->release, first->due, gantt->jobs[job].outcome,
                                     gantt->jobs[job].tardiness},
                    4);
    }
    js_text_add(data, "],\n");
}

static void add_operations(js_text *data, const js_gantt *gantt) {
    const js_instance *instance = gantt->instance;
    const char *lead = "\n[";
    js_text_add(data, "\"operations\": [");
    for (size_t job = 0; job < instance->job_count; job++) {
        const js_job *span = &instance->jobs[job];
        for (size_t at = span[0].first_operation;
             at < span[1].first_operation && gantt->schedule[at].machine != JS_NO_MACHINE; at++) {
            const js_placement *p = &gantt->schedule[at];
            js_text_add(data, lead);
            add_numbers(data,
                        (const double[]){(double)job,
                                         (double)js_operation_number(instance, job, at), p->machine,
                                         p->start, fmax(p->start, p->setup_end), p->end},
                        6);
            lead = ",\n[";
        }
    }
    js_text_add(data, "],\n");
}

static void add_machines(js_text *data, const js_gantt *gantt) {
    js_number_text room;
    js_text_add(data, "\"machines\": [");
    for (size_t machine = 0; machine < gantt->instance->machine_count; machine++) {
        js_text_add(data, machine > 0 ? ", " : "");
        js_json_add_string(data, js_gantt_machine_name(gantt, machine, &room));
    }
    js_text_printf(data, "],\n\"downtimeIsCut\": %s, \"downtimes\": [",
                   gantt->downtime_is_cut ? "true" : "false");
    for (size_t i = 0; i < gantt->downtime_count; i++) {
        const js_downtime *d = &gantt->downtimes[i];
        js_text_add(data, i > 0 ? ",\n[" : "\n[");
        add_numbers(data, (const double[]){d->machine, d->from, d->to, d->broken}, 4);
    }
    js_text_add(data, "],\n");
}

void js_gantt_write_page(const js_gantt *gantt, js_text *page) {
    const js_timeline *timeline = &gantt->timeline;
    js_text data = {0};
    js_text_add(&data, "{");
    add_jobs(&data, gantt);
    add_operations(&data, gantt);
    add_machines(&data, gantt);
    js_text_add(&data, "\"span\": [");
    add_numbers(&data, (const double[]){gantt->from, gantt->to}, 2);
    js_text_printf(&data, ", \"unit\": \"%s\", \"unitSeconds\": ",
                   timeline->unit > 0 ? js_time_unit_name(timeline->unit) : "");
    js_json_add_number(&data, timeline->unit);
    js_text_add(&data, ", \"origin\": ");
    js_json_add_number(&data, timeline->dated ? timeline->origin : NAN);
    js_text_add(&data, "}");
    js_page_write(gantt->title, &data, js_gantt_script, page);
    js_text_destroy(&data);
}
