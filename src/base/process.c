#include "base/process.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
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

bool js_scratch_create(js_path *folder, js_error *error) {
    const char *parent = getenv("TMPDIR");
    *folder =
        js_path_format("%.3900s/jitshop-XXXXXX", parent && parent[0] == '/' ? parent : "/tmp");
    return mkdtemp(folder->text) != NULL ||
           JS_FAIL_SYSTEM(error, "cannot create %.256s: %s", folder->text, strerror(errno));
}

void js_scratch_destroy(const js_path *folder) {
    DIR *listing = opendir(folder->text);
    if (listing) {
        for (const struct dirent *entry = NULL; (entry = readdir(listing));) {
            unlink(js_path_in(folder->text, entry->d_name).text); /* fails for . and .. */
        }
        closedir(listing);
    }
    rmdir(folder->text);
}
