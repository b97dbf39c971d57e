#include "plan/floor_hours.h"

js_known_hours js_find_opening(const js_shop *shop, uint32_t machine, double time) {
    js_span span = js_next_working_time(shop, machine, time);
    return (js_known_hours){time, span.from, span.to};
}

double js_work_between(const js_known_hours *known, const js_shop *shop, uint32_t machine,
                       double from, double to) {
    const js_shop_machine *own = &shop->machines[machine];
    if (from >= known->from && to <= known->to) {
        return to - from;
    }
    double work = 0;
    while (from < to) {
        js_span outage = js_outage_after(own, from);
        work +=
            outage.from > from ? js_open_time(own->hours, from, js_earlier(outage.from, to)) : 0;
        from = outage.to;
    }
    return work;
}

double js_repaired_at(const js_shop *shop, uint32_t machine, double time) {
    js_span outage = js_outage_after(&shop->machines[machine], time);
    return outage.from < time ? outage.to : time;
}
