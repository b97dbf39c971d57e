#include "plan/replay.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "plan/book_snapshot.h"
#include "plan/runner.h"

enum { FEWEST_OF_USE = 5, FEWEST_REPLAYS = 20, MOST_REPLAYS = 200, REPLAYED_OPERATIONS = 400000 };

/* One follower's part. Without arrivals the book itself is run, which keeps to frozen work. So it
 * is with pins, since only that run keeps their machines free. */
typedef struct {
    const js_follower *follower;
    js_policy_code code;
    js_plan_runner *runners; /* for each thread */
    js_book_snapshot snapshot;
    js_list_trials *trials;
    js_dispatch_list list; /* with the snapshot's numbers */
    js_score *scores;
    bool *is_on_time; /* for each replay of the round and each job */
} side;

typedef struct {
    js_search *search;
    uint64_t seed;
    size_t threads;
    const js_stop *stop;
    side sides[2];
    side *present;
    size_t done;
    js_pool pool;
} replaying;

size_t js_replay_count(const js_search *search) {
    const js_order_book *book = search->book;
    const js_shop *shop = book->given->shop;
    bool has_chance = search->arrivals || js_distribution_given(&shop->actual_time_factor);
    for (size_t i = 0; i < book->given->machine_count; i++) {
        has_chance |= js_distribution_given(&shop->machines[i].uptime);
    }
    size_t count = REPLAYED_OPERATIONS / js_max_size(book->step_count, 1);
    return has_chance ? js_min_size(js_max_size(count, FEWEST_REPLAYS), MOST_REPLAYS) : 0;
}

static void note_end(const replaying *r, size_t item, size_t job, double end) {
    const js_instance *instance = &r->search->book->instance;
    size_t last = instance->jobs[job + 1].first_operation - 1;
    r->present->is_on_time[item * instance->job_count + job] =
        end <= js_operation_as_counted(instance, job, &instance->operations[last]).due;
}

static bool run_book(void *context, size_t item, size_t worker, js_error *error) {
    const replaying *r = context;
    const side *s = r->present;
    js_plan_runner *runner = &s->runners[worker];
    runner->seed = js_hash(r->seed, r->done + item);
    js_search_report_if_due(r->search);
    if (!(s->code.choosers[JS_JSR].choose ? js_run_policy(runner, &s->code, error)
                                          : js_run_steps(runner, r->search->best, error))) {
        return false;
    }
    s->scores[r->done + item] = js_score_of(&runner->result.tally);
    for (size_t job = 0; job < runner->instance.job_count; job++) {
        note_end(r, item, job, js_completion_in(&runner->instance, runner->schedule, job));
    }
    return true;
}

/* The score counts the drawn orders too, and those that were complete at the start. */
static void note_trial(const js_trial *trial, void *context) {
    const replaying *r = context;
    const js_instance *instance = &r->search->book->instance;
    const js_forecast_start *start = &r->present->snapshot.start;
    const js_drawn_future *drawn = trial->drawn;
    js_tally tally = trial->tally;
    js_search_report_if_due(r->search);
    for (size_t job = 0; job < instance->job_count; job++) {
        uint32_t own = start->jobs[job];
        double end = own == JS_NO_JOB ? start->completions[job]
                                      : js_completion_in(drawn->jobs, trial->schedule,
                                                         drawn->known.items[own].to);
        note_end(r, trial->future, job, end);
        if (own == JS_NO_JOB && !isnan(end)) {
            const js_operation *last =
                &instance->operations[instance->jobs[job + 1].first_operation - 1];
            js_operation counted = js_operation_as_completed(instance, job, last, end);
            js_tally_add(&tally, &counted, end);
        }
    }
    r->present->scores[r->done + trial->future] = js_score_of(&tally);
}

static bool prepare_trials(replaying *r, side *s, js_error *error) {
    const js_order_book *book = r->search->book;
    const js_follower *f = s->follower;
    if (!js_book_snapshot_take(&s->snapshot, book, f->jobs ? f->jobs : &book->instance, &s->code,
                               r->search->arrivals, error)) {
        return false;
    }
    js_trial_settings settings = s->snapshot.trials;
    settings.seed = r->seed;
    settings.threads = r->threads;
    settings.stop = r->stop;
    if (!f->policy) {
        s->list =
            (js_dispatch_list){js_pool_array(&r->pool, settings.snapshot->jobs->operation_count,
                                             sizeof(js_list_entry), error),
                               f->list.unplanned};
        if (!s->list.entries) {
            return false;
        }
        js_entries_to_snapshot(&s->snapshot, f->list.entries, s->list.entries);
    }
    s->trials = js_trials_create(&settings, error);
    return s->trials != NULL;
}

