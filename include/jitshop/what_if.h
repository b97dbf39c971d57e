/* What a change to the shop, the demand or the policy would do, as the command `what-if` says.
 * Today and each option meet the same orders, actual times and breakdowns. Without a time limit,
 * the result is the same on either engine and any number of threads. */
#ifndef JITSHOP_WHAT_IF_H
#define JITSHOP_WHAT_IF_H

#include "jitshop/model_check.h"

/* Start from zeros. The first five are what the flags take. */
typedef struct {
    const char *const *options; /* up to a NULL. With none, it finds the bottlenecks */
    const char *objective;      /* wt_mean */
    size_t replications;        /* 40 */
    bool replays;
    const char *time;
    const jitshop_stop *stop; /* NULL, or makes it fail once it is set */
    void *reserved[6];
} jitshop_what_if_request;

/* The counts and times are for one run of the history's length. */
typedef struct {
    jitshop_score score;
    double orders;
    double late_orders;
    double wip;
    double overtime;
    double operator_overtime;
    double reserved[3];
} jitshop_outcome;

typedef struct {
    const char *option;  /* "today", or its name */
    const char *changes; /* in words */
    double added_hours;  /* of the machines, in a week */
    jitshop_outcome value;
    jitshop_outcome change; /* from today */
    jitshop_outcome margin; /* half the width of the change's 95 % interval */
} jitshop_what_if_row;

/* Only the library makes one, so later releases may add fields at its end. The history must outlive
 * it. */
typedef struct {
    const jitshop_what_if_row *rows; /* today's is first */
    size_t row_count;
    size_t replications;
    const char *policy; /* today's id */
    const char *notes;  /* these two have a line each, or are "" */
    const char *warnings;
} jitshop_what_if;

/* Read the history with jitshop_history_read, so that today's row is checked against its bookings.
 * `request` and `options` may be NULL. So may `policy`, for the command's default. */
JITSHOP_API jitshop_what_if *jitshop_what_if_create(const jitshop_instance *history,
                                                    const jitshop_policy *policy,
                                                    const jitshop_what_if_request *request,
                                                    const jitshop_options *options,
                                                    jitshop_error *error);
JITSHOP_API void jitshop_what_if_destroy(jitshop_what_if *result);

/* What --format csv prints and --page writes, for you to free(). */
JITSHOP_API char *jitshop_what_if_csv(const jitshop_what_if *result, jitshop_error *error);
JITSHOP_API char *jitshop_what_if_page(const jitshop_what_if *result, jitshop_error *error);

#endif
