#include "study/crew.h"

#include "base/account.h"
#include "base/host_settings.h"
#include "base/memory.h"

#include <pthread.h>
#include <string.h>
#include <time.h>

typedef struct {
    js_crew *crew;
    const js_study_config *study;
    js_run_brief brief;
    pthread_t thread;
    bool is_handed_back;
    js_run_news news; /* under the lock */
} member;

struct js_crew {
    js_evaluator_settings settings;
    js_shared_cores cores;
    member **members; /* NULL where there is room */
    atomic_bool stops;
    atomic_bool wants_runs_back;
    pthread_mutex_t lock;
    pthread_cond_t woken;
    bool has_news;
};

js_crew *js_crew_create(js_evaluator_settings settings, js_error *error) {
    js_crew *crew = malloc(sizeof *crew);
    member **members = (member **)js_array(settings.threads, sizeof(member *));
    if (!crew || !members) {
        free(crew);
        free((void *)members);
        js_out_of_memory(error);
        return NULL;
    }
    *crew = (js_crew){.settings = {settings.engine, settings.threads, .stop.flag = &crew->stops},
                      .cores = {.count = settings.threads},
                      .members = members,
                      .lock = PTHREAD_MUTEX_INITIALIZER,
                      .woken = PTHREAD_COND_INITIALIZER};
    return crew;
}

static void dismiss(member **room) {
    pthread_join((*room)->thread, NULL);
    js_text_destroy(&(*room)->news.content);
    free(*room);
    *room = NULL;
}

void js_crew_destroy(js_crew *crew) {
    if (!crew) {
        return;
    }
    crew->stops = true;
    for (size_t i = 0; i < crew->settings.threads; i++) {
        if (crew->members[i]) {
            dismiss(&crew->members[i]);
        }
    }
    pthread_cond_destroy(&crew->woken);
    pthread_mutex_destroy(&crew->lock);
    free((void *)crew->members);
    free(crew);
}

static void note_progress(void *context, js_activity activity, double share) {
    member *m = context;
    pthread_mutex_lock(&m->crew->lock);
    m->news.activity = activity;
    m->news.share = share;
    pthread_mutex_unlock(&m->crew->lock);
}

/* Takes over the content, in place of what has not been fetched. */
static void post(member *m, js_run_event event, js_text content) {
    pthread_mutex_lock(&m->crew->lock);
    m->news.event = event;
    js_text_destroy(&m->news.content);
    m->news.content = content;
    m->crew->has_news = true;
    pthread_cond_signal(&m->crew->woken);
    pthread_mutex_unlock(&m->crew->lock);
}

static bool wants_checkpoint(void *context) {
    member *m = context;
    pthread_mutex_lock(&m->crew->lock);
    bool was_fetched = m->news.content.length == 0;
    pthread_mutex_unlock(&m->crew->lock);
    return was_fetched || m->crew->wants_runs_back;
}

static bool write_checkpoint(js_checkpoint *checkpoint, js_text *content, js_error *error) {
    js_serialiser io = js_serialiser_writing(content);
    js_checkpoint_serialise(&io, checkpoint);
    return js_serialiser_finish(&io, "a checkpoint", error);
}

static bool take_checkpoint(void *context, js_checkpoint *checkpoint, bool is_last,
                            js_error *error) {
    member *m = context;
    m->is_handed_back = m->crew->wants_runs_back && !is_last;
    js_text content = {0};
    if (m->is_handed_back) {
        return JS_FAIL_SYSTEM(error, "the run was handed back"); /* which ends the training */
    }
    if (!write_checkpoint(checkpoint, &content, error)) {
        js_text_destroy(&content);
        return false;
    }
    post(m, JS_RUN_GOES_ON, content);
    return true;
}

static bool make_run(member *m, js_run_news *outcome, js_error *error) {
    js_study_request request = {m->study, m->crew->settings, .progress = note_progress,
                                .context = m};
    request.evaluator.threads = js_min_size(request.evaluator.threads, m->brief.most_threads);
    js_config config = m->study->shared; /* borrowing */
    config.train = m->brief.settings;
    js_checkpoint_keeper keeper = {wants_checkpoint, take_checkpoint, m};
    js_run_product product = {0};
    bool ok =
        js_study_run_make(&product, &request, &config, &m->brief.checkpoint, &keeper, error) &&
        js_run_news_set_product(outcome, &product, &config, error);
    js_run_product_destroy(&product);
    if (m->is_handed_back) {
        outcome->event = JS_RUN_HANDED_BACK;
        return write_checkpoint(&m->brief.checkpoint, &outcome->content, error);
    }
    return ok;
}

static void *work(void *argument) {
    JS_WITH_OWN_SETTINGS;
    member *m = argument;
    js_account account = {.cores = &m->crew->cores};
    js_run_news outcome = {0};
    js_error cause;
    js_work_for(&account);
    if (!make_run(m, &outcome, &cause)) {
        js_run_news_set_failure(&outcome, &cause);
    }
    js_work_for(NULL);
    js_checkpoint_destroy(&m->brief.checkpoint);
    m->crew->cores.jobs--;
    post(m, outcome.event, outcome.content);
    return NULL;
}

bool js_crew_start(js_crew *crew, const js_study_config *study, js_run_brief *brief,
                   js_error *error) {
    size_t room = 0;
    while (room < crew->settings.threads && crew->members[room]) {
        room++;
    }
    member *m = room < crew->settings.threads ? malloc(sizeof *m) : NULL;
    if (!m) {
        js_checkpoint_destroy(&brief->checkpoint);
        return js_out_of_memory(error);
    }
    *m = (member){crew, study, *brief, .news.id = brief->id};
    crew->cores.jobs++;
    int code = pthread_create(&m->thread, NULL, work, m);
    if (code != 0) {
        crew->cores.jobs--;
        js_checkpoint_destroy(&brief->checkpoint);
        free(m);
        return JS_FAIL(error, JS_ERROR_MEMORY, "cannot start a thread: %s", strerror(code));
    }
    brief->checkpoint = (js_checkpoint){0};
    crew->members[room] = m;
    return true;
}

void js_crew_ask_runs_back(js_crew *crew) {
    crew->wants_runs_back = true;
}

void js_crew_wait(js_crew *crew, double seconds) {
    const long billion = 1000000000;
    struct timespec end;
    clock_gettime(CLOCK_MONOTONIC, &end);
    long nanoseconds = end.tv_nsec + (long)(seconds * 1e9);
    end = (struct timespec){end.tv_sec + nanoseconds / billion, nanoseconds % billion};
    pthread_mutex_lock(&crew->lock);
    for (int code = 0; code == 0 && !crew->has_news;) {
        code = pthread_cond_clockwait(&crew->woken, &crew->lock, CLOCK_MONOTONIC, &end);
    }
    crew->has_news = false;
    pthread_mutex_unlock(&crew->lock);
}

void js_crew_write_news(js_crew *crew, bool with_checkpoints, js_serialiser *io) {
    for (size_t i = 0; i < crew->settings.threads; i++) {
        member *m = crew->members[i];
        if (!m) {
            continue;
        }
        pthread_mutex_lock(&crew->lock);
        js_run_news news = m->news;
        bool has_ended = news.event != JS_RUN_GOES_ON;
        if (has_ended || with_checkpoints) {
            m->news.content = (js_text){0};
        } else {
            news.content = (js_text){0};
        }
        pthread_mutex_unlock(&crew->lock);
        js_run_news_serialise(io, &news);
        js_text_destroy(&news.content);
        if (has_ended) {
            dismiss(&crew->members[i]);
        }
    }
}
