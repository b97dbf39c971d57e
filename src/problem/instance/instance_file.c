#include "problem/instance/instance_file.h"

#include "base/random.h"
#include "format/text_file.h"
#include "problem/instance/benchmark_formats.h"
#include "problem/instance/columns.h"
#include "problem/instance/csv_jobs.h"
#include "problem/shop/shop_json.h"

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
    if (js_plain_date_parse(reading->values[JS_READ_START], &start)) {
        js_timeline_start_at(timeline, &start, JS_YEAR_FIRST);
    }
    return true;
}

static bool read_rows(js_instance_rows *rows, const js_read_options *reading, js_error *error) {
    js_text text = {0};
    js_csv_reader csv = {.path = rows->path};
    bool ok = js_text_file_read(rows->path, JS_MAX_FILE_BYTES, &text, error);
    rows->checksum = js_hash_bytes(text.data, text.length);
    if (ok && js_find_header(&csv, text.data, reading->values[JS_READ_COLUMNS])) {
        ok = js_instance_csv_parse(rows, &csv, reading, error);
    } else if (ok && js_is_public_instance(text.data)) {
        ok = js_public_instance_parse(rows, text.data, error);
    } else if (ok) {
        ok = JS_FAIL_INPUT(error,
                           "%s:1: no header found; the file should start with "
                           "job,release,due,weight,operation,machine,processing_time, or with the "
                           "numbers of jobs and machines. --columns names other titles",
                           rows->path);
    }
    js_csv_reader_destroy(&csv);
    js_text_destroy(&text);
    return ok && (!rows->timeline.dated || rows->timeline.unit > 0 ||
                  JS_FAIL_INPUT(error, "%s: a start date needs --time-unit", rows->path));
}

/* A shop that does not list its machines has the jobs' too. */
static js_shop *build_shop(js_instance_rows *rows, js_shop_outline *outline, js_error *error) {
    size_t in_groups = outline->machines.count;
    bool ok = true;
    for (size_t i = 0, number = 0; ok && !outline->lists_machines && i < rows->machine_names.count;
         i++) {
        const char *name = js_interner_key(&rows->machine_names, i);
        ok = js_shop_has_group(outline, name) ||
             js_intern(&outline->machines, name, strlen(name), &number) || js_out_of_memory(error);
    }
    for (size_t i = in_groups; ok && in_groups > 0 && i < outline->machines.count; i++) {
        js_text_add(&rows->notes,
                    i == in_groups ? "machines that are in no group of the shop: '" : "', '");
        js_text_add_printable(&rows->notes, js_interner_key(&outline->machines, i));
        js_text_add(&rows->notes, i + 1 == outline->machines.count ? "'\n" : "");
    }
    ok = ok && (outline->machines.count <= JS_MAX_MACHINES ||
                JS_FAIL_INPUT(error, "%s: a shop may have %d machines at most", rows->path,
                              JS_MAX_MACHINES));
    outline->timeline = rows->timeline;
    if (js_shop_lacks_zone(outline, rows->has_offsets)) {
        js_text_add(&rows->notes, JS_LACKS_ZONE_WARNING "\n");
    }
    js_shop *shop =
        ok ? js_shop_build(outline, &outline->machines, outline->machines.count, 0, error) : NULL;
    if (!shop && !outline->lists_machines && error->kind == JS_ERROR_UNKNOWN_MACHINE) {
        js_error_append(error, " (for one that these jobs do not use, list the shop's 'machines')");
    }
    return shop;
}

/* A family that is spelt in two ways would silently get the wrong set-ups. */
static void note_unused_setups(js_instance_rows *rows, const js_shop *shop) {
    if (shop->features & JS_HAS_SETUPS && rows->family_names.count == 0) {
        js_text_add(&rows->notes, "no job has a 'family', so the shop's set-ups never apply\n");
        return;
    }
    for (size_t i = 0; i < shop->tabled_families; i++) {
        const char *name = js_interner_key(&shop->family_names, i);
        if (js_interner_find(&rows->family_names, name, strlen(name)) == JS_NOT_FOUND) {
            js_text_add(&rows->notes, "the shop has set-ups for the family '");
            js_text_add_printable(&rows->notes, name);
            js_text_add(&rows->notes, "', which no job has\n");
            return;
        }
    }
}

js_instance *js_instance_read(const char *path, const js_read_options *reading, js_error *error) {
    static const js_read_options no_options;
    reading = reading ? reading : &no_options;
    const char *shop_path = reading->values[JS_READ_SHOP];
    js_shop_outline outline = {0};
    js_instance_rows rows = {.path = path};
    bool shop_is_read = shop_path[0] == '\0' || js_shop_outline_read(&outline, shop_path, error);
    bool ok = shop_is_read && begin_timeline(&rows.timeline, &outline, reading, error) &&
              read_rows(&rows, reading, error);
    js_shop *shop = ok ? build_shop(&rows, &outline, error) : NULL;
    js_instance *instance = NULL;
    if (shop) {
        note_unused_setups(&rows, shop);
        instance = js_instance_rows_assemble(&rows, shop, error);
    }
    if (instance) {
        instance->notes = rows.notes.data;
        rows.notes = (js_text){0};
        instance->checksum = js_hash(
            rows.checksum, js_hash_bytes(outline.file.source.data, outline.file.source.length));
        js_read_options_pack(reading, &instance->reading);
    }
    if (!instance && shop_is_read && error->kind == JS_ERROR_MEMORY) {
        js_error_set(error, JS_ERROR_MEMORY, "%s: out of memory", path);
    }
    js_instance_rows_destroy(&rows);
    js_shop_outline_destroy(&outline);
    return instance;
}
