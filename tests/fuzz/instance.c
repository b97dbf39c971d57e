/* A file of jobs. After a form feed comes its shop. */
#include "eval/replication.h"
#include "fuzz.h"
#include "problem/instance/instance_file.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static js_read_options reading;
    const uint8_t *feed = memchr(data, '\f', size);
    size_t length = feed ? (size_t)(feed - data) : size;
    reading.values[JS_READ_SHOP][0] = '\0';
    if (feed) {
        js_read_options_set(&reading, JS_READ_SHOP, as_file(1, feed + 1, size - length - 1),
                            &failure);
    }
    js_source source = {.instance = js_instance_read(as_file(0, data, length), &reading, &failure)};
    if (accepted(source.instance != NULL)) {
        js_run_result result;
        accepted(js_schedule_instance(&source, any_policy(), JS_ENGINE_INTERP, 1, NULL, &result,
                                      &failure));
    }
    js_instance_destroy(source.instance);
    return 0;
}
