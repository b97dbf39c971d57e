/* The checksum is put right, since it would stop every mutation at the door. */
#include "train/train.h"

#include "fuzz.h"

#include <endian.h>
#include <string.h>

/* Before the checkpoint would be saved. */
static bool stop(void *advanced, const js_training *so_far, js_error *error) {
    (void)so_far;
    *(bool *)advanced = true;
    return JS_FAIL_SYSTEM(error, "stopped");
}

/* On one small scenario, whatever the config asks for. */
static void train_one_generation(js_checkpoint *checkpoint, js_config *config) {
    js_workload_destroy(&config->workload);
    insist(js_config_parse(config, "the scenario",
                           "{\"scenarios\": \"10-m-U-2-90-3\", \"warmup_jobs\": 0, "
                           "\"measured_jobs\": 5, \"max_jobs_in_shop\": 0, \"max_arrivals\": 0, "
                           "\"replications\": 1}",
                           &failure),
           "the scenario is sound");
    if (!accepted(js_config_finish(config, &failure)) || checkpoint->state.length == 0 ||
        js_evaluations_per_generation(&config->train) > 100 || config->train.archive_size > 100) {
        return;
    }
    js_training training;
    js_evaluator *evaluator =
        js_evaluator_create(&config->workload, (js_evaluator_settings){.threads = 1}, &failure);
    bool advanced = false;
    js_train_request request = {&config->train, evaluator, checkpoint, .on_generation = stop,
                                .context = &advanced};
    bool ok = js_train(&training, &request, &failure) || advanced;
    insist(ok || strstr(failure.message, JS_CHECKPOINT_FILE),
           "a state that was accepted carries on");
    accepted(ok);
    js_training_destroy(&training);
    js_evaluator_destroy(evaluator);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    js_text file = {0};
    js_text_add_bytes(&file, (const char *)data, size);
    if (size >= sizeof(uint64_t)) {
        uint64_t checksum = htole64(js_hash_bytes(file.data, size - sizeof checksum));
        memcpy(file.data + size - sizeof checksum, &checksum, sizeof checksum);
    }
    js_checkpoint checkpoint = {0};
    js_config config = js_config_defaults();
    js_text_add(&checkpoint.path, JS_CHECKPOINT_FILE);
    if (accepted(js_checkpoint_decode(&checkpoint, &file, &failure) &&
                 js_checkpoint_config(&checkpoint, &config, &failure))) {
        train_one_generation(&checkpoint, &config);
    }
    js_config_destroy(&config);
    js_checkpoint_destroy(&checkpoint);
    js_text_destroy(&file);
    return 0;
}
