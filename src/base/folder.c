#include "base/folder.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define LOCK_FILE ".lock"

/* NFS shares locks between computers only for files. The last holder removes this one, so a lock
 * counts only if its file is still there. */
static bool lock_file(js_folder *folder) {
    for (struct stat status = {0}; status.st_nlink == 0;) {
        if (folder->lock >= 0) {
            close(folder->lock);
        }
        folder->lock =
            openat(folder->entries, LOCK_FILE, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);
        if (folder->lock >= 0 && !js_file_try_lock(folder->lock)) {
            close(folder->lock);
            folder->lock = -1;
            return false;
        }
        if (folder->lock < 0 || fstat(folder->lock, &status) != 0) {
            break;
        }
    }
    return true;
}

static bool claim(js_folder *folder, js_error *error) {
    if (!js_file_try_lock(folder->entries) || !lock_file(folder)) {
        return JS_FAIL_INPUT(error, "%s: another run is using this folder", folder->path);
    }
    /* Better to learn this now than after the work. */
    return access(folder->path, W_OK | X_OK) == 0 ||
           JS_FAIL_INPUT(error, "%s: cannot write here: %s", folder->path, strerror(errno));
}

bool js_folder_open(js_folder *folder, const char *path, js_error *error) {
    if (!js_folder_create(path, error)) {
        return false;
    }
    *folder = (js_folder){path, open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC), -1};
    if (folder->entries < 0) {
        return JS_FAIL_INPUT(error, "%s: cannot use as a folder: %s", path, strerror(errno));
    }
    if (!claim(folder, error)) {
        js_folder_close(folder);
        return false;
    }
    return true;
}

void js_folder_close(js_folder *folder) {
    if (folder->entries >= 0 && folder->lock >= 0) {
        (void)unlinkat(folder->entries, LOCK_FILE, 0);
        close(folder->lock);
    }
    close(folder->entries);
    folder->entries = folder->lock = -1;
}

bool js_folder_has(const js_folder *folder, const char *name) {
    return faccessat(folder->entries, name, F_OK, 0) == 0;
}

bool js_folder_write(const js_folder *folder, const char *name, js_text *content, js_error *error) {
    js_path path = js_path_in(folder->path, name);
    bool ok = js_folder_create_for(path.text, error) && js_file_write(path.text, content, error);
    js_text_destroy(content);
    return ok;
}

bool js_folder_spares(const char *path, const char *name, const char *input, js_error *error) {
    return !js_same_file(js_path_in(path, name).text, input) ||
           JS_FAIL_INPUT(error,
                         "%s is an input, and the run's %s would replace it; choose another folder",
                         input, name);
}
