#include "sim/decision/constraint_inputs.h"

#include "problem/instance/waits.h"
#include "sim/state/batches.h"
#include "sim/state/moves.h"
#include "sim/state/resources.h"

static double *family_size_of(const js_shop_state *state, const js_waiting *row) {
    return &state->family_work[js_family_of(state, row->operation)];
}

static void prepare_batch_fill(js_shop_state *state, js_waiting *rows, uint32_t count,
                               double capacity) {
    for (const js_waiting *row = rows; capacity > 0 && row < rows + count; row++) {
        *family_size_of(state, row) += js_size_of(state, js_job_of_row(state, row));
    }
    for (js_waiting *row = rows; row < rows + count; row++) {
        row->batch_fill = capacity > 0 ? js_earlier(*family_size_of(state, row) / capacity, 1) : 1;
    }
    for (const js_waiting *row = rows; capacity > 0 && row < rows + count; row++) {
        *family_size_of(state, row) = 0;
    }
}

static double resource_share(const js_shop_state *state, const js_waiting *row, uint32_t number) {
    js_needs needs = js_needs_on(state, row->operation, number);
    double share = 0;
    for (size_t i = 0; i < needs.count; i++) {
        share += 1 / js_later(state->resources->free.pools[needs.resources[i]].free_count, 1);
    }
    return share;
}

/* What an assembly still waits for. */
typedef struct {
    uint32_t assembly;
    uint32_t longest; /* the part with the most work left */
    double count;
    double most_work;
    double second_most_work;
} open_parts;

static open_parts open_parts_of(const js_shop_state *state, uint32_t assembly) {
    const js_constraints *c = state->instance->constraints;
    open_parts parts = {.assembly = assembly, .longest = JS_NO_JOB};
    if (state->jobs[assembly].stage == JS_HELD &&
        !JS_READS(state->queues.jsr, JS_INPUT_SIBLING_WORK)) {
        parts.count = state->ties[assembly].parts_left;
        return parts;
    }
    JS_EACH_LINK(link, c, c->jobs[assembly].first_as_assembly, next_of_assembly) {
        if (link->part < state->instance->job_count && !state->ties[link->part].has_left) {
            const js_operation *present = js_state_operation(state, link->part);
            double work = state->jobs[link->part].done > 0
                              ? present[-1].next_time + present->later_work
                              : js_job_work(state->instance, link->part);
            parts.count++;
            parts.longest = work > parts.most_work ? link->part : parts.longest;
            parts.second_most_work =
                js_later(parts.second_most_work, js_earlier(work, parts.most_work));
            parts.most_work = js_later(parts.most_work, work);
        }
    }
    return parts;
}

/* Many rows may be parts of one assembly, so the largest that were met are remembered. */
static void prepare_siblings(const js_shop_state *state, js_waiting *rows, uint32_t count) {
    enum { REMEMBERED = 16, FEW_PARTS = 4 };
    const js_constraints *c = state->instance->constraints;
    open_parts known[REMEMBERED];
    size_t known_count = 0;
    for (js_waiting *row = rows; row < rows + count; row++) {
        uint32_t job = js_job_of_row(state, row);
        row->open_parts = row->sibling_work = 0;
        JS_EACH_LINK(up, c, c ? c->jobs[job].first_as_part : 0, next_of_part) {
            if (up->assembly >= state->instance->job_count || state->ties[up->assembly].has_left) {
                continue;
            }
            size_t at = 0;
            size_t smallest = 0;
            for (; at < known_count && known[at].assembly != up->assembly; at++) {
                smallest = known[at].count < known[smallest].count ? at : smallest;
            }
            open_parts parts = at < known_count ? known[at] : open_parts_of(state, up->assembly);
            if (at == known_count && parts.count > (double)FEW_PARTS) {
                known[known_count < REMEMBERED ? known_count++ : smallest] = parts;
            }
            row->open_parts = js_later(row->open_parts, parts.count);
            row->sibling_work = js_later(
                row->sibling_work, parts.longest == job ? parts.second_most_work : parts.most_work);
        }
    }
}

void js_prepare_constraint_rows(js_shop_state *state, uint32_t number, uint32_t count) {
    const js_constraints *c = state->instance->constraints;
    const js_chooser rule = state->queues.jsr;
    js_waiting *rows = js_machine_at(state, number)->queue;
    if (JS_READS(rule, JS_INPUT_BATCH_FILL)) {
        prepare_batch_fill(state, rows, count, state->shop->machines[number].capacity);
    }
    for (js_waiting *row = rows; row < rows + count; row++) {
        if (JS_READS(rule, JS_INPUT_WAIT_AFTER)) {
            row->wait_after = c ? js_mean_lag(state->shop, &c->operations[row->ticket >> 32]) : 0;
        }
        if (JS_READS(rule, JS_INPUT_RESOURCE_SHARE)) {
            row->resource_share = c ? resource_share(state, row, number) : 0;
        }
    }
    if (JS_READS(rule, JS_INPUT_OPEN_PARTS, JS_INPUT_SIBLING_WORK)) {
        prepare_siblings(state, rows, count);
    }
}

void js_prepare_constraint_offer(js_shop_state *state, uint32_t job, uint32_t number) {
    const js_operation *operation = js_state_operation(state, job);
    js_machine *machine = js_machine_at(state, number);
    js_offer *offer = &machine->offer;
    double capacity = state->shop->machines[number].capacity;
    double size = js_size_of(state, job);
    for (const js_waiting *row = machine->queue;
         capacity > 0 && row < machine->queue + machine->queued; row++) {
        if (row->operation != operation &&
            js_family_of(state, row->operation) == js_family_of(state, operation)) {
            size += js_size_of(state, js_job_of_row(state, row));
        }
    }
    offer->batch_fill = capacity > 0 ? js_earlier(size / capacity, 1) : 1;
    js_needs needs = JS_READS(state->queues.mar, JS_INPUT_OFFER_LACKS)
                         ? js_needs_on(state, operation, number)
                         : (js_needs){0};
    offer->lacks = !js_needs_can_be_met(state, &needs);
}
