/* Describing a history of jobs as a scenario, as the command `fit` does. */
#ifndef JITSHOP_FIT_H
#define JITSHOP_FIT_H

#include "jitshop/simulation.h"

/* The last two are shares of its available time. */
typedef struct {
    const char *machine;
    size_t operations;
    double available;
    double processing;
    double setups;
} jitshop_load;

/* Only the library makes one, so later releases may add fields at its end. The instance owns the
 * machines' names. */
typedef struct {
    const char *scenario; /* the text of its file */
    const char *warnings; /* a line each, or "" */
    const jitshop_load *loads;
    size_t machine_count;
} jitshop_fit;

JITSHOP_API jitshop_fit *jitshop_fit_create(const jitshop_instance *history,
                                            const jitshop_options *options, jitshop_error *error);
JITSHOP_API void jitshop_fit_destroy(jitshop_fit *fit);

#endif
