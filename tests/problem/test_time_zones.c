/* Expected values are from the C library's reading of the same zone data, or worked cases. */
#include "base/memory.h"
#include "base/random.h"
#include "base/timeline.h"
#include "problem/shop/shop_json.h"
#include "support/service.h"

#include "base/file.h"
#include <time.h>

TestSuite(zones, .init = enter_scratch_folder, .fini = leave_scratch_folder);

/* Summer time in the south, of half an hour, backwards, at midnight, and none at all. */
static const char *const zones[] = {"Europe/Berlin",     "America/New_York", "Australia/Lord_Howe",
                                    "Europe/Dublin",     "America/Santiago", "America/Nuuk",
                                    "Africa/Casablanca", "Asia/Kolkata",     "UTC"};

static const js_zone *use_zone(const char *name) {
    setenv("TZ", name, 1);
    tzset();
    const js_zone *zone = js_zone_find(name, &failure);
    MUST(zone != NULL);
    return zone;
}

static struct tm local_time(double utc) {
    struct tm civil;
    localtime_r(&(time_t){(time_t)floor(utc)}, &civil);
    return civil;
}

Test(zones, offsets_are_those_of_the_c_library) {
    js_random random = {1};
    for (size_t i = 0; i < JS_COUNT(zones); i++) {
        const js_zone *zone = use_zone(zones[i]);
        for (size_t k = 0; k < 2 * zone->count + 2000; k++) {
            double utc = k >= 2 && k < 2 * zone->count ? zone->periods[k / 2].utc - (double)(k % 2)
                                                       : floor(7e9 * js_random_unit(&random));
            REQUIRE(js_zone_period_at(zone, utc)->offset == local_time(utc).tm_gmtoff, "%s at %.0f",
                    zones[i], utc);
        }
    }
}

Test(zones, every_date_that_is_written_reads_back_as_the_same_instant) {
    static const double units[] = {1, 60, 3600, 86400};
    js_random random = {2};
    for (size_t i = 0; i < 40; i++) {
        js_timeline timeline = {units[i % 4], .zone = i % 10 < 9 ? use_zone(zones[i % 10]) : NULL};
        js_date date;
        cr_assert(js_date_parse(i % 3 ? "2026-10-25 02:30:00.125" : "2026-01-05 00:00", &date));
        js_timeline_start_at(&timeline, &date, JS_YEAR_FIRST);
        for (size_t k = 0; k < 500; k++) {
            double time =
                floor((k % 2 ? 1e7 : 1e11) * js_random_unit(&random)) / (1000 * timeline.unit);
            js_time_text text = js_timeline_format(&timeline, time);
            REQUIRE(js_plain_date_parse(text.text, &date) &&
                        js_timeline_time(&timeline, &date, JS_YEAR_FIRST) == time,
                    "%s", text.text);
        }
    }
}

static bool is_in_shift(struct tm at) {
    int minute = 60 * at.tm_hour + at.tm_min;
    bool is_holiday = at.tm_year == 127 && at.tm_mon == 2 && at.tm_mday == 28;
    return !is_holiday &&
           ((at.tm_wday >= 1 && at.tm_wday <= 5 && minute >= 360 && minute < 840) ||
            (at.tm_wday == 6 && minute >= 1320) || (at.tm_wday == 0 && minute < 150));
}

/* Half hour by half hour, for two years. A dispatcher's own clock may begin after the start. */
Test(zones, a_machine_is_open_whenever_the_wall_clock_shows_its_shift) {
    const double start = 1767225600; /* 2026 in UTC */
    for (size_t i = 0; i < JS_COUNT(zones); i++) {
        use_zone(zones[i]);
        write_file(
            "shop.json",
            json(js_path_format(
                     "{'time_unit':'hours','start':'2026-01-01T00:00Z','time_zone':'%s','machines':"
                     "1,'holidays':['2027-03-28'],'shifts':[{'days':'Mon-Fri','from':'06:00','to':'"
                     "14:00'},{'days':'Sat','from':'22:00','to':'02:30'}]}",
                     zones[i])
                     .text));
        double begin = i % 2 ? 0 : 4000;
        js_shop_outline outline = {0};
        MUST(js_shop_outline_read(&outline, "shop.json", &failure));
        js_shop *shop = js_shop_build(&outline, &outline.machines, 1, begin, &failure);
        const js_hours *hours = shop->machines[0].hours;
        js_hours_cursor cursor = {hours, .valid_until = -1};
        double open = 0;
        for (int step = 0; step < 2 * 24 * 730; step++) {
            double now = step / 2.0;
            if (now > cursor.valid_until) {
                js_cursor_move(&cursor, now);
            }
            bool is_open = is_in_shift(local_time(start + 3600 * (begin + now)));
            REQUIRE(js_open_by(hours, now) == open && js_cursor_open_time(&cursor, now) == open &&
                        (js_next_open(hours, now).from == now) == is_open &&
                        (cursor.open_until > now) == is_open,
                    "%s at %g", zones[i], now);
            open += is_open ? 0.5 : 0;
            REQUIRE(!is_open || js_work_end(hours, 0, open) == now + 0.5, "%s at %g", zones[i],
                    now);
        }
        js_shop_destroy(shop);
        js_shop_outline_destroy(&outline);
    }
}

