#include "plan/planner.h"

#include "base/memory.h"
#include "plan/improve.h"

/* Shares of what is left of the budget. */
#define FOR_FIRST_WORK_LISTS 0.08
#define FOR_LOSING_LISTS 0.25
#define FOR_REPAIR_BEFORE_LISTS 0.6

/* An order with a lower chance of being on time gets new priorities in a repair. */
#define SAFE_CHANCE 0.9

/* The moment of grace counts from the first look after an interrupt. */
static bool heed_interrupt(js_planner *p) {
    bool is_stopped = js_search_is_stopped(p->search);
    p->end = is_stopped ? fmin(p->end, js_stop_now(&p->search->stop)) : p->end;
    return is_stopped;
}

js_stop js_stop_of_replays(js_planner *p) {
    js_stop stop = p->search->stop;
    stop.flag = heed_interrupt(p) ? NULL : stop.flag;
    stop.deadline = p->end + JS_GRACE_SECONDS;
    return stop;
}

js_follower js_follower_of(const js_planner *p) {
    return p->follows_lists ? (js_follower){.list = p->lists.list}
                            : (js_follower){.planned = p->kept.schedule};
}

/* The plan is what following its work lists gives, and the simulator has the last word on every
 * time. */
static bool keep_steps(js_planner *p, js_error *error) {
    js_search *search = p->search;
    if (!js_run_steps(&p->runner, search->best, error)) {
        return false;
    }
    search->value = js_value_of_schedule(search->goal, search->book, p->runner.schedule);
    js_keep_run(&p->kept, &p->runner);
    return true;
}

/* The search's best, or else what was kept before. A policy's own run cannot stay as it is: a job
 * can reach a machine sooner by way of one that is down. */
static bool keep_better(js_planner *p, js_error *error) {
    js_search *search = p->search;
    js_plan_value rival = js_value_of_schedule(search->goal, search->book, p->kept.schedule);
    js_steps_of_kept_run(&p->runner, &p->kept, p->steps);
    if (js_is_better(rival, search->value)) { /* so that one run is mostly enough */
        js_plan_step *own = search->best;
        js_plan_value value = search->value;
        search->best = p->steps;
        p->steps = own;
        rival = value;
    }
    if (!keep_steps(p, error)) {
        return false;
    }
    if (js_is_better(rival, search->value)) {
        if (!js_run_steps(&p->runner, p->steps, error)) {
            return false;
        }
        rival = js_value_of_schedule(search->goal, search->book, p->runner.schedule);
        if (js_is_better(rival, search->value)) {
            js_search_offer(search, p->steps, rival);
            js_keep_run(&p->kept, &p->runner);
        }
    }
    return true;
}

static bool search_work_lists(js_planner *p, double share, js_error *error) {
    bool ok = js_improve(p->search, p->given, share, error);
    heed_interrupt(p);
    return ok && keep_better(p, error);
}

bool js_plan_as_planned(js_planner *p, js_error *error) {
    return search_work_lists(p, 1, error);
}

/* Dispatch lists are the choice unless work lists are clearly better, or there was no time to look.
 */
static bool compare(js_planner *p, js_error *error) {
    js_follower both[] = {{.list = p->lists.list}, {.planned = p->kept.schedule}};
    js_stop stop = js_stop_within(js_stop_of_replays(p), 0.3);
    js_replays replays = {0};
    bool ok = p->search->arrivals ||
              js_replay_both(&replays, p->search, both, JS_TO_CHOOSE, &stop, error);
    p->follows_lists = !replays.second_is_better;
    free(replays.on_time);
    return ok;
}

/* What the dispatch lists give if all goes as planned, unless that misses a pin. */
static bool keep_run_of_lists(js_planner *p, js_error *error) {
    js_search *search = p->search;
    js_policy_code code = js_list_code(&p->lists.list.entries);
    if (!js_run_policy(&p->runner, &code, error)) {
        return false;
    }
    js_kept_run run = {p->runner.schedule, .holdings = *p->runner.holdings};
    js_steps_of_kept_run(&p->runner, &run, p->steps);
    if (!js_run_steps(&p->runner, p->steps, error)) {
        return false;
    }
    js_plan_value value = js_value_of_schedule(search->goal, search->book, p->runner.schedule);
    if (value.pin_delay == 0) {
        search->value = JS_NO_PLAN_VALUE;
        js_search_offer(search, p->steps, value);
        js_keep_run(&p->kept, &p->runner);
    }
    return true;
}

