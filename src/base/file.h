/* Paths, and whole files in and out. Every error names the path. */
#ifndef JS_BASE_FILE_H
#define JS_BASE_FILE_H

#include "base/text.h"

#include <limits.h>

/* A path that does not fit is cut, and then names no file. */
typedef struct {
    char text[PATH_MAX + 1];
} js_path;

js_path js_path_format(const char *format, ...) JS_PRINTF(1, 2);
js_path js_path_in(const char *folder, const char *name);

/* Where a symbolic link leads, whether or not anything is there yet. Any other path is itself. */
js_path js_path_target(const char *path);

/* The file of "front.json:p3" or "orders.xlsx:March". A file that exists may have a colon. */
js_path js_path_before_part(const char *reference);

#define JS_MAX_FILE_BYTES ((size_t)4000000000)

/* Appends the file's bytes to `content`. Pipes work too. The second has a lower limit. */
bool js_file_read(const char *path, js_text *content, js_error *error);
bool js_file_read_at_most(const char *path, size_t most, js_text *content, js_error *error);

/* Replaces the file in one step: a reader, or a crash, finds the old content or the new.
 * It keeps its permissions, and a symbolic link is followed. A device, a pipe or one of the
 * process's streams is appended to. */
bool js_file_write(const char *path, const js_text *content, js_error *error);

/* Adds to a file that exists, and waits for the disk. A failure may leave a part of the content. */
bool js_file_append(const char *path, const js_text *content, js_error *error);

/* Removes what a killed process left of its js_file_write. For a file that nobody else writes. */
void js_file_remove_drafts(const char *path);

/* Locks an open file or folder until it is closed. False if somebody else holds it. */
bool js_file_try_lock(int file);

/* Keeps other processes that claim `path` out until *lock is closed. The file itself is replaced
 * on each write, so the lock is on PATH.lock, which stays. */
bool js_file_claim(const char *path, int *lock, js_error *error);

bool js_file_exists(const char *path);

/* True when both paths lead to one file, or will once it and its folders are made. */
bool js_same_file(const char *a, const char *b);

/* Creates a folder and any parents that are missing. */
bool js_folder_create(const char *path, js_error *error);

/* The same for the folder that is to hold the file at `path`. */
bool js_folder_create_for(const char *path, js_error *error);

#endif
