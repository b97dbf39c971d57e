/* Whether the simulation that a training claims savings in is like the plant. */
#ifndef JS_TRAIN_TRAINING_MODEL_H
#define JS_TRAIN_TRAINING_MODEL_H

#include "model_check/model_check.h"
#include "train/config.h"

/* js_model_check_in_time on the config's first file with bookings, and with its baseline. */
bool js_check_training_model(js_model_check *check, const js_config *config,
                             js_evaluator_settings settings, js_error *error);

#endif
