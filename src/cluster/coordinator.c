/* A request is the specs of the workloads that its rank has not heard of, the number of the one
 * to use, and a work unit. An empty request ends the job, and one of a single byte begins an
 * errand. */
#include "cluster/coordinator.h"

#include "base/memory.h"
#include "cluster/wait.h"
#include "cluster/work_queue.h"
#include "cluster/worker.h"
#include "cluster/workload_spec.h"

#include <pthread.h>

typedef struct {
    size_t specs_known;
    js_assigned_unit assigned; /* what it is working on */
} remote_rank;

typedef struct {
    js_workers workers; /* stays first */
    js_link *link;
    js_interner specs;
    remote_rank *remotes; /* by rank */
    size_t busy;
    atomic_bool is_simulating; /* on this rank */
    size_t evaluations;
    js_traffic traffic;
} coordinator;

struct js_worker_session {
    coordinator *coordinator;
    const js_workload *workload;
    js_evaluator_settings settings;
    size_t spec;
    js_worker *worker;
};

static void end_session(js_worker_session *session) {
    if (session) {
        js_worker_destroy(session->worker);
        free(session);
    }
}

static js_worker_session *begin_session(js_workers *workers, const js_workload *workload,
                                        js_evaluator_settings settings, js_error *error) {
    coordinator *c = (coordinator *)workers;
    js_text spec = {0};
    js_worker_session *session = js_array(1, sizeof *session);
    bool ok = session ? js_workload_to_spec(workload, &spec, error) : js_out_of_memory(error);
    if (ok) {
        *session = (js_worker_session){c, workload, settings, 0,
                                       js_worker_create(workload, settings, error)};
        ok = session->worker && (js_intern(&c->specs, spec.data, spec.length, &session->spec) ||
                                 js_out_of_memory(error));
    }
    js_text_destroy(&spec);
    if (!ok) {
        end_session(session);
        return NULL;
    }
    return session;
}

/* One rank's view of a batch. */
typedef struct {
    js_worker_session *session;
    const js_batch *batch;
    js_work_queue *queue;
    js_evaluator_totals cost;
    bool failed;
    js_error error; /* the first */
} batch_progress;

static void note_outcome(batch_progress *s, bool ok, const js_error *cause) {
    if (!ok && !s->failed) {
        s->failed = true;
        s->error = *cause;
        js_work_queue_cancel(s->queue);
    }
}

/* False when there is nothing more for this rank. */
static bool take_unit(batch_progress *s, size_t rank, js_assigned_unit *assigned) {
    js_error cause;
    js_work_unit *unit = &assigned->unit;
    const js_batch *batch = s->batch;
    *unit = (js_work_unit){.seed = s->session->settings.seed,
                           .evaluation = s->session->coordinator->evaluations,
                           .stop = batch->stop,
                           .drops_unstable = batch->dropped != NULL,
                           .replications =
                               js_array(batch->replication_count, sizeof(js_replication_id))};
    for (; unit->replications && unit->replication_count < batch->replication_count;
         unit->replication_count++) {
        const js_replication *replication = &batch->replications[unit->replication_count];
        unit->replications[unit->replication_count] = (js_replication_id){
            (size_t)(replication->source - s->session->workload->sources), replication->number};
    }
    note_outcome(s,
                 unit->replications ? js_work_queue_take(s->queue, rank, assigned, &cause)
                                    : js_out_of_memory(&cause),
                 &cause);
    if (unit->task_count == 0) {
        js_assigned_unit_destroy(assigned);
    }
    return unit->task_count > 0;
}

static void *simulate_locally(void *argument) {
    batch_progress *s = argument;
    for (js_assigned_unit assigned = {0}; take_unit(s, 0, &assigned);
         js_assigned_unit_destroy(&assigned)) {
        js_evaluator_totals cost;
        js_error cause;
        note_outcome(s, js_worker_run(s->session->worker, &assigned.unit, &cost, &cause), &cause);
        js_assigned_unit_copy_results(&assigned, s->batch);
        js_totals_add(&s->cost, &cost);
    }
    atomic_store(&s->session->coordinator->is_simulating, false);
    return NULL;
}

static void count_message(coordinator *c, const js_text *message) {
    c->traffic = (js_traffic){c->traffic.messages + 1, c->traffic.bytes + message->length};
}

bool js_coordinator_send(js_workers *workers, size_t to, const js_text *message, js_error *error) {
    coordinator *c = (coordinator *)workers;
    count_message(c, message);
    return c->link->send(c->link, to, message, error);
}

bool js_coordinator_try_receive(js_workers *workers, size_t *from, js_text *message,
                                js_error *error) {
    coordinator *c = (coordinator *)workers;
    bool ok = c->link->try_receive(c->link, from, message, error);
    if (ok && *from != JS_ANY_RANK) {
        count_message(c, message);
    }
    return ok;
}

bool js_coordinator_begin_errands(js_workers *workers, js_error *error) {
    bool ok = true;
    for (size_t rank = 1; ok && rank < workers->ranks; rank++) {
        ok = js_coordinator_send(workers, rank, &(js_text){.data = "E", .length = 1}, error);
    }
    return ok;
}

