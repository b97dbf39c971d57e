#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

/* A wrong path is the user's to mend; a full or failing disk is not. */
static bool fail_on_path(const char *path, const char *action, js_error *error) {
    int code = errno;
    bool wrong_path = code == ENOENT || code == ENOTDIR || code == EISDIR || code == EACCES ||
                      code == EEXIST || code == ENAMETOOLONG || code == ELOOP || code == EROFS;
    js_error_set(error, wrong_path ? JS_ERROR_INPUT : JS_ERROR_SYSTEM, "%s: cannot %s: %s", path,
                 action, strerror(code));
    return false;
}

static bool check_size(const char *path, size_t size, size_t most, js_error *error) {
    return size <= most ||
           JS_FAIL_INPUT(error, "%s: this file is over the limit of %zu MB", path, most / 1000000);
}

static bool read_to_end(int file, const char *path, size_t most, js_text *content,
                        js_error *error) {
    struct stat status;
    size_t known =
        fstat(file, &status) == 0 && S_ISREG(status.st_mode) ? (size_t)status.st_size : 0;
    if (!check_size(path, known, most, error)) {
        return false;
    }
    js_text_reserve(content, known);
    char block[1 << 16];
    ssize_t count = 0;
    size_t total = 0;
    do {
        count = read(file, block, sizeof block);
        total += count > 0 ? (size_t)count : 0;
        js_text_add_bytes(content, block, count > 0 && total <= most ? (size_t)count : 0);
    } while (!content->failed && total <= most && (count > 0 || (count < 0 && errno == EINTR)));
    return (count >= 0 || fail_on_path(path, "read", error)) &&
           check_size(path, total, most, error) &&
           (js_text_check(content, error) || JS_FAIL_WITHIN(error, "%s", path));
}

bool js_file_read_at_most(const char *path, size_t most, js_text *content, js_error *error) {
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) {
        return fail_on_path(path, "read", error);
    }
    bool ok = read_to_end(file, path, most, content, error);
    close(file);
    return ok;
}

bool js_file_read(const char *path, js_text *content, js_error *error) {
    return js_file_read_at_most(path, JS_MAX_FILE_BYTES, content, error);
}

/* Takes over `file`, which may be the -1 of a failed open. On failure errno says why. */
static bool write_and_close(int file, const js_text *content, bool flush_to_disk) {
    if (file < 0) {
        return false;
    }
    bool ok = true;
    for (size_t done = 0; ok && done < content->length;) {
        ssize_t count = write(file, content->data + done, content->length - done);
        ok = count >= 0 || errno == EINTR;
        done += count > 0 ? (size_t)count : 0;
    }
    ok = ok && (!flush_to_disk || fsync(file) == 0);
    int code = errno;
    bool closed = close(file) == 0;
    if (!ok) {
        errno = code;
    }
    return ok && closed;
}

/* The caller frees it. NULL when out of memory. */
static char *folder_of(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? strndup(path, (size_t)(slash - path) + 1) : strdup(".");
}

/* A new name survives a power cut only once its folder is on disk. Not every system can do this. */
static void flush_folder_of(const char *path) {
    char *name = folder_of(path);
    int folder = name ? open(name, O_RDONLY | O_DIRECTORY | O_CLOEXEC) : -1;
    if (folder >= 0) {
        (void)fsync(folder);
        close(folder);
    }
    free(name);
}

static bool replace_file(const char *path, const char *target, const js_text *content,
                         js_error *error) {
    js_text draft = {0};
    js_text_printf(&draft, "%s.%ld.tmp", target, (long)getpid());
    bool ok = js_text_check(&draft, error);
    if (ok) {
        int file = open(draft.data, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0666);
        struct stat old;
        if (file >= 0 && stat(target, &old) == 0) {
            (void)fchmod(file, old.st_mode & 0777); /* not every file system has modes */
        }
        if (!write_and_close(file, content, true) || rename(draft.data, target) != 0) {
            ok = fail_on_path(path, "write", error);
            unlink(draft.data);
        } else {
            flush_folder_of(target);
        }
    }
    js_text_destroy(&draft);
    return ok;
}

bool js_file_write(const char *path, const js_text *content, js_error *error) {
    if (!js_text_check(content, error)) {
        return false;
    }
    struct stat status;
    bool exists = stat(path, &status) == 0;
    /* /dev/stdout may lead to a regular file, which others are writing to as well. */
    bool is_stream = strstr(path, "/dev/std") == path || strstr(path, "/dev/fd/") == path ||
                     strstr(path, "/proc/self/fd/") == path;
    if (exists && (is_stream || !S_ISREG(status.st_mode))) {
        return write_and_close(open(path, O_WRONLY | O_APPEND | O_CLOEXEC), content, false) ||
               fail_on_path(path, "write", error);
    }
    if (exists && access(path, W_OK) != 0) {
        return fail_on_path(path, "write", error);
    }
    char *resolved = realpath(path, NULL);
    bool ok = replace_file(path, resolved ? resolved : path, content, error);
    free(resolved);
    return ok;
}

bool js_file_claim(const char *path, int *lock, js_error *error) {
    char *resolved = realpath(path, NULL);
    js_text name = {0};
    js_text_printf(&name, "%s.lock", resolved ? resolved : path);
    free(resolved);
    bool ok = js_text_check(&name, error);
    *lock = ok ? open(name.data, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666) : -1;
    ok = ok && (*lock >= 0 || fail_on_path(name.data, "write", error));
    js_text_destroy(&name);
    /* A file system without locks fails in other ways, and is let through. */
    return ok && (flock(*lock, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK ||
                  JS_FAIL_INPUT(error, "%s: another process is using this file", path));
}

bool js_file_exists(const char *path) {
    return access(path, F_OK) == 0;
}

bool js_same_file(const char *a, const char *b) {
    struct stat first;
    struct stat second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

bool js_folder_create(const char *path, js_error *error) {
    char *prefix = strdup(path);
    if (!prefix) {
        return js_out_of_memory(error);
    }
    bool ok = true;
    size_t length = strlen(path);
    for (size_t end = 1; ok && end <= length; end++) {
        if (end == length || path[end] == '/') {
            prefix[end] = '\0';
            ok = mkdir(prefix, 0777) == 0 || errno == EEXIST ||
                 fail_on_path(prefix, "create the folder", error);
            prefix[end] = path[end];
        }
    }
    free(prefix);
    return ok;
}

bool js_folder_create_for(const char *path, js_error *error) {
    char *folder = folder_of(path);
    bool ok = folder ? js_folder_create(folder, error) : js_out_of_memory(error);
    free(folder);
    return ok;
}
