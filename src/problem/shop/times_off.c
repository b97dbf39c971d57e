/* Shifts, breaks, holidays, maintenance and breakdowns. Entries add up, but for random breakdowns,
 * where a later one overrides an earlier. */
#include "base/memory.h"
#include "problem/distribution/distribution_json.h"
#include "problem/shop/shop_reader.h"

#include "problem/shop/needs.h"
#include "problem/shop/shop_json.h"
#include <math.h>
#include <string.h>

enum { MOST_SPANS = 4000000 }; /* over all machines */

typedef enum { SHIFTS, TIME_OFF, BREAKS, MAINTENANCE, OUTAGES, PURPOSE_COUNT } purpose;

typedef struct {
    js_span *items;
    size_t count;
    size_t capacity;
} span_list;

typedef struct {
    js_shop_reader *file;
    const js_timeline *timeline;
    span_list (*lists)[PURPOSE_COUNT]; /* for each machine, and then each member */
    size_t span_count;
    js_interner distinct_hours;
    const js_hours **hours; /* for each of those */
    js_json entry;          /* the one being read, and its machines */
    js_machine_list machines;
    unsigned weekdays[2]; /* with a shift of only some machines or members, and of all machines */
    span_list holidays;   /* of all machines */
    js_error *error;
} reader;

/* Members are numbered after the machines. */
static bool add_members(reader *r, js_json names, bool keeps_machines) {
    const js_shop *shop = r->file->shop;
    size_t machines = shop->machine_names.count;
    bool *is_listed =
        js_pool_array(&r->file->scratch, shop->member_count, sizeof *is_listed, r->error);
    js_machine_list all = {
        js_pool_array(&r->file->scratch, machines + shop->member_count, sizeof(uint32_t), r->error),
        keeps_machines ? r->machines.count : 0};
    if (!is_listed || !all.machines) {
        return false;
    }
    memcpy(all.machines, r->machines.machines, all.count * sizeof *all.machines);
    JS_JSON_EACH(name, names) {
        js_needs named = {0};
        if (!js_json_string(name)) {
            return js_json_fail_wanting(names, "a resource, a member or a list of them", r->error);
        }
        if (!js_needs_parse(&named, shop, js_json_string(name), false, r->error)) {
            return js_json_fail_at(name, r->error);
        }
        for (size_t i = 0; i < named.count; i++) {
            js_machine_list list = shop->resources[named.resources[i]];
            for (size_t k = 0; k < list.count; k++) {
                is_listed[list.machines[k]] = true;
            }
        }
    }
    for (size_t member = 0; member < shop->member_count; member++) {
        all.machines[all.count] = (uint32_t)(machines + member);
        all.count += is_listed[member];
    }
    r->machines = all;
    return true;
}

static bool begin_entry(reader *r, js_json entry, const char *const *keys) {
    js_json resources = js_json_member(entry, "resources");
    r->entry = entry;
    return (!keys || js_json_check_object(entry, keys, r->error)) &&
           js_shop_machines(r->file, entry, "machines", &r->machines) &&
           (!resources.item || add_members(r, resources, js_json_has(entry, "machines")));
}

static bool is_for_all_machines(const reader *r) {
    size_t count = r->file->shop->machine_names.count;
    return count > 0 && r->machines.count >= count && r->machines.machines[count - 1] < count;
}

static bool append(span_list *list, js_span span) {
    bool ok = JS_RESERVE(list->items, list->capacity, list->count + 1);
    if (ok) {
        list->items[list->count++] = span;
    }
    return ok;
}

/* Maintenance is time off too. */
static bool add_span(reader *r, purpose use, double from, double to) {
    r->span_count += r->machines.count;
    if (r->span_count > MOST_SPANS) {
        return JS_FAIL_AT(r->entry, r->error, "all machines together may have %d times off at most",
                          MOST_SPANS);
    }
    for (size_t i = 0; i < r->machines.count; i++) {
        span_list *lists = r->lists[r->machines.machines[i]];
        js_span span = {.from = from, .to = to};
        if (!append(&lists[use], span) || (use == MAINTENANCE && !append(&lists[TIME_OFF], span))) {
            return js_out_of_memory(r->error);
        }
    }
    return true;
}

/* "Mon-Fri", "Sat" or "Mon, Wed-Fri" to a bit for each day. */
static bool scan_days(const char *text, unsigned *days) {
    do {
        int first = 0;
        text += strspn(text, ", ");
        size_t length = js_weekday_scan(text, &first);
        int last = first;
        text += length + strspn(text + length, " ");
        if (length > 0 && *text == '-') {
            text += 1 + strspn(text + 1, " ");
            length = js_weekday_scan(text, &last);
            text += length;
        }
        if (length == 0) {
            return false;
        }
        for (int day = first; day <= (last < first ? last + 7 : last); day++) {
            *days |= 1U << day % 7;
        }
    } while (*text != '\0');
    return true;
}

