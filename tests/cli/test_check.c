#include "support/program.h"

TestSuite(check, .init = enter_scratch_folder, .fini = leave_scratch_folder);

Test(check, says_what_was_read_as_what) {
    write_file("jobs.csv",
               "Order,Qty,Step,Machine,Cycle (s),SetupHours,Due,Colour\n"
               "A,60,OP10,\"M1, M2\",20,0.5,100,red\nA,,OP20,M2,10\nB,6,OP10,M1,100,,50\n");
    const char *out = SUCCEEDS("check", "jobs.csv", "--time-unit", "min", "--format", "json")->out;
    HAS_TEXT(out, "\"title\": \"Cycle (s)\", \"read_as\": \"time_per_piece\", \"unit\": \"seconds, "
                  "for 1 piece\"");
    HAS_TEXT(out, "\"title\": \"Colour\", \"read_as\": \"not read\"");
    /* Half of A's 20 + 30, and B's 10. */
    HAS_TEXT(out,
             "\"machine\": \"M1\", \"operations\": 2, \"work\": 35, \"open\": 100, \"load\": 0.35");
    HAS_TEXT(out, "\"operation\": \"OP20\", \"machine\": \"M2\", \"time\": 10");
    out = SUCCEEDS("check", "jobs.csv", "--time-unit", "min")->out;
    HAS_TEXT(out, "2 jobs, 3 operations, 2 machines. Times are in minutes.");
    HAS_TEXT(out, "Due from 50 to 100.");
}

Test(check, lists_each_fault_once) {
    write_file("shop.json", "{\"machines\": [\"Saw\", \"Mill\"]}");
    write_file("jobs.csv",
               "job,op,machine,duration,due,weight\nA,1,Saw,x,soon\nA,2,Mil,3\nB,1,Saw,-1,9,-2\n"
               "B,3,Saw,1,8\nC,1,Saw,1\nC,1,Saw,2\n");
    const outcome *run = run_program(NULL, WORDS("check", "jobs.csv", "--shop", "shop.json"));
    cr_expect_eq(run->status, 2);
    for (const char *const *fault =
             WORDS("jobs.csv:2: processing_time is 'x'", "jobs.csv:2: due is 'soon'",
                   "jobs.csv:3: the shop has no machine 'Mil'", "jobs.csv:4: processing_time is -1",
                   "jobs.csv:4: weight is -2", "jobs.csv:5: job 'B' has due 8",
                   "jobs.csv:5: job 'B' has operation 3 but no",
                   "jobs.csv:7: operation 1 of job 'C' is already", "has 8 faults");
         *fault; fault++) {
        HAS_TEXT(run->err, *fault);
    }
}

Test(check, a_column_that_seems_to_matter_gets_a_warning_in_every_command) {
    write_file(
        "jobs.csv",
        "job,op,machine,duration,release,Quantity,Colour\nA,1,M,5,0,7,red\nB,1,M,5,3,7,red\n");
    const char *const *const commands[] = {
        WORDS("simulate", "jobs.csv", "--jsr", "SPT", "--quiet"),
        WORDS("evaluate", "--instance", "jobs.csv", "--jsr", "SPT", "--quiet"),
        WORDS("explain", "--instance", "jobs.csv", "--jsr", "SPT", "--quiet"),
        WORDS("fit", "jobs.csv", "--quiet"),
        WORDS("train", "--instance", "jobs.csv", "--out", "run", "--set", "generations=1",
              "--no-report", "--quiet")};
    for (size_t i = 0; i < JS_COUNT(commands); i++) {
        const outcome *run = check_success(__FILE__, __LINE__, run_program(NULL, commands[i]));
        HAS_TEXT(run->err, "warning: jobs.csv: the column 'Quantity' looks like a quantity");
        cr_expect_null(strstr(run->err, "Colour"));
    }
    cr_expect_null(strstr(
        SUCCEEDS("simulate", "jobs.csv", "--jsr", "SPT", "--columns", "unread=Quantity")->err,
        "warning"));
}

