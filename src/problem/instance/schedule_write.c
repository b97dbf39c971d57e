#include "problem/instance/schedule_write.h"

#include "format/csv.h"
#include "format/xlsx.h"
#include "problem/instance/instance_write.h"

#include <string.h>

/* One of `csv` and `workbook` is set. */
typedef struct {
    const js_instance *instance;
    js_timeline timeline;
    js_text *csv;
    js_xlsx_writer *workbook;
    bool in_row;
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

static void add_time(writer *w, double time) {
    const js_timeline *t = &w->timeline;
    if (w->csv) {
        begin_field(w);
        js_text_add(w->csv, js_timeline_format(t, time).text);
    } else if (t->dated) {
        js_xlsx_add_date(w->workbook, t->origin + (time + js_timeline_lead(t, time)) * t->unit);
    } else {
        js_xlsx_add_number(w->workbook, time);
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
    end_row(w);
}

static void write_table(writer w, const js_placement *schedule) {
    static const char *const titles[] = {"job",   "operation", "machine",
                                         "start", "end",       "setup_end"};
    const js_instance *instance = w.instance;
    w.timeline = instance->shop ? instance->shop->timeline : (js_timeline){0};
    for (size_t i = 0; i < (instance->features & JS_HAS_SETUPS ? 6 : 5); i++) {
        add_text(&w, titles[i]);
    }
    end_row(&w);
    for (size_t job = 0; job < instance->job_count; job++) {
        const js_job *span = &instance->jobs[job];
        for (size_t at = span[0].first_operation;
             at < span[1].first_operation && schedule[at].machine != JS_NO_MACHINE; at++) {
            add_operation(&w, job, at, &schedule[at]);
        }
    }
}

void js_schedule_write(const js_instance *instance, const js_placement *schedule, js_text *csv) {
    write_table((writer){.instance = instance, .csv = csv}, schedule);
}

bool js_schedule_write_xlsx(const js_instance *instance, const js_placement *schedule,
                            js_text *file, js_error *error) {
    js_xlsx_writer workbook = {0};
    write_table((writer){.instance = instance, .workbook = &workbook}, schedule);
    return js_xlsx_finish(&workbook, "Schedule", file, error);
}
