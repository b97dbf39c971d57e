#include "train/train.h"

#include "base/memory.h"
#include "base/usage.h"
#include "front/front.h"
#include "front/score_points.h"
#include "problem/workload/histories.h"
#include "problem/workload/short_runs.h"
#include "train/finals.h"
#include "train/first_front.h"
#include "train/methods.h"

#include <math.h>

/* What follows the search has a deadline, and its time is only estimated. */
#define RESERVE_MARGIN 1.2

enum { MONITORED_HISTORIES = 4 };

typedef struct {
    const js_train_request *request;
    js_evaluator *evaluator; /* the request's, or one of the histories or short runs */
    js_workload histories;
    js_workload short_runs; /* borrows its scenarios */
    js_evaluator *monitor;  /* NULL unless a steady best has to be measured */
    js_workload monitored;  /* borrows its sources */
    const js_algorithm *algorithm;
    void *search;
    js_policy_set finalists;
    js_first_front first;
    js_stop stop; /* the caller's */
    js_training *result;
    size_t count; /* of a generation's policies */
    double started;
    double cpu_started;
    double next_saving;
    js_evaluator_totals earlier; /* from before it was resumed */
} run;

static void describe_rules(js_generation_report *report, const js_policy *policies, size_t count) {
    size_t readers[JS_TERMINAL_COUNT] = {0};
    for (size_t kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        size_t nodes = 0;
        for (size_t i = 0; i < count; i++) {
            nodes += policies[i].rules[kind].length;
            js_terminal_set read = js_rule_terminals(&policies[i].rules[kind]);
            for (size_t k = 0; k < JS_TERMINAL_COUNT; k++) {
                readers[k] += JS_SET_HAS(read, k);
            }
        }
        report->mean_nodes[kind] = (double)nodes / (double)count;
    }
    for (size_t i = 0; i < JS_TERMINAL_COUNT; i++) {
        report->terminal_use[i] = (double)readers[i] / (double)count;
    }
}

/* The finals use the request's evaluator, even if the search has another. */
static js_evaluator_totals totals_of(const run *r) {
    js_evaluator_totals totals = js_evaluator_totals_of(r->evaluator);
    if (r->evaluator != r->request->evaluator) {
        js_evaluator_totals more = js_evaluator_totals_of(r->request->evaluator);
        js_totals_add(&totals, &more);
    }
    return totals;
}

static double cpu_seconds(const run *r) {
    return js_cpu_seconds() + totals_of(r).other_ranks_cpu_seconds;
}

static bool holds_finals(const run *r) {
    return js_holds_finals(r->request->settings, js_evaluator_workload(r->request->evaluator));
}

static js_finals finals_of(const run *r) {
    const js_train_settings *settings = r->request->settings;
    js_race search = {settings, r->evaluator,
                      settings->resample == JS_RESAMPLE_NEVER ? JS_FIRST_TRAINING_REPLICATION
                                                              : r->result->front_replication,
                      .evaluations = r->result->generations * r->count};
    return (js_finals){search, r->request->evaluator};
}

static double operations_to_select(const run *r) {
    js_finals finals = finals_of(r);
    return holds_finals(r) ? js_finals_operations(&finals) : 0;
}

static void reserve_time(run *r, const js_generation_report *report) {
    const js_train_settings *settings = r->request->settings;
    double done =
        (double)(js_evaluator_totals_of(r->evaluator).operations + r->earlier.operations + 1);
    double selecting = RESERVE_MARGIN * operations_to_select(r);
    double following = RESERVE_MARGIN * r->request->operations_to_follow + selecting;
    double spent = fmin(r->request->seconds_spent, 0.9 * settings->seconds);
    r->result->reserved_seconds =
        spent + fmin(following / done * report->seconds, (settings->seconds - spent) / 2);
    r->result->reserved_cpu_seconds =
        fmin(selecting / done * report->cpu_seconds, settings->cpu_seconds / 2);
}

