/* How a plan fares under the shop's random times and breakdowns, and among orders that are still to
 * come, beside a policy that decides as things happen. */
#ifndef JS_PLAN_REPLAY_H
#define JS_PLAN_REPLAY_H

#include "eval/code_cache.h"
#include "plan/search.h"
#include "problem/scenario/scenario.h"
#include "robust/dispatch_list.h"

/* What the floor follows. The first that is there counts. All is borrowed. */
typedef struct {
    const js_policy_code *policy;
    js_dispatch_list list; /* with the book's numbers */
    const js_placement
        *planned; /* the work lists of the search's best plan, which has these times */

    const js_instance *jobs; /* NULL, or in place of the book's, with the same numbers */
} js_follower;

/* Two followers in the same futures. */
typedef struct {
    size_t count;   /* 0 with nothing left to chance, or with no time for enough */
    js_score first; /* means over the replays */
    js_score second;
    bool second_is_better; /* in the objective, by more than chance or a trifle */
    double *on_time;       /* owned: each job's chance under the first. NaN for a cancelled one */
} js_replays;

/* The plan's own replays are used for no choice, so they flatter nothing. */
typedef enum { JS_TO_REPORT, JS_TO_CHOOSE } js_replay_use;

/* Fewer for a larger book. */
size_t js_replay_count(const js_search *search);

/* With the search's arrivals, neither may follow work lists. A stop only makes the replays fewer.
 */
bool js_replay_both(js_replays *replays, js_search *search, const js_follower followers[2],
                    js_replay_use use, const js_stop *stop, js_error *error);

#endif
