/* A request is the recipes of the workloads that its rank has not heard of, the number of the one
 * to use, and an errand. An empty request ends the job. */
#include "cluster/coordinator.h"

#include "base/memory.h"
#include "cluster/wait.h"
#include "cluster/work_queue.h"
#include "cluster/worker.h"
#include "cluster/workload_spec.h"

#include <pthread.h>

typedef struct {
    size_t recipes_known;
    js_portion portion; /* what it is working on */
} colleague;

typedef struct {
    js_crew crew; /* stays first */
    js_link *link;
    js_interner recipes;
    colleague *colleagues; /* by rank */
    size_t busy;
    size_t evaluations;
    js_traffic traffic;
} foreman;

struct js_shift {
    foreman *foreman;
    const js_workload *workload;
    js_evaluator_settings settings;
    size_t recipe;
    js_hand *hand;
};

static void end_shift(js_shift *shift) {
    if (shift) {
        js_hand_destroy(shift->hand);
        free(shift);
    }
}

static js_shift *begin_shift(js_crew *crew, const js_workload *workload,
                             js_evaluator_settings settings, js_error *error) {
    foreman *f = (foreman *)crew;
    js_text recipe = {0};
    js_shift *shift = js_array(1, sizeof *shift);
    bool ok = shift ? js_workload_recipe(workload, &recipe, error) : js_out_of_memory(error);
    if (ok) {
        *shift = (js_shift){f, workload, settings, 0, js_hand_create(workload, settings, error)};
        ok = shift->hand && (js_intern(&f->recipes, recipe.data, recipe.length, &shift->recipe) ||
                             js_out_of_memory(error));
    }
    js_text_destroy(&recipe);
    if (!ok) {
        end_shift(shift);
        return NULL;
    }
    return shift;
}

/* One rank's view of a round. */
typedef struct {
    js_shift *shift;
    const js_round *round;
    js_backlog *backlog;
    js_evaluator_totals cost;
    bool failed;
    js_error error; /* the first */
} stint;

static void note_outcome(stint *s, bool ok, const js_error *cause) {
    if (!ok && !s->failed) {
        s->failed = true;
        s->error = *cause;
        js_backlog_cancel(s->backlog);
    }
}

/* False when there is nothing more for this rank. */
static bool take_portion(stint *s, size_t rank, js_portion *portion) {
    js_error cause;
    js_errand *errand = &portion->errand;
    const js_round *round = s->round;
    *errand = (js_errand){.seed = s->shift->settings.seed,
                          .evaluation = s->shift->foreman->evaluations,
                          .drops_unstable = round->dropped != NULL,
                          .trials = js_array(round->trial_count, sizeof(js_trial_name))};
    for (; errand->trials && errand->trial_count < round->trial_count; errand->trial_count++) {
        const js_trial *trial = &round->trials[errand->trial_count];
        errand->trials[errand->trial_count] = (js_trial_name){
            (size_t)(trial->source - s->shift->workload->sources), trial->replication};
    }
    note_outcome(s,
                 errand->trials ? js_backlog_take(s->backlog, rank, portion, &cause)
                                : js_out_of_memory(&cause),
                 &cause);
    if (errand->task_count == 0) {
        js_portion_destroy(portion);
    }
    return errand->task_count > 0;
}

static void *work_here(void *argument) {
    stint *s = argument;
    for (js_portion portion = {0}; take_portion(s, 0, &portion); js_portion_destroy(&portion)) {
        js_evaluator_totals cost;
        js_error cause;
        note_outcome(s, js_hand_run(s->shift->hand, &portion.errand, &cost, &cause), &cause);
        js_portion_hand_in(&portion, s->round);
        js_totals_add(&s->cost, &cost);
    }
    return NULL;
}

static bool send_portion(js_shift *shift, size_t rank, js_error *error) {
    foreman *f = shift->foreman;
    colleague *c = &f->colleagues[rank];
    js_text request = {0};
    js_wire wire = js_wire_writing(&request);
    js_wire_count(&wire, &(size_t){f->recipes.count - c->recipes_known}, SIZE_MAX);
    for (; c->recipes_known < f->recipes.count; c->recipes_known++) {
        js_wire_text(&wire,
                     &(js_text){.data = (char *)js_interner_key(&f->recipes, c->recipes_known),
                                .length = f->recipes.keys[c->recipes_known].length});
    }
    js_wire_size(&wire, &shift->recipe, SIZE_MAX);
    js_errand_transfer(&wire, &c->portion.errand, shift->workload->count);
    bool ok =
        js_wire_finish(&wire, "a request", error) && f->link->send(f->link, rank, &request, error);
    f->traffic = (js_traffic){f->traffic.messages + 1, f->traffic.bytes + request.length};
    js_text_destroy(&request);
    return ok;
}

