/* An earlier schedule to freeze or to repair. After a form feed comes its file of jobs, and after
 * another the shop. */
#include "fuzz.h"
#include "plan/plan.h"
#include "problem/job_file/job_file.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static js_read_options reading;
    const uint8_t *end = data + size;
    const uint8_t *jobs = memchr(data, '\f', size);
    const uint8_t *shop = jobs ? memchr(jobs + 1, '\f', (size_t)(end - jobs - 1)) : NULL;
    if (!shop) {
        return 0;
    }
    js_read_options_set(&reading, JS_READ_SHOP, as_file(1, shop + 1, (size_t)(end - shop - 1)),
                        &failure);
    reading.values[JS_READ_NOW][0] = memmem(data, size, "finished_at", 11) ? '9' : '\0';
    js_instance *instance =
        js_instance_read(as_file(0, jobs + 1, (size_t)(shop - jobs - 1)), &reading, &failure);
    accepted(instance != NULL);
    if (instance) {
        js_plan_settings settings = {{JS_ENGINE_INTERP, 1, .seed = 1},
                                     any_policy(),
                                     size % JS_OBJECTIVE_COUNT,
                                     .evaluations = 30,
                                     .policy_id = "any"};
        if (jobs > data && size % 2 == 0) {
            settings.repair = as_file(0, data, (size_t)(jobs - data));
        } else if (jobs > data) {
            settings.freeze = as_file(0, data, (size_t)(jobs - data));
            settings.freeze_for = instance->shop->timeline.unit > 0 ? "1h" : "20";
        }
        js_plan plan;
        if (accepted(js_plan_create(&plan, instance, &settings, &failure))) {
            insist(plan.result.tally.jobs == plan.policy_result.tally.jobs,
                   "the plan completes every job");
        }
        js_plan_destroy(&plan);
    }
    js_instance_destroy(instance);
    return 0;
}
