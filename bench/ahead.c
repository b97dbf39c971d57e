#include "bench/ahead.h"

#include "base/file.h"
#include "base/process.h"
#include "bench/c_source.h"

#include "base/scratch.h"
#include <dlfcn.h>

static bool run_to_success(const char *const *argv) {
    return js_process_run(argv, NULL) == JS_PROCESS_SUCCEEDED;
}

bool js_compiler_works(const char *compiler) {
    return run_to_success((const char *const[]){compiler, "--version", NULL});
}

static void *build_library(const char *compiler, const js_text *source, js_error *error) {
    js_scratch folder;
    if (!js_scratch_create(&folder, error)) {
        return NULL;
    }
    js_path source_file = js_path_in(folder.path.text, "rules.c");
    js_path library_file = js_path_in(folder.path.text, "rules.so");
    const char *const argv[] = {compiler,
                                "-O3",
                                "-march=native",
                                "-ffp-contract=off",
                                "-fno-math-errno",
                                "-fno-trapping-math",
                                "-shared",
                                "-fPIC",
                                source_file.text,
                                "-o",
                                library_file.text,
                                "-lm",
                                NULL};
    void *library = NULL;
    if (js_file_write(source_file.text, source, error) &&
        (run_to_success(argv) ||
         JS_FAIL_SYSTEM(error, "%s could not compile the rules", compiler))) {
        library = dlopen(library_file.text, RTLD_NOW);
        if (!library) {
            js_error_set(error, JS_ERROR_SYSTEM, "cannot load the compiled rules: %s", dlerror());
        }
    }
    js_scratch_destroy(&folder);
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
        choosers[i] = (js_chooser){functions[i], NULL, programs[i].inputs, NULL};
    }
    return library;
}
