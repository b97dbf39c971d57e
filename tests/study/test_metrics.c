/* The metrics command, and the point files that it reads. */
#include "study/point_file.h"
#include "support/csv_table.h"
#include "support/program.h"

#include <math.h>

TestSuite(metrics, .init = enter_scratch_folder, .fini = leave_scratch_folder);

Test(metrics, reads_points_as_other_tools_write_them) {
    static const char *const files[] = {
        "1.5,4\n3,0.25",
        "\357\273\277f1,f2\r\n1.5,4\r\n\r\n3,0.25\r\n",
        ",cost,time\n0,1.5,4.0\n1,3.0,0.25\n",                      /* pandas */
        ",0,1\n0,1.5,4.0\n1,3.0,0.25\n",                            /* without names */
        "0,1\n1.5,4.0\n3.0,0.25\n",                                 /* and without its index */
        "\"\",\"V1\",\"V2\"\n\"1\",1.5,4\n\"2\",3,0.25\n",          /* R's write.csv */
        "\"V1\" \"V2\"\n\"1\" 1.5 4\n\"2\" 3 0.25\n",               /* and write.table */
        "# f1 f2\n1.500000e+00 4.000000e+00\n3.000000e+00 2.5e-01", /* NumPy */
        "   1.5     4 \n   3    0.25 \n",
        "1.5\t4\t\n3\t0.25\t\n",
        "My results\nName;Cost;Time\nfirst;1,5;4\nsecond;3;0,25\n",
        "id,t_max,f_mean,nodes,jsr,mar\np1,1.5,4,7,\"max(PT, W)\",1\np2,3,0.25,2,PT,1\n",
        "id,f_mean,time\na,1.5,4\nb,3,0.25\n",
    };
    static const double expected[] = {1.5, 4, 3, 0.25};
    for (size_t i = 0; i < JS_COUNT(files); i++) {
        js_point_set set;
        MUST(js_point_file_read(&set, write_file("p.csv", files[i]), &(js_column_names){0},
                                &failure));
        cr_expect(set.points.count == 2 && set.points.dimensions == 2 &&
                      js_compare_points(set.points.values, expected, 4) == 0,
                  "%s", files[i]);
        js_point_list_destroy(&set.points);
    }
}

/* A front often starts at (0, 1). */
Test(metrics, a_first_point_is_not_taken_for_a_header) {
    static const char *const files[] = {"0,1\n0.5,0.5\n1,0\n", "0,1\n1,0\n2,2\n",
                                        "0.0,1.0\n0.5,0.5\n1.0,0.0\n"};
    for (size_t i = 0; i < JS_COUNT(files); i++) {
        const char *out =
            SUCCEEDS("metrics", write_file("p.csv", files[i]), "--format", "csv")->out;
        NEAR(cell_of(out, "p.csv", "points"), 3, 0);
    }
}

/* Up to (4, 4), a's staircase covers 3 + 2 + 1 and b's point 2 * 1. Together they are a again. */
Test(metrics, rates_each_file_against_the_front_of_all) {
    write_file("a.csv", "x,y\n1,3\n2,2\n3,1\nunstable,unstable\n");
    write_file("b.csv", "y,x\n3,2\n");
    const char *out = SUCCEEDS("metrics", "a.csv", "b.csv", "--raw", "--reference-point", "4",
                               "--format", "csv", "--out", "m")
                          ->out;
    HAS_TEXT(
        out,
        "file,points,front_size,hypervolume,hvr,igd,spacing,igd_mean,igd_plus\na.csv,4,3,6,1,0,");
    NEAR(cell_of(out, "b.csv", "hvr"), 2.0 / 6, 1e-15);
    NEAR(cell_of(out, "b.csv", "igd"), sqrt(1 + 1 + 5) / 3, 1e-15);
    NEAR(cell_of(out, "b.csv", "igd_mean"), (1 + 1 + sqrt(5)) / 3, 1e-15);
    NEAR(cell_of(out, "b.csv", "igd_plus"), (1 + 1 + 2) / 3.0, 1e-15); /* better in x than (3, 1) */
    NEAR(cell_in_file("m/pairs.csv", "a.csv,b.csv", "c_pb"), 100, 0);
    NEAR(cell_in_file("m/pairs.csv", "b.csv,a.csv", "c_pb"), 25, 0);
    out = SUCCEEDS("metrics", "b.csv", "--columns", "x", "--raw", "--reference-point", "9",
                   "--format", "csv")
              ->out;
    NEAR(cell_of(out, "b.csv", "hypervolume"), 7, 0);
}

Test(metrics, each_fault_names_the_line_and_the_cause) {
    static const char *const cases[][2] = {
        {"", "p.csv"},
        {"x,y\n", "p.csv:1: no row has a number"},
        {"x,y\n1,2\n3,oops\n", "p.csv:3: column 2"},
        {"x,y\n1,2\n3\n", "p.csv:3: column 2"},
        {"x,y\n1,2\n3,nan\n", "p.csv:3: column 2"},
        {"x,y\n1,2\n3,4,5\n", "p.csv:3: this row has 3 fields, but line 1 has 2"},
        {"0,1\n0.5,0.25\n", "p.csv:1: 0,1 may be a point or the columns' numbers"},
        {"x,y\n1,2 h\n3,1 h\n", "p.csv:2: column 2 is '2 h'"},
        {"name,x,y\na,1,2\nTotal,1,2\n", "p.csv:3: a row called 'Total'"},
        {"x,z\n1,2\n", "its columns are x, z, not x, y as in a.csv"},
        {"1,2,3\n", "it has 3 columns of numbers, not 2"},
        {"{\"policies\": [{\"id\": \"a\", \"jsr\": \"PT\", \"mar\": \"WD\"}]}",
         "lacks an objective"},
    };
    write_file("a.csv", "x,y\n1,2\n");
    for (size_t i = 0; i < JS_COUNT(cases); i++) {
        REJECTS(cases[i][1], "metrics", "a.csv", write_file("p.csv", cases[i][0]));
    }
    REJECTS("there is no column 'w'", "metrics", "a.csv", "--columns", "x,w");
    REJECTS("--reference-point must be one number, or 2", "metrics", "a.csv", "--reference-point",
            "1,2,3");
}