/* Two lathes turn on weekdays from 6 to 14, and a washer works through the night. */
Test(check, drafts_a_shop_from_a_log) {
    js_text log = {0};
    js_text_add(&log, "Case ID,Activity,Resource,Start Timestamp,Complete Timestamp\n");
    for (int i = 0; i < 120; i++) {
        int day = 2 + i / 8 % 5 + i / 40 * 7;
        js_text_printf(&log, "C%d,Turning,L%d,2026-03-%02d %d:00,2026-03-%02d %d:00\n", i,
                       1 + i % 2, day, 6 + i / 2 % 4 * 2, day, 8 + i / 2 % 4 * 2);
        int hour = i % 8 * 45 / 60;
        js_text_printf(&log, "C%d,Washing,W,2026-03-%02d %d:%02d,2026-03-%02d %d:%02d\n", i,
                       day + (hour >= 2), (22 + hour) % 24, i % 8 * 45 % 60, day + (i % 8 >= 2),
                       (22 + (i % 8 + 1) * 45 / 60) % 24, (i % 8 + 1) * 45 % 60);
    }
    write_file("log.csv", log.data);
    js_text_destroy(&log);
    SUCCEEDS("check", "log.csv", "--draft-shop", "shop.json");
    expect_in_file("shop.json", "\"Turning\": [\"L1\", \"L2\"]");
    expect_in_file(
        "shop.json",
        "{\"machines\": \"L2\", \"days\": \"Mon-Fri\", \"from\": \"06:00\", \"to\": \"14:00\"}");
    expect_in_file(
        "shop.json",
        "{\"machines\": \"W\", \"days\": \"Mon-Fri\", \"from\": \"22:00\", \"to\": \"04:00\"}");
    HAS_TEXT(SUCCEEDS("check", "log.csv", "--shop", "shop.json", "--format", "json")->out,
             "\"machine\": \"L1\", \"operations\": 120");
    REJECTS("is there already", "check", "log.csv", "--draft-shop", "shop.json");
}

Test(check, a_run_keeps_its_sheet_and_its_routings) {
    write_file("orders.csv", "order,product,quantity\nA,Shaft,2\nB,Flange,3\n");
    run_tool(
        WORDS("cp", PROJECT_DIR "/tests/data/files/read-workbook-two-sheets.xlsx", "book.xlsx"));
    SUCCEEDS("train", "--instance", "orders.csv", "--routings", "book.xlsx:Routings", "--out", "a",
             "--set", "generations=1", "--no-report", "--quiet");
    expect_in_file("a/run.json", "/book.xlsx:Routings\"");
    SUCCEEDS("train", "a/run.json", "--out", "b", "--no-report", "--quiet");
    cr_expect(same_content("a/front.json", "b/front.json"));
    REJECTS("would overwrite an input", "simulate", "book.xlsx:Orders", "--jsr", "SPT",
            "--schedule", "book.xlsx");
}

#define WEEKDAYS "\"days\": \"Mon-Fri\", \"from\": \"06:00\", \"to\": "

/* It is Monday 9 March at 08:00. The brake has 1 hour left of A, 9 of B, and later 28 of C. It has
 * 6 hours today and 8 on each further day, so that takes until Friday at 14:00. */
