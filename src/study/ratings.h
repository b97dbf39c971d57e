/* A finished study's fronts, rated against their pooled reference fronts. */
#ifndef JS_STUDY_RATINGS_H
#define JS_STUDY_RATINGS_H

#include "moea/reference_front.h"
#include "study/study.h"

/* After the sets on which each run is scored comes one whose samples are the experiments. */
enum { JS_SET_POOLED_TEST = JS_RUN_SET_COUNT, JS_RATED_SET_COUNT };

extern const char *const js_set_names[JS_RATED_SET_COUNT];

/* A sample is a run, or an experiment. */
typedef struct {
    size_t samples; /* of each method; 0 when the study does not use the set */
    /* Scores from different instances do not compare, so each experiment has its own. */
    js_reference_front *reference_fronts;
    size_t reference_front_count;
    js_indicators *indicators; /* method by method */
} js_set_ratings;

/* Borrows the study. */
typedef struct {
    const js_study *study;
    js_set_ratings sets[JS_RATED_SET_COUNT];
} js_ratings;

/* Destroy them afterwards, also on failure. */
bool js_ratings_create(js_ratings *ratings, const js_study *study, js_error *error);
void js_ratings_destroy(js_ratings *ratings);

/* One sample of one method in one set. */
typedef struct {
    size_t set;
    size_t method;
    size_t index;
} js_sample;

js_points js_sample_points(const js_ratings *ratings, js_sample sample);
const js_policy_set *js_sample_policies(const js_ratings *ratings, js_sample sample);
const js_reference_front *js_sample_reference_front(const js_ratings *ratings, js_sample sample);
const js_indicators *js_sample_indicators(const js_ratings *ratings, js_sample sample);

/* Moves on to the next sample that exists, unless this one does; false past the last. To visit all,
 * start with {0}, and add 1 to the index after each. */
bool js_sample_seek(const js_ratings *ratings, js_sample *sample);

#endif
