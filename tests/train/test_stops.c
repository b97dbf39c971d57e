/* Time limits and interrupts at every point of a training and of a plan. The linker sends each
 * simulation through this file, where it takes one second of a made-up clock. */
#include "eval/stoppable_run.h"
#include "front/front_file.h"
#include "notes/training_notes.h"
#include "plan/plan.h"
#include "study/validation.h"
#include "support/feasibility.h"
#include "support/jobs.h"
#include "support/office_history.h"
#include "train/train.h"

TestSuite(stops, .init = enter_scratch_folder, .fini = leave_scratch_folder);

static size_t simulations;
static size_t interrupt_after; /* so many simulations */
static atomic_bool is_interrupted;

/* NOLINTBEGIN(clang-diagnostic-reserved-identifier,readability-identifier-naming,misc-use-internal-linkage)
 */
bool __real_js_simulate(js_simulation *s, const js_run *run, js_run_result *result,
                        js_error *error);

bool __wrap_js_simulate(js_simulation *s, const js_run *run, js_run_result *result,
                        js_error *error) {
    bool ok = __real_js_simulate(s, run, result, error);
    is_interrupted = ++simulations >= interrupt_after;
    return ok;
}
/* NOLINTEND(clang-diagnostic-reserved-identifier,readability-identifier-naming,misc-use-internal-linkage)
 */

static double read_clock(void) {
    return 1000 + (double)simulations;
}

static js_evaluator_settings begin(size_t interrupted_after) {
    simulations = 0;
    interrupt_after = interrupted_after;
    is_interrupted = interrupted_after == 0;
    return (js_evaluator_settings){JS_ENGINE_INTERP, 1, 1,
                                   .stop = {&is_interrupted, .clock = read_clock}};
}

#define NEVER_INTERRUPTED SIZE_MAX

/* Each of the first few, and then every so many. */
static size_t next_point(size_t point, size_t step) {
    return point + (point < 4 ? 1 : step);
}

#define SHORT "\"warmup_jobs\": 5, \"measured_jobs\": 20, "

static js_config config_of(const char *keys) {
    js_config config = js_config_defaults();
    MUST(js_config_parse(&config, "test", keys, &failure) && js_config_finish(&config, &failure));
    return config;
}

/* Returns the front as JSON, which is checked to be of use. */
static js_text train(const js_config *config, js_evaluator_settings running,
                     js_checkpoint *checkpoint, bool is_to_finish, js_text *warnings) {
    js_training training;
    bool ok = js_train_config(&training, config, running,
                              (js_train_request){.checkpoint = checkpoint}, &failure);
    REQUIRE(is_to_finish ? ok : !ok && failure.kind == JS_ERROR_STOPPED, "after %zu: %s",
            simulations, failure.message);
    js_text json = {0};
    js_policy_set again = {0};
    js_front_write_json(&training.front, &json);
    MUST(js_front_parse(&again, "front.json", json.data, &failure));
    REQUIRE(again.count > 0 && js_score_is_stable(training.front.scores), "after %zu", simulations);
    if (warnings) {
        js_warn_of_short_training(&training, &config->train, warnings);
    }
    js_policy_set_destroy(&again);
    js_training_destroy(&training);
    return json;
}

/* Whenever it is interrupted, its checkpoint leads to the front of an undisturbed run. */
static void check_interrupts(const js_config *config, const js_text *whole, size_t total,
                             size_t step) {
    for (size_t point = 0, turn = 0; point < total - 1; point = next_point(point, step), turn++) {
        js_checkpoint checkpoint = {0};
        MUST(js_checkpoint_begin(&checkpoint, ".", config, &failure));
        js_text front = train(config, begin(point), &checkpoint, false, NULL);
        REQUIRE(simulations <= point + 1, "%zu simulations for %zu", simulations, point);
        js_text_destroy(&front);
        if (turn % 5 == 4) {
            front = train(config, begin(0), &checkpoint, false, NULL);
            REQUIRE(simulations <= 1, "%zu simulations on resuming", simulations);
            js_text_destroy(&front);
            front = train(config, begin(NEVER_INTERRUPTED), &checkpoint, true, NULL);
            REQUIRE(strcmp(front.data, whole->data) == 0, "resumed after %zu", point);
            js_text_destroy(&front);
        }
        js_checkpoint_destroy(&checkpoint);
    }
}

