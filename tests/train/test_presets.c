/* What the program carries with it. */
#include "support/program.h"
#include "train/presets.h"

#include <glob.h>
#include <sys/stat.h>

TestSuite(presets, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define BRIEF                                                                                      \
    "--set", "population=4", "--set", "generations=1", "--set", "measured_jobs=20", "--set",       \
        "validation_replications=0", "--no-report", "--overwrite"

Test(presets, are_the_files_of_configs) {
    glob_t files;
    cr_assert_eq(glob(PROJECT_DIR "/configs/*.json", 0, NULL, &files), 0);
    cr_expect_eq(count_lines(SUCCEEDS("presets")->out), files.gl_pathc + 1);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        const char *file = strrchr(files.gl_pathv[i], '/') + 1;
        char *name = strndup(file, strlen(file) - strlen(".json"));
        SUCCEEDS("presets", name);
        cr_expect(same_content(".out", files.gl_pathv[i]), "%s", name);
        free(name);
    }
    globfree(&files);
}

Test(presets, have_only_keys_that_their_method_reads) {
    size_t checked = 0;
    for (const js_preset *preset = js_presets; preset->name; preset++) {
        if (strncmp(preset->name, "study", strlen("study")) != 0) {
            const char *err = SUCCEEDS("train", preset->name, "--out", "a", BRIEF)->err;
            cr_expect(!strstr(err, "does not read"), "%s", err);
            checked++;
        }
    }
    cr_expect_gt(checked, 0);
}

Test(presets, give_way_to_a_file_but_not_to_a_folder) {
    mkdir("ttgp-spea2", 0777);
    SUCCEEDS("train", "ttgp-spea2", "--out", "ttgp-spea2", BRIEF);
    expect_in_file("ttgp-spea2/run.json", "\"method\": \"ttgp-spea2\"");
    write_file("ccgp-spea2", "{\"method\": \"gep-n-nsga2\"}");
    SUCCEEDS("train", "ccgp-spea2", "--out", "a", BRIEF);
    expect_in_file("a/run.json", "\"method\": \"gep-n-nsga2\"");
    REJECTS("did you mean 'study-small'", "study", "configs/study-small.json", "--out", "b");
    REJECTS("no preset 'x'", "presets", "x");
}

Test(presets, the_version_names_llvm_and_the_features_in_use) {
    const char *out = SUCCEEDS("--version")->out;
    HAS_TEXT(out, "\nLLVM ");
    HAS_TEXT(out, "\nCPU features: ");
#ifdef __x86_64__
    HAS_TEXT(out, " sse2");
    cr_expect_eq(strstr(out, " avx2") != NULL, __builtin_cpu_supports("avx2") != 0);
    cr_expect_eq(strstr(out, " avx512f") != NULL, __builtin_cpu_supports("avx512f") != 0);
#endif
}