static void set_stop(const run *r, js_stop stop) {
    js_evaluator *const evaluators[] = {r->request->evaluator, r->evaluator, r->monitor};
    for (size_t i = 0; i < JS_COUNT(evaluators); i++) {
        if (evaluators[i]) {
            js_evaluator_set_stop(evaluators[i], stop);
        }
    }
}

/* A run mostly ends by its own estimates (budget.h). These deadlines hold when those fail. */
static void set_deadlines(const run *r, double reserved_seconds, double reserved_cpu_seconds) {
    const js_train_settings *settings = r->request->settings;
    js_stop stop = r->stop;
    if (settings->seconds > 0) {
        stop =
            js_stop_by(stop, r->started + settings->seconds - reserved_seconds + JS_GRACE_SECONDS);
    }
    if (settings->cpu_seconds > 0) {
        double left =
            settings->cpu_seconds - reserved_cpu_seconds - (cpu_seconds(r) - r->cpu_started);
        stop.cpu_deadline = js_cpu_seconds() + fmax(left, 0) + JS_GRACE_SECONDS;
    }
    set_stop(r, stop);
}

/* New instances move all scores, so each generation's best also meet some that stay. */
static bool note_steady_best(run *r, const js_generation_report *report, js_error *error) {
    const js_policy_set *front = &r->result->front;
    js_policy best[JS_OBJECTIVE_COUNT];
    js_score scores[JS_OBJECTIVE_COUNT] = {report->best};
    js_evaluation evaluation = {.policies = best,
                                .first_replication = JS_FIRST_SELECTION_REPLICATION -
                                                     r->request->settings->replications,
                                .replications = r->request->settings->replications,
                                .keeps_instances = true,
                                .scores = scores};
    JS_EACH_OBJECTIVE(k, r->monitor && front->count > 0 ? front->objectives : 0) {
        best[evaluation.count++] = front->policies[js_least_score(front->scores, front->count, k)];
    }
    bool ok = evaluation.count == 0 || js_evaluate(r->monitor, &evaluation, error);
    for (size_t i = 0; ok && i < js_max_size(evaluation.count, 1) * JS_OBJECTIVE_COUNT; i++) {
        double *steady = &r->result->steady_best.values[i % JS_OBJECTIVE_COUNT];
        *steady = fmin(*steady, scores[i / JS_OBJECTIVE_COUNT].values[i % JS_OBJECTIVE_COUNT]);
    }
    return ok;
}

static bool record_generation(run *r, const js_generation *generation, js_error *error) {
    js_training *result = r->result;
    if (!JS_RESERVE(result->history, result->history_capacity, result->generations + 1)) {
        return js_out_of_memory(error);
    }
    const js_policy_set *front = &result->front;
    js_generation_report report = {
        .generation = result->generations + 1,
        .evaluations = result->generations * r->count + generation->count,
        .best = js_score_unstable(),
        .front_size = front->count,
        .unstable = generation->unstable,
        .seconds = js_stop_now(&r->stop) - r->started,
        .cpu_seconds = cpu_seconds(r) - r->cpu_started,
    };
    for (size_t k = 0; front->count > 0 && k < JS_OBJECTIVE_COUNT; k++) {
        report.best.values[k] =
            front->scores[js_least_score(front->scores, front->count, k)].values[k];
    }
    describe_rules(&report, generation->policies, generation->count);
    result->history[result->generations++] = report;
    reserve_time(r, &report);
    return true;
}

static js_generation_report *last_report(const run *r) {
    return &r->result->history[r->result->generations - 1];
}

static bool add_to_front(const run *r, const js_generation *generation, js_error *error) {
    const js_policy_set *scored = generation->scored;
    size_t limit = r->request->settings->population;
    return scored ? js_front_merge(&r->result->front, scored->policies, scored->scores,
                                   scored->count, limit, error)
                  : js_front_merge(&r->result->front, generation->policies, generation->scores,
                                   generation->count, limit, error);
}

