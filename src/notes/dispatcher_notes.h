/* Notes and warnings about a live shop. */
#ifndef JS_NOTES_DISPATCHER_NOTES_H
#define JS_NOTES_DISPATCHER_NOTES_H

#include "dispatch/dispatcher.h"
#include "front/policy_set.h"

/* `origin` and `torn_line` are those of js_dispatcher_restore. */
void js_warn_about_journal(const char *origin, size_t torn_line, js_text *warnings);

/* These two are about its policy and its shop. */
void js_warn_about_dispatcher(const jitshop_dispatcher *d, const js_policy_set *chosen,
                              js_text *warnings);
void js_note_dispatcher(const jitshop_dispatcher *d, const js_policy_set *chosen, js_text *notes);

/* About the event that has just been told, given the `told_time` before it. The text is a constant,
 * since an event must not allocate. */
const char *js_event_notes(const jitshop_dispatcher *d, double time_before);

#endif
