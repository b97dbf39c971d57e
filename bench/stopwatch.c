/* Reading the processor time takes a system call, as long as dozens of decisions. So the clock is
 * read inside those calls, and its time is the exact one unless the work was interrupted. */
#include "bench/stopwatch.h"

#include "base/usage.h"

#include <math.h>

js_stopwatch js_stopwatch_start(void) {
    double processor = js_cpu_seconds();
    return (js_stopwatch){processor, js_seconds()};
}

double js_stopwatch_seconds(js_stopwatch watch) {
    double clock = js_seconds() - watch.clock;
    return fmin(clock, js_cpu_seconds() - watch.processor);
}

bool js_stopwatch_was_interrupted(js_stopwatch *watch) {
    static const double least_interruption = 2e-6;
    js_stopwatch before = *watch;
    *watch = js_stopwatch_start();
    return watch->clock - before.clock > watch->processor - before.processor + least_interruption;
}
