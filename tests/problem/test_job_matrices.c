/* Tables that give each job one row: a matrix of times, pairs of columns, and lists in cells. */
#include "support/jobs.h"

TestSuite(job_matrices, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define MINUTES "time_unit=minutes"
#define ALL "columns=operation=*"
#define PAIRS "Job,M1,T1,M2,T2\nA,2,10,1,5\nB,1,12,,"

Test(job_matrices, machines_numbers_are_never_times) {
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

Test(job_matrices, a_cell_may_hold_a_route) {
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

#define POLISH "Job,Maszyna 1,Czas 1,Maszyna 2,Czas 2\nA,2,10,1,5"

Test(job_matrices, pairs_may_have_any_titles) {
    READS({"Job,Op1 Machine,Op1 Time,Op2 Machine,Op2 Time\nA,2,10,1,5", ALL, "A 1:2=10 2:1=5"},
          {"Job,WC1,Hrs1,WC2,Hrs2\nA,20,1,10,2", MINUTES "|" ALL, "A 1:20=60 2:10=120"},
          {"Job,1st Machine,1st Time,2nd Machine,2nd Time\nA,2,10,1,5", ALL, "A 1:2=10 2:1=5"},
          {"Job,Machine A,Time A,Machine B,Time B\nA,2,10,1,5", ALL, "A 1:2=10 2:1=5"},
          {POLISH, ALL ",machine=Maszyna 1,processing_time=Czas 1", "A 1:2=10 2:1=5"},
          {"Job,Saw 1,Mill 1,Saw 2,Mill 2\nA,2,10,1,5", ALL ",processing_time=*",
           "A 1:Saw 1=2 2:Mill 1=10 3:Saw 2=1 4:Mill 2=5"},
          {"Job,Saw 1,Saw 2,Mill 1,Mill 2\nA,2,10,1,5", ALL,
           "A 1:Saw 1=2 2:Saw 2=10 3:Mill 1=1 4:Mill 2=5"},
          {"Job,Op,Saw 1,Mill 1,Saw 2,Mill 2\nA,1,2,,1,", "", "A 1:Saw 1=2|Saw 2=1"});
    REFUSES_ALL({POLISH, ALL, "--columns 'machine=Maszyna 1,processing_time=Czas 1'"},
                {POLISH, ALL, "--columns 'processing_time=*'"},
                {"Job,First machine,First time,Second machine,Second time\nA,2,10,1,5", "",
                 "pairs of a machine"},
                {"Job,Tid 1,Tid 2,Maskin 1,Maskin 2\nA,10,5,X,Y", ALL,
                 "'machine=Maskin 1,processing_time=Tid 1'"});
}

Test(job_matrices, the_rows_are_the_jobs) {
    write_file("shop.json", "{\"machines\": [\"Saw\", \"Mill\"]}");
    REFUSES_ALL(
        {",A,B,C\nMachine 1,6,7,8\nMachine 2,5,4,9", ALL, "the jobs seem to be the columns"},
        {",Job A,Job B\nSaw,6,7", ALL, "the jobs seem to be the columns"},
        {",A,B\nSaw,6,7", ALL "|shop=shop.json", "the jobs seem to be the columns"},
        {"Machines\\Jobs,A,B\nSaw,6,7", ALL, "the jobs seem to be the columns"},
        {"Jobs\\Machines,Saw,Mill\nA,6,7", "", "If it visits them all"});
    READS({"Job,Saw,Mill\nM1,6,7", ALL, "M1 1:Saw=6 2:Mill=7"},
          {"Unnamed: 0,Saw,Mill\nA,6,7", ALL, "A 1:Saw=6 2:Mill=7"},
          {"Unnamed: 0,0,1\nA,6,7", ALL, "A 1:0=6 2:1=7"},
          {"Jobs\\Machines,Saw,Mill\nA,6,7", ALL, "A 1:Saw=6 2:Mill=7"},
          {"Machine/Job,M1,M2\nA,6,7", ALL, "A 1:M1=6 2:M2=7"});
}

Test(job_matrices, times_may_look_like_machines) {
    const char *table = "Job,M1,M2,M3\nA,1,2,3\nB,3,1,2";
    REFUSES_ALL({table, ALL, "--columns 'processing_time=*'"});
    READS({table, ALL ",processing_time=*", "A 1:M1=1 2:M2=2 3:M3=3; B 1:M1=3 2:M2=1 3:M3=2"});
}
