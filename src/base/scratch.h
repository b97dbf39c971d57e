/* A private folder for temporary files. */
#ifndef JS_BASE_SCRATCH_H
#define JS_BASE_SCRATCH_H

#include "base/file.h"

typedef struct {
    js_path path; /* absolute */
    int lock;
} js_scratch;

/* Also removes the folders that killed processes have left. */
bool js_scratch_create(js_scratch *scratch, js_error *error);

/* Removes the folder and the files in it. */
void js_scratch_destroy(const js_scratch *scratch);

#endif
