#include "base/file.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40 };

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

/* On failure errno says why, as in the next three. */
static bool write_all(int file, const js_text *content) {
    bool ok = file >= 0;
    for (size_t done = 0; ok && done < content->length;) {
        ssize_t count = write(file, content->data + done, content->length - done);
        ok = count >= 0 || errno == EINTR;
        done += count > 0 ? (size_t)count : 0;
    }
    return ok;
}

/* `file` may be the -1 of a failed open. */
static bool close_after(bool ok, int file) {
    int code = errno;
    bool closed = file >= 0 && close(file) == 0;
    if (!ok) {
        errno = code;
    }
    return ok && closed;
}

static js_path folder_of(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? js_path_format("%.*s/", (int)(slash - path), path) : (js_path){"."};
}

js_path js_path_target(const char *path) {
    js_path target = js_path_format("%s", path);
    for (int links = 0; links < MOST_LINKS; links++) {
        js_path next = {""};
        if (readlink(target.text, next.text, PATH_MAX) <= 0) {
            break;
        }
        target = next.text[0] == '/' || !strchr(target.text, '/')
                     ? next
                     : js_path_format("%s%s", folder_of(target.text).text, next.text);
    }
    return target;
}

/* A new name survives a power cut only once its folder is on disk. Not every system can do this. */
static void flush_folder_of(const char *path) {
    int folder = open(folder_of(path).text, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder >= 0) {
        (void)fsync(folder);
        close(folder);
    }
}

static bool fill_draft(int file, const char *target, const js_text *content) {
    struct stat old;
    if (file >= 0 && stat(target, &old) == 0) {
        /* Not every file system has these, and only root may give a file away. */
        (void)!fchown(file, geteuid() == 0 ? old.st_uid : (uid_t)-1, old.st_gid);
        (void)fchmod(file, old.st_mode & 0777);
    }
    return file >= 0 && write_all(file, content) && fsync(file) == 0;
}

/* Where the system allows it, the draft has no name until it is whole, so a kill leaves nothing. */
static bool write_draft(const char *draft, const char *target, const js_text *content) {
    int file = open(folder_of(target).text, O_WRONLY | O_TMPFILE | O_CLOEXEC, 0666);
    if (close_after(fill_draft(file, target, content) &&
                        linkat(AT_FDCWD, js_path_format("/proc/self/fd/%d", file).text, AT_FDCWD,
                               draft, AT_SYMLINK_FOLLOW) == 0,
                    file)) {
        return true;
    }
    file = open(draft, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0666);
    return close_after(fill_draft(file, target, content), file);
}

