/* The cases that docs/reference/shop.md works out on paper, and the faults of a shop file. */
#include "support/program.h"

TestSuite(shop_cases, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define JOBS "job,release,operation,machine,processing_time"
#define SCHEDULE "job,operation,machine,start,end"

static void expect_schedule(const char *shop, const char *jobs, const char *jsr, const char *mar,
                            const char *schedule) {
    write_file("shop.json", shop);
    write_file("jobs.csv", jobs);
    for (const char *const *engine = WORDS("jit", "interp"); *engine; engine++) {
        const outcome *run = SUCCEEDS("simulate", "jobs.csv", "--shop", "shop.json", "--jsr", jsr,
                                      "--mar", mar, "--schedule", "-", "--engine", *engine);
        REQUIRE(strcmp(run->out, schedule) == 0, "wanted\n%sbut got\n%s", schedule, run->out);
    }
}

Test(shop_cases, a_setup_depends_on_the_family_before) {
    const char *shop = "{\"setups\": [{\"time\": 5}, {\"from\": \"Red\", \"to\": \"White\", "
                       "\"time\": 20}]}";
    const char *jobs = JOBS ",family\nA,0,1,M,10,Red\nB,0,1,M,10,White\nC,0,1,M,10,Red\n";
    expect_schedule(shop, jobs, "FCFS", "WQT",
                    SCHEDULE ",setup_end\nA,1,M,0,15,5\nB,1,M,15,45,35\nC,1,M,45,60,50\n");
    expect_schedule(shop, jobs, "SST", "WQT",
                    SCHEDULE ",setup_end\nA,1,M,0,15,5\nB,1,M,25,55,45\nC,1,M,15,25,15\n");
}

Test(shop_cases, an_operations_own_setup_is_saved_after_its_family) {
    expect_schedule("{}",
                    JOBS ",family,setup_time\nA,0,1,M,10,Red,3\nB,0,1,M,10,Red,3\n"
                         "C,0,1,M,10,,4\nD,0,1,M,10,Red,3\n",
                    "FCFS", "WQT",
                    SCHEDULE ",setup_end\nA,1,M,0,13,3\nB,1,M,13,23,13\nC,1,M,23,37,27\n"
                             "D,1,M,37,47,37\n");
}

/* At 10, APT is 8 and AST 3, and both are late. B has 1/6 x exp(-6 / 1.5), and C has 1/10. */
Test(shop_cases, atcs_trades_a_short_operation_against_its_setup) {
    const char *jobs = JOBS ",family,due\nA,0,1,M,4,Red,0\nB,1,1,M,6,White,0\nC,1,1,M,10,Red,0\n";
    expect_schedule("{\"setups\": {\"time\": 6}}", jobs, "ATCS", "WQT",
                    SCHEDULE ",setup_end\nA,1,M,0,10,6\nB,1,M,20,32,26\nC,1,M,10,20,10\n");
    expect_schedule("{\"setups\": {\"time\": 6}}", jobs, "ATC2", "WQT",
                    SCHEDULE ",setup_end\nA,1,M,0,10,6\nB,1,M,10,22,16\nC,1,M,22,38,28\n");
}

Test(shop_cases, a_machine_does_not_wait_for_a_job_in_transport) {
    expect_schedule("{\"transport\": [{\"time\": 7}]}",
                    JOBS "\nA,0,1,Saw,10\nA,0,2,Mill,10\nA,0,3,Mill,1\nB,12,1,Mill,20\n", "FCFS",
                    "WQT",
                    SCHEDULE "\nA,1,Saw,0,10\nA,2,Mill,32,42\nA,3,Mill,42,43\nB,1,Mill,12,32\n");
}

#define DAY_SHIFT "{\"days\": \"Mon-Fri\", \"from\": \"06:00\", \"to\": \"14:00\"}"

Test(shop_cases, work_pauses_over_a_weekend_and_a_holiday) {
    expect_schedule(
        "{\"time_unit\": \"minutes\", \"shifts\": " DAY_SHIFT ", \"holidays\": [\"2026-03-09\"]}",
        JOBS "\nA,2026-03-06 12:00,1,M,180\nB,2026-03-07 09:00,1,M,420\n", "FCFS", "WQT",
        SCHEDULE "\nA,1,M,2026-03-06 12:00:00,2026-03-10 07:00:00\n"
                 "B,1,M,2026-03-10 07:00:00,2026-03-10 14:00:00\n");
}

/* In doubles, 0.1 + 0.1 + 0.1 is a little more than the 0.3 hours that are left. */
Test(shop_cases, work_that_fills_a_shift_ends_with_it_despite_rounding) {
    expect_schedule(
        "{\"time_unit\": \"hours\", \"start\": \"2026-03-02 13:42\", \"shifts\": " DAY_SHIFT "}",
        JOBS "\nA,0,1,M,0.1\nA,0,2,M,0.1\nA,0,3,M,0.1\nA,0,4,M,0.1\n", "FCFS", "WQT",
        SCHEDULE "\nA,1,M,2026-03-02 13:42:00,2026-03-02 13:48:00\n"
                 "A,2,M,2026-03-02 13:48:00,2026-03-02 13:54:00\n"
                 "A,3,M,2026-03-02 13:54:00,2026-03-02 14:00:00\n"
                 "A,4,M,2026-03-03 06:00:00,2026-03-03 06:06:00\n");
}

/* 40 hours a week from a Monday: the last of 4e9 hours is on the Friday of week 1e8. */
Test(shop_cases, a_very_long_operation_takes_no_longer_to_simulate) {
    expect_schedule("{\"time_unit\": \"hours\", \"shifts\": " DAY_SHIFT "}", JOBS "\nA,0,1,M,4e9\n",
                    "FCFS", "WQT", SCHEDULE "\nA,1,M,6,16799999942\n");
}

Test(shop_cases, maintenance_repeats_and_routing_can_see_it_coming) {
    const char *shop = "{\"maintenance\": {\"machines\": \"M1\", \"from\": 20, \"duration\": 10, "
                       "\"every\": 40, \"times\": 2}}";
    expect_schedule(shop, JOBS "\nA,0,1,M1,100\n", "FCFS", "WQT", SCHEDULE "\nA,1,M1,0,120\n");
    const char *jobs = JOBS "\nA,22,1,M1,5\nA,22,1,M2,9\n";
    expect_schedule(shop, jobs, "FCFS", "WQT", SCHEDULE "\nA,1,M1,30,35\n");
    expect_schedule(shop, jobs, "FCFS", "EFT", SCHEDULE "\nA,1,M2,22,31\n");
}

#define OUTAGE "\"breakdowns\": {\"machines\": \"M1\", \"from\": 5, \"to\": 25}"

Test(shop_cases, a_breakdown_pauses_the_operation_and_sends_the_queue_elsewhere) {
    const char *jobs = JOBS "\nA,0,1,M1,10\nB,1,1,M1,4\nB,1,1,M2,8\n";
    expect_schedule("{" OUTAGE "}", jobs, "FCFS", "WPT", SCHEDULE "\nA,1,M1,0,30\nB,1,M2,5,13\n");
    expect_schedule("{" OUTAGE ", \"keep_queues\": true}", jobs, "FCFS", "WPT",
                    SCHEDULE "\nA,1,M1,0,30\nB,1,M1,30,34\n");
}

/* Open from 6 to 14: it works 6-11, is mended 11-14 and 30-31, and works 31-35. */
Test(shop_cases, uptime_and_repair_count_open_time) {
    expect_schedule("{\"breakdowns\": {\"uptime\": 30, \"repair\": 5}}", JOBS "\nA,0,1,M,70\n",
                    "FCFS", "WQT", SCHEDULE "\nA,1,M,0,80\n");
    expect_schedule("{\"time_unit\": \"hours\", \"shifts\": " DAY_SHIFT
                    ", \"breakdowns\": {\"uptime\": 5, \"repair\": 4}}",
                    JOBS "\nA,0,1,M,9\n", "FCFS", "WQT", SCHEDULE "\nA,1,M,6,35\n");
}

Test(shop_cases, an_urgent_job_jumps_the_queue_but_interrupts_nothing) {
    expect_schedule("{}", JOBS ",urgent\nA,0,1,M,10,no\nB,1,1,M,2,\nC,2,1,M,9,yes\n", "SPT", "WQT",
                    SCHEDULE "\nA,1,M,0,10\nB,1,M,19,21\nC,1,M,10,19\n");
}

Test(shop_cases, a_cancelled_job_frees_its_machine_and_does_not_count) {
    expect_schedule("{}",
                    JOBS ",cancelled_at\nA,0,1,M,10,4\nA,0,2,M,10,\nB,1,1,M,5,\nC,2,1,M,1,2\n",
                    "FCFS", "WQT", SCHEDULE "\nA,1,M,0,4\nB,1,M,4,9\n");
    HAS_TEXT(SUCCEEDS("simulate", "jobs.csv", "--jsr", "FCFS", "--format", "csv")->out,
             "FCFS:WQT,0,0,8,9,1,1\n");
}

Test(shop_cases, rules_see_planned_times_and_the_clock_follows_actual_ones) {
    expect_schedule("{}", JOBS ",actual_time\nA,0,1,M,5,20\nB,0,1,M,10,1\n", "SPT", "WQT",
                    SCHEDULE "\nA,1,M,0,20\nB,1,M,20,21\n");
    expect_schedule("{\"actual_time_factor\": 1.5}",
                    JOBS ",actual_time\nA,0,1,M1,10,30\nA,0,1,M2,4,\nA,0,2,M1,8,\n", "SPT", "WPT",
                    SCHEDULE "\nA,1,M2,0,12\nA,2,M1,12,24\n");
}

Test(shop_cases, a_job_may_come_back_to_a_machine_and_name_a_group) {
    expect_schedule("{\"groups\": {\"Mills\": [\"M2\", \"M3\"]}}",
                    JOBS "\nA,0,1,M1,3\nA,0,2,Mills,4\nA,0,3,M1,2\nB,1,1,M1,6\nC,4,1,Mills,1\n",
                    "FCFS", "WQT",
                    SCHEDULE "\nA,1,M1,0,3\nA,2,M2,3,7\nA,3,M1,9,11\nB,1,M1,3,9\nC,1,M3,4,5\n");
}

/* Up 90 of every 100 on average, so 9,000 of work takes 10,000. The mean of 400 has an sd of 7. */
Test(shop_cases, random_breakdowns_cost_their_share_of_the_time) {
    write_file("shop.json", "{\"breakdowns\": {\"uptime\": {\"distribution\": \"exponential\", "
                            "\"mean\": 90}, \"repair\": {\"distribution\": \"exponential\", "
                            "\"mean\": 10}}}");
    write_file("jobs.csv", JOBS "\nA,0,1,M,9000\n");
    const outcome *run = SUCCEEDS("evaluate", "--instance", "jobs.csv", "--shop", "shop.json",
                                  "--jsr", "SPT", "--replications", "400", "--format", "csv");
    const char *row = strstr(run->out, "SPT:WQT,0,0,");
    MUST(row);
    NEAR(strtod(row + strlen("SPT:WQT,0,0,"), NULL), 10000, 25);
}

Test(shop_cases, each_fault_of_a_shop_gets_file_line_and_cause) {
    static const char *const cases[][2] = {
        {"{\n\"setup\": []}", "shop.json:2: unknown key 'setup'; did you mean 'setups'?"},
        {"{\"format\": 2}", "'format' must be"},
        {"{\"setups\": [\n{\"machines\": \"Lath\", \"time\": 1}]}",
         "shop.json:2: the shop has no machine 'Lath'; did you mean 'Lathe'?"},
        {"{\"setups\": [{\"to\": \"A\"}]}", "this object needs the key 'time'"},
        {"{\"transport\": {\"time\": -1}}", "'time' must be a number from 0"},
        {"{\"machines\": [\"Mill\"]}", "jobs.csv:2: the shop has no machine 'Lathe'"},
        {"{\"machines\": [\"Lathe\", \"Lathe\"]}", "'Lathe' is given twice"},
        {"{\"groups\": {\"A\": [\"A\", \"B\"]}}", "'A' names both a group and a machine"},
        {"{\"groups\": {\"A\": []}}", "must be one or more machines"},
        {"{\"shifts\": " DAY_SHIFT "}", "shifts need the shop's 'time_unit'"},
        {"{\"time_unit\": \"h\", \"shifts\": {\"days\": \"Mo-Fr\", \"from\": \"6:00\", \"to\": "
         "\"7:00\"}}",
         "'days' must be like \"Mon-Fri\""},
        {"{\"time_unit\": \"h\", \"shifts\": {\"from\": 6, \"to\": 14}}", "must be a time of day"},
        {"{\"time_unit\": \"weeks\"}", "'time_unit' must be"},
        {"{\"holidays\": [\"2026-03-09\"]}",
         "a date needs the shop's 'time_unit', and its 'start'"},
        {"{\"time_unit\": \"h\", \"start\": \"01/02/2026\"}", "'start' must be a date such as"},
        {"{\"time_unit\": \"h\", \"start\": \"2026-01-01\", \"holidays\": [\"2026-02-30\"]}",
         "must be a date such as"},
        {"{\"maintenance\": {\"from\": 5, \"to\": 5}}", "this must end after it begins"},
        {"{\"maintenance\": {\"from\": 5}}", "give either 'to' or 'duration'"},
        {"{\"maintenance\": {\"from\": 5, \"to\": 6, \"every\": 9}}", "'every' goes with"},
        {"{\"breakdowns\": {\"uptime\": 5}}", "this object needs the key 'repair'"},
        {"{\"breakdowns\": {\"uptime\": 1e-5, \"repair\": 1e-5}}",
         "breaks down over 1000000 times"},
        {"{\"actual_time_factor\": 0}", "needs a mean of at least 1e-6"},
        {"{\n  \"setups\": [,]}", "shop.json:2:14: not valid JSON"},
    };
    write_file("jobs.csv", JOBS "\nA,0,1,Lathe,100\n");
    for (size_t i = 0; i < JS_COUNT(cases); i++) {
        write_file("shop.json", cases[i][0]);
        REJECTS(cases[i][1], "simulate", "jobs.csv", "--shop", "shop.json", "--jsr", "SPT");
    }
    write_file("shop.json", "{\"time_unit\": \"hours\"}");
    REJECTS("the shop is in hours, but the time unit given is minutes", "simulate", "jobs.csv",
            "--shop", "shop.json", "--time-unit", "min", "--jsr", "SPT");
    REJECTS("would overwrite an input", "simulate", "jobs.csv", "--shop", "shop.json", "--jsr",
            "SPT", "--schedule", "shop.json");
    REJECTS("a scenario has a 'shop' key of its own", "evaluate", "--shop", "shop.json", "--jsr",
            "SPT", "--mar", "WQT");
}

Test(shop_cases, the_dispatcher_takes_dates_and_says_when_to_wake_it) {
    write_file("shop.json", "{\"time_unit\": \"minutes\", \"start\": \"2026-03-06\", \"groups\": "
                            "{\"Mills\": [\"M1\", \"M2\"]}, \"transport\": {\"time\": 30}, "
                            "\"shifts\": " DAY_SHIFT "}");
    const char *const *command = WORDS("dispatch", "--jsr", "SST", "--mar", "WPT", "--shop",
                                       "shop.json", "--state", "state.json");
    const outcome *run = feed_program(
        "{\"event\": \"released\", \"time\": \"2026-03-06 13:00\", \"job\": \"A\", \"due\": "
        "\"2026-03-09 12:00\", \"family\": \"Red\", \"operations\": [{\"Mills\": {\"time\": 30, "
        "\"setup\": 15}}, {\"M2\": 5}]}\n"
        "{\"event\": \"started\", \"time\": 780, \"job\": \"A\", \"machine\": \"M1\"}\n"
        "{\"event\": \"status\"}\n"
        "{\"event\": \"finished\", \"time\": \"2026-03-06 13:45\", \"job\": \"A\"}\n",
        command);
    cr_assert_eq(run->status, 0, "%s", run->out);
    HAS_TEXT(run->out, "\"work\": 45, \"closed\": false, \"family\": \"Red\"");
    HAS_TEXT(run->out, "\"M2\"}], \"wake_at\": 855, \"wake_date\": \"2026-03-06 14:15:00\"}\n");
    run = feed_program("{\"event\": \"status\"}\n{\"event\": \"tick\", \"time\": 855}\n"
                       "{\"event\": \"tick\", \"time\": \"2026-03-09 06:00\"}\n",
                       WORDS("dispatch", "--jsr", "SST", "--mar", "WPT", "--state", "state.json"));
    HAS_TEXT(run->out, "\"moving\": [\"A\"]");
    HAS_TEXT(run->out,
             "\"decisions\": [], \"wake_at\": 4680, \"wake_date\": \"2026-03-09 06:00:00\"}\n"
             "{\"ok\": true, \"decisions\": [{\"action\": \"start\", \"job\": \"A\", "
             "\"operation\": 2, \"machine\": \"M2\"}]}\n");
    write_file("shop.json", "{\"time_unit\": \"minutes\", \"start\": \"2026-03-08\"}");
    HAS_TEXT(feed_program("", command)->err, "clock counts minutes from 2026-03-06 00:00:00");
}
