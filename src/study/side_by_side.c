#include "study/side_by_side.h"

#include "base/memory.h"
#include "base/usage.h"
#include "cluster/coordinator.h"
#include "study/crew.h"

#include <math.h>

/* Each look for messages takes a little from the runs, and a rank that is kept waiting idles. */
#define PAUSE_AMONG_RANKS 0.004
#define PAUSE_ALONE 0.1

#define LEAST_SECONDS_BETWEEN_SAVINGS 0.5

/* A run can take up idle cores until it has so many times its share at its start. It holds memory
 * for each thread that it may get. */
enum { MOST_GROWTH = 4 };

typedef struct {
    size_t threads; /* 0 until it has been heard */
    size_t runs;
    double next_saving;
    bool awaits_answer;
    js_text briefs; /* for the next answer */
} rank_state;

typedef struct {
    js_run_list *list;
    js_workers *workers; /* NULL with one rank */
    js_crew *crew;       /* of this rank */
    rank_state *ranks;
    size_t rank_count;
    size_t ranks_heard;
    size_t threads; /* of those */
    bool wants_runs_back;
} dealer;

static size_t rank_count_of(const js_run_list *list) {
    const js_workers *workers = list->request->evaluator.workers;
    return workers ? workers->ranks : 1;
}

/* Ranks that share one run's simulations are taken to gain the root of their number. */
bool js_suits_side_by_side(const js_run_list *list) {
    size_t runs = list->at_work + list->ready_to_share;
    return runs * runs >= rank_count_of(list);
}

/* The one with the most threads for each run, among those that can start a run now; or SIZE_MAX. */
static size_t freest_rank(const dealer *d) {
    size_t best = SIZE_MAX;
    for (size_t rank = 0; rank < d->rank_count; rank++) {
        const rank_state *r = &d->ranks[rank];
        if (r->runs < r->threads && (rank == 0 || r->awaits_answer) &&
            (best == SIZE_MAX ||
             r->threads * (d->ranks[best].runs + 1) > d->ranks[best].threads * (r->runs + 1))) {
            best = rank;
        }
    }
    return best;
}

static bool add_brief(const dealer *d, size_t rank, js_run_brief *brief, js_error *error) {
    const js_study *study = d->list->runs[brief->id].study;
    js_text spec = {0};
    js_serialiser io = js_serialiser_writing(&d->ranks[rank].briefs);
    bool ok = js_study_to_spec(study->config, &spec, error);
    js_serialise_size(&io, &(size_t){(size_t)(study - d->list->studies)}, SIZE_MAX);
    js_serialise_text(&io, &spec);
    js_run_brief_serialise(&io, brief);
    js_text_destroy(&spec);
    return ok && js_serialiser_finish(&io, "a brief", error);
}

static bool give_run(dealer *d, size_t rank, js_error *error) {
    js_run_list *list = d->list;
    size_t id = js_run_list_next(list, true);
    size_t runs = list->at_work + list->ready_to_share;
    js_run_brief brief = {id, MOST_GROWTH * ((d->threads + runs - 1) / runs),
                          .settings = js_run_list_config(list, id).train};
    d->ranks[rank].runs++;
    bool ok = js_run_list_begin(list, id, &brief.checkpoint, error) &&
              (rank == 0 ? js_crew_start(d->crew, list->runs[id].study->config, &brief, error)
                         : add_brief(d, rank, &brief, error));
    js_checkpoint_destroy(&brief.checkpoint);
    return ok;
}

static bool wants_checkpoints(const rank_state *r) {
    return js_seconds() >= r->next_saving;
}

static bool answer(dealer *d, size_t rank, bool ends, js_error *error) {
    rank_state *r = &d->ranks[rank];
    js_text message = {0};
    js_serialiser io = js_serialiser_writing(&message);
    js_run_wishes_serialise(&io, &(js_run_wishes){ends, wants_checkpoints(r), d->wants_runs_back});
    js_text_add_bytes(&message, js_text_string(&r->briefs), ends ? 0 : r->briefs.length);
    bool ok = js_serialiser_finish(&io, "an answer", error) &&
              js_coordinator_send(d->workers, rank, &message, error);
    r->awaits_answer = false;
    js_text_destroy(&r->briefs);
    js_text_destroy(&message);
    return ok;
}

