/* Searching for the best schedule of one file of jobs, as the command `plan` does. With random
 * times, breakdowns or arrivals it minimises the expected objective, and the schedule's details may
 * have priorities. Otherwise a new plan is no worse than the policy that it starts from. */
#ifndef JITSHOP_PLANNING_H
#define JITSHOP_PLANNING_H

#include "jitshop/config.h"
#include "jitshop/rollouts.h"
#include "jitshop/schedule.h"

typedef struct {
    double share_done; /* from 0 to 1 */
    size_t evaluations;
    double best; /* in the objective; infinity until the search has begun, and while it tunes
                    priorities */
} jitshop_plan_progress;

/* Called about twice a second or more often, on the thread that called jitshop_plan_create. Return
 * false to stop there, with the best plan so far. */
typedef bool jitshop_plan_progress_fn(const jitshop_plan_progress *progress, void *context);

/* Start from zeros. The first five are what the flags of those names take. */
typedef struct {
    const char *objective; /* wt_mean */
    double seconds;        /* 5, unless there are evaluations */
    size_t evaluations;    /* with these alone, the plan depends only on the seed */
    const char *freeze;
    const char *freeze_for;
    jitshop_plan_progress_fn *on_progress;
    void *context;
    const char *time;         /* in place of `seconds`, as in "2m" */
    const jitshop_stop *stop; /* once it is set, the result is the best plan so far */
    const char *repair; /* NULL, or the file of an earlier plan, which changes only where it pays */
    const jitshop_arrivals *arrivals; /* NULL, or the orders to leave room for */
    void *reserved[4];
} jitshop_planning;

/* Only the library makes one, so later releases may add fields at its end. The instance must
 * outlive it. */
typedef struct {
    const jitshop_schedule *schedule;
    jitshop_score policy_score; /* of the policy that it started from, with planned times too */
    size_t evaluations;
    size_t frozen_count;
    const char *warnings; /* a line each, or "" */

    /* Means under the shop's random times and breakdowns. Without any there are no replays, and the
     * scores are NaN. */
    size_t replay_count;
    jitshop_score replayed_score;
    jitshop_score replayed_policy_score;
    bool policy_is_better; /* there, by more than chance */
    const char *advice;    /* says so in words, or is "" */

    double makespan_bound; /* no plan of these jobs has a smaller makespan */
    bool is_optimal;       /* it is proven that no plan is better in the objective */

    /* After a repair. The schedule's details list the changes. */
    jitshop_score old_score; /* of the earlier plan if it were followed as it is; otherwise NaN */
    size_t moved_count;
} jitshop_plan;

/* `planning` and `options` may be NULL. So may `policy`, for a built-in one. */
JITSHOP_API jitshop_plan *jitshop_plan_create(const jitshop_instance *instance,
                                              const jitshop_policy *policy,
                                              const jitshop_planning *planning,
                                              const jitshop_options *options, jitshop_error *error);
JITSHOP_API void jitshop_plan_destroy(jitshop_plan *plan);

#endif
