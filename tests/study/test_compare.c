/* The compare command, and a choice of objectives. */
#include "support/csv_table.h"
#include "support/program.h"

TestSuite(compare, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define SHORT "--warmup-jobs", "10", "--measured-jobs", "60", "--replications", "2"

/* Two jobs on one machine. A first: A is on time, and B ends at 5, 4 late; mean flow time 4.5.
 * B first: B is on time, and A ends at 5, 1 late; mean flow time 3. */
static const char *two_jobs(void) {
    return write_file("two.csv", "job,release,due,weight,operation,machine,processing_time\n"
                                 "A,0,4,6,1,M,4\nB,0,1,1,1,M,1\n");
}

/* The stored scores pick "long" for t_max, at which it is in truth the worse. */
static const char *two_policies(void) {
    return write_file("f.json",
                      "{\"policies\": [{\"id\": \"long\", \"jsr\": \"PT\", \"mar\": \"-WQT\", "
                      "\"objectives\": {\"wt_mean\": 1, \"t_max\": 1, \"f_mean\": 9}},"
                      "{\"id\": \"short\", \"jsr\": \"-PT\", \"mar\": \"-WQT\", "
                      "\"objectives\": {\"wt_mean\": 9, \"t_max\": 9, \"f_mean\": 1}}]}");
}

Test(compare, picks_a_policy_for_each_objective_before_it_sees_the_results) {
    SUCCEEDS("compare", "--front", two_policies(), "--instance", two_jobs(), "--out", "a");
    expect_in_file("a/wins.csv", "objective,policy,wins,ties,losses,ard\nwt_mean,long,0,1,0,0\n"
                                 "t_max,long,0,0,1,-0.75\nf_mean,short,0,1,0,0\n");
    expect_in_file("a/means.csv", "\nlong,2,4,4.5,front\nshort,3,1,3,front\n");
    NEAR(cell_in_file("a/dominance.csv", "two.csv", "pairs_nd"), 100, 1e-12);
    const char *out = SUCCEEDS("compare", "--front", "f.json", "--instance", "two.csv", "--pick",
                               "t_max=short", "--table", "wins", "--format", "csv")
                          ->out;
    HAS_TEXT(out, "\nt_max,short,0,1,0,0\n");
    REJECTS("a already holds", "compare", "--front", "f.json", "--instance", "two.csv", "--out",
            "a");
    REJECTS("'makespan' is not one of the objectives", "compare", "--front", "f.json", "--pick",
            "makespan=long");
}

Test(compare, gives_all_policies_the_instances_that_evaluate_uses) {
    SUCCEEDS("compare", "--front", two_policies(), SHORT, "--out", "a");
    const char *out =
        SUCCEEDS("evaluate", "--jsr", "SPT", "--mar", "WQT", SHORT, "--format", "csv")->out;
    NEAR(cell_in_file("a/means.csv", "short,", "wt_mean"), cell_of(out, "SPT:WQT,", "wt_mean"), 0);
    NEAR(cell_in_file("a/means.csv", "SPT:WQT,", "t_max"), cell_of(out, "SPT:WQT,", "t_max"), 0);
    expect_in_file("a/effects.csv", "\nbeat_all,utilisation,0.7,0.9,");
}

Test(compare, says_how_unstable_benchmarks_are_counted) {
    write_file("tight.json", "{\"name\": \"s\", \"candidates\": 3, \"max_jobs_in_shop\": 32}");
    const outcome *run = SUCCEEDS("compare", "--front", two_policies(), "--scenarios", "tight.json",
                                  SHORT, "--format", "csv");
    HAS_TEXT(run->err, "count as dominated by any stable policy");
    double unstable = cell_of(run->out, "s,", "unstable_b");
    cr_assert(unstable > 0 && unstable < 320, "%g", unstable);
    NEAR(cell_of(run->out, "s,", "c_pb") * 320,
         100 * unstable + cell_of(run->out, "s,", "c_pb_stable") * (320 - unstable), 1e-8);
}

Test(compare, further_objectives_come_after_the_released_columns) {
    cr_expect_str_eq(SUCCEEDS("simulate", two_jobs(), "--jsr", "SPT", "--objectives",
                              "tardy_share,wf_mean,f_max,t_mean", "--format", "csv")
                         ->out,
                     "id,wt_mean,t_max,f_mean,makespan,jobs,operations,t_mean,tardy_share,f_max,"
                     "wf_mean\nSPT:WQT,3,1,3,5,2,2,0.5,0.5,5,15.5\n");
}

Test(compare, a_front_keeps_the_objectives_it_was_trained_for) {
    SUCCEEDS("train", "--instance", two_jobs(), "--set", "objectives=wf_mean", "--set",
             "population=10", "--set", "generations=2", "--out", "a");
    expect_in_file("a/front.csv", "id,wf_mean,nodes,jsr,mar\np1,14.5,");
    const char *out = SUCCEEDS("compare", "--front", "a/front.json", "--instance", "two.csv",
                               "--table", "wins", "--format", "csv")
                          ->out;
    cr_expect_str_eq(out, "objective,policy,wins,ties,losses,ard\nwf_mean,p1,0,1,0,0\n");
    REJECTS("'t_max' is not one of this front's objectives", "simulate", "two.csv", "--policy",
            "a/front.json:t_max");
}