static bool advance(run *r, js_error *error) {
    const js_train_settings *settings = r->request->settings;
    js_policy_set *front = &r->result->front;
    bool resampled = r->result->generations > 0 &&
                     settings->resample == JS_RESAMPLE_EACH_GENERATION &&
                     js_workload_varies(js_evaluator_workload(r->evaluator));
    size_t replication = r->result->front_replication + (resampled ? settings->replications : 0);
    js_generation generation = {0};
    if (!r->algorithm->advance(r->search, replication, &generation, error)) {
        /* What a stopped generation has scored still counts, if it compares with the front. */
        if (error->kind == JS_ERROR_STOPPED && generation.count > 0 && !resampled &&
            !(generation.replaces_front && generation.scored && front->count > 0) &&
            add_to_front(r, &generation, error) && r->result->generations == 0 &&
            front->count > 0) {
            (void)record_generation(r, &generation, error);
        }
        return false;
    }
    r->result->front_replication = replication;
    /* Scores from different instances do not compare, so new ones restart the front. */
    if (resampled || generation.replaces_front) {
        const js_policy_set *archive = generation.archive;
        js_policy_set_destroy(front);
        front->objectives = settings->objectives;
        if (archive && !js_front_merge(front, archive->policies, archive->scores, archive->count,
                                       SIZE_MAX, error)) {
            return false;
        }
    }
    return add_to_front(r, &generation, error) && record_generation(r, &generation, error) &&
           note_steady_best(r, last_report(r), error);
}

static bool is_done(const run *r) {
    return r->result->generations > 0 &&
           js_training_share_done(r->result, r->request->settings) >= 1;
}

/* A new run saves its config at once, so that --resume finds it. An old one reads its front and
 * history, and leaves `state` at the search's part. */
static bool resume(run *r, js_checkpoint *checkpoint, js_serialiser *state, js_error *error) {
    r->earlier = checkpoint->totals;
    if (checkpoint->state.length == 0) {
        return r->request->keeper || js_checkpoint_save(checkpoint, error);
    }
    *state = js_serialiser_reading(checkpoint->state.data, checkpoint->state.length);
    js_training_serialise(state, r->result);
    if (state->failed) {
        return js_serialiser_finish(state, checkpoint->path.data, error);
    }
    r->started -= last_report(r)->seconds;
    r->cpu_started -= last_report(r)->cpu_seconds;
    return true;
}

static void add_up_totals(const run *r, js_checkpoint *checkpoint) {
    checkpoint->totals = totals_of(r);
    js_totals_add(&checkpoint->totals, &r->earlier);
}

static bool save_if_due(run *r, js_checkpoint *checkpoint, js_error *error) {
    const js_checkpoint_keeper *keeper = r->request->keeper;
    double started = js_seconds();
    bool is_due = keeper ? keeper->wants_one(keeper->context) : started >= r->next_saving;
    if (!is_due && !is_done(r)) {
        return true;
    }
    add_up_totals(r, checkpoint);
    js_text_destroy(&checkpoint->state);
    checkpoint->is_of_format_1 = false;
    js_serialiser io = js_serialiser_writing(&checkpoint->state);
    js_training_serialise(&io, r->result);
    r->algorithm->serialise(&io, r->search);
    bool ok = js_serialiser_finish(&io, "the run's state", error) &&
              (keeper ? keeper->take(keeper->context, checkpoint, is_done(r), error)
                      : js_checkpoint_save(checkpoint, error));
    r->next_saving = started + JS_WORK_BETWEEN_SAVINGS * (js_seconds() - started);
    return ok;
}

/* Only where arrivals go on does a policy that abandons jobs turn out unstable. */
static bool rewards_abandoning(const js_train_settings *settings) {
    bool does = false;
    JS_EACH_OBJECTIVE(k, settings->objectives) {
        does |= js_objectives[k].ignores_waiting;
    }
    return does;
}

