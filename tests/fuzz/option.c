/* An option of a what-if. After a form feed comes today's shop, and after another its jobs. */
#include "what_if/option.h"

#include "fuzz.h"
#include "problem/job_file/job_file.h"

#include <string.h>

static void try_option(const char *text, const js_instance *jobs) {
    js_what_if_option option = {0};
    if (accepted(js_option_read(&option, text, jobs, NULL, &failure))) {
        js_instance *moved = js_variant_jobs(&option.variant, jobs, &failure);
        insist(moved && moved->operation_count == jobs->operation_count,
               "an option's shop takes every operation");
        js_instance_destroy(moved);
    }
    js_option_destroy(&option);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static js_read_options reading;
    const uint8_t *end = data + size;
    const uint8_t *shop = memchr(data, '\f', size);
    const uint8_t *jobs = shop ? memchr(shop + 1, '\f', (size_t)(end - shop - 1)) : NULL;
    if (!jobs) {
        return 0;
    }
    js_read_options_set(&reading, JS_READ_SHOP, as_file(1, shop + 1, (size_t)(jobs - shop - 1)),
                        &failure);
    js_instance *instance =
        js_instance_read(as_file(0, jobs + 1, (size_t)(end - jobs - 1)), &reading, &failure);
    if (accepted(instance != NULL) && instance) {
        js_text text = {0};
        js_text_printf(&text, "%s,add=Brakes,hour=Welding,add=Setter,orders=+%zu%%",
                       as_file(0, data, (size_t)(shop - data)), size % 50);
        try_option(js_text_string(&text), instance);
        js_text_destroy(&text);
    }
    js_instance_destroy(instance);
    return 0;
}
