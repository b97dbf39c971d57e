/* A state file that costs the same for each event, however large the shop is. It is a snapshot of
 * the state as JSON, and then a journal of the lines since. Each journal line starts with '#' and
 * a checksum. The first names the policy, since only that one makes the same decisions again.
 * Rollouts are not run again: a line has their verdicts. */
#ifndef JS_DISPATCH_JOURNAL_H
#define JS_DISPATCH_JOURNAL_H

#include "dispatch/state.h"

/* Starts as {path}. Nobody else may write the file. */
typedef struct {
    const char *path;
    uint64_t checksum; /* of the last line, which covers all before it */
    size_t snapshot_bytes;
    size_t room; /* for further lines, before a new snapshot is due */
} js_journal;

/* Replaces the file, in one step, by a snapshot and an empty journal. */
bool js_journal_begin(js_journal *journal, const jitshop_dispatcher *d, const js_policy *policy,
                      js_error *error);

/* For the line that the dispatcher has just answered, and returns when it is on disk. `decisions`
 * is the hash that js_dispatch_line gave. After a failure the file still opens, but the journal has
 * to begin anew. */
bool js_journal_add(js_journal *journal, const jitshop_dispatcher *d, const char *line,
                    uint64_t decisions, js_error *error);

/* Begins anew once the journal has outgrown the snapshot. If that fails, the journal goes on. */
void js_journal_shorten(js_journal *journal, const jitshop_dispatcher *d, const js_policy *policy);

/* As js_dispatch_state_read, for a state with or without a journal. A last line that is not whole
 * was never answered, and is left out. *torn_line is its number, or 0. With a NULL text it reads
 * the file `origin`. */
jitshop_dispatcher *js_dispatcher_restore(js_dispatch_settings settings, const char *origin,
                                          const char *text, js_machine_names today,
                                          size_t *torn_line, js_error *error);

#endif
