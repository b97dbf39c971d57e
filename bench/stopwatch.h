/* The processor time of work on one thread, however short it is. */
#ifndef JS_BENCH_STOPWATCH_H
#define JS_BENCH_STOPWATCH_H

#include <stdbool.h>

typedef struct {
    double processor;
    double clock;
} js_stopwatch;

js_stopwatch js_stopwatch_start(void);
double js_stopwatch_seconds(js_stopwatch watch);

/* Whether the thread has been off the processor since the start. It starts the watch anew. */
bool js_stopwatch_was_interrupted(js_stopwatch *watch);

#endif