static bool open_search_evaluator(run *r, js_error *error) {
    const js_train_settings *settings = r->request->settings;
    const js_workload *given = js_evaluator_workload(r->request->evaluator);
    const js_workload *workload = given;
    js_evaluator_settings running = js_evaluator_settings_of(r->request->evaluator);
    bool ok = true;
    if (settings->histories > 0) {
        ok = js_make_histories(&r->histories, given, settings->histories, &running.stop, error);
        workload = &r->histories;
    }
    if (ok && holds_finals(r) && js_uses_short_runs(settings, given)) {
        ok = js_make_short_runs(&r->short_runs, workload, rewards_abandoning(settings), error);
        workload = &r->short_runs;
    }
    if (!ok || workload == given) {
        return ok;
    }
    js_evaluator *own = js_evaluator_create(workload, running, error);
    r->evaluator = own ? own : r->evaluator;
    return own != NULL;
}

static bool open_monitor(run *r, js_error *error) {
    const js_workload *workload = js_evaluator_workload(r->evaluator);
    js_evaluator_settings running = js_evaluator_settings_of(r->request->evaluator);
    if (!r->request->wants_steady_best || r->request->settings->resample == JS_RESAMPLE_NEVER ||
        !js_workload_varies(workload)) {
        return true;
    }
    running.workers = NULL;
    running.engine = JS_ENGINE_INTERP; /* for so few policies, compiling does not pay */
    r->monitored = *workload;
    if (r->evaluator != r->request->evaluator) {
        r->monitored.count = js_min_size(workload->count, MONITORED_HISTORIES);
        r->monitored.sources += (workload->count - r->monitored.count) / 2;
    }
    r->monitor = js_evaluator_create(&r->monitored, running, error);
    return r->monitor != NULL;
}

static bool announce_generation(const run *r, js_error *error) {
    const js_train_request *request = r->request;
    return !request->on_generation || request->on_generation(request->context, r->result, error);
}

static bool run_generations(run *r, js_error *error) {
    const js_train_request *request = r->request;
    js_checkpoint *checkpoint = request->checkpoint;
    js_serialiser state = {0};
    if (checkpoint && !resume(r, checkpoint, &state, error)) {
        return false;
    }
    bool is_resumed = r->result->generations > 0;
    set_deadlines(r, 0, 0);
    if (!open_search_evaluator(r, error) || !open_monitor(r, error)) {
        return false;
    }
    js_evaluator_watch(r->evaluator, is_resumed ? NULL : js_first_front_note, &r->first);
    r->search = r->algorithm->create(&js_methods[request->settings->method], request->settings,
                                     r->evaluator, error);
    bool ok = r->search != NULL;
    if (ok && checkpoint && is_resumed) {
        if (checkpoint->is_of_format_1 && r->algorithm->read_format_1) {
            r->algorithm->read_format_1(&state, r->search, last_report(r)->evaluations);
        } else {
            r->algorithm->serialise(&state, r->search);
        }
        ok = js_serialiser_finish(&state, checkpoint->path.data, error);
    }
    while (ok && !is_done(r)) {
        ok = advance(r, error) && announce_generation(r, error) &&
             (!checkpoint || save_if_due(r, checkpoint, error));
        js_evaluator_watch(r->evaluator, NULL, NULL);
        set_deadlines(r, r->result->reserved_seconds, r->result->reserved_cpu_seconds);
    }
    js_evaluator_watch(r->evaluator, NULL, NULL);
    return ok;
}

