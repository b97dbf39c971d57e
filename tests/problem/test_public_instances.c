/* The files belong to their authors, so they are not in the project. This test has a program to
 * itself, so that CTest can show it as skipped. */
#include "base/file.h"
#include "support/program.h"

#include <stdio.h>
#include <stdlib.h>

TestSuite(public_instances, .init = enter_scratch_folder, .fini = leave_scratch_folder);

Test(public_instances, no_schedule_beats_its_known_bound) {
    static const struct {
        const char *name;
        double jobs, operations, bound;
    } known[] = {{"ft06", 6, 36, 55},      {"la01", 10, 50, 666},     {"ta01", 15, 225, 1231},
                 {"mk01.txt", 10, 55, 40}, {"mk06.txt", 10, 150, 33}, {"mk10.txt", 20, 240, 175},
                 {"k1.txt", 4, 12, 11},    {"classic.fjs", 2, 3, 2}};
    const char *folder = getenv("JITSHOP_PUBLIC_INSTANCES");
    folder = folder ? folder : PROJECT_DIR "/../shared/data/instances";
    if (!js_file_exists(folder)) {
        cr_skip_test("JITSHOP_PUBLIC_INSTANCES names no folder of public instances");
    }
    for (size_t i = 0; i < JS_COUNT(known); i++) {
        char path[4096];
        snprintf(path, sizeof path, "%s/%s", folder, known[i].name);
        char *at =
            SUCCEEDS("simulate", path, "--jsr", "LRPT", "--mar", "EFT", "--format", "csv")->out;
        double values[6];
        at = strstr(at, "EFT,") + strlen("EFT");
        for (size_t k = 0; k < JS_COUNT(values); k++) {
            values[k] = strtod(at + 1, &at);
        }
        REQUIRE(values[3] >= known[i].bound && values[3] <= 3 * known[i].bound &&
                    values[4] == known[i].jobs && values[5] == known[i].operations,
                "%s: makespan %g, %g jobs, %g operations", path, values[3], values[4], values[5]);
    }
}
