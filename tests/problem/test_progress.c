/* What is left to do at --now, by an export's own columns or by its bookings. The ends are worked
 * out by hand. */
#include "support/jobs.h"

TestSuite(progress, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define NOW "now=2026-04-14 08:00|time_unit=minutes"
#define AT(time) "2026-04-14 " time

/* The schedule's rows without its header, as "job,operation,machine,start,end". */
static void runs_as(const char *jobs, const char *const *flags, const char *expected) {
    const char *words[16] = {"simulate", write_file("jobs.csv", jobs), "--jsr", "SPT", "--schedule",
                             "-"};
    for (size_t i = 0; flags[i]; i++) {
        words[6 + i] = flags[i];
    }
    const outcome *run = run_program(NULL, words);
    REQUIRE(run->status == 0, "%s", run->err);
    js_text got = {0};
    for (const char *row = strchr(run->out, '\n') + 1; *row; row = strchr(row, '\n') + 1) {
        const char *end = row;
        for (size_t i = 0; i < 5; i++) {
            end += strcspn(end, ",\n") + 1;
        }
        js_text_printf(&got, "%s%.*s", got.length > 0 ? " " : "", (int)(end - row - 1), row);
    }
    cr_expect_str_eq(js_text_string(&got), expected, "%s\ngave %s", jobs, js_text_string(&got));
    js_text_destroy(&got);
}

Test(progress, a_date_that_stands_for_none_finishes_and_cancels_nothing) {
    static const char *const none[] = {"1753-01-01 00:00:00.000",
                                       "01.01.1900",
                                       "0001-01-01T00:00:00",
                                       "1899-12-30 00:00",
                                       "1970-01-01 01:00:00",
                                       "0000-00-00",
                                       "00/00/0000 00:00",
                                       "00000000",
                                       "1/0/1900",
                                       "0",
                                       "31.12.4712",
                                       "9999-12-31"};
    for (size_t i = 0; i < JS_COUNT(none); i++) {
        js_path jobs = js_path_format("Job;Op;Machine;Time;Actual start;Actual end;Cancel date\n"
                                      "A;1;X;1;" AT("06:00;") AT("06:01;") "%s\nA;2;X;2;%s;%s;%s",
                                      none[i], none[i], none[i], none[i]);
        HAS_ROUTES(read_jobs(jobs.text, NOW), "A 2:X=2");
        js_instance *instance = read_jobs(jobs.text, NOW);
        MUST(instance);
        cr_expect(!js_is_cancelled(instance, 0), "%s", none[i]);
        cr_expect(!instance->constraints->operations->is_started, "%s", none[i]);
        js_instance_destroy(instance);
    }
    READS({"Job;Op;Machine;Time;Actual end date;Actual end time\nA;1;X;1;14.04.2026;06:00:00\n"
           "A;2;X;2;00.00.0000;00:00:00",
           NOW, "A 2:X=2"},
          /* Here those years are the file's own. */
          {"Job,Op,Machine,Time,Release,finished_at\nA,1,X,1,1970-01-01,1970-01-01 00:01\nA,2,X,2",
           "now=1970-01-02|time_unit=minutes", "A 2:X=2"});
    REFUSES_ALL({"Job,Machine,Time,Actual end\nA,X,1,2000-01-01\nB,X,1,", NOW,
                 "jobs.csv:2: finished_at '2000-01-01' is too long ago"});
}

#define ROUTE(title, a, b, c)                                                                      \
    "Job;Op;Machine;Time;Qty;" title "\nA;1;X;10;50;" a "\nA;2;Y;20;50;" b "\nA;3;Z;30;50;" c

Test(progress, a_status_finishes_or_cancels) {
    READS({ROUTE("Status", "90 - Completed", "Waiting for another WO", "Not started"), "now=0",
           "A 2:Y=20 3:Z=30"},
          {ROUTE("System status", "CNF  PRT REL", "PCNF REL", "DLT REL"), "now=0", "A 2:Y=20"},
          {ROUTE("Op complete", "TRUE", "FALSE", "FALSE"), "now=0", "A 2:Y=20 3:Z=30"},
          {ROUTE("Completed", "1", "0", "0"), "now=0", "A 2:Y=20 3:Z=30"},
          {ROUTE("Done", "", "x", ""), "now=0", "A 3:Z=30"},
          {ROUTE("State", "Open", "Done", "Open"), "now=0", "A 1:X=10 3:Z=30"},
          {ROUTE("State", "", "In progress", ""), "now=0", "A 2:Y=20 3:Z=30"},
          /* It is the order's. */
          {ROUTE("Status", "In process", "In process", "In process"), "now=0",
           "A 1:X=10 2:Y=20 3:Z=30"},
          {"Job,Status,Machine,Time\nA,Completed,X,1\n,,Y,2\nB,In Process,X,3\n,,Y,4", "now=0",
           "B 1:X=3 2:Y=4"},
          {"Job,Order status,Op,Op status,Machine,Time\nA,Closed,1,Open,X,1\nB,Open,1,Done,X,3\n"
           "B,Open,2,Open,X,4",
           "now=0", "B 2:X=4"},
          {ROUTE("Status", "C", "O", "O"), "now=0|columns=status=|where=Status!=C",
           "A 2:Y=20 3:Z=30"},
          /* The dates show that the export is of a later day. */
          {"Job,Machine,Time,Status,finished_at\nA,X,1,Done,3\nB,X,2,Done,9", "now=5", "B 1:X=2"});
    write_file("r.csv", "Item,Op,Machine,Min/pc\nGear,10,X,2\n");
    READS({"Order,Item,Qty,Qty produced,Status\nN1,Gear,10,10,Closed\nN2,Gear,10,4,Released",
           "now=0|routings=r.csv", "N2 10:X=12"});
    REFUSES_ALL({ROUTE("Status", "C", "O", "O"), "now=0", "jobs.csv:2: the status 'C' in 'Status'"},
                {ROUTE("Status", "Setup complete", "", ""), "now=0", "the status 'Setup complete'"},
                {ROUTE("S", "Done", "", ""), "columns=status=S", "is read only with --now"});
}

Test(progress, what_is_left_is_run) {
    READS({ROUTE("Hrs to go", "0", "0,25", ""), "now=0|time_unit=minutes", "A 2:Y=15 3:Z=30"},
          {ROUTE("Qty completed", "50", "10", "0"), "now=0", "A 2:Y=16 3:Z=30"},
          {ROUTE("Open qty", "0", "25", "50"), "now=0", "A 2:Y=10 3:Z=30"},
          {ROUTE("% complete", "100", "25", "0"), "now=0", "A 2:Y=15 3:Z=30"},
          {ROUTE("Progress", "1", "0,5", ""), "now=0", "A 2:Y=10 3:Z=30"},
          {ROUTE("Good qty;Scrap qty", "45;5", "20;0", "0;0"), "now=0", "A 2:Y=10 3:Z=27"},
          /* The estimate is used up, but the work is not done. */
          {ROUTE("Remaining time;Qty done", "0;40", "20;0", "30;0"), "now=0",
           "A 1:X=2 2:Y=20 3:Z=30"},
          {"Job,Op,Machine,Time,Remaining time\nA,1,X,10,5\nA,1,Y,30,", "now=0", "A 1:X=5|Y=15"});
    REFUSES_ALL(
        {"Job,Machine,Time,Qty done\nA,X,1,5", "now=0", "has a quantity_done, but no quantity"});
}

Test(progress, a_running_operation_goes_on_without_a_new_setup) {
    const char *const *now = WORDS("--now", "100");
    runs_as("Job,Op,Machine,Time,Setup,Remaining time,started_at\nA,1,X,50,5,30,10\nB,1,X,1,,,",
            now, "A,1,X,100,130 B,1,X,130,131");
    runs_as("Job,Op,Machine,Time,Status\nA,1,X,50,Running\nB,1,X,1,Open", now,
            "A,1,X,100,150 B,1,X,150,151");
    /* The one that started last has the machine, and the other was interrupted. */
    runs_as("Job,Op,Machine,Time,Remaining time,started_at\nA,1,X,50,3,10\nB,1,X,50,40,90", now,
            "A,1,X,140,143 B,1,X,100,140");
    /* An actual time of 0 is the time booked so far. */
    runs_as("Job,Op,Machine,Time,Actual time\nA,1,X,50,0", now, "A,1,X,100,150");
}

Test(progress, a_release_that_is_still_to_come_holds_a_job_back) {
    runs_as("Job,Release,Op,Machine,Time,started_at,finished_at\nA,300,1,X,10,0,10\nA,,2,Y,5,,\n"
            "B,200,1,X,30,90,\nB,,2,Z,5,,",
            WORDS("--now", "100"), "A,2,Y,300,305 B,1,X,90,120 B,2,Z,200,205");
}

#define ORDERS "Order,Item,Qty\n0071,Gear,10\n72,Gear,20"
#define BOOKED NOW "|routings=r.csv|bookings=b.csv"

static void books_as(const char *bookings, const char *expected) {
    write_file("b.csv", bookings);
    HAS_ROUTES(read_jobs(ORDERS, BOOKED), expected);
}

Test(progress, bookings_are_a_third_table) {
    write_file("r.csv",
               "Item,Seq,Operation,Machine,Min/pc\nGear,10,Turn,L1/L2,2\nGear,20,Hob,H,3\n");
    books_as("Order,Op,Good qty,Posting date\n71,0010,4,2026-04-13\n71,10,6,2026-04-13\n"
             "72,10,7,2026-04-13\n72,10,-2,2026-04-13\n9,10,1,2026-04-13\n72,10,15,2026-04-15",
             "0071 20:H=30; 72 10:L1=30|L2=30 20:H=60");
    books_as("Order,Operation,Machine,Start,End\n71,turn,L1," AT("06:00,")
                 AT("06:20\n") "72,Turn,L2," AT("07:50,"),
             "0071 20:H=30; 72 10:L2=40 20:H=60");
    books_as("Order,Machine,Qty,Final\n71,H,9,X\n72,L1,5,", "72 10:L1=30|L2=30 20:H=60");
    books_as(
        "Order,Op,Machine,Timestamp,Event\n71,10,L1," AT("06:00,start\n") "71,10,L1," AT(
            "06:"
            "20,"
            "comp"
            "lete"
            "\n") "72,10,H," AT("07:00,start\n") "71,20,H," AT("06:30,start\n") "71,20,H," AT("06:"
                                                                                              "40,"
                                                                                              "paus"
                                                                                              "e"),
        "0071 20:H=30; 72 10:H=40 20:H=60");
    write_file("b.csv", "Order,Op,Qty\n72,30,1");
    REFUSES_ALL({ORDERS, BOOKED, "b.csv:2: job '72' has no operation '30'"},
                {ORDERS, "routings=r.csv|bookings=b.csv", "b.csv:1: bookings need --now"},
                {ORDERS "\n72,Gear,5", BOOKED, "b.csv:2: the order '72' has several lines"});
    write_file("b.csv", "Order,Op,Hours\n72,10,1");
    REFUSES_ALL({ORDERS, BOOKED, "b.csv:1: bookings need a 'finished_at'"});
}

Test(progress, an_open_booking_works_off_what_the_closed_ones_left) {
    write_file("b.csv", "Job,Op,Machine,Start,End,Qty\nA,1,Y,0,45,4\nA,1,Y,80,,");
    runs_as("Job,Op,Machine,Qty,Time per piece,Setup\nA,1,X/Y,10,10,5\nB,1,Y,1,1,",
            WORDS("--now", "100", "--bookings", "b.csv"), "A,1,Y,80,140 B,1,Y,140,141");
}

Test(progress, an_outside_step_may_be_booked) {
    write_file("b.csv", "Job,Op,Machine,Start,End\nA,,X,0,10\nA,2,Coaters Ltd,20,");
    runs_as("Job,Op,Machine,Time,lead_time\nA,1,X,10,\nA,2,,,500\nA,3,Y,5,",
            WORDS("--now", "100", "--bookings", "b.csv"), "A,3,Y,520,525");
}
