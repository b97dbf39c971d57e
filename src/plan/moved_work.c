#include "plan/moved_work.h"

bool js_moved_work_create(js_moved_work *work, js_pool *pool, const js_sequence *sequence,
                          const js_old_place *old, js_error *error) {
    const js_instance *instance = &sequence->book->instance;
    size_t size = instance->operation_count;
    *work = (js_moved_work){
        sequence,
        old,
        .counts = js_pool_array(pool, instance->machine_count, sizeof(uint32_t), error),
        js_pool_array(pool, size, sizeof(bool), error),
        js_pool_array(pool, size, sizeof(uint32_t), error),
        .tails = js_pool_array(pool, size, sizeof(uint32_t), error),
        js_pool_array(pool, size, sizeof(uint32_t), error)};
    return work->counts && work->has_moved && work->moved && work->tails && work->before;
}

/* Those that stay are a longest run of rising ranks. `tails` has the last operation of the best run
 * of each length, and `last` gets that of the longest. */
static uint32_t count_on(js_moved_work *w, uint32_t machine, uint32_t *last) {
    const js_sequence *s = w->sequence;
    uint32_t count = 0;
    uint32_t longest = 0;
    for (uint32_t at = s->first[machine]; at != JS_NO_OPERATION; at = s->operations[at].next) {
        count += w->old[at].machine != JS_NO_MACHINE;
        if (w->old[at].machine == machine) {
            uint32_t length = longest;
            while (length > 0 && w->old[w->tails[length - 1]].rank > w->old[at].rank) {
                length--;
            }
            w->before[at] = length > 0 ? w->tails[length - 1] : JS_NO_OPERATION;
            w->tails[length] = at;
            longest += length == longest;
        }
    }
    *last = longest > 0 ? w->tails[longest - 1] : JS_NO_OPERATION;
    return count - longest;
}

void js_count_all_moved(js_moved_work *w) {
    const js_order_book *book = w->sequence->book;
    const js_plan_step *steps = w->sequence->steps;
    for (const js_plan_step *step = steps; step < steps + book->step_count; step++) {
        w->has_moved[step->operation] = w->old[step->operation].machine != JS_NO_MACHINE;
    }
    w->total = w->moved_count = 0;
    for (uint32_t machine = 0; machine < book->instance.machine_count; machine++) {
        uint32_t at = JS_NO_OPERATION;
        w->total += w->counts[machine] = count_on(w, machine, &at);
        for (; at != JS_NO_OPERATION; at = w->before[at]) {
            w->has_moved[at] = false;
        }
    }
    for (const js_plan_step *step = steps; step < steps + book->step_count; step++) {
        if (w->has_moved[step->operation]) {
            w->moved[w->moved_count++] = step->operation;
        }
    }
}

static size_t add_once(uint32_t *machines, size_t count, uint32_t machine) {
    for (size_t i = 0; i < count; i++) {
        if (machines[i] == machine) {
            return count;
        }
    }
    machines[count] = machine;
    return count + 1;
}

double js_count_relocated(js_moved_work *w, bool are_kept) {
    const js_sequence *s = w->sequence;
    uint32_t machines[2 * JS_MOST_RELOCATIONS];
    size_t count = 0;
    for (const js_relocation *r = s->relocations; r < s->relocations + s->relocation_count; r++) {
        if (!r->keeps_neighbours) {
            count = add_once(machines, count, r->step.machine);
            count = add_once(machines, count, s->operations[r->step.operation].machine);
        }
    }
    double more = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t own = count_on(w, machines[i], &(uint32_t){0});
        more += (double)own - w->counts[machines[i]];
        if (are_kept) {
            w->total = w->total + own - w->counts[machines[i]];
            w->counts[machines[i]] = own;
        }
    }
    return more;
}
