/* The study command as a user runs it, on the clock. So starting MPI and writing the files count.
 */
#include "base/memory.h"
#include "base/process.h"
#include "base/scratch.h"
#include "base/usage.h"
#include "bench/bench.h"
#include "train/config.h"

#include <ftw.h>
#include <stdio.h>
#include <string.h>

static const char table[] = "a study of 8 runs of auto";

typedef struct {
    js_path program;
    js_path config;
    js_path out;
    js_path log;
} study_files;

typedef struct {
    size_t threads;
    bool on_ranks; /* two, of one thread each */
} variant;

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    return remove(path);
}

/* `size` is the length of the runs, as a --set. */
static bool run_study(const study_files *files, variant v, const char *size, js_error *error) {
    enum { LAUNCHER_WORDS = 6 };
    js_path threads = js_path_format("%zu", v.threads);
    const char *const words[] = {"mpirun",
                                 "-n",
                                 "2",
                                 "--oversubscribe",
                                 "--bind-to",
                                 "none",
                                 files->program.text,
                                 "study",
                                 files->config.text,
                                 "--out",
                                 files->out.text,
                                 "--no-report",
                                 "--threads",
                                 threads.text,
                                 "--runs",
                                 "8",
                                 "--set",
                                 "methods=auto",
                                 "--set",
                                 size,
                                 "--set",
                                 "test_replications=0",
                                 "--set",
                                 "validation_replications=2",
                                 NULL};
    bool ok = js_process_run(v.on_ranks ? words : words + LAUNCHER_WORDS, files->log.text) ==
              JS_PROCESS_SUCCEEDED;
    js_text log = {0};
    js_error ignored;
    js_file_read(files->log.text, &log, &ignored);
    const char *said = js_text_string(&log);
    const char *cause = strstr(said, "jitshop: ");
    /* Without its MPI library, each rank would make the whole study. */
    ok = (ok && (!v.on_ranks || strstr(said, "2 ranks exchanged"))) ||
         JS_FAIL_SYSTEM(error, "the study failed: %.1000s", cause ? cause : said);
    js_text_destroy(&log);
    nftw(files->out.text, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    return ok;
}

static bool run_repeat(const js_bench *bench, const study_files *files, const variant *variants,
                       size_t count, js_error *error) {
    double first_seconds = 0;
    double first_cpu_seconds = 0;
    for (const variant *v = variants; v < variants + count; v++) {
        double started = js_seconds();
        double cpu_started = js_children_cpu_seconds();
        if (!run_study(files, *v, "generations=10", error)) {
            return false;
        }
        double seconds = js_seconds() - started;
        double cpu_seconds = js_children_cpu_seconds() - cpu_started;
        first_seconds = v == variants ? seconds : first_seconds;
        first_cpu_seconds = v == variants ? cpu_seconds : first_cpu_seconds;
        js_path row = v->on_ranks
                          ? (js_path){"2 ranks"}
                          : js_path_format("%zu thread%s", v->threads, v->threads > 1 ? "s" : "");
        js_figures_add(bench->figures, table, row.text, "seconds", seconds);
        js_figures_add(bench->figures, table, row.text, "one/this", first_seconds / seconds);
        js_figures_add(bench->figures, table, row.text, "processor time, this/one",
                       cpu_seconds / first_cpu_seconds);
    }
    return true;
}

static bool write_config(const js_bench *bench, const char *path, js_error *error) {
    js_config config = js_config_defaults();
    if (js_workload_has_files(bench->workload)) {
        js_figures_note(bench->figures,
                        "a study is timed on scenarios only, so it takes the training scenarios");
    } else {
        config.workload = *bench->workload; /* borrowed */
    }
    config.train.seed = bench->seed;
    js_text text = {0};
    js_json_writer json = {.text = &text};
    js_json_begin_object(&json, NULL);
    js_keys_write(js_problem_keys, &config, &json);
    js_json_end(&json);
    bool ok = js_file_write(path, &text, error);
    js_text_destroy(&text);
    return ok;
}

static bool time_study(const js_bench *bench, const study_files *files, js_error *error) {
    variant variants[4] = {{.threads = 1}, {.threads = 2}};
    size_t count = 2;
    if (bench->threads > 2) {
        variants[count++] = (variant){.threads = bench->threads};
    }
    variants[count] = (variant){1, .on_ranks = true};
    js_error cause;
    if (run_study(files, variants[count], "generations=1", &cause)) {
        count++;
    } else {
        js_figures_note(
            bench->figures,
            "the study on ranks is left out, since 'mpirun -n 2 jitshop study' fails here");
    }
    bool ok = true;
    for (size_t repeat = 0; ok && repeat < bench->repeats; repeat++) {
        ok = run_repeat(bench, files, variants, count, error);
    }
    return ok;
}

bool js_bench_study(const js_bench *bench, js_error *error) {
    js_scratch scratch;
    if (!js_scratch_create(&scratch, error)) {
        return false;
    }
    const char *folder = scratch.path.text;
    study_files files = {js_path_target("/proc/self/exe"), js_path_in(folder, "config.json"),
                         js_path_in(folder, "study"), js_path_in(folder, "log.txt")};
    bool ok = write_config(bench, files.config.text, error) && time_study(bench, &files, error);
    js_scratch_destroy(&scratch);
    return ok;
}
