/* Files of jobs as ERP systems and the public collections have them. */
#include "base/file.h"
#include "problem/instance/instance_write.h"
#include "problem/job_file/job_file.h"
#include "support/program.h"

#include <stdio.h>

TestSuite(instance_files, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define HEADER "job,release,due,weight,operation,machine,processing_time\n"
#define CLEAN HEADER "A,0,1500,2,10,Mill,30\nA,0,1500,2,10,Saw,90\nA,0,1500,2,20,Saw,15\n"

static js_instance *read_with(const char *content, js_read_option key, const char *value) {
    static js_read_options reading;
    reading = (js_read_options){0};
    MUST(!value || js_read_options_set(&reading, key, value, &failure));
    return js_instance_read(write_file("jobs.csv", content), &reading, &failure);
}

static void expect_jobs(js_instance *instance, const char *expected) {
    MUST(instance);
    js_text csv = {0};
    js_instance_write(instance, &csv);
    REQUIRE(strcmp(csv.data, expected) == 0, "wanted\n%sbut got\n%s", expected, csv.data);
    js_text_destroy(&csv);
    js_instance_destroy(instance);
}

static js_instance *read_text(const char *content) {
    return read_with(content, 0, NULL);
}

Test(instance_files, exports_read_as_the_clean_file) {
    static const char *const variants[] = {
        CLEAN,
        "Order,Release date,Due date,Importance,Op. no.,Resource,Duration\n"
        "A,0,1500,2,0010,Saw,90\nA,,,,0010,Mill,30\nA,,,,0020,Saw,15\n",
        /* The job's fields on one row, wherever that is. */
        HEADER "A,,,,20,Saw,15\nA,0,,2,10,Saw,90\nA,,1500,,10,Mill,30\n",
        /* Merged cells, and the header again on a new page. */
        HEADER "A,0,1500,2,10,Saw,90\n,,,,,Mill,30\n" HEADER ",,,,20,Saw,15\n",
        /* A column's own name comes before a synonym. */
        "Order date;Release;Work order;Job;Deadline;Weight;Weight (kg);Step;Work center;Run time\n"
        "7;0;x;A;1500;2;9;10;Saw;90\n7;0;y;A;1500;2;9;10;Mill;30\n7;0;z;A;1500;2;9;20;Saw;15\n",
        "job,release,due (h),weight,operation,machine,duration_min\n"
        "A,0,25,2,10,Saw,1:30:00\nA,0,25,2,10,Mill,0:30:00\nA,0,25,2,20,Saw,15\n",
    };
    for (size_t i = 0; i < JS_COUNT(variants); i++) {
        expect_jobs(read_text(variants[i]), CLEAN);
    }
    expect_jobs(read_with("Auftrag;Termin;Prio;AG;Platz;Zeit;Urgent\nA;1500;2;10;Saw;90;maybe\n"
                          "A;;;10;Mill;30\nA;;;20;Saw;15\n",
                          JS_READ_COLUMNS,
                          "job=Auftrag,due=Termin,weight=Prio,operation=AG,machine=Platz,"
                          "processing_time=Zeit,urgent="),
                CLEAN);
}

Test(instance_files, release_due_and_weight_have_stated_defaults) {
    const char *bare =
        "job,operation,machine,duration,Priority\nA,1,M1,3,1\nA,1,M2,5,1\nA,2,M1,1,1\n";
    expect_jobs(read_text(bare), HEADER "A,0,10,1,1,M1,3\nA,0,10,1,1,M2,5\nA,0,10,1,2,M1,1\n");
    const char *notes = SUCCEEDS("simulate", "jobs.csv", "--jsr", "SPT", "--mar", "WQT")->err;
    HAS_TEXT(notes, "columns not read: 'Priority'");
    HAS_TEXT(notes, "1 of 1 jobs have no 'weight', so each weighs 1");
    HAS_TEXT(notes, "due twice its work");
    expect_jobs(read_text(HEADER "A,4,,,1,M,3\nB,,7,2,1,M,1\n"),
                HEADER "B,0,7,2,1,M,1\nA,4,10,1,1,M,3\n");
}

static const char *dated(const char *release, const char *due) {
    static char text[512];
    snprintf(text, sizeof text,
             "job;release;due;weight;operation;machine;duration (min)\nA;%s;%s;2;10;Saw;90\n"
             "A;%s;;;10;Mill;30\nA;;;;20;Saw;15\n",
             release, due, release);
    return text;
}

/* Each is 25 hours, over the end of February in a leap year. */
Test(instance_files, dates_read_in_all_usual_forms) {
    static const char *const pairs[][2] = {
        {"2028-02-28 23:30", "2028-03-01 00:30"},
        {"2028-02-28T23:30:00", "2028/3/1 0:30:00.000"},
        {"28.02.2028 23:30", "01.03.2028 00:30"},
        {"2/28/2028 11:30 PM", "3/1/2028 12:30 AM"},
        {"2/28/28 11:30:00\u202Fpm", "3/1/28 12:30:00\u202Fam"},
        {"28-Feb-28 23:30", "Wed, 1 March 2028 00:30"},
        {"Feb 28, 2028, 11:30 PM", "March 1, 2028 0:30"},
        {"2028-02-28T23:30:00+01:00", "2028-03-01T01:30:00+02:00"},
        {"2028-02-28T23:30:00Z", "2028-02-29T19:30:00-0500"},
        {"2028-02-28 23:00", "2028-03-01"},
        {"2028-02-28 23:00", "2028-02-29 24:00"},
    };
    for (size_t i = 0; i < JS_COUNT(pairs); i++) {
        expect_jobs(read_text(dated(pairs[i][0], pairs[i][1])), CLEAN);
    }
    expect_jobs(read_with(dated("20280228 23:00", "20280301"), JS_READ_DATE_ORDER, "ymd"), CLEAN);
}

/* Spreadsheets number 2 March 2026 as 46083. */
Test(instance_files, numbers_that_could_be_dates_are_never_guessed) {
    REFUSES(read_text(dated("46083,9583333", "46085")), "add --date-order serial if so");
    REFUSES(read_text(dated("20260302", "20260304")), "add --date-order ymd if so");
    expect_jobs(read_with(dated("46083,9583333", "46085"), JS_READ_DATE_ORDER, "serial"), CLEAN);
    HAS_TEXT(SUCCEEDS("simulate", "jobs.csv", "--date-order", "serial", "--jsr", "SPT", "--mar",
                      "WPT", "--schedule", "-")
                 ->out,
             "A,10,Mill,2026-03-02 23:00:00,");
    write_file("jobs.csv", dated("46083", "46085"));
    HAS_TEXT(SUCCEEDS("simulate", "jobs.csv", "--date-order", "none", "--jsr", "SPT", "--mar",
                      "WPT", "--schedule", "-")
                 ->out,
             "A,10,Mill,46083,");
}

Test(instance_files, day_and_month_are_never_guessed) {
    REFUSES(read_text(dated("02.03.2026 23:00", "04.03.2026")),
            "jobs.csv:2: '02.03.2026 23:00' could have the day or the month first, and no date in "
            "the file settles it; add --date-order dmy or --date-order mdy");
    expect_jobs(read_with(dated("02/03/2026 23:00", "04/03/2026"), JS_READ_DATE_ORDER, "dmy"),
                CLEAN);
    expect_jobs(read_with(dated("03/02/2026 23:00", "03/04/2026"), JS_READ_DATE_ORDER, "mdy"),
                CLEAN);
    REFUSES(read_text(dated("14/03/26", "15/03/26")), "could have the day or the year first");
    REFUSES(read_text(dated("13/03/2026", "03/14/2026")), "write all dates alike");
    REFUSES(read_with(dated("12/03/2026", "13/03/2026"), JS_READ_DATE_ORDER, "mdy"),
            "'13/03/2026' is no date in the order mdy");
}

Test(instance_files, the_schedule_comes_back_in_dates_with_the_files_numbers_and_safe_names) {
    write_file("jobs.csv",
               "order,arrival,op,resource,duration\n=A,2026-12-31T23:00+01:00,10,@M,1.5\n"
               "=A,,30,@M,0.0001\n");
    cr_expect_str_eq(
        SUCCEEDS("simulate", "jobs.csv", "--time-unit", "h", "--jsr", "SPT", "--schedule", "-")
            ->out,
        "job,operation,machine,start,end\n"
        "'=A,10,'@M,2026-12-31 23:00:00+01:00,2027-01-01 00:30:00+01:00\n"
        "'=A,30,'@M,2027-01-01 00:30:00+01:00,2027-01-01 00:30:00.360+01:00\n");
    write_file("jobs.csv", "job,due,operation,machine,duration\nA,2026-03-03,1,M,90\n");
    HAS_TEXT(SUCCEEDS("simulate", "jobs.csv", "--time-unit", "minutes", "--start",
                      "2026-03-02 23:00", "--jsr", "SPT", "--format", "csv")
                 ->out,
             "SPT:WQT,30,30,90,90,");
    write_file("jobs.csv", HEADER "A,20260302,20260305,1,1,M,5\n");
    HAS_TEXT(SUCCEEDS("simulate", "jobs.csv", "--jsr", "SPT")->err, "add --date-order ymd");
}

Test(instance_files, each_fault_of_an_export_gets_file_line_and_cause) {
    static const char *const cases[][2] = {
        {HEADER "A,2026-03-02,2026-03-05,1,1,M,5\n", "jobs.csv:2: '2026-03-02' is a date, so "
                                                     "durations need a unit; add --time-unit"},
        {HEADER "A,2026-02-30,9,1,1,M,5\n", "nor a date such as"},
        {HEADER "A,2026-03-02 25:00,9,1,1,M,5\n", "nor a date such as"},
        {HEADER "A,2026-03-02,9,1,1,M,5\n", "'9' is a number, but line 2 has the date"},
        {HEADER "A,2026-03-02 08:00Z,2026-03-05 08:00,1,1,M,5\n", "has no time zone"},
        {"job,op,machine,duration (min)\nA,1,M,1:30\n", "could be h:mm or m:ss"},

        {"job,op,machine,duration,rush\nA,1,M,5,high\n", "--columns urgent= leaves the column"},
        {HEADER "A,0,9,1,1,M,1:30\n", "in hours and minutes; add --time-unit"},
        {HEADER "A,0,9,1,10,M,1\n,5,,,20,M,1\n", "jobs.csv:3: job is empty"},
        {HEADER "A,0,9,1,10,M,1\nB,,,,,,1\n", "jobs.csv:3: operation is empty"},
        {HEADER "A,0,9,1,10,M,1\n,,,,,,2\n", "jobs.csv:3: machine is empty"},
        {"job,due,operation,machine,duration (h)\nA,2026-03-02,1,M,5\n", "--start DATE"},
        {"job,due (h),operation,machine,duration\nA,2,1,M,5\n", "names a unit, but 'duration'"},
        {"job,op,resource,work center,duration\n", "both 'resource' and 'work center' could be"},
        {"job,op,machine,duration,urgent\nA,1,M,5,soon\n", "must be yes, no or empty"},
        {"job,op,machine,duration,family,setup_time\nA,1,M,5,X,1\nA,1,N,5,Y,1\n",
         "the family 'Y' here, but 'X' on another machine"},
        {"job,op,machine,duration,cancelled_at\nA,1,M,5,0\n", "every job is cancelled"},
    };
    for (size_t i = 0; i < JS_COUNT(cases); i++) {
        REFUSES(read_text(cases[i][0]), cases[i][1]);
    }
    REFUSES(read_with(CLEAN, JS_READ_COLUMNS, "weight=Prio"), "the header has no column 'Prio'");
    REFUSES(read_with(dated("2026-03-02", "2026-03-04"), JS_READ_START, "2026-03-03"),
            "is before the start, 2026-03-03 00:00:00");
    REJECTS("--columns: must be like", "simulate", "jobs.csv", "--columns", "wieght=Prio");
    REJECTS("--date-order: must be dmy, mdy, ymd,", "simulate", "jobs.csv", "--date-order", "dd");
}

Test(instance_files, the_public_formats_are_told_apart_by_content) {
    expect_jobs(read_text("# made up\n2 3\n0 3  2 4 # uneven\n\n1\t5 0 1 2 2\n"),
                HEADER "1,0,14,1,1,0,3\n1,0,14,1,2,2,4\n2,0,16,1,1,1,5\n2,0,16,1,2,0,1\n"
                       "2,0,16,1,3,2,2\n");
    expect_jobs(read_text("instance tiny\n 2 2\n 1 1 2 3\n 2 4 1 5\n+++++\n"),
                HEADER "1,0,8,1,1,1,1\n1,0,8,1,2,2,3\n2,0,18,1,1,2,4\n2,0,18,1,2,1,5\n");
    expect_jobs(read_text("2 3 1.5\r\n2  2 1 4 3 6  1 2 1\r\n1  1 3 2.5\r\n"),
                HEADER "1,0,12,1,1,1,4\n1,0,12,1,1,3,6\n1,0,12,1,2,2,1\n2,0,5,1,1,3,2.5\n");
    expect_jobs(read_text("2 2\n2 1 0 4 1 1 6\n1 2 0 7 1 9\n"),
                HEADER "1,0,20,1,1,0,4\n1,0,20,1,2,1,6\n2,0,16,1,1,0,7\n2,0,16,1,1,1,9\n");
}

Test(instance_files, a_public_header_has_to_agree_with_its_body) {
    static const char *const cases[][2] = {
        {"#\n3 2\n0 5 1 6\n1 7 0 8\n", "jobs.csv:2: the header has 3 jobs, but 2 follow"},
        {"1 2\n0 5 1 6\n\n1 7 0 8\n", "jobs.csv:4: this is job 2, but the header in line 1 has 1"},
        {"2 2\n0 5 1 6\n1 7 3 8\n",
         "jobs.csv:3: there is a machine 3 here, but the header in line 1"},
        {"2 2\n0 5 1 6\n1 7 2 8\n", "jobs.csv:3: machines run from 0 (line 2) to 2 (line 3)"},
        {"2 3\n0 5 1 6\n1 7 0 8\n", "jobs.csv:1: the header has 3 machines, but the jobs use 2"},
        {"2 2\n0 5 1 6\n1 7 0\n", "jobs.csv:3: job 2 ends where a time should be"},
        {"2 2 1\n1 1 1 5\n2 1 2 5\n",
         "jobs.csv:3: job 2 ends where a number of machines should be"},
        {"1 2 1\n1 1 1 5 1 2 5\n", "job 1 has more numbers than its 1 operations need"},
        {"1 2 1\n1 1 1 -5\n", "job 1 has '-5' where a time should be"},
        {"1 2 1\n1 2 1 5 1 6\n", "is already on machine '1'"},
        {"0 2\n", "the header must be whole numbers"},
    };
    for (size_t i = 0; i < JS_COUNT(cases); i++) {
        REFUSES(read_text(cases[i][0]), cases[i][1]);
    }
}

Test(instance_files, a_file_in_the_plain_format_may_have_any_other_columns) {
    js_instance *instance = read_text(
        "job,release,due,weight,operation,machine,processing_time,Rush,Actual duration,"
        "Setup time (h),Cancel date,Family\nA,0,9,1,1,M,5,high,n/a,2,0,X\nA,0,9,1,2,M,5,,,,,Y\n");
    MUST(instance);
    cr_expect_eq(instance->features, 0);
    js_instance_destroy(instance);
}

Test(instance_files, the_processing_times_unit_holds_for_the_other_durations) {
    expect_jobs(read_with("job,due,op,machine,Duration (h),Setup time,Actual time,Cancel date\n"
                          "A,,1,M,2,0.5,2.5,9999-12-31\nA,,2,M,1:30,-,-\n",
                          JS_READ_TIME_UNIT, "minutes"),
                "job,release,due,weight,operation,machine,processing_time,setup_time,actual_time\n"
                "A,0,420,1,1,M,120,30,150\nA,0,420,1,2,M,90,0,\n");
}

/* In hours, A's third operation comes at 0.7 + 0.1, which in doubles is before B's 0.8. */
Test(instance_files, the_schedule_is_the_same_in_every_unit) {
    write_file("jobs.csv",
               "job,operation,machine,Duration (min),release\nA,1,M,42,2026-03-02 06:00\n"
               "A,2,M,6\nA,3,M,300\nB,1,M,60,2026-03-02 06:48\n");
    for (const char *const *unit = WORDS("seconds", "minutes", "hours", "days"); *unit; unit++) {
        HAS_TEXT(SUCCEEDS("simulate", "jobs.csv", "--time-unit", *unit, "--jsr", "SPT",
                          "--schedule", "-")
                     ->out,
                 "B,1,M,2026-03-02 06:48:00,2026-03-02 07:48:00\n");
    }
}

Test(instance_files, what_may_be_a_slip_gets_a_note) {
    write_file("shop.json", "{\"groups\": {\"Turning\": [\"L1\", \"L2\"]}}");
    write_file("jobs.csv", "job,op,machine,duration,family,actual_time,cancelled_at\n"
                           "A,1,Turnning,5,Steel,0\nB,1,Turning,5,steel,,0\n");
    const char *notes =
        SUCCEEDS("simulate", "jobs.csv", "--shop", "shop.json", "--jsr", "SPT", "--mar", "WQT")
            ->err;
    HAS_TEXT(notes, "in no group of the shop: 'Turnning'");
    HAS_TEXT(notes, "the family 'steel' is taken as 'Steel'");
    HAS_TEXT(notes, "1 rows have an actual time of 0");
    HAS_TEXT(notes, "1 of 2 jobs are cancelled and do not count, 1 of them by their release");
    write_file("front.json",
               "{\"format\": 1, \"trained_on\": \"x\", \"policies\": [{\"id\": \"p\", "
               "\"jsr\": \"-ST\", \"mar\": \"JW - WAT\"}]}");
    HAS_TEXT(SUCCEEDS("simulate", "jobs.csv", "--policy", "front.json:p")->err,
             "trained to read ST, WAT, but there is no --shop");
}
