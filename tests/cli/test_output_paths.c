/* No command writes two results to one file, or a result over an input. */
#include "support/program.h"

#include <sys/stat.h>
#include <unistd.h>

#define JOBS "job,machine,duration\nA,M,1\n"
#define POLICY "--jsr", "SPT", "--mar", "WQT"

static void begin(void) {
    enter_scratch_folder();
    write_file("jobs.csv", JOBS);
    write_file("shop.json", "{\"machines\": [\"M\"]}");
    MUST(mkdir("a", 0777) == 0 && mkdir("a/b", 0777) == 0 && symlink("a/b", "inner") == 0);
}

TestSuite(output_paths, .init = begin, .fini = leave_scratch_folder);

Test(output_paths, two_outputs_may_not_be_one_file) {
    MUST(symlink("x.csv", "link.csv") == 0 && symlink("link.csv", "chart.svg") == 0);
    for (const char *const *other = WORDS("./x.csv", "a//b/../../x.csv", "inner/../../x.csv",
                                          "new/../x.csv", "link.csv", "/proc/self/cwd/x.csv");
         *other; other++) {
        REJECTS("both name", "simulate", "jobs.csv", POLICY, "--schedule", "x.csv", "--orders",
                *other);
    }
    REJECTS("both name", "plan", "jobs.csv", "--orders", "x.csv", "--gantt", "chart.svg");
    REJECTS("both name", "plan", "jobs.csv", "--schedule", "new/x.svg", "--gantt", "new/./x.svg");
    cr_expect(access("x.csv", F_OK) != 0 && access("new", F_OK) != 0);
    /* That is a/x.csv. */
    SUCCEEDS("simulate", "jobs.csv", POLICY, "--schedule", "x.csv", "--orders", "inner/../x.csv");
    MUST(link("x.csv", "hard.csv") == 0);
    REJECTS("both name", "plan", "jobs.csv", "--schedule", "x.csv", "--orders", "hard.csv");
    MUST(symlink("p.c", "p.h") == 0);
    REJECTS("are one file", "export", POLICY, "--out", "p.c");
}

Test(output_paths, no_output_may_be_an_input) {
    MUST(link("jobs.csv", "hard.csv") == 0);
    write_file("old.csv", "");
    write_file("scenario.json", "{}");
    for (const char *const *const *command =
             (const char *const *const[]){
                 WORDS("simulate", "jobs.csv", POLICY, "--orders", "hard.csv"),
                 WORDS("plan", "jobs.csv", "--routings", "old.csv:Sheet", "--schedule",
                       "./old.csv"),
                 WORDS("plan", "jobs.csv", "--freeze", "old.csv", "--freeze-for", "1h", "--orders",
                       "./old.csv"),
                 WORDS("plan", "jobs.csv", "--bookings", "old.csv", "--orders", "./old.csv"),
                 WORDS("fit", "jobs.csv", "--out", "new/../jobs.csv", "--overwrite"),
                 WORDS("check", "jobs.csv", "--shop", "shop.json", "--draft-shop",
                       "new/../shop.json"),
                 WORDS("explain", POLICY, "--instance", "jobs.csv", "--prune", "1", "--out",
                       "jobs.csv", "--overwrite"),
                 WORDS("explain", POLICY, "--scenarios", "scenario.json", "--prune", "1", "--out",
                       "scenario.json", "--overwrite"),
                 WORDS("dispatch", POLICY, "--shop", "shop.json", "--state", "./shop.json"), NULL};
         *command; command++) {
        check_rejection(__FILE__, __LINE__, run_program(NULL, *command),
                        "would overwrite an input");
    }
    write_file("a/history.csv", JOBS);
    REJECTS("is an input", "train", "--instance", "a/history.csv", "--out", "new/../a",
            "--overwrite");
    expect_in_file("jobs.csv", JOBS);
    cr_expect(access("new", F_OK) != 0);
}
