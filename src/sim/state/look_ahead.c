#include "sim/state/look_ahead.h"

#include "base/select.h"

static size_t set_words(size_t machine_count) {
    return machine_count / 64 + 1;
}

static size_t sum_count(size_t machine_count) {
    return 3 * machine_count + 1;
}

size_t js_look_ahead_size(size_t machine_count) {
    return machine_count * sizeof(js_successor) + 2 * sum_count(machine_count) * sizeof(double) +
           set_words(machine_count) * sizeof(uint64_t);
}

js_look_ahead js_look_ahead_in(void *memory, js_machine *machines, size_t machine_count) {
    js_look_ahead l = {machines, (uint32_t)machine_count, .successors = memory};
    l.sums = (void *)(l.successors + machine_count);
    l.ends = l.sums + sum_count(machine_count);
    l.counted = (void *)(l.ends + sum_count(machine_count));
    return l;
}

void js_note_all_successors(js_look_ahead *l) {
    memset(l->counted, 0, set_words(l->machine_count) * sizeof *l->counted);
    for (size_t number = 0; number < l->machine_count; number++) {
        if (l->machines[number].running) {
            js_note_successor(l, number);
        }
    }
}

typedef enum { DELAYS, WORK } sum_kind;

/* Adds to `sums`, in the order of the machines that the jobs come from. */
JS_HOT void add_successors(const js_look_ahead *l, sum_kind kind, size_t places, double now) {
    double *sums = l->sums;
    for (size_t word = 0; word < set_words(l->machine_count); word++) {
        const js_machine *machines = l->machines + 64 * word;
        const js_successor *successors = l->successors + 64 * word;
        for (uint64_t set = l->counted[word]; set != 0; set &= set - 1) {
            const js_machine *from = &machines[(unsigned)__builtin_ctzll(set)];
            const js_successor *next = &successors[(unsigned)__builtin_ctzll(set)];
            double ready = from->busy_until;
            double weight =
                js_if_less(0, js_earlier(now - from->since, ready - now), next->weight, 0);
            double work = weight * next->time;
            for (size_t k = 0; k < places; k++) {
                uint32_t place = next->places[k];
                sums[place] += kind == WORK ? work : weight * js_later(l->ends[place] - ready, 0);
            }
        }
    }
}

void js_prepare_delays(js_look_ahead *l, const js_candidate *candidates, uint32_t count,
                       double now) {
    for (const js_candidate *c = candidates; c < candidates + count; c++) {
        l->sums[c->machine] = 0;
        l->ends[c->machine] = js_later(l->machines[c->machine].busy_until, now) + c->time;
    }
    add_successors(l, DELAYS, JS_MOST_SUCCESSORS, now);
    for (const js_candidate *c = candidates; c < candidates + count; c++) {
        l->machines[c->machine].offer.delay = l->sums[c->machine];
    }
}

/* The mean over the next operation's machines. After a job's last, that is the sum that stays 0. */
static double mean_inbound(const double *sums, const js_candidate *candidates,
                           const js_operation *operation) {
    const uint16_t *next = operation->next_machines;
    if (next[2] == next[3]) {
        bool has_second = next[0] != next[1];
        bool has_third = next[1] != next[2];
        return (sums[next[0]] + js_keep_if(has_second, sums[next[1]]) +
                js_keep_if(has_third, sums[next[2]])) /
               (1 + has_second + has_third);
    }
    double total = 0;
    for (size_t k = 0; k < operation[1].candidate_count; k++) {
        total += sums[candidates[operation[1].first_candidate + k].machine];
    }
    return total / operation[1].candidate_count;
}

void js_prepare_inbound(js_look_ahead *l, const js_candidate *candidates, js_waiting *rows,
                        uint32_t count, double now) {
    memset(l->sums, 0, l->machine_count * sizeof *l->sums);
    if (l->has_no_choice) {
        add_successors(l, WORK, 1, now);
    } else {
        add_successors(l, WORK, JS_MOST_SUCCESSORS, now);
    }
    for (js_waiting *row = rows; row < rows + count; row++) {
        row->next_inbound = l->has_no_choice ? l->sums[row->operation->next_machines[0]]
                                             : mean_inbound(l->sums, candidates, row->operation);
    }
}
