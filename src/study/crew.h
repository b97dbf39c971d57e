/* The runs at work in one process. Each has a thread and an account (base/account.h), so it is
 * charged only its own processor time, and takes up any cores that are idle. One thread makes all
 * calls. */
#ifndef JS_STUDY_CREW_H
#define JS_STUDY_CREW_H

#include "study/run_messages.h"

typedef struct js_crew js_crew;

/* It has room for as many runs as the settings have threads, and uses their engine. */
js_crew *js_crew_create(js_evaluator_settings settings, js_error *error);

/* Stops the runs that are left. */
void js_crew_destroy(js_crew *crew);

/* Borrows the study, and takes over the brief's checkpoint, also on failure. */
bool js_crew_start(js_crew *crew, const js_study_config *study, js_run_brief *brief,
                   js_error *error);

/* Each run that has generations to go will end after the present one, with its checkpoint. */
void js_crew_ask_runs_back(js_crew *crew);

/* Returns sooner if a run ends or has a checkpoint. */
void js_crew_wait(js_crew *crew, double seconds);

/* Writes the news of each run. One that has ended leaves its room. */
void js_crew_write_news(js_crew *crew, bool with_checkpoints, js_serialiser *io);

#endif
