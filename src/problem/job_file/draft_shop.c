#include "problem/job_file/draft_shop.h"

#include "base/memory.h"
#include "base/words.h"
#include "problem/job_file/events.h"

#include <string.h>

enum { DAYS = 7, HOURS = 24, LEAST_EVENTS = 30, LONGEST_UNBROKEN_HOURS = 14 };

#define LEAST_SHARE_OF_ACTIVITY 0.04 /* less is a stand-in or a slip */
#define SHARE_IN_USUAL_HOURS 0.97
#define LEAST_SHARE_OF_BUSIEST_DAY 0.15

typedef struct {
    double hours[DAYS][HOURS]; /* of work */
    size_t events;
} usage;

typedef struct {
    unsigned days; /* a bit for each, from Monday on */
    int from;
    int length;
} shift;

typedef struct {
    const js_instance_rows *rows;
    js_pool pool;
    size_t machines;
    usage *usages;  /* the last is the whole shop's */
    js_span period; /* of all events */
    js_interner activities;
    js_interner pairs; /* of an activity and a machine */
    size_t *pair_events;
    size_t *activity_events;
    js_json_writer json;
} drafter;

/* A long event has probably paused, so only its two ends are known to be working time. */
static void add_usage(usage *u, const js_timeline *timeline, double from, double to) {
    double start = ((from + js_timeline_lead(timeline, from)) * timeline->unit +
                    js_timeline_week_phase(timeline)) /
                   3600;
    double length = fmax((to - from) * timeline->unit / 3600, 0.01);
    bool is_long = length > (double)LONGEST_UNBROKEN_HOURS;
    start -= DAYS * HOURS * floor(start / (DAYS * HOURS));
    double end = start + (is_long ? fmod(length, DAYS * HOURS) + DAYS * HOURS : length);
    for (int hour = (int)start; hour < end; hour++) {
        if (!is_long || hour == (int)start || hour + 1 >= end) {
            u->hours[hour / HOURS % DAYS][hour % HOURS] += fmin(end, hour + 1) - fmax(start, hour);
        }
    }
    u->events++;
}

static double work_in(const usage *u, int day, int from, int length) {
    double work = 0;
    for (int hour = day * HOURS + from; hour < day * HOURS + from + length; hour++) {
        work += u->hours[hour / HOURS % DAYS][hour % HOURS];
    }
    return work;
}

static double work_in_week(const usage *u, int from, int length) {
    double work = 0;
    for (int day = 0; day < DAYS; day++) {
        work += work_in(u, day, from, length);
    }
    return work;
}

/* The shortest daily stretch with nearly all the work, on the days that have a fair share. */
static shift usual_shift(const usage *u) {
    shift found = {0, 0, HOURS};
    double most = SHARE_IN_USUAL_HOURS * work_in_week(u, 0, HOURS);
    for (int length = 1; length < HOURS - 1 && found.length == HOURS; length++) {
        for (int from = 0; from < HOURS; from++) {
            double work = work_in_week(u, from, length);
            found = work > most ? (shift){0, from, length} : found;
            most = fmax(work, most);
        }
    }
    double busiest = 0;
    for (int day = 0; day < DAYS; day++) {
        busiest = fmax(busiest, work_in(u, day, found.from, found.length));
    }
    for (int day = 0; day < DAYS; day++) {
        found.days |= (unsigned)(work_in(u, day, found.from, found.length) >=
                                 LEAST_SHARE_OF_BUSIEST_DAY * busiest)
                      << day;
    }
    return found;
}

static bool count_events(drafter *d, js_error *error) {
    const js_instance_rows *rows = d->rows;
    js_text name = {0};
    bool ok = true;
    for (const js_candidate_row *row = rows->rows; ok && row < rows->rows + rows->count; row++) {
        size_t pair[2] = {0, row->machine};
        size_t number = 0;
        name.length = 0;
        js_activity_of(rows, row, &name);
        ok = !name.failed && js_intern(&d->activities, name.data, name.length, &pair[0]) &&
             js_intern(&d->pairs, pair, sizeof pair, &number);
        d->period = (js_span){.from = fmin(d->period.from, js_event_start(rows, row)),
                              .to = fmax(d->period.to, js_event_end(rows, row))};
        d->activity_events[pair[0]]++;
        d->pair_events[number]++;
        for (size_t i = 0; rows->timeline.dated && i < 2; i++) {
            add_usage(&d->usages[i == 0 ? row->machine : d->machines], &rows->timeline,
                      js_event_start(rows, row), js_event_end(rows, row));
        }
    }
    js_text_destroy(&name);
    return ok || js_out_of_memory(error);
}

static int by_name(const void *first, const void *second, void *names) {
    return js_natural_compare(js_interner_key(names, *(const size_t *)first),
                              js_interner_key(names, *(const size_t *)second));
}

static size_t *in_order(drafter *d, const js_interner *names, js_error *error) {
    size_t *order = js_pool_array(&d->pool, names->count, sizeof *order, error);
    for (size_t i = 0; order && i < names->count; i++) {
        order[i] = i;
    }
    if (order) {
        qsort_r(order, names->count, sizeof *order, by_name, (void *)names);
    }
    return order;
}

