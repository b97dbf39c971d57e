/* What lets `--time` cover a whole command. The clock is given, never read. */
#include "front/front_file.h"
#include "front/score_points.h"
#include "problem/workload/scenario_list.h"
#include "study/validation.h"
#include "support/check.h"
#include "train/budget.h"
#include "train/methods.h"

static const char stored_front[] = PROJECT_DIR "/tests/data/stored/run-1/front.json";

static void add_small_shop(js_workload *workload) {
    MUST(js_workload_add_scenarios(workload, "10-m-U-4-90-3", &failure) &&
         js_workload_override_limits(workload, &(js_run_limits){20, 150, 0, 0}, &failure));
}

Test(time_limit, training_ends_early_by_the_time_reserved) {
    js_generation_report history[] = {{.seconds = 14}, {.seconds = 15}};
    js_train_settings settings = {.method = JS_METHOD_AUTO, .seconds = 20};
    js_training training = {.history = history, .generations = 2};
    NEAR(js_training_share_done(&training, &settings), 0.75, 0);
    training.reserved_seconds = 4;
    NEAR(js_training_share_done(&training, &settings), 15.0 / 16, 0);
    training.reserved_seconds = 4.5;
    NEAR(js_training_share_done(&training, &settings), 1, 0);
}

Test(time_limit, the_classics_scored_beforehand_are_not_simulated_again) {
    js_config config = js_config_defaults();
    js_policy_set front = {0};
    js_validation validation = {0};
    js_evaluator_settings settings = {.engine = JS_ENGINE_INTERP, .threads = 1};
    config.validation_replications = 1;
    add_small_shop(&config.workload);
    MUST(js_front_read(&front, stored_front, &failure) &&
         js_validation_begin_race(&validation, &config, settings, &failure));
    size_t before = js_evaluator_totals_of(validation.evaluator).simulations;
    MUST(js_validate(&validation, &front, &config, settings, &failure));
    cr_expect_gt(before, 200);
    cr_expect_leq(js_evaluator_totals_of(validation.evaluator).simulations - before, front.count);
    js_validation_destroy(&validation);
    js_policy_set_destroy(&front);
    js_config_destroy(&config);
}

/* Returns the simulations that it took. */
static size_t compare(js_comparison *comparison, const js_policy_set *front, bool races) {
    js_workload workload = {0};
    add_small_shop(&workload);
    js_evaluator *evaluator = js_evaluator_create(
        &workload, (js_evaluator_settings){.engine = JS_ENGINE_INTERP, .threads = 1, .seed = 1},
        &failure);
    *comparison = beside_benchmarks(front);
    MUST(evaluator &&
         (races ? js_comparison_race(comparison, evaluator, 4, &failure)
                : js_comparison_score(comparison, evaluator, (js_evaluation){.replications = 4},
                                      false, &failure)));
    size_t simulations = js_evaluator_totals_of(evaluator).simulations;
    js_evaluator_destroy(evaluator);
    js_workload_destroy(&workload);
    return simulations;
}

Test(time_limit, racing_keeps_the_scores_of_the_front_and_of_the_best_classics) {
    js_policy_set front = {0};
    js_comparison full;
    js_comparison raced;
    MUST(js_front_read(&front, stored_front, &failure));
    size_t simulations = compare(&full, &front, false);
    cr_expect_lt(compare(&raced, &front, true), 2 * simulations / 3);
    for (size_t i = 0; i < full.all.count; i++) {
        JS_EACH_OBJECTIVE(k, front.objectives) {
            if (i < front.count ||
                js_scores_ahead(full.all.scores + front.count, full.all.count - front.count,
                                i - front.count, k) == 0) {
                NEAR(raced.all.scores[i].values[k], full.all.scores[i].values[k], 0);
            }
        }
    }
    js_comparison_destroy(&full);
    js_comparison_destroy(&raced);
    js_policy_set_destroy(&front);
}
