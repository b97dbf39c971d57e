/* How a plan fares under the shop's random times and breakdowns, beside a policy that decides as
 * things happen. */
#ifndef JS_PLAN_REPLAY_H
#define JS_PLAN_REPLAY_H

#include "eval/code_cache.h"
#include "plan/search.h"

typedef struct {
    size_t count;     /* 0 in a shop without chance, or with no time for enough */
    js_score planned; /* means over the replays */
    js_score live;
    bool live_is_better; /* in the objective, by more than chance or a trifle */
    double *on_time;     /* owned: each job's chance under the plan. NaN for a cancelled one */
} js_replays;

/* Fewer for a larger book. */
size_t js_replay_count(const js_order_book *book);

/* Of the search's best plan, whose schedule is `planned`. A stop only makes them fewer. */
bool js_replay_plan(js_replays *replays, js_search *search, const js_placement *planned,
                    const js_policy_code *policy, const js_stop *stop, js_error *error);

#endif
