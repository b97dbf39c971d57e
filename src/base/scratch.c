#include "base/scratch.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define PREFIX "jitshop-scratch-"

/* -1 unless it is a folder of this user's, and nobody holds it. */
static int lock_folder(const char *path) {
    int folder = open(path, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    struct stat status;
    if (folder >= 0 &&
        (fstat(folder, &status) != 0 || status.st_uid != geteuid() || !js_file_try_lock(folder))) {
        close(folder);
        return -1;
    }
    return folder;
}

/* The process number covers the moment before its owner locks it. The lock covers an owner in
 * another container, whose number means nothing here. */
static bool has_lost_its_owner(const char *name) {
    if (strncmp(name, PREFIX, strlen(PREFIX)) != 0) {
        return false;
    }
    char *end = NULL;
    long owner = strtol(name + strlen(PREFIX), &end, 10);
    return owner > 0 && owner <= INT_MAX && strlen(end) == strlen("-XXXXXX") && *end == '-' &&
           kill((pid_t)owner, 0) != 0 && errno == ESRCH;
}

static void remove_abandoned(const char *parent) {
    DIR *listing = opendir(parent);
    if (!listing) {
        return;
    }
    for (const struct dirent *entry = NULL; (entry = readdir(listing));) {
        if (has_lost_its_owner(entry->d_name)) {
            js_scratch old = {.path = js_path_in(parent, entry->d_name)};
            old.lock = lock_folder(old.path.text);
            if (old.lock >= 0) {
                js_scratch_destroy(&old);
            }
        }
    }
    closedir(listing);
}

bool js_scratch_create(js_scratch *scratch, js_error *error) {
    const char *parent = getenv("TMPDIR");
    parent = parent && parent[0] == '/' ? parent : "/tmp";
    remove_abandoned(parent);
    scratch->path = js_path_format("%.3900s/" PREFIX "%ld-XXXXXX", parent, (long)getpid());
    if (!mkdtemp(scratch->path.text)) {
        return JS_FAIL_SYSTEM(error, "cannot create %.256s: %s", scratch->path.text,
                              strerror(errno));
    }
    scratch->lock = lock_folder(scratch->path.text);
    return true;
}

void js_scratch_destroy(const js_scratch *scratch) {
    DIR *listing = opendir(scratch->path.text);
    if (listing) {
        for (const struct dirent *entry = NULL; (entry = readdir(listing));) {
            unlink(js_path_in(scratch->path.text, entry->d_name).text); /* fails for . and .. */
        }
        closedir(listing);
    }
    rmdir(scratch->path.text);
    if (scratch->lock >= 0) {
        close(scratch->lock);
    }
}
