/* What is left to do at --now, by an export's own columns. The ends are worked out by hand. */
#include "support/jobs.h"

TestSuite(progress, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define NOW "now=2026-04-14 08:00|time_unit=minutes"
#define AT(time) "2026-04-14 " time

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

#define UNTOUCHED "A 1:X=10 2:Y=20 3:Z=30"

Test(progress, a_title_with_an_unknown_word_is_not_read_but_named) {
    static const char *const cases[][2] = {
        {ROUTE("Prev Op Status", "", "Complete", "Open"), "'status=Prev Op Status'"},
        {ROUTE("Picking Status", "Completed", "Open", "Open"), "'status=Picking Status'"},
        {ROUTE("Phase", "Done", "To do", "To do"), "'status=Phase'"},
        {ROUTE("Final Op", "N", "N", "Y"), "'status=Final Op'"},
        {ROUTE("Engineering Complete", "Y", "Y", "Y"), "'status=Engineering Complete'"},
        {ROUTE("Confirmed", "yes", "yes", "no"), "'status=Confirmed'"},
        {ROUTE("Done", "JS", "", ""), "'status=Done'"},
        {ROUTE("Not Finished", "x", "x", "x"), "--where 'Not Finished=VALUE'"},
        {ROUTE("Prev Op Qty Complete", "0", "50", "0"), "'quantity_done=Prev Op Qty Complete'"},
        {ROUTE("Finished Goods Qty", "50", "50", "50"), "'quantity_done=Finished Goods Qty'"},
        {ROUTE("Confirmed Qty", "50", "50", "50"), "'quantity_done=Confirmed Qty'"},
        {ROUTE("Yield", "98", "95", "100"), "'quantity_done=Yield'"},
        {ROUTE("Open Sales Qty", "5", "5", "5"), "'quantity_left=Open Sales Qty'"},
        {ROUTE("Qty Not Completed", "50", "50", "50"), "'quantity_left=Qty Not Completed'"},
        {ROUTE("Remaining", "0", "5", "30"), "'remaining_time=Remaining'"},
        {ROUTE("Job Hours Remaining", "1", "1", "1"), "'remaining_time=Job Hours Remaining'"},
        {ROUTE("Hours Left", "48", "48", "48"), "'Hours Left' is the same in all rows of a job"},
        {ROUTE("% complete", "40", "40", "40"), "is the same in all rows of a job"},
        {ROUTE("Actual end of packing", "5", "", ""), "'finished_at=Actual end of packing'"}};
    for (size_t i = 0; i < JS_COUNT(cases); i++) {
        READS({cases[i][0], "now=9|time_unit=minutes", UNTOUCHED});
        HAS_TEXT(warnings_of(read_jobs(cases[i][0], "now=9|time_unit=minutes")), cases[i][1]);
    }
    READS({ROUTE("Confirmed Qty", "50", "25", ""), "now=0|columns=quantity_done=Confirmed Qty",
           "A 2:Y=10 3:Z=30"},
          {ROUTE("Qty Not Completed", "0", "25", "50"),
           "now=0|columns=quantity_left=Qty Not Completed", "A 2:Y=10 3:Z=30"});
}

Test(progress, other_columns_get_no_warning) {
    for (const char *const *title = WORDS("Open Issues Count", "Yield", "Days left", "Scrap");
         *title; title++) {
        js_path jobs = js_path_format("Job,Machine,Time,%s\nA,X,10,0.98", *title);
        READS({jobs.text, "now=0", "A 1:X=10"});
        cr_expect(!strstr(warnings_of(read_jobs(jobs.text, "now=0")), *title), "%s", *title);
        cr_expect_str_eq(warnings_of(read_jobs(jobs.text, NULL)), "");
    }
    READS({ROUTE("State", "TX", "TX", "TX"), "now=0", UNTOUCHED});
}

Test(progress, the_titles_of_other_systems_are_read) {
    static const char *const rest = "A 2:Y=10 3:Z=30";
    static const char *const last_two = "A 2:Y=20 3:Z=30";
    READS(
        {ROUTE("Routing Status", "Finished", "Planned", ""), "now=0", last_two},
        {ROUTE("Status;Routing Status", "Released;Finished", "Released;", "Released;"), "now=0",
         last_two},
        {ROUTE("Statut", "Terminé", "À faire", "À faire"), "now=0", last_two},
        {ROUTE("Done", "✓", "", ""), "now=0", last_two},
        {ROUTE("Done", "Yes", "Partial", "No"), "now=0", last_two},
        {ROUTE("JobOper_OpComplete", "True", "False", "False"), "now=0", last_two},
        {ROUTE("Status (Operations)", "Completed", "Pending", "Pending"), "now=0", last_two},
        {ROUTE("Act. start;Act. finish", "1;5", ";", ";"), "now=9", last_two},
        {ROUTE("Act. start date;Act. start time;Act. finish date;Act. finish time",
               "14.04.2026;06:00;14.04.2026;07:00", "14.04.2026;07:00;14.04.2026;09:00", ";;;"),
         NOW, last_two},
        {ROUTE("Confirmed yield (MEINH)", "50", "25", "0"), "now=0", rest},
        {ROUTE("Date Completed", "2026-04-13", "", ""), NOW, last_two},
        {"Job,Machine,Time,Operation Quantity (MEINH),Yield Qty\nA,X,10,50,10", "now=0", "A 1:X=8"},
        {"Job,Machine,Time,Qty Produced,Qty To Be Produced\nA,X,10,4,6",
         "now=0|columns=quantity_left=Qty To Be Produced", "A 1:X=6"},
        {ROUTE("Finished Quantity", "50", "25", "0"), "now=0", rest},
        {ROUTE("% Remaining", "0", "50", "100"), "now=0", rest},
        {ROUTE("Run_Pct_Complete", "100", "50", "0"), "now=0", rest},
        {ROUTE("Rem_Run_Mins", "0", "10", "30"), "now=0|time_unit=minutes", rest},
        {"Job,Op,Machine,Duration (days),Remaining Duration (days)\nA,1,X,2,0\nA,2,Y,4,1", "now=0",
         "A 2:Y=1"});
}

Test(progress, a_products_routing_has_no_progress) {
    static const char *const orders = "Order,Item,Qty\nN1,Gear,10\nN2,Gear,20";
    write_file("r.csv", "Item,Op,Machine,Min/pc,Yield qty,Scrap,Status,Complete\n"
                        "Gear,10,X,2,98,2,Closed,Y\nGear,20,Y,1,100,0,Active,N");
    READS({orders, "now=0|routings=r.csv", "N1 10:X=20 20:Y=10; N2 10:X=40 20:Y=20"});
    cr_expect(!strstr(warnings_of(read_jobs(orders, "now=0|routings=r.csv")), "work in process"));
    static const char *const ended = "Order,Item,Qty,Actual End\nN1,Gear,10,5\nN2,Gear,20,";
    HAS_TEXT(warnings_of(read_jobs(ended, "now=9|routings=r.csv")), "--where 'Actual End=VALUE'");
    READS({ended, "now=9|routings=r.csv|where=Actual End=", "N2 10:X=40 20:Y=20"},
          {"Order,Item,Qty,Phase\nN1,Gear,10,Closed\nN2,Gear,20,Open",
           "now=0|routings=r.csv|columns=status=Phase", "N2 10:X=40 20:Y=20"});
}

Test(progress, far_more_than_the_whole_is_refused) {
    REFUSES_ALL(
        {ROUTE("Complete", "100", "40", "0"), "now=0",
         "jobs.csv:2: 'Complete' is 100, but the whole operation has only 50"},
        {ROUTE("Time left", "70", "80", "90"), "now=0", "--columns 'remaining_time=Time left'"});
    HAS_TEXT(warnings_of(read_jobs(ROUTE("Qty done", "90", "0", "0"), "now=0")), "far more pieces");
    READS({ROUTE("Qty done", "55", "0", "0"), "now=0", "A 2:Y=20 3:Z=30"},
          {ROUTE("Time left", "70", "80", "90"), "now=0|columns=remaining_time=Time left",
           "A 1:X=70 2:Y=80 3:Z=90"},
          {ROUTE("Time left", "70", "80", "90"), "now=0|columns=unread=Time left", UNTOUCHED});
}

#define ENDED(a, b) ROUTE("Status;Qty done;Actual start;Actual end", a ";1;5", b ";0;;", b ";0;;")

Test(progress, a_status_that_is_not_finished_beats_weaker_signs) {
    READS(
        {ROUTE("Status;Remaining time", "Open;0", "Open;20", "Open;30"), "now=0", UNTOUCHED},
        {ROUTE("Status;Remaining time", "Open;0", "Open;5", "Open;30"), "now=0", "A 2:Y=5 3:Z=30"},
        {ENDED("PCNF REL;20", "REL"), "now=9", "A 1:X=6 2:Y=20 3:Z=30"},
        {ENDED("In Progress;45", "Open"), "now=9", "A 1:X=1 2:Y=20 3:Z=30"},
        {ENDED("In Progress;50", "Open"), "now=9", "A 2:Y=20 3:Z=30"},
        {ENDED("CNF;20", "REL"), "now=9", "A 2:Y=20 3:Z=30"},
        /* The order's status, and an operation that ended one piece short. */
        {ENDED("Released;49", "Released"), "now=9", "A 2:Y=20 3:Z=30"});
    runs_as("Job,Op,Machine,Time,Status\nA,1,X,50,Active\nB,1,X,1,Active", WORDS("--now", "0"),
            "A,1,X,1,51 B,1,X,0,1");
}

#define BEGUN "Job,Op,Machine,Time,Status,Actual start,Actual end\nA,1,X,50,In progress,80,90\n"

Test(progress, an_end_does_not_finish_what_is_in_progress) {
    runs_as(BEGUN "A,2,Y,5,Open,,", WORDS("--now", "100"), "A,1,X,80,130 A,2,Y,130,135");
    WARNS({BEGUN "A,2,Y,5,Open,,", "now=100", "have an end, but are not finished"});
    READS({BEGUN "B,1,Y,5,Done,0,5", "now=100", "A 1:X=50"},
          {BEGUN "A,2,Y,9,In progress,95,\nA,3,Z,5,Open,,", "now=100", "A 2:Y=9 3:Z=5"});
    /* Here it is the order that is in progress. */
    READS({BEGUN "A,2,Y,5,In progress,,", "now=100", "A 2:Y=5"});
}

Test(progress, a_status_is_known_by_all_its_words) {
    READS({ROUTE("Status", "Not yet started", "Not required", "Ready to start"), "now=0",
           "A 1:X=10 3:Z=30"});
    REFUSES_ALL({ROUTE("Status", "Complete pending inspection", "", ""), "now=0", "is none of"},
                {ROUTE("Status", "Done", "Done", "Ready to ship"), "now=0", "is none of"},
                {ROUTE("Job Status", "Done", "Open", "Open"), "now=0",
                 "add --columns 'status=Job Status'"});
    READS({ROUTE("Job Status", "Done", "Open", "Open"), "now=0|columns=status=Job Status",
           "A 2:Y=20 3:Z=30"});
}

Test(progress, nothing_is_counted_twice) {
    READS({"Job,Op,Machine,Min/pc,Open Qty,Qty Completed\nA,1,X,2,0,100\nA,2,Y,2,60,40\n"
           "A,3,Z,2,100,\nB,1,X,1,30,70",
           "now=0", "A 2:Y=120 3:Z=200; B 1:X=30"},
          /* Here it is the order's, of which 10 have left the last step. */
          {"Job,Op,Machine,Min/pc,Open Qty,Qty Completed\nA,1,X,2,90,100\nA,2,Y,2,90,40\n"
           "A,3,Z,2,90,10",
           "now=0", "A 2:Y=120 3:Z=180"},
          {"Job,Machine,Duration,Open Qty,Qty Completed\nA,X,50,60,40", "now=0", "A 1:X=30"},
          {"Job,Op,Machine,Setup Hours,Run Hours,Remaining Hours\nA,1,X,1,4,5\nA,2,Y,2,3,4\n"
           "A,3,Z,1,2,2",
           "now=0", "A 1:X=4+1 2:Y=3+1 3:Z=2+1"});
    write_file("r.csv", "Item,Op,Machine,Min/pc\nGear,10,X,2\n");
    READS({"Order,Item,Open Qty,Qty Completed\nN1,Gear,60,40", "now=0|routings=r.csv",
           "N1 10:X=120"});
}

Test(progress, small_percentages_and_far_dates_finish_nothing) {
    READS({ROUTE("% complete", "1", "0", "2"), "now=0", "A 1:X=9.9 2:Y=20 3:Z=29.4"},
          {ROUTE("Status;Actual start;Actual end", "Done;" AT("06:00;"), "Open;;2049-12-31",
                 "Open;2049-12-31;2049-12-31"),
           NOW, "A 2:Y=20 3:Z=30"});
}
