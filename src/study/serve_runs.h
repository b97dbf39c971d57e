/* A rank that makes whole runs for the first. It sends the number of its threads and the news of
 * its runs, and is answered with wishes and briefs (run_messages.h). Since the two take turns,
 * neither is stuck sending while the other is too. Its last message is empty. */
#ifndef JS_STUDY_SERVE_RUNS_H
#define JS_STUDY_SERVE_RUNS_H

#include "cluster/serve.h"

js_errand js_serve_runs;

#endif