/* A rank without runs is left waiting, so that it can be given one at any time. */
static bool deal(dealer *d, js_error *error) {
    bool ok = true;
    while (ok && d->ranks_heard == d->rank_count && !d->wants_runs_back &&
           d->list->ready_to_share > 0 && freest_rank(d) != SIZE_MAX) {
        ok = give_run(d, freest_rank(d), error);
    }
    for (size_t rank = 1; ok && rank < d->rank_count; rank++) {
        ok = !d->ranks[rank].awaits_answer || d->ranks[rank].runs == 0 ||
             answer(d, rank, false, error);
    }
    return ok;
}

static bool save_checkpoint(const js_run_news *news, js_error *error) {
    js_checkpoint checkpoint = {0};
    js_serialiser io = js_serialiser_reading(news->content.data, news->content.length);
    js_checkpoint_serialise(&io, &checkpoint);
    bool ok =
        js_serialiser_finish(&io, "a checkpoint", error) && js_checkpoint_save(&checkpoint, error);
    js_checkpoint_destroy(&checkpoint);
    return ok;
}

static bool save_run(const dealer *d, const js_run_news *news, js_error *error) {
    js_config config = js_run_list_config(d->list, news->id);
    js_run_product product;
    bool ok = js_run_news_product(news, &product, &config, error) &&
              js_run_list_finish(d->list, news->id, &product, error);
    js_run_product_destroy(&product);
    return ok;
}

static bool act_on(const dealer *d, const js_run_news *news, js_error *error) {
    if (news->event == JS_RUN_MADE) {
        return save_run(d, news, error);
    }
    js_run_list_note_progress(d->list, news->id, news->activity, news->share);
    if (news->event == JS_RUN_HANDED_BACK) {
        js_run_list_put_back(d->list, news->id);
    }
    return news->content.length == 0 || save_checkpoint(news, error);
}

/* Owns its items. */
typedef struct {
    js_run_news *items;
    size_t count;
    size_t capacity;
} news_list;

static bool read_news(const dealer *d, js_serialiser *io, news_list *all, js_error *error) {
    while (!io->failed && io->left > 0 &&
           js_serialiser_allocated(io, JS_RESERVE(all->items, all->capacity, all->count + 1))) {
        js_run_news *news = &all->items[all->count++];
        *news = (js_run_news){0};
        js_run_news_serialise(io, news);
        if (js_serialiser_require(io, news->id < d->list->count) && news->event == JS_RUN_FAILED) {
            *error = js_run_news_failure(news);
            js_run_list_blame(d->list, news->id, error);
            return false;
        }
    }
    return js_serialiser_finish(io, "the news of its runs", error);
}

static bool has_checkpoint_so_far(const js_run_news *news) {
    return news->event == JS_RUN_GOES_ON && news->content.length > 0;
}

/* The rank gets its next runs first, so that it does not wait for the disk. */
static bool take_news(dealer *d, size_t rank, js_serialiser io, js_error *error) {
    rank_state *r = &d->ranks[rank];
    news_list all = {0};
    bool ok =
        read_news(d, &io, &all, error) || (rank > 0 && JS_FAIL_WITHIN(error, "rank %zu", rank));
    double heard = js_seconds();
    for (size_t i = 0; i < all.count; i++) {
        r->runs -= all.items[i].event != JS_RUN_GOES_ON;
        if (has_checkpoint_so_far(&all.items[i])) {
            r->next_saving = heard + LEAST_SECONDS_BETWEEN_SAVINGS;
        }
    }
    ok = ok && deal(d, error);
    double saving = 0; /* as if all ranks' checkpoints took as long */
    for (size_t i = 0; i < all.count; i++) {
        double started = js_seconds();
        ok = ok && act_on(d, &all.items[i], error);
        if (has_checkpoint_so_far(&all.items[i])) {
            saving += (double)d->rank_count * (js_seconds() - started);
            r->next_saving = fmax(r->next_saving, heard + JS_WORK_BETWEEN_SAVINGS * saving);
        }
        js_text_destroy(&all.items[i].content);
    }
    free(all.items);
    return ok;
}

