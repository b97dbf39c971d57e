#include "problem/workload/holdout.h"

#include <math.h>

enum { DEFAULT_PERCENT = 25 };

static bool any_counts(const js_instance *instance, size_t from, size_t past) {
    while (from < past && js_is_cancelled(instance, from)) {
        from++;
    }
    return from < past;
}

/* The first job to hold back; 0 if either part would have none that counts. */
static size_t cut_of(const js_instance *instance, double percent) {
    size_t count = instance->job_count;
    size_t cut = count - (size_t)ceil((double)count * percent / 100);
    while (cut > 0 && instance->jobs[cut - 1].release == instance->jobs[cut].release) {
        cut--;
    }
    return any_counts(instance, 0, cut) && any_counts(instance, cut, count) ? cut : 0;
}

double js_default_holdout(const js_workload *workload) {
    for (size_t i = 0; i < workload->count; i++) {
        const js_instance *instance = workload->sources[i].instance;
        const js_shop *shop = instance ? instance->shop : NULL;
        if (!shop || !(shop->timeline.dated || shop->definition) ||
            cut_of(instance, DEFAULT_PERCENT) == 0) {
            return 0;
        }
    }
    return DEFAULT_PERCENT;
}

static bool find_cut(const js_source *source, double percent, size_t *cut, js_error *error) {
    if (!source->instance) {
        return JS_FAIL_INPUT(error, "a holdout is for files of jobs, and %s is a scenario",
                             source->name);
    }
    *cut = cut_of(source->instance, percent);
    return *cut > 0 || JS_FAIL_INPUT(error,
                                     "%s: no job is released before the latest %g %% of them, or "
                                     "one part has only cancelled jobs",
                                     source->name, percent);
}

bool js_workload_hold_back(js_workload *workload, double percent, js_error *error) {
    for (size_t i = 0, cut = 0; percent > 0 && i < workload->count; i++) {
        js_source *source = &workload->sources[i];
        if (!find_cut(source, percent, &cut, error)) {
            return false;
        }
        source->instance = js_instance_early_part(source->instance, cut, error);
        if (!source->instance) {
            return false;
        }
    }
    return true;
}

bool js_workload_of_held_back(js_workload *held, const js_workload *workload, js_error *error) {
    held->borrows = true;
    for (size_t i = 0; i < workload->count; i++) {
        /* It is set afterwards, since a failure would destroy it. */
        if (!js_workload_add_instance(held, workload->sources[i].name, NULL, error)) {
            return false;
        }
        held->sources[i].instance = workload->sources[i].instance->whole;
        held->sources[i].unread = false;
    }
    return true;
}

bool js_workload_measure_latest(js_workload *workload, double percent, js_error *error) {
    for (size_t i = 0, cut = 0; percent > 0 && i < workload->count; i++) {
        if (!find_cut(&workload->sources[i], percent, &cut, error)) {
            return false;
        }
        js_instance *instance = workload->sources[i].instance;
        instance->limits.warmup_jobs = cut;
        instance->limits.measured_jobs = instance->job_count - cut;
    }
    return true;
}
