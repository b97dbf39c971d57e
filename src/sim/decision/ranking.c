#include "sim/decision/ranking.h"

#include "base/memory.h"
#include "rule/split.h"

/* Under pull routing, each choice changes the other machines' work. */
bool js_priorities_stand(const js_shop_state *state) {
    const js_chooser rule = state->queues.jsr;
    return rule.in_columns && !state->pass.stops &&
           !JS_READS(rule, JS_QUEUE_SUM_INPUTS, JS_INPUT_MEAN_QUEUED_SETUP, JS_INPUT_RANDOM,
                     JS_INPUT_FAMILY_WORK, JS_INPUT_BATCH_FILL, JS_INPUT_RESOURCE_SHARE) &&
           !(state->pulls && JS_READS(rule, JS_INPUT_NEXT_FREE_AT, JS_INPUT_LATER_LOAD));
}

static int best_first(const void *first, const void *second) {
    const js_ranked_row *a = first;
    const js_ranked_row *b = second;
    return JS_ORDER(b->priority, a->priority, JS_ORDER(a->ticket, b->ticket, 0));
}

void js_rank_rows(js_shop_state *state, const js_waiting *rows, uint32_t count) {
    const js_split_program *split = state->queues.jsr.in_columns->split;
    for (const js_waiting *row = rows; row < rows + count; row++) {
        double priority = js_split_priority(split, row, state->now, &state->queues.view);
        state->ranked[row - rows] = (js_ranked_row){priority > -INFINITY ? priority : -INFINITY,
                                                    row->ticket, (uint32_t)(row - rows), 0};
    }
    qsort(state->ranked, count, sizeof *state->ranked, best_first);
}
