/* With several objectives, auto breeds in one archive for the front's compromises and in one for
 * each objective. An end of the front needs a whole archive to make progress. */
#ifndef JS_EVO_AUTO_ISLANDS_H
#define JS_EVO_AUTO_ISLANDS_H

#include "evo/auto/archive.h"
#include "front/policy_set.h"

enum { JS_MOST_ISLANDS = 1 + JS_MAX_CHOSEN_OBJECTIVES };

typedef struct {
    js_archive archive;
    size_t races;         /* that it has held */
    size_t initial_tried; /* policies of the initial population */
} js_island;

/* The first has all the objectives. If there are several, an island for each follows. */
typedef struct {
    js_island items[JS_MOST_ISLANDS];
    size_t count;
    size_t favoured; /* the first island or the second */
    size_t turns;    /* that are over */
} js_islands;

/* `islands` must be zeroed. */
void js_islands_init(js_islands *islands, js_objective_set objectives);

/* The one whose turn it is. The favoured one has every second, and the others share the rest. */
js_island *js_current_island(js_islands *islands);

/* Those that have members, other than the current one. Returns their number. */
size_t js_other_archives(js_islands *islands, const js_archive *others[JS_MOST_ISLANDS]);

/* The best for the objective with this number among the chosen; NULL before the first race. */
const js_member *js_leader_for(const js_islands *islands, size_t objective);

/* Adds all members that have been through a race. Any leading part of the list has the best of
 * every island. */
bool js_list_members(js_policy_set *set, const js_islands *islands, js_error *error);

void js_islands_destroy(js_islands *islands);

#endif
