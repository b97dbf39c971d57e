/* A config's list of terminals, in which ERC stands for constants. */
#ifndef JS_TRAIN_LEAVES_KEY_H
#define JS_TRAIN_LEAVES_KEY_H

#include "format/json_keys.h"

/* Its field is a js_leaves, and its key's `choice` is one of the two below. */
extern const js_key_type js_leaves_key;

const char *js_jsr_leaf_name(size_t index);
const char *js_mar_leaf_name(size_t index);

#endif
