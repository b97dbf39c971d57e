#include "sim/decision/working_times.h"

#include <string.h>

enum { MOST_STEPS = 10000 };

js_span js_outage_after(const js_shop_machine *machine, double time) {
    size_t low = 0;
    for (size_t count = machine->outage_count; count > 0; count /= 2) {
        low += machine->outages[low + count / 2].to <= time ? count - count / 2 : 0;
    }
    return low < machine->outage_count ? machine->outages[low]
                                       : (js_span){.from = INFINITY, .to = INFINITY};
}

js_span js_next_working_time(const js_shop *shop, uint32_t machine, double time) {
    const js_shop_machine *own = &shop->machines[machine];
    for (double from = time;;) {
        js_span open = js_next_open(own->hours, from);
        from = open.from > from ? js_later(js_shop_moment(shop, open.from), from) : from;
        js_span outage = js_outage_after(own, from);
        if (outage.from > from || from == INFINITY) {
            return (js_span){.from = from, .to = js_earlier(open.to, outage.from)};
        }
        from = outage.to;
    }
}

double js_find_end_of_work(const js_shop *shop, uint32_t machine, double now, double work) {
    const js_shop_machine *own = &shop->machines[machine];
    for (;;) {
        js_span open = js_next_open(own->hours, now);
        double end = open.from <= now && now + work <= open.to ? now + work
                                                               : js_work_end(own->hours, now, work);
        end = js_later(js_shop_moment(shop, end), now);
        js_span outage = js_outage_after(own, now);
        if (outage.from > now && end <= outage.from) {
            return end;
        }
        work = js_open_time(own->hours, js_later(outage.from, now), end);
        now = outage.to;
    }
}

/* *change is lowered to when one of them next comes or goes. */
static bool is_staffed(const js_shop *shop, const js_needs *needs, double time, double *change) {
    bool is_there[JS_MOST_MEMBERS];
    uint32_t members[JS_MOST_NEEDS];
    for (size_t need = 0; need < needs->count; need++) {
        js_machine_list list = shop->resources[needs->resources[need]];
        for (const uint32_t *member = list.machines; member < list.machines + list.count;
             member++) {
            js_span open = js_next_open(shop->members[*member].hours, time);
            is_there[*member] = open.from <= time + js_time_tolerance(time);
            *change =
                js_earlier(*change, js_shop_moment(shop, is_there[*member] ? open.to : open.from));
        }
    }
    *change = js_later(*change, time + 2 * js_time_tolerance(time));
    memset(members, 0xFF, sizeof members);
    return needs->count == 0 || js_find_members(shop, needs, is_there, members);
}

static js_span next_staffed_time(const js_shop *shop, uint32_t machine, const js_needs *needs,
                                 double time) {
    for (size_t step = 0; step < MOST_STEPS && time < INFINITY; step++) {
        js_span span = js_next_working_time(shop, machine, time);
        if (is_staffed(shop, needs, span.from, &span.to)) {
            return span;
        }
        time = span.to;
    }
    return (js_span){.from = INFINITY, .to = INFINITY};
}

double js_find_staffed_start(const js_shop *shop, uint32_t machine, const js_needs *needs,
                             double time) {
    return next_staffed_time(shop, machine, needs, time).from;
}

double js_find_staffed_end(const js_shop *shop, uint32_t machine, const js_needs *needs, double now,
                           double work) {
    if (needs->count == 0 && now < INFINITY) {
        return js_find_end_of_work(shop, machine, now, work);
    }
    for (size_t step = 0; step < MOST_STEPS; step++) {
        js_span span = next_staffed_time(shop, machine, needs, now);
        if (span.from + work <= span.to + js_time_tolerance(span.to)) {
            return js_shop_moment(shop, span.from + work);
        }
        work -= span.to - span.from;
        now = span.to;
    }
    return INFINITY;
}

uint64_t js_member_bits(const js_shop *shop, const js_needs *needs) {
    uint64_t bits = 0;
    for (size_t need = 0; need < needs->count; need++) {
        js_machine_list list = shop->resources[needs->resources[need]];
        for (size_t i = 0; i < list.count; i++) {
            bits |= (uint64_t)1 << list.machines[i] % 64;
        }
    }
    return bits;
}
