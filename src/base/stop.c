#include "base/stop.h"

#include "base/usage.h"

#include <math.h>

double js_stop_now(const js_stop *stop) {
    return stop->clock ? stop->clock() : js_seconds();
}

bool js_is_interrupted(const js_stop *stop) {
    return stop && stop->flag && atomic_load(stop->flag);
}

bool js_is_stopped(const js_stop *stop) {
    return stop && ((stop->deadline > 0 && js_stop_now(stop) >= stop->deadline) ||
                    (stop->cpu_deadline > 0 && js_cpu_seconds() >= stop->cpu_deadline) ||
                    js_is_interrupted(stop));
}

bool js_check_not_stopped(const js_stop *stop, js_error *error) {
    return !js_is_stopped(stop) ||
           JS_FAIL(error, JS_ERROR_STOPPED, "%s",
                   js_is_interrupted(stop) ? "interrupted" : "the time is up");
}

js_stop js_stop_by(js_stop stop, double deadline) {
    stop.deadline = stop.deadline > 0 ? fmin(stop.deadline, deadline) : deadline;
    return stop;
}

static double part_way(double now, double deadline, double share) {
    return deadline > now ? now + share * (deadline - now) : deadline;
}

js_stop js_stop_within(js_stop stop, double share) {
    stop.deadline = part_way(js_stop_now(&stop), stop.deadline, share);
    stop.cpu_deadline = part_way(js_cpu_seconds(), stop.cpu_deadline, share);
    return stop;
}
