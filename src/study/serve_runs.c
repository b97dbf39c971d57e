#include "study/serve_runs.h"

#include "base/memory.h"
#include "cluster/wait.h"
#include "study/crew.h"

/* The first rank can say what it wishes only in an answer. */
#define SECONDS_BETWEEN_NEWS 0.1

typedef struct {
    js_crew *crew;
    js_study_config *studies[JS_MOST_CASES]; /* each from its first run on */
    js_run_wishes wishes;
    js_run_news failure; /* to start a run */
} server;

static const js_study_config *find_study(server *s, size_t number, const js_text *spec,
                                         js_error *error) {
    js_study_config **study = &s->studies[number];
    if (!*study) {
        *study = js_allocate(1, sizeof **study, error);
        if (!*study || !js_study_from_spec(*study, spec, error)) {
            return NULL;
        }
    }
    return *study;
}

static bool start_run(server *s, js_serialiser *io, js_error *error) {
    size_t number = 0;
    js_text spec = {0};
    js_run_brief brief = {0};
    js_serialise_size(io, &number, JS_MOST_CASES - 1);
    js_serialise_text(io, &spec);
    js_run_brief_serialise(io, &brief);
    const js_study_config *study = NULL;
    bool ok = (!io->failed || js_serialiser_finish(io, "a brief", error)) &&
              (study = find_study(s, number, &spec, error)) &&
              js_crew_start(s->crew, study, &brief, error);
    s->failure.id = brief.id;
    js_checkpoint_destroy(&brief.checkpoint);
    js_text_destroy(&spec);
    return ok;
}

/* A run's failure is the first rank's to report. */
static bool heed(server *s, const js_text *answer, js_error *error) {
    js_serialiser io = js_serialiser_reading(answer->data, answer->length);
    js_run_wishes_serialise(&io, &s->wishes);
    if (io.failed) {
        return js_serialiser_finish(&io, "the first rank's answer", error);
    }
    if (s->wishes.wants_runs_back) {
        js_crew_ask_runs_back(s->crew);
    }
    while (io.left > 0 && s->failure.event != JS_RUN_FAILED) {
        js_error cause;
        if (!start_run(s, &io, &cause)) {
            js_run_news_set_failure(&s->failure, &cause);
        }
    }
    return true;
}

static bool exchange(server *s, js_link *link, js_evaluator_settings settings, js_error *error) {
    static const atomic_bool is_simulating = true;
    js_text news = {0};
    js_text answer = {0};
    size_t from = 0;
    js_serialiser io = js_serialiser_writing(&news);
    js_serialise_size(&io, &settings.threads, SIZE_MAX);
    js_crew_write_news(s->crew, s->wishes.wants_checkpoints, &io);
    if (s->failure.event == JS_RUN_FAILED) {
        js_run_news_serialise(&io, &s->failure);
    }
    bool ok = js_serialiser_finish(&io, "the news of its runs", error) &&
              link->send(link, 0, &news, error) &&
              js_await_message(link, &from, &answer, &settings.stop, &is_simulating, error) &&
              heed(s, &answer, error);
    js_text_destroy(&news);
    js_text_destroy(&answer);
    return ok;
}

bool js_serve_runs(js_link *link, js_evaluator_settings settings, js_error *error) {
    server s = {.crew = js_crew_create(settings, error)};
    bool ok = s.crew && exchange(&s, link, settings, error);
    while (ok && !s.wishes.ends) {
        js_crew_wait(s.crew, SECONDS_BETWEEN_NEWS);
        ok = exchange(&s, link, settings, error);
    }
    js_crew_destroy(s.crew);
    js_text_destroy(&s.failure.content);
    for (size_t i = 0; i < JS_MOST_CASES; i++) {
        if (s.studies[i]) {
            js_study_config_destroy(s.studies[i]);
            free(s.studies[i]);
        }
    }
    return ok && link->send(link, 0, &(js_text){0}, error);
}
