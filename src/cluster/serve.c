#include "cluster/serve.h"

#include "base/memory.h"
#include "base/usage.h"
#include "cluster/wait.h"
#include "cluster/worker.h"
#include "cluster/workload_spec.h"

/* A command has a few workloads, such as its training and its test scenarios. */
typedef struct post {
    js_text recipe;
    js_workload workload; /* these two from its first errand on */
    js_hand *hand;
    struct post *earlier;
} post;

typedef struct {
    js_evaluator_settings settings;
    post *latest;
    size_t post_count;
    double cpu_reported;
} server;

static void learn_recipes(server *s, js_wire *wire) {
    size_t count = 0;
    js_wire_count(wire, &count, SIZE_MAX);
    for (size_t i = 0; i < count; i++) {
        post *p = js_array(1, sizeof *p);
        if (!p) {
            js_wire_obtained(wire, false);
            return;
        }
        js_wire_text(wire, &p->recipe);
        p->earlier = s->latest;
        s->latest = p;
        s->post_count++;
    }
}

static post *find_post(server *s, js_wire *wire, js_error *error) {
    size_t number = 0;
    learn_recipes(s, wire);
    js_wire_size(wire, &number, SIZE_MAX);
    post *p = s->latest;
    if (!js_wire_require(wire, p && number < s->post_count)) {
        js_wire_finish(wire, "a request", error);
        return NULL;
    }
    for (size_t later = s->post_count - 1; later > number; later--) {
        p = p->earlier;
    }
    if (!p->hand) {
        js_workload_destroy(&p->workload);
        if (js_workload_from_recipe(&p->workload, &p->recipe, error)) {
            p->hand = js_hand_create(&p->workload, s->settings, error);
        }
    }
    return p->hand ? p : NULL;
}

static void answer_request(server *s, const js_text *request, js_text *answer) {
    js_wire wire = js_wire_reading(request->data, request->length);
    js_errand errand = {0};
    js_evaluator_totals cost;
    js_error cause;
    post *p = find_post(s, &wire, &cause);
    if (p) {
        js_errand_transfer(&wire, &errand, p->workload.count);
    }
    if (p && js_wire_finish(&wire, "a request", &cause) &&
        js_hand_run(p->hand, &errand, &cost, &cause)) {
        cost.other_ranks_cpu_seconds = js_cpu_seconds() - s->cpu_reported;
        s->cpu_reported += cost.other_ranks_cpu_seconds;
        js_answer_write(answer, &errand, cost);
    } else {
        js_answer_write_failure(answer, &cause);
    }
    answer->length = answer->failed ? 0 : answer->length;
    js_errand_destroy(&errand);
}

bool js_serve(js_link *link, js_evaluator_settings settings, js_error *error) {
    server s = {.settings = settings, .cpu_reported = js_cpu_seconds()};
    bool ok = true;
    for (bool is_needed = true; is_needed;) {
        js_text request = {0};
        js_text answer = {0};
        size_t from = 0;
        ok = js_await_message(link, &from, &request, settings.stop, error);
        if (ok && request.length > 0) {
            answer_request(&s, &request, &answer);
            ok = link->send(link, from, &answer, error);
        }
        is_needed = ok && request.length > 0;
        js_text_destroy(&request);
        js_text_destroy(&answer);
    }
    while (s.latest) {
        post *p = s.latest;
        s.latest = p->earlier;
        js_hand_destroy(p->hand);
        js_workload_destroy(&p->workload);
        js_text_destroy(&p->recipe);
        free(p);
    }
    return ok;
}
