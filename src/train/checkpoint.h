/* checkpoint.bin: an unfinished run. docs/reference/files.md gives the layout. */
#ifndef JS_TRAIN_CHECKPOINT_H
#define JS_TRAIN_CHECKPOINT_H

#include "base/folder.h"
#include "eval/totals.h"
#include "train/config.h"
#include "train/training.h"

#define JS_CHECKPOINT_FILE "checkpoint.bin"

/* Generations can be far quicker than a disk. Saving gets a twentieth of the time at most. */
#define JS_WORK_BETWEEN_SAVINGS 20.0

/* Owns its texts. Starts as {0}; destroy it also after a failure. */
typedef struct {
    js_text path;        /* for messages */
    bool is_of_format_1; /* its state, in which auto kept other things */
    js_text config;      /* as JSON */
    uint64_t inputs;     /* a checksum of the files of jobs and their shop */
    js_evaluator_totals totals;
    js_text trail; /* whatever the caller keeps about earlier generations */
    js_text state; /* the js_training, then the search; empty until a generation has ended */
} js_checkpoint;

/* Makes that of a run which has yet to start. */
bool js_checkpoint_begin(js_checkpoint *checkpoint, const char *folder, const js_config *config,
                         js_error *error);

/* From the bytes of a file, into one that has just its path. */
bool js_checkpoint_decode(js_checkpoint *checkpoint, const js_text *file, js_error *error);

/* With its path, for another thread or rank. */
void js_checkpoint_serialise(js_serialiser *io, js_checkpoint *checkpoint);

bool js_checkpoint_exists(const char *folder);
bool js_checkpoint_read(js_checkpoint *checkpoint, const char *folder, js_error *error);
bool js_checkpoint_save(js_checkpoint *checkpoint, js_error *error);
bool js_checkpoint_remove(const js_checkpoint *checkpoint, js_error *error);
void js_checkpoint_destroy(js_checkpoint *checkpoint);

/* Reads its config into one that has the defaults. */
bool js_checkpoint_config(const js_checkpoint *checkpoint, js_config *config, js_error *error);

/* Fails, naming the difference, unless it is from a run of this finished config. */
bool js_checkpoint_check_run(const js_checkpoint *checkpoint, const js_config *config,
                             js_error *error);

/* The front and history at its last generation, if it has one. */
bool js_checkpoint_training(const js_checkpoint *checkpoint, const js_config *config,
                            js_training *training, js_error *error);

#endif
