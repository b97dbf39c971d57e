#include "forecast/coming_load.h"

#include "base/memory.h"

enum { PLAIN_PERIODS = 12, LEAST_DAYS = 7 };

static void choose_periods(js_coming_load *load, const js_timeline *timeline, double now,
                           double end) {
    double days = (end - now) * timeline->unit / JS_DAY;
    load->edges[0] = now;
    if (days < 1) {
        load->period_count = PLAIN_PERIODS;
        for (size_t i = 1; i <= PLAIN_PERIODS; i++) {
            load->edges[i] = now + (end - now) * (double)i / (double)PLAIN_PERIODS;
        }
        return;
    }
    load->period_days = days < (double)JS_MOST_PERIODS ? 1 : 7;
    double length = load->period_days * JS_DAY / timeline->unit;
    double phase = js_timeline_week_phase(timeline) / timeline->unit;
    double first = floor((now + js_timeline_lead(timeline, now) + phase) / length);
    while (load->period_count < JS_MOST_PERIODS &&
           (load->edges[load->period_count] < end || load->period_count < LEAST_DAYS)) {
        size_t next = ++load->period_count;
        load->edges[next] =
            js_timeline_from_wall(timeline, (first + (double)next) * length - phase);
    }
}

bool js_coming_load_begin(js_coming_load *load, const js_instance *open, double now, double end,
                          js_pool *pool, js_error *error) {
    const js_shop *shop = open->shop;
    choose_periods(load, &shop->timeline, now, end);
    load->values = js_find_work_centres(&load->centres, open, pool, error)
                       ? js_pool_array(pool, js_load_size(load), sizeof(double), error)
                       : NULL;
    if (!load->values) {
        return false;
    }
    for (size_t machine = 0; machine < open->machine_count; machine++) {
        for (size_t i = 0; i < load->period_count; i++) {
            load->values[js_load_place(load, load->centres.of_machine[machine], i, JS_OPEN_TIME)] +=
                js_open_time(shop->machines[machine].hours, load->edges[i], load->edges[i + 1]);
        }
    }
    return true;
}

void js_coming_load_add(const js_coming_load *load, double *values, const js_shop *shop,
                        uint32_t machine, double start, double work, js_load_part part) {
    for (size_t i = 0; work > 0 && i < load->period_count; i++) {
        if (start < load->edges[i + 1]) {
            double done = fmin(work, js_open_time(shop->machines[machine].hours,
                                                  fmax(start, load->edges[i]), load->edges[i + 1]));
            values[js_load_place(load, load->centres.of_machine[machine], i, part)] += done;
            work -= done;
        }
    }
}
