#include "problem/job_file/job_file.h"

#include "base/memory.h"
#include "base/random.h"
#include "problem/job_file/benchmark_formats.h"
#include "problem/job_file/bookings.h"
#include "problem/job_file/down_times.h"
#include "problem/job_file/header.h"
#include "problem/job_file/job_names.h"
#include "problem/job_file/machine_names.h"
#include "problem/job_file/stages.h"
#include "problem/job_file/tables.h"

/* What the user says comes before what the shop file does. */
static bool begin_timeline(js_timeline *timeline, const js_shop_outline *outline,
                           const js_read_options *reading, js_error *error) {
    double unit = js_time_unit_seconds(reading->values[JS_READ_TIME_UNIT]);
    js_date start;
    *timeline = outline->timeline;
    if (unit > 0 && timeline->unit > 0 && unit != timeline->unit) {
        return JS_FAIL_AT(js_json_member(outline->object, "time_unit"), error,
                          "the shop is in %s, but the time unit given is %s; a column in another "
                          "unit names it in its title, as in 'duration (%s)'",
                          js_time_unit_name(timeline->unit), js_time_unit_name(unit),
                          js_time_unit_name(unit));
    }
    timeline->unit = unit > 0 ? unit : timeline->unit;
    double due_time = 0;
    if (js_due_time_parse(reading->values[JS_READ_DUE_TIME], &due_time)) {
        timeline->due_time = due_time;
    }
    if (js_plain_date_parse(reading->values[JS_READ_START], &start)) {
        js_timeline_start_at(timeline, &start, JS_YEAR_FIRST);
    }
    return true;
}

static bool load(js_job_source *source, const char *reference, uint64_t *checksum,
                 js_error *error) {
    source->path = js_path_before_part(reference);
    size_t length = strlen(source->path.text);
    source->part =
        reference[js_min_size(length, strlen(reference))] == ':' ? reference + length + 1 : NULL;
    bool ok = js_sheets_read(&source->sheets, source->path.text, error);
    for (size_t i = 0; ok && i < source->sheets.count; i++) {
        const js_text *text = &source->sheets.items[i].text;
        uint64_t own = js_hash_bytes(text->data, text->length);
        *checksum = *checksum == 0 ? own : js_hash(*checksum, own);
    }
    return ok;
}

static bool is_public_instance(const js_job_source *jobs, const js_read_options *reading) {
    const js_sheet *sheet = jobs->sheets.items;
    return sheet && !sheet->name && reading->values[JS_READ_ROUTINGS][0] == '\0' &&
           js_is_public_instance(sheet->text.data) &&
           !js_has_table_of_operations(sheet->text.data, reading->values[JS_READ_COLUMNS]);
}

/* The stages that need the files' text. */
static bool read_rows(js_instance_rows *rows, bool *is_table, js_error *error) {
    const char *routings_path = rows->reading->values[JS_READ_ROUTINGS];
    const char *bookings_path = rows->reading->values[JS_READ_BOOKINGS];
    js_job_source jobs = {0};
    js_job_source routings = {0};
    js_job_source bookings = {0};
    bool ok =
        load(&jobs, rows->path, &rows->checksum, error) &&
        (routings_path[0] == '\0' || load(&routings, routings_path, &rows->checksum, error)) &&
        (bookings_path[0] == '\0' ||
         (rows->reading->values[JS_READ_NOW][0] != '\0' || rows->reading->reads_bookings
              ? load(&bookings, bookings_path, &rows->checksum, error)
              : JS_FAIL_INPUT(error, "%s:1: bookings need --now, the time to start from",
                              bookings_path)));
    *is_table = ok && !is_public_instance(&jobs, rows->reading);
    if (*is_table) {
        ok = js_read_tables(rows, &jobs, &routings, &bookings, error) &&
             js_take_resources_from_machines(rows, error) && js_settle_machine_names(rows, error) &&
             js_settle_job_names(rows, error) && js_find_booked_jobs(rows, error) &&
             js_settle_moments(rows, error) && js_complete_jobs(rows, error);
    } else if (ok) {
        rows->path = js_pool_string(&rows->pool, jobs.path.text, error);
        ok = rows->path &&
             (rows->reading->values[JS_READ_NOW][0] == '\0' ||
              JS_FAIL_INPUT(error, "%s:1: --now is for a table of jobs", rows->path)) &&
             (rows->reading->values[JS_READ_WHERE][0] == '\0' ||
              JS_FAIL_INPUT(error, "%s:1: --where is for a table of jobs", rows->path)) &&
             js_read_public_instance(rows, jobs.sheets.items->text.data, jobs.part, error);
    }
    js_sheets_destroy(&jobs.sheets);
    js_sheets_destroy(&routings.sheets);
    js_sheets_destroy(&bookings.sheets);
    return ok &&
           (rows->count > 0 ||
            JS_FAIL(error, JS_ERROR_LISTED, "%s:1: no row could be read", rows->path)) &&
           (!rows->timeline.dated || rows->timeline.unit > 0 ||
            JS_FAIL_INPUT(error, "%s: a start date needs --time-unit", rows->path));
}

