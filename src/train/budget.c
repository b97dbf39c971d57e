#include "train/budget.h"

#include "base/memory.h"
#include "train/methods.h"

#include <math.h>

size_t js_evaluations_per_generation(const js_train_settings *settings) {
    const js_method *method = &js_methods[settings->method];
    return method->algorithm->evaluations(method, settings);
}

size_t js_planned_generations(const js_train_settings *settings) {
    size_t allowed = settings->generations > 0 ? settings->generations : JS_UNTIL_TIME_IS_UP;
    if (settings->evaluations == 0) {
        return allowed;
    }
    return js_min_size(allowed, settings->evaluations / js_evaluations_per_generation(settings));
}

static double share_of_limit(double spent, double limit) {
    return limit > 0 ? spent / limit : 0;
}

static double share_of_time(const js_training *training, const js_train_settings *settings,
                            const js_generation_report *report) {
    return fmax(share_of_limit(report->seconds, settings->seconds - training->reserved_seconds),
                share_of_limit(report->cpu_seconds,
                               settings->cpu_seconds - training->reserved_cpu_seconds));
}

double js_training_share_done(const js_training *training, const js_train_settings *settings) {
    const js_generation_report *last = &training->history[training->generations - 1];
    double seconds = settings->seconds - training->reserved_seconds;
    double time = share_of_time(training, settings, last);
    double time_before =
        training->generations > 1 ? share_of_time(training, settings, last - 1) : 0;
    /* A run ends at the generation nearest to its time, so that on average it takes that time. */
    if (training->was_stopped || time + (time - time_before) / 2 >= 1) {
        return 1;
    }
    double step = last->seconds - (training->generations > 1 ? last[-1].seconds : 0);
    if (js_methods[settings->method].has_deadline &&
        share_of_limit(last->seconds + step, seconds) > 1) {
        return 1;
    }
    return fmax(time, (double)training->generations / (double)js_planned_generations(settings));
}