static void keep_busy(stint *s, size_t rank) {
    foreman *f = s->shift->foreman;
    js_error cause;
    if (take_portion(s, rank, &f->colleagues[rank].portion)) {
        bool sent = send_portion(s->shift, rank, &cause);
        note_outcome(s, sent, &cause);
        f->busy += sent;
        if (!sent) {
            js_portion_destroy(&f->colleagues[rank].portion);
        }
    }
}

static void take_answer(stint *s, size_t rank, const js_text *answer) {
    foreman *f = s->shift->foreman;
    js_portion *portion = &f->colleagues[rank].portion;
    js_evaluator_totals cost = {0};
    js_error cause;
    note_outcome(s,
                 js_answer_read(answer, &portion->errand, &cost, &cause) ||
                     JS_FAIL_WITHIN(&cause, "rank %zu", rank),
                 &cause);
    js_portion_hand_in(portion, s->round);
    js_portion_destroy(portion);
    js_totals_add(&s->cost, &cost);
    f->traffic = (js_traffic){f->traffic.messages + 1, f->traffic.bytes + answer->length};
    f->busy--;
}

/* After a rank's failure, the others' answers are still awaited, so that none comes late. */
static void direct_others(stint *s) {
    foreman *f = s->shift->foreman;
    for (size_t rank = 1; rank < f->crew.ranks; rank++) {
        keep_busy(s, rank);
    }
    for (bool heard = true; heard && f->busy > 0;) {
        js_text answer = {0};
        size_t rank = 0;
        js_error cause;
        heard = js_await_message(f->link, &rank, &answer, s->shift->settings.stop, &cause);
        note_outcome(s, heard, &cause);
        if (heard) {
            take_answer(s, rank, &answer);
            keep_busy(s, rank);
        }
        js_text_destroy(&answer);
    }
}

static bool simulate(js_shift *shift, const js_round *round, js_evaluator_totals *totals,
                     js_error *error) {
    foreman *f = shift->foreman;
    f->evaluations += round->begins_evaluation;
    stint others = {.shift = shift,
                    .round = round,
                    .backlog =
                        js_backlog_create(round, f->crew.ranks, shift->settings.threads, error)};
    if (!others.backlog) {
        return false;
    }
    stint own = others;
    pthread_t thread;
    int code = pthread_create(&thread, NULL, work_here, &own);
    if (code == 0) {
        direct_others(&others);
        pthread_join(thread, NULL);
    }
    js_backlog_destroy(others.backlog);
    js_totals_add(totals, &own.cost);
    js_totals_add(totals, &others.cost);
    if (own.failed || others.failed) {
        *error = own.failed ? own.error : others.error;
        return false;
    }
    return code == 0 ||
           JS_FAIL(error, JS_ERROR_MEMORY, "cannot start a thread: %s", strerror(code));
}

js_crew *js_foreman_create(js_link *link, js_error *error) {
    foreman *f = malloc(sizeof *f);
    colleague *colleagues = js_array(link->ranks, sizeof *colleagues);
    if (!f || !colleagues) {
        free(f);
        free(colleagues);
        js_out_of_memory(error);
        return NULL;
    }
    *f = (foreman){.crew = {begin_shift, simulate, end_shift, link->ranks},
                   .link = link,
                   .colleagues = colleagues};
    return &f->crew;
}

bool js_foreman_destroy(js_crew *crew) {
    foreman *f = (foreman *)crew;
    js_error ignored;
    bool ok = f->busy == 0;
    for (size_t rank = 1; rank < crew->ranks; rank++) {
        ok = ok && f->link->send(f->link, rank, &(js_text){0}, &ignored);
        js_portion_destroy(&f->colleagues[rank].portion);
    }
    js_interner_destroy(&f->recipes);
    free(f->colleagues);
    free(f);
    return ok;
}

js_traffic js_foreman_traffic(const js_crew *crew) {
    return ((const foreman *)crew)->traffic;
}