/* A shop that does not list its machines has the jobs' too. */
static js_shop *build_shop(js_instance_rows *rows, js_shop_outline *outline, js_error *error) {
    bool ok = js_shop_outline_settle(outline, &rows->machine_names, error);
    size_t in_groups = outline->machines.count;
    js_text_add(&rows->findings->warnings, js_text_string(&outline->warnings));
    for (size_t i = 0, number = 0; ok && !outline->lists_machines && i < rows->machine_names.count;
         i++) {
        const char *name = js_interner_key(&rows->machine_names, i);
        ok = js_shop_has_group(outline, name) || strcmp(name, JS_OUTSIDE_MACHINE) == 0 ||
             js_intern(&outline->machines, name, strlen(name), &number) || js_out_of_memory(error);
    }
    for (size_t i = in_groups; ok && in_groups > 0 && i < outline->machines.count; i++) {
        js_text_add(&rows->findings->notes,
                    i == in_groups ? "machines that are in no group of the shop: '" : "', '");
        js_text_add_printable(&rows->findings->notes, js_interner_key(&outline->machines, i));
        js_text_add(&rows->findings->notes, i + 1 == outline->machines.count ? "'\n" : "");
    }
    ok = ok && (outline->machines.count <= JS_MAX_MACHINES ||
                JS_FAIL_INPUT(error, "%s: a shop may have %d machines at most", rows->path,
                              JS_MAX_MACHINES));
    ok = ok &&
         (outline->machines.count > 0 || outline->lists_machines ||
          JS_FAIL_INPUT(error, "%s:1: all steps are outside steps, so there is nothing to schedule",
                        rows->path));
    outline->timeline = rows->timeline;
    if (js_shop_lacks_zone(outline, rows->has_offsets)) {
        js_text_add(&rows->findings->warnings, JS_LACKS_ZONE_WARNING "\n");
    }
    js_shop *shop =
        ok ? js_shop_build(outline, &outline->machines, outline->machines.count, 0, error) : NULL;
    if (!shop && !outline->lists_machines && error->kind == JS_ERROR_UNKNOWN_MACHINE) {
        js_error_append(error, " (for one that these jobs do not use, list the shop's 'machines')");
    }
    return shop;
}

/* Without --now, a schedule begins with the first release. So does a history on any past day. */
static bool add_down_times(const js_instance_rows *rows, js_shop *shop, js_error *error) {
    const js_read_options *reading = rows->reading;
    if (reading->values[JS_READ_DOWN][0] == '\0') {
        return true;
    }
    double first = INFINITY;
    for (size_t job = 0; job < rows->job_names.count; job++) {
        first = fmin(first, js_fact_or(rows, JS_COLUMN_RELEASE, job, 0));
    }
    return js_add_down_times(shop, reading->values[JS_READ_DOWN],
                             rows->now && !reading->is_past_day ? js_now(rows) : first,
                             js_read_options_likeness(reading), rows->findings, error);
}

static js_instance *read_instance(js_instance_rows *rows, js_error *error) {
    bool is_table = false;
    js_shop *shop = begin_timeline(&rows->timeline, rows->outline, rows->reading, error) &&
                            read_rows(rows, &is_table, error)
                        ? build_shop(rows, rows->outline, error)
                        : NULL;
    if (shop && ((is_table && !(rows->is_event_log ? js_join_events(rows, shop, error)
                                                   : js_number_steps(rows, error))) ||
                 !add_down_times(rows, shop, error))) {
        js_shop_destroy(shop);
        return NULL;
    }
    return shop ? js_rows_assemble(rows, shop, error) : NULL;
}

static bool copy_text(char **copy, const js_text *text, js_error *error) {
    *copy = text->failed ? NULL : strdup(js_text_string(text));
    return *copy || js_out_of_memory(error);
}

js_instance *js_instance_inspect(const char *path, const js_read_options *reading,
                                 js_findings *findings, js_error *error) {
    static const js_read_options no_options;
    js_shop_outline outline = {0};
    js_instance_rows rows = {path, reading ? reading : &no_options, &outline, findings, .count = 0};
    const char *shop_path = rows.reading->values[JS_READ_SHOP];
    bool shop_is_read =
        rows.reading->shop
            ? js_shop_outline_like(&outline, rows.reading->shop, error)
            : shop_path[0] == '\0' || js_shop_outline_read(&outline, shop_path, error);
    js_instance *instance = shop_is_read ? read_instance(&rows, error) : NULL;
    if (instance) {
        instance->checksum = js_hash(
            rows.checksum, js_hash_bytes(outline.file.source.data, outline.file.source.length));
        js_read_options_pack(rows.reading, &instance->reading);
    }
    if (instance && !(copy_text(&instance->notes, &findings->notes, error) &&
                      copy_text(&instance->warnings, &findings->warnings, error))) {
        js_instance_destroy(instance);
        instance = NULL;
    }
    if (!instance && shop_is_read && error->kind == JS_ERROR_MEMORY) {
        js_error_set(error, JS_ERROR_MEMORY, "%s: out of memory", path);
    } else if (!instance && (error->kind != JS_ERROR_LISTED || findings->fault_count == 0)) {
        js_list_fault(findings, error);
    }
    js_rows_destroy(&rows);
    js_shop_outline_destroy(&outline);
    return instance;
}

js_instance *js_instance_read(const char *path, const js_read_options *reading, js_error *error) {
    js_findings findings = {0};
    js_instance *instance = js_instance_inspect(path, reading, &findings, error);
    js_findings_destroy(&findings);
    return instance;
}