static bool replace_file(const char *path, const js_text *content, js_error *error) {
    js_path target = js_path_target(path);
    js_path draft = js_path_format("%s.%ld.tmp", target.text, (long)getpid());
    if (!write_draft(draft.text, target.text, content) || rename(draft.text, target.text) != 0) {
        fail_on_path(path, "write", error);
        unlink(draft.text);
        return false;
    }
    flush_folder_of(target.text);
    return true;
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

void js_file_remove_drafts(const char *path) {
    js_path target = js_path_target(path);
    DIR *entries = opendir(folder_of(target.text).text);
    if (!entries) {
        return;
    }
    for (const struct dirent *entry = NULL; (entry = readdir(entries));) {
        if (is_draft_of(basename(target.text), entry->d_name)) {
            /* One that stays does no harm. */
            (void)unlink(js_path_in(folder_of(target.text).text, entry->d_name).text);
        }
    }
    closedir(entries);
}

bool js_file_write(const char *path, const js_text *content, js_error *error) {
    if (!js_text_check(content, error)) {
        return false;
    }
    struct stat status;
    bool exists = stat(path, &status) == 0;
    if (!exists && errno == ELOOP) {
        return fail_on_path(path, "write", error);
    }
    /* /dev/stdout may lead to a regular file, which others are writing to as well. */
    bool is_stream = strstr(path, "/dev/std") == path || strstr(path, "/dev/fd/") == path ||
                     strstr(path, "/proc/self/fd/") == path;
    if (exists && (is_stream || !S_ISREG(status.st_mode))) {
        int file = open(path, O_WRONLY | O_APPEND | O_CLOEXEC);
        return close_after(write_all(file, content), file) || fail_on_path(path, "write", error);
    }
    if (exists && access(path, W_OK) != 0) {
        return fail_on_path(path, "write", error);
    }
    return replace_file(path, content, error);
}

bool js_file_append(const char *path, const js_text *content, js_error *error) {
    if (!js_text_check(content, error)) {
        return false;
    }
    int file = open(path, O_WRONLY | O_APPEND | O_CLOEXEC);
    return close_after(write_all(file, content) && fdatasync(file) == 0, file) ||
           fail_on_path(path, "write", error);
}

bool js_file_try_lock(int file) {
    /* A file system without locks fails in other ways, and is let through. */
    return flock(file, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}

bool js_file_claim(const char *path, int *lock, js_error *error) {
    js_path name = js_path_format("%s.lock", js_path_target(path).text);
    *lock = open(name.text, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);
    if (*lock < 0) {
        return fail_on_path(name.text, "write", error);
    }
    return js_file_try_lock(*lock) ||
           JS_FAIL_INPUT(error, "%s: another process is using this file", path);
}

bool js_file_exists(const char *path) {
    return access(path, F_OK) == 0;
}

/* Goes from the absolute path `at` along `path`, as if missing folders were there. */
static void follow(js_path *at, const char *path, int *links_left) {
    *at = path[0] == '/' ? (js_path){""} : *at;
    for (size_t length = 0; *(path += length + strspn(path + length, "/")) != '\0';) {
        length = strcspn(path, "/");
        js_path next = js_path_format("%s/%.*s", at->text, (int)length, path);
        js_path link = {""};
        if (length == 2 && strncmp(path, "..", 2) == 0) {
            char *slash = strrchr(at->text, '/');
            *(slash ? slash : at->text) = '\0';
        } else if (*links_left > 0 && readlink(next.text, link.text, PATH_MAX) > 0) {
            --*links_left;
            follow(at, link.text, links_left);
        } else if (length > 1 || path[0] != '.') {
            *at = next;
        }
    }
}

static js_path resolved(const char *path) {
    js_path at = {""};
    int links_left = MOST_LINKS;
    if (!getcwd(at.text, sizeof at.text) || strcmp(at.text, "/") == 0) {
        at.text[0] = '\0';
    }
    follow(&at, path, &links_left);
    return at;
}

static bool have_same_inode(const char *a, const char *b) {
    struct stat first;
    struct stat second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

bool js_same_file(const char *a, const char *b) {
    if (a[0] == '\0' || b[0] == '\0' || (js_file_exists(a) && js_file_exists(b))) {
        return have_same_inode(a, b);
    }
    js_path first = resolved(a);
    js_path second = resolved(b);
    return strcmp(first.text, second.text) == 0 || have_same_inode(first.text, second.text);
}

bool js_folder_create(const char *path, js_error *error) {
    bool ok = true;
    size_t length = strlen(path);
    for (size_t end = 1; ok && end <= length; end++) {
        if (end == length || path[end] == '/') {
            js_path prefix = js_path_target(js_path_format("%.*s", (int)end, path).text);
            ok = mkdir(prefix.text, 0777) == 0 || errno == EEXIST ||
                 fail_on_path(prefix.text, "create the folder", error);
        }
    }
    return ok;
}

bool js_folder_create_for(const char *path, js_error *error) {
    return js_folder_create(folder_of(js_path_target(path).text).text, error);
}

js_path js_path_before_part(const char *reference) {
    int length = (int)strlen(reference);
    for (int end = length; end > 0; end--) {
        if ((end == length || reference[end] == ':') &&
            js_file_exists(js_path_format("%.*s", end, reference).text)) {
            return js_path_format("%.*s", end, reference);
        }
    }
    const char *last_colon = strrchr(reference, ':');
    return js_path_format("%.*s", last_colon ? (int)(last_colon - reference) : length, reference);
}