static bool send_unit(js_worker_session *session, size_t rank, js_error *error) {
    coordinator *c = session->coordinator;
    remote_rank *remote = &c->remotes[rank];
    js_text request = {0};
    js_serialiser io = js_serialiser_writing(&request);
    js_serialise_count(&io, &(size_t){c->specs.count - remote->specs_known}, SIZE_MAX);
    for (; remote->specs_known < c->specs.count; remote->specs_known++) {
        js_serialise_text(
            &io, &(js_text){.data = (char *)js_interner_key(&c->specs, remote->specs_known),
                            .length = c->specs.keys[remote->specs_known].length});
    }
    js_serialise_size(&io, &session->spec, SIZE_MAX);
    js_work_unit_serialise(&io, &remote->assigned.unit, session->workload->count);
    bool ok = js_serialiser_finish(&io, "a request", error) &&
              js_coordinator_send(&c->workers, rank, &request, error);
    js_text_destroy(&request);
    return ok;
}

static void send_next_unit(batch_progress *s, size_t rank) {
    coordinator *c = s->session->coordinator;
    js_error cause;
    if (take_unit(s, rank, &c->remotes[rank].assigned)) {
        bool sent = send_unit(s->session, rank, &cause);
        note_outcome(s, sent, &cause);
        c->busy += sent;
        if (!sent) {
            js_assigned_unit_destroy(&c->remotes[rank].assigned);
        }
    }
}

static void take_answer(batch_progress *s, size_t rank, const js_text *answer) {
    coordinator *c = s->session->coordinator;
    js_assigned_unit *assigned = &c->remotes[rank].assigned;
    js_evaluator_totals cost = {0};
    js_error cause;
    note_outcome(s,
                 js_answer_read(answer, &assigned->unit, &cost, &cause) ||
                     JS_FAIL_WITHIN(&cause, "rank %zu", rank),
                 &cause);
    js_assigned_unit_copy_results(assigned, s->batch);
    js_assigned_unit_destroy(assigned);
    js_totals_add(&s->cost, &cost);
    count_message(c, answer);
    c->busy--;
}

/* After a rank's failure, the others' answers are still awaited, so that none comes late. The
 * same holds when the time is up, since each rank keeps the deadline itself. */
static void serve_remote_ranks(batch_progress *s) {
    coordinator *c = s->session->coordinator;
    for (size_t rank = 1; rank < c->workers.ranks; rank++) {
        send_next_unit(s, rank);
    }
    for (bool heard = true; heard && c->busy > 0;) {
        js_text answer = {0};
        size_t rank = 0;
        js_error cause;
        heard = js_await_message(c->link, &rank, &answer, &(js_stop){.flag = s->batch->stop.flag},
                                 &c->is_simulating, &cause);
        note_outcome(s, heard, &cause);
        if (heard) {
            take_answer(s, rank, &answer);
            send_next_unit(s, rank);
        }
        js_text_destroy(&answer);
    }
}

static bool simulate(js_worker_session *session, const js_batch *batch, js_evaluator_totals *totals,
                     js_error *error) {
    coordinator *c = session->coordinator;
    c->evaluations += batch->begins_evaluation;
    batch_progress others = {
        .session = session,
        .batch = batch,
        .queue = js_work_queue_create(batch, c->workers.ranks, session->settings.threads, error)};
    if (!others.queue) {
        return false;
    }
    batch_progress own = others;
    atomic_store(&c->is_simulating, true);
    pthread_t thread;
    int code = pthread_create(&thread, NULL, simulate_locally, &own);
    if (code == 0) {
        serve_remote_ranks(&others);
        pthread_join(thread, NULL);
    }
    js_work_queue_destroy(others.queue);
    js_totals_add(totals, &own.cost);
    js_totals_add(totals, &others.cost);
    if (own.failed || others.failed) {
        *error = own.failed ? own.error : others.error;
        return false;
    }
    return code == 0 ||
           JS_FAIL(error, JS_ERROR_MEMORY, "cannot start a thread: %s", strerror(code));
}

js_workers *js_coordinator_create(js_link *link, js_error *error) {
    coordinator *c = malloc(sizeof *c);
    remote_rank *remotes = js_array(link->ranks, sizeof *remotes);
    if (!c || !remotes) {
        free(c);
        free(remotes);
        js_out_of_memory(error);
        return NULL;
    }
    *c = (coordinator){.workers = {begin_session, simulate, end_session, link->ranks},
                       .link = link,
                       .remotes = remotes};
    return &c->workers;
}

bool js_coordinator_destroy(js_workers *workers) {
    coordinator *c = (coordinator *)workers;
    js_error ignored;
    bool ok = c->busy == 0;
    for (size_t rank = 1; rank < workers->ranks; rank++) {
        ok = ok && c->link->send(c->link, rank, &(js_text){0}, &ignored);
        js_assigned_unit_destroy(&c->remotes[rank].assigned);
    }
    js_interner_destroy(&c->specs);
    free(c->remotes);
    free(c);
    return ok;
}

js_traffic js_coordinator_traffic(const js_workers *workers) {
    return ((const coordinator *)workers)->traffic;
}
