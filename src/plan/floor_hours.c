#include "plan/floor_hours.h"

/* The first that is not over by then. After the last comes one that never begins. */
static js_span outage_after(const js_shop_machine *machine, double time) {
    size_t low = 0;
    for (size_t count = machine->outage_count; count > 0; count /= 2) {
        low += machine->outages[low + count / 2].to <= time ? count - count / 2 : 0;
    }
    return low < machine->outage_count ? machine->outages[low]
                                       : (js_span){.from = INFINITY, .to = INFINITY};
}

js_known_hours js_find_opening(const js_shop *shop, uint32_t machine, double time) {
    const js_shop_machine *own = &shop->machines[machine];
    for (double from = time;;) {
        js_span open = js_next_open(own->hours, from);
        from = open.from > from ? js_later(js_shop_moment(shop, open.from), from) : from;
        js_span outage = outage_after(own, from);
        if (outage.from > from || from == INFINITY) {
            return (js_known_hours){time, from, js_earlier(open.to, outage.from)};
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
        js_span outage = outage_after(own, now);
        if (outage.from > now && end <= outage.from) {
            return end;
        }
        work = js_open_time(own->hours, js_later(outage.from, now), end);
        now = outage.to;
    }
}

double js_work_between(const js_known_hours *known, const js_shop *shop, uint32_t machine,
                       double from, double to) {
    const js_shop_machine *own = &shop->machines[machine];
    if (from >= known->from && to <= known->to) {
        return to - from;
    }
    double work = 0;
    while (from < to) {
        js_span outage = outage_after(own, from);
        work +=
            outage.from > from ? js_open_time(own->hours, from, js_earlier(outage.from, to)) : 0;
        from = outage.to;
    }
    return work;
}

double js_repaired_at(const js_shop *shop, uint32_t machine, double time) {
    js_span outage = outage_after(&shop->machines[machine], time);
    return outage.from < time ? outage.to : time;
}