/* For a run that was stopped before any policy had met all its instances. */
static bool take_first_front(run *r, js_error *error) {
    js_training *result = r->result;
    const js_workload *workload = js_evaluator_workload(r->evaluator);
    js_policy_set *front = &r->first.front;
    if (!js_first_front_fill(&r->first, r->request->settings, workload,
                             js_evaluator_settings_of(r->evaluator), error) ||
        !js_front_merge(&result->front, front->policies, front->scores, front->count,
                        r->request->settings->population, error) ||
        !record_generation(r, &(js_generation){front->policies, .count = front->count}, error)) {
        return false;
    }
    last_report(r)->evaluations = r->first.evaluations;
    result->has_met_one_instance = workload->count > 1 || (r->request->settings->replications > 1 &&
                                                           js_workload_varies(workload));
    return true;
}

/* When the time is up, the run goes on to its end with the front that it has. */
static bool search(run *r, js_error *error) {
    bool ok = run_generations(r, error);
    if (!ok && (error->kind == JS_ERROR_STOPPED || js_is_interrupted(&r->stop))) {
        r->result->was_stopped = true;
        ok = (r->result->generations > 0 || take_first_front(r, error)) &&
             js_timed_out(&r->stop, error) && announce_generation(r, error);
    }
    if (r->search) {
        ok = ok && (!holds_finals(r) || r->algorithm->finalists(r->search, &r->finalists, error));
        r->algorithm->destroy(r->search);
    }
    return ok;
}

static bool select_front(run *r, js_error *error) {
    js_training *result = r->result;
    js_finals finals = finals_of(r);
    if (!holds_finals(r) || result->front.count + r->finalists.count == 0) {
        return true;
    }
    set_deadlines(r, 0, 0);
    if (!js_hold_finals(&result->front, &result->front_replication, &r->finalists, &finals,
                        error)) {
        result->lacks_selection = true;
        return js_timed_out(&r->stop, error);
    }
    result->has_met_one_instance = false;
    return true;
}

/* What has followed the last generation counts as its time. */
static void close_accounts(const run *r) {
    last_report(r)->seconds = js_stop_now(&r->stop) - r->started;
    last_report(r)->cpu_seconds = cpu_seconds(r) - r->cpu_started;
    if (r->request->checkpoint) {
        add_up_totals(r, r->request->checkpoint);
    }
}

bool js_train(js_training *training, const js_train_request *request, js_error *error) {
    const js_train_settings *settings = request->settings;
    *training = (js_training){.front = {.objectives = settings->objectives},
                              .front_replication = JS_FIRST_TRAINING_REPLICATION,
                              .steady_best = js_score_unstable()};
    run r = {.request = request,
             .evaluator = request->evaluator,
             .algorithm = js_methods[settings->method].algorithm,
             .result = training,
             .count = js_evaluations_per_generation(settings),
             .first = {.front = {.objectives = settings->objectives}},
             .stop = js_evaluator_settings_of(request->evaluator).stop};
    r.started = js_stop_now(&r.stop);
    r.cpu_started = cpu_seconds(&r);
    bool ok = search(&r, error) && select_front(&r, error);
    if (ok) {
        close_accounts(&r);
    }
    set_stop(&r, r.stop);
    js_policy_set_destroy(&r.first.front);
    js_policy_set_destroy(&r.finalists);
    js_evaluator_destroy(r.monitor);
    js_evaluator_destroy(r.evaluator != request->evaluator ? r.evaluator : NULL);
    free(r.short_runs.sources);
    js_workload_destroy(&r.histories);
    /* Also after a failure: a caller may end the run, and keep its front. */
    return js_training_finish(training, js_evaluator_workload(request->evaluator), error) && ok;
}

bool js_train_config(js_training *training, const js_config *config, js_evaluator_settings running,
                     js_train_request request, js_error *error) {
    *training = (js_training){0};
    running.seed = js_config_instance_seed(config);
    request.settings = &config->train;
    request.evaluator = js_evaluator_create(&config->workload, running, error);
    bool ok = request.evaluator && js_train(training, &request, error);
    js_evaluator_destroy(request.evaluator);
    return ok;
}
