#include "plan/plan.h"

#include "base/memory.h"
#include "plan/bounds.h"
#include "plan/freeze.h"
#include "plan/latest_starts.h"
#include "plan/pins.h"
#include "plan/planner.h"
#include "plan/rule_search.h"
#include "rule/print.h"

#include <string.h>

/* With a budget of evaluations, so that the result does not depend on the threads. */
enum { REPEATABLE_CHAINS = 4 };

static void warn_of_better_policy(js_plan *plan, size_t objective) {
    double planned = js_score_of(&plan->result.tally).values[objective];
    double started = js_score_of(&plan->policy_result.tally).values[objective];
    if (js_is_better((js_plan_value){started, 0, 0}, (js_plan_value){planned, 0, 0})) {
        js_text_add(&plan->warnings,
                    "the starting policy's schedule is better than the plan, but work lists cannot "
                    "give it, as when a job gains time by way of a machine that is down\n");
    }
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
    if (plan->replays.count == 0 && js_replay_count(search) > 0) {
        js_text_add(&plan->warnings, "the time ran out before there were enough replays of the "
                                     "plan under the shop's random times and breakdowns\n");
    }
}

/* What follows the search comes out of the same time. `seconds` is that of one run. */
static void leave_time_for_replays(js_planner *p, double seconds) {
    enum { RUNS_A_REPLAY = 6, OTHER_RUNS = 4 }; /* with those for choices and latest starts */
    js_search *search = p->search;
    double replays = (double)(RUNS_A_REPLAY * js_replay_count(search)) / (double)search->threads;
    double left = fmax(p->end - js_stop_now(&search->stop), 0);
    search->seconds -=
        fmin((replays + (double)OTHER_RUNS) * seconds, left / (replays > 0 ? 3 : 10));
    search->stop.deadline = search->started + search->seconds;
}

static bool keep_lists(js_plan *plan, const js_planner *p, js_error *error) {
    size_t count = p->search->book->instance.operation_count;
    plan->priorities = js_allocate(count, sizeof *plan->priorities, error);
    plan->waits_for_soonest = js_allocate(count, sizeof(bool), error);
    return plan->priorities && plan->waits_for_soonest &&
           js_number_list(&p->lists, plan->priorities, plan->waits_for_soonest, error);
}

static bool describe(js_plan *plan, js_planner *p, const js_repair *repair, js_error *error) {
    js_search *search = p->search;
    js_follower both[] = {js_follower_of(p), {.policy = &p->code}};
    js_stop stop = js_stop_of_replays(p);
    js_stop sooner = js_stop_by(stop, stop.deadline - 0.8 * JS_GRACE_SECONDS);
    plan->latest_starts = js_allocate(search->book->instance.job_count, sizeof(double), error);
    if (repair) {
        plan->old_result = repair->followed_result;
        plan->is_unchanged = !repair->has_changed;
        plan->may_hide_changes = !repair->file.has_due_dates;
    }
    return plan->latest_starts && js_check_pins_held(search->book, plan->schedule, error) &&
           (!p->follows_lists || keep_lists(plan, p, error)) &&
           (!repair || js_list_changes(&plan->changes, repair, search, plan->schedule, error)) &&
           js_replay_both(&plan->replays, search, both, JS_TO_REPORT, &stop, error) &&
           js_find_latest_starts(plan->latest_starts, search, plan->schedule, both, &sooner, error);
}

