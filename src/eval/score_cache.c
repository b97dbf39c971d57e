#include "eval/score_cache.h"

#include "base/memory.h"

bool js_score_cache_slot(js_score_cache *cache, js_run_key key, size_t *slot, js_error *error) {
    js_score_period *current = &cache->current;
    size_t held = current->keys.count;
    if (!JS_RESERVE(current->scores, current->capacity, held + 1) ||
        !js_intern(&current->keys, &key, sizeof key, slot)) {
        return js_out_of_memory(error);
    }
    if (*slot == held) {
        size_t earlier = js_interner_find(&cache->previous.keys, &key, sizeof key);
        current->scores[held] =
            earlier == JS_NOT_FOUND ? (js_cached_score){0} : cache->previous.scores[earlier];
        current->scores[held].task = 0;
    }
    return true;
}

static void destroy_period(js_score_period *period) {
    js_interner_destroy(&period->keys);
    free(period->scores);
    *period = (js_score_period){0};
}

void js_score_cache_age(js_score_cache *cache) {
    destroy_period(&cache->previous);
    cache->previous = cache->current;
    cache->current = (js_score_period){0};
}

void js_score_cache_destroy(js_score_cache *cache) {
    destroy_period(&cache->previous);
    destroy_period(&cache->current);
}
