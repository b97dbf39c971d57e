#include "rollout/arrival_streams.h"

#include "problem/scenario/generate.h"

enum { PERIOD_JOBS = 64, MOST_JOBS = 100000 };

static double period_of(const js_scenario *scenario) {
    double gap = js_distribution_given(&scenario->arrival_gap)
                     ? js_distribution_mean(&scenario->arrival_gap)
                     : js_scenario_mean_work(scenario) /
                           ((double)scenario->machines * scenario->utilisation);
    return (double)PERIOD_JOBS * gap;
}

/* The copy has details and outlooks in any shop, so that futures only have to copy it again. */
static js_instance *copy_for(const js_snapshot *snapshot, const js_instance *drawn,
                             js_error *error) {
    js_job_moves moves = {.from = drawn};
    js_instance_capacity capacity = {.machines = drawn->machine_count};
    bool ok = true;
    for (uint32_t job = 0; ok && job < drawn->job_count; job++) {
        ok = js_job_moves_add(&moves, job, error);
    }
    js_job_moves_measure(&moves, &capacity);
    js_instance *jobs = ok ? js_instance_create_detailed(capacity, &snapshot->shop,
                                                         drawn->constraints != NULL, error)
                           : NULL;
    if (jobs && js_instance_copy_jobs(jobs, &moves, NULL, error)) {
        jobs->features = drawn->features;
        if (snapshot->moves.has_outlooks) {
            js_instance_plan_outlooks(jobs);
        }
        jobs->shop = NULL; /* it outlasts the snapshot */
    } else {
        js_instance_destroy(jobs);
        jobs = NULL;
    }
    free(moves.items);
    return jobs;
}

static bool generate(js_arrival_stream *stream, const js_scenario *scenario,
                     const js_snapshot *snapshot, size_t count, js_error *error) {
    js_instance_destroy(stream->jobs);
    js_instance *drawn = js_generate_after(
        scenario, js_hash(stream->seed, js_double_bits(stream->from)), stream->from, count, error);
    stream->jobs = drawn ? copy_for(snapshot, drawn, error) : NULL;
    js_instance_destroy(drawn);
    return stream->jobs != NULL;
}

/* It reaches the end of the stream if that is too short. */
static js_job_range next_jobs(js_arrival_stream *stream, double now, uint32_t count) {
    const js_instance *all = stream->jobs;
    const js_job *jobs = all->jobs;
    uint32_t first = stream->next > 0 && jobs[stream->next - 1].release <= now ? stream->next : 0;
    while (jobs[first].release <= now) {
        first++;
    }
    uint32_t past = (uint32_t)js_min_size((size_t)first + count, all->job_count);
    while (past > first && jobs[past].release == jobs[past - 1].release) {
        past++;
    }
    stream->next = first;
    return (js_job_range){all, first, past};
}

bool js_stream_take(js_arrival_stream *stream, const js_scenario *scenario, uint64_t seed,
                    bool is_kept, const js_snapshot *snapshot, uint32_t count,
                    js_future_parts *parts, js_error *error) {
    double now = snapshot->state.now;
    stream->period = stream->period > 0 ? stream->period : period_of(scenario);
    double from = is_kept ? js_earlier(floor(now / stream->period) * stream->period, now) : now;
    size_t length = count + (is_kept ? count / 2 + PERIOD_JOBS * 3 / 2 : 4);
    if (!stream->jobs || stream->from != from || stream->seed != seed) {
        *stream = (js_arrival_stream){stream->jobs, stream->period, from, seed, 0};
        if (!generate(stream, scenario, snapshot, length, error)) {
            return false;
        }
    }
    parts->has_outlooks = snapshot->moves.has_outlooks;
    parts->arrivals = next_jobs(stream, now, count);
    while (parts->arrivals.past == stream->jobs->job_count) {
        length = js_max_size(length, 2 * stream->jobs->job_count);
        if (length > MOST_JOBS) {
            return JS_FAIL_INPUT(error, "over %d arrivals come at one time", MOST_JOBS);
        }
        if (!generate(stream, scenario, snapshot, length, error)) {
            return false;
        }
        parts->arrivals = next_jobs(stream, now, count);
    }
    return true;
}

void js_stream_destroy(js_arrival_stream *stream) {
    js_instance_destroy(stream->jobs);
    *stream = (js_arrival_stream){0};
}
