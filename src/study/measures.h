/* What a study measures of one run or one experiment, and keeps so as not to do it again. */
#ifndef JS_STUDY_MEASURES_H
#define JS_STUDY_MEASURES_H

#include "base/folder.h"
#include "base/serialiser.h"
#include "moea/point_list.h"

/* Some policies' scores, and what it took to find those policies. */
typedef struct {
    js_point_list points;
    size_t evaluations;
    double seconds;
    double cpu_seconds;
} js_measure;

/* Owns its items. Starts as {0}. */
typedef struct {
    js_measure *items;
    size_t count;
    size_t capacity;
} js_measures;

/* Appends one with no points, or gives NULL. */
js_measure *js_measures_add(js_measures *measures, size_t dimensions, js_error *error);
void js_measures_destroy(js_measures *measures);

/* {"format": 1, "measures": [{"evaluations", "seconds", "cpu_seconds", "points": [[...], ...]}]},
 * where an unstable policy's point is null. */
bool js_measures_save(const js_measures *measures, const js_folder *folder, const char *name,
                      js_error *error);

/* A reader's list starts empty. */
void js_measures_serialise(js_serialiser *io, js_measures *measures, size_t dimensions);

/* Reads into an empty list, which is the caller's to destroy, also on failure. */
bool js_measures_read(js_measures *measures, const char *path, size_t dimensions, js_error *error);

#endif
