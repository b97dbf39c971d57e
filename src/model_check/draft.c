#include "model_check/draft.h"

#include "base/memory.h"
#include "base/sample.h"
#include "model_check/booked_schedule.h"
#include "problem/distribution/distribution_json.h"
#include "problem/instance/work_centres.h"
#include "problem/scenario/fit_distribution.h"
#include "problem/shop/shop_json.h"
#include "sim/future/breakdowns.h"

#include <string.h>

enum { FEWEST_TIMES = 20, FEWEST_BREAKDOWNS = 3, SHORTEST_STOP_SECONDS = 300 };

/* More of a centre's operations than this are not stopped by breakdowns. */
#define MOST_STOPPED_SHARE 0.25

typedef struct {
    double worked;  /* in its runs */
    double stopped; /* within those */
} operation_use;

typedef struct {
    double busy;
    size_t operations;
    double *stops; /* their lengths */
    size_t stop_count;
    size_t stop_capacity;
    bool has_booked_stops;
    bool has_idle_stops; /* they are booked without a job, so all open time is watched */
    bool is_drafted;
} centre_use;

typedef struct {
    const js_instance *history;
    const js_placement *schedule;
    js_work_centres centres;
    operation_use *operations;
    centre_use *uses;
    js_text *notes;
    js_pool pool;
    bool failed;
} drafter;

static centre_use *use_of(const drafter *d, uint32_t machine) {
    return &d->uses[d->centres.of_machine[machine]];
}

static void add_stop(drafter *d, uint32_t machine, double length) {
    centre_use *use = use_of(d, machine);
    double unit = d->history->shop->timeline.unit;
    if (length * (unit > 0 ? unit : INFINITY) >= (double)SHORTEST_STOP_SECONDS) {
        d->failed |= !JS_RESERVE(use->stops, use->stop_capacity, use->stop_count + 1);
        if (!d->failed) {
            use->stops[use->stop_count++] = length;
        }
    }
}

/* Its time on the machine is all its own, and nothing but a breakdown stops it. */
static bool runs_alone(const js_instance *history, size_t at, uint32_t machine) {
    js_attributes own = js_attributes_of(history, at, js_likely_candidate(history, at, machine));
    bool is_fed =
        history->constraints && at > 0 && history->constraints->operations[at - 1].lots > 0;
    return history->shop->machines[machine].capacity == 0 && !is_fed &&
           own.needs.count + history->shop->machines[machine].needs.count == 0;
}

static void take_booked_stops(drafter *d) {
    const js_booked *booked = d->history->booked;
    for (size_t i = 0; i < booked->span_count; i++) {
        const js_booked_span *s = &booked->spans[i];
        if (s->kind == JS_BOOKED_DOWN && s->machine != JS_NO_MACHINE) {
            use_of(d, s->machine)->has_booked_stops = true;
            use_of(d, s->machine)->has_idle_stops |= s->operation == JS_NO_OPERATION;
            add_stop(d, s->machine, js_booked_time(d->history->shop, s->machine, s->from, s->to));
        }
    }
}

/* `latest` may be NULL. */
static void take_stop_within(drafter *d, const js_booked_span *latest, const js_booked_span *stop) {
    if (latest && latest->kind == JS_BOOKED_RUN && latest->to > stop->from) {
        uint32_t machine = js_likely_machine(d->history, d->schedule, latest->operation);
        d->operations[latest->operation].stopped += js_open_time(
            d->history->shop->machines[machine].hours, stop->from, fmin(stop->to, latest->to));
    }
}

/* A gap between two bookings of one operation is a stop, unless the machine did other work in it.
 */
static void take_spans(drafter *d) {
    const js_instance *history = d->history;
    const js_booked *booked = history->booked;
    const js_booked_span *latest = NULL; /* to end, on this machine */
    for (size_t i = 0; i < booked->span_count; i++) {
        const js_booked_span *s = &booked->spans[i];
        latest = latest && latest->machine == s->machine ? latest : NULL;
        double from = latest && s->machine != JS_NO_MACHINE ? fmax(s->from, latest->to) : s->from;
        if (s->kind == JS_BOOKED_DOWN) {
            take_stop_within(d, latest, s);
            continue;
        }
        uint32_t machine = s->machine != JS_NO_MACHINE
                               ? s->machine
                               : js_likely_machine(history, d->schedule, s->operation);
        bool goes_on = latest && latest->operation == s->operation;
        double start = goes_on ? from : s->from;
        double time = start < s->to ? js_booked_time(history->shop, machine, start, s->to) : 0;
        d->operations[s->operation].worked += s->kind == JS_BOOKED_RUN ? time : 0;
        use_of(d, machine)->busy += time;
        if (goes_on && s->from > latest->to && s->machine != JS_NO_MACHINE &&
            !use_of(d, machine)->has_booked_stops && runs_alone(history, s->operation, machine)) {
            add_stop(d, machine,
                     js_open_time(history->shop->machines[machine].hours, latest->to, s->from));
        }
        latest = !latest || s->to >= latest->to ? s : latest;
    }
}

