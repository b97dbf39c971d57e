/* Exports that could pass for something else. Each is read as it is meant, or refused. Where a
 * message advises a flag, a second case follows that advice. */
#include "support/jobs.h"

TestSuite(plant_exports, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define MINUTES "time_unit=minutes"

Test(plant_exports, a_row_without_a_job_is_a_child_row_only_in_a_table_of_such) {
    const char *mixed = "Order,Machine,Hours\n1,X,2\n1,Y,3\n,Z,8\n2,X,4";
    REFUSES_ALL({mixed, "", "jobs.csv:4: job is empty, and the other rows all name theirs"},
                {mixed, "", "--where 'Order!='"},
                {"Order,Text,Machine,Hours\n1,Gear,X,2\n,Maintenance,Z,8", "", "book down time"},
                {"Order,Article,Machine,Hours\n1,Gear,X,2\n,Idle,Z,8", "", "its product is not"});
    READS({mixed, "where=Order!=", "1 1:X=2 2:Y=3; 2 1:X=4"},
          {"Job,Op,Machine,Time\nA,1,X,1\n,,Y,2\nA,2,X,3\n,,Y,4", "", "A 1:X=1|Y=2 2:X=3|Y=4"},
          {"Job,Op,Machine,Time\nA,1,X,1\n,2,Y,2\nJob,Op,Machine,Time\nA,3,X,3", "",
           "A 1:X=1 2:Y=2 3:X=3"},
          /* As ERPNext and Odoo write them. */
          {"ID,Item To Manufacture,Status,ID (Operations),Operation (Operations),Workstation "
           "(Operations),Operation Time (Operations)\nW1,Desk,Not "
           "Started,k3,Cut,Saw,5\n,,,m9,Glue,Clamp,6",
           MINUTES "|columns=job=ID,operation=Operation (Operations),machine=Workstation "
                   "(Operations),processing_time=Operation Time (Operations)",
           "W1 Cut:Saw=5 Glue:Clamp=6"},
          {"Reference,Product,Work Orders/Work Order,Work Orders/Work Center,Work Orders/Expected "
           "Duration\nMO/1,Desk,Cut,Saw,5\n,,Glue,Clamp,6\nMO/2,Leg,Cut,Saw,7",
           "columns=job=Reference,machine=Work Orders/Work Center,processing_time=Work "
           "Orders/Expected Duration",
           "MO/1 1:Saw=5 2:Clamp=6; MO/2 1:Saw=7"});
}

static void lacks_advice(const char *content, const char *advice) {
    REFUSES_ALL({content, "", "job is empty"});
    cr_expect_null(strstr(failure.message, advice), "%s", failure.message);
}

Test(plant_exports, a_stray_row_is_told_from_real_child_rows) {
    lacks_advice("Order,Text,Machine,Hours\n1,Cut,X,2\n,Maintenance,Z,8\n2,Cut,X,1\n,Fit,Y,3",
                 "--where");
    lacks_advice("Order,Op,Machine,Hours\n1,10,X,2\n1,20,Y,3\n,30,Z,8", "--where");
    WARNS({"Order,Machine,Hours\n1,X,2\n2,Y,3\n,Z,8\n3,X,4", "", "as in line 4"},
          {"Order,Op,Machine,Hours\n1,10,X,2\n2,10,Y,3\n,,Z,8\n3,10,X,4", "", "as in line 4"},
          {"Order,Op,Machine,Hours\n1,10,X,2\n2,10,Y,3\n,20,Z,8\n3,10,X,4", "", NULL},
          {"Order,Machine,Hours\n1,X,2\n,Y,3\n2,Z,8\n,X,4", "", NULL});
}

#define SPANS ",2026-04-14 14:00,2026-04-15 10:00\n"
#define SHORT ",2026-04-14 14:00,2026-04-14 15:00\n"

Test(plant_exports, a_plan_is_no_event_log) {
    REFUSES_ALL({"Job,Machine,Workload (h),Start,End\nA,X,4" SPANS "B,Y,1" SHORT, "",
                 "jobs.csv:2: 'Workload (h)' is not the time from this start to its end"},
                {"Job,Machine,Duration,Start,End\nA,X,240" SPANS "B,Y,60" SHORT, MINUTES,
                 "--columns 'processing_time=Duration'"},
                {"Job,Machine,Werk,Start,End\nA,X,4" SPANS "B,Y,1" SHORT, "", "'Werk' is not"});
    READS(
        {"Job,Machine,Duration,Start,End\nA,X,240" SPANS "B,Y,60" SHORT,
         MINUTES "|columns=processing_time=Duration", "A 1:X=240; B 1:Y=60"},
        {"Job,Op,Machine,Remaining (h),Start,End\nA,1,X,4" SPANS, "", "A 1:X=4"},
        /* These are logs. */
        {"Job,Machine,Duration,Start,End\nA,X,20" SPANS "B,Y,1" SHORT, "", "A 1:X=1200; B 1:Y=60"},
        {"Job,Machine,Downtime (min),Cost,Start,End\nA,X,5,7" SPANS "B,Y,0,9" SHORT, "",
         "A 1:X=1200; B 1:Y=60"},
        {"Job,Machine,Planned,Actual start,Actual end\nB,Y,45" SHORT, "", "B 1:Y=60"});
    WARNS({"Job,Machine,Start,End\nA,X" SPANS, "", "Nights count as work"});
}

#define LOG(title, first, second)                                                                  \
    "Job,Machine," title ",Start,End\nA,X," first                                                  \
    ",2026-04-14 08:00,2026-04-14 11:00\nB,Y," second SHORT

Test(plant_exports, a_log_may_have_other_numbers) {
    READS({LOG("Labor Hours", "2", "1"), "", "A 1:X=180; B 1:Y=60"});
    WARNS({LOG("Labor Hours", "2", "1"), "", "'Labor Hours' is not the time"},
          {LOG("Labor Hours", "6", "1"), "", NULL}, {LOG("Load (kg)", "70", "20"), "", NULL},
          {LOG("Target Cycle Time", "40", "25"), "", NULL}, {LOG("Shift", "2", "1"), "", NULL});
    REFUSES_ALL(
        {LOG("Op Load Hrs", "2", "0.5"), "", "'processing_time=Op Load Hrs'"},
        {"Job,Machine,Labor Hours,Start,End\nA,X,4" SPANS "B,Y,1" SHORT, "", "If this is a plan"});
}

Test(plant_exports, odoo_writes_minutes_and_seconds) {
    READS({"Work Order,Manufacturing Order,Work Center,Expected "
           "Duration\nCut,M/1,X,60:00\nGlue,M/1,Y,07:30",
           "", "M/1 1:X=60 2:Y=7.5"},
          {"Job,Machine,Expected Duration\nA,X,1:30", MINUTES, "A 1:X=90"},
          {"Job,Machine,Expected Duration\nA,X,60:00",
           "columns=processing_time=Expected Duration (mm:ss)", "A 1:X=60"});
    REFUSES_ALL({"Job,Machine,Expected Duration\nA,X,60:00", MINUTES, "could be h:mm or m:ss"});
}

#define TITLED(title) "Job,Machine," title "\nA,X,2", MINUTES "|columns=processing_time=" title

Test(plant_exports, a_unit_may_be_part_of_a_word) {
    READS({TITLED("Bearbeitungszeit Std."), "A 1:X=120"}, {TITLED("Dauer (Std)"), "A 1:X=120"},
          {TITLED("加工小时"), "A 1:X=120"}, {TITLED("Fertigungsstunden"), "A 1:X=120"},
          {TITLED("RUNHRS"), "A 1:X=120"}, {TITLED("Time (t)"), "A 1:X=2"},
          {TITLED("Run Std"), "A 1:X=2"}, {TITLED("Montage"), "A 1:X=2"},
          {TITLED("Tid (t)") " (hours)", "A 1:X=120"},
          {TITLED("Arbeit Std.") " (hours)", "A 1:X=120"});
    REFUSES_ALL({TITLED("Tid (t)"), "the unit 't'"}, {TITLED("Arbeit Std."), "the unit 'std'"});
}

Test(plant_exports, a_work_order_may_be_a_step) {
    READS({"Work Order,MO,Work Center,Duration\nCut,M/1,X,1\nGlue,M/1,Y,2\nCut,M/2,X,3", "",
           "M/1 1:X=1 2:Y=2; M/2 1:X=3"});
    REFUSES_ALL({"Work Order,Reference,Work Center,Duration\nCut,M/1,X,1", "", "'job=Reference'"},
                {"Work Order,Production Order,Machine,Duration\nW1,P1,X,1", "",
                 "'job=Work Order' or --columns 'job=Production Order'"});
}

Test(plant_exports, a_unit_is_converted_or_refused) {
    const char *unknown = "Job,Machine,Tid (klst)\nA,X,2";
    READS({"Job,Machine,Czas (godz.)\nA,X,2", MINUTES "|columns=processing_time=Czas", "A 1:X=120"},
          {"Job,Machine,時間（秒）\nA,X,90", MINUTES "|columns=processing_time=時間", "A 1:X=1.5"},
          {unknown, MINUTES "|columns=processing_time=Tid (klst) (hours)", "A 1:X=120"},
          {unknown, "columns=processing_time=Tid (klst)", "A 1:X=2"},
          {"Job,Machine,Duration (planned)\nA,X,2",
           MINUTES "|columns=processing_time=Duration (planned)", "A 1:X=2"});
    REFUSES_ALL({unknown, MINUTES "|columns=processing_time=Tid (klst)", "the unit 'klst'"},
                {"Job,Machine,a (uu),b (mm)\nA,X,2,3",
                 "columns=processing_time=a (uu),setup_time=b (mm)", "the unit 'uu'"},
                {"Job,Machine,Time (1/100 h)\nA,X,2", "columns=processing_time=Time (1/100 h)",
                 "is not known"});
}

Test(plant_exports, what_changes_times_is_read_or_warned_of) {
    READS({"Job,Machine,Qty,Parts per shot,Cycle (s)\nA,X,100,4,30", "", "A 1:X=750"},
          {"Job,Machine,Qty,Cavities,Seconds per piece\nA,X,100,4,30", "", "A 1:X=3000"},
          {"Job,Machine,Time,OEE\nA,X,8,80 %\nB,X,6,0.5\nC,X,1,", "columns=efficiency=OEE",
           "A 1:X=10; B 1:X=12; C 1:X=1"},
          {"Job,Machine,Time,OEE\nA,X,8,80", "columns=efficiency=OEE", "A 1:X=10"});
    static const char *const titles[][2] = {{"Efficiency %", "'efficiency=Efficiency %'"},
                                            {"Clean-up (min)", "a clean-up time"},
                                            {"Queue hrs", "a queue time"},
                                            {"No. of machines", "a number of machines"},
                                            {"Cavities", "the pieces in each cycle"},
                                            {"Per", "'base_quantity=Per'"},
                                            {"Hours left", "needs --now"}};
    for (size_t i = 0; i < JS_COUNT(titles); i++) {
        WARNS(
            {js_path_format("Job,Machine,Time,%s\nA,X,8,2", titles[i][0]).text, "", titles[i][1]});
    }
    READS({"Job,Machine,Qty,Time,Per\nA,X,50,8,100", "columns=base_quantity=Per", "A 1:X=4"});
    WARNS({"Job,Machine,Time,Performance Class\nA,X,8,2", "", NULL});
    WARNS({"Job,Machine,Time,Status\nA,X,8,Done\nB,X,1,Open", "", "needs --now"});
    WARNS({"Job,Machine,Time,Status\nA,X,8,Done\nB,X,1,Done", "", NULL});
    WARNS({"Job,Op,Machine,Time,Setup,Family\nA,1,X,1,2,V12\nA,2,Y,1,3,", "",
           "line 3 has a set-up and no family"});
}

Test(plant_exports, lines_around_a_list_are_no_data) {
    READS({"+---+-------+----+\n|Job|Machine|Time|\n+===+=======+====+\n| A | X     |  1 |\n"
           "|*  |       |  1 |\n+---+-------+----+\n",
           "", "A 1:X=1"},
          {" job | machine | time\n-----+---------+-----\n A   | X       | 1\n(1 row)\n", "",
           "A 1:X=1"},
          {"| Job | Machine | Time |\n|:---|:---:|---:|\n| A | X | 1 |\n", "", "A 1:X=1"},
          {"┌───┬───────┬────┐\n│Job│Machine│Time│\n├───┼───────┼────┤\n│A  │X      │1   │\n"
           "└───┴───────┴────┘\n",
           "", "A 1:X=1"},
          {"Job,Machine,Time\n---,-------,----\nA,X,1\n\n(1 rows affected)\n", "", "A 1:X=1"},
          {"Job  Work center Time\n---- ----------- ----\nÄ 1  Big saw      1.5\nB    X            "
           "  2\n"
           "\n(2 rows affected)\n",
           "", "B 1:X=2; Ä 1 1:Big saw=1.5"});
}

static const js_operation *first_of(const js_instance *instance, size_t job) {
    return &instance->operations[instance->jobs[job].first_operation];
}

static void has_dues(const char *content, const char *options, double first, double second) {
    js_instance *instance = read_jobs(content, options);
    MUST(instance);
    cr_expect_eq(first_of(instance, 0)->due, first, "%s", content);
    cr_expect_eq(first_of(instance, 1)->due, second, "%s", content);
    js_instance_destroy(instance);
}

#define FROM_MONDAY "time_unit=hours|start=2026-04-13 00:00"

Test(plant_exports, a_job_is_due_when_its_last_operation_is) {
    has_dues("Job,Op,Machine,Time,Due\nA,2,X,1,9\nA,1,X,1,4\nB,1,X,1,5\nB,2,X,1,7\nB,3,X,1,", "", 9,
             7);
    has_dues("Job,Op,Machine,Time,Due\nA,1,X,1,4\n,2,X,1,9\nB,1,X,1,5\n,2,X,1,5", "", 9, 5);
    has_dues("Job,Op,Machine,Time,Due\nA,1,X,1,05/04/2026\nA,2,X,1,14/04/2026\nB,1,X,1,15/04/2026",
             FROM_MONDAY, 24, 48);
    write_file("ops.csv", "Job,Op,Machine,Time,Due\nA,1,X,1,4\nA,2,X,1,6\nB,1,X,1,5\n");
    has_dues("Job,Due\nA,20\nB,", "routings=ops.csv", 20, 5);
    has_dues("Job,Due\nA,\nB,8", "routings=ops.csv", 6, 8);
    REFUSES_ALL({"Job,Op,Machine,Time,Due\nA,1,X,1,4\nA,2,X,1,9\nA,3,X,1,4", "",
                 "jobs.csv:4: job 'A' has due 4 here, but 9 in line 3"},
                {"Job,Op,Machine,Time,Due\nA,1,X,1,4\nA,1,Y,1,9", "", "has due 9 here, but 4"});
}

Test(plant_exports, a_due_date_without_a_time_may_mean_the_days_end) {
    const char *days = "Job,Machine,Time,Due\nA,X,1,2026-04-13\nB,X,1,2026-04-14 00:00";
    write_file("shop.json", "{\"due_time\": \"16:30\"}");
    has_dues(days, FROM_MONDAY, 0, 24);
    has_dues(days, FROM_MONDAY "|due_time=end", 24, 48);
    has_dues(days, FROM_MONDAY "|shop=shop.json", 16.5, 40.5);
    has_dues(days, FROM_MONDAY "|shop=shop.json|due_time=start", 0, 24);
    has_dues("Job,Machine,Time,Due\nA,X,1,2026-04-13\nB,X,1,2026-04-14 09:00",
             FROM_MONDAY "|due_time=end", 24, 33);
    /* That Sunday has 23 hours. */
    write_file("shop.json", "{\"time_zone\": \"Europe/Berlin\", \"due_time\": \"end\"}");
    has_dues("Job,Machine,Time,Due\nA,X,1,2026-03-28\nB,X,1,2026-03-29",
             "time_unit=hours|start=2026-03-28 00:00|shop=shop.json", 24, 47);
}

Test(plant_exports, priorities_may_be_classes) {
    const char *table = "Job,Machine,Time,Priority\nA,X,1,a\nB,X,1,Normal\nC,X,1,C";
    js_instance *instance = read_jobs(table, "columns=weight=Priority");
    MUST(instance);
    cr_expect_eq(first_of(instance, 0)->weight, 4);
    cr_expect_eq(first_of(instance, 1)->weight, 2);
    cr_expect_eq(first_of(instance, 2)->weight, 1);
    js_instance_destroy(instance);
    WARNS({"Job,Machine,Time,Priority\nA,X,1,1", "columns=weight=Priority", "If 1 is the highest"});
}
