#include "support/program.h"

#include "base/process.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

static const outcome *run_between(const char *in_path, const char *out_path,
                                  const char *const *words) {
    static outcome last;
    const char *argv[64] = {JITSHOP_PROGRAM};
    for (size_t i = 0; words[i]; i++) {
        argv[i + 1] = words[i];
    }
    int flags = O_WRONLY | O_CREAT | O_TRUNC;
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, in_path, O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, out_path ? out_path : ".out", flags,
                                     0666);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, ".err", flags, 0666);
    pid_t child = 0;
    int status = 0;
    REQUIRE(posix_spawn(&child, argv[0], &actions, NULL, (char *const *)argv, environ) == 0 &&
                waitpid(child, &status, 0) == child,
            "cannot run %s", argv[0]);
    posix_spawn_file_actions_destroy(&actions);
    free(last.out);
    free(last.err);
    last = (outcome){WIFEXITED(status) ? WEXITSTATUS(status) : -1,
                     out_path ? NULL : read_file(".out"), read_file(".err")};
    return &last;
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