/* `repair` may be NULL. */
static bool make_plan(js_plan *plan, js_search *search, const js_policy *given, js_repair *repair,
                      js_error *error) {
    const js_order_book *book = search->book;
    js_holdings holdings = {0};
    js_plan_step *steps = js_allocate(book->step_count, sizeof *steps, error);
    js_planner p = {search, given, .kept.schedule = plan->schedule, .steps = steps,
                    .end = search->stop.deadline};
    double seconds = 0;
    bool has_chance = js_replay_count(search) > 0;
    js_code_cache *cache = has_chance ? js_code_cache_create(JS_ENGINE_INTERP, 1, SIZE_MAX, error)
                                      : js_plan_code_cache(book, JS_ENGINE_INTERP, error);
    js_plan_bounds bounds;
    bool policy_keeps_pins = false;
    bool ok = cache && p.steps && js_check_pins(book, error) &&
              js_find_bounds(&bounds, book, search->goal, error) &&
              js_runner_create(&p.runner, book, search->seed, error) &&
              js_run_first_policy(search, given, &plan->policy, &p.kept, &seconds, error) &&
              js_code_cache_load(cache, &plan->policy, 1, 0, &p.code, error);
    if (ok) {
        leave_time_for_replays(&p, seconds);
        plan->policy_result = p.kept.result;
        policy_keeps_pins = js_value_of_schedule(search->goal, book, plan->schedule).pin_delay == 0;
        plan->makespan_bound = bounds.makespan;
        search->bound = bounds.value;
        p.runner.holdings = &holdings;
        js_steps_of_kept_run(&p.runner, &p.kept, search->best);
        ok = repair ? js_plan_by_repair(&p, repair, error)
                    : (has_chance ? js_plan_under_chance : js_plan_as_planned)(&p, error);
    }
    ok = ok && describe(plan, &p, repair, error);
    plan->holdings = p.kept.holdings;
    plan->result = p.kept.result;
    plan->evaluations = search->evaluations;
    if (ok) {
        plan->is_optimal = !has_chance && js_meets_bound(search, search->value);
        js_warn_of_changed_work(book, plan->schedule, &plan->holdings, &plan->warnings);
        if (policy_keeps_pins && !repair && !p.follows_lists) {
            warn_of_better_policy(plan, search->goal->objective);
        }
        warn_of_lack_of_time(plan, search);
    }
    free(steps);
    free(holdings.items);
    js_list_plan_destroy(&p.lists);
    js_runner_destroy(&p.runner);
    js_code_cache_destroy(cache);
    return ok;
}

static void advise(js_plan *plan, const js_plan_settings *settings) {
    js_text *text = &plan->advice;
    const js_replays *replays = &plan->replays;
    if (!replays->second_is_better) {
        return;
    }
    js_text_add(text, "Under the shop's random times and breakdowns, the policy '");
    js_text_add_printable(text, settings->policy ? settings->policy_id : JS_BUILT_IN_ID);
    js_text_printf(text,
                   "' would do better live than this plan followed to its end: %s %.4g against "
                   "%.4g. Plan again often, or dispatch with it.\n",
                   js_objective_name(settings->objective),
                   replays->second.values[settings->objective],
                   replays->first.values[settings->objective]);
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
    js_repair repair = {0};
    bool counts = s->evaluations > 0;
    double usual_seconds = counts ? INFINITY : JS_PLAN_SECONDS;
    js_search search = {.book = &book,
                        .goal = &goal,
                        .arrivals = s->arrivals,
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
              (!s->freeze || js_freeze(&book, s->freeze, s->freeze_for, &plan->warnings, error)) &&
              (!s->repair || js_repair_read(&repair, &book, s->repair, error));
    search.best =
        ok ? js_pool_array(&book.pool, book.step_count, sizeof *search.best, error) : NULL;
    plan->frozen = book.frozen_count;
    ok = search.best && make_plan(plan, &search, s->policy, s->repair ? &repair : NULL, error) &&
         js_text_check(&plan->warnings, error);
    js_repair_destroy(&repair);
    js_order_book_destroy(&book);
    advise(plan, s);
    return ok && js_text_check(&plan->advice, error);
}

void js_plan_destroy(js_plan *plan) {
    free(plan->schedule);
    free(plan->holdings.items);
    free(plan->replays.on_time);
    free(plan->priorities);
    free(plan->waits_for_soonest);
    free(plan->latest_starts);
    js_changes_destroy(&plan->changes);
    js_policy_destroy(&plan->policy);
    js_text_destroy(&plan->warnings);
    js_text_destroy(&plan->advice);
    *plan = (js_plan){0};
}
