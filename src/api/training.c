#include "jitshop/training.h"

#include "api/handles.h"
#include "api/progress.h"
#include "base/file.h"
#include "base/memory.h"
#include "base/usage.h"
#include "front/front.h"
#include "front/front_file.h"
#include "model_check/findings.h"
#include "notes/training_notes.h"
#include "train/config.h"
#include "train/train.h"
#include "train/training_model.h"

static bool train(js_policy_set *front, js_text *warnings, const js_config *config,
                  js_evaluator_settings settings, js_progress_relay *relay, js_error *error) {
    js_train_request request = {.on_generation = relay->on_training ? js_relay_training : NULL,
                                .context = relay};
    js_model_check model = {0};
    js_evaluator_settings checking = settings;
    double began = js_seconds();
    if (config->train.seconds > 0) {
        checking.stop = js_stop_by(settings.stop, began + config->train.seconds);
    }
    /* Without a baseline, the library claims no saving. */
    if (config->baseline.text[0] != '\0' &&
        js_check_training_model(&model, config, checking, error)) {
        js_warn_of_mismatch(&model, warnings);
        request.seconds_spent = model.orders > 0 ? js_seconds() - began : 0;
    }
    js_model_check_destroy(&model);
    js_training training;
    bool has_ended = js_train_config(&training, config, settings, request, error);
    if (has_ended) {
        js_warn_of_short_training(&training, &config->train, warnings);
    }
    bool ok = (has_ended || relay->is_stopped ||
               (js_is_interrupted(&settings.stop) && training.front.count > 0)) &&
              js_training_check_front(&training, error) && js_text_check(warnings, error);
    *front = training.front;
    training.front = (js_policy_set){0};
    js_training_destroy(&training);
    return ok;
}

/* Takes over the set. */
static jitshop_front *publish(js_policy_set *set, bool ok, js_error *error) {
    jitshop_front *front = ok ? js_allocate(1, sizeof *front, error) : NULL;
    if (front) {
        front->set = *set;
    } else {
        js_policy_set_destroy(set);
    }
    return front;
}

jitshop_front *jitshop_config_train(const jitshop_config *config, const jitshop_options *options,
                                    const jitshop_stop *stop, jitshop_progress_fn *on_progress,
                                    void *context, jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_evaluator_settings running;
    js_policy_set set = {0};
    js_text warnings = {0};
    bool ok = js_given(config, "config", &cause) && js_options_read(&running, options, &cause);
    if (ok) {
        js_progress_relay relay = {&host_settings, context, .on_training = on_progress,
                                   .settings = &config->config.train};
        running.stop.flag = stop ? &stop->is_set : NULL;
        ok = train(&set, &warnings, &config->config, running, &relay, &cause);
    }
    jitshop_front *front = publish(&set, ok, &cause);
    if (front) {
        front->warnings = warnings;
    } else {
        js_text_destroy(&warnings);
    }
    return js_publish_result(front, &cause, error);
}

jitshop_front *jitshop_train(const char *config, const char *const *settings,
                             const jitshop_options *options, jitshop_progress_fn *on_progress,
                             void *context, jitshop_error *error) {
    jitshop_config *read = jitshop_config_read(config, settings, error);
    jitshop_front *front =
        read ? jitshop_config_train(read, options, NULL, on_progress, context, error) : NULL;
    jitshop_config_destroy(read);
    return front;
}

jitshop_front *jitshop_front_read(const char *path, jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_policy_set set = {0};
    bool ok = js_given(path, "path", &cause) && js_front_read(&set, path, &cause);
    return js_publish_result(publish(&set, ok, &cause), &cause, error);
}

bool jitshop_front_save(const jitshop_front *front, const char *path, jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    if (!js_given(front, "front", &cause) || !js_given(path, "path", &cause)) {
        return js_publish_outcome(false, &cause, error);
    }
    js_text text = {0};
    js_front_write_json(&front->set, &text);
    bool ok = js_file_write(path, &text, &cause);
    js_text_destroy(&text);
    return js_publish_outcome(ok, &cause, error);
}

void jitshop_front_destroy(jitshop_front *front) {
    if (front) {
        js_policy_set_destroy(&front->set);
        js_text_destroy(&front->warnings);
        free(front);
    }
}

size_t jitshop_front_size(const jitshop_front *front) {
    return front->set.count;
}

const char *jitshop_front_warnings(const jitshop_front *front) {
    return js_text_string(&front->warnings);
}

const char *jitshop_front_id(const jitshop_front *front, size_t index) {
    return index < front->set.count ? front->set.ids[index] : NULL;
}

jitshop_score jitshop_front_score(const jitshop_front *front, size_t index) {
    js_score score = index < front->set.count ? front->set.scores[index] : js_score_unstable();
    return js_score_publish(&score, js_score_is_stable(&score) ? front->set.objectives : 0);
}

jitshop_policy *jitshop_front_policy(const jitshop_front *front, const char *choice,
                                     jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_policy_set set = {0};
    bool ok = js_given(front, "front", &cause) &&
              js_front_pick(&set, &front->set, choice ? choice : "knee", &cause);
    return js_publish_result(js_policy_publish(&set, ok, &cause), &cause, error);
}
