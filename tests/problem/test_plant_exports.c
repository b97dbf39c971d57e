/* Exports that could pass for something else. Each is read as it is meant, or refused. Where a
 * message advises a flag, a second case follows that advice. */
#include "support/jobs.h"

TestSuite(plant_exports, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define MINUTES "time_unit=minutes"

static void has_warning(const char *content, const char *options, const char *part) {
    js_instance *instance = read_jobs(content, options);
    MUST(instance);
    if (part) {
        HAS_TEXT(instance->warnings, part);
    } else {
        cr_expect_str_empty(instance->warnings);
    }
    js_instance_destroy(instance);
}

#define TEXTS                                                                                      \
    "Auftrag;Vorgang;Kurztext;Arbeitsplatz;Dauer\nA;10;Drehen;X;1\nA;10;Bohren;Y;2\nA;20;Prüfen;"  \
    "Z;3"
#define PARTS                                                                                      \
    "Order,Item no,Op,Machine,Time\n7,4711,1,X,1\n7,4711,2,Y,2\n7,4712,1,Y,3\n8,4711,1,X,4"

Test(plant_exports, rows_of_one_step_are_alternatives_only_if_nothing_else_differs) {
    REFUSES_ALL(
        {TEXTS, "", "jobs.csv:3: 'Kurztext' is 'Bohren' here, but 'Drehen' in line 2"},
        {TEXTS, "", "--columns 'sequence=Vorgang,operation=Kurztext'"},
        {PARTS, "", "--columns 'job=Order+Item no'"},
        {"Order,Line,Op,Machine,Time\n7,1,10,X,1\n7,2,10,Y,2\n8,1,10,X,1", "", "job=Order+Line"},
        {"Order,Part,Machine,Time\n7,Lid,X,1\n7,Box,Y,2", "", "job=Order+Part"},
        {"Job,Op,Machine,Pieces,Duration\nA,1,X,30,3\nA,1,Y,50,5", "", "cannot split a lot"},
        {"Job,Op,Machine,Qty,s/pc\nA,1,X,30,3\nA,1,Y,50,5", "", "cannot split a lot"});
    READS(
        {TEXTS, "columns=sequence=Vorgang,operation=Kurztext",
         "A 10 Drehen:X=1 10 Bohren:Y=2 20:Z=3"},
        {TEXTS, "columns=unread=Kurztext", "A 10:X=1|Y=2 20:Z=3"},
        {PARTS, "columns=job=Order+Item no", "7/4711 1:X=1 2:Y=2; 7/4712 1:Y=3; 8/4711 1:X=4"},
        {"Order,Part,Op,Machine,Time\n7,Lid,1,X,1\n,,2,Y,2\n,Box,1,Y,3", "columns=job=Order+Part",
         "7/Box 1:Y=3; 7/Lid 1:X=1 2:Y=2"},
        {"Job,Seq,Task,Machine,Time\nA,1,Drill 4 holes,X,1\nA,1,Cut,Y,2\nA,1,cut,Z,3\nA,2,Fit,X,4",
         "", "A 1 Drill 4 holes:X=1 1 cut:Y=2|Z=3 2:X=4"},
        {"Job,Seq,Op,Machine,Time\nA,1,101,X,1\nA,2,102,Y,2\nA,2,103,Z,3", "",
         "A 101:X=1 102:Y=2 103:Z=3"});
}

Test(plant_exports, what_belongs_to_a_machine_may_differ) {
    const char *table = "ID,Job,Op,Description,Machine,Machine name,Cost,CO2,Type,Qty,Min/pc\n"
                        "a1,A,1,Turn,X,Old lathe,12,0.5,Primary,10,1\n"
                        "b7,A,1,turn,Y,New lathe,30,0.25,Backup,10,2\nc3,A,1,,Z,,,,,,3";
    READS({table, "", "A 1:X=10|Y=20|Z=30"});
    has_warning(table, "", NULL);
    has_warning("Job,Op,Machine,Time,Code\nA,1,X,1,5\nA,1,Y,2,6", "", "so only one is run");
    has_warning("Job,Op,Part,Machine,Time\nA,1,Blank,X,1\nA,2,Gear,Y,2", "", "as one route");
}

Test(plant_exports, a_job_follows_one_version_of_its_routing) {
    write_file("r.csv", "Item,Rev,Active,Op,Machine,Duration\nGear,A,no,10,X,1\nGear,B,yes,15,Y,2\n"
                        "Pin,A,yes,10,X,3\n");
    REFUSES_ALL({"Order,Item\nN1,Gear", "routings=r.csv", "r.csv:3: 'Rev' is 'B' here, but 'A'"},
                {"Order,Item\nN1,Gear", "routings=r.csv|where=Valid=1", "has no column 'Valid'"});
    READS(
        {"Order,Item\nN1,Gear\nN2,Pin", "routings=r.csv|where=active=YES", "N1 15:Y=2; N2 10:X=3"},
        {"Order,Item,Rev\nN1,Gear,A\nN2,Gear,B", "routings=r.csv|columns=product=Item+Rev",
         "N1 10:X=1; N2 15:Y=2"});
}

Test(plant_exports, where_leaves_rows_out) {
    const char *nested = "Job,Kind,Op,State,Machine,Time\nA,x,1,C,X,1\n,,2,O,Y,2\nB,y,1,O,X,3\n"
                         ",,2,C,X,4\nC,z,1,O,X,5";
    write_file("ops.csv", "Job,Op,Machine,Time\nA,1,X,1\n,2,Y,2\nB,1,X,3\n");
    READS({nested, "where=Kind!=x", "B 1:X=3 2:X=4; C 1:X=5"},
          {nested, "where=Kind=x,Kind=z", "A 1:X=1 2:Y=2; C 1:X=5"},
          {nested, "where=Kind=y,State!=C", "B 1:X=3"},
          {"Job,Due,Plant\nA,5,1\nB,5,2", "routings=ops.csv|where=Plant=2.0", "B 1:X=3"});
    REFUSES_ALL({nested, "where=State=O", "jobs.csv:3: --where keeps this row, but not the one"});
}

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
    has_warning("Job,Machine,Start,End\nA,X" SPANS, "", "Nights count as work");
}

