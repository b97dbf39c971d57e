#include "problem/instance/instance.h"

#include "base/memory.h"

#include <math.h>

js_instance *js_instance_create(js_instance_capacity capacity, js_error *error) {
    if (capacity.candidates > JS_MAX_CANDIDATES) {
        js_error_set(error, JS_ERROR_INPUT,
                     "an instance may have %d candidates in all, and this one could have %zu",
                     JS_MAX_CANDIDATES, capacity.candidates);
        return NULL;
    }
    js_instance *instance = js_array(1, sizeof *instance);
    if (instance) {
        *instance = (js_instance){
            .machine_count = capacity.machines,
            .flexibility = 1,
            .jobs = js_array(capacity.jobs + 1, sizeof(js_job)),
            .operations = js_bulk_array(capacity.operations, sizeof(js_operation)),
            .candidates = js_bulk_array(capacity.candidates, sizeof(js_candidate)),
            .machine_demand = js_array(capacity.machines, sizeof(size_t)),
            .likeness = js_array(capacity.machines, sizeof(js_machine_likeness)),
            .limits = {0, capacity.jobs, SIZE_MAX, SIZE_MAX},
        };
        if (instance->jobs && instance->operations && instance->candidates &&
            instance->machine_demand && instance->likeness) {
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

static void destroy_constraints(js_constraints *constraints) {
    if (constraints) {
        free(constraints->jobs);
        free(constraints->operations);
        free(constraints->needs);
        free(constraints->has_own_needs);
        free(constraints->links);
        free(constraints->machine_families);
        free(constraints);
    }
}

void js_instance_destroy(js_instance *instance) {
    if (!instance) {
        return;
    }
    if (instance->whole) {
        js_instance_destroy(instance->whole);
    } else {
        destroy_names(instance->job_names, instance->job_count);
        js_shop_destroy(instance->own_shop);
        free(instance->operations);
        free(instance->candidates);
        free(instance->machine_demand);
        free(instance->likeness);
        free(instance->job_details);
        free(instance->candidate_details);
        free(instance->outlooks);
        free(instance->planned);
        free(instance->job_of_operation);
        free(instance->machine_sets);
        free(instance->families);
        destroy_constraints(instance->constraints);
        free(instance->operation_numbers);
        free(instance->lacks_due);
        js_booked_destroy(instance->booked);
        free(instance->notes);
        free(instance->warnings);
        js_text_destroy(&instance->reading);
    }
    free(instance->jobs);
    free(instance);
}

static int by_machine(const void *first, const void *second) {
    const js_candidate *a = first;
    const js_candidate *b = second;
    return (a->machine > b->machine) - (a->machine < b->machine);
}

/* Copies two or more in the order of ties, and returns their mean time. */
static double add_candidates(js_instance *instance, const js_candidate *candidates, size_t count) {
    enum { FEW = 64 };
    js_candidate *sorted = instance->candidates + instance->candidate_count;
    bool needs_sorting = false;
    /* A large group's mostly are in order. For a few, asking would cost more than sorting. */
    for (size_t i = 1; i < count && !needs_sorting && !instance->keeps_candidate_order; i++) {
        needs_sorting = count <= JS_LOOKAHEAD || candidates[i].machine < candidates[i - 1].machine;
    }
    bool ranks = needs_sorting && count <= FEW;
    for (size_t i = 0; i < count; i++) {
        /* Counting the lower ones takes no branch that depends on the machines. */
        size_t place = ranks ? 0 : i;
        for (size_t other = 0; ranks && other < count; other++) {
            place += candidates[other].machine < candidates[i].machine;
        }
        sorted[place].time = candidates[i].time;
        sorted[place].machine = candidates[i].machine;
        instance->machine_demand[candidates[i].machine]++;
    }
    if (needs_sorting && !ranks) {
        qsort(sorted, count, sizeof *sorted, by_machine);
    }

    instance->flexibility = js_max_size(instance->flexibility, count);
    double total = 0;
    for (size_t i = 0; i < count; i++) {
        total += sorted[i].time;
    }
    return total / (double)count;
}

/* Until the job ends, an operation's `operation_due` holds the job's work up to there. */
double js_instance_add_operation(js_instance *instance, const js_candidate *candidates,
                                 size_t count) {
    size_t number = instance->operation_count++;
    js_operation *operation = &instance->operations[number];
    js_candidate *sorted = instance->candidates + instance->candidate_count;
    bool is_first = number == instance->jobs[instance->job_count].first_operation;
    double mean = candidates->time;
    operation->first_candidate = (uint32_t)instance->candidate_count;
    operation->candidate_count = (uint16_t)count;
    if (count == 1) {
        sorted->time = candidates->time;
        sorted->machine = candidates->machine;
        instance->machine_demand[candidates->machine]++;
    } else {
        mean = add_candidates(instance, candidates, count);
    }
    if (instance->unlike_machines < instance->machine_count) {
        instance->unlike_machines += js_note_likeness(instance->likeness, instance->candidates,
                                                      operation, is_first ? NULL : operation - 1);
    }
    instance->candidate_count += count;
    operation->operation_due = mean;
    if (!is_first) {
        operation->operation_due += operation[-1].operation_due;
        js_set_next(operation - 1, sorted, count, mean);
    }
    return mean;
}

void js_instance_end_job(js_instance *instance, double release, double due, double weight) {
    js_job *job = &instance->jobs[instance->job_count++];
    job[0].release = release;
    job[1] = (js_job){INFINITY, (uint32_t)instance->operation_count,
                      (uint32_t)instance->candidate_count};
    js_operation *last = &instance->operations[instance->operation_count - 1];
    last->next_time = 0;
    for (size_t k = 0; k < JS_LOOKAHEAD; k++) {
        last->next_machines[k] = (uint16_t)instance->machine_count;
    }
    /* The job's allowance is spread over its operations in proportion to their mean times. */
    double stretch = (due - release) / last->operation_due;
    double later_work = 0;
    const size_t count = job[1].first_operation - job[0].first_operation;
    for (size_t later = 0; later < count; later++) {
        js_operation *operation = last - later;
        later_work += operation->next_time;
        operation->release = release;
        operation->due = due;
        operation->weight = weight;
        operation->operation_due =
            isfinite(stretch) ? release + stretch * operation->operation_due : due;
        operation->later_work = later_work;
        operation->operations_left = (uint16_t)(later + 1);
    }
}

bool js_instance_allow_details(js_instance *instance, js_instance_capacity capacity,
                               js_error *error) {
    instance->job_details = js_array(capacity.jobs, sizeof(js_job_detail));
    instance->candidate_details = js_bulk_array(capacity.candidates, sizeof(js_candidate_detail));
    instance->outlooks = js_bulk_array(capacity.candidates, sizeof(js_outlook));
    instance->planned = js_array(1, sizeof *instance->planned);
    if (instance->planned) {
        *instance->planned = (js_outlook_progress){.lock = PTHREAD_MUTEX_INITIALIZER};
    }
    instance->job_of_operation = js_bulk_array(capacity.operations, sizeof(uint32_t));
    instance->families = js_array(capacity.operations, sizeof(uint32_t));
    bool has_sets = capacity.machines <= JS_MOST_IN_MACHINE_SET;
    instance->machine_sets =
        has_sets ? js_bulk_array(capacity.operations, sizeof(js_machine_sets)) : NULL;
    return (instance->job_details && (instance->machine_sets || !has_sets) &&
            instance->candidate_details && instance->outlooks && instance->planned &&
            instance->job_of_operation && instance->families) ||
           js_out_of_memory(error);
}

void js_instance_describe_candidate(js_instance *instance, uint32_t machine,
                                    const js_attributes *own) {
    size_t number = instance->operation_count - 1;
    const js_operation *operation = &instance->operations[number];
    const js_candidate *candidates = instance->candidates + operation->first_candidate;
    const js_candidate *found = js_guess_candidate(candidates, operation->candidate_count, machine);
    if (!found) {
        found = bsearch(&(js_candidate){.machine = machine}, candidates, operation->candidate_count,
                        sizeof *found, by_machine);
    }
    if (instance->candidate_details) {
        instance->candidate_details[found - instance->candidates] = own->detail;
    }
    instance->families[number] = own->family;
    if (instance->constraints) {
        instance->constraints->needs[found - instance->candidates] = own->needs;
        instance->constraints->operations[number] = own->constraints;
    }
}

void js_instance_describe_job(js_instance *instance, js_job_detail detail) {
    size_t job = instance->job_count - 1;
    instance->job_details[job] = detail;
    for (size_t at = instance->jobs[job].first_candidate;
         instance->candidate_details && at < instance->candidate_count; at++) {
        instance->has_own_setups |= instance->candidate_details[at].setup > 0;
    }
    js_instance_index_job(instance, job);
}

void js_view_early_jobs(js_instance *view, const js_instance *whole, size_t job_count,
                        js_job *jobs) {
    *view = *whole;
    view->jobs = memcpy(jobs, whole->jobs, (job_count + 1) * sizeof *jobs);
    view->job_count = view->limits.measured_jobs = job_count;
    view->operation_count = jobs[job_count].first_operation;
    view->candidate_count = jobs[job_count].first_candidate;
    jobs[job_count].release = INFINITY;
}

js_instance *js_instance_early_part(js_instance *whole, size_t job_count, js_error *error) {
    js_instance *part = js_array(1, sizeof *part);
    js_job *jobs = js_array(job_count + 1, sizeof *jobs);
    if (!part || !jobs) {
        free(part);
        free(jobs);
        js_instance_destroy(whole);
        js_out_of_memory(error);
        return NULL;
    }
    js_view_early_jobs(part, whole, job_count, jobs);
    part->whole = whole;
    whole->limits.warmup_jobs = job_count;
    whole->limits.measured_jobs = whole->job_count - job_count;
    return part;
}

size_t js_operation_number(const js_instance *instance, size_t job, size_t operation) {
    return instance->operation_numbers ? instance->operation_numbers[operation]
                                       : operation - instance->jobs[job].first_operation + 1;
}
