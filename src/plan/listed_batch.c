#include "plan/listed_batch.h"

#include "sim/state/batches.h"

static double size_of(const js_order_book *book, uint32_t operation) {
    const js_constraints *c = book->instance.constraints;
    return c ? c->jobs[book->tasks[operation].job].size : 1;
}

bool js_is_listed_in(const js_sequence *sequence, const js_listed_batch *batch,
                     uint32_t operation) {
    const js_order_book *book = sequence->book;
    const js_planned *all = sequence->operations;
    if (operation == JS_NO_OPERATION || !js_step_of(sequence, operation).joins_batch) {
        return false;
    }
    uint32_t previous = all[operation].previous;
    bool joins = !book->tasks[previous].is_started &&
                 js_is_fixed(book, previous) == js_is_fixed(book, operation);
    JS_EACH_PREDECESSOR(before, book, operation) {
        joins &= book->tasks[*before].is_started || all[*before].position < batch->first_rank;
    }
    return joins;
}

js_listed_batch js_open_listed_batch(const js_sequence *sequence, uint32_t leader) {
    const js_planned *all = sequence->operations;
    double capacity = sequence->book->shop.machines[all[leader].machine].capacity;
    uint32_t at = js_first_of_batch(sequence, leader);
    js_listed_batch batch = {leader, all[at].position, capacity - size_of(sequence->book, leader)};
    while (at != leader) {
        at = all[at].next;
        batch.first_rank =
            js_is_listed_in(sequence, &batch, at) ? batch.first_rank : all[at].position;
    }
    return batch;
}

static bool needs_no_more(const js_sequence *s, uint32_t operation, uint32_t leader) {
    const js_needs *needs = s->book->needs;
    js_needs own = needs ? needs[js_step_of(s, operation).candidate] : (js_needs){0};
    if (own.held == 0) {
        return true;
    }
    js_needs held = needs[js_step_of(s, leader).candidate];
    uint8_t count = held.count = held.held;
    own.count = own.held;
    return js_needs_join(&held, own) && held.count == count;
}

bool js_add_to_batch(const js_sequence *sequence, js_listed_batch *batch, uint32_t operation) {
    const js_order_book *book = sequence->book;
    double size = size_of(book, operation);
    bool fits = book->tasks[operation].family == book->tasks[batch->leader].family &&
                js_fits(size, batch->room) && needs_no_more(sequence, operation, batch->leader);
    batch->room -= fits ? size : 0;
    return fits;
}
