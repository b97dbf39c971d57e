/* Rows with one job and step are a choice of machines only if nothing else tells them apart. Where
 * a message advises a flag, a second case follows that advice. */
#include "support/jobs.h"

TestSuite(alternatives, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define TEXTS                                                                                      \
    "Auftrag;Vorgang;Kurztext;Arbeitsplatz;Dauer\nA;10;Drehen;X;1\nA;10;Bohren;Y;2\nA;20;Prüfen;"  \
    "Z;3"
#define PARTS                                                                                      \
    "Order,Item no,Op,Machine,Time\n7,4711,1,X,1\n7,4711,2,Y,2\n7,4712,1,Y,3\n8,4711,1,X,4"

Test(alternatives, rows_of_one_step_are_alternatives_only_if_nothing_else_differs) {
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

Test(alternatives, what_belongs_to_a_machine_may_differ) {
    const char *table = "ID,Job,Op,Description,Machine,Machine name,Cost,CO2,Type,Qty,Min/pc\n"
                        "a1,A,1,Turn,X,Old lathe,12,0.5,Primary,10,1\n"
                        "b7,A,1,turn,Y,New lathe,30,0.25,Backup,10,2\nc3,A,1,Turn,Z,,,,,,3";
    READS({table, "", "A 1:X=10|Y=20|Z=30"});
    WARNS({table, "", NULL});
    WARNS({"Job,Op,Machine,Time,Code\nA,1,X,1,5\nA,1,Y,2,6", "", "so only one is run"});
    WARNS({"Job,Op,Part,Machine,Time\nA,1,Blank,X,1\nA,2,Gear,Y,2", "", "as one route"});
}

Test(alternatives, a_job_follows_one_version_of_its_routing) {
    write_file("r.csv", "Item,Rev,Active,Op,Machine,Duration\nGear,A,no,10,X,1\nGear,B,yes,15,Y,2\n"
                        "Pin,A,yes,10,X,3\n");
    REFUSES_ALL({"Order,Item\nN1,Gear", "routings=r.csv", "r.csv:3: 'Rev' is 'B' here, but 'A'"},
                {"Order,Item\nN1,Gear", "routings=r.csv|where=Valid=1", "has no column 'Valid'"});
    READS(
        {"Order,Item\nN1,Gear\nN2,Pin", "routings=r.csv|where=active=YES", "N1 15:Y=2; N2 10:X=3"},
        {"Order,Item,Rev\nN1,Gear,A\nN2,Gear,B", "routings=r.csv|columns=product=Item+Rev",
         "N1 10:X=1; N2 15:Y=2"});
}

#define WITH(title) "Job,Op,Machine,Time," title "\n"
#define TWO(title, first, second) WITH(title) "A,10,X,1," first "\nA,10,Y,2," second
#define BASE WITH("Version Code") "A,10,X,1,\nA,20,Y,2,\nA,10,Z,3,V1\nB,10,X,4,"

Test(alternatives, an_empty_cell_differs_from_a_value) {
    REFUSES_ALL({BASE, "", "jobs.csv:4: 'Version Code' is 'V1' here, but empty in line 2"},
                {BASE, "", "--where 'Version Code!=V1' leaves"},
                {WITH("Version") "A,10,X,1,\nA,15,Y,2,V1", "", "two versions"},
                {WITH("Version") "A,10,X,1,V1\nA,20,Y,2,V1\nA,10,Z,3,", "", "two versions"},
                {TWO("Sub Job", "", "1"), "", "'job=Job+Sub Job'"},
                {TWO("Description", "", "Deburr"), "", "'sequence=Op,operation=Description'"},
                {WITH("Description") "A,10,X,1,Cut\nA,20,Y,2,Fit\nA,10,Z,3,", "", "a step of its"});
    READS({BASE, "where=Version Code!=V1", "A 10:X=1 20:Y=2; B 10:X=4"},
          {TWO("Sub Job", "", "1"), "columns=job=Job+Sub Job", "A 10:X=1; A/1 10:Y=2"},
          {TWO("Description", "", "Deburr") "\nA,20,X,3,Fit",
           "columns=sequence=Op,operation=Description", "A 10:X=1 10 Deburr:Y=2 20:X=3"});
    WARNS({TWO("Description", "Turn", ""), "", "so only one is run"},
          {TWO("Remark", "", "if X is down"), "", NULL},
          {WITH("Version") "A,10,X,1,V1\nA,20,Y,2,", "", NULL},
          {WITH("Description") "A,10,X,1,Turn\n,,Y,2,\n,20,Z,3,Fit", "", NULL});
}

Test(alternatives, only_a_count_of_rows_may_differ_in_each) {
    REFUSES_ALL({TWO("Drawing No", "4711", "4712"), "", "'job=Job+Drawing No'"},
                {TWO("Line No.", "10000", "20000") "\nB,10,X,3,30000", "", "'job=Job+Line No.'"},
                {TWO("Line No.", "1", "2") "\nB,10,X,3,3", "", "'unread=Line No.'"});
    WARNS({TWO("Row No.", "1", "2"), "", NULL}, {TWO("Record ID", "k7", "m2"), "", NULL},
          {TWO("Routing Line ID", "k7", "m2"), "", "so only one is run"});
}

Test(alternatives, a_rank_is_all_that_its_cell_says) {
    REFUSES_ALL({TWO("Text", "Primary cut", "Secondary cut"), "", "'Text' is 'Secondary cut'"},
                {TWO("Text", "Drill", "Fit backup ring"), "", "operation=Text"});
    WARNS({TWO("Use", "Standard", "Backup machine"), "", NULL},
          {TWO("Use", "", "Backup"), "", NULL});
}

Test(alternatives, a_column_is_the_machines_only_if_it_follows_the_machine) {
    REFUSES_ALL({TWO("Resource Activity", "Setup", "Run"), "", "operation=Resource Activity"},
                {TWO("Resource Type", "Machine", "Labor"), "", "the shop file's 'resources'"},
                {TWO("Group", "Rough", "Fine") "\nB,10,X,3,Fine", "", "'Group' is 'Fine'"});
    WARNS({TWO("Manufacturer", "Haas", "DMG") "\nB,10,X,3,Haas", "", NULL},
          {TWO("Group", "Old", "New"), "", NULL},
          {TWO("Resource Type", "CNC", "Manual"), "", "so only one is run"},
          {TWO("Status", "Available", "Busy"), "", NULL});
    READS({TWO("Qty Completed", "40", "0"), "", "A 10:X=1|Y=2"});
}

#define ROUTES WITH("Alternative") "A,10,X,1,1\nA,20,Y,2,1\nA,10,Z,3,2\nA,20,X,4,2"
#define ROUTINGS WITH("Routing") "A,10,X,1,STD\nA,10,Y,2,ALT\nB,10,X,3,STD"

Test(alternatives, a_column_may_number_whole_routes) {
    REFUSES_ALL({ROUTES, "", "--where 'Alternative!=1' or --where 'Alternative!=2' leaves"},
                {WITH("Alt") "A,10,X,1,1\nA,10,Y,2,2\nA,15,Z,3,2\nA,20,X,4,1", "", "two versions"},
                {ROUTINGS, "", ". --where 'Routing!=ALT' leaves"},
                {WITH("Routing") "A,10,X,1,STD\nA,15,Y,2,ALT", "", "--where 'Routing!=ALT'"},
                {WITH("ECN Rev") "A,10,X,1,A\nA,20,Y,2,A\nA,15,Z,3,B", "", "two versions"},
                {TWO("Version", "1", "2") "\nB,10,X,3,1\nC,10,X,3,2", "", "Delete the rows"});
    READS({ROUTES, "where=Alternative!=1", "A 10:Z=3 20:X=4"},
          {ROUTINGS, "where=Routing!=ALT", "A 10:X=1; B 10:X=3"},
          {WITH("Alt") "A,10,X,1,1\nA,20,Y,2,1\nA,20,Z,3,2", "", "A 10:X=1 20:Y=2|Z=3"},
          {WITH("Alt") "A,10,X,1,1\nA,10,Y,2,2\nA,20,Y,3,1\nA,20,Z,4,2", "",
           "A 10:X=1|Y=2 20:Y=3|Z=4"});
    WARNS({WITH("Work Instruction Rev") "A,10,X,1,A\nA,20,Y,2,A\nA,30,Z,3,C", "", NULL},
          {WITH("Modified Version") "A,10,X,1,3\nA,20,Y,2,7\nA,30,Z,3,3", "", NULL});
}

Test(alternatives, a_lot_is_not_split_by_weight_or_share) {
    REFUSES_ALL({TWO("Kg", "12.5", "7.5"), "", "cannot split a lot"},
                {TWO("Share %", "0.6", "0.4"), "", "cannot split a lot"},
                {TWO("Share %", "50", "50"), "", "cannot split a lot"});
    WARNS({TWO("Share %", "100", "100"), "", NULL}, {TWO("Max kg", "12.5", "7.5"), "", NULL},
          {TWO("Z", "1.5", "2.5"), "", "so only one is run"});
}

#define FROM_2026 "time_unit=hours|start=2026-04-13 00:00"
#define RETIRED WITH("Valid To") "A,10,X,1,\nA,15,Y,2,2020-12-31\nA,20,Z,3,"

Test(alternatives, a_row_that_is_no_longer_valid_is_not_run) {
    REFUSES_ALL({TWO("Valid To", "2020-12-31", ""), "", "--where 'Valid To!=2020-12-31'"},
                {TWO("Valid To", "9999-12-31", "2020-12-31"), "", "--where 'Valid To!=2020-12-31'"},
                {RETIRED, FROM_2026, "--where 'Valid To!=2020-12-31'"},
                {TWO("Status", "Certified", "Obsolete"), "", "--where 'Status!=Obsolete'"});
    READS({RETIRED, "where=Valid To!=2020-12-31", "A 10:X=1 20:Z=3"});
    WARNS({RETIRED, "", "'Valid To' is '2020-12-31'"},
          {TWO("Valid To", "2030-12-31", ""), FROM_2026, "so only one is run"},
          {TWO("Valid To", "9999-12-31", ""), "", NULL});
}

#define SUB_OPS WITH("Sub Op") "A,10,Y,2,2\nA,10,X,1,1\nA,20,Z,3,1\nA,10,Z,4,2"

Test(alternatives, a_step_may_have_numbered_parts) {
    REFUSES_ALL({SUB_OPS, "", "'sequence=Op,operation=Sub Op'"});
    READS({SUB_OPS, "columns=sequence=Op,operation=Sub Op", "A 10 1:X=1 10 2:Y=2|Z=4 20:Z=3"},
          {WITH("Text") "A,10,X,1,Turn\nA,10,Y,2,\nA,10,Z,3,Drill\nA,20,X,4,Fit",
           "columns=sequence=Op,operation=Text", "A 10 Turn:X=1|Y=2 10 Drill:Z=3 20:X=4"});
}
