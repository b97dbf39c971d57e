/* A schedule's data for its page, in the shape that web/types.d.ts gives. Rows are arrays, since
 * there may be very many. */
#include "base/memory.h"
#include "format/json_writer.h"
#include "problem/instance/waits.h"
#include "problem/instance/work_centres.h"
#include "report/gantt/gantt.h"
#include "report/gantt/trace.h"
#include "report/page/page.h"

#include <math.h>

static void begin_rows(js_json_writer *json, const char *key) {
    js_json_begin_lines(json, key, 0);
    js_json_compact(json);
}

static double time_spent(const js_trace *trace, size_t job, js_cause cause) {
    double sum = 0;
    for (size_t i = trace->firsts[job]; i < trace->firsts[job + 1]; i++) {
        sum += trace->items[i].cause == cause ? trace->items[i].duration : 0;
    }
    return sum;
}

static void write_jobs(js_json_writer *json, const js_gantt *gantt, const js_trace *trace) {
    const js_shown_schedule *shown = gantt->shown;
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
        js_json_write_number(json, NULL, shown->on_time ? shown->on_time[job] : NAN);
        js_json_write_number(json, NULL, js_completion_in(instance, gantt->schedule, job));
        js_json_write_number(json, NULL, time_spent(trace, job, JS_SPENT_IN_WORK));
        js_json_write_number(json, NULL, time_spent(trace, job, JS_SPENT_IN_SETUP));
        js_json_write_number(json, NULL, shown->latest_starts ? shown->latest_starts[job] : NAN);
        js_json_write_count(json, NULL, shown->became_late && shown->became_late[job]);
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

static bool is_placed(const js_gantt *gantt, size_t operation) {
    return gantt->schedule[operation].machine != JS_NO_MACHINE;
}

/* When the job is back from any outside steps after the operation; otherwise NaN. */
static double return_after(const js_gantt *gantt, size_t operation) {
    const js_constraints *c = gantt->instance->constraints;
    return c && js_takes_time(c->operations[operation].outside_after)
               ? js_lag_end(gantt->instance->shop, &c->operations[operation],
                            gantt->schedule[operation].end)
               : NAN;
}

static void write_operations(js_json_writer *json, const js_gantt *gantt) {
    const js_instance *instance = gantt->instance;
    begin_rows(json, "operations");
    for (size_t job = 0; job < instance->job_count; job++) {
        const js_job *span = &instance->jobs[job];
        for (size_t at = span[0].first_operation;
             at < span[1].first_operation && is_placed(gantt, at); at++) {
            const js_placement *p = &gantt->schedule[at];
            const double row[] = {gantt->rows[at],
                                  p->start,
                                  js_work_start(instance, p),
                                  p->end,
                                  instance->families ? instance->families[at] : JS_NO_FAMILY,
                                  return_after(gantt, at)};
            write_bar(json, instance, job, at, row, JS_COUNT(row));
        }
    }
    js_json_end(json);
}

static double number_or_none(uint32_t number) {
    return number == UINT32_MAX ? NAN : (double)number;
}

/* Begins a row with an operation's job, and its place in that job's route. */
static void begin_step(js_json_writer *json, const js_instance *instance, size_t job,
                       size_t operation) {
    js_json_begin_list(json, NULL);
    js_json_write_count(json, NULL, job);
    js_json_write_count(json, NULL, operation - instance->jobs[job].first_operation);
}

/* The causes of one stretch share a row. */
static void write_waits_of(js_json_writer *json, const js_instance *instance, const js_trace *trace,
                           size_t job) {
    const js_spent_time *open = NULL;
    for (size_t i = trace->firsts[job]; i < trace->firsts[job + 1]; i++) {
        const js_spent_time *spent = &trace->items[i];
        if (spent->cause == JS_SPENT_IN_WORK || spent->cause == JS_SPENT_IN_SETUP) {
            continue;
        }
        if (!open || open->from != spent->from) {
            if (open) {
                js_json_end(json);
            }
            open = spent;
            begin_step(json, instance, job, spent->operation);
            js_json_write_number(json, NULL, spent->from);
            js_json_write_number(json, NULL, spent->to);
            js_json_write_number(json, NULL, number_or_none(spent->machine));
            js_json_write_number(json, NULL, number_or_none(spent->part));
        }
        js_json_write_count(json, NULL, spent->cause);
        js_json_write_number(json, NULL, spent->duration);
    }
    if (open) {
        js_json_end(json);
    }
}

static void write_waits(js_json_writer *json, const js_gantt *gantt, const js_trace *trace) {
    js_json_write_switch(json, "isPulled", gantt->shown->holdings->is_pulled);
    js_json_begin_list(json, "causes");
    for (js_cause cause = 0; cause < JS_CAUSE_COUNT; cause++) {
        js_json_write_string(json, NULL, js_cause_name(cause));
    }
    js_json_end(json);
    begin_rows(json, "waits");
    for (size_t job = 0; job < gantt->instance->job_count; job++) {
        write_waits_of(json, gantt->instance, trace, job);
    }
    js_json_end(json);
}

static void write_pauses(js_json_writer *json, const js_gantt *gantt,
                         const js_machine_times *times) {
    begin_rows(json, "pauses");
    for (uint32_t machine = 0; machine < gantt->instance->machine_count; machine++) {
        /* A machine's last spell has no end, and no work. */
        for (size_t i = times->first_spells[machine]; i + 1 < times->first_spells[machine + 1];
             i++) {
            const js_machine_spell *spell = &times->spells[i];
            if (spell->state == JS_MACHINE_PAUSED || spell->state == JS_MACHINE_STARVED) {
                const double row[] = {gantt->first_rows[machine], spell->from, spell[1].from};
                js_json_write_numbers(json, NULL, row, JS_COUNT(row));
            }
        }
    }
    js_json_end(json);
}

static void write_centres(js_json_writer *json, const js_gantt *gantt) {
    const js_instance *instance = gantt->instance;
    js_pool pool = {0};
    js_work_centres centres = {0};
    js_error lack_of_memory;
    bool ok = !gantt->shown->priorities || !instance->shop ||
              js_find_work_centres(&centres, instance, &pool, &lack_of_memory);
    json->text->failed |= !ok;
    begin_rows(json, "centres");
    for (size_t i = 0; ok && i < centres.count; i++) {
        js_json_begin_list(json, NULL);
        js_json_write_string(json, NULL, centres.names[i]);
        for (size_t machine = 0; machine < instance->machine_count; machine++) {
            if (centres.of_machine[machine] == i) {
                js_json_write_count(json, NULL, machine);
            }
        }
        js_json_end(json);
    }
    js_json_end(json);
    js_pool_destroy(&pool);
}

static void write_priorities(js_json_writer *json, const js_gantt *gantt) {
    const js_instance *instance = gantt->instance;
    begin_rows(json, "priorities");
    for (size_t at = 0; gantt->shown->priorities && at < instance->operation_count; at++) {
        const js_operation *operation = &instance->operations[at];
        if (is_placed(gantt, at)) {
            js_json_begin_list(json, NULL);
            js_json_write_count(json, NULL, gantt->shown->priorities[at]);
            js_json_write_count(
                json, NULL, gantt->shown->waits_for_soonest && gantt->shown->waits_for_soonest[at]);
            for (size_t i = 0; i < operation->candidate_count; i++) {
                js_json_write_count(json, NULL,
                                    instance->candidates[operation->first_candidate + i].machine);
            }
            js_json_end(json);
        }
    }
    js_json_end(json);
}

/* Most cells are the same as in the row before, and are then null. */
static void write_carried(js_json_writer *json, const js_gantt *gantt) {
    const js_carried *carried = gantt->instance->carried;
    const char *latest[JS_MOST_CARRIED] = {0};
    js_json_begin_list(json, "carriedTitles");
    for (size_t i = 0; carried && i < carried->count; i++) {
        js_json_write_string(json, NULL, carried->titles[i]);
    }
    js_json_end(json);
    begin_rows(json, "carried");
    for (size_t at = 0; carried && at < gantt->instance->operation_count; at++) {
        if (is_placed(gantt, at)) {
            js_json_begin_list(json, NULL);
            for (size_t i = 0; i < carried->count; i++) {
                const char *cell = js_carried_cell(carried, at, i);
                js_json_write_string(json, NULL, cell == latest[i] ? NULL : cell);
                latest[i] = cell;
            }
            js_json_end(json);
        }
    }
    js_json_end(json);
}

/* An instance without details has no job_of_operation. */
static size_t job_of(const js_instance *instance, size_t operation) {
    size_t low = 0;
    for (size_t high = instance->job_count; high - low > 1;) {
        size_t middle = low + (high - low) / 2;
        *(instance->jobs[middle].first_operation <= operation ? &low : &high) = middle;
    }
    return low;
}

static void write_changes(js_json_writer *json, const js_gantt *gantt) {
    const js_shown_schedule *shown = gantt->shown;
    const js_instance *instance = gantt->instance;
    js_json_write_switch(json, "isRepaired", shown->became_late || shown->change_count > 0);
    begin_rows(json, "changes");
    for (size_t i = 0; i < shown->change_count; i++) {
        const js_plan_change *change = &shown->changes[i];
        if (is_placed(gantt, change->operation)) {
            begin_step(json, instance, job_of(instance, change->operation), change->operation);
            js_json_write_number(json, NULL, number_or_none(change->old_machine));
            js_json_write_number(json, NULL, change->old_start);
            js_json_write_string(json, NULL, change->reason ? change->reason : "");
            js_json_end(json);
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

static void write_page(const js_gantt *gantt, const js_trace *trace, js_text *page) {
    js_text data = {0};
    js_json_writer json = {.text = &data};
    js_json_begin_object(&json, NULL);
    write_jobs(&json, gantt, trace);
    js_json_break(&json, 0);
    write_operations(&json, gantt);
    js_json_break(&json, 0);
    write_holdings(&json, gantt);
    write_waits(&json, gantt, trace);
    write_machines(&json, gantt);
    write_pauses(&json, gantt, &trace->machines);
    write_centres(&json, gantt);
    write_priorities(&json, gantt);
    write_changes(&json, gantt);
    write_carried(&json, gantt);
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

void js_gantt_write_page(const js_gantt *gantt, js_text *page) {
    js_trace trace;
    js_error lack_of_memory;
    if (js_trace_create(&trace, gantt->instance, gantt->schedule, gantt->shown->holdings,
                        &lack_of_memory)) {
        write_page(gantt, &trace, page);
    } else {
        page->failed = true;
    }
    js_trace_destroy(&trace);
}
