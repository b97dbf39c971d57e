/* A schedule's data for its page, in the shape that web/types.d.ts gives. Rows are arrays, since
 * there may be very many. */
#include "base/memory.h"
#include "format/json_writer.h"
#include "report/gantt.h"
#include "report/page.h"

#include <math.h>

static void begin_rows(js_json_writer *json, const char *key) {
    js_json_begin_lines(json, key, 0);
    js_json_compact(json);
}

static void write_jobs(js_json_writer *json, const js_gantt *gantt) {
    const js_instance *instance = gantt->instance;
    js_number_text room;
    begin_rows(json, "jobs");
    for (size_t job = 0; job < instance->job_count; job++) {
        const js_operation *first = &instance->operations[instance->jobs[job].first_operation];
        js_json_begin_list(json, NULL);
        js_json_write_string(json, NULL, js_job_name(gantt->instance, job, &room));
        js_json_write_number(json, NULL, first->release);
        js_json_write_number(json, NULL, first->due);
        js_json_write_count(json, NULL, gantt->jobs[job].outcome);
        js_json_write_number(json, NULL, gantt->jobs[job].tardiness);
        js_json_end(json);
    }
    js_json_end(json);
}

static void write_operations(js_json_writer *json, const js_gantt *gantt) {
    const js_instance *instance = gantt->instance;
    begin_rows(json, "operations");
    for (size_t job = 0; job < instance->job_count; job++) {
        const js_job *span = &instance->jobs[job];
        for (size_t at = span[0].first_operation;
             at < span[1].first_operation && gantt->schedule[at].machine != JS_NO_MACHINE; at++) {
            const js_placement *p = &gantt->schedule[at];
            const double row[] = {(double)job,
                                  (double)js_operation_number(instance, job, at),
                                  gantt->rows[at],
                                  p->start,
                                  fmax(p->start, p->setup_end),
                                  p->end};
            js_json_write_numbers(json, NULL, row, JS_COUNT(row));
        }
    }
    js_json_end(json);
}

static void write_holdings(js_json_writer *json, const js_gantt *gantt) {
    begin_rows(json, "holdings");
    for (size_t i = 0; i < gantt->holdings->count; i++) {
        const js_held *h = &gantt->holdings->items[i];
        uint32_t job = gantt->instance->job_of_operation[h->operation];
        const double row[] = {job,
                              (double)js_operation_number(gantt->instance, job, h->operation),
                              js_gantt_member_row(gantt, h->member),
                              h->from,
                              h->from,
                              h->to};
        js_json_write_numbers(json, NULL, row, JS_COUNT(row));
    }
    js_json_end(json);
}

static void write_machines(js_json_writer *json, const js_gantt *gantt) {
    js_text room = {0};
    js_json_break(json, 0);
    js_json_begin_list(json, "machines");
    for (uint32_t row = 0; row < gantt->row_count; row++) {
        js_json_write_string(json, NULL, js_gantt_row_name(gantt, row, &room));
    }
    js_json_end(json);
    js_text_destroy(&room);
    js_json_write_count(json, "machineCount", gantt->instance->machine_count);
    js_json_write_count(json, "firstMember", js_gantt_member_row(gantt, 0));
    js_json_break(json, 0);
    js_json_write_switch(json, "downtimeIsCut", gantt->downtime_is_cut);
    begin_rows(json, "downtimes");
    for (size_t i = 0; i < gantt->downtime_count; i++) {
        const js_downtime *d = &gantt->downtimes[i];
        const double row[] = {d->row, d->from, d->to, d->broken};
        js_json_write_numbers(json, NULL, row, JS_COUNT(row));
    }
    js_json_end(json);
}

/* Each is a time, and how far the wall clock is ahead of its start from then on. */
static void write_clock_changes(js_json_writer *json, const js_gantt *gantt) {
    js_json_begin_list(json, "leads");
    for (double time = fmin(gantt->from, 0); isfinite(time) && gantt->timeline.zone;) {
        const double change[] = {time, js_timeline_lead(&gantt->timeline, time)};
        js_json_write_numbers(json, NULL, change, JS_COUNT(change));
        time = js_timeline_next_change(&gantt->timeline, time);
    }
    js_json_end(json);
}

void js_gantt_write_page(const js_gantt *gantt, js_text *page) {
    const js_timeline *timeline = &gantt->timeline;
    js_text data = {0};
    js_json_writer json = {.text = &data};
    js_json_begin_object(&json, NULL);
    write_jobs(&json, gantt);
    js_json_break(&json, 0);
    write_operations(&json, gantt);
    js_json_break(&json, 0);
    write_holdings(&json, gantt);
    write_machines(&json, gantt);
    js_json_break(&json, 0);
    js_json_begin_list(&json, "span");
    js_json_compact(&json);
    js_json_write_number(&json, NULL, gantt->from);
    js_json_write_number(&json, NULL, gantt->to);
    js_json_end(&json);
    js_json_write_string(&json, "unit",
                         timeline->unit > 0 ? js_time_unit_name(timeline->unit) : "");
    js_json_write_number(&json, "unitSeconds", timeline->unit);
    js_json_write_number(&json, "origin", timeline->dated ? timeline->origin : NAN);
    write_clock_changes(&json, gantt);
    js_json_end(&json);
    js_page_write(gantt->title, &data, js_gantt_script, page);
    js_text_destroy(&data);
}
