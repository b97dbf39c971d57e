#include "train/training_model.h"

#include "model_check/plant_policy.h"
#include "train/baseline.h"

bool js_check_training_model(js_model_check *check, const js_config *config,
                             js_evaluator_settings settings, js_error *error) {
    const js_source *source = config->workload.sources;
    const js_source *past = source + config->workload.count;
    while (source < past && !(source->instance && source->instance->booked)) {
        source++;
    }
    js_policy_set baseline = {0};
    const char *reference = config->baseline.text;
    settings.seed = js_config_instance_seed(config);
    bool ok = source == past ||
              ((reference[0] == '\0' || js_baseline_read(&baseline, reference, error)) &&
               js_model_check_in_time(check, source, &baseline, settings, error));
    js_policy_set_destroy(&baseline);
    return ok;
}
