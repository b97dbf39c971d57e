/* --where leaves rows out, and loses nothing else. */
#include "support/jobs.h"

TestSuite(row_filter, .init = enter_scratch_folder, .fini = leave_scratch_folder);

Test(row_filter, where_leaves_rows_out) {
    const char *nested = "Job,Kind,Op,State,Machine,Time\nA,x,1,C,X,1\n,,2,O,Y,2\nB,y,1,O,X,3\n"
                         ",,2,C,X,4\nC,z,1,O,X,5";
    write_file("ops.csv", "Job,Op,Machine,Time\nA,1,X,1\n,2,Y,2\nB,1,X,3\n");
    READS({nested, "where=Kind!=x", "B 1:X=3 2:X=4; C 1:X=5"},
          {nested, "where=Kind=x,Kind=z", "A 1:X=1 2:Y=2; C 1:X=5"},
          {nested, "where=Kind=y,State!=C", "B 1:X=3"},
          {"Job,Due,Plant\nA,5,1\nB,5,2", "routings=ops.csv|where=Plant=2.0", "B 1:X=3"});
    READS({nested, "where=State=O", "A 2:Y=2; B 1:X=3; C 1:X=5"});
    REFUSES_ALL({"Job,Op,Hold,Machine,Time\nA,1,x,X,1\n,2,,Y,2\nB,1,,X,3", "where=Hold!=x",
                 "jobs.csv:3: --where keeps this row, but not the one"});
}

#define NESTED                                                                                     \
    "Job,Release,Due,Weight,Version,Op,Machine,Time\nA,3,20,5,1,10,X,1\n,,,,,20,Y,2\n,,,,2,10,Y,"  \
    "3\n,,,,,20,Z,4"

static void has_facts(const char *content, double release, double due, double weight) {
    js_instance *instance = read_jobs(content, "where=Version!=1");
    MUST(instance);
    cr_expect_eq(instance->jobs[0].release, release, "%s", content);
    cr_expect_eq(instance->operations[0].due, due, "%s", content);
    cr_expect_eq(instance->operations[0].weight, weight, "%s", content);
    js_instance_destroy(instance);
}

Test(row_filter, a_job_keeps_what_only_a_row_that_is_left_out_says) {
    has_facts("Job,Release,Due,Weight,Version,Op,Machine,Time\nA,3,20,5,1,10,X,1\nA,,,,2,10,Y,3", 3,
              20, 5);
    has_facts("Job,Release,Due,Weight,Version,Op,Machine,Time\nA,3,bad,5,1,10,X,1\nA,,30,,2,10,Y,3",
              3, 30, 5);
    has_facts(NESTED, 3, 20, 5);
    READS({NESTED, "where=Version=2", "A 10:Y=3 20:Z=4"},
          {NESTED, "where=Version!=2", "A 10:X=1 20:Y=2"},
          {"Job,Part,Qty,Version,Machine,Min/pc\nA,Lid,6,1,X,1\nA,Lid,,2,Y,3",
           "where=Version=2|columns=job=Job+Part", "A/Lid 1:Y=18"});
    REFUSES_ALL({"Job,Due,Version,Machine,Time\nA,bad,1,X,1\nA,,2,Y,3", "where=Version=2",
                 "jobs.csv:2: due"});
}

Test(row_filter, what_may_be_lost_by_mistake_gets_a_warning) {
    WARNS({"Job,Version,Machine,Time\nA,1,X,1\nA,2,Y,3\nB,1,X,4", "where=Version=2",
           "all rows of 'B'"},
          {"Job,Plant,Machine,Time\nA,2,Y,3\nB,1,X,4", "where=Plant=2", NULL},
          {"Job,Client,Op,Machine,Time\nA,K,1,X,1\n,,2,Y,2\nB,,1,X,3", "where=Client=K",
           "leaves out line 3"});
}
