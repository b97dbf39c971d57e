#include "rollout/race.h"

#include "base/memory.h"

#include <math.h>

/* In standard errors. An option wins with this lead. It stays in the race while it is above a limit
 * that rises from the second to the third. */
#define CLEAR_LEAD 1.0
#define FIRST_LIMIT (-2.0)
#define LAST_LIMIT (-0.5)

/* An option that has never led by this share of the futures has nothing at stake. */
#define SHARE_TO_SHOW_A_LEAD 0.25

/* Smaller differences come from rounding. */
#define TOLERANCE 1e-9

js_race js_race_begin(uint32_t option_count) {
    js_race race = {.option_count = option_count};
    for (uint32_t i = 0; i < option_count; i++) {
        race.standings[i].is_in = true;
    }
    return race;
}

static double lead_over(double rule, double other) {
    return fabs(rule - other) > TOLERANCE * fabs(rule) ? rule - other : 0;
}

void js_race_add(js_race *race, const js_option_value *values) {
    race->futures++;
    for (uint32_t i = 1; i < race->option_count; i++) {
        js_standing *s = &race->standings[i];
        if (s->is_in) {
            double saving = lead_over(values->objective, values[i].objective);
            double lead = lead_over(values->cost, values[i].cost);
            s->has_led |= saving > 0;
            s->saving += saving;
            s->lead += lead;
            s->lead_squares += lead * lead;
        }
    }
}

/* Of the sum of its leads. It needs two futures. */
static double standard_error(const js_race *race, const js_standing *s) {
    double n = (double)race->futures;
    return sqrt(fmax(s->lead_squares - s->lead * s->lead / n, 0) * n / (n - 1));
}

static bool can_win(const js_race *race, const js_standing *s, size_t planned) {
    double done = (double)race->futures / (double)planned;
    double limit = FIRST_LIMIT + (LAST_LIMIT - FIRST_LIMIT) * sqrt(done);
    return s->has_led ? s->lead > limit * standard_error(race, s)
                      : done < SHARE_TO_SHOW_A_LEAD && s->lead >= limit * standard_error(race, s);
}

size_t js_race_next_round(js_race *race, size_t planned) {
    if (race->futures >= planned) {
        return 0;
    }
    bool goes_on = race->futures == 0;
    for (uint32_t i = 1; race->futures >= JS_LEAST_FUTURES && i < race->option_count; i++) {
        js_standing *s = &race->standings[i];
        s->is_in = s->is_in && can_win(race, s, planned);
        goes_on |= s->is_in;
    }
    return goes_on ? js_min_size(js_max_size(2 * race->futures, JS_LEAST_FUTURES), planned) : 0;
}

uint32_t js_race_winner(const js_race *race, bool is_certain) {
    uint32_t winner = 0;
    double best = 0;
    for (uint32_t i = 1;
         i < race->option_count && race->futures >= (is_certain ? 1 : JS_LEAST_FUTURES); i++) {
        const js_standing *s = &race->standings[i];
        double lead = s->lead - (is_certain ? 0 : CLEAR_LEAD * standard_error(race, s));
        if (s->is_in && s->saving > 0 && lead > best) {
            winner = i;
            best = lead;
        }
    }
    return winner;
}
