#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

js_path js_path_format(const char *format, ...) {
    js_path path;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(path.text, sizeof path.text, format, arguments);
    va_end(arguments);
    return path;
}

js_path js_path_in(const char *folder, const char *name) {
    return js_path_format("%s/%s", folder, name);
}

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

static js_path folder_of(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? js_path_format("%.*s/", (int)(slash - path), path) : (js_path){"."};
}

/* A new name survives a power cut only once its folder is on disk. Not every system can do this. */
static void flush_folder_of(const char *path) {
    int folder = open(folder_of(path).text, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder >= 0) {
        (void)fsync(folder);
        close(folder);
    }
}

static bool replace_file(const char *path, const char *target, const js_text *content,
                         js_error *error) {
    js_path draft = js_path_format("%s.%ld.tmp", target, (long)getpid());
    int file = open(draft.text, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0666);
    struct stat old;
    if (file >= 0 && stat(target, &old) == 0) {
        (void)fchmod(file, old.st_mode & 0777); /* not every file system has modes */
    }
    if (!write_and_close(file, content, true) || rename(draft.text, target) != 0) {
        fail_on_path(path, "write", error);
        unlink(draft.text);
        return false;
    }
    flush_folder_of(target);
    return true;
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
    js_path name = js_path_format("%s.lock", resolved ? resolved : path);
    free(resolved);
    *lock = open(name.text, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);
    if (*lock < 0) {
        return fail_on_path(name.text, "write", error);
    }
    /* A file system without locks fails in other ways, and is let through. */
    return flock(*lock, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK ||
           JS_FAIL_INPUT(error, "%s: another process is using this file", path);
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
    bool ok = true;
    size_t length = strlen(path);
    for (size_t end = 1; ok && end <= length; end++) {
        if (end == length || path[end] == '/') {
            js_path prefix = js_path_format("%.*s", (int)end, path);
            ok = mkdir(prefix.text, 0777) == 0 || errno == EEXIST ||
                 fail_on_path(prefix.text, "create the folder", error);
        }
    }
    return ok;
}

bool js_folder_create_for(const char *path, js_error *error) {
    return js_folder_create(folder_of(path).text, error);
}
