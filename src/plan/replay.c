#include "plan/replay.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "plan/runner.h"

enum { FEWEST_OF_USE = 5, FEWEST_REPLAYS = 20, MOST_REPLAYS = 200, REPLAYED_OPERATIONS = 400000 };

typedef struct {
    js_search *search;
    const js_policy_code *policy;
    js_plan_runner *runners;
    js_score (*scores)[2];
    bool *is_done;
    atomic_size_t *on_time;
} replaying;

size_t js_replay_count(const js_order_book *book) {
    const js_shop *shop = book->given->shop;
    bool has_chance = js_distribution_given(&shop->actual_time_factor);
    for (size_t i = 0; i < book->given->machine_count; i++) {
        has_chance |= js_distribution_given(&shop->machines[i].uptime);
    }
    size_t count = REPLAYED_OPERATIONS / js_max_size(book->step_count, 1);
    return has_chance ? js_min_size(js_max_size(count, FEWEST_REPLAYS), MOST_REPLAYS) : 0;
}

static bool replay_once(void *context, size_t number, size_t worker, js_error *error) {
    const replaying *r = context;
    const js_instance *instance = &r->search->book->instance;
    js_plan_runner *runner = &r->runners[worker];

    runner->seed = js_hash(js_hash(r->search->seed, JS_STREAM_REPLAYS), number);
    js_search_report_if_due(r->search);
    if (!js_run_policy(runner, r->policy, error)) {
        return false;
    }
    r->scores[number][1] = js_score_of(&runner->result.tally);
    if (!js_run_steps(runner, r->search->best, error)) {
        return false;
    }
    r->scores[number][0] = js_score_of(&runner->result.tally);
    for (size_t job = 0; job < instance->job_count; job++) {
        size_t last = instance->jobs[job + 1].first_operation - 1;
        double due = js_operation_as_counted(instance, job, &instance->operations[last]).due;
        atomic_fetch_add(&r->on_time[job],
                         js_completion_in(instance, runner->schedule, job) <= due);
    }
    r->is_done[number] = true;
    return true;
}

/* Moves their scores to the start. */
static size_t count_done(const replaying *r, size_t planned) {
    size_t count = 0;
    for (size_t i = 0; i < planned; i++) {
        memmove(r->scores[count], r->scores[i], sizeof r->scores[i]);
        count += r->is_done[i];
    }
    return count;
}

static void add_up(js_replays *replays, const replaying *r) {
    const js_order_book *book = r->search->book;
    size_t objective = r->search->goal->objective;
    double count = (double)replays->count;
    for (size_t i = 0; i < replays->count; i++) {
        for (size_t k = 0; k < JS_OBJECTIVE_COUNT; k++) {
            replays->planned.values[k] += r->scores[i][0].values[k] / count;
            replays->live.values[k] += r->scores[i][1].values[k] / count;
        }
    }
    double loss = replays->planned.values[objective] - replays->live.values[objective];
    double squares = 0;
    for (size_t i = 0; i < replays->count; i++) {
        double deviation =
            r->scores[i][0].values[objective] - r->scores[i][1].values[objective] - loss;
        squares += deviation * deviation;
    }
    double trifle = js_objective_is_time(objective) ? 0.01 * book->mean_time : 0;
    replays->live_is_better = loss > fmax(2 * sqrt(squares / (count - 1) / count), trifle);
    for (size_t job = 0; job < book->instance.job_count; job++) {
        replays->on_time[job] =
            js_is_cancelled(&book->instance, job) ? NAN : (double)r->on_time[job] / count;
    }
}

bool js_replay_plan(js_replays *replays, js_search *search, const js_placement *planned,
                    const js_policy_code *policy, const js_stop *stop, js_error *error) {
    const js_order_book *book = search->book;
    *replays = (js_replays){.count = js_replay_count(book)};
    if (replays->count == 0) {
        return true;
    }
    js_pool pool = {0};
    size_t threads = js_min_size(search->threads, replays->count);
    replaying r = {search,
                   policy,
                   js_pool_array(&pool, threads, sizeof *r.runners, error),
                   js_pool_array(&pool, replays->count, sizeof *r.scores, error),
                   js_pool_array(&pool, replays->count, sizeof *r.is_done, error),
                   js_pool_array(&pool, book->instance.job_count, sizeof *r.on_time, error)};
    replays->on_time = js_allocate(book->instance.job_count, sizeof(double), error);
    bool ok = r.runners && r.scores && r.is_done && r.on_time && replays->on_time;
    for (size_t i = 0; ok && i < threads; i++) {
        ok = js_runner_create(&r.runners[i], book, 0, error);
        r.runners[i].planned = planned;
        r.runners[i].meets_chance = true;
        r.runners[i].stop = stop;
    }
    ok = ok && (js_parallel_for(threads, replays->count, replay_once, &r, error) ||
                error->kind == JS_ERROR_STOPPED);
    replays->count = ok ? count_done(&r, replays->count) : 0;
    if (replays->count >= FEWEST_OF_USE) {
        add_up(replays, &r);
    } else {
        free(replays->on_time);
        *replays = (js_replays){0};
    }
    for (size_t i = 0; r.runners && i < threads; i++) {
        js_runner_destroy(&r.runners[i]);
    }
    js_pool_destroy(&pool);
    return ok;
}
