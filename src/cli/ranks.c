#include "cli/ranks.h"

#include "base/file.h"
#include "base/interner.h"
#include "base/memory.h"
#include "base/random.h"
#include "cli/common.h"
#include "cli/interrupt.h"
#include "cluster/coordinator.h"
#include "cluster/serve.h"
#include "jitshop/version.h"
#include "study/serve_runs.h"

#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>
#include <unistd.h>

static size_t count_in_environment(const char *name) {
    const char *value = getenv(name);
    return value ? strtoul(value, NULL, 10) : 0;
}

/* Only mpirun is taken at its word. srun also starts tasks that know nothing of each other. */
static bool is_launched(void) {
    return getenv("JITSHOP_MPI") ? count_in_environment("JITSHOP_MPI") > 0
                                 : count_in_environment("OMPI_COMM_WORLD_SIZE") > 1;
}

/* Beside the program in a build folder, or else where it was installed. "" if it is in neither. */
static js_path find_library(void) {
    static const char *const folders[] = {".", JS_MPI_FOLDER_FROM_BIN};
    char program[PATH_MAX] = "";
    char *slash =
        readlink("/proc/self/exe", program, sizeof program - 1) > 0 ? strrchr(program, '/') : NULL;
    for (size_t i = 0; slash && i < JS_COUNT(folders); i++) {
        *slash = '\0';
        js_path path = js_path_format("%s/%s/jitshop-mpi.so", program, folders[i]);
        if (js_file_exists(path.text)) {
            return path;
        }
    }
    return (js_path){""};
}

bool js_has_mpi(void) {
    return find_library().text[0] != '\0';
}

/* Global, since Open MPI's own plug-ins look for its symbols there. It is never unloaded. */
static js_link *open_link(js_error *error) {
    void *library = dlopen(find_library().text, RTLD_NOW | RTLD_GLOBAL);
    void *address = library ? dlsym(library, JS_LINK_OPENER) : NULL;
    if (!address) {
        js_error_set(error, JS_ERROR_SYSTEM, "cannot load MPI: %s", dlerror());
        return NULL;
    }
    js_link_opener *opener = NULL;
    memcpy((void *)&opener, (const void *)&address, sizeof opener);
    js_link *link = opener(error);
    if (link && strcmp(link->version, JITSHOP_VERSION) != 0) {
        js_error_set(error, JS_ERROR_SYSTEM, "%s is of jitshop %s, not " JITSHOP_VERSION,
                     find_library().text, link->version);
        return NULL;
    }
    return link;
}

static uint64_t add_word(uint64_t hash, const char *word) {
    return js_hash(hash, js_hash_bytes(word, strlen(word)));
}

/* Each rank may have its own engine and threads, which change no result. */
static uint64_t hash_command(const js_command *command, const js_arguments *arguments) {
    uint64_t hash = add_word(0, command->name);
    for (size_t i = 0; i < arguments->count; i++) {
        const char *flag = arguments->items[i].flag ? arguments->items[i].flag->name : "";
        if (strcmp(flag, "--threads") != 0 && strcmp(flag, "--engine") != 0) {
            hash = add_word(add_word(hash, flag), arguments->items[i].value);
        }
    }
    return hash;
}

/* The common flags are read only now, since threads and workers depend on the ranks. */
static bool run_here(const js_command *command, const js_arguments *arguments, js_error *error) {
    js_common common;
    return js_common_read(&common, arguments, error) && command->run(arguments, &common, error);
}

static bool run_as_coordinator(js_link *link, const js_command *command, js_arguments *arguments,
                               js_error *error) {
    arguments->workers = js_coordinator_create(link, error);
    bool ok = arguments->workers && run_here(command, arguments, error);
    if (ok && !js_argument_value(arguments, "--quiet")) {
        js_traffic traffic = js_coordinator_traffic(arguments->workers);
        fprintf(stderr, "%zu ranks exchanged %zu messages, %.1f MB in all.\n", link->ranks,
                traffic.messages, (double)traffic.bytes / 1e6);
    }
    /* Without the closing, the launcher ends the other ranks. */
    if (arguments->workers && js_coordinator_destroy(arguments->workers)) {
        link->close(link);
    }
    return ok;
}

static bool run_as_worker(js_link *link, const js_arguments *arguments, js_error *error) {
    js_common common;
    bool ok = js_common_read(&common, arguments, error);
    common.evaluator.stop.flag = js_catch_interrupts();
    ok = ok && js_serve(link, common.evaluator, js_serve_runs, error);
    if (ok) {
        link->close(link);
    }
    /* mpirun kills all ranks as soon as one has gone, and the first has a front to save. */
    if (js_release_interrupts()) {
        sleep(2);
    }
    return ok;
}

bool js_run_on_ranks(const js_command *command, js_arguments *arguments, js_error *error) {
    if (!command->shares_work || !is_launched()) {
        return run_here(command, arguments, error);
    }
    if (!js_has_mpi()) {
        fprintf(stderr, "note: this jitshop was built without MPI, so each rank runs on its own\n");
        return run_here(command, arguments, error);
    }
    bool same_job = false;
    js_link *link = open_link(error);
    if (!link || !link->agree(link, hash_command(command, arguments), &same_job, error)) {
        return false;
    }
    /* Ranks with different commands are separate runs that were launched together. */
    if (!same_job || link->ranks == 1) {
        link->close(link);
        return run_here(command, arguments, error);
    }
    arguments->is_rank = true;
    return link->rank == 0 ? run_as_coordinator(link, command, arguments, error)
                           : run_as_worker(link, arguments, error);
}
