/* A folder for results, which one process at a time may write to. */
#ifndef JS_BASE_FOLDER_H
#define JS_BASE_FOLDER_H

#include "base/file.h"

typedef struct {
    const char *path; /* borrowed */
    int entries;      /* the open folder */
    int lock;         /* a file in it, or -1 */
} js_folder;

/* Creates the folder if need be, and keeps other processes out until it is closed. */
bool js_folder_open(js_folder *folder, const char *path, js_error *error);
void js_folder_close(js_folder *folder);

/* A `name` is a path inside the folder. */
bool js_folder_has(const js_folder *folder, const char *name);

/* Writes as js_file_write does, creates folders on the way, and destroys `content`. */
bool js_folder_write(const js_folder *folder, const char *name, js_text *content, js_error *error);

/* Fails if writing `name` in the folder at `path` would replace the file `input`. */
bool js_folder_spares(const char *path, const char *name, const char *input, js_error *error);

#endif
