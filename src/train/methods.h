/* The training methods that a config can name. */
#ifndef JS_TRAIN_METHODS_H
#define JS_TRAIN_METHODS_H

#include "evo/method.h"

/* The paper's come first. */
enum { JS_PAPER_METHOD_COUNT = 6, JS_METHOD_AUTO = 6, JS_METHOD_COUNT = 7 };
enum { JS_DEFAULT_METHOD = JS_METHOD_AUTO };
extern const js_method js_methods[JS_METHOD_COUNT];

/* NULL past the last. */
const char *js_method_name(size_t index);

#endif
