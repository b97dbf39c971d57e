/* Whether the simulation is like the plant. A history's bookings say what really happened, and the
 * commands `fit` and `back-test` hold the model against that. */
#ifndef JITSHOP_MODEL_CHECK_H
#define JITSHOP_MODEL_CHECK_H

#include "jitshop/config.h"
#include "jitshop/simulation.h"

/* As jitshop_instance_read_with, but it also keeps what the file's actual starts and ends, its
 * `bookings` or its events say. The jobs are the same. */
JITSHOP_API jitshop_instance *jitshop_history_read(const char *path, const jitshop_reading *reading,
                                                   jitshop_error *error);
JITSHOP_API bool jitshop_instance_has_bookings(const jitshop_instance *history);

/* Start from zeros. */
typedef struct {
    const char *time;         /* NULL, or the most that it may take, such as "10s" */
    const jitshop_stop *stop; /* NULL, or makes it fail once it is set */
    size_t dates;             /* these two are a back-test's: 30 and 200 */
    size_t futures;
    void *reserved[6];
} jitshop_checking;

typedef struct {
    const char *figure; /* such as "late orders" or "mean wait" */
    const char *centre; /* "" for the whole shop */
    double plant;
    double closest;
    double baseline; /* NaN without one */
} jitshop_plant_figure;

/* Only the library makes one, so later releases may add fields at its end. */
typedef struct {
    const jitshop_plant_figure *figures;
    size_t figure_count;
    size_t orders;       /* that they are of */
    const char *closest; /* the id of a classic policy, for jitshop_policy_open */
    bool closest_matches;
    bool baseline_matches;
    const char *draft_shop;  /* the text of a shop file with the bookings' times and breakdowns */
    const char *draft_notes; /* these two have a line each, or are "" */
    const char *warnings;
} jitshop_model_check;

/* For a history with bookings. The next three arguments may be NULL. */
JITSHOP_API jitshop_model_check *jitshop_model_check_create(const jitshop_instance *history,
                                                            const jitshop_policy *baseline,
                                                            const jitshop_checking *checking,
                                                            const jitshop_options *options,
                                                            jitshop_error *error);
JITSHOP_API void jitshop_model_check_destroy(jitshop_model_check *check);

/* The columns of the command `back-test`. */
typedef struct {
    size_t forecasts;
    double met_p10;
    double met_p50;
    double met_p90;
    double remaining;
    double bias;
    double error;
    double error_by_work;
    double error_by_queues;
} jitshop_calibration;

/* Only the library makes one, so later releases may add fields at its end. */
typedef struct {
    jitshop_calibration open;      /* all orders that were open on a date */
    jitshop_calibration not_begun; /* those of them that had not begun */
    size_t dates;
    const char *policy; /* its id */
    const char *notes;  /* these two have a line each, or are "" */
    const char *warnings;
} jitshop_back_test;

/* For a history with bookings, whose files it reads again. The next three arguments may be NULL. */
JITSHOP_API jitshop_back_test *jitshop_back_test_create(const jitshop_instance *history,
                                                        const jitshop_policy *policy,
                                                        const jitshop_checking *checking,
                                                        const jitshop_options *options,
                                                        jitshop_error *error);
JITSHOP_API void jitshop_back_test_destroy(jitshop_back_test *test);

#endif
