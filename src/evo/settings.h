/* The parameters of a training run. docs/training.md says what each one means. */
#ifndef JS_EVO_SETTINGS_H
#define JS_EVO_SETTINGS_H

#include <stddef.h>

enum { JS_SELECT_DOUBLE_TOURNAMENT, JS_SELECT_TOURNAMENT };
enum { JS_RESAMPLE_EACH_GENERATION, JS_RESAMPLE_NEVER };

typedef struct {
    size_t method; /* an index into js_methods */
    size_t seed;
    size_t population;
    size_t generations; /* 0 for no limit; then `evaluations` is not */
    size_t evaluations; /* 0 for no limit */

    size_t min_initial_depth;
    size_t max_initial_depth;
    size_t max_depth;
    size_t mutation_depth;
    double crossover_rate;
    double mutation_rate;

    size_t selection;
    size_t fitness_tournament;
    size_t size_tournament;

    size_t replications;
    size_t resample;
} js_train_settings;

#endif
