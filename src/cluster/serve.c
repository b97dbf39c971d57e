#include "cluster/serve.h"

#include "base/memory.h"
#include "base/usage.h"
#include "cluster/wait.h"
#include "cluster/worker.h"
#include "cluster/workload_spec.h"

/* A command has a few workloads, such as its training and its test scenarios. */
typedef struct served_workload {
    js_text spec;
    js_workload workload; /* these two from its first work unit on */
    js_worker *worker;
    struct served_workload *earlier;
} served_workload;

typedef struct {
    js_evaluator_settings settings;
    served_workload *latest;
    size_t workload_count;
    double cpu_reported;
} server;

static void read_specs(server *s, js_serialiser *io) {
    size_t count = 0;
    js_serialise_count(io, &count, SIZE_MAX);
    for (size_t i = 0; i < count; i++) {
        served_workload *p = js_array(1, sizeof *p);
        if (!p) {
            js_serialiser_allocated(io, false);
            return;
        }
        js_serialise_text(io, &p->spec);
        p->earlier = s->latest;
        s->latest = p;
        s->workload_count++;
    }
}

static served_workload *find_workload(server *s, js_serialiser *io, js_error *error) {
    size_t number = 0;
    read_specs(s, io);
    js_serialise_size(io, &number, SIZE_MAX);
    served_workload *p = s->latest;
    if (!js_serialiser_require(io, p && number < s->workload_count)) {
        js_serialiser_finish(io, "a request", error);
        return NULL;
    }
    for (size_t later = s->workload_count - 1; later > number; later--) {
        p = p->earlier;
    }
    if (!p->worker) {
        js_workload_destroy(&p->workload);
        if (js_workload_from_spec(&p->workload, &p->spec, error)) {
            p->worker = js_worker_create(&p->workload, s->settings, error);
        }
    }
    return p->worker ? p : NULL;
}

static void answer_request(server *s, const js_text *request, js_text *answer) {
    js_serialiser io = js_serialiser_reading(request->data, request->length);
    js_work_unit unit = {0};
    js_evaluator_totals cost;
    js_error cause;
    served_workload *p = find_workload(s, &io, &cause);
    if (p) {
        js_work_unit_serialise(&io, &unit, p->workload.count);
        unit.stop.flag = s->settings.stop.flag;
    }
    if (p && js_serialiser_finish(&io, "a request", &cause) &&
        js_worker_run(p->worker, &unit, &cost, &cause)) {
        cost.other_ranks_cpu_seconds = js_cpu_seconds() - s->cpu_reported;
        s->cpu_reported += cost.other_ranks_cpu_seconds;
        js_answer_write(answer, &unit, cost);
    } else {
        /* The first rank may not have the signal yet, and must not take it for the time limit. */
        cause.kind = js_is_interrupted(&s->settings.stop) ? JS_ERROR_SYSTEM : cause.kind;
        js_answer_write_failure(answer, &cause);
    }
    answer->length = answer->failed ? 0 : answer->length;
    js_work_unit_destroy(&unit);
}

bool js_serve(js_link *link, js_evaluator_settings settings, js_errand *errand, js_error *error) {
    server s = {.settings = settings, .cpu_reported = js_cpu_seconds()};
    bool ok = true;
    for (bool is_needed = true; is_needed;) {
        js_text request = {0};
        js_text answer = {0};
        size_t from = 0;
        ok = js_await_message(link, &from, &request, &settings.stop, NULL, error);
        if (ok && request.length == 1) {
            ok = errand(link, settings, error);
            s.cpu_reported = js_cpu_seconds(); /* or the next evaluation would be charged for it */
        } else if (ok && request.length > 0) {
            answer_request(&s, &request, &answer);
            ok = link->send(link, from, &answer, error);
        }
        is_needed = ok && request.length > 0;
        js_text_destroy(&request);
        js_text_destroy(&answer);
    }
    while (s.latest) {
        served_workload *p = s.latest;
        s.latest = p->earlier;
        js_worker_destroy(p->worker);
        js_workload_destroy(&p->workload);
        js_text_destroy(&p->spec);
        free(p);
    }
    return ok;
}