/* Work lists gain more where little is left to chance, since they may keep a machine idle for a job
 * that is about to come. Orders that are yet to come have no place on them. */
bool js_plan_under_chance(js_planner *p, js_error *error) {
    js_search *search = p->search;
    if (!search->arrivals && !js_has_room_for_lists(search)) {
        return js_plan_as_planned(p, error);
    }
    bool ok = true;
    if (!search->arrivals || search->book->pin_count > 0) {
        ok = search_work_lists(p, FOR_FIRST_WORK_LISTS, error) &&
             (search->value.pin_delay == 0 || search_work_lists(p, 0.5, error));
    }
    if (!ok || (!search->arrivals && js_search_is_over(search))) {
        return ok;
    }
    ok = js_list_plan_create(&p->lists, search, &p->code, error) &&
         js_list_plan_begin(&p->lists, p->kept.schedule, error) && compare(p, error);
    ok = ok && js_list_plan_tune(&p->lists, NULL, p->follows_lists ? 1 : FOR_LOSING_LISTS, error);
    if (ok && !p->follows_lists) {
        ok = compare(p, error) &&
             (p->follows_lists ? js_list_plan_tune(&p->lists, NULL, 1, error)
                               : search_work_lists(p, 1, error) && compare(p, error));
    }
    return ok && (!p->follows_lists || keep_run_of_lists(p, error));
}

/* New orders, and those that are in danger under the old priorities. */
static bool find_free_jobs(js_planner *p, const js_repair *repair, bool *is_free, js_error *error) {
    const js_order_book *book = p->search->book;
    js_follower both[] = {{.list = p->lists.list}, {.policy = &p->code}};
    js_replays replays;
    if (!js_replay_both(&replays, p->search, both, JS_TO_CHOOSE, &p->search->stop, error)) {
        return false;
    }
    for (size_t at = 0; at < book->instance.operation_count; at++) {
        uint32_t job = book->tasks[at].job;
        is_free[job] |=
            !repair->rows[at] || (replays.on_time && replays.on_time[job] < SAFE_CHANCE);
    }
    free(replays.on_time);
    return true;
}

static bool repair_lists(js_planner *p, const js_repair *repair, js_error *error) {
    const js_instance *instance = &p->search->book->instance;
    js_pool pool = {0};
    uint32_t *priorities = js_pool_array(&pool, instance->operation_count, sizeof(uint32_t), error);
    bool *waits = js_pool_array(&pool, instance->operation_count, sizeof(bool), error);
    bool *is_free = js_pool_array(&pool, instance->job_count, sizeof(bool), error);
    bool ok = priorities && waits && is_free;
    for (size_t at = 0; ok && at < instance->operation_count; at++) {
        priorities[at] = repair->rows[at] ? repair->rows[at]->priority : 0;
        waits[at] = repair->rows[at] && repair->rows[at]->waits_for_soonest;
    }
    ok = ok && js_list_plan_create(&p->lists, p->search, &p->code, error) &&
         js_list_plan_begin(&p->lists, NULL, error) &&
         js_list_plan_take_over(&p->lists, priorities, waits, error) &&
         (!repair->has_changed ||
          ((!repair->file.has_priorities || find_free_jobs(p, repair, is_free, error)) &&
           js_list_plan_tune(&p->lists, repair->file.has_priorities ? is_free : NULL, 1, error)));
    js_pool_destroy(&pool);
    return ok;
}

bool js_plan_by_repair(js_planner *p, js_repair *repair, js_error *error) {
    js_search *search = p->search;
    p->follows_lists =
        search->arrivals || (repair->file.has_priorities && js_replay_count(search) > 0);
    return js_follow_old_plan(repair, search, &p->runner, p->kept.schedule, error) &&
           js_repair_plan(repair, search, &p->runner, p->given,
                          p->follows_lists ? FOR_REPAIR_BEFORE_LISTS : 1, error) &&
           keep_steps(p, error) &&
           (!p->follows_lists ||
            (repair_lists(p, repair, error) && (!repair->has_changed || compare(p, error))));
}
