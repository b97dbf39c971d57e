#include "plan/plan.h"

#include "base/memory.h"
#include "plan/annealing.h"
#include "plan/bounds.h"
#include "plan/freeze.h"
#include "plan/pins.h"
#include "plan/rule_search.h"
#include "plan/runner.h"
#include "plan/tabu_search.h"
#include "rule/print.h"

#include <string.h>

/* With a budget of evaluations, so that the result does not depend on the threads. */
enum { REPEATABLE_CHAINS = 4 };

static bool improve(js_search *search, const js_policy *given, js_error *error) {
    bool is_tabu = js_suits_tabu_search(search->book, search->goal);
    double for_rules = is_tabu ? 0.03 : fmin(0.2 + (double)search->book->step_count / 100000, 0.5);
    if (js_counts_evaluations(search)) {
        for_rules /= 10; /* a simulation takes much longer than a move */
    }
    bool ok = js_check_not_stopped(&search->stop, error) &&
              js_search_rules(search, given, for_rules, error) &&
              (is_tabu ? js_tabu_search(search, 0.98, error) : js_anneal(search, 0.93, error)) &&
              js_anneal_flow_time(search, 1, error);
    return ok || error->kind == JS_ERROR_STOPPED;
}

/* The plan is what following its lists gives, and the simulator has the last word on every time. A
 * policy's own run may not be that: a job can reach a machine sooner by way of one that is down.
 * `kept` comes with the first policy's run, and `steps` has room for a plan. */
static bool keep_best(js_kept_run *kept, js_search *search, js_plan_runner *runner,
                      js_plan_step *steps, js_error *error) {
    const js_order_book *book = search->book;
    if (!js_run_steps(runner, search->best, error)) {
        return false;
    }
    search->value = js_value_of_schedule(search->goal, book, runner->schedule);
    bool has_rival =
        js_is_better(js_value_of_schedule(search->goal, book, kept->schedule), search->value);
    if (has_rival) {
        js_steps_of_kept_run(runner, kept, steps);
    }
    js_keep_run(kept, runner);
    if (has_rival) {
        if (!js_run_steps(runner, steps, error)) {
            return false;
        }
        js_plan_value value = js_value_of_schedule(search->goal, book, runner->schedule);
        if (js_is_better(value, search->value)) {
            js_search_offer(search, steps, value);
            js_keep_run(kept, runner);
        }
    }
    return true;
}

static void warn_of_better_policy(js_plan *plan, size_t objective) {
    double planned = js_score_of(&plan->result.tally).values[objective];
    double started = js_score_of(&plan->policy_result.tally).values[objective];
    if (js_is_better((js_plan_value){started, 0, 0}, (js_plan_value){planned, 0, 0})) {
        js_text_add(&plan->warnings,
                    "the starting policy's schedule is better than the plan, but work lists cannot "
                    "give it, as when a job gains time by way of a machine that is down\n");
    }
}

/* After an interrupt, the replays still get a moment. */
static js_stop stop_of_replays(js_search *search, double end) {
    js_stop stop = search->stop;
    stop.deadline = end + JS_GRACE_SECONDS;
    if (js_search_is_stopped(search)) {
        stop.flag = NULL;
        stop.deadline = js_stop_now(&stop) + JS_GRACE_SECONDS;
    }
    return stop;
}

static void warn_of_lack_of_time(js_plan *plan, const js_search *search) {
    enum { FEW_EVALUATIONS = 100 };
    const js_order_book *book = search->book;
    if (plan->evaluations < js_min_size(js_max_size(book->instance.job_count, FEW_EVALUATIONS),
                                        search->most_evaluations) &&
        book->step_count > book->fixed_count && !plan->is_optimal && !search->is_stopped &&
        !js_is_interrupted(&search->stop) && js_is_stopped(&search->stop)) {
        js_text_printf(&plan->warnings,
                       "the time limit left room for hardly any search, with %zu schedules tried "
                       "for %zu jobs; allow more time\n",
                       plan->evaluations, book->instance.job_count);
    }
    if (plan->replays.count == 0 && js_replay_count(book) > 0) {
        js_text_add(&plan->warnings, "the time ran out before there were enough replays of the "
                                     "plan under the shop's random times and breakdowns\n");
    }
}

