/* What the releases' clients share. It uses only what the first release has. */
#ifndef COMPATIBILITY_CLIENT_H
#define COMPATIBILITY_CLIENT_H

#include <jitshop/jitshop.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static const char *stored_folder;
static jitshop_error *error;

#define CHECK(condition) check(condition, #condition, __FILE__, __LINE__)

static inline void check(bool holds, const char *condition, const char *file, int line) {
    if (!holds) {
        fprintf(stderr, "%s:%d: failed: %s\n", file, line, condition);
        fprintf(stderr, "the last error was: %s\n", error ? error->message : "");
        exit(1);
    }
}

/* A copy that ends where a forbidden page begins. If a struct has grown, the library crashes on
 * reading or writing past its old end. */
#define GUARDED(type, ...) ((type *)guarded((type[]){__VA_ARGS__}, sizeof((type[]){__VA_ARGS__})))

static inline void *guarded(const void *value, size_t size) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    char *pages = mmap(NULL, 2 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    CHECK(size <= page && pages != MAP_FAILED && mprotect(pages + page, page, PROT_NONE) == 0);
    return memcpy(pages + page - size, value, size);
}

static inline bool same(const char *a, const char *b) {
    return a && b ? strcmp(a, b) == 0 : a == b;
}

/* Generated jobs depend on the C library's logarithm in their last bits. */
static inline bool near(double value, double expected) {
    return fabs(value - expected) <= 1e-9 * fabs(expected);
}

static inline bool failed_with(jitshop_error_kind kind, const char *words) {
    return error->kind == kind && strstr(error->message, words);
}

/* Valid until the next call. */
static inline const char *stored(const char *name) {
    static char path[4096];
    snprintf(path, sizeof path, "%s/%s", stored_folder, name);
    return path;
}

static inline void write_file(const char *path, const char *text) {
    FILE *file = fopen(path, "w");
    CHECK(file != NULL);
    fputs(text, file);
    CHECK(fclose(file) == 0);
}

#define TELL(...) jitshop_dispatcher_tell(dispatcher, GUARDED(jitshop_event, {__VA_ARGS__}), error)

static inline bool is_decision(const jitshop_decision *decision, jitshop_action action,
                               const char *job, size_t operation, const char *machine) {
    return decision->action == action && same(decision->job, job) &&
           decision->operation == operation && same(decision->machine, machine);
}

typedef void check_fn(const jitshop_options *options);

/* Takes the arguments of main, and a list that ends with NULL. */
static inline int run_on_each_engine(int argc, char **argv, check_fn *const *checks) {
    CHECK(argc == 2);
    stored_folder = argv[1];
    error = GUARDED(jitshop_error, {.message = ""});
    const jitshop_engine *engines[] = {NULL, jitshop_jit_engine()};
    CHECK(engines[1] != NULL);
    for (size_t i = 0; i < 2; i++) {
        for (size_t k = 0; checks[k]; k++) {
            checks[k](GUARDED(jitshop_options, {.engine = engines[i], .threads = 2, .seed = 7}));
        }
    }
    return 0;
}

#endif