Test(check, shows_the_backlog_from_now) {
    write_file("shop.json", "{\"time_unit\": \"hours\", \"groups\": {\"Forming\": [\"Brake\", "
                            "\"Saw\"]}, \"shifts\": [{\"machines\": \"Brake\", " WEEKDAYS
                            "\"14:00\"}, {\"machines\": \"Saw\", " WEEKDAYS "\"10:00\"}]}");
    write_file("jobs.csv",
               "job,release,due,op,machine,duration,started_at,finished_at,cancelled_at\n"
               "A,2026-03-02,2026-03-30,1,Saw,3,2026-03-02 06:00,2026-03-02 09:00,\n"
               "A,2026-03-02,2026-03-30,2,Brake,4,2026-03-06 13:00,,\n"
               "B,2026-03-03,2026-03-30,1,Brake,9,,,\n"
               "C,2026-03-04,2026-03-30,1,Saw,2,,,\n"
               "C,2026-03-04,2026-03-30,2,Brake,28,,,\n"
               "D,2026-03-04,2026-03-30,1,Brake,50,,,2026-03-05\n");
#define AT_NOW "check", "jobs.csv", "--shop", "shop.json", "--now", "2026-03-09 08:00"
    const char *out = SUCCEEDS(AT_NOW, "--format", "json")->out;
    HAS_TEXT(out, "\"waiting\": 10, \"to_come\": 28, \"backlog\": 38, \"worked_off\": "
                  "\"2026-03-13 14:00:00\", \"days\": 4.25}");
    /* Together they have 8 hours today and 12 on each further day, which leaves 8 for Thursday. */
    HAS_TEXT(out, "\"group\": \"Forming\", \"machines\": 2, \"waiting\": 12, \"to_come\": 28, "
                  "\"backlog\": 40, \"worked_off\": \"2026-03-12 10:00:00\"");
    out = SUCCEEDS(AT_NOW)->out;
    HAS_TEXT(out, "The backlog at 2026-03-09 08:00:00");
    cr_expect_null(strstr(out, " load"), "%s", out);
}

/* Each job takes 3 hours, after a set-up of 1. The operators come for 4 and 8 hours a day. The
 * fixture is always there, but its machine is open for 8. */
Test(check, shows_the_load_and_the_backlog_of_resources) {
    write_file(
        "shop.json",
        "{\"time_unit\": \"hours\", \"setups\": {\"time\": 1}, \"resources\": {\"Operator\": "
        "[\"Ann\", \"Bo\"], \"Setter\": 1, \"Fixture\": 1}, \"needs\": {\"needs\": "
        "\"Operator+Fixture\", \"setup_needs\": \"Setter\"}, \"shifts\": [{" WEEKDAYS
        "\"14:00\"}, {\"resources\": \"Ann\", " WEEKDAYS "\"14:00\"}, {\"resources\": "
        "[\"Bo\", \"Setter\"], " WEEKDAYS "\"10:00\"}]}");
    write_file("jobs.csv", "job,release,due,machine,duration,family\nA,0,9,M,3,X\nB,24,40,M,3,Y\n"
                           "C,48,60,M,3,X\nD,72,90,M,3,Y\n");
    const char *out = SUCCEEDS("check", "jobs.csv", "--shop", "shop.json", "--format", "json")->out;
    HAS_TEXT(out, "\"Operator\", \"members\": 2, \"work\": 16, \"open\": 48, \"load\": 0.333");
    HAS_TEXT(out, "\"Setter\", \"members\": 1, \"work\": 4, \"open\": 16, \"load\": 0.25}");
    HAS_TEXT(out, "\"Fixture\", \"members\": 1, \"work\": 16, \"open\": 32, \"load\": 0.5}");
    cr_expect_null(strstr(out, "\"Ann\""));

    write_file("jobs.csv", "job,machine,duration,family,needs\nA,M,3,X,\nB,M,3,Y,\nC,M,3,Y,Bo\n");
    out = SUCCEEDS("check", "jobs.csv", "--shop", "shop.json", "--format", "json")->out;
    HAS_TEXT(out, "\"Operator\", \"members\": 2, \"waiting\": 14, \"to_come\": 0, \"backlog\": 14");
    HAS_TEXT(out, "\"Setter\", \"members\": 1, \"waiting\": 2, \"to_come\": 0, \"backlog\": 2, "
                  "\"worked_off\": 8,");
    HAS_TEXT(out, "\"Fixture\", \"members\": 1, \"waiting\": 11, \"to_come\": 0, \"backlog\": 11, "
                  "\"worked_off\": 33,");
    HAS_TEXT(out, "\"Bo\", \"members\": 1, \"waiting\": 3,");
}
