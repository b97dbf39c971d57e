#include "bench/ahead.h"

#include "base/file.h"
#include "bench/c_source.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* Its standard output is dropped, since ours holds the results. */
static bool run_to_success(const char *const *argv) {
    posix_spawn_file_actions_t actions;
    if (posix_spawn_file_actions_init(&actions) != 0) {
        return false;
    }
    pid_t child = 0;
    int status = 0;
    bool ok =
        posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0) == 0 &&
        posix_spawnp(&child, argv[0], &actions, NULL, (char *const *)argv, environ) == 0 &&
        waitpid(child, &status, 0) == child && status == 0;
    posix_spawn_file_actions_destroy(&actions);
    return ok;
}

bool js_compiler_works(const char *compiler) {
    return run_to_success((const char *const[]){compiler, "--version", NULL});
}

static void *build_library(const char *compiler, const js_text *source, js_error *error) {
    const char *parent = getenv("TMPDIR");
    char folder[PATH_MAX - 16];
    snprintf(folder, sizeof folder, "%s/jitshop-XXXXXX",
             parent && parent[0] == '/' ? parent : "/tmp");
    if (!mkdtemp(folder)) {
        js_error_set(error, JS_ERROR_SYSTEM, "cannot create %s: %s", folder, strerror(errno));
        return NULL;
    }
    char source_path[PATH_MAX];
    char library_path[PATH_MAX];
    snprintf(source_path, sizeof source_path, "%s/rules.c", folder);
    snprintf(library_path, sizeof library_path, "%s/rules.so", folder);
    const char *const argv[] = {compiler,
                                "-O3",
                                "-march=native",
                                "-ffp-contract=off",
                                "-fno-math-errno",
                                "-fno-trapping-math",
                                "-shared",
                                "-fPIC",
                                source_path,
                                "-o",
                                library_path,
                                "-lm",
                                NULL};
    void *library = NULL;
    if (js_file_write(source_path, source, error) &&
        (run_to_success(argv) ||
         JS_FAIL_SYSTEM(error, "%s could not compile the rules", compiler))) {
        library = dlopen(library_path, RTLD_NOW);
        if (!library) {
            js_error_set(error, JS_ERROR_SYSTEM, "cannot load the compiled rules: %s", dlerror());
        }
    }
    unlink(source_path);
    unlink(library_path);
    rmdir(folder);
    return library;
}

void *js_compile_ahead(const char *compiler, const js_program *programs, size_t count,
                       js_chooser *choosers, js_error *error) {
    js_text source = {0};
    js_c_source_write(programs, count, &source);
    void *library = build_library(compiler, &source, error);
    js_text_destroy(&source);
    if (!library) {
        return NULL;
    }
    const js_choose_fn *functions = dlsym(library, "choosers");
    if (!functions) {
        js_error_set(error, JS_ERROR_SYSTEM, "%s left the rules out of its library", compiler);
        dlclose(library);
        return NULL;
    }
    for (size_t i = 0; i < count; i++) {
        choosers[i] = (js_chooser){functions[i], NULL, programs[i].inputs};
    }
    return library;
}