static bool hear_own_crew(dealer *d, js_error *error) {
    js_text news = {0};
    js_serialiser io = js_serialiser_writing(&news);
    js_crew_write_news(d->crew, wants_checkpoints(d->ranks), &io);
    bool ok = js_serialiser_finish(&io, "the news of the runs", error) &&
              take_news(d, 0, js_serialiser_reading(news.data, news.length), error);
    js_text_destroy(&news);
    return ok;
}

static void note_threads(dealer *d, size_t rank, size_t threads) {
    if (d->ranks[rank].threads == 0) {
        d->ranks[rank].threads = threads;
        d->threads += threads;
        d->ranks_heard++;
    }
}

static bool hear_other_ranks(dealer *d, js_error *error) {
    bool ok = true;
    for (size_t turn = 1, rank = 0; ok && turn < d->rank_count && rank != JS_ANY_RANK; turn++) {
        js_text message = {0};
        ok = js_coordinator_try_receive(d->workers, &rank, &message, error);
        if (ok && rank != JS_ANY_RANK) {
            js_serialiser io = js_serialiser_reading(message.data, message.length);
            size_t threads = 0;
            js_serialise_size(&io, &threads, SIZE_MAX);
            note_threads(d, rank, threads);
            d->ranks[rank].awaits_answer = true;
            ok = take_news(d, rank, io, error);
        }
        js_text_destroy(&message);
    }
    return ok;
}

static bool keep_dealing(dealer *d, js_error *error) {
    note_threads(d, 0, d->list->request->evaluator.threads);
    while (js_check_not_stopped(&d->list->request->evaluator.stop, error) &&
           hear_own_crew(d, error) && hear_other_ranks(d, error)) {
        if (!js_suits_side_by_side(d->list)) {
            d->wants_runs_back = true;
            js_crew_ask_runs_back(d->crew);
        }
        if (d->wants_runs_back && d->list->at_work == 0) {
            return true;
        }
        if (!deal(d, error)) {
            return false;
        }
        js_crew_wait(d->crew, d->workers ? PAUSE_AMONG_RANKS : PAUSE_ALONE);
    }
    return false;
}

/* Also after a failure, so that no message is left on its way. */
static bool end_errands(dealer *d, js_error *error) {
    bool ok = true;
    for (size_t rank = 1; ok && rank < d->rank_count; rank++) {
        ok = !d->ranks[rank].awaits_answer || answer(d, rank, true, error);
    }
    for (size_t left = d->rank_count - 1; ok && left > 0;) {
        js_text message = {0};
        size_t rank = 0;
        ok = js_coordinator_try_receive(d->workers, &rank, &message, error);
        if (rank == JS_ANY_RANK) {
            js_crew_wait(d->crew, PAUSE_AMONG_RANKS);
        } else if (message.length == 0) {
            left--;
        } else {
            ok = ok && answer(d, rank, true, error);
        }
        js_text_destroy(&message);
    }
    return ok;
}

bool js_make_side_by_side(js_run_list *list, js_error *error) {
    dealer d = {list, list->request->evaluator.workers, .rank_count = rank_count_of(list)};
    d.crew = js_crew_create(list->request->evaluator, error);
    d.ranks = js_allocate(d.rank_count, sizeof *d.ranks, error);
    bool ok = d.crew && d.ranks && (!d.workers || js_coordinator_begin_errands(d.workers, error));
    if (ok) {
        js_error later;
        ok = keep_dealing(&d, error);
        ok = end_errands(&d, ok ? error : &later) && ok;
    }
    for (size_t rank = 0; d.ranks && rank < d.rank_count; rank++) {
        js_text_destroy(&d.ranks[rank].briefs);
    }
    js_crew_destroy(d.crew);
    free(d.ranks);
    return ok;
}