static const outcome *simulate(const char *shop, const char *release, int minutes) {
    write_file("shop.json", json(js_path_format("{'time_unit':'minutes'%s}", shop).text));
    write_file("jobs.csv", js_path_format("job,release,operation,machine,duration\nA,%s,1,M,%d\n",
                                          release, minutes)
                               .text);
    return run_program(NULL, WORDS("simulate", "jobs.csv", "--shop", "shop.json", "--jsr", "SPT",
                                   "--engine", "interp", "--schedule", "-"));
}

#define BERLIN ",'time_zone':'Europe/Berlin'"
#define DAY_SHIFT ",'shifts':[{'from':'06:00','to':'14:00'}]"

Test(zones, one_instant_gives_one_schedule_however_it_is_written) {
    static const char *const forms[] = {
        "2026-03-02T05:00Z", "2026-03-02T06:00+01:00", "2026-03-02 06:00", "20260302T060000",
        "20260302T0500Z",    "20260302T000000-0500",   "20260302060000",   "202603020600",
        "2026-03-02T06",     "20260302 060000.000"};
    for (size_t i = 0; i < JS_COUNT(forms); i++) {
        const outcome *run = simulate(BERLIN DAY_SHIFT, forms[i], 30);
        HAS_TEXT(run->out, "A,1,M,2026-03-02 06:00:00+01:00,2026-03-02 06:30:00+01:00");
        cr_expect_null(strstr(run->err, "warning"));
    }
    HAS_TEXT(
        simulate(DAY_SHIFT, forms[0], 30)->err,
        "warning: jobs.csv: dates have offsets from UTC, but the shop file has no 'time_zone'");
}

Test(zones, durations_are_real_time_across_a_change) {
    HAS_TEXT(simulate(BERLIN, "2026-03-29 01:00", 120)->out,
             "01:00:00+01:00,2026-03-29 04:00:00+02:00");
    const outcome *run = simulate(BERLIN, "2026-03-29 02:30", 10);
    HAS_TEXT(run->out, "A,1,M,2026-03-29 03:30:00+02:00");
    HAS_TEXT(run->err, "line 2 has a time that the clock skips or repeats");
    HAS_TEXT(simulate(BERLIN, "2026-10-25 02:30", 60)->out,
             "02:30:00+02:00,2026-10-25 02:30:00+01:00");
}

Test(zones, a_bad_zone_is_refused_with_its_line) {
    static const char *const names[] = {"Europe/Berlim", "../../../etc/passwd", "localtime",
                                        "Europe", ""};
    for (size_t i = 0; i < JS_COUNT(names); i++) {
        check_rejection(
            __FILE__, __LINE__,
            simulate(js_path_format(",'time_zone':'%s'", names[i]).text, "2026-03-02", 1),
            "shop.json:1: ");
    }
    check_rejection(__FILE__, __LINE__, simulate(BERLIN, "0", 1), "'time_zone' needs dates");
}

Test(zones, the_dispatchers_clock_goes_on_through_the_repeated_hour) {
    write_file("shop.json",
               json("{'time_unit':'minutes','start':'2026-10-25','machines':1" BERLIN "}"));
    start_service(WORDS("dispatch", "--jsr", "SPT", "--mar", "WQT", "--shop", "shop.json",
                        "--engine", "interp"));
    ask("{'event':'tick','time':'20261025T025000'}");
    HAS_TEXT(ask("{'event':'tick','time':'2026-10-25 02:49'}"), "the time 169 is past");
    ask("{'event':'tick','time':'2026-10-25 02:10'}");
    HAS_TEXT(ask("{'event':'tick','time':20261025030000}"), "looks like a date; put it in quotes");
    HAS_TEXT(ask("{'event':'status'}"), "'time': 190,");
    stop_service(0);
}

/* Every order comes at 09:30 and is due on the next day at 16:00, in March and in April. */
Test(zones, a_fitted_scenario_keeps_office_hours_in_summer) {
    js_text csv = {0};
    js_text_add(&csv, "job,release,due,operation,machine,duration\n");
    for (int day = 0; day < 40; day++) {
        int month = 3 + day / 20;
        js_text_printf(&csv, "%d,2026-%02d-%02d 09:30,2026-%02d-%02d 16:00,1,M,10\n", day, month,
                       1 + day % 20, month, 2 + day % 20);
    }
    write_file("jobs.csv", csv.data);
    js_text_destroy(&csv);
    write_file("shop.json", json("{'time_unit':'minutes'" BERLIN "}"));
    const char *scenario = SUCCEEDS("fit", "jobs.csv", "--shop", "shop.json")->out;
    HAS_TEXT(scenario, "\"arrivals_by_hour\": [0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0,");
    HAS_TEXT(scenario, "\"time_zone\": \"Europe/Berlin\"");
    cr_expect_null(strstr(scenario, "\"lead\": 2340"));
    HAS_TEXT(scenario, "\"lead\": 2400");
}