static void check_training(const char *keys, size_t points) {
    js_config config = config_of(keys);
    js_text warnings = {0};
    js_text whole = train(&config, begin(NEVER_INTERRUPTED), NULL, true, &warnings);
    size_t total = simulations;
    cr_assert(total > 40 && warnings.length == 0);
    check_interrupts(&config, &whole, total, total / points + 1);
    for (size_t limit = 1; limit < total; limit = next_point(limit, total / points + 1)) {
        config.train.seconds = (double)limit;
        js_text front = train(&config, begin(NEVER_INTERRUPTED), NULL, true, &warnings);
        REQUIRE(simulations <= limit + 2, "%zu simulations in %zu seconds", simulations, limit);
        if (limit < 5) {
            HAS_TEXT(js_text_string(&warnings), "hardly any search");
        }
        js_text_destroy(&warnings);
        js_text_destroy(&front);
    }
    config.train.seconds = 1e9;
    js_text front = train(&config, begin(NEVER_INTERRUPTED), NULL, true, NULL);
    cr_expect_str_eq(front.data, whole.data);
    js_text_destroy(&front);
    js_text_destroy(&whole);
    js_config_destroy(&config);
}

Test(stops, hold_in_auto_with_its_finals) {
    check_training("{" SHORT
                   "\"population\": 100, \"generations\": 9, \"objectives\": [\"f_mean\"], "
                   "\"scenarios\": [\"10-m-U-2-90-3\", \"10-m-U-2-90-1\", \"10-m-U-2-70-3\", "
                   "\"10-m-U-2-70-1\"]}",
                   10);
}

Test(stops, hold_in_the_papers_methods) {
    check_training("{" SHORT "\"method\": \"ccgp-spea2\", \"population\": 8, \"generations\": 4, "
                   "\"scenarios\": [\"10-m-U-2-90-3\", \"10-m-U-2-90-1\"]}",
                   1000);
}

Test(stops, hold_on_a_history_that_is_fitted_and_selected_on) {
    write_office_history(4, 3);
    check_training("{\"population\": 10, \"generations\": 2, \"histories\": 3, \"holdout\": 0, "
                   "\"instances\": \"orders.csv\", \"shop\": \"shop.json\"}",
                   60);
}

Test(stops, the_comparison_gives_way_to_the_training_scores) {
    js_config config =
        config_of("{" SHORT "\"scenarios\": \"10-m-U-2-90-1\", \"validation_replications\": 2}");
    js_policy_set front = {0};
    MUST(js_front_read(&front, PROJECT_DIR "/tests/data/stored/run-1/front.json", &failure));
    size_t given_up = 0;
    for (size_t limit = 1;; limit = next_point(limit, 10), given_up++) {
        js_validation validation = {0};
        js_evaluator_settings running = begin(NEVER_INTERRUPTED);
        running.stop.deadline = read_clock() + (double)limit;
        MUST(js_validation_begin_race(&validation, &config, running, &failure));
        cr_assert_leq(simulations, limit / 2 + 1);
        MUST(js_validate(&validation, &front, &config, running, &failure));
        cr_assert_leq(simulations, limit);
        bool is_whole = validation.basis == JS_ON_UNSEEN_INSTANCES;
        cr_assert(is_whole
                      ? validation.comparison.all.count > front.count
                      : validation.lacks_time && validation.comparison.all.count == front.count);
        js_validation_destroy(&validation);
        if (is_whole) {
            break;
        }
    }
    cr_expect_gt(given_up, 5);
    js_policy_set_destroy(&front);
    js_config_destroy(&config);
}

static bool stop_when_interrupted(const js_plan_progress *progress, void *context) {
    (void)progress;
    return simulations < *(const size_t *)context;
}

/* The shop is NULL if its times are not those that the checker knows. Returns the plan's warnings.
 */
static js_text plan_within(const js_instance *instance, const random_shop *shop,
                           const js_plan_settings *settings, size_t most) {
    js_plan plan;
    MUST(js_plan_create(&plan, instance, settings, &failure));
    REQUIRE(simulations <= most, "%zu simulations, not %zu", simulations, most);
    const char *fault = shop ? infeasibility(shop, plan.schedule, &plan.holdings) : NULL;
    REQUIRE(!fault, "within %zu: %s", most, fault);
    cr_assert(plan.result.tally.jobs > 0 &&
              plan.result.tally.weighted_tardiness <= plan.policy_result.tally.weighted_tardiness);
    cr_assert_eq(plan.replays.count > 0, plan.replays.on_time != NULL);
    js_text warnings = plan.warnings;
    plan.warnings = (js_text){0};
    js_plan_destroy(&plan);
    return warnings;
}

