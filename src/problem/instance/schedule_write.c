#include "problem/instance/schedule_write.h"

#include "format/csv.h"
#include "format/xlsx.h"
#include "problem/instance/instance_write.h"
#include "problem/instance/waits.h"

#include "base/memory.h"
#include <string.h>

/* One of `csv` and `workbook` is set. */
typedef struct {
    const js_instance *instance;
    js_timeline timeline;
    js_text *csv;
    js_xlsx_writer *workbook;
    bool in_row;
    const js_holdings *holdings;
    js_plan_columns more;
    size_t *next_held; /* for each operation and then each holding: the next of those, from 1 */
} writer;

static void begin_field(writer *w) {
    js_text_add(w->csv, w->in_row ? "," : "");
    w->in_row = true;
}

static void add_text(writer *w, const char *text) {
    if (w->workbook) {
        js_xlsx_add_text(w->workbook, text);
    } else {
        begin_field(w);
        js_csv_add_text(w->csv, text);
    }
}

/* A date without an offset is read as the first of a zone's two hours with that name. */
static bool is_repeated(const js_timeline *t, double time) {
    double wall = time + js_timeline_lead(t, time);
    return t->zone && (time - js_timeline_from_wall(t, wall)) * t->unit > 1;
}

static void add_time(writer *w, double time) {
    const js_timeline *t = &w->timeline;
    if (w->csv) {
        begin_field(w);
        js_text_add(w->csv, js_timeline_format(t, time).text);
    } else if (js_timeline_needs_offset(t) || is_repeated(t, time)) { /* a date cell has none */
        js_xlsx_add_text(w->workbook, js_timeline_format(t, time).text);
    } else if (t->dated) {
        js_xlsx_add_date(w->workbook, t->origin + (time + js_timeline_lead(t, time)) * t->unit);
    } else {
        js_xlsx_add_number(w->workbook, time);
    }
}

static void add_time_if_any(writer *w, double time) {
    if (isfinite(time)) {
        add_time(w, time);
    } else {
        add_text(w, "");
    }
}

static void add_number(writer *w, double number) {
    if (w->workbook) {
        js_xlsx_add_number(w->workbook, number);
    } else {
        begin_field(w);
        js_text_add(w->csv, js_number_format(number).digits);
    }
}

static void add_priority(writer *w, uint32_t priority) {
    if (priority == 0) {
        add_text(w, "");
    } else {
        add_number(w, priority);
    }
}

static void end_row(writer *w) {
    if (w->workbook) {
        js_xlsx_end_row(w->workbook);
    } else {
        js_text_add(w->csv, "\n");
    }
    w->in_row = false;
}

static void add_members(writer *w, size_t operation) {
    js_text names = {0};
    for (size_t at = w->next_held[operation]; at > 0;
         at = w->next_held[w->instance->operation_count + at - 1]) {
        uint32_t member = w->holdings->items[at - 1].member;
        size_t first = w->next_held[operation];
        while (w->holdings->items[first - 1].member != member) {
            first = w->next_held[w->instance->operation_count + first - 1];
        }
        if (first == at) {
            js_text_printf(&names, "%s%s", names.length > 0 ? "; " : "",
                           w->instance->shop->members[member].name);
        }
    }
    add_text(w, js_text_string(&names));
    js_text_destroy(&names);
}

static size_t carried_count(const writer *w) {
    return w->instance->carried ? w->instance->carried->count : 0;
}

static void add_carried_titles(writer *w) {
    for (size_t i = 0; i < carried_count(w); i++) {
        add_text(w, w->instance->carried->titles[i]);
    }
}

static void add_operation(writer *w, size_t job, size_t operation, const js_placement *placed) {
    const js_instance *instance = w->instance;
    js_number_text room;
    add_text(w, js_job_name(instance, job, &room));
    if (w->workbook && !instance->operation_labels) {
        js_xlsx_add_number(w->workbook, (double)js_operation_number(instance, job, operation));
    } else {
        add_text(w, js_operation_name(instance, job, operation, &room));
    }
    add_text(w, js_machine_name(instance, placed->machine, &room));
    add_time(w, placed->start);
    add_time(w, placed->end);
    if (instance->features & JS_HAS_SETUPS) {
        add_time(w, placed->setup_end);
    }
    if (w->next_held) {
        add_members(w, operation);
    }
    for (size_t i = 0; i < carried_count(w); i++) {
        add_text(w, js_carried_cell(instance->carried, operation, i));
    }
    if (w->more.priorities) {
        const bool *waits = w->more.waits_for_soonest;
        const char *choice = waits && waits[operation] ? JS_SOONEST_MACHINE : JS_ANY_MACHINE;
        js_operation counted =
            js_operation_as_counted(instance, job, &instance->operations[operation]);
        add_time_if_any(w, counted.due);
        add_number(w, counted.weight);
        add_priority(w, w->more.priorities[operation]);
        add_text(w, w->more.priorities[operation] > 0 ? choice : "");
    }
    end_row(w);
}

