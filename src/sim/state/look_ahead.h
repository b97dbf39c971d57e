/* What the jobs in process will soon ask of other machines. One that has a choice is likely to go
 * where there is room, so it counts for less, and with more than three candidates not at all.
 * Nor does one that starts or ends in this instant, so the order of those events does not matter.
 */
#ifndef JS_SIM_STATE_LOOK_AHEAD_H
#define JS_SIM_STATE_LOOK_AHEAD_H

#include "base/hot.h"
#include "rule/decision.h"
#include "rule/input.h"

#define JS_SUCCESSOR_INPUTS JS_INPUT_OFFER_DELAY, JS_INPUT_NEXT_INBOUND

enum { JS_MOST_SUCCESSORS = 3 };

/* Where the job on a machine goes next. */
typedef struct {
    /* Places in `sums`. Those that it does not need are the machine's spare ones, so that adding to
     * all three takes no branch and no wait. */
    uint32_t places[JS_MOST_SUCCESSORS];
    double weight;
    double time;
} js_successor;

typedef struct {
    js_machine *machines;
    uint32_t machine_count;
    bool has_no_choice; /* every operation has one candidate */
    js_successor *successors;
    uint64_t *counted; /* a bit for each machine whose successor counts */
    /* For each machine, one that stays 0, and two spare ones for each machine. */
    double *sums;
    double *ends; /* likewise */
} js_look_ahead;

/* The bytes that its arrays take. */
size_t js_look_ahead_size(size_t machine_count);

/* `memory` starts as zeros. */
js_look_ahead js_look_ahead_in(void *memory, js_machine *machines, size_t machine_count);

/* Call when a machine has started an operation. */
JS_HOT void js_note_successor(js_look_ahead *l, size_t number) {
    static const double weights[] = {1, 0.25, 0.125};
    const js_operation *running = l->machines[number].running;
    const uint16_t *next = running->next_machines;
    uint64_t counts = (uint64_t)((running->operations_left > 1) & (next[2] == next[3]));
    uint64_t *word = &l->counted[number / 64];
    *word = (*word & ~((uint64_t)1 << number % 64)) | counts << number % 64;
    uint32_t spare = l->machine_count + 1 + 2 * (uint32_t)number;
    uint32_t has_second = next[0] != next[1];
    uint32_t has_third = next[1] != next[2];
    l->successors[number] = (js_successor){{next[0], spare ^ ((spare ^ next[1]) & -has_second),
                                            (spare + 1) ^ (((spare + 1) ^ next[2]) & -has_third)},
                                           weights[has_second + has_third],
                                           running->next_time};
}

/* Or call this before each of the next two. */
void js_note_all_successors(js_look_ahead *l);

/* These fill in the `delay` of the candidates' offers, and the rows' `next_inbound`. All machines
 * must have caught up. `candidates` of the second are the instance's. */
void js_prepare_delays(js_look_ahead *l, const js_candidate *candidates, uint32_t count,
                       double now);
void js_prepare_inbound(js_look_ahead *l, const js_candidate *candidates, js_waiting *rows,
                        uint32_t count, double now);

#endif