static bool read_days(js_json value, unsigned *days, js_error *error) {
    *days = value.item ? 0 : 0x7F;
    bool ok = true;
    JS_JSON_EACH(item, value) {
        ok = ok && js_json_string(item) && scan_days(js_json_string(item), days);
    }
    return (ok && *days != 0) ||
           js_json_fail_wanting(value, "like \"Mon-Fri\" or \"Tue, Thu-Sat\"", error);
}

static bool read_time_of_day(js_json value, double *seconds, js_error *error) {
    return (js_json_string(value) && js_clock_parse(js_json_string(value), seconds) &&
            *seconds <= JS_DAY) ||
           js_json_fail_wanting(value, "a time of day such as \"06:30\"", error);
}

/* Some days' stretch of the clock, in seconds. It may pass midnight. */
typedef struct {
    unsigned days;
    double from;
    double length;
} daily_span;

static bool read_daily_span(reader *r, js_json entry, const char *what, daily_span *span) {
    double to = 0;
    bool ok = read_days(js_json_member(entry, "days"), &span->days, r->error) &&
              read_time_of_day(js_json_member(entry, "from"), &span->from, r->error) &&
              read_time_of_day(js_json_member(entry, "to"), &to, r->error) &&
              (r->timeline->unit > 0 ||
               JS_FAIL_AT(entry, r->error, "%ss need the shop's 'time_unit'" JS_UNIT_ADVICE, what));
    span->length = to > span->from ? to - span->from : to + JS_DAY - span->from;
    return ok && (span->length > 0 || JS_FAIL_AT(entry, r->error, "this %s takes no time", what));
}

/* The pattern's week starts at the shop's time 0, so a span may wrap around. */
static bool add_weekly(reader *r, purpose use, double since_monday, double length) {
    double unit = r->timeline->unit;
    double from = since_monday - js_timeline_week_phase(r->timeline) -
                  (r->file->start + js_timeline_lead(r->timeline, r->file->start)) * unit;
    from -= JS_WEEK * floor(from / JS_WEEK);
    return add_span(r, use, from / unit, fmin(from + length, JS_WEEK) / unit) &&
           (from + length <= JS_WEEK || add_span(r, use, 0, (from + length - JS_WEEK) / unit));
}

/* Keeps the pieces that are longer than `least`. False when out of memory. */
static bool subtract(span_list *spans, span_list *cuts, double least) {
    spans->count = js_spans_merge(spans->items, spans->count);
    cuts->count = js_spans_merge(cuts->items, cuts->count);
    span_list left = {0};
    bool ok = true;
    for (size_t i = 0, next = 0; i < spans->count; i++) {
        js_span rest = spans->items[i];
        while (rest.from < rest.to) {
            js_span cut =
                cuts->items && next < cuts->count ? cuts->items[next] : (js_span){.from = INFINITY};
            js_span piece = {.from = rest.from, .to = fmin(cut.from, rest.to)};
            ok = ok && (piece.to - piece.from <= least || append(&left, piece));
            rest.from = cut.from < rest.to ? fmax(rest.from, cut.to) : rest.to;
            next += rest.from < rest.to;
        }
    }
    free(spans->items);
    *spans = left;
    return ok;
}

/* A shift from 06:00 to 06:00 is a whole day, but such a break is a slip. 00:00 to 24:00 is not. */
static bool read_break_span(reader *r, js_json entry, daily_span *span) {
    return read_daily_span(r, entry, "break", span) &&
           (span->length < JS_DAY || span->from == 0 ||
            JS_FAIL_AT(entry, r->error, "this break takes no time"));
}

static bool read_break(reader *r, js_json entry) {
    daily_span span = {0};
    bool ok = begin_entry(r, entry, JS_KEYS("machines", "resources", "days", "!from", "!to")) &&
              read_break_span(r, entry, &span);
    for (int day = 0; ok && day < 7; day++) {
        ok =
            !(span.days >> day & 1) || add_weekly(r, BREAKS, day * JS_DAY + span.from, span.length);
    }
    return ok;
}

