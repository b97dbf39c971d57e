/* Machines that are down by --down. The schedules are worked out by hand. */
#include "support/jobs.h"
#include "support/service.h"

TestSuite(down_times, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define NUMBERS "job,release,machine,duration\nA,2,Saw,3\nB,2,Mill 1,4\nC,2,Mill 2,4\n"
#define DATES                                                                                      \
    "job,release,due,machine,Duration (h)\nA,2026-03-28 08:00,2026-04-03,Saw,3\n"                  \
    "B,2026-03-28 08:00,2026-04-03,Mill 1,4\n"

Test(down_times, each_form_holds_without_a_shop_file) {
    const char *jobs = "job,release,machine,duration\nA,2,Saw,3\n";
    runs_as(jobs, WORDS("--down", "Saw=10"), "A,1,Saw,10,13");
    runs_as(jobs, WORDS("--down", "Saw=+10"), "A,1,Saw,12,15");
    runs_as(jobs, WORDS("--down", "saw = 90 min", "--time-unit", "h"), "A,1,Saw,3.5,6.5");
    runs_as(jobs, WORDS("--down", "Saw=3..7"), "A,1,Saw,2,9");
    runs_as(jobs, WORDS("--down", "Saw=3..+1", "--down", "Saw=5..6.5"), "A,1,Saw,2,7.5");
    runs_as(jobs, WORDS("--down", "Saw=+10", "--now", "4"), "A,1,Saw,14,17");
    runs_as("job,machine,duration,started_at\nA,Saw,5,1\n",
            WORDS("--down", "Saw=+10", "--now", "4"), "A,1,Saw,1,16");
    runs_as("job,machine,duration\nA,a=b,3\n", WORDS("--down", "a=b=4"), "A,1,a=b,4,7");
}

Test(down_times, a_work_centre_stands_for_its_machines_beside_the_shops_own_breakdowns) {
    write_file("shop.json", json("{'groups': {'Mills': ['Mill 1', 'Mill 2']}, 'breakdowns': "
                                 "{'machines': 'Mill 1', 'from': 7, 'to': 9}}"));
    runs_as(NUMBERS, WORDS("--shop", "shop.json", "--down", "Mills=8"),
            "A,1,Saw,2,5 B,1,Mill 1,9,13 C,1,Mill 2,8,12");
}

static js_span outage_of(const char *options) {
    js_instance *instance = read_jobs(DATES, options);
    MUST(instance);
    const js_shop_machine *saw = &instance->shop->machines[1];
    cr_assert(saw->outage_count == 1 && instance->shop->machines[0].outage_count == 0);
    js_span span = *saw->outages;

    /* What-ifs build the shop again. */
    js_instance *again =
        js_instance_read("jobs.csv", &(js_read_options){.shop = instance->shop}, &failure);
    MUST(again);
    cr_assert_eq(again->shop->machines[1].outage_count, 1);
    cr_expect(again->shop->machines[1].outages->from == span.from &&
              again->shop->machines[1].outages->to == span.to);
    js_instance_destroy(again);
    js_instance_destroy(instance);
    return span;
}

Test(down_times, dates_are_on_the_shops_clock) {
    js_span span = outage_of("down=Saw=2026-03-29 14:00|now=2026-03-28 10:00");
    cr_expect(span.from == 2 && span.to == 30);
    span = outage_of("down=Saw=2026-03-27..2026-03-29");
    cr_expect(span.from == 0 && span.to == 16);
    /* The night to 29 March is an hour short. */
    write_file("shop.json",
               json("{'time_unit': 'hours', 'time_zone': 'Europe/Berlin', 'breakdowns': []}"));
    span = outage_of("shop=shop.json|down=Saw=2026-03-29 08:00..1d 2h");
    cr_expect(span.from == 23 && span.to == 49);
    write_file("shop.json",
               json("{'time_unit': 'hours', 'time_zone': 'Europe/Berlin', 'breakdowns': "
                    "[{'uptime': 900, 'repair': 1}]}"));
    span = outage_of("shop=shop.json|down=Saw=2026-03-29T08:00Z");
    cr_expect(span.from == 0 && span.to == 25);
}

Test(down_times, plans_forecasts_and_checks_have_it) {
    write_file("jobs.csv", DATES);
#define DOWN "jobs.csv", "--now", "2026-03-28 09:00", "--down", "Saw=2026-03-30 14:00"
    HAS_TEXT(SUCCEEDS("plan", DOWN, "--evaluations", "50", "--schedule", "-")->out,
             "Saw,2026-03-30 14:00:00,2026-03-30 17:00:00");
    HAS_TEXT(SUCCEEDS("forecast", DOWN, "--jsr", "SPT", "--mar", "WQT", "--format", "csv")->out,
             "2026-03-30 17:00");
    HAS_TEXT(SUCCEEDS("check", DOWN)->out, "3.00  2026-03-30 17:00:00");
    HAS_TEXT(SUCCEEDS("check", DOWN)->out,
             "'Saw' is down from 2026-03-28 09:00:00 until 2026-03-30 14:00:00");
}

Test(down_times, doubtful_values_are_refused) {
    write_file("jobs.csv", NUMBERS);
    static const char *const malformed[] = {
        "Saw",      "=4",          "Saw=",           "Saw=soon",       "Saw=14:00", "Saw=-4",
        "Saw=1,5h", "Saw=4h..9",   "Saw=..9",        "Saw=3..",        "Saw=1...9", "Saw=1e99",
        "Saw=nan",  "Saw=1..2..3", "Saw=2026-02-30", "Saw=03/04/2026", "Saw=-4h"};
    for (size_t i = 0; i < JS_COUNT(malformed); i++) {
        REJECTS("--down: must be MACHINE=END", "simulate", "jobs.csv", "--jsr", "SPT", "--down",
                malformed[i]);
    }
    REFUSES_ALL(
        {NUMBERS, "down=Sow=9", "--down 'Sow': the shop has no machine 'Sow'"},
        {NUMBERS, "down=Saw=1", "it must end after it begins, which is at 2; a duration has a +"},
        {NUMBERS, "down=Saw=4h", "the jobs' times have no unit"},
        {NUMBERS, "down=Saw=2026-03-30", "this is a date, but the jobs' times are numbers"},
        {DATES, "down=Saw=4", "give a date, or a duration such as 4h"},
        {DATES, "down=Saw=2026-03-27", "it must end after it begins"},
        {DATES, "down=Saw=2026-03-30T08:00Z", "has an offset from UTC"});
    WARNS({NUMBERS, "down=Saw=0..1", "which is over before the schedule begins"});
}
