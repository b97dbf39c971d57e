/* A dispatcher's decisions by rollouts. Each leaves a verdict, which its answer shows and its
 * journal keeps. A replay takes the verdicts as they are, so it needs neither the arrivals nor the
 * same speed. */
#ifndef JS_DISPATCH_VERDICTS_H
#define JS_DISPATCH_VERDICTS_H

#include "format/json_writer.h"
#include "jitshop/dispatcher.h"
#include "rollout/rollouts.h"

typedef struct {
    uint32_t option;
    jitshop_verdict shown;
} js_live_verdict;

/* Starts as {0}. */
typedef struct {
    js_rollout_settings settings;
    size_t threads;
    js_rollouts *rollouts; /* for the shop with this many families; NULL to make them anew */
    size_t families;
    js_live_verdict *items; /* of the last call to decide */
    size_t count;
    size_t capacity;
    size_t given;    /* in a replay, those that are there beforehand */
    js_text failure; /* a note, if the rules had to decide alone in that call */
} js_verdicts;

void js_verdicts_destroy(js_verdicts *verdicts);

/* Those of the last pass name jobs, which may since have left. */
static inline void js_verdicts_clear(js_verdicts *verdicts) {
    verdicts->count = verdicts->failure.length = 0;
}

/* Fails if the arrivals do not suit it. */
bool js_verdicts_check_shop(const js_verdicts *verdicts, const js_shop *shop, js_error *error);

/* Call it when the shop is replaced, or its families get other numbers. */
void js_verdicts_forget_shop(js_verdicts *verdicts);

/* A member "rollouts" of an answer, unless there are none. */
void js_verdicts_write_json(const js_verdicts *verdicts, js_json_writer *json);

/* For a journal: "@OPTION,FUTURES,SAVING " for each. */
void js_verdicts_pack(const js_verdicts *verdicts, js_text *text);

/* Takes those at the start of *text as given for the next pass, and moves *text past them. */
bool js_verdicts_unpack(js_verdicts *verdicts, const char **text, js_error *error);

#endif
