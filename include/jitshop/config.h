/* What to train or evaluate on, read once with its files. And a way to stop that work from another
 * thread. */
#ifndef JITSHOP_CONFIG_H
#define JITSHOP_CONFIG_H

#include "jitshop/error.h"

/* It never changes, so threads may share it. */
typedef struct jitshop_config jitshop_config;

/* `path` is a JSON file or a preset, and `settings` is a list such as {"seed=7",
 * "instances=jobs.csv", NULL} that changes its keys. Both may be NULL. A setting such as "time=5m"
 * replaces all limits by that time. */
JITSHOP_API jitshop_config *jitshop_config_read(const char *path, const char *const *settings,
                                                jitshop_error *error);
JITSHOP_API void jitshop_config_destroy(jitshop_config *config);

/* Those of its files of jobs, a line each, or "". */
JITSHOP_API const char *jitshop_config_warnings(const jitshop_config *config);

/* The names of the objectives to train for. `index` counts from 0. NULL past the last. */
JITSHOP_API const char *jitshop_config_objective(const jitshop_config *config, size_t index);

/* Likewise the files of jobs that it names, and those that go with them, such as the shop's. */
JITSHOP_API const char *jitshop_config_file(const jitshop_config *config, size_t index);

typedef struct jitshop_stop jitshop_stop;

JITSHOP_API jitshop_stop *jitshop_stop_create(jitshop_error *error);
JITSHOP_API void jitshop_stop_destroy(jitshop_stop *stop);

/* Any thread or signal handler may call this. While it is set, work that was given the stop ends
 * after the simulations in progress. */
JITSHOP_API void jitshop_stop_set(jitshop_stop *stop, bool is_set);

#endif