static bool write_table(writer w, const js_placement *schedule) {
    static const char *const titles[] = {"job",   "operation", "machine",
                                         "start", "end",       "setup_end"};
    const js_instance *instance = w.instance;
    w.timeline = instance->shop ? instance->shop->timeline : (js_timeline){0};
    for (size_t i = 0; i < (instance->features & JS_HAS_SETUPS ? 6 : 5); i++) {
        add_text(&w, titles[i]);
    }
    if (w.holdings && instance->features & JS_HAS_RESOURCES) {
        add_text(&w, "resources");
        w.next_held = js_array(instance->operation_count + w.holdings->count, sizeof(size_t));
        if (!w.next_held) {
            return false;
        }
        for (size_t i = w.holdings->count; i-- > 0;) {
            size_t *first = &w.next_held[w.holdings->items[i].operation];
            w.next_held[instance->operation_count + i] = *first;
            *first = i + 1;
        }
    }
    add_carried_titles(&w);
    if (w.more.priorities) {
        add_text(&w, "due");
        add_text(&w, "weight");
        add_text(&w, "priority");
        add_text(&w, "machine_choice");
    }
    end_row(&w);
    for (size_t job = 0; job < instance->job_count; job++) {
        const js_job *span = &instance->jobs[job];
        for (size_t at = span[0].first_operation;
             at < span[1].first_operation && schedule[at].machine != JS_NO_MACHINE; at++) {
            add_operation(&w, job, at, &schedule[at]);
        }
    }
    free(w.next_held);
    return true;
}

void js_schedule_write(const js_instance *instance, const js_placement *schedule,
                       const js_holdings *holdings, js_plan_columns more, js_text *csv) {
    writer w = {instance, .csv = csv, .holdings = holdings, .more = more};
    csv->failed |= !write_table(w, schedule);
}

bool js_schedule_write_xlsx(const js_instance *instance, const js_placement *schedule,
                            const js_holdings *holdings, js_plan_columns more, js_text *file,
                            js_error *error) {
    js_xlsx_writer workbook = {0};
    writer w = {instance, .workbook = &workbook, .holdings = holdings, .more = more};
    bool ok = write_table(w, schedule);
    return js_xlsx_finish(&workbook, "Schedule", file, error) && (ok || js_out_of_memory(error));
}

void js_changes_write(const js_instance *instance, const js_placement *schedule,
                      const js_plan_change *changes, size_t count, js_text *csv) {
    writer w = {instance, instance->shop ? instance->shop->timeline : (js_timeline){0}, .csv = csv};
    js_text_add(csv, "job,operation,machine,start,old_machine,old_start,reason\n");
    for (size_t i = 0; i < count; i++) {
        const js_plan_change *change = &changes[i];
        js_number_text room;
        add_text(&w, js_job_name(instance, change->job, &room));
        add_text(&w, js_operation_name(instance, change->job, change->operation, &room));
        add_text(&w, js_machine_name(instance, schedule[change->operation].machine, &room));
        add_time(&w, schedule[change->operation].start);
        add_text(&w, change->old_machine == JS_NO_MACHINE
                         ? ""
                         : js_machine_name(instance, change->old_machine, &room));
        add_time_if_any(&w, change->old_start);
        add_text(&w, change->reason ? change->reason : "");
        end_row(&w);
    }
}

const char *js_carried_by_job(const js_instance *instance, size_t job, size_t column,
                              js_text *room) {
    enum { MOST = 3 };
    const char *seen[MOST + 1];
    size_t count = 0;
    room->length = 0;
    js_text_add(room, "");
    for (size_t at = instance->jobs[job].first_operation;
         at < instance->jobs[job + 1].first_operation && count <= MOST; at++) {
        const char *cell = js_carried_cell(instance->carried, at, column);
        bool is_new = *cell != '\0';
        for (size_t i = 0; is_new && i < count; i++) {
            is_new = strcmp(cell, seen[i]) != 0;
        }
        if (is_new) {
            js_text_printf(room, "%s%s", count > 0 ? "; " : "", count < MOST ? cell : "...");
            seen[count++] = cell;
        }
    }
    return js_text_string(room);
}

void js_completions_write(const js_instance *instance, const js_placement *schedule,
                          js_plan_columns more, js_text *csv) {
    writer w = {instance, instance->shop ? instance->shop->timeline : (js_timeline){0}, .csv = csv};
    js_text_printf(csv, "job,due,end,tardiness%s%s", more.on_time ? ",on_time_chance" : "",
                   more.latest_starts ? ",latest_start" : "");
    w.in_row = true;
    add_carried_titles(&w);
    end_row(&w);
    js_text cell = {0};
    for (size_t job = 0; job < instance->job_count; job++) {
        size_t last = instance->jobs[job + 1].first_operation - 1;
        double due = js_operation_as_counted(instance, job, &instance->operations[last]).due;
        js_number_text room;
        if (js_is_cancelled(instance, job)) {
            continue;
        }
        add_text(&w, js_job_name(instance, job, &room));
        add_time_if_any(&w, due);
        double end = js_completion_in(instance, schedule, job);
        add_time(&w, end);
        js_text_printf(csv, ",%s", js_number_rounded(fmax(end - due, 0), 12).digits);
        if (more.on_time) { /* only what is certain reads 1 */
            double chance = more.on_time[job] < 1 ? fmin(more.on_time[job], 0.999) : 1;
            js_text_printf(csv, ",%s", js_number_rounded(chance, 3).digits);
        }
        if (more.latest_starts) {
            add_time_if_any(&w, more.latest_starts[job]);
        }
        for (size_t i = 0; i < carried_count(&w); i++) {
            add_text(&w, js_carried_by_job(instance, job, i, &cell));
        }
        end_row(&w);
    }
    csv->failed |= cell.failed;
    js_text_destroy(&cell);
}