static bool prepare_runners(replaying *r, side *s, js_error *error) {
    s->runners = js_pool_array(&r->pool, r->threads, sizeof *s->runners, error);
    bool ok = s->runners != NULL;
    for (js_plan_runner *runner = s->runners; ok && runner < s->runners + r->threads; runner++) {
        ok = js_runner_create(runner, r->search->book, 0, error);
        if (s->follower->jobs) {
            js_runner_use_jobs(runner, s->follower->jobs);
        }
        runner->planned = s->follower->planned;
        runner->meets_chance = true;
        runner->stop = r->stop;
    }
    return ok;
}

static bool prepare(replaying *r, side *s, size_t count, size_t round, js_error *error) {
    const js_follower *f = s->follower;
    if (f->policy || f->list.entries) {
        s->code = f->policy ? *f->policy : js_list_code(&f->list.entries);
    }
    s->scores = js_pool_array(&r->pool, count, sizeof *s->scores, error);
    s->is_on_time =
        js_pool_array(&r->pool, round * r->search->book->instance.job_count, sizeof(bool), error);
    return s->scores && s->is_on_time &&
           (r->search->arrivals && r->search->book->pin_count == 0 ? prepare_trials
                                                                   : prepare_runners)(r, s, error);
}

static bool run_round(replaying *r, size_t count, double *on_time, js_error *error) {
    for (side *s = r->sides; s < r->sides + 2; s++) {
        js_trial_round round = {count, &s->list, 1, 0, note_trial, r};
        r->present = s;
        if (!(s->trials ? js_try_lists(s->trials, &round, error)
                        : js_parallel_for(r->threads, count, run_book, r, error))) {
            return false;
        }
    }
    size_t jobs = r->search->book->instance.job_count;
    for (size_t i = 0; i < count * jobs; i++) {
        on_time[i % jobs] += r->sides->is_on_time[i];
    }
    r->done += count;
    return true;
}

static void add_up(js_replays *replays, const replaying *r) {
    const js_order_book *book = r->search->book;
    const js_score *first = r->sides[0].scores;
    const js_score *second = r->sides[1].scores;
    size_t objective = r->search->goal->objective;
    double count = (double)(replays->count = r->done);
    for (size_t i = 0; i < r->done; i++) {
        for (size_t k = 0; k < JS_OBJECTIVE_COUNT; k++) {
            replays->first.values[k] += first[i].values[k] / count;
            replays->second.values[k] += second[i].values[k] / count;
        }
    }
    double loss = replays->first.values[objective] - replays->second.values[objective];
    double squares = 0;
    for (size_t i = 0; i < r->done; i++) {
        double deviation = first[i].values[objective] - second[i].values[objective] - loss;
        squares += deviation * deviation;
    }
    double trifle = js_objective_is_time(objective) ? 0.01 * book->mean_time : 0;
    replays->second_is_better = loss > fmax(2 * sqrt(squares / (count - 1) / count), trifle);
    for (size_t job = 0; job < book->instance.job_count; job++) {
        replays->on_time[job] =
            js_is_cancelled(&book->instance, job) ? NAN : replays->on_time[job] / count;
    }
}

static void destroy(replaying *r) {
    for (side *s = r->sides; s < r->sides + 2; s++) {
        for (size_t i = 0; s->runners && i < r->threads; i++) {
            js_runner_destroy(&s->runners[i]);
        }
        js_trials_destroy(s->trials);
        js_book_snapshot_destroy(&s->snapshot);
    }
    js_pool_destroy(&r->pool);
}

bool js_replay_both(js_replays *replays, js_search *search, const js_follower followers[2],
                    js_replay_use use, const js_stop *stop, js_error *error) {
    *replays = (js_replays){0};
    size_t count = js_replay_count(search) / (use == JS_TO_CHOOSE ? 2 : 1);
    if (count == 0) {
        return true;
    }
    uint64_t seed = js_hash(search->seed, JS_STREAM_REPLAYS);
    replaying r = {search, use == JS_TO_REPORT ? seed : js_mix(seed),
                   js_min_size(search->threads, count), stop,
                   .sides = {{.follower = &followers[0]}, {.follower = &followers[1]}}};
    size_t round = r.threads * js_max_size(count / (10 * r.threads), 1);
    replays->on_time = js_allocate(search->book->instance.job_count, sizeof(double), error);
    bool ok = replays->on_time && prepare(&r, &r.sides[0], count, round, error) &&
              prepare(&r, &r.sides[1], count, round, error);
    while (ok && r.done < count) {
        ok = run_round(&r, js_min_size(round, count - r.done), replays->on_time, error);
    }
    ok = ok || error->kind == JS_ERROR_STOPPED;
    if (ok && r.done >= FEWEST_OF_USE) {
        add_up(replays, &r);
    } else {
        free(replays->on_time);
        *replays = (js_replays){0};
    }
    destroy(&r);
    return ok;
}
