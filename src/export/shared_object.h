/* Loads a private copy of a shared object. dlopen maps the file itself, so whoever wrote to it
 * later would change the running code. It also returns the old code for a path that is open. */
#ifndef JS_EXPORT_SHARED_OBJECT_H
#define JS_EXPORT_SHARED_OBJECT_H

#include "base/error.h"

/* {0} may be closed. */
typedef struct {
    void *handle; /* for dlsym */
    int copy; /* in memory, or -1. Its number is the name that dlopen knows, so it stays open. */
} js_shared_object;

/* Whether it is a regular file that starts as ELF files do. */
bool js_is_object_file(const char *path);

/* This runs the file's code. */
bool js_shared_object_open(js_shared_object *object, const char *path, js_error *error);
void js_shared_object_close(js_shared_object *object);

#endif