/* Those of the shift that begins on that day, in seconds from its start. */
static bool read_own_breaks(reader *r, const daily_span *shift, int day, span_list *breaks) {
    js_json list = js_json_member(r->entry, "breaks");
    JS_JSON_EACH(entry, list) {
        daily_span span = {0};
        if (!js_json_check_object(entry, JS_KEYS("days", "!from", "!to"), r->error) ||
            !read_break_span(r, entry, &span)) {
            return false;
        }
        double from = fmod(span.from - shift->from + JS_DAY, JS_DAY);
        if (from + span.length > shift->length || !(span.days & shift->days)) {
            return JS_FAIL_AT(entry, r->error, "this break is not within its shift");
        }
        if (span.days >> day & 1 &&
            !append(breaks, (js_span){.from = from, .to = from + span.length})) {
            return js_out_of_memory(r->error);
        }
    }
    return true;
}

/* A shift's own breaks split it, and leave the other shifts alone. */
static bool add_shift(reader *r, const daily_span *shift, int day) {
    span_list pieces = {0};
    span_list breaks = {0};
    bool ok = read_own_breaks(r, shift, day, &breaks) &&
              ((append(&pieces, (js_span){.to = shift->length}) && subtract(&pieces, &breaks, 0)) ||
               js_out_of_memory(r->error)) &&
              (pieces.count > 0 ||
               JS_FAIL_AT(r->entry, r->error, "the breaks leave nothing of this shift"));
    for (size_t i = 0; ok && i < pieces.count; i++) {
        js_span piece = pieces.items[i];
        ok = add_weekly(r, SHIFTS, day * JS_DAY + shift->from + piece.from, piece.to - piece.from);
    }
    free(pieces.items);
    free(breaks.items);
    return ok;
}

static bool read_shift(reader *r, js_json entry) {
    daily_span shift = {0};
    bool ok =
        begin_entry(r, entry, JS_KEYS("machines", "resources", "days", "!from", "!to", "breaks")) &&
        read_daily_span(r, entry, "shift", &shift);
    r->weekdays[ok && is_for_all_machines(r)] |= shift.days;
    for (int day = 0; ok && day < 7; day++) {
        ok = !(shift.days >> day & 1) || add_shift(r, &shift, day);
    }
    return ok;
}

static bool read_date(reader *r, js_json value, js_date *date) {
    if (!js_json_string(value) || !js_plain_date_parse(js_json_string(value), date)) {
        return js_json_fail_wanting(value, "a date such as \"2026-03-02\"", r->error);
    }
    return r->timeline->dated ||
           JS_FAIL_AT(value, r->error,
                      "a date needs the shop's 'time_unit', and its 'start': the date of time 0%s",
                      js_start_advice(r->timeline));
}

static double time_of(const reader *r, const js_date *date) {
    return js_timeline_time(r->timeline, date, JS_YEAR_FIRST) - r->file->start;
}

static bool read_holiday(reader *r, js_json entry) {
    bool ranged = js_json_is_object(entry);
    js_date first;
    js_date last;
    if (!begin_entry(r, entry, ranged ? JS_KEYS("machines", "resources", "!from", "!to") : NULL) ||
        !read_date(r, ranged ? js_json_member(entry, "from") : entry, &first) ||
        !read_date(r, ranged ? js_json_member(entry, "to") : entry, &last)) {
        return false;
    }
    if (first.timed || last.timed) {
        return JS_FAIL_AT(entry, r->error, "a holiday is whole days; 'maintenance' takes times");
    }
    last.seconds = JS_DAY;
    if (is_for_all_machines(r) &&
        !append(&r->holidays, (js_span){.from = time_of(r, &first), .to = time_of(r, &last)})) {
        return js_out_of_memory(r->error);
    }
    return time_of(r, &first) < time_of(r, &last)
               ? add_span(r, TIME_OFF, time_of(r, &first), time_of(r, &last))
               : JS_FAIL_AT(entry, r->error, "'to' is before 'from'");
}

bool js_check_is_no_stamp(js_json value, const js_timeline *timeline, js_error *error) {
    double number = js_json_number(value);
    return !timeline->dated || !(number > 1e11) ||
           !js_is_compact_stamp(js_number_format(number).digits) ||
           JS_FAIL_AT(value, error, "'%s' looks like a date; put it in quotes", value.name);
}

static bool read_moment(reader *r, js_json value, double *time) {
    js_date date;
    if (js_json_is_number(value)) {
        bool ok = js_json_read_number(value, 0, JS_MAX_TIME, time, r->error) &&
                  js_check_is_no_stamp(value, r->timeline, r->error);
        *time -= r->file->start;
        return ok;
    }
    if (!read_date(r, value, &date)) {
        return false;
    }
    *time = time_of(r, &date);
    return true;
}

