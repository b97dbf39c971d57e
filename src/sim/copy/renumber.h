/* Follows a shop state's jobs into another instance. For use inside sim only. */
#ifndef JS_SIM_COPY_RENUMBER_H
#define JS_SIM_COPY_RENUMBER_H

#include "problem/instance/copy_jobs.h"
#include "sim/state/shop_state.h"

/* `state` is a copy of `from` with the new instance, and with zeros as its jobs' records. The jobs
 * keep their order, so ties break as they did. */
void js_state_renumber(js_shop_state *state, const js_shop_state *from, const js_job_moves *moves);

#endif
