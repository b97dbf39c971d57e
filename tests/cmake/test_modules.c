/* The build's check of includes, on small trees with a known fault. */
#include "base/file.h"
#include "base/process.h"
#include "support/check.h"

#include <stdlib.h>

TestSuite(modules, .init = enter_scratch_folder, .fini = leave_scratch_folder);

static js_process_outcome check_with(const char *path, const char *content) {
    MUST(js_folder_create("src/low", &failure) && js_folder_create("src/high", &failure));
    write_file("modules.txt", "src/low low\nsrc/high high low\n");
    write_file("src/low/a.h", "");
    write_file("src/high/b.h", "#include \"low/a.h\"\n");
    write_file("src/high/c.h", "#include \"high/b.h\"\n");
    write_file(path, content);
    char root[PATH_MAX + 8] = "-DROOT=";
    MUST(realpath(".", root + strlen(root)));
    const char *script = PROJECT_DIR "/cmake/check_includes.cmake";
    return js_process_run(
        (const char *const[]){CMAKE_PROGRAM, root, "-DMODULES=modules.txt", "-P", script, NULL},
        "log");
}

Test(modules, includes_may_point_down) {
    cr_expect_eq(check_with("src/high/c.c", "#include \"high/c.h\"\n#include \"low/a.h\"\n"),
                 JS_PROCESS_SUCCEEDED);
}

Test(modules, an_include_that_points_up_fails) {
    cr_expect_eq(check_with("src/low/d.c", "#include \"high/b.h\"\n"), JS_PROCESS_FAILED);
    expect_in_file("log", "src/low/d.c may not have");
}

Test(modules, a_cycle_through_a_source_file_fails) {
    cr_expect_eq(check_with("src/high/b.c", "#include \"high/c.h\"\n"), JS_PROCESS_FAILED);
    expect_in_file("log", "cycle");
}
