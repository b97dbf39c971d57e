#include "support/program.h"

#include "base/process.h"
#include "train/checkpoint.h"

#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

static pid_t start_between(const char *in_path, const char *out_path, const char *const *launcher,
                           const char *const *words) {
    const char *argv[128] = {0};
    size_t count = 0;
    for (; launcher && launcher[count]; count++) {
        argv[count] = launcher[count];
    }
    argv[count++] = JITSHOP_PROGRAM;
    for (size_t i = 0; words[i]; i++) {
        argv[count++] = words[i];
    }
    int flags = O_WRONLY | O_CREAT | O_TRUNC;
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, in_path, O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, out_path ? out_path : ".out", flags,
                                     0666);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, ".err", flags, 0666);
    (void)signal(SIGINT, SIG_DFL); /* a test run in the background inherits it ignored */
    pid_t child = 0;
    REQUIRE(posix_spawnp(&child, argv[0], &actions, NULL, (char *const *)argv, environ) == 0,
            "cannot run %s", argv[0]);
    posix_spawn_file_actions_destroy(&actions);
    return child;
}

static const outcome *collect(pid_t child, bool has_out) {
    static outcome last;
    int status = 0;
    REQUIRE(waitpid(child, &status, 0) == child, "cannot wait for the program");
    free(last.out);
    free(last.err);
    last = (outcome){WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status),
                     has_out ? read_file(".out") : NULL, read_file(".err")};
    return &last;
}

static const outcome *run_between(const char *in_path, const char *out_path,
                                  const char *const *words) {
    return collect(start_between(in_path, out_path, NULL, words), out_path == NULL);
}

pid_t start_program(const char *const *launcher, const char *const *words) {
    return start_between("/dev/null", NULL, launcher, words);
}

const outcome *finish_program(pid_t child) {
    return collect(child, true);
}

bool program_has_ended(pid_t child) {
    siginfo_t info = {0};
    return waitid(P_PID, (id_t)child, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
}

size_t generations_saved(const char *folder) {
    js_checkpoint checkpoint = {0};
    js_config config = js_config_defaults();
    js_training training = {0};
    bool ok = js_checkpoint_read(&checkpoint, folder, &failure) &&
              js_checkpoint_training(&checkpoint, &config, &training, &failure);
    REQUIRE(ok || strstr(failure.message, "No such file"), "%s", failure.message);
    size_t generations = training.generations;
    js_training_destroy(&training);
    js_checkpoint_destroy(&checkpoint);
    return generations;
}

void await_generation_after(size_t generation, const char *folder, pid_t child) {
    while (generations_saved(folder) <= generation && !program_has_ended(child)) {
        usleep(1000);
    }
}

const outcome *run_program(const char *out_path, const char *const *words) {
    return run_between("/dev/null", out_path, words);
}

const outcome *feed_program(const char *input, const char *const *words) {
    return run_between(write_file(".in", input), NULL, words);
}

void run_tool(const char *const *words) {
    write_file(".tool", "");
    if (js_process_run(words, ".tool") != JS_PROCESS_SUCCEEDED) {
        fail_test(__FILE__, __LINE__, "%s failed:\n%s", words[0], read_file(".tool"));
    }
}

const outcome *check_success(const char *file, int line, const outcome *run) {
    if (run->status != 0) {
        fail_test(file, line, "exit status %d:\n%s", run->status, run->err);
    }
    return run;
}

void check_rejection(const char *file, int line, const outcome *run, const char *part) {
    if (run->status != 2 || !strstr(run->err, part) || run->out[0] != '\0') {
        fail_test(file, line, "wanted status 2 and \"%s\", got %d:\n%s%s", part, run->status,
                  run->err, run->out);
    }
}

size_t count_lines(const char *text) {
    size_t lines = 0;
    for (; *text; text++) {
        lines += *text == '\n';
    }
    return lines;
}
