#include "base/memory.h"
#include "problem/instance/links.h"
#include "problem/instance/waits.h"

bool js_instance_allow_constraints(js_instance *instance, js_instance_capacity capacity,
                                   js_error *error) {
    js_constraints *c = instance->constraints = js_array(1, sizeof *c);
    if (c) {
        c->jobs = js_array(capacity.jobs, sizeof *c->jobs);
        c->operations = js_array(capacity.operations, sizeof *c->operations);
        c->needs = js_array(capacity.candidates, sizeof *c->needs);
        c->has_own_needs = js_array(capacity.machines, sizeof *c->has_own_needs);
        c->machine_families = js_array(capacity.machines, sizeof *c->machine_families);
    }
    return (c && c->jobs && c->operations && c->needs && c->has_own_needs && c->machine_families) ||
           js_out_of_memory(error);
}

static double mean_time(const js_instance *instance, const js_operation *operation) {
    double total = 0;
    for (size_t i = 0; i < operation->candidate_count; i++) {
        total += instance->candidates[operation->first_candidate + i].time;
    }
    return total / operation->candidate_count;
}

double js_share_of_machine(const js_instance *instance, size_t operation, uint32_t machine) {
    double capacity = instance->shop->machines[machine].capacity;
    return capacity > 0
               ? instance->constraints->jobs[instance->job_of_operation[operation]].size / capacity
               : 1;
}

double js_job_work(const js_instance *instance, size_t job) {
    const js_operation *first = &instance->operations[instance->jobs[job].first_operation];
    return mean_time(instance, first) + first->later_work;
}

static double counted_lag(const js_instance *instance, size_t operation) {
    return js_lag_counts(instance, operation)
               ? js_mean_lag(instance->shop, &instance->constraints->operations[operation])
               : 0;
}

static double lead_of(const js_instance *instance, size_t job) {
    size_t first = instance->jobs[job].first_operation;
    return js_mean_delay(instance->shop, instance->constraints->operations[first].outside_before);
}

/* As js_instance_end_job does, to the bit, but a wait counts as work of the operation after it. */
void js_instance_set_due(js_instance *instance, size_t job, double due, double weight) {
    size_t first = instance->jobs[job].first_operation;
    js_operation *operations = &instance->operations[first];
    size_t count = operations->operations_left;
    double work = lead_of(instance, job) + mean_time(instance, operations);
    for (size_t i = 0; i < count; i++) {
        operations[i].operation_due = work;
        work += operations[i].next_time + counted_lag(instance, first + i);
    }
    double stretch = (due - operations->release) / work;
    double later_work = 0;
    for (size_t i = count; i-- > 0;) {
        js_operation *operation = &operations[i];
        later_work += operation->next_time + counted_lag(instance, first + i);
        operation->later_work = later_work;
        operation->due = due;
        operation->weight = weight;
        operation->operation_due =
            isfinite(stretch) ? operation->release + stretch * operation->operation_due : due;
    }
}

static bool may_be_batched(const js_instance *instance, const js_operation *operation) {
    bool may = false;
    for (size_t i = 0; i < operation->candidate_count; i++) {
        may |=
            instance->shop->machines[instance->candidates[operation->first_candidate + i].machine]
                .capacity > 0;
    }
    return may;
}

void js_instance_constrain_job(js_instance *instance, double size) {
    js_constraints *c = instance->constraints;
    size_t job = instance->job_count - 1;
    const js_operation *first = &instance->operations[instance->jobs[job].first_operation];
    c->jobs[job] = (js_job_constraints){.size = size, .due = first->due, .weight = first->weight};
    for (size_t at = instance->jobs[job].first_operation; at < instance->operation_count; at++) {
        js_operation_constraints *own = &c->operations[at];
        const js_operation *operation = &instance->operations[at];
        if (operation != first) {
            own[-1].outside_after = js_delay_sum(own[-1].outside_after, own->outside_before);
            own->outside_before = (js_delay){0};
        }
        if (own->transfer >= own->quantity || operation->operations_left == 1 ||
            may_be_batched(instance, operation) || may_be_batched(instance, operation + 1)) {
            own->transfer = 0;
        }
        own->transfer =
            own->transfer > 0 ? fmax(own->transfer, own->quantity / (double)JS_MOST_LOTS) : 0;
        own->lots = own->transfer > 0 ? (uint32_t)ceil(own->quantity / own->transfer - 1e-9) : 0;
        own->first_lot = (uint32_t)c->lot_count;
        c->lot_count += own->lots;
    }
    for (size_t at = first->first_candidate; at < instance->candidate_count; at++) {
        c->has_own_needs[instance->candidates[at].machine] |= c->needs[at].count > 0;
    }
    js_instance_set_due(instance, job, first->due, first->weight);
}

