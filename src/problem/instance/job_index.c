/* What rules in a shop with features read of a job's route, worked out once. */
#include "base/memory.h"
#include "problem/instance/links.h"
#include "problem/instance/waits.h"

/* Those of the next operation must be there. */
static void set_machine_sets(js_instance *instance, size_t number) {
    const js_operation *operation = &instance->operations[number];
    js_machine_sets *sets = &instance->machine_sets[number];
    sets->own = sets->next = 0;
    for (size_t i = 0; i < operation->candidate_count; i++) {
        sets->own |= JS_BIT(instance->candidates[operation->first_candidate + i].machine);
    }
    memset(sets->first_next, (int)instance->machine_count, sizeof sets->first_next);
    if (operation->operations_left > 1) {
        const js_candidate *candidates = instance->candidates + operation[1].first_candidate;
        size_t last = operation[1].candidate_count - 1U;
        sets->next = sets[1].own;
        for (size_t i = 0; i < JS_NEXT_MACHINES; i++) {
            sets->first_next[i] = (uint8_t)candidates[js_min_size(i, last)].machine;
        }
    }
}

/* Sets an operation's outlooks from when it has to end, and returns its latest start on any of its
 * machines. Neighbours mostly share their hours and times, and then the answers too. */
static double plan_backwards(const js_instance *instance, const js_operation *operation,
                             double end) {
    const js_candidate *candidates = instance->candidates + operation->first_candidate;
    js_outlook *outlooks = instance->outlooks + operation->first_candidate;
    const js_shop_machine *machines = instance->shop->machines;
    double least = INFINITY;
    for (size_t i = 0; i < operation->candidate_count; i++) {
        least = js_earlier(least, candidates[i].time);
    }
    double latest = -INFINITY;
    for (size_t i = 0; i < operation->candidate_count; i++) {
        const js_hours *hours = machines[candidates[i].machine].hours;
        double time = candidates[i].time;
        if (i > 0 && hours == machines[candidates[i - 1].machine].hours &&
            time == candidates[i - 1].time) {
            outlooks[i] = outlooks[i - 1];
            continue;
        }
        outlooks[i] = (js_outlook){js_open_by(hours, end) - time, js_open_by(hours, operation->due),
                                   time - least};
        latest = js_later(latest, js_last_moment_with(hours, outlooks[i].latest_start));
    }
    return js_earlier(latest, end);
}

void js_instance_plan_outlooks_of(const js_instance *instance, size_t job) {
    const js_job *span = &instance->jobs[job];
    double end = instance->operations[span->first_operation].due;
    for (size_t at = span[1].first_operation; at-- > span->first_operation;) {
        if (js_lag_counts(instance, at)) {
            const js_operation_constraints *own = &instance->constraints->operations[at];
            end = js_delay_start(instance->shop, own->outside_after, end);
            end = js_delay_start(instance->shop, js_wait_of(own), end);
        }
        end = plan_backwards(instance, &instance->operations[at], end);
    }
}

void js_instance_plan_outlooks(const js_instance *instance) {
    js_outlook_progress *planned = instance->planned;
    pthread_mutex_lock(&planned->lock);
    for (; planned->jobs < instance->job_count; planned->jobs++) {
        js_instance_plan_outlooks_of(instance, planned->jobs);
    }
    pthread_mutex_unlock(&planned->lock);
}

void js_instance_index_job(js_instance *instance, size_t job) {
    size_t first = instance->jobs[job].first_operation;

    for (size_t at = instance->jobs[job + 1].first_operation; at-- > first;) {
        instance->job_of_operation[at] = (uint32_t)job;
        if (instance->machine_sets) {
            set_machine_sets(instance, at);
        }
    }
}
