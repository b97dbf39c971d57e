/* A file of jobs. After a form feed comes its shop, or else its bookings if that begins with !,
 * or else its routings. After a vertical tab at the end of all that comes a value for --down. */
#include "base/memory.h"
#include "eval/replication.h"
#include "fuzz.h"
#include "model_check/draft.h"
#include "problem/job_file/history_file.h"

#include <string.h>

static void read_as_history(const char *path, js_read_options *reading) {
    reading->values[JS_READ_NOW][0] = '\0';
    js_source source = {.name = (char *)path, .instance = js_history_read(path, reading, &failure)};
    js_text shop = {0};
    js_text notes = {0};
    accepted(source.instance && js_draft_from_bookings(&source, &shop, &notes, &failure));
    js_text_destroy(&shop);
    js_text_destroy(&notes);
    js_instance_destroy(source.instance);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static js_read_options reading;
    const uint8_t *down = memrchr(data, '\v', size);
    js_path down_times = js_path_format("%.*s", down ? (int)(size - (size_t)(down - data) - 1) : 0,
                                        down ? (const char *)down + 1 : "");
    size = down ? (size_t)(down - data) : size;
    const uint8_t *feed = memchr(data, '\f', size);
    size_t length = feed ? (size_t)(feed - data) : size;
    static const char *const choices[] = {"operation=*", "machine=*", "job=Order+Part"};
    bool has_bookings = feed && length + 1 < size && feed[1] == '!';
    reading = (js_read_options){0};
    if (down) {
        accepted(js_read_options_set(&reading, JS_READ_DOWN, down_times.text, &failure));
    }
    if (has_bookings || (size % 4 && (memmem(data, length, "finished_at", 11) ||
                                      memmem(data, length, "Status", 6)))) {
        js_read_options_set(&reading, JS_READ_NOW, "9", &failure);
    }
    if (size % 16 < JS_COUNT(choices)) {
        js_read_options_set(&reading, JS_READ_COLUMNS, choices[size % 16], &failure);
    }
    if (memmem(data, length, "Version", 7) && size % 2) {
        js_read_options_set(&reading, JS_READ_WHERE, "Version=2,Version!=", &failure);
    }
    if (feed) {
        bool is_shop = length + 1 < size && feed[1] == '{';
        js_read_option table = has_bookings ? JS_READ_BOOKINGS : JS_READ_ROUTINGS;
        js_read_options_set(&reading, is_shop ? JS_READ_SHOP : table,
                            as_file(1, feed + 1, size - length - 1), &failure);
    }
    js_source source = {.instance = js_instance_read(as_file(0, data, length), &reading, &failure)};
    if (accepted(source.instance != NULL)) {
        js_run_result result;
        accepted(js_schedule_instance(&source, any_policy(), (js_evaluator_settings){.seed = 1},
                                      NULL, NULL, &result, &failure));
    }
    js_findings findings = {.lists_faults = true, .drafts_shop = true};
    js_instance *checked =
        js_instance_inspect(as_file(0, data, length), &reading, &findings, &failure);
    insist(!checked == !source.instance && !checked == (findings.fault_count > 0),
           "check agrees with the other commands");
    js_instance_destroy(checked);
    js_findings_destroy(&findings);
    js_instance_destroy(source.instance);
    read_as_history(as_file(0, data, length), &reading);
    return 0;
}