/* Without its set-up and its booked stops. NaN if that is not known. */
static double time_taken(const drafter *d, size_t at, bool has_booked_setups) {
    const js_instance *history = d->history;
    js_placement placed = d->schedule[at];
    operation_use own = d->operations[at];
    uint32_t machine = js_likely_machine(history, d->schedule, at);
    const js_operation *operation = &history->operations[at];
    for (size_t i = 0; placed.machine == JS_NO_MACHINE && i < operation->candidate_count; i++) {
        js_candidate other = history->candidates[operation->first_candidate + i];
        if (history->shop->machines[other.machine].hours !=
                history->shop->machines[machine].hours ||
            other.time != history->candidates[operation->first_candidate].time) {
            return NAN;
        }
    }
    return isnan(placed.end) || own.worked == 0 || !runs_alone(history, at, machine)
               ? NAN
               : own.worked - own.stopped - (has_booked_setups ? 0 : placed.setup);
}

static double recorded_time(const drafter *d, size_t at, size_t candidate) {
    return js_attributes_of(d->history, at, candidate).detail.actual;
}

/* An operation that was on its machine for longer than its recorded time has stood still. */
static void take_overruns(drafter *d) {
    const js_instance *history = d->history;
    bool has_booked_setups = js_has_booked(history->booked, JS_BOOKED_SETUP);
    for (size_t at = 0; at < history->operation_count; at++) {
        uint32_t machine = js_likely_machine(history, d->schedule, at);
        double more = time_taken(d, at, has_booked_setups) -
                      recorded_time(d, at, js_likely_candidate(history, at, machine));
        centre_use *use = use_of(d, machine);
        use->operations += isnan(d->schedule[at].end) == 0;
        if (more > 0 && !use->has_booked_stops) {
            add_stop(d, machine, more);
            use->busy -= more;
        }
    }
}

static double watched_time(const drafter *d, size_t centre, double down) {
    const js_instance *history = d->history;
    double open = 0;
    for (size_t machine = 0; machine < history->machine_count; machine++) {
        open += d->centres.of_machine[machine] == centre
                    ? js_open_time(history->shop->machines[machine].hours, history->jobs->release,
                                   history->booked->end)
                    : 0;
    }
    return d->uses[centre].has_idle_stops ? open - down : d->uses[centre].busy;
}

static void write_breakdowns(drafter *d, size_t centre, js_json_writer *json) {
    centre_use *use = &d->uses[centre];
    double count = (double)use->stop_count;
    if (use->stop_count < FEWEST_BREAKDOWNS) {
        return;
    }
    js_text_add(d->notes, "'");
    js_text_add_printable(d->notes, d->centres.names[centre]);
    if (!use->has_booked_stops && count > MOST_STOPPED_SHARE * (double)use->operations) {
        js_text_printf(d->notes,
                       "' stood still %zu times in %zu operations, which is too often for "
                       "breakdowns; are its breaks, shifts and set-ups in the shop file?\n",
                       use->stop_count, use->operations);
        return;
    }
    double repair = js_sample_mean(use->stops, use->stop_count);
    js_distribution repairs = js_fit_scatter(repair, use->stops, use->stop_count);
    js_distribution uptime = {
        JS_EXPONENTIAL,
        {js_four_digits(fmax(watched_time(d, centre, count * repair) / count, JS_LEAST_MEAN_TIME))},
        .values = NULL};
    use->is_drafted = true;
    js_text_printf(d->notes,
                   "' shows %zu breakdowns: one after %g on average, with a repair of %.4g\n",
                   use->stop_count, uptime.parameters[0], repair);
    js_json_begin_object(json, NULL);
    js_json_begin_list(json, "machines");
    for (size_t machine = 0; machine < d->history->machine_count; machine++) {
        if (d->centres.of_machine[machine] == centre) {
            js_json_write_string(json, NULL,
                                 js_interner_key(&d->history->shop->machine_names, machine));
        }
    }
    js_json_end(json);
    js_distribution_write(&uptime, json, "uptime");
    js_distribution_write(&repairs, json, "repair");
    js_json_end(json);
}

/* The shop's own entries stay, and a later one overrides them. Returns whether there are any. */
static bool draft_breakdowns(drafter *d, js_json own, js_text *list) {
    js_json_writer json = {.text = list};
    js_json_begin_lines(&json, NULL, 4);
    JS_JSON_EACH(entry, own) {
        js_json_write_value(&json, NULL, entry);
    }
    bool has_any = false;
    for (size_t centre = 0; centre < d->centres.count; centre++) {
        write_breakdowns(d, centre, &json);
        has_any |= d->uses[centre].is_drafted;
    }
    js_json_end(&json);
    js_text_add(d->notes, has_any ? ""
                                  : "no breakdowns are drafted. They show only as bookings of that "
                                    "type, as gaps within an operation, or beside its actual time, "
                                    "and only with a machine, a start and an end\n");
    return has_any || own.item;
}