static bool read_window(reader *r, js_json entry, purpose use) {
    js_json end = js_json_member(entry, "to");
    js_json duration = js_json_member(entry, "duration");
    js_json every = js_json_member(entry, "every");
    js_json times = js_json_member(entry, "times");
    double from = 0;
    double to = 0;
    double period = 0;
    double count = 1;
    if (!begin_entry(
            r, entry,
            use == OUTAGES
                ? JS_KEYS("machines", "!from", "to", "duration", "every", "times")
                : JS_KEYS("machines", "resources", "!from", "to", "duration", "every", "times")) ||
        !read_moment(r, js_json_member(entry, "from"), &from) ||
        !js_json_read_number(every, JS_LEAST_MEAN_TIME, JS_GREATEST_JSON_TIME, &period, r->error) ||
        !js_json_read_number(times, 1, MOST_SPANS, &count, r->error)) {
        return false;
    }
    if (!end.item == !duration.item) {
        return JS_FAIL_AT(entry, r->error, "give either 'to' or 'duration'");
    }
    if (!every.item != !times.item || count != floor(count)) {
        return JS_FAIL_AT(entry, r->error, "'every' goes with a whole number of 'times'");
    }
    bool ok = end.item ? read_moment(r, end, &to)
                       : js_json_read_number(duration, 0, JS_GREATEST_JSON_TIME, &to, r->error);
    to += end.item ? 0 : from;
    ok = ok && (to > from || JS_FAIL_AT(entry, r->error, "this must end after it begins"));
    for (size_t i = 0; ok && i < (size_t)count; i++) {
        ok = add_span(r, use, js_shop_moment(r->file->shop, from + (double)i * period),
                      js_shop_moment(r->file->shop, to + (double)i * period));
    }
    return ok;
}

static bool read_maintenance(reader *r, js_json entry) {
    return read_window(r, entry, MAINTENANCE);
}

static bool read_breakdown(reader *r, js_json entry) {
    js_shop *shop = r->file->shop;
    js_json uptime = js_json_member(entry, "uptime");
    js_json repair = js_json_member(entry, "repair");
    shop->features |= JS_HAS_BREAKDOWNS;
    if (!uptime.item && !repair.item) {
        return read_window(r, entry, OUTAGES);
    }
    js_shop_machine drawn = {0};
    bool ok =
        begin_entry(r, entry, JS_KEYS("machines", "!uptime", "!repair")) &&
        js_distribution_read(&drawn.uptime, uptime, JS_LEAST_MEAN_TIME, &shop->pool, r->error) &&
        js_distribution_read(&drawn.repair, repair, JS_LEAST_MEAN_TIME, &shop->pool, r->error);
    for (size_t i = 0; ok && i < r->machines.count; i++) {
        shop->machines[r->machines.machines[i]].uptime = drawn.uptime;
        shop->machines[r->machines.machines[i]].repair = drawn.repair;
    }
    shop->features |= JS_HAS_CHANCE;
    return ok;
}

static bool read_list(reader *r, const char *key, bool (*read)(reader *, js_json)) {
    js_json list = js_json_member(r->file->object, key);
    JS_JSON_EACH(entry, list) {
        if (!read(r, entry)) {
            return false;
        }
    }
    return true;
}

static bool keep_spans(reader *r, span_list *list, js_span **spans, size_t *count) {
    *count = js_spans_merge(list->items, list->count);
    *spans = js_pool_array(&r->file->shop->pool, *count, sizeof **spans, r->error);
    for (size_t i = 0; *spans && i < *count; i++) {
        (*spans)[i] = list->items[i];
    }
    return *spans != NULL;
}

/* Makes the shifts follow a clock that is put forward and back. */
static bool add_clock_changes(reader *r, js_hours *hours) {
    const js_timeline *timeline = r->timeline;
    double start = r->file->start;
    size_t room = hours->time_off_count + timeline->zone->count;
    js_span *spans = js_pool_array(&r->file->shop->pool, room, sizeof *spans, r->error);
    hours->leads = js_pool_array(&r->file->shop->pool, room, sizeof *hours->leads, r->error);
    if (!spans || !hours->leads) {
        return false;
    }
    size_t count = 0;
    double change = js_timeline_next_change(timeline, start);
    for (size_t listed = 0; count < room && (listed < hours->time_off_count || isfinite(change));
         count++) {
        bool is_listed =
            listed < hours->time_off_count && hours->time_off[listed].from <= change - start;
        spans[count] = is_listed ? hours->time_off[listed++]
                                 : (js_span){.from = change - start, .to = change - start};
        double end = is_listed ? spans[count].to + start : change;
        hours->leads[count] = js_timeline_lead(timeline, end) - js_timeline_lead(timeline, start);
        change = js_timeline_next_change(timeline, fmax(end, start));
    }
    hours->time_off = spans;
    hours->time_off_count = count;
    return true;
}

