/* When a machine of a floor can work: in its hours, less its listed breakdowns. It rounds where the
 * simulator does, since a tie decides who gets an operator. */
#ifndef JS_PLAN_FLOOR_HOURS_H
#define JS_PLAN_FLOOR_HOURS_H

#include "sim/decision/working_times.h"

/* The last answer, which serves most questions. It starts as {0}. */
typedef struct {
    double asked; /* it cannot work from then until `from` */
    double from;
    double to;
} js_known_hours;

js_known_hours js_find_opening(const js_shop *shop, uint32_t machine, double time);

/* The time that it can work between the two. */
double js_work_between(const js_known_hours *known, const js_shop *shop, uint32_t machine,
                       double from, double to);

/* The end of a breakdown that began before `time`, or else `time`. */
double js_repaired_at(const js_shop *shop, uint32_t machine, double time);

/* The first moment from `time` on at which it can start. */
static inline double js_next_opening(js_known_hours *known, const js_shop *shop, uint32_t machine,
                                     double time) {
    if (JS_RARELY(time < known->asked || time >= known->to - js_time_tolerance(time))) {
        *known = js_find_opening(shop, machine, time);
    }
    return js_later(time, known->from);
}

/* As js_shop_moment rounds, without its call of floor(). */
JS_HOT double js_moment_after_time(double ticks, double time, double duration) {
    double end = time + duration;
    double count = end * ticks;
    return count > 0 && count < 0x1p51 ? js_later((double)(int64_t)(count + 0.5) / ticks, time)
                                       : end;
}

#endif
