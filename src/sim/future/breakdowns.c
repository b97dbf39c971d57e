#include "sim/future/breakdowns.h"

#include <math.h>

js_breakdowns js_breakdowns_of(const js_shop *shop, uint32_t machine, uint64_t seed) {
    return (js_breakdowns){.machine = &shop->machines[machine],
                           .random =
                               js_random_stream(js_hash(seed, machine), JS_STREAM_BREAKDOWNS)};
}

static double next_end_of(js_span span, double now) {
    return span.from > now ? span.from : span.to;
}

bool js_breakdowns_reach(js_breakdowns *b, double now) {
    const js_shop_machine *m = b->machine;
    if (b->drawn.to <= now && !js_distribution_given(&m->uptime)) {
        b->drawn.from = b->drawn.to = INFINITY;
    }
    for (; b->drawn.to <= now && b->draws < JS_MOST_BREAKDOWNS; b->draws++) {
        b->since = b->drawn.to;
        b->drawn.from =
            js_work_end(m->hours, b->drawn.to, js_distribution_draw(&m->uptime, &b->random));
        b->drawn.to =
            js_work_end(m->hours, b->drawn.from, js_distribution_draw(&m->repair, &b->random));
    }
    while (b->listed < m->outage_count && m->outages[b->listed].to <= now) {
        b->since = fmax(b->since, m->outages[b->listed++].to);
    }
    js_span listed = {.from = INFINITY};
    if (b->listed < m->outage_count) {
        listed = m->outages[b->listed];
    }
    b->broken = b->drawn.from <= now || listed.from <= now;
    b->since = b->broken ? fmin(b->drawn.from, listed.from) : b->since;
    b->next_change = fmin(next_end_of(b->drawn, now), next_end_of(listed, now));
    return b->drawn.to > now;
}

size_t js_next_breakdown_changes(js_breakdowns *machines, size_t count, double start,
                                 js_breakdown_change *changes) {
    double now = INFINITY;
    for (size_t i = 0; i < count; i++) {
        now = js_earlier(machines[i].next_change, now);
    }
    now = js_later(now, start);
    changes[0] = (js_breakdown_change){.time = INFINITY};
    size_t listed = 0;
    for (uint32_t i = 0; now < INFINITY && i < count; i++) {
        if (machines[i].next_change <= now) {
            bool is_endless = !js_breakdowns_reach(&machines[i], now);
            changes[listed++] =
                (js_breakdown_change){now, machines[i].since, i, machines[i].broken, is_endless};
        }
    }
    return listed > 0 ? listed : 1;
}

double js_expected_availability(const js_shop_machine *machine, double from, double to) {
    double open = js_open_time(machine->hours, from, to);
    double lost = 0;
    for (size_t i = 0; i < machine->outage_count; i++) {
        double start = fmax(machine->outages[i].from, from);
        double end = fmin(machine->outages[i].to, to);
        lost += start < end ? js_open_time(machine->hours, start, end) : 0;
    }
    double share = open > 0 ? 1 - lost / open : 1;
    if (js_distribution_given(&machine->uptime)) {
        double uptime = js_distribution_mean(&machine->uptime);
        share *= uptime / (uptime + js_distribution_mean(&machine->repair));
    }
    return share;
}
