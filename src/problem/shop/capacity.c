#include "problem/shop/capacity.h"

#include "base/memory.h"

enum { MOST_STRETCHES = 100000, HALVINGS = 60 };

bool js_capacity_add(js_capacity *capacity, const js_hours *hours) {
    size_t known = capacity->distinct.count;
    size_t number = 0;
    uintptr_t key = (uintptr_t)hours;
    if (!JS_RESERVE(capacity->calendars, capacity->room, known + 1) ||
        !js_intern(&capacity->distinct, &key, sizeof key, &number)) {
        return false;
    }
    size_t before = number < known ? capacity->calendars[number].count : 0;
    capacity->calendars[number] = (js_calendar_use){hours, before + 1};
    return true;
}

void js_capacity_destroy(js_capacity *capacity) {
    js_interner_destroy(&capacity->distinct);
    free(capacity->calendars);
}

static double open_time(const js_capacity *capacity, double from, double to) {
    double open = 0;
    for (size_t i = 0; i < capacity->distinct.count; i++) {
        js_calendar_use use = capacity->calendars[i];
        open += (double)use.count * js_open_time(use.hours, from, to);
    }
    return open;
}

/* The first from `time` on in which one of them is open. */
static js_span next_stretch(const js_capacity *within, double time) {
    js_span first = {.from = time, .to = INFINITY};
    for (size_t i = 0; i < within->distinct.count; i++) {
        js_span own = js_next_open(within->calendars[i].hours, time);
        first = i == 0 || JS_ORDER(own.from, first.from, JS_ORDER(first.to, own.to, 0)) < 0 ? own
                                                                                            : first;
    }
    return first;
}

double js_capacity_time(const js_capacity *capacity, const js_capacity *within, js_span period) {
    double open = 0;
    for (size_t i = 0; i < MOST_STRETCHES; i++) {
        js_span stretch = next_stretch(within, period.from);
        if (stretch.from >= period.to) {
            return open;
        }
        period.from = fmin(stretch.to, period.to);
        open += open_time(capacity, stretch.from, period.from);
    }
    return NAN;
}

/* Work that fills a shift ends with it, also if rounding leaves a little. */
static bool is_done_by(const js_capacity *capacity, double from, double work, double time) {
    return open_time(capacity, from, time) >= work - js_time_tolerance(time);
}

static double end_without_limit(const js_capacity *capacity, double from, double work) {
    double late = INFINITY;
    for (size_t i = 0; i < capacity->distinct.count; i++) {
        js_calendar_use use = capacity->calendars[i];
        late = fmin(late, js_work_end(use.hours, from, work / (double)use.count));
    }
    double early = from;
    for (int i = 0; capacity->distinct.count > 1 && i < HALVINGS; i++) {
        double middle = (early + late) / 2;
        *(is_done_by(capacity, from, work, middle) ? &late : &early) = middle;
    }
    return late;
}

double js_capacity_end(const js_capacity *capacity, const js_capacity *within, double from,
                       double work) {
    if (work == 0) {
        return from;
    }
    for (size_t i = 0; capacity->distinct.count > 0 && i < MOST_STRETCHES; i++) {
        js_span stretch = next_stretch(within, from);
        if (isinf(stretch.to) || is_done_by(capacity, stretch.from, work, stretch.to)) {
            return fmin(end_without_limit(capacity, stretch.from, work), stretch.to);
        }
        work -= open_time(capacity, stretch.from, stretch.to);
        from = stretch.to;
    }
    return NAN;
}
