#include "cluster/wait.h"

#include "base/usage.h"

#include <math.h>
#include <time.h>

/* A pause is a small share of the wait so far, so short work units are answered promptly, and long
 * ones cause few wake-ups. */
#define PAUSE_SHARE 0.04
#define SHORTEST_PAUSE 2e-5
#define LONGEST_PAUSE 1e-3

/* A wake-up takes about 15 microseconds from a simulation on the same core. */
#define SHORTEST_BUSY_PAUSE 2e-4

bool js_await_message(js_link *link, size_t *from, js_text *message, const js_stop *stop,
                      const atomic_bool *is_simulating, js_error *error) {
    double started = js_seconds();
    while (js_check_not_stopped(stop, error) && link->try_receive(link, from, message, error)) {
        if (*from != JS_ANY_RANK) {
            return true;
        }
        double shortest =
            is_simulating && atomic_load(is_simulating) ? SHORTEST_BUSY_PAUSE : SHORTEST_PAUSE;
        double pause = fmin(shortest + PAUSE_SHARE * (js_seconds() - started), LONGEST_PAUSE);
        nanosleep(&(struct timespec){.tv_nsec = (long)(pause * 1e9)}, NULL);
    }
    return false;
}
