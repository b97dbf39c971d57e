/* What the jobs in process will soon ask of other machines. One that has a choice is likely to go
 * where there is room, so it counts for less, and with more than three candidates not at all.
 * Nor does one that starts or ends in this instant, so the order of those events does not matter.
 */
#include "base/memory.h"
#include "base/select.h"
#include "sim/queues.h"

enum { BLOCK = 64, NARROW = 3 };

/* For each of an operation's `next_machines`. A repeated one gets 0. */
static const double *weights_of(const uint16_t *next) {
    static const double weights[NARROW][NARROW] = {
        {1, 0, 0}, {0.25, 0.25, 0}, {0.125, 0.125, 0.125}};
    return weights[(next[0] != next[1]) + (next[1] != next[2])];
}

/* A bit for each machine of a block whose job goes on to one of at most three machines. Which
 * those are is as good as random, so no branch depends on it. */
static uint64_t narrow_successors(const js_queues *queues, size_t first, double now) {
    static const js_operation none = {.operations_left = 1};
    uint64_t set = 0;
    for (size_t i = js_min_size(queues->machine_count - first, BLOCK); i-- > 0;) {
        const js_machine *machine = &queues->view.machines[first + i];
        const js_operation *choices[] = {&none, machine->running};
        const js_operation *running = choices[machine->running != NULL];
        set = 2 * set + (uint64_t)((machine->since < now) & (machine->busy_until > now) &
                                   (running->operations_left > 1) &
                                   (running->next_machines[2] == running->next_machines[3]));
    }
    return set;
}

void js_queues_prepare_delays(js_queues *queues, const js_candidate *candidates, uint32_t count,
                              double now) {
    js_machine *machines = queues->view.machines;
    for (const js_candidate *c = candidates; c < candidates + count; c++) {
        machines[c->machine].offer.delay = 0;
        machines[c->machine].offer.scratch =
            js_later(machines[c->machine].busy_until, now) + c->time;
    }
    for (size_t first = 0; first < queues->machine_count; first += BLOCK) {
        for (uint64_t set = narrow_successors(queues, first, now); set != 0; set &= set - 1) {
            const js_machine *from = &machines[first + (size_t)__builtin_ctzll(set)];
            const uint16_t *next = from->running->next_machines;
            const double *weight = weights_of(next);
            for (size_t k = 0; k < NARROW; k++) {
                js_offer *offer = &machines[next[k]].offer;
                offer->delay += weight[k] * js_later(offer->scratch - from->busy_until, 0);
            }
        }
    }
}

void js_queues_prepare_inbound(js_queues *queues, js_waiting *rows, uint32_t count, double now) {
    js_machine *machines = queues->view.machines;
    for (size_t number = 0; number < queues->machine_count; number++) {
        machines[number].offer.scratch = 0;
    }
    for (size_t first = 0; first < queues->machine_count; first += BLOCK) {
        for (uint64_t set = narrow_successors(queues, first, now); set != 0; set &= set - 1) {
            const js_operation *running = machines[first + (size_t)__builtin_ctzll(set)].running;
            const double *weight = weights_of(running->next_machines);
            for (size_t k = 0; k < NARROW; k++) {
                machines[running->next_machines[k]].offer.scratch += weight[k] * running->next_time;
            }
        }
    }
    for (js_waiting *row = rows; row < rows + count; row++) {
        const js_operation *next = row->operation + 1;
        row->next_inbound = 0;
        if (row->operation->operations_left > 1) {
            for (size_t k = 0; k < next->candidate_count; k++) {
                row->next_inbound +=
                    machines[queues->candidates[next->first_candidate + k].machine].offer.scratch;
            }
            row->next_inbound /= next->candidate_count;
        }
    }
}
