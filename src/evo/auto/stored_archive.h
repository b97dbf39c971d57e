/* The archives in a checkpoint. Fingerprints are not kept, since each race has new ones. */
#ifndef JS_EVO_AUTO_STORED_ARCHIVE_H
#define JS_EVO_AUTO_STORED_ARCHIVE_H

#include "base/serialiser.h"
#include "evo/auto/islands.h"

/* A reader's islands have just been initialised. */
void js_islands_serialise(js_serialiser *io, js_islands *islands);

/* Takes the members from a checkpoint of format 1, and passes over all that follows them. The next
 * race finds out what they are worth. `sources` is how many that search had. */
void js_archive_read_format_1(js_serialiser *io, js_archive *archive,
                              const js_train_settings *settings, size_t sources);

#endif
