/* Outside steps and working days. The dates are worked out by hand: 9 October 2026 is a Friday. */
#include "support/program.h"
#include "support/service.h"

#include <stdio.h>

TestSuite(outside, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define WEEKDAYS "'shifts': [{'days': 'Mon-Fri', 'from': '06:00', 'to': '22:00'}]"
#define TITLES "job,release,due,operation,machine,Duration (min),"
#define IN_DAYS TITLES "Lead time (working days)"
#define BRAKE "\nA,2026-10-09 08:00,2026-10-12 16:00,10,Brake,60,"
#define PACK "\nA,,,30,Pack,10,"
#define ORDERS(...)                                                                                \
    WORDS("simulate", "jobs.csv", "--jsr", "SPT", "--mar", "WQT", "--orders", "-", __VA_ARGS__)

static const outcome *run_with(const char *shop_keys, const char *jobs, const char *flag,
                               const char *value) {
    char shop[400];
    snprintf(shop, sizeof shop, "{'time_unit': 'minutes', %s}", shop_keys);
    write_file("shop.json", json(shop));
    write_file("jobs.csv", jobs);
    return feed_program("", ORDERS("--shop", "shop.json", flag, value));
}

static const outcome *expect_end(const outcome *run, const char *end) {
    char wanted[64];
    snprintf(wanted, sizeof wanted, ",2026-%s", end);
    const char *due = strstr(run->out, "\nA,");
    const char *got = due ? strchr(due + 3, ',') : "";
    size_t length = strcspn(wanted, "\n");
    /* A plan has one more column. */
    REQUIRE(strncmp(got, wanted, length) == 0 && (!wanted[length] || strchr(",\n", got[length])),
            "wanted A to end at %s, but got\n%s%s", end, run->out, run->err);
    return run;
}

static const outcome *ends(const char *jobs, const char *end) {
    return expect_end(run_with(WEEKDAYS, jobs, NULL, NULL), end);
}

Test(outside, a_step_may_come_first_in_the_middle_or_last) {
    ends(IN_DAYS BRAKE "\nA,,,5,,,3" PACK, "10-14 09:10");
    ends(IN_DAYS BRAKE "\nA,,,20,,,3" PACK, "10-14 09:10");
    ends(IN_DAYS BRAKE "\nA,,,20,,,1\nA,,,25,,,2" PACK, "10-14 09:10");
    const outcome *last = ends(IN_DAYS BRAKE "\nA,,,20,,,3\n", "10-14 09:00:00,2460\n");
    HAS_TEXT(last->err, "1 outside steps");
    const char *report = SUCCEEDS("check", "jobs.csv")->out;
    HAS_TEXT(report, "1 operations, 1 machines");
    HAS_TEXT(report, "(3 working days)");
}

Test(outside, the_last_counts_in_every_objective_and_a_mere_wait_in_none) {
    const char *const *evaluate =
        WORDS("evaluate", "--instance", "jobs.csv", "--jsr", "SPT", "--mar", "WQT", "--objectives",
              "t_max,f_mean,makespan", "--format", "csv");
    write_file("jobs.csv", "job,release,due,machine,duration,lead_time\n"
                           "A,0,20,M,2,\nA,,,,,30\nB,1,20,M,5,\n");
    HAS_TEXT(feed_program("", evaluate)->out, ",12,19,4,32\n");
    write_file("jobs.csv", "job,release,due,machine,duration,wait_after\n"
                           "A,0,20,M,2,30\nB,1,20,M,5,\n");
    HAS_TEXT(feed_program("", evaluate)->out, ",0,4,4,7\n");
    expect_end(run_with(WEEKDAYS, TITLES "wait_after" BRAKE "7200\n", "--columns",
                        "outside_after=wait_after"),
               "10-14 09:00:00,2460\n");
}

Test(outside, each_way_to_write_one_is_read) {
    static const char *const files[][3] = {
        {"Lead time (days)", "-,0,3", "10-12 09:00"},
        {"Outside days", ",,3", "10-12 09:00"},
        {"Subcontract lead time", "External,0,3", "10-12 09:00"},
        {"Planned delivery time", "Zinc & Co,,3", "10-12 09:00"},
        {"lead_time", ",,90", "10-09 10:30"},
        {"Lead time (h)", "Subcontract,0.0,2", "10-09 11:00"},
        {"LeadTimeWorkdays", "Outside,,3", "10-14 09:00"},
        {"Supplier lead time in business days", "Zinc & Co,0,3", "10-14 09:00"},
        {"Lieferzeit (Arbeitstage)", ",,3", "10-14 09:00"},
        {"Planlieferzeit AT", ",,3", "10-14 09:00"},
        {"Lead time [WD]", ",,3", "10-14 09:00"},
        {"Lead time (working days)", ",,3 days", "10-14 09:00"},
        {"Lead time (working days)", ",,3 h", "10-09 12:00"},
        {"Lead time", ",,3 WD", "10-14 09:00"},
        {"Lead time,Lead time unit", ",,3,AT", "10-14 09:00"},
        {"Remark", ",3 working days,", "10-14 09:00"},
        {"Remark", "-,3WD,", "10-14 09:00"},
        {"Remark", "External,3 AT,", "10-14 09:00"},
    };
    for (size_t i = 0; i < JS_COUNT(files); i++) {
        char jobs[400];
        snprintf(jobs, sizeof jobs, TITLES "%s" BRAKE "\nA,,,20,%s\n", files[i][0], files[i][1]);
        ends(jobs, files[i][2]);
    }
}

Test(outside, a_wait_may_be_in_working_days) {
    expect_end(run_with(WEEKDAYS, IN_DAYS BRAKE "3" PACK, "--columns",
                        "wait_after=Lead time (working days)"),
               "10-14 09:10");
    expect_end(run_with(WEEKDAYS, IN_DAYS BRAKE "1\nA,,,20,,,2\n", "--columns",
                        "wait_after=Lead time (working days)"),
               "10-14 09:00");
    expect_end(run_with(WEEKDAYS, IN_DAYS BRAKE "\nA,,,20,,,2" PACK "1", "--columns",
                        "outside_after=Lead time (working days)"),
               "10-14 09:10");
    ends(TITLES "Wait after (AT)" BRAKE "3" PACK, "10-14 09:10");
    ends(TITLES "wait_after" BRAKE "3 workdays" PACK, "10-14 09:10");
    ends(TITLES "wait_after_workdays" BRAKE "3\n", "10-09 09:00");
}

Test(outside, routings_give_each_order_its_own_step) {
    write_file("routings.csv", "Item,Step,Work centre,Duration (min),Lead time (working days)\n"
                               "P,Bending,Brake,60,\nP,Coating,,,3\n");
    const outcome *run = run_with(WEEKDAYS,
                                  "Order,Item,Release,Lead time (days)\nA,P,2026-10-09 08:00,30\n"
                                  "B,P,2026-10-12 08:00,30\n",
                                  "--routings", "routings.csv");
    HAS_TEXT(expect_end(run, "10-14 09:00")->out, ",2026-10-15 09:00:00,0,P\n");
}

Test(outside, working_days_follow_the_shop) {
    static const char *const cases[][4] = {
        {WEEKDAYS ", 'holidays': ['2026-10-12']", "10-09 08:00", "3", "10-15 09:00"},
        {WEEKDAYS ", 'machines': ['Brake', 'Saw'], 'holidays': [{'machines': 'Saw', 'from': "
                  "'2026-10-12', 'to': '2026-10-13'}]",
         "10-09 08:00", "3", "10-14 09:00"},
        {"'shifts': [{'days': 'Mon-Sat', 'from': '06:00', 'to': '14:00'}]", "10-09 08:00", "3",
         "10-13 09:00"},
        {"'machines': ['Brake', 'Oven'], 'shifts': [{'days': 'Mon-Fri', 'from': '06:00', 'to': "
         "'14:00'}, {'machines': 'Oven', 'from': '06:00', 'to': '14:00'}]",
         "10-09 08:00", "3", "10-14 09:00"},
        {WEEKDAYS, "10-09 08:00", "0.5", "10-09 21:00"},
        {WEEKDAYS, "10-09 17:00", "0.5", "10-12 06:00"},
        {"'description': ''", "10-10 08:00", "1", "10-13 00:00"},
        {"'description': ''", "10-08 23:00", "1", "10-12 00:00"},
        {WEEKDAYS ", 'time_zone': 'Europe/Berlin'", "10-23 08:00", "1", "10-26 09:00:00+01:00"},
        {WEEKDAYS ", 'time_zone': 'Europe/Berlin', 'holidays': ['2026-03-30']", "03-27 08:00", "1",
         "03-31 09:00:00+02:00"},
    };
    for (size_t i = 0; i < JS_COUNT(cases); i++) {
        char jobs[400];
        snprintf(jobs, sizeof jobs, IN_DAYS "\nA,2026-%s,,10,Brake,60,\nA,,,20,,,%s\n", cases[i][1],
                 cases[i][2]);
        const outcome *run = expect_end(run_with(cases[i][0], jobs, NULL, NULL), cases[i][3]);
        cr_expect_eq(!strstr(run->err, "Monday to Friday"), !!strstr(cases[i][0], "shifts"));
    }
}

Test(outside, what_is_no_step_is_not_read_as_one) {
    const outcome *run = ends(IN_DAYS BRAKE "3" PACK, "10-09 09:10");
    HAS_TEXT(run->err, "--columns 'wait_after=Lead time (working days)'");
    run = ends(IN_DAYS BRAKE "9\nA,,,20,Check,0,9" PACK "9", "10-09 09:10");
    cr_expect_null(strstr(run->err, "warning"), "%s", run->err);
    ends(IN_DAYS BRAKE "\nA,,,20,Brake,0,3" PACK, "10-09 09:10");
    ends(TITLES "Lead time (days)\nA,2026-10-09 08:00,,,,,9\nA,,,10,Brake,60,\n", "10-09 09:00");
}

Test(outside, each_fault_gets_its_line_and_cause) {
    static const char *const faults[][2] = {
        {IN_DAYS BRAKE "\nA,,,20,,,\n", "jobs.csv:3: machine is empty. An outside step"},
        {IN_DAYS BRAKE "\nA,,,20,,30,3\n", "jobs.csv:3: machine is empty"},
        {IN_DAYS BRAKE "9\nA,,,20,,,9\n", "jobs.csv:3: machine is empty"},
        {IN_DAYS BRAKE "\nA,,,20,Brake,,3\n", "jobs.csv:3: processing_time"},
        {IN_DAYS BRAKE "\nA,,,20,,,-3\n", "jobs.csv:3: lead_time is -3, but cannot be negative"},
        {IN_DAYS BRAKE "\nA,,,20,,,1e9\n", "jobs.csv:3: lead_time is 1e9"},
        {IN_DAYS BRAKE "\nA,,,10,,,3\n", "jobs.csv:3: "},
        {IN_DAYS ",Outside days" BRAKE "\nA,,,20,,,3,4\n", "choose with --columns lead_time="},
        {IN_DAYS "\nA,0,,10,,,3\n", "nothing to schedule"},
        {IN_DAYS ",after" BRAKE "\nB,,,10,,,3,A\n", "jobs.csv:3: the assembly 'B' has only"},
        {IN_DAYS BRAKE "\nA,,,20,Pack,2 WD,\n", "jobs.csv:3: processing_time is '2 WD' in working"},
        {"job,machine,Duration (working days)\nA,M,2\n", "no fixed length"},
        {TITLES "Setup time (AT)" BRAKE "1\n", "jobs.csv:2: setup_time is '1' in working days"},
    };
    for (size_t i = 0; i < JS_COUNT(faults); i++) {
        const outcome *run = run_with(WEEKDAYS, faults[i][0], NULL, NULL);
        cr_expect_eq(run->status, 2, "%s", faults[i][0]);
        HAS_TEXT(run->err, faults[i][1]);
    }
    write_file("jobs.csv", "job,machine,duration,Lead time (WD)\nA,M,2,\nA,-,,3\n");
    HAS_TEXT(feed_program("", ORDERS(NULL))->err, "jobs.csv:3: this is in working days");
}

#define BEGUN IN_DAYS ",Actual start,Actual end" BRAKE ",2026-10-09 08:00,2026-10-09 09:00"

static void ends_from_tuesday(const char *jobs, const char *end) {
    expect_end(run_with(WEEKDAYS, jobs, "--now", "2026-10-13 07:00"), end);
    expect_end(feed_program("", WORDS("plan", "jobs.csv", "--shop", "shop.json", "--orders", "-",
                                      "--now", "2026-10-13 07:00", "--evaluations", "200")),
               end);
}

Test(outside, a_step_may_be_finished_under_way_overdue_or_not_begun) {
    ends_from_tuesday(BEGUN "\nA,,,20,,,3,2026-10-09 10:00,2026-10-12 10:00" PACK, "10-13 07:10");
    ends_from_tuesday(BEGUN "\nA,,,20,,,3,2026-10-09 10:00," PACK, "10-14 10:10");
    ends_from_tuesday(BEGUN "\nA,,,20,,,1,2026-10-09 10:00," PACK, "10-13 07:10");
    ends_from_tuesday(BEGUN "\nA,,,20,,,3,," PACK, "10-16 07:10");
}

Test(outside, a_status_or_a_booking_tells_the_same) {
    ends_from_tuesday(IN_DAYS ",Status" BRAKE ",Finished\nA,,,20,,,3,Finished" PACK ",Open",
                      "10-13 07:10");
    ends_from_tuesday(IN_DAYS ",Status" BRAKE ",Finished\nA,,,20,,,3,In progress" PACK ",Open",
                      "10-16 07:10");
    write_file("jobs.csv", IN_DAYS BRAKE "\nA,,,20,Zinc,,3" PACK);
    write_file("bookings.csv", "job,operation,start,end\nA,10,2026-10-09 08:00,2026-10-09 "
                               "09:00\nA,20,2026-10-09 10:00,\n");
    expect_end(feed_program("", ORDERS("--shop", "shop.json", "--bookings", "bookings.csv", "--now",
                                       "2026-10-13 07:00")),
               "10-14 10:10");
}

Test(outside, a_job_with_nothing_else_left_still_counts) {
    ends_from_tuesday(BEGUN "\nA,,,20,,,3,2026-10-09 10:00,\n", "10-14 10:00:00,2520\n");
    ends_from_tuesday(BEGUN "\nA,,,20,,,1,2026-10-09 10:00,\n", "10-13 07:00:00,900\n");
    ends_from_tuesday(BEGUN "\nA,,,20,,,3,2026-10-09 10:00,\nA,,,30,,,1\nB,,,10,Saw,5\n",
                      "10-15 10:00");
    ends_from_tuesday(TITLES "outside_after_workdays,Actual start,Actual end" BRAKE
                             "3,2026-10-09 08:00,2026-10-09 09:00\n",
                      "10-14 09:00");
    ends_from_tuesday(IN_DAYS ",after" BRAKE ",Part\nPart,2026-10-09 08:00,,10,,,2\n",
                      "10-15 08:00");
    write_file("jobs.csv",
               "job,release,due,machine,duration,lead_time\nA,0,20,-,,30\nB,1,20,M,5,\n");
    HAS_TEXT(SUCCEEDS("simulate", "jobs.csv", "--jsr", "SPT", "--objectives", "t_mean,makespan",
                      "--format", "csv")
                 ->out,
             ",5,10,17.5,30,");
}

/* B is due first, but A has further to go. */
Test(outside, rules_and_plans_put_first_what_has_a_step_ahead) {
    write_file("jobs.csv", "job,due,machine,duration,lead_time\nA,40,M,5,\nA,,,,35\nB,10,M,4,\n");
    const char *best = "job,due,end,tardiness\nA,40,40,0\nB,10,9,0\n";
    HAS_TEXT(SUCCEEDS("simulate", "jobs.csv", "--jsr-formula", "-SLACK", "--orders", "-")->out,
             best);
    HAS_TEXT(
        SUCCEEDS("plan", "jobs.csv", "--jsr", "EDD", "--evaluations", "500", "--orders", "-")->out,
        "job,due,end,tardiness,latest_start\nA,40,40,0,0\nB,10,9,0,6\n");
}

Test(outside, the_dispatcher_waits_for_working_days) {
    const char *events =
        json("{'event': 'released', 'time': '2026-10-09 09:00', 'job': 'A', 'due': 0, 'age': 60, "
             "'operations': [{'M': {'time': 5, 'outside_before_workdays': 3}}]}\n");
    write_file("shop.json", json("{'time_unit': 'minutes', 'start': '2026-10-01', " WEEKDAYS "}"));
    HAS_TEXT(feed_program(events, WORDS("dispatch", "--jsr", "SPT", "--mar", "WQT", "--machines",
                                        "M,N", "--shop", "shop.json"))
                 ->out,
             "2026-10-14 08:00");
    events = json("{'event': 'released', 'time': 0, 'job': 'A', 'due': 0, 'operations': [{'M': "
                  "{'time': 5, 'wait_after_workdays': 3}}]}\n");
    HAS_TEXT(
        feed_program(events, WORDS("dispatch", "--jsr", "SPT", "--mar", "WQT", "--machines", "M,N"))
            ->out,
        "working days need the shop's 'time_unit'");
}

Test(outside, a_scenario_needs_a_unit_for_working_days_and_notes_which_they_are) {
    const char *products =
        "'products': [{'route': [{'machines': 'M', 'time': 2, 'outside_after_workdays': 3}]}]";
    write_file("scenario.json", json(js_path_format("{'machines': ['M'], %s}", products).text));
    REJECTS("working days need the shop's 'time_unit'", "generate", "scenario.json");
    write_file(
        "scenario.json",
        json(js_path_format("{'shop': {'machines': ['M'], 'time_unit': 'hours'}, %s}", products)
                 .text));
    HAS_TEXT(
        SUCCEEDS("evaluate", "--scenarios", "scenario.json", "--jsr", "SPT", "--replications", "1")
            ->err,
        "Monday to Friday");
}