/* Machines with the same hours share them, so that a run follows each calendar once. */
static bool set_hours(reader *r, size_t machine, span_list *lists) {
    js_shop *shop = r->file->shop;
    js_text key = {0};
    for (purpose use = SHIFTS; use <= TIME_OFF; use++) {
        js_text_printf(&key, "%zu:", lists[use].count);
        js_text_add_bytes(&key, (const char *)lists[use].items, lists[use].count * sizeof(js_span));
    }
    size_t number = 0;
    bool ok = js_text_check(&key, r->error) &&
              (js_intern(&r->distinct_hours, key.data, key.length, &number) ||
               js_out_of_memory(r->error));
    js_text_destroy(&key);
    if (ok && !r->hours[number]) {
        js_hours *hours = js_pool_array(&shop->pool, 1, sizeof *hours, r->error);
        if (!hours || !keep_spans(r, &lists[SHIFTS], &hours->shifts, &hours->shift_count) ||
            !keep_spans(r, &lists[TIME_OFF], &hours->time_off, &hours->time_off_count) ||
            (r->timeline->zone && hours->shift_count > 0 && !add_clock_changes(r, hours))) {
            return false;
        }
        hours->week = hours->shift_count > 0 ? JS_WEEK / r->timeline->unit : 0;
        hours->first_machine = machine;
        js_hours_finish_building(hours);
        r->hours[number] = hours;
    }
    size_t machines = shop->machine_names.count;
    *(machine < machines ? &shop->machines[machine].hours
                         : &shop->members[machine - machines].hours) = r->hours[number];
    shop->features |= JS_HAS_HOURS;
    return ok;
}

/* Without shifts, the breaks come out of the whole week. */
static bool take_breaks(reader *r, size_t number, span_list *lists) {
    const js_shop *shop = r->file->shop;
    size_t machines = shop->machine_names.count;
    js_span week = {.to = JS_WEEK / r->timeline->unit};
    if ((lists[SHIFTS].count == 0 && !append(&lists[SHIFTS], week)) ||
        !subtract(&lists[SHIFTS], &lists[BREAKS], js_time_tolerance(week.to))) {
        return js_out_of_memory(r->error);
    }
    return lists[SHIFTS].count > 0 ||
           JS_FAIL_AT(js_json_member(r->file->object, "breaks"), r->error,
                      "the breaks leave '%.64s' no working hours",
                      number < machines ? js_interner_key(&shop->machine_names, number)
                                        : shop->members[number - machines].name);
}

static bool set_times_off(reader *r, size_t number, span_list *lists) {
    js_shop *shop = r->file->shop;
    js_shop_machine *own = number < shop->machine_names.count ? &shop->machines[number] : NULL;
    return (lists[BREAKS].count == 0 || take_breaks(r, number, lists)) &&
           (lists[SHIFTS].count + lists[TIME_OFF].count == 0 || set_hours(r, number, lists)) &&
           (!own ||
            (keep_spans(r, &lists[OUTAGES], &own->outages, &own->outage_count) &&
             keep_spans(r, &lists[MAINTENANCE], &own->maintenance, &own->maintenance_count)));
}

bool js_shop_read_times_off(js_shop_reader *file) {
    js_shop *shop = file->shop;
    size_t machines = shop->machine_names.count + shop->member_count;
    reader r = {.file = file, .timeline = &shop->timeline, .error = file->error};
    r.lists = js_pool_array(&file->scratch, machines, sizeof *r.lists, r.error);
    r.hours =
        (const js_hours **)js_pool_array(&file->scratch, machines, sizeof(js_hours *), r.error);
    bool ok = r.lists && r.hours && read_list(&r, "shifts", read_shift) &&
              read_list(&r, "breaks", read_break) && read_list(&r, "holidays", read_holiday) &&
              read_list(&r, "maintenance", read_maintenance) &&
              read_list(&r, "breakdowns", read_breakdown) &&
              js_working_days_build(&shop->working_days, r.timeline, file->start,
                                    r.weekdays[r.weekdays[1] != 0], r.holidays.items,
                                    r.holidays.count, &shop->pool, r.error);
    free(r.holidays.items);
    for (size_t i = 0; r.lists && i < machines; i++) {
        ok = ok && set_times_off(&r, i, r.lists[i]);
        for (size_t use = 0; use < PURPOSE_COUNT; use++) {
            free(r.lists[i][use].items);
        }
    }
    js_interner_destroy(&r.distinct_hours);
    return ok;
}