/* The spread is taken from the middle two thirds, so that forgotten bookings do not widen it. */
static js_distribution fit_factor(double mean, double *ratios, size_t count) {
    js_sample_sort(ratios, count);
    double sigma =
        log(js_sample_quantile(ratios, count, 0.8413) / js_sample_quantile(ratios, count, 0.1587)) /
        2;
    double relative = sqrt(expm1(sigma * sigma));
    return relative < 0.01
               ? js_constant(js_four_digits(mean))
               : (js_distribution){JS_LOGNORMAL,
                                   {js_four_digits(mean), js_four_digits(relative * mean)},
                                   .values = NULL};
}

static bool draft_actual_times(drafter *d, js_distribution *factor, js_error *error) {
    const js_instance *history = d->history;
    double *ratios = js_pool_array(&d->pool, history->operation_count, sizeof *ratios, error);
    bool has_booked_setups = js_has_booked(history->booked, JS_BOOKED_SETUP);
    size_t count = 0;
    double planned = 0;
    double actual = 0;
    for (size_t at = 0; ratios && !history->booked->is_event_log && at < history->operation_count;
         at++) {
        uint32_t machine = js_likely_machine(history, d->schedule, at);
        size_t candidate = js_likely_candidate(history, at, machine);
        double recorded = recorded_time(d, at, candidate);
        double taken = isnan(recorded) ? time_taken(d, at, has_booked_setups) : recorded;
        if (taken > 0 && history->candidates[candidate].time > 0) {
            /* Breakdowns that the shop file has and the bookings hide would count twice. */
            bool hides_stops = isnan(recorded) && use_of(d, machine)->stop_count == 0;
            ratios[count++] = taken / history->candidates[candidate].time;
            planned += history->candidates[candidate].time;
            actual += taken *
                      (hides_stops
                           ? js_expected_availability(&history->shop->machines[machine],
                                                      history->jobs->release, history->booked->end)
                           : 1);
        }
    }
    if (count >= FEWEST_TIMES) {
        *factor = fit_factor(actual / planned, ratios, count);
        js_text_printf(d->notes,
                       "%zu operations took %g times their planned time, give or take %g\n", count,
                       factor->parameters[0], factor->parameters[1]);
    } else {
        js_text_add(d->notes,
                    history->booked->is_event_log
                        ? "an event log has no planned times, so it shows no factor on them\n"
                        : "too few operations show their machine, start and end, so no "
                          "actual times are drafted\n");
    }
    return ratios != NULL;
}

static bool write_shop(drafter *d, js_text *file, js_error *error) {
    js_shop shop = *d->history->shop;
    js_shop_outline outline = {0};
    js_text breakdowns = {0};
    bool ok = js_shop_outline_like(&outline, &shop, error) &&
              draft_actual_times(d, &shop.actual_time_factor, error);
    js_shop_key *keys =
        ok ? js_pool_array(&d->pool, js_json_member_count(outline.object) + 2, sizeof *keys, error)
           : NULL;
    if (keys) {
        size_t count = 0;
        for (const js_shop_key *key = shop.definition; key && key->name; key++) {
            keys[count] = *key;
            count += strcmp(key->name, "breakdowns") != 0;
        }
        bool has_any =
            draft_breakdowns(d, js_json_member(outline.object, "breakdowns"), &breakdowns);
        keys[count] = (js_shop_key){has_any ? "breakdowns" : NULL, js_text_string(&breakdowns)};
        shop.definition = keys;
        js_shop_write(&shop, &(js_json_writer){.text = file}, 2);
        js_text_add(file, "\n");
    }
    ok = keys && js_text_check(&breakdowns, error) && js_text_check(file, error);
    js_text_destroy(&breakdowns);
    js_shop_outline_destroy(&outline);
    return ok;
}

bool js_draft_from_bookings(const js_source *history, js_text *file, js_text *notes,
                            js_error *error) {
    if (!js_check_is_booked(history, "a draft of the shop", error)) {
        return false;
    }
    const js_instance *jobs = history->instance;
    drafter d = {jobs->whole ? jobs->whole : jobs, .notes = notes};
    bool ok = (d.schedule = js_booked_schedule(d.history, &d.pool, error)) &&
              js_find_work_centres(&d.centres, d.history, &d.pool, error) &&
              (d.operations = js_pool_array(&d.pool, d.history->operation_count,
                                            sizeof *d.operations, error)) &&
              (d.uses = js_pool_array(&d.pool, d.centres.count, sizeof *d.uses, error));
    if (ok) {
        take_booked_stops(&d);
        take_spans(&d);
        take_overruns(&d);
        ok = (!d.failed || js_out_of_memory(error)) && write_shop(&d, file, error);
    }
    for (size_t i = 0; d.uses && i < d.centres.count; i++) {
        free(d.uses[i].stops);
    }
    js_pool_destroy(&d.pool);
    return ok;
}
