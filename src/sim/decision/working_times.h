/* When a machine can work, as a plan reckons: in its hours, less its listed breakdowns. It rounds
 * where the simulator does. */
#ifndef JS_SIM_DECISION_WORKING_TIMES_H
#define JS_SIM_DECISION_WORKING_TIMES_H

#include "problem/shop/needs.h"

/* The first that is not over by then. After the last comes one that never begins. */
js_span js_outage_after(const js_shop_machine *machine, double time);

/* From the first moment at which it can start, until it may next have to stop. */
js_span js_next_working_time(const js_shop *shop, uint32_t machine, double time);

double js_find_end_of_work(const js_shop *shop, uint32_t machine, double now, double work);

/* The same two for work that also needs members who are on their shifts, and have nothing else to
 * do. Both give infinity if those do not come within many changes of shift. */
double js_find_staffed_start(const js_shop *shop, uint32_t machine, const js_needs *needs,
                             double time);
double js_find_staffed_end(const js_shop *shop, uint32_t machine, const js_needs *needs, double now,
                           double work);

static inline bool js_is_member_there(const js_shop *shop, uint32_t member, double time) {
    return js_next_open(shop->members[member].hours, time).from <= time + js_time_tolerance(time);
}

/* A bit for each member who could serve. Members may share one. */
uint64_t js_member_bits(const js_shop *shop, const js_needs *needs);

#endif