/* The made-up clock stands still without simulations, so the evaluations are limited too. */
static void check_planning(const js_instance *instance, const random_shop *shop, size_t last) {
    for (size_t point = 0; point < last; point = next_point(point, point < 40 ? 1 : 37)) {
        js_plan_settings settings = {begin(point), .evaluations = 400};
        js_text warnings = plan_within(instance, shop, &settings, point + 2);
        cr_expect_null(strstr(js_text_string(&warnings), "hardly"));
        js_text_destroy(&warnings);

        settings = (js_plan_settings){begin(NEVER_INTERRUPTED), .evaluations = 400,
                                      .on_progress = stop_when_interrupted, .context = &point};
        settings.evaluator.stop.flag = NULL;
        warnings = plan_within(instance, shop, &settings, point + 3);
        js_text_destroy(&warnings);

        settings = (js_plan_settings){begin(NEVER_INTERRUPTED), .seconds = (double)point + 0.25,
                                      .evaluations = 400};
        warnings = plan_within(instance, shop, &settings, point + 2);
        if (point < 20) {
            HAS_TEXT(js_text_string(&warnings), "hardly any search");
        }
        js_text_destroy(&warnings);
    }
}

Test(stops, leave_a_feasible_plan) {
    js_random random = {28};
    random_shop shop;
    make_random_shop(&shop, true, &random);
    for (shop_job *job = shop.jobs; job < shop.jobs + JOBS; job++) {
        memcpy(job->actual, job->planned, sizeof job->actual);
        job->cancelled = job->cancelled == NEVER ? NEVER : job->release;
    }
    js_instance *instance = read_jobs_at("jobs.csv", "shop=shop.json");
    check_planning(instance, &shop, 450);
    js_instance_destroy(instance);
}

Test(stops, hold_in_a_plans_replays) {
    write_file("shop.json",
               "{\"actual_time_factor\": {\"distribution\": \"exponential\", \"mean\": 1}}");
    js_instance *instance = read_jobs_at(PROJECT_DIR "/examples/jobs.csv", "shop=shop.json");
    check_planning(instance, NULL, 500);
    js_instance_destroy(instance);
}

static double tick(void) {
    static double ticks;
    return ++ticks;
}

/* Its queue has 12.5 million rows over all decisions, and the stop is asked about every 500,000. */
Test(stops, end_a_long_simulation_on_its_way) {
    js_text csv = {0};
    js_text_add(&csv, "job,operation,machine,processing_time\n");
    for (size_t i = 0; i < 5000; i++) {
        js_text_printf(&csv, "J%zu,1,M,1\n", i);
    }
    js_instance *instance = read_jobs(csv.data, "");
    js_policy policy = policy_of("-PT", "-WQT");
    js_policy_code code;
    js_code_cache *cache = js_code_cache_create(JS_ENGINE_INTERP, 1, 1, &failure);
    js_simulation *simulation = js_simulation_create(&failure);
    MUST(cache && simulation && js_code_cache_load(cache, &policy, 1, 0, &code, &failure));
    js_run run = {.future = {.instance = instance}, .jsr = code.choosers[JS_JSR]};
    js_run_result result;
    js_stop stop = {.deadline = 4, .clock = tick};
    (void)begin(NEVER_INTERRUPTED);
    cr_expect_not(js_simulate_unless_stopped(simulation, &run, &stop, &result, &failure));
    cr_expect(failure.kind == JS_ERROR_STOPPED && simulations == 0 && tick() == 5);
    run.jsr.in_columns = NULL;
    stop.deadline = 9;
    cr_expect_not(js_simulate_unless_stopped(simulation, &run, &stop, &result, &failure));
    stop.deadline = 1e9;
    MUST(js_simulate_unless_stopped(simulation, &run, &stop, &result, &failure));
    NEAR(result.tally.flow_time, 5000.0 * 5001 / 2, 0);
    js_simulation_destroy(simulation);
    js_code_cache_destroy(cache);
    js_policy_destroy(&policy);
    js_instance_destroy(instance);
    js_text_destroy(&csv);
}

/* On one machine WSPT takes the long job first, for its weight. A built-in rule would see its
 * slack.
 */
Test(stops, a_large_plan_that_is_stopped_at_once_falls_back_on_the_quickest_rule) {
    enum { PAIRS = 10000 };
    js_text jobs = {0};
    js_text_add(&jobs, "job,release,due,weight,machine,processing_time\n");
    for (int i = 0; i < PAIRS; i++) {
        js_text_printf(&jobs, "A%d,%d,%d,4,M,2\nB%d,%d,%d,1,M,1\n", i, 5 * i, 5 * i + 999, i, 5 * i,
                       5 * i + 1);
    }
    js_instance *instance = read_jobs(jobs.data, NULL);
    MUST(instance);
    atomic_bool is_set = true;
    js_plan_settings settings = {{.threads = 1, .stop.flag = &is_set}, .evaluations = 1};
    js_plan plan;
    MUST(js_plan_create(&plan, instance, &settings, &failure));
    NEAR(plan.result.tally.tardiness, 2 * PAIRS, 0);
    js_plan_destroy(&plan);
    js_instance_destroy(instance);
    js_text_destroy(&jobs);
}
