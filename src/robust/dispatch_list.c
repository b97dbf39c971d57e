#include "robust/dispatch_list.h"

#include "base/memory.h"

js_list_entry js_entry_by(const js_list_formula *f, const js_instance *jobs, size_t operation) {
    const js_operation *own = &jobs->operations[operation];
    double time = jobs->candidates[own->first_candidate].time;
    return (js_list_entry){f->origin + f->operation_due * own->operation_due + f->due * own->due +
                               f->work_left * (time + own->later_work) +
                               f->size * log(time / f->mean_time + 0.1) +
                               f->weight * log(js_later(own->weight, 1e-6)),
                           f->waits_for_soonest};
}

static uint32_t choose_operation(const void *rows, uint32_t count, double now,
                                 const js_shop_view *shop, const void *context) {
    (void)now;
    (void)shop;
    const js_list_entry *entries = *(js_list_entry *const *)context;
    const js_waiting *waiting = rows;
    uint32_t best = 0;
    double least = entries[waiting->ticket >> 32].key;
    for (uint32_t i = 1; i < count; i++) {
        double key = entries[waiting[i].ticket >> 32].key;
        if (key < least || (key == least && waiting[i].ticket < waiting[best].ticket)) {
            least = key;
            best = i;
        }
    }
    return best;
}

static uint32_t choose_machine(const void *rows, uint32_t count, double now,
                               const js_shop_view *shop, const void *context) {
    (void)now;
    const js_list_entry *entries = *(js_list_entry *const *)context;
    bool may_wait = entries[shop->routed_operation].waits_for_soonest;
    const js_candidate *candidates = rows;
    uint32_t best = 0;
    double soonest = INFINITY;
    for (uint32_t i = 0; i < count; i++) {
        const js_machine *machine = &shop->machines[candidates[i].machine];
        const js_offer *offer = &machine->offer;
        double end = offer->free_in + offer->setup + candidates[i].time + offer->time_off;
        if (end < soonest && (may_wait || (!machine->running && machine->advised == JS_NO_JOB))) {
            soonest = end;
            best = i;
        }
    }
    return best;
}

void js_list_rules(js_list_entry *const *entries, js_chooser rules[JS_RULE_KIND_COUNT]) {
    static const js_input inputs[] = {JS_INPUT_ROUTED_DUE, JS_INPUT_OFFER_FREE_IN,
                                      JS_INPUT_OFFER_SETUP, JS_INPUT_OFFER_TIME_OFF};
    rules[JS_JSR] = (js_chooser){.choose = choose_operation, .context = entries};
    rules[JS_MAR] = (js_chooser){.choose = choose_machine, .context = entries};
    for (size_t i = 0; i < JS_COUNT(inputs); i++) {
        JS_SET_ADD(rules[JS_MAR].inputs, inputs[i]);
    }
}
