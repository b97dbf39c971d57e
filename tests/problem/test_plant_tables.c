/* Tables as plants have them. Each case is a file, its options, and the routes that it means. */
#include "support/jobs.h"

TestSuite(plant_tables, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define HEAD "Job;Step;Machine;Duration\n"
#define MINUTES "time_unit=minutes"

Test(plant_tables, a_cell_may_list_machines) {
    write_file("shop.json", "{\"groups\": {\"Cut/Bend\": [\"P1\", \"P2\"]}}");
    READS({HEAD "A;1;M1|M2;5", "", "A 1:M1=5|M2=5"},
          {HEAD "A;1;\"Saw; Mill\";5", "", "A 1:Mill=5|Saw=5"},
          {HEAD "A;1;Saw or Mill;5\nA;2;Saw;1", "", "A 1:Mill=5|Saw=5 2:Saw=1"},
          {HEAD "A;1;Lathe 1/2/3;5,5", "", "A 1:Lathe 1=5.5|Lathe 2=5.5|Lathe 3=5.5"},
          {HEAD "A;1;[0 2];5\nA;2;(1, 2);3", "", "A 1:0=5|2=5 2:1=3|2=3"},
          {HEAD "A;1;{'Saw, big', 'Mill'};5", "", "A 1:Mill=5|Saw, big=5"},
          {HEAD "A;1;M1 M3;5\nA;2;M1-M3;2\nB;1;M1;1\nB;2;M3;1", "",
           "A 1:M1=5|M3=5 2:M1=2|M2=2|M3=2; B 1:M1=1 2:M3=1"},
          {"job,op,machines,times\nA,1,\"M1,M2\",\"5,7\"\nA,2,[M1],[2.5]", "",
           "A 1:M1=5|M2=7 2:M1=2.5"},
          {HEAD "A;1;M1/M2;5/7,5", "", "A 1:M1=5|M2=7.5"},
          /* These are single names. */
          {HEAD "A;1;Q/A;5\nA;2;Mill (5-axis, large);1\nA;3;Turning & Milling;1\nA;4;CNC-1;1", "",
           "A 1:Q/A=5 2:Mill (5-axis, large)=1 3:Turning & Milling=1 4:CNC-1=1"},
          {HEAD "A;1;Cut/Bend;5", "shop=shop.json", "A 1:P1=5|P2=5"},
          {HEAD "A;1;M1/M2;5", "names=exact", "A 1:M1/M2=5"},
          {"job,release,due,weight,operation,machine,processing_time\nA,0,9,1,1,Wash/Dry,5", "",
           "A 1:Wash/Dry=5"});
}

Test(plant_tables, a_sequence_orders_the_route_if_it_is_one) {
    READS(
        {"job,op_id,seq,machine,time\nA,9,1,X,1\nA,3,2,Y,2", "", "A 1:X=1 2:Y=2"},
        {"Job,TaskID,Step,Machine,Duration\nA,T9,20,X,1\nA,T12,10,Y,2", "", "A 10:Y=2 20:X=1"},
        {"job_id,operation_id,order,machine,duration\nA,9,0,X,1\nA,3,1,Y,2", "", "A 0:X=1 1:Y=2"},
        {"Job,Operation,Op no,Machine,Duration\nA,Weld,20,X,1\nA,Cut,10,Y,2", "",
         "A 10:Y=2 20:X=1"},
        {"Job,Operation,Sequence,Machine,Duration\nA,50,1,X,1\nA,20,2,Y,2\nB,20,1,Y,3", "",
         "A 1:X=1 2:Y=2; B 1:Y=3"},
        /* The id is the row's, and two rows are candidates. */
        {"job,operation_id,sequence,machine,duration\nA,1,1,X,1\nA,2,1,Y,2\nA,3,2,X,3", "",
         "A 1:X=1|Y=2 2:X=3"},
        /* It is the same for a whole job, or it agrees, or it is a place in a queue. */
        {"Job,Operation,Sequence,Machine,Duration\nA,20,0,X,1\nA,10,0,Y,2", "", "A 10:Y=2 20:X=1"},
        {"Job,Operation,Sequence,Machine,Duration\nA,10,1,X,1\nA,20,2,Y,2", "", "A 10:X=1 20:Y=2"},
        {"Job,Operation,Sequence,Machine,Duration\nA,1,2,X,1\nA,2,1,Y,2\nB,1,2,Y,3\nB,2,3,X,4", "",
         "A 1:X=1 2:Y=2; B 1:Y=3 2:X=4"});
}

Test(plant_tables, steps_may_be_labels_or_missing) {
    READS({HEAD "A;Op 100;X;1\nA;op20;Y;2", "", "A op20:Y=2 Op 100:X=1"},
          {HEAD "A;10b;X;1\nA;10a;Y;2\nA;9;Z;3", "", "A 9:Z=3 10a:Y=2 10b:X=1"},
          {HEAD "A;2;X;1\nA;1,5;Y;2\nA;1;Z;3", "", "A 1:Z=3 1,5:Y=2 2:X=1"},
          {HEAD "A;1.10;X;1\nA;1.9;Y;2\nA;1.1;Z;3", "", "A 1.1:Z=3 1.9:Y=2 1.10:X=1"},
          {HEAD "A;O1_2;X;1\nA;O1_1;Y;2", "", "A O1_1:Y=2 O1_2:X=1"},
          {HEAD "A;Weld;X;1\nA;Weld;Y;2\nA;Cut;Z;3\nA;Weld;X;4", "",
           "A Weld:X=1|Y=2 Cut:Z=3 Weld:X=4"},
          {"Job;Machine;Duration\nA;Y;1\nB;X;2\nA;X/Y;3\nA;Y;4", "",
           "A 1:Y=1 2:X=3|Y=3 3:Y=4; B 1:X=2"},
          {HEAD "A;1;X;1\nB;3;X;2", "columns=sequence=Step", "A 1:X=1; B 3:X=2"});
    REFUSES_ALL({HEAD "A;1;X;1\nA;3;X;1\nB;1;X;1\nB;2;X;1\nB;3;X;1", "",
                 "jobs.csv:3: job 'A' has operation 3 but no operation 2"},
                {HEAD "A;10;X;1\nA;tbd;X;1\nA;20;X;1", "", "jobs.csv:3: operation is 'tbd'"});
}

Test(plant_tables, a_time_for_each_piece_is_multiplied) {
    READS(
        {"Job;Lot size;Step;Machine;Run (min/pc);Setup (h)\nA;50;1;X;0,2;1\n;;2;Y;2", "",
         "A 1:X=10+60 2:Y=100"},
        {"Job;Step;Machine;SecondsPerPiece;Qty\nA;1;X;12;\nA;2;Y;3;600", MINUTES,
         "A 1:X=120 2:Y=30"},
        {"Job;Step;Machine;Hours per 100 pcs;Quantity\nA;1;X;2;50", MINUTES, "A 1:X=60"},
        {"Job;Step;Machine;Rate (pcs/h);Quantity\nA;1;X;120;50", MINUTES, "A 1:X=25"},
        {"Job;Step;Machine;Run time;Base quantity;Order qty\nA;1;X;6;10;50", "", "A 1:X=30"},
        {"Job;Step;Machine;unit_time;Duration;qty\nA;1;X;2;;5\nA;2;Y;;90;5", "", "A 1:X=10 2:Y=90"},
        {"Job;Step;Machine;Time;Unit;Qty\nA;1;X;2;min/pc;5\nA;2;Y;1;h;5", MINUTES,
         "A 1:X=10 2:Y=60"},
        {"Job;Step;Machine;te;n\nA;1;X;2;5", "columns=time_per_piece=te,quantity=n", "A 1:X=10"},
        {"Job;Step;Machine;Time per piece;Duration;Qty\nA;1;X;2;11;5", "", "A 1:X=11"});
    REFUSES_ALL({"Job;Step;Machine;Time per piece\nA;1;X;2", "",
                 "jobs.csv:2: this time is for each piece, but there is no quantity"},
                {"Job;Step;Machine;Cycle time;Qty\nA;1;X;2;4\nB;1;X;2;", "",
                 "jobs.csv:3: this time is for each piece, but job 'B'"});
}

Test(plant_tables, units_count_wherever_they_stand) {
    READS({"Job;Step;Machine;RunTimeHrs;SETUP_MINUTES\nA;1;X;1,5;10", MINUTES, "A 1:X=90+10"},
          {"Job;Step;Machine;Processing time in seconds;Set-up [h]\nA;1;X;90;1", MINUTES,
           "A 1:X=1.5+60"},
          {"Auftrag;Vorgang;Arbeitsplatz;Dauer;Einheit;Rüstzeit;Einheit\nA;10;X;2;STD;5;MIN",
           MINUTES, "A 10:X=120+5"},
          {"Job;Step;Machine;Duration;UoM\nA;1;X;2;h\nA;2;X;30;min", "", "A 1:X=120 2:X=30"},
          {"Job;Step;Machine;Duration;Qty;Unit\nA;1;X;2;7;pcs", "", "A 1:X=2"},
          {"Job;Step;Machine;Duration;Setup time\n-;No.;;[h];[min]\nA;1;X;2;5", MINUTES,
           "A 1:X=120+5"},
          {HEAD "A;1;X;1h 30m\nA;2;X;PT45M\nA;3;X;1 days 01:00:00\nA;4;X;1,5 h", "",
           "A 1:X=90 2:X=45 3:X=1500 4:X=90"},
          {"Job;Step;Machine;Cycle (min:sec);Qty\nA;1;X;4:30;2", MINUTES, "A 1:X=9"},
          {HEAD "A;1;X;4:30", "time_unit=s|columns=processing_time=Duration (mm:ss)", "A 1:X=270"},
          {HEAD "A;1;X;4:30", MINUTES, "A 1:X=270"});
    REFUSES_ALL(
        {HEAD "A;1;X;4:30", "time_unit=s", "could be h:mm or m:ss"},
        {"Job;Step;Machine;Cycle time;Qty\nA;1;X;4:30;2", MINUTES,
         "--columns 'time_per_piece=Cycle time (mm:ss)'"},
        {"Job;Step;Machine;Duration (mm:ss)\nA;1;X;60:00:00", MINUTES,
         "may have taken minutes for hours"},
        {"Job;Step;Machine;Duration;Unit\nA;1;X;2;h\nA;2;X;3;\nA;3;X;1;h", MINUTES,
         "jobs.csv:3: processing_time has no unit"},
        {"Job;Step;Machine;Duration;Unit;Due\nA;1;X;2;h;90\nA;2;X;3;min", "", "'90' has no unit"},
        {HEAD "A;1;X;2 h\nA;2;X;30", "",
         "jobs.csv:3: processing_time is '30', and only some times have a unit"});
}

Test(plant_tables, names_that_differ_in_case_or_spaces_are_one) {
    write_file("shop.json", "{\"machines\": [\"m1\", \"M1\", \"Säge\"]}");
    READS(
        {HEAD "WO 1;1;Lathe 1;1\nwo\u00A01;2;LATHE1;2\nWO 1;3;Lathe 1;3", "",
         "WO 1 1:Lathe 1=1 2:Lathe 1=2 3:Lathe 1=3"},
        {HEAD "A;1;SA\u0308GE;1\nA;2;m1;1\nA;3;M1;1", "shop=shop.json", "A 1:Säge=1 2:m1=1 3:M1=1"},
        {HEAD "a;1;X;1\na;2;Y;2\nA;1;Y;3\nA;2;X;4", "", "A 1:Y=3 2:X=4; a 1:X=1 2:Y=2"},
        {HEAD "A;1;M1 1;1\nA;2;M11;1", "", "A 1:M1 1=1 2:M11=1"},
        {HEAD "A;1;x;1\nA;2;X;1", "names=exact", "A 1:x=1 2:X=1"});
    REFUSES_ALL(
        {HEAD "A;1;X;1\nA;2;X;1\na;1;Y;1", "", "jobs.csv:4: 'a' differs from 'A' only in case"});
}

Test(plant_tables, machines_may_be_columns) {
    write_file("shop.json", "{\"machines\": [\"Saw\", \"Mill\"]}");
    READS(
        {"Job,Step,Saw (h),Mill (min),Notes\nA,1,1,,x\nA,2,n/a,5", MINUTES, "A 1:Saw=60 2:Mill=5"},
        {"Job,Step,Saw,Mill,Length\nA,1,1,2,70", "shop=shop.json", "A 1:Mill=2|Saw=1"},
        {"Job,Due,Time M1,Time M2,Cost\nA,9,1,2,70\nA,,3,4,5", "", "A 1:M1=1|M2=2 2:M1=3|M2=4"},
        {"Job,M1,M2\nA,1,2", "columns=machine=*", "A 1:M1=1|M2=2"},
        {"Job,Saw,Mill,Drill\nA,1,0,2", "columns=operation=*", "A 1:Saw=1 2:Drill=2"});
    REFUSES_ALL(
        {"Job,M1,M2\nA,1,2\nB,3,4", "", "If it visits them all"},
        {"Job,Step,Platz,Vorgabe\nA,1,3,20\nA,2,0,30", "", "the header has no column 'machine'"},
        {"Job,Step,Machine 1,Time 1,Machine 2,Time 2\nA,1,1,5,2,6", "",
         "the header has no column 'machine'"},
        {"Job,Step,M1,M2\nA,1,0,-", "", "jobs.csv:2: no machine has a time"});
}

Test(plant_tables, totals_and_remarks_are_left_out) {
    READS({HEAD "A;1;X;1\nA Total;;;1\nB;1;X;2\n;;Grand total;3\nPrinted: 2 March", "",
           "A 1:X=1; B 1:X=2"},
          {HEAD "A;1;X;1\nA;2;X;2\n;;;3", "", "A 1:X=1 2:X=2"},
          {HEAD "Total;1;X;1", "", "Total 1:X=1"},
          {"Job;Due;Step;Machine;Duration\nA;50\n;;1;X;1\n;;2;Y;2", "", "A 1:X=1 2:Y=2"});
    REFUSES_ALL({HEAD "A;1;X;1\nB", "", "jobs.csv:3: job 'B' has no operation"},
                {HEAD "A;1;X;1\nOrder number: B\n;2;X;1", "", "jobs.csv:4: job is empty"},
                {HEAD "A;1;#N/A;1", "", "jobs.csv:2: 'Machine' is #N/A"});
}

Test(plant_tables, orders_take_their_products_routes) {
    write_file("r.csv",
               "Item;Op;Work center;Min/pc;Setup\nGear;10;X/Y;0,5;4\nGear;20;X;1\nPin;10;Y;2\n");
    write_file("whole.csv", "Part,Op,Machine,Run time\nGear,10,X,5\n");
    write_file("ops.csv", HEAD "N1;1;X;5\nN2;1;Y;6\n");
    READS({"Order,Item,Qty\nN1,Gear,10\nN2,PIN,3\nN1,Pin,1\nTotal,,14", "routings=r.csv",
           "N1 10:X=5+4|Y=5+4 20:X=10; N1/2 10:Y=2; N2 10:Y=6"},
          {"Article,Count\nPin,2\nPin,2", "routings=r.csv", "Pin 10:Y=4; Pin/2 10:Y=4"},
          {"Order,Part,Qty\nN1,Gear,10", "routings=whole.csv|columns=time_per_piece=Run time",
           "N1 10:X=50"},
          {"Order,Release\nN1,7\nN2,0", "routings=ops.csv", "N2 1:Y=6; N1 1:X=5"});
    REFUSES_ALL(
        {"Order,Item,Qty\nN1,Cog,10", "routings=r.csv",
         "jobs.csv:2: the product 'Cog' has no routing in r.csv"},
        {"Order,Item,Qty\nN1,Pin,1\nN1,Pin,1", "routings=r.csv",
         "jobs.csv:3: order 'N1' is the same in line 2"},
        {"Order,Part,Qty\nN1,Gear,10", "routings=whole.csv",
         "whole.csv:1: the orders have quantities"},
        {"Order,Due\nN1,7\nN3,9", "routings=ops.csv", "jobs.csv:3: job 'N3' has no operation"},
        {"Order,Item,Qty\nN1,Pin,1", "", "name their routings with --routings"});
}

#define LOG "Case;Activity;Resource;Start;End\n"
#define AT(time) "2026-03-02 " time

Test(plant_tables, events_make_operations) {
    write_file("shop.json", "{\"time_unit\": \"minutes\", \"groups\": {\"Turn\": [\"M1\", \"M2\"]},"
                            "\"shifts\": [{\"from\": \"06:00\", \"to\": \"14:00\"}]}");
    READS(
        {LOG "A;Weld;W;" AT("09:00;") AT("09:30\n") "A;Cut;S;" AT("08:00;")
             AT("08:10\n") "A;Cut;S;" AT("07:00;") AT("07:20\n") "A;Cut;S;" AT("08:05;")
                 AT("08:15\n") "A;Cut;S;" AT("10:00;") AT("10:01"),
         "", "A 1:S=35 2:W=30 3:S=1"},
        {LOG "A;Turn - Machine 1;Machine 1;" AT("07:00;") AT("07:20"), "time_unit=h",
         "A 1:Machine 1=0.3333333333"},
        {LOG
         "A;Turn;M1;" AT("13:00;") "2026-03-03 07:00\nA;Wash;M3;2026-03-03 13:30;2026-03-03 14:30",
         "shop=shop.json", "A 1:M1=120|M2=120 2:M3=60"},
        {"Order;Machine;Date;From;To\nA;X;2026-03-02;23:30;0:15", "", "A 1:X=45"},
        {"Order;Machine;Start date;Start time;End date;End "
         "time\nA;X;2026-03-02;8:00;2026-03-03;8:00",
         "", "A 1:X=1440"},
        {"case:concept:name,concept:name,org:resource,lifecycle:transition,time:timestamp\n"
         "A,Cut,S,start," AT("07:00\n") "A,Cut,S,complete," AT("07:10\n") "A,Cut,S,start," AT(
             "07:30\n") "A,Weld,W,start," AT("07:35\n") "A,Cut,S,complete," AT("07:35\n") "A,Weld,"
                                                                                          "W,"
                                                                                          "complete"
                                                                                          "," AT(
                                                                                              "0"
                                                                                              "8"
                                                                                              ":"
                                                                                              "0"
                                                                                              "0"),
         "", "A 1:S=15 2:W=25"},
        {"job,operation,machine,start,end\nA,2,X,5,9\nA,1,X,0,5", "", "A 1:X=5 2:X=4"});
    REFUSES_ALL({LOG "A;Cut;S;" AT("09:00;") AT("08:00"), "",
                 "jobs.csv:2: this event ends before it starts"},
                {LOG "A;Cut;S;24:00.0;43:00.0", "", "jobs.csv:2: started_at is '24:00.0'"});
}

#define TAILLARD                                                                                   \
    "Nb of jobs, Nb of Machines, Time seed\n 2 2 17\nTimes\n 1 2\n 3 4\nMachines\n 2 1\n 1 2\n"

Test(plant_tables, benchmark_files_in_their_authors_layouts) {
    READS({TAILLARD, "", "1 1:2=1 2:1=2; 2 1:1=3 2:2=4"},
          {"2 2\n1 2\n3 4\n2 1\n1 2\n", "", "1 1:2=1 2:1=2; 2 1:1=3 2:2=4"},
          {"number of jobs, number of machines, seed :\n3 2 9\nprocessing times :\n1 2 3\n4 5 6\n",
           "", "1 1:1=1 2:2=4; 2 1:1=2 2:2=5; 3 1:1=3 2:2=6"},
          {"1 2\n0 5 1 6 -1\n", "", "1 1:0=5 2:1=6"});
    write_file("two.txt", "Jobs, machines\n1 1\nTimes\n7\nMachines\n1\n" TAILLARD);
    HAS_ROUTES(read_jobs_at("two.txt:1", NULL), "1 1:1=7");
    REFUSES(read_jobs_at("two.txt", NULL),
            "it holds 2 instances; choose one with two.txt:NAME, from 1, 2");
    write_file("or.txt", "2 files\n+++\ninstance a\n+++\n1x1 made up\n1 1\n0 3\n+++\ninstance "
                         "b\n+++\n1 1\n0 4\n+++ EOF\n7\n");
    HAS_ROUTES(read_jobs_at("or.txt:a", NULL), "1 1:0=3");
    HAS_ROUTES(read_jobs_at("or.txt:B", NULL), "1 1:0=4");
    REFUSES(read_jobs_at("or.txt:c", NULL), "none is c");
}
