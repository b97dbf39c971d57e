/* What is said to the thread that makes a run, and what it says back. Neither names a file that it
 * would have to read or write, so the thread may be on any rank. */
#ifndef JS_STUDY_RUN_MESSAGES_H
#define JS_STUDY_RUN_MESSAGES_H

#include "study/run.h"

/* A run to make. Owns its checkpoint. */
typedef struct {
    size_t id;
    size_t most_threads;
    js_train_settings settings;
    js_checkpoint checkpoint;
} js_run_brief;

/* A reader's brief starts as {0}. */
void js_run_brief_serialise(js_serialiser *io, js_run_brief *brief);

/* The part of a study that js_study_run_make reads. Destroy the one that is read in any case. */
bool js_study_to_spec(const js_study_config *study, js_text *spec, js_error *error);
bool js_study_from_spec(js_study_config *study, const js_text *spec, js_error *error);

typedef enum {
    JS_RUN_GOES_ON,     /* the content is a checkpoint, or empty */
    JS_RUN_HANDED_BACK, /* a checkpoint */
    JS_RUN_MADE,        /* a product */
    JS_RUN_FAILED       /* an error */
} js_run_event;

/* Owns its content. */
typedef struct {
    size_t id;
    js_run_event event;
    js_activity activity;
    double share;
    js_text content;
} js_run_news;

/* A reader's news starts as {0}. */
void js_run_news_serialise(js_serialiser *io, js_run_news *news);

/* Both replace the content. */
void js_run_news_set_failure(js_run_news *news, const js_error *cause);
bool js_run_news_set_product(js_run_news *news, js_run_product *product, const js_config *config,
                             js_error *error);

js_error js_run_news_failure(const js_run_news *news);

/* Destroy the product afterwards, also on failure. */
bool js_run_news_product(const js_run_news *news, js_run_product *product, const js_config *config,
                         js_error *error);

/* What the first rank answers to another's news. Briefs follow it, each after the number and the
 * spec of its study. */
typedef struct {
    bool ends; /* so the rank drops any runs that it has */
    bool wants_checkpoints;
    bool wants_runs_back;
} js_run_wishes;

void js_run_wishes_serialise(js_serialiser *io, js_run_wishes *wishes);

#endif