#define PAIRS "Job,M1,T1,M2,T2\nA,2,10,1,5\nB,1,12,,"

Test(plant_exports, machines_numbers_are_never_times) {
    READS({PAIRS, "columns=operation=*", "A 1:2=10 2:1=5; B 1:1=12"},
          {PAIRS, "columns=machine=*", "A 1:1=5|2=10; B 1:1=12"},
          {"Job,Machine,Time,Machine.1,Time.1\nA,X,1,Y,2", "columns=operation=*", "A 1:X=1 2:Y=2"},
          {"Job,Machine 1,Machine 2,Time 1 (h),Time 2 (h)\nA,X,Y,1,2",
           MINUTES "|columns=operation=*", "A 1:X=60 2:Y=120"},
          {"Job,Op,M1,M2,T1,T2\nA,1,7,,9,", "", "A 1:M1=7|T1=9"},
          {",0,1\n0,6,7\n1,8,9", "columns=operation=*", "0 1:0=6 2:1=7; 1 1:0=8 2:1=9"},
          {";Saw;Mill\nGear;6;7", "columns=operation=*", "Gear 1:Saw=6 2:Mill=7"},
          {"Job\\Machine,M1,M2\nA,6,7", "columns=operation=*", "A 1:M1=6 2:M2=7"});
    REFUSES_ALL({PAIRS, "", "pairs of a machine and its time"},
                {"Job,Machine,Time,Machine 2,Time 2\nA,X,1,Y,2", "", "pairs of a machine"},
                {"Job,Op,M1,T1,M2,T2\nA,1,1,5,2,6\nA,2,2,7,,", "", "pairs of a machine"},
                {",M1,M2\nA,6,7", "", "If it visits them all"},
                {",J1,J2\nSaw,6,7", "columns=operation=*", "the jobs seem to be the columns"},
                {"Job,O1,O2,O3\nA,1,2,3\nB,3,1,2", "columns=operation=*", "look like machines"});
}

Test(plant_exports, a_cell_may_hold_a_route) {
    const char *lists = "Job;Machines;Times\nA;X,Y;1,2\nB;Y,X,Z;3,4,5";
    READS({"Job;Routing;Time\nA;Saw -> Big mill -> Saw;1 -> 2 -> 3\nB;Saw;4",
           "columns=machine=Routing", "A 1:Saw=1 2:Big mill=2 3:Saw=3; B 1:Saw=4"},
          {"Job,Machine sequence,Durations\nA,M2-M1,5-6", "", "A 1:M2=5 2:M1=6"},
          {"Job,Machine order,Durations\nA,[2 1],[5 6.5]", "", "A 1:2=5 2:1=6.5"},
          {lists, "columns=operation=*", "A 1:X=1 2:Y=2; B 1:Y=3 2:X=4 3:Z=5"},
          {"Job,Machines,Times\nA,X|Y,1|2", "columns=machine=*", "A 1:X=1|Y=2"},
          {"Job,Eligible machines,Times\nA,X|Y,1|2", "", "A 1:X=1|Y=2"});
    REFUSES_ALL({"Job,Machines,Times\nA,X|Y,1|2", "", "that could be its route"},
                {"Job,Machine sequence,Time\nA,X|Y,1", "", "one time for each of its machines"});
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
                                            {"Hours left", "needs --now"}};
    for (size_t i = 0; i < JS_COUNT(titles); i++) {
        has_warning(js_path_format("Job,Machine,Time,%s\nA,X,8,2", titles[i][0]).text, "",
                    titles[i][1]);
    }
    has_warning("Job,Machine,Time,Status\nA,X,8,Done\nB,X,1,Open", "", "needs --now");
    has_warning("Job,Machine,Time,Status\nA,X,8,Done\nB,X,1,Done", "", NULL);
    has_warning("Job,Op,Machine,Time,Setup,Family\nA,1,X,1,2,V12\nA,2,Y,1,3,", "",
                "line 3 has a set-up and no family");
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
    has_warning("Job,Machine,Time,Priority\nA,X,1,1", "columns=weight=Priority",
                "If 1 is the highest");
}
