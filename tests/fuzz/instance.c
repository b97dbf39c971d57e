/* A file of jobs. After a form feed comes its shop, or its routings if that is no JSON object. */
#include "eval/replication.h"
#include "fuzz.h"
#include "problem/job_file/job_file.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static js_read_options reading;
    const uint8_t *feed = memchr(data, '\f', size);
    size_t length = feed ? (size_t)(feed - data) : size;
    reading.values[JS_READ_SHOP][0] = reading.values[JS_READ_ROUTINGS][0] = '\0';
    reading.values[JS_READ_NOW][0] =
        memmem(data, length, "finished_at", 11) && size % 4 ? '9' : '\0';
    if (feed) {
        bool is_shop = length + 1 < size && feed[1] == '{';
        js_read_options_set(&reading, is_shop ? JS_READ_SHOP : JS_READ_ROUTINGS,
                            as_file(1, feed + 1, size - length - 1), &failure);
    }
    js_source source = {.instance = js_instance_read(as_file(0, data, length), &reading, &failure)};
    if (accepted(source.instance != NULL)) {
        js_run_result result;
        accepted(js_schedule_instance(&source, any_policy(), JS_ENGINE_INTERP, 1, NULL, NULL,
                                      &result, &failure));
    }
    js_findings findings = {.lists_faults = true, .drafts_shop = true};
    js_instance *checked =
        js_instance_inspect(as_file(0, data, length), &reading, &findings, &failure);
    insist(!checked == !source.instance && !checked == (findings.fault_count > 0),
           "check agrees with the other commands");
    js_instance_destroy(checked);
    js_findings_destroy(&findings);
    js_instance_destroy(source.instance);
    return 0;
}
