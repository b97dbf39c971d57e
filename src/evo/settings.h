/* The parameters of a training run. docs/reference/config.md says what each one means. */
#ifndef JS_EVO_SETTINGS_H
#define JS_EVO_SETTINGS_H

#include "rule/terminal.h"
#include "sim/run/objective.h"

/* Training takes its replications from here up. Those below are never trained on, whatever the
 * seed, which keeps them for testing. */
enum { JS_FIRST_TRAINING_REPLICATION = 1000000 };

/* For auto's finals and races. Far beyond any that resampling reaches. */
#define JS_FIRST_SELECTION_REPLICATION ((size_t)1 << 40)
#define JS_FIRST_RACE_REPLICATION ((size_t)1 << 42)

/* What a key holds until it is set, where its default depends on other keys. */
#define JS_COUNT_UNSET SIZE_MAX
#define JS_NUMBER_UNSET (-1.0)

enum { JS_SELECT_DOUBLE_TOURNAMENT, JS_SELECT_TOURNAMENT };
enum { JS_RESAMPLE_EACH_GENERATION, JS_RESAMPLE_NEVER };
enum { JS_EITHER_ROUTING = JS_ROUTING_COUNT };
enum { JS_BEGIN_RANDOM, JS_BEGIN_WITH_CLASSICS };
enum { JS_FRONT_FROM_RUN, JS_FRONT_FROM_LAST_GENERATION };

/* What the auto method can do without, so that a study can tell what each part is worth. */
typedef enum {
    JS_PART_CLASSICS,
    JS_PART_SCALED_EDITS,
    JS_PART_FINGERPRINTS,
    JS_PART_SURROGATE,
    JS_PART_RACING,
    JS_PART_SHORT_RUNS,
    JS_PART_ROTATION,
    JS_PART_TUNING,
    JS_PART_SELECTION,
    JS_PART_COUNT
} js_auto_part;

/* Configs may still name these, and they do nothing. */
enum { JS_FORMER_PARTS = 1 << JS_PART_SURROGATE | 1 << JS_PART_TUNING | 1 << JS_PART_SELECTION };

/* What the leaves of one kind of rule may be. */
typedef struct {
    js_terminal_set terminals;
    bool has_constants; /* ERC, drawn from (0, 1] */
    bool is_default;    /* the user has not chosen them */
} js_leaves;

typedef struct {
    size_t method; /* an index into js_methods */
    size_t seed;
    size_t population;
    size_t archive_size; /* 0 for half the population */
    js_objective_set objectives;
    size_t front_from;

    /* The first of these limits to be reached ends the run. 0 is no limit. */
    size_t generations;
    size_t evaluations;
    double seconds;
    double cpu_seconds;

    uint64_t functions; /* a bit for each js_op */
    js_leaves leaves[JS_RULE_KIND_COUNT];

    size_t first_population;
    size_t min_initial_depth;
    size_t max_initial_depth;
    size_t max_depth;
    size_t mutation_depth;
    double crossover_rate;
    double mutation_rate;

    size_t selection;
    size_t fitness_tournament;
    size_t size_tournament;

    size_t collaboration; /* an index into js_collaborations */
    size_t partner_tournament;

    size_t head_length;
    double symbol_mutation_rate;
    double is_transposition_rate;
    double ris_transposition_rate;
    double one_point_rate;
    double two_point_rate;

    size_t max_nodes;
    uint64_t parts; /* a bit for each js_auto_part */

    size_t replications;
    size_t resample;
    size_t routing;   /* a js_routing, or JS_EITHER_ROUTING */
    size_t histories; /* 0 to train on the workload as it is */
} js_train_settings;

static inline bool js_may_route(const js_train_settings *settings, js_routing routing) {
    return settings->routing == routing || settings->routing == JS_EITHER_ROUTING;
}

/* For a policy whose routing makes no difference, or is not chosen. */
static inline js_routing js_usual_routing(const js_train_settings *settings) {
    return settings->routing == JS_PULL ? JS_PULL : JS_PUSH;
}

/* Where no operation has a choice of machine, one routing stands for both. */
static inline bool js_tries_routing(const js_train_settings *settings, js_routing routing,
                                    bool has_routing) {
    return has_routing ? js_may_route(settings, routing) : routing == js_usual_routing(settings);
}

static inline bool js_uses_part(const js_train_settings *settings, js_auto_part part) {
    return settings->parts >> part & 1;
}

#endif