static bool make_plan(js_plan *plan, js_search *search, const js_policy *given, js_error *error) {
    const js_order_book *book = search->book;
    double end = search->stop.deadline;
    js_plan_runner runner = {0};
    js_holdings holdings = {0};
    js_kept_run kept = {.schedule = plan->schedule};
    js_policy_code code;
    double seconds = 0;
    js_code_cache *cache = js_plan_code_cache(book, JS_ENGINE_INTERP, error);
    js_plan_step *steps = js_allocate(book->step_count, sizeof *steps, error);
    js_plan_bounds bounds;
    bool policy_keeps_pins = false;
    bool ok = cache && steps && js_check_pins(book, error) &&
              js_find_bounds(&bounds, book, search->goal, error) &&
              js_runner_create(&runner, book, search->seed, error) &&
              js_run_first_policy(search, given, &plan->policy, &kept, &seconds, error) &&
              js_code_cache_load(cache, &plan->policy, 1, 0, &code, error);
    if (ok) {
        /* The replays come out of the same time. */
        double replays = 2 * (double)js_replay_count(book) / (double)search->threads;
        double left = fmax(end - js_stop_now(&search->stop), 0);
        search->seconds -= fmin((replays + 1) * seconds, left / (replays > 0 ? 2 : 10));
        search->stop.deadline = search->started + search->seconds;
        plan->policy_result = kept.result;
        policy_keeps_pins = js_value_of_schedule(search->goal, book, kept.schedule).pin_delay == 0;
        plan->makespan_bound = bounds.makespan;
        search->bound = bounds.value;
        runner.holdings = &holdings;
        js_steps_of_kept_run(&runner, &kept, search->best);
        ok = improve(search, given, error);
    }
    js_stop stop = stop_of_replays(search, end);
    ok = ok && keep_best(&kept, search, &runner, steps, error) &&
         js_check_pins_held(book, plan->schedule, error) &&
         js_replay_plan(&plan->replays, search, plan->schedule, &code, &stop, error);
    plan->holdings = kept.holdings;
    plan->result = kept.result;
    plan->evaluations = search->evaluations;
    if (ok) {
        plan->is_optimal = js_meets_bound(search, search->value);
        js_warn_of_changed_work(book, plan->schedule, &plan->holdings, &plan->warnings);
        if (policy_keeps_pins) {
            warn_of_better_policy(plan, search->goal->objective);
        }
        warn_of_lack_of_time(plan, search);
    }
    free(steps);
    free(holdings.items);
    js_runner_destroy(&runner);
    js_code_cache_destroy(cache);
    return ok;
}

static void advise(js_plan *plan, const js_plan_settings *settings) {
    js_text *text = &plan->advice;
    const js_replays *replays = &plan->replays;
    if (!replays->live_is_better) {
        return;
    }
    js_text_add(text, "Under the shop's random times and breakdowns, the policy '");
    js_text_add_printable(text, settings->policy ? settings->policy_id : JS_BUILT_IN_ID);
    js_text_printf(text,
                   "' would do better live than this plan followed to its end: %s %.4g against "
                   "%.4g. Plan again often, or dispatch with it.\n",
                   js_objective_name(settings->objective),
                   replays->live.values[settings->objective],
                   replays->planned.values[settings->objective]);
    if (!settings->policy) {
        js_text_add(text, "That policy is --jsr-formula '");
        js_rule_show(&plan->policy.rules[JS_JSR], text);
        js_text_add(text, "' --mar-formula '");
        js_rule_show(&plan->policy.rules[JS_MAR], text);
        js_text_printf(text, "' --routing %s\n", plan->policy.routing == JS_PULL ? "pull" : "push");
    }
}

bool js_plan_create(js_plan *plan, const js_instance *instance, const js_plan_settings *settings,
                    js_error *error) {
    const js_plan_settings *s = settings;
    *plan = (js_plan){0};
    if (s->freeze_for && !s->freeze) {
        return JS_FAIL_INPUT(error,
                             "--freeze-for goes with --freeze, which names the earlier schedule");
    }
    js_order_book book;
    js_goal goal;
    bool counts = s->evaluations > 0;
    double usual_seconds = counts ? INFINITY : JS_PLAN_SECONDS;
    js_search search = {.book = &book,
                        .goal = &goal,
                        .engine = s->evaluator.engine,
                        .threads = s->evaluator.threads,
                        .chains = counts ? REPEATABLE_CHAINS : s->evaluator.threads,
                        .seed = s->evaluator.seed,
                        .seconds = s->seconds > 0 ? s->seconds : usual_seconds,
                        .most_evaluations = counts ? s->evaluations : SIZE_MAX,
                        .started = js_stop_now(&s->evaluator.stop) - s->seconds_spent,
                        .stop = s->evaluator.stop,
                        .on_progress = s->on_progress,
                        .context = s->context,
                        .caller = pthread_self(),
                        .value = JS_NO_PLAN_VALUE};
    search.next_report = search.started + JS_GRACE_SECONDS;
    search.stop.deadline = search.started + search.seconds;
    search.stop.flag = search.stop.flag ? search.stop.flag : &search.is_stopped;
    plan->schedule = js_allocate(instance->operation_count, sizeof(js_placement), error);
    bool ok = js_order_book_create(&book, instance, error) && plan->schedule &&
              js_goal_create(&goal, &book, s->objective, error) &&
              (!s->freeze || js_freeze(&book, s->freeze, s->freeze_for, &plan->warnings, error));
    search.best =
        ok ? js_pool_array(&book.pool, book.step_count, sizeof *search.best, error) : NULL;
    plan->frozen = book.frozen_count;
    ok = search.best && make_plan(plan, &search, s->policy, error) &&
         js_text_check(&plan->warnings, error);
    js_order_book_destroy(&book);
    advise(plan, s);
    return ok && js_text_check(&plan->advice, error);
}

void js_plan_destroy(js_plan *plan) {
    free(plan->schedule);
    free(plan->holdings.items);
    free(plan->replays.on_time);
    js_policy_destroy(&plan->policy);
    js_text_destroy(&plan->warnings);
    js_text_destroy(&plan->advice);
    *plan = (js_plan){0};
}