bool js_instance_check_lots(const js_instance *instance, js_error *error) {
    return !instance->constraints || instance->constraints->lot_count <= JS_MOST_LOTS_IN_ALL ||
           JS_FAIL_INPUT(error, "an instance may have %d transfer lots at most",
                         JS_MOST_LOTS_IN_ALL);
}

/* Callers add all parts of an assembly in a row, so a repeat is the part's latest link. */
bool js_instance_add_part(js_instance *instance, uint32_t assembly, uint32_t part,
                          js_error *error) {
    js_constraints *c = instance->constraints;
    uint32_t latest = c->jobs[part].first_as_part;
    if (latest > 0 && c->links[latest - 1].assembly == assembly) {
        return true;
    }
    if (!JS_RESERVE(c->links, c->link_capacity, c->link_count + 1)) {
        return js_out_of_memory(error);
    }
    c->links[c->link_count++] = (js_part_link){part, assembly, c->jobs[part].first_as_part,
                                               c->jobs[assembly].first_as_assembly};
    c->jobs[part].first_as_part = c->jobs[assembly].first_as_assembly = (uint32_t)c->link_count;
    return true;
}

static const js_operation *first_operation(const js_instance *instance, size_t job) {
    return &instance->operations[instance->jobs[job].first_operation];
}

static double due_for_assembly(const js_instance *instance, const js_part_link *link) {
    size_t last = instance->jobs[link->part + 1].first_operation - 1;
    double wait = js_mean_lag(instance->shop, &instance->constraints->operations[last]) -
                  counted_lag(instance, last);
    return first_operation(instance, link->assembly)->due - js_job_work(instance, link->assembly) -
           lead_of(instance, link->assembly) - wait;
}

static void take_from_assemblies(js_instance *instance, uint32_t part) {
    const js_constraints *c = instance->constraints;
    double due = c->jobs[part].due;
    double weight = c->jobs[part].weight;
    JS_EACH_LINK(link, c, c->jobs[part].first_as_part, next_of_part) {
        due = fmin(due, due_for_assembly(instance, link));
        weight = fmax(weight, first_operation(instance, link->assembly)->weight);
    }
    js_instance_set_due(instance, part, due, weight);
}

bool js_instance_pass_due_date(js_instance *instance, const js_part_link *link) {
    const js_operation *own = first_operation(instance, link->part);
    double due = js_earlier(due_for_assembly(instance, link), own->due);
    double weight = js_later(first_operation(instance, link->assembly)->weight, own->weight);
    bool changes = due != own->due || weight != own->weight;
    if (changes) {
        js_instance_set_due(instance, link->part, due, weight);
    }
    return changes;
}

/* A job that is left over may be only a part of one in the cycle. `next` is working memory. */
static uint32_t find_cycle(const js_instance *instance, const uint32_t *waiting, uint32_t *next,
                           uint32_t job) {
    const js_constraints *c = instance->constraints;
    for (size_t i = c->link_count; i-- > 0;) {
        if (waiting[c->links[i].assembly] > 0) {
            next[c->links[i].part] = c->links[i].assembly;
        }
    }
    for (size_t steps = 0; steps < instance->job_count; steps++) {
        job = next[job];
    }
    return job;
}

bool js_instance_pass_due_dates(js_instance *instance, uint32_t *work, uint32_t *in_cycle) {
    const js_constraints *c = instance->constraints;
    size_t jobs = instance->job_count;
    uint32_t *waiting = memset(work, 0, jobs * sizeof *work); /* for so many of its assemblies */
    uint32_t *ready = work + jobs;
    size_t count = 0;
    for (size_t i = 0; i < c->link_count; i++) {
        waiting[c->links[i].part]++;
    }
    for (uint32_t job = 0; job < jobs; job++) {
        ready[count] = job;
        count += waiting[job] == 0;
    }
    for (size_t next = 0; next < count; next++) {
        JS_EACH_LINK(link, c, c->jobs[ready[next]].first_as_assembly, next_of_assembly) {
            if (--waiting[link->part] == 0) {
                take_from_assemblies(instance, link->part);
                ready[count++] = link->part;
            }
        }
    }
    for (uint32_t job = 0; count < jobs && job < jobs; job++) {
        if (waiting[job] > 0) {
            *in_cycle = find_cycle(instance, waiting, ready, job);
            return false;
        }
    }
    return true;
}
