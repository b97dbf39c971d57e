#include "rollout/race.h"

#include "base/memory.h"

#include <math.h>

enum { FIRST_ROUND = 4 };
double js_knob[16] = {.02, 1, 2, 1.2, 8, .6, 4};
#include <stdlib.h>
__attribute__((constructor)) static void knobs(void) {
    for (char *at = getenv("K"); at && *at; at += *at == ',') {
        long i = strtol(at, &at, 10);
        js_knob[i] = strtod(at + 1, &at);
    }
}

/* What a unit of flow time costs the orders beyond the horizon, in units of the objective. */
#define FLOW_PRICE js_knob[0]

/* In standard errors. */
#define CLEAR_LEAD js_knob[1]

/* Smaller differences come from rounding. */
#define TOLERANCE 1e-9

js_outcome js_outcome_of(const js_tally *tally, const js_tally *base, size_t objective,
                         bool has_later_orders) {
    const js_objective *row = &js_objectives[objective];
    double total =
        tally->jobs > 0 ? row->value(tally) * (row->is_mean ? (double)tally->jobs : 1) : 0;
    double flow = row->is_weighted ? tally->weighted_flow_time : tally->flow_time;
    if (!js_objective_is_time(objective)) {
        flow = base->flow_time > 0 ? flow * (double)base->jobs / base->flow_time : 0;
    }
    return (js_outcome){total, total + (has_later_orders ? FLOW_PRICE * flow : 0)};
}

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

void js_race_add(js_race *race, const js_outcome *outcomes) {
    race->futures++;
    for (uint32_t i = 1; i < race->option_count; i++) {
        js_standing *s = &race->standings[i];
        if (s->is_in) {
            double saving = lead_over(outcomes->objective, outcomes[i].objective);
            double lead = lead_over(outcomes->cost, outcomes[i].cost);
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
    if (!s->has_led && (size_t)js_knob[4] * race->futures >= planned) {
        return false;
    }
    double done = (double)race->futures / (double)planned;
    return s->lead > (js_knob[2] * sqrt(done) - js_knob[3]) * standard_error(race, s);
}

size_t js_race_next_round(js_race *race, size_t planned) {
    if (race->futures >= planned) {
        return 0;
    }
    bool goes_on = race->futures == 0;
    for (uint32_t i = 1; race->futures >= FIRST_ROUND && i < race->option_count; i++) {
        js_standing *s = &race->standings[i];
        s->is_in = s->is_in && can_win(race, s, planned);
        goes_on |= s->is_in;
    }
    return goes_on ? js_min_size(js_max_size(2 * race->futures, FIRST_ROUND), planned) : 0;
}

uint32_t js_race_winner(const js_race *race, bool is_certain) {
    uint32_t winner = 0;
    double best = 0;
    for (uint32_t i = 1; i < race->option_count && race->futures >= (is_certain ? 1 : FIRST_ROUND);
         i++) {
        const js_standing *s = &race->standings[i];
        double lead = s->lead - (is_certain ? 0 : CLEAR_LEAD * standard_error(race, s));
        if (s->is_in && s->saving > 0 && lead > best) {
            winner = i;
            best = lead;
        }
    }
    return winner;
}
