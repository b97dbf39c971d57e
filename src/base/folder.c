#include "base/folder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

static bool claim(const js_folder *folder, js_error *error) {
    /* A file system without locks fails in other ways, and is let through. */
    if (flock(folder->lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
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
    *folder = (js_folder){path, open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC)};
    if (folder->lock < 0) {
        return JS_FAIL_INPUT(error, "%s: cannot use as a folder: %s", path, strerror(errno));
    }
    if (!claim(folder, error)) {
        js_folder_close(folder);
        return false;
    }
    return true;
}

void js_folder_close(js_folder *folder) {
    close(folder->lock);
    folder->lock = -1;
}

bool js_folder_has(const js_folder *folder, const char *name) {
    return faccessat(folder->lock, name, F_OK, 0) == 0;
}

bool js_folder_write(const js_folder *folder, const char *name, js_text *content, js_error *error) {
    js_path path = js_path_in(folder->path, name);
    bool ok = js_folder_create_for(path.text, error) && js_file_write(path.text, content, error);
    js_text_destroy(content);
    return ok;
}

/* NAME.PID.tmp */
static bool is_draft_of(const char *name, const char *entry) {
    size_t length = strlen(name);
    if (strncmp(entry, name, length) != 0 || entry[length] != '.') {
        return false;
    }
    size_t digits = strspn(entry + length + 1, "0123456789");
    return digits > 0 && strcmp(entry + length + 1 + digits, ".tmp") == 0;
}

void js_folder_remove_drafts(const js_folder *folder, const char *name) {
    DIR *entries = opendir(folder->path);
    if (!entries) {
        return;
    }
    for (const struct dirent *entry = NULL; (entry = readdir(entries));) {
        if (is_draft_of(name, entry->d_name)) {
            (void)unlinkat(folder->lock, entry->d_name, 0); /* one that stays does no harm */
        }
    }
    closedir(entries);
}

bool js_folder_spares(const char *path, const char *name, const char *input, js_error *error) {
    return !js_same_file(js_path_in(path, name).text, input) ||
           JS_FAIL_INPUT(error,
                         "%s is an input, and the run's %s would replace it; choose another folder",
                         input, name);
}
