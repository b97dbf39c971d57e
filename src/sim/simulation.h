/* A simulation is a shop state and a future. It can run to its end in one go, or stop at each
 * decision, and it can be copied wherever it stops.
 *
 *     js_simulation_begin(s, &run, error);
 *     while (js_simulation_advance(s, error) && (point = js_simulation_decision(s))) {
 *         js_simulation_apply(s, point->advice, error);
 *     }
 *
 * That gives the same bits as js_simulate. To look ahead without cheating, take a snapshot of the
 * state, draw a future for it, and resume another simulation there.
 *
 * At one instant, things happen in this order:
 *
 *  1. Every operation that ends now leaves its machine.
 *  2. The next operations of those jobs are routed, in the order of the machines they left; then
 *     the jobs released now, in job order. Each routing decision sees the earlier ones.
 *  3. Each idle machine with a queue starts one operation.
 *
 * Cancellations, breakdowns, repairs and the ends of transports come between 1 and 2.
 * In the event order pick-first, a machine whose operation ends alone in its instant picks
 * before 2. There is a decision only where there are at least two options.
 *
 * All memory is reserved before the first event. Running fails on endless breakdowns, if jobs wait
 * for what will never come, and when a log of holdings cannot grow. */
#ifndef JS_SIM_SIMULATION_H
#define JS_SIM_SIMULATION_H

#include "sim/decision/decide.h"
#include "sim/future/drawn_future.h"
#include "sim/simulate.h"

/* Each of these three replaces what the simulation was. After a failure, it has to be begun again.
 */

/* At the start of a run, whose parts it borrows. The events of that instant have happened. */
bool js_simulation_begin(js_simulation *s, const js_run *run, js_error *error);

/* At the moment of the future's snapshot, with that one's policy. It borrows the future, and ends
 * when all of the future's jobs have left. `schedule` is NULL, or has room for their operations.
 * What a dispatcher has advised and not seen started is decided anew. */
bool js_simulation_resume(js_simulation *s, const js_drawn_future *future, js_placement *schedule,
                          js_error *error);

typedef struct {
    double since;   /* when the job became ready for its next operation */
    double turn;    /* the lowest is routed first */
    uint32_t place; /* working memory */
} js_past_wait;

/* A run on a file takes its waiting jobs as just come. Call this right after resuming from
 * js_snapshot_of_file, to count the time that they have waited and travelled. It changes `waits`,
 * which has one for each job. */
void js_simulation_route_waiting(js_simulation *s, js_past_wait *waits);

/* Puts another simulation at the same point of the same future. That one writes no schedule. Only
 * live data is copied. It borrows what `from` does, and also needs the simulation that began the
 * run to stay, and to begin no other. */
bool js_simulation_copy(js_simulation *to, const js_simulation *from, js_error *error);

/* Under pull routing, has other rules decide from now on. They may read no costly input that those
 * of the run's start did not, and neither pair may have code for columns. */
void js_simulation_use_rules(js_simulation *s, const js_chooser rules[JS_RULE_KIND_COUNT],
                             bool passes_over);

/* Runs to the next decision point, or to the end. One that is open is decided first, by what has
 * been applied, or else by the policy. */
bool js_simulation_advance(js_simulation *s, js_error *error);

/* NULL unless it is at one. js_state_option says what its options are. */
const js_decision_point *js_simulation_decision(const js_simulation *s);

/* Chooses an option of the open decision point. Any other is refused, and changes nothing. */
bool js_simulation_apply(js_simulation *s, uint32_t option, js_error *error);

/* Has the policy decide, in the fast loops, until the clock is at `until` or the run ends. What
 * happens at that very time is yet to come. */
bool js_simulation_run(js_simulation *s, double until, js_error *error);

/* Nothing happens before this time. Infinity if nothing ever will. */
double js_simulation_next_instant(const js_simulation *s);

/* From now on, it lists the jobs of its tally, each at its place in that count. There must be room
 * for all its jobs. A copy lists none. */
void js_simulation_list_completions(js_simulation *s, js_completed_job *completions);

const js_shop_state *js_simulation_state(const js_simulation *s);

/* So far. A resumed simulation counts from its snapshot on. */
js_run_result js_simulation_result(const js_simulation *s);

/* The bytes that it has reserved. Queues and later jobs touch theirs only when they need them. */
size_t js_simulation_bytes(const js_simulation *s);

#endif
