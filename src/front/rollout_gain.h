/* What rollouts were found to gain for one member of a front, and with which settings. */
#ifndef JS_FRONT_ROLLOUT_GAIN_H
#define JS_FRONT_ROLLOUT_GAIN_H

#include "format/json.h"
#include "format/json_writer.h"

/* {0} if nothing was measured. */
typedef struct {
    size_t futures;
    size_t objective;
    size_t member; /* its place in the set */
    size_t runs;
    double without; /* the objective's mean over the runs */
    double with;
    double margin; /* half the width of the 95 % interval of their difference */
} js_rollout_gain;

static inline bool js_is_clear_gain(const js_rollout_gain *gain) {
    return gain->without - gain->with > gain->margin;
}

/* One sentence, with no line end. `id` is the member's. */
void js_rollout_gain_describe(const js_rollout_gain *gain, const char *id, js_text *text);

/* As the member "rollouts" of a front. */
void js_rollout_gain_write(const js_rollout_gain *gain, const char *id, js_json_writer *json);

/* Gives {0} for a value that is no such member, or for another policy than those with these ids. */
js_rollout_gain js_rollout_gain_read(js_json value, char *const *ids, size_t count);

#endif
