/* A schedule's data for its page, in the shape that web/types.d.ts gives. Rows are arrays, since
 * there may be very many. */
#include "base/memory.h"
#include "format/json_writer.h"
#include "problem/instance/waits.h"
#include "report/gantt/gantt.h"
#include "report/page/page.h"

#include <math.h>

static void begin_rows(js_json_writer *json, const char *key) {
    js_json_begin_lines(json, key, 0);
    js_json_compact(json);
}

/* When its parts are there, and the waits and outside steps before its first operation are over. */
static double ready_time(const js_gantt *gantt, size_t job) {
    const js_instance *instance = gantt->instance;
    const js_constraints *c = instance->constraints;
    if (!c) {
        return instance->jobs[job].release;
    }
    double time = fmax(instance->jobs[job].release, c->jobs[job].ready);
    JS_EACH_LINK(link, c, c->jobs[job].first_as_assembly, next_of_assembly) {
        size_t last = instance->jobs[link->part + 1].first_operation - 1;
        time = fmax(time, js_is_outside_only(instance, link->part)
                              ? c->jobs[link->part].ready
                              : js_lag_end(instance->shop, &c->operations[last],
                                           gantt->schedule[last].end));
    }
    return js_delay_end(instance->shop,
                        c->operations[instance->jobs[job].first_operation].outside_before, time);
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
        js_json_write_number(json, NULL, js_operation_as_counted(instance, job, first).due);
        js_json_write_count(json, NULL, gantt->jobs[job].outcome);
        js_json_write_number(json, NULL, gantt->jobs[job].tardiness);
        js_json_write_count(json, NULL, instance->job_details && instance->job_details[job].urgent);
        js_json_write_number(json, NULL,
                             gantt->shown->on_time ? round(1000 * gantt->shown->on_time[job]) / 1000
                                                   : NAN);
        js_json_write_number(json, NULL, ready_time(gantt, job));
        js_json_write_number(json, NULL, js_completion_in(instance, gantt->schedule, job));
        js_json_end(json);
    }
    js_json_end(json);
}

static void write_bar(js_json_writer *json, const js_instance *instance, size_t job,
                      size_t operation, const double *rest, size_t count) {
    js_number_text room;
    js_json_begin_list(json, NULL);
    js_json_write_count(json, NULL, job);
    js_json_write_string(json, NULL, js_operation_name(instance, job, operation, &room));
    for (size_t i = 0; i < count; i++) {
        js_json_write_number(json, NULL, rest[i]);
    }
    js_json_end(json);
}

static void write_parts(js_json_writer *json, const js_constraints *c) {
    begin_rows(json, "parts");
    for (size_t i = 0; c && i < c->link_count; i++) {
        const double row[] = {c->links[i].assembly, c->links[i].part};
        js_json_write_numbers(json, NULL, row, JS_COUNT(row));
    }
    js_json_end(json);
}

static double transport_to(const js_gantt *gantt, size_t job, size_t operation) {
    const js_instance *instance = gantt->instance;
    uint32_t place =
        instance->constraints ? instance->constraints->jobs[job].place - 1 : JS_NO_MACHINE;
    place = operation > instance->jobs[job].first_operation ? gantt->schedule[operation - 1].machine
                                                            : place;
    return instance->shop
               ? js_shop_transport(instance->shop, place, gantt->schedule[operation].machine)
               : 0;
}

static void write_operations(js_json_writer *json, const js_gantt *gantt) {
    const js_instance *instance = gantt->instance;
    begin_rows(json, "operations");
    for (size_t job = 0; job < instance->job_count; job++) {
        const js_job *span = &instance->jobs[job];
        for (size_t at = span[0].first_operation;
             at < span[1].first_operation && gantt->schedule[at].machine != JS_NO_MACHINE; at++) {
            const js_placement *p = &gantt->schedule[at];
            js_operation_constraints own =
                js_attributes_of(instance, at, instance->operations[at].first_candidate)
                    .constraints;
            double waited = js_delay_end(instance->shop, js_wait_of(&own), p->end);
            const double row[] = {gantt->rows[at],
                                  p->start,
                                  fmax(p->start, p->setup_end),
                                  p->end,
                                  instance->families ? instance->families[at] : JS_NO_FAMILY,
                                  transport_to(gantt, job, at),
                                  waited - p->end,
                                  js_delay_end(instance->shop, own.outside_after, waited) - waited};
            write_bar(json, instance, job, at, row, JS_COUNT(row));
        }
    }
    js_json_end(json);
}

static void write_holdings(js_json_writer *json, const js_gantt *gantt) {
    begin_rows(json, "holdings");
    for (size_t i = 0; i < gantt->shown->holdings->count; i++) {
        const js_held *h = &gantt->shown->holdings->items[i];
        uint32_t job = gantt->instance->job_of_operation[h->operation];
        const double row[] = {js_gantt_member_row(gantt, h->member), h->from, h->to};
        write_bar(json, gantt->instance, job, h->operation, row, JS_COUNT(row));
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
    js_json_begin_list(json, "firstRows");
    for (size_t i = 0; i <= gantt->instance->machine_count; i++) {
        js_json_write_count(json, NULL, gantt->first_rows[i]);
    }
    js_json_end(json);
    js_json_break(json, 0);
    js_json_write_switch(json, "downtimeIsCut", gantt->downtime_is_cut);
    begin_rows(json, "downtimes");
    for (size_t i = 0; i < gantt->downtime_count; i++) {
        const js_downtime *d = &gantt->downtimes[i];
        const double row[] = {d->row, d->from, d->to, d->kind};
        js_json_write_numbers(json, NULL, row, JS_COUNT(row));
    }
    js_json_end(json);
}

static void write_groups_and_families(js_json_writer *json, const js_shop *shop) {
    begin_rows(json, "groups");
    for (size_t i = 0; shop && i < shop->group_names.count; i++) {
        js_json_begin_list(json, NULL);
        js_json_write_string(json, NULL, js_interner_key(&shop->group_names, i));
        for (size_t k = 0; k < shop->groups[i].count; k++) {
            js_json_write_count(json, NULL, shop->groups[i].machines[k]);
        }
        js_json_end(json);
    }
    js_json_end(json);
    js_json_begin_list(json, "families");
    js_json_write_string(json, NULL, "");
    for (uint32_t family = 1; shop && family <= shop->family_names.count; family++) {
        js_json_write_string(json, NULL, js_shop_family_name(shop, family));
    }
    js_json_end(json);
}

void js_gantt_write_page(const js_gantt *gantt, js_text *page) {
    js_text data = {0};
    js_json_writer json = {.text = &data};
    js_json_begin_object(&json, NULL);
    write_jobs(&json, gantt);
    js_json_break(&json, 0);
    write_operations(&json, gantt);
    js_json_break(&json, 0);
    write_holdings(&json, gantt);
    write_machines(&json, gantt);
    write_parts(&json, gantt->instance->constraints);
    write_groups_and_families(&json, gantt->instance->shop);
    js_json_write_number(&json, "now",
                         gantt->instance->features & JS_HAS_WORK_IN_PROCESS
                             ? gantt->instance->constraints->now
                             : NAN);
    js_json_write_number(&json, "safeChance", JS_SAFE_CHANCE);
    js_json_write_string(&json, "advice", gantt->shown->advice ? gantt->shown->advice : "");
    js_json_break(&json, 0);
    js_page_write_calendar(&json, &gantt->timeline, gantt->from, gantt->to);
    js_json_end(&json);
    js_page_write(gantt->shown->title, &data, js_gantt_script, page);
    js_text_destroy(&data);
}
