#include "front/front.h"

#include "front/front_file.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    js_policy_set front = {0};
    js_policy_set reread = {0};
    if (accepted(js_front_read(&front, as_file(0, data, size), &failure))) {
        size_t knee = 0;
        accepted(js_front_choose(&front, "knee", &knee, &failure));
        js_text written = {0};
        js_text again = {0};
        js_front_write_json(&front, &written);
        insist(js_front_parse(&reread, "the copy", written.data, &failure), "it reads as written");
        js_front_write_json(&reread, &again);
        insist_same(&written, &again);
    }
    js_policy_set_destroy(&front);
    js_policy_set_destroy(&reread);
    return 0;
}
