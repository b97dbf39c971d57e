#include "sim/instance.h"

#include "base/memory.h"

#include <math.h>

js_instance *js_instance_create(js_instance_capacity capacity, js_error *error) {
    if (capacity.candidates > JS_MAX_CANDIDATES) {
        js_error_set(error, JS_ERROR_INPUT, "an instance may have %d candidates in all, not %zu",
                     JS_MAX_CANDIDATES, capacity.candidates);
        return NULL;
    }
    js_instance *instance = js_array(1, sizeof *instance);
    if (instance) {
        *instance = (js_instance){
            .machine_count = capacity.machines,
            .jobs = js_array(capacity.jobs + 1, sizeof(js_job)),
            .operations = js_aligned_array(capacity.operations, sizeof(js_operation)),
            .candidates = js_aligned_array(capacity.candidates, sizeof(js_candidate)),
            .machine_demand = js_array(capacity.machines, sizeof(size_t)),
            .limits = {0, capacity.jobs, SIZE_MAX, SIZE_MAX},
            .first_operation_number = 1,
        };
        if (instance->jobs && instance->operations && instance->candidates &&
            instance->machine_demand) {
            return instance;
        }
    }
    js_instance_destroy(instance);
    js_out_of_memory(error);
    return NULL;
}

static void destroy_names(char **names, size_t count) {
    for (size_t i = 0; names && i < count; i++) {
        free(names[i]);
    }
    free((void *)names);
}

void js_instance_destroy(js_instance *instance) {
    if (!instance) {
        return;
    }
    destroy_names(instance->job_names, instance->job_count);
    destroy_names(instance->machine_names, instance->machine_count);
    free(instance->jobs);
    free(instance->operations);
    free(instance->candidates);
    free(instance->machine_demand);
    free(instance);
}

double js_instance_add_operation(js_instance *instance, const js_candidate *candidates,
                                 size_t count) {
    js_candidate *sorted = instance->candidates + instance->candidate_count;
    for (size_t i = 0; i < count; i++) {
        size_t place = i;
        for (; place > 0 && sorted[place - 1].machine > candidates[i].machine; place--) {
            sorted[place] = sorted[place - 1];
        }
        sorted[place] = candidates[i];
        instance->machine_demand[candidates[i].machine]++;
    }
    double total = 0;
    for (size_t i = 0; i < count; i++) {
        total += sorted[i].time;
    }
    double mean = total / (double)count;
    /* Until the job ends, next_time holds the operation's own mean. */
    instance->operations[instance->operation_count++] = (js_operation){
        .next_time = mean,
        .first_candidate = (uint32_t)instance->candidate_count,
        .candidate_count = (uint16_t)count,
    };
    instance->candidate_count += count;
    instance->flexibility = js_max_size(instance->flexibility, count);
    return mean;
}

/* Spreads the job's allowance over its operations in proportion to their mean times. */
static void set_operation_dues(js_operation *operations, size_t count, double release, double due) {
    double total = 0;
    for (size_t i = 0; i < count; i++) {
        total += operations[i].next_time;
    }
    double stretch = (due - release) / total;
    double so_far = 0;
    for (size_t i = 0; i < count; i++) {
        so_far += operations[i].next_time;
        operations[i].operation_due = isfinite(stretch) ? release + stretch * so_far : due;
    }
}

/* `next` is NULL for a job's last operation. */
static void set_next_machines(const js_instance *instance, js_operation *operation,
                              const js_operation *next) {
    for (size_t k = 0; k < JS_LOOKAHEAD; k++) {
        size_t machine = instance->machine_count;
        if (next) {
            size_t candidate = k < next->candidate_count ? k : 0;
            machine = instance->candidates[next->first_candidate + candidate].machine;
        }
        operation->next_machines[k] = (uint16_t)machine;
    }
}

void js_instance_end_job(js_instance *instance, double release, double due, double weight) {
    js_job *job = &instance->jobs[instance->job_count++];
    job[0].release = release;
    job[1] = (js_job){INFINITY, (uint32_t)instance->operation_count,
                      (uint32_t)instance->candidate_count};
    js_operation *operations = instance->operations + job->first_operation;
    size_t count = instance->operation_count - job->first_operation;
    set_operation_dues(operations, count, release, due);

    double later_work = 0;
    double next_time = 0;
    for (size_t left = 1; left <= count; left++) {
        js_operation *operation = &operations[count - left];
        double own_time = operation->next_time;
        operation->release = release;
        operation->due = due;
        operation->weight = weight;
        operation->later_work = later_work;
        operation->next_time = next_time;
        operation->operations_left = (uint16_t)left;
        set_next_machines(instance, operation, left > 1 ? operation + 1 : NULL);
        later_work += own_time;
        next_time = own_time;
    }
}
