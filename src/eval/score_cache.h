/* Remembers the scores of recent runs, in bounded memory. */
#ifndef JS_EVAL_SCORE_CACHE_H
#define JS_EVAL_SCORE_CACHE_H

#include "base/error.h"
#include "base/interner.h"
#include "sim/run/objective.h"

/* All that a run's score depends on. No padding, so that keys compare as bytes. */
typedef struct {
    uint64_t jsr;
    uint64_t mar; /* 0 where there is no routing, so that a JSR's partners share one run */
    uint32_t routing;
    uint32_t passes_over;
    uint64_t source;
    uint64_t replication;
} js_run_key;

typedef struct {
    js_score score;
    bool known;
    size_t task; /* for the caller: which task will work the score out, + 1 */
} js_cached_score;

typedef struct {
    js_interner keys;
    js_cached_score *scores;
    size_t capacity;
} js_score_period;

/* Starts as {0}. */
typedef struct {
    js_score_period current;
    js_score_period previous;
} js_score_cache;

/* Finds or adds the key, and sets *slot to its place in current.scores. */
bool js_score_cache_slot(js_score_cache *cache, js_run_key key, size_t *slot, js_error *error);

/* Forgets the runs that nobody has asked for since the last call. Slots become invalid. */
void js_score_cache_age(js_score_cache *cache);

void js_score_cache_destroy(js_score_cache *cache);

#endif
