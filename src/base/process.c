#include "base/process.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

js_process_outcome js_process_run(const char *const *argv, const char *log) {
    posix_spawn_file_actions_t actions;
    if (posix_spawn_file_actions_init(&actions) != 0) {
        return JS_PROCESS_NOT_STARTED;
    }
    pid_t child = 0;
    bool started =
        posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0) == 0 &&
        (!log || posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, log,
                                                  O_WRONLY | O_CREAT | O_TRUNC, 0600) == 0) &&
        posix_spawnp(&child, argv[0], &actions, NULL, (char *const *)argv, environ) == 0;
    posix_spawn_file_actions_destroy(&actions);
    if (!started) {
        return JS_PROCESS_NOT_STARTED;
    }
    int status = 0;
    return waitpid(child, &status, 0) == child && status == 0 ? JS_PROCESS_SUCCEEDED
                                                              : JS_PROCESS_FAILED;
}

bool js_scratch_create(js_scratch *folder, js_error *error) {
    const char *parent = getenv("TMPDIR");
    snprintf(folder->path, sizeof folder->path, "%.3900s/jitshop-XXXXXX",
             parent && parent[0] == '/' ? parent : "/tmp");
    return mkdtemp(folder->path) != NULL ||
           JS_FAIL_SYSTEM(error, "cannot create %.256s: %s", folder->path, strerror(errno));
}

js_scratch js_scratch_file(const js_scratch *folder, const char *name) {
    js_scratch file;
    snprintf(file.path, sizeof file.path, "%.4000s/%.64s", folder->path, name);
    return file;
}

void js_scratch_destroy(const js_scratch *folder) {
    DIR *listing = opendir(folder->path);
    if (listing) {
        for (const struct dirent *entry = NULL; (entry = readdir(listing));) {
            unlink(js_scratch_file(folder, entry->d_name).path); /* fails for . and .. */
        }
        closedir(listing);
    }
    rmdir(folder->path);
}
