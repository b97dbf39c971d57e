/* The cursor against the functions that search the calendar anew, which must agree in every bit. */
#include "base/random.h"
#include "problem/shop/hours.h"
#include "support/check.h"

enum { SHIFTS = 12, TIMES_OFF = 8, WEEKS = 5 };

typedef struct {
    js_hours hours;
    js_span shifts[SHIFTS];
    js_span time_off[TIMES_OFF];
    double tick; /* all times are whole numbers of these, so that many fall on an edge */
} calendar;

static double ticks(const calendar *c, js_random *random, size_t bound) {
    return c->tick * (double)js_random_below(random, bound);
}

static size_t draw_spans(const calendar *c, js_span *spans, size_t most, size_t weeks,
                         js_random *random) {
    size_t count = js_random_below(random, most + 1);
    for (size_t i = 0; i < count; i++) {
        double from = ticks(c, random, 168 * weeks);
        double to = from + c->tick + ticks(c, random, 16 * weeks);
        spans[i] = (js_span){.from = from, .to = fmin(to, c->hours.week * (double)weeks)};
    }
    return js_spans_merge(spans, count);
}

static void draw_calendar(calendar *c, js_random *random) {
    static const double hours[] = {1, 60, 1.0 / 24, 0.1};
    c->tick = hours[js_random_below(random, JS_COUNT(hours))];
    c->hours = (js_hours){.week = 168 * c->tick, .shifts = c->shifts, .time_off = c->time_off};
    c->hours.shift_count = draw_spans(c, c->shifts, SHIFTS, 1, random);
    c->hours.time_off_count = draw_spans(c, c->time_off, TIMES_OFF, WEEKS, random);
    js_hours_finish_building(&c->hours);
}

Test(hours, a_cursor_answers_as_a_search_does) {
    js_random random = {1};
    size_t closed = 0;
    for (size_t round = 0; round < 1000; round++) {
        calendar c;
        draw_calendar(&c, &random);
        js_hours_cursor cursor = {.hours = &c.hours};
        js_cursor_move(&cursor, 0);
        double now = 0;
        while (now < WEEKS * c.hours.week) {
            if (now > cursor.valid_until) {
                js_cursor_move(&cursor, now);
            }
            js_span next = js_next_open(&c.hours, now);
            closed += next.from > now;
            REQUIRE(next.from > now ? cursor.next_open == next.from && cursor.open_until < now
                                    : cursor.open_until == next.to,
                    "round %zu: the next open stretch at %.17g", round, now);
            NEAR(fmax(js_cursor_open_time(&cursor, now), 0), js_open_time(&c.hours, 0, now), 0);
            double work = c.tick + ticks(&c, &random, 200);
            NEAR(js_cursor_after_work(&cursor, now, work, -1), js_work_end(&c.hours, now, work), 0);
            now += ticks(&c, &random, 5) * (round % 2 ? 1 : js_random_unit(&random));
        }
    }
    cr_assert(closed > 10000);
}
