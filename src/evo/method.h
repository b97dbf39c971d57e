/* What the run loop (train/train.c) asks of a training method. */
#ifndef JS_EVO_METHOD_H
#define JS_EVO_METHOD_H

#include "base/serialiser.h"
#include "eval/evaluator.h"
#include "evo/settings.h"
#include "front/policy_set.h"

/* The policies that one generation tried. All is borrowed from the search, until its next step. */
typedef struct {
    const js_policy *policies;
    const js_score *scores;
    size_t count; /* after a stop, only those that were scored by then */
    size_t unstable;
    bool replaces_front;          /* the front of the earlier generations no longer counts */
    const js_policy_set *archive; /* NULL, or earlier policies that a new front starts from */
    const js_policy_set *scored;  /* NULL, or what goes to the front in their place */
} js_generation;

typedef struct js_method js_method;

/* A search is an algorithm's state in one run. It borrows all that it was created from. */
typedef struct {
    /* The policies that one generation tries. */
    size_t (*evaluations)(const js_method *method, const js_train_settings *settings);
    void *(*create)(const js_method *method, const js_train_settings *settings,
                    js_evaluator *evaluator, js_error *error);
    /* Breeds the next generation, and scores it on the replications from `first_replication` on.
     * After a stop, the search is good only for its finalists. */
    bool (*advance)(void *search, size_t first_replication, js_generation *generation,
                    js_error *error);
    /* All that the next generation depends on. A reader's search has just been created. */
    void (*serialise)(js_serialiser *io, void *search);
    void (*destroy)(void *search);
    /* Optional. Adds the policies that deserve a closer look at the end, beside the front. */
    bool (*finalists)(const void *search, js_policy_set *finalists, js_error *error);
    /* Optional. Takes the place of `serialise` for a checkpoint of format 1. */
    void (*read_format_1)(js_serialiser *io, void *search, size_t evaluations);
} js_algorithm;

/* Which methods read a key of the config. */
typedef enum {
    JS_SCOPE_ALL = 0,
    JS_SCOPE_AUTO = 1 << 0,
    JS_SCOPE_PAPER = 1 << 1,
    JS_SCOPE_GP = 1 << 2,
    JS_SCOPE_CCGP = 1 << 3,
    JS_SCOPE_SPEA2 = 1 << 4,
    JS_SCOPE_GEP = 1 << 5,
    JS_SCOPE_TREES = 1 << 6 /* auto and GP */
} js_key_scope;

struct js_method {
    const char *name;
    const js_algorithm *algorithm;
    const struct js_method_config *config; /* its defaults and checks (method_config.h) */
    uint64_t scopes;                       /* of the keys that it reads */
    /* The two parts of one of the paper's methods (paper/search.h); otherwise NULL. */
    const struct js_representation *representation;
    const struct js_survival *survival;
    /* Where the run stops if the config sets no limit. One of them is 0. */
    size_t generations;
    double seconds;
    size_t generations_on_histories; /* which are costly; 0 for as many as otherwise */
    bool has_deadline;               /* it starts no generation that is likely to pass `seconds` */
    bool sets_study_time; /* a study gives its mean time to the methods that stop by time */
};

static inline bool js_method_reads(const js_method *method, js_key_scope scope) {
    return (method->scopes & scope) == scope;
}

#endif