static bool does(const drafter *d, size_t activity, size_t machine) {
    size_t pair[2] = {activity, machine};
    size_t number = js_interner_find(&d->pairs, pair, sizeof pair);
    return number != JS_NOT_FOUND &&
           (double)d->pair_events[number] >=
               LEAST_SHARE_OF_ACTIVITY * (double)d->activity_events[activity];
}

static void write_group(drafter *d, size_t activity, const size_t *machines) {
    const js_interner *names = &d->rows->machine_names;
    const char *name = js_interner_key(&d->activities, activity);
    size_t count = 0;
    for (size_t i = 0; i < d->machines; i++) {
        count += does(d, activity, i);
    }
    if (count < 2 || name[0] == '\0') {
        return;
    }
    bool is_machine = js_interner_find(names, name, strlen(name)) != JS_NOT_FOUND;
    js_json_begin_list(&d->json,
                       js_path_format("%s%s", name, is_machine ? JS_GROUP_SUFFIX : "").text);
    for (size_t i = 0; i < d->machines; i++) {
        if (does(d, activity, machines[i])) {
            js_json_write_string(&d->json, NULL, js_interner_key(names, machines[i]));
        }
    }
    js_json_end(&d->json);
}

static void write_shift(drafter *d, size_t machine) {
    static const char *const days[DAYS] = {"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"};
    const usage *own = &d->usages[machine];
    shift usual = usual_shift(own->events >= LEAST_EVENTS ? own : &d->usages[d->machines]);
    double weeks = ceil((d->period.to - d->period.from) * d->rows->timeline.unit / JS_WEEK);
    if (own->events >= LEAST_EVENTS &&
        work_in_week(own, 0, HOURS) > weeks * __builtin_popcount(usual.days) * usual.length) {
        usual = (shift){(1U << DAYS) - 1, 0, HOURS};
        js_list_name(&d->rows->findings->notes, 0, "more is reported for ",
                     js_interner_key(&d->rows->machine_names, machine));
        js_text_add(&d->rows->findings->notes, " than fits its hours, so it may be several places "
                                               "of work; a draft leaves it always open\n");
    }
    js_text list = {0};
    for (int day = 0; day < DAYS; day++) {
        bool follows = day > 0 && usual.days >> (day - 1) & 1;
        if (usual.days >> day & 1 && !(follows && usual.days >> (day + 1) & 1)) {
            js_text_add(&list, follows ? "-" : &", "[list.length == 0 ? 2 : 0]);
            js_text_add(&list, days[day]);
        }
    }
    int end = usual.from + usual.length;
    js_json_begin_object(&d->json, NULL);
    js_json_write_string(&d->json, "machines", js_interner_key(&d->rows->machine_names, machine));
    js_json_write_text(&d->json, "days", &list);
    js_json_write_string(&d->json, "from", js_path_format("%02d:00", usual.from).text);
    js_json_write_string(&d->json, "to",
                         js_path_format("%02d:00", end > HOURS ? end - HOURS : end).text);
    js_json_end(&d->json);
}

static void write_shop(drafter *d, const size_t *machines, const size_t *activities) {
    const js_timeline *timeline = &d->rows->timeline;
    js_json_writer *json = &d->json;
    js_json_begin_object(json, NULL);
    js_json_one_a_line(json, 2);
    js_json_write_count(json, "format", 1);
    js_json_write_string(
        json, "description",
        "A draft from an event log. Check the groups and the hours against the real shop.");
    if (timeline->unit > 0) {
        js_json_write_string(json, "time_unit", js_time_unit_name(timeline->unit));
    }
    js_json_begin_object(json, "groups");
    js_json_one_a_line(json, 4);
    for (size_t i = 0; i < d->activities.count; i++) {
        write_group(d, activities[i], machines);
    }
    js_json_end(json);
    js_json_begin_lines(json, "machines", 4);
    for (size_t i = 0; i < d->machines; i++) {
        js_json_write_string(json, NULL, js_interner_key(&d->rows->machine_names, machines[i]));
    }
    js_json_end(json);
    if (timeline->dated) {
        js_json_begin_lines(json, "shifts", 4);
        for (size_t i = 0; i < d->machines; i++) {
            write_shift(d, machines[i]);
        }
        js_json_end(json);
    }
    js_json_break(json, 0);
    js_json_end_line(json);
}

bool js_draft_shop(const js_instance_rows *rows, js_text *json, js_error *error) {
    drafter d = {.rows = rows,
                 .machines = rows->machine_names.count,
                 .period = {.from = INFINITY},
                 .json.text = json};
    d.usages = js_pool_array(&d.pool, d.machines + 1, sizeof *d.usages, error);
    d.pair_events = js_pool_array(&d.pool, rows->count, sizeof(size_t), error);
    d.activity_events = js_pool_array(&d.pool, rows->count, sizeof(size_t), error);
    bool ok = d.usages && d.pair_events && d.activity_events && count_events(&d, error);
    const size_t *machines = ok ? in_order(&d, &rows->machine_names, error) : NULL;
    const size_t *activities = machines ? in_order(&d, &d.activities, error) : NULL;
    if (activities) {
        write_shop(&d, machines, activities);
    }
    js_interner_destroy(&d.activities);
    js_interner_destroy(&d.pairs);
    js_pool_destroy(&d.pool);
    return activities && js_text_check(json, error);
}
