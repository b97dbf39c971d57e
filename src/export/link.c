#include "export/link.h"

#include "base/file.h"
#include "base/memory.h"
#include "base/process.h"

#include "base/scratch.h"
#include <dlfcn.h>
#include <link.h>

static js_process_outcome try_linker(const char *linker, const js_path *folder, const char *libm,
                                     js_error *error) {
    js_path object = js_path_in(folder->text, "policy.o");
    js_path shared = js_path_in(folder->text, "policy.so");
    js_path log = js_path_in(folder->text, "log");
    /* Compilers and linkers both take these. Without start files, nothing but libm is needed. */
    const char *const argv[] = {linker,      "-shared",   "-nostdlib", "-o",
                                shared.text, object.text, libm,        NULL};
    js_process_outcome outcome = js_process_run(argv, log.text);
    if (outcome == JS_PROCESS_FAILED) {
        js_text said = {0};
        js_file_read(log.text, &said, error);
        js_error_set(error, JS_ERROR_SYSTEM, "%s could not link the policy:\n%.1500s", linker,
                     js_text_string(&said));
        js_text_destroy(&said);
    }
    return outcome;
}

/* A bare linker may not know where libm is, so it then gets the one that this process uses. */
static bool link_with(const char *linker, const js_path *folder, bool needs_libm, js_error *error) {
    js_process_outcome outcome = try_linker(linker, folder, needs_libm ? "-lm" : NULL, error);
    void *libm = needs_libm && outcome == JS_PROCESS_FAILED ? dlopen("libm.so.6", RTLD_LAZY) : NULL;
    struct link_map *loaded = NULL;
    js_error second_failure;
    if (libm && dlinfo(libm, RTLD_DI_LINKMAP, (void *)&loaded) == 0) {
        outcome = try_linker(linker, folder, loaded->l_name, &second_failure);
    }
    if (libm) {
        dlclose(libm);
    }
    return outcome == JS_PROCESS_SUCCEEDED;
}

static bool link_in(const js_path *folder, const char *linker, bool needs_libm, js_error *error) {
    static const char *const usual[] = {"cc", "gcc", "clang", "ld", "ld.lld"};
    if (linker) {
        js_error_set(error, JS_ERROR_INPUT, "cannot run the linker '%.256s'", linker);
        return link_with(linker, folder, needs_libm, error);
    }
    js_error_set(error, JS_ERROR_SYSTEM,
                 "no linker found: a .so needs cc, gcc, clang, ld or ld.lld on the PATH. Install "
                 "one (Debian: gcc), or export a .o or a .c and link that elsewhere");
    bool linked = false;
    for (size_t i = 0; !linked && i < JS_COUNT(usual); i++) {
        linked = link_with(usual[i], folder, needs_libm, error);
    }
    return linked;
}

bool js_link_shared(const js_text *object, const char *linker, bool needs_libm, js_text *shared,
                    js_error *error) {
    js_scratch folder;
    if (!js_scratch_create(&folder, error)) {
        return false;
    }
    bool ok = js_file_write(js_path_in(folder.path.text, "policy.o").text, object, error) &&
              link_in(&folder.path, linker, needs_libm, error) &&
              js_file_read(js_path_in(folder.path.text, "policy.so").text, shared, error);
    js_scratch_destroy(&folder);
    return ok;
}
