#include "cluster/work_queue.h"

#include "base/memory.h"
#include "base/random.h"

#include <pthread.h>

typedef struct {
    size_t home;
    size_t policy;
    size_t place; /* in the round */
} ticket;

/* A stretch of the tickets. */
typedef struct {
    size_t first;
    size_t end;
} pile;

struct js_backlog {
    const js_round *round;
    size_t ranks;
    size_t threads;
    ticket *tickets; /* by home, then by policy */
    pthread_mutex_t taking;
    pile *piles;
    size_t left;
};

static int order_of(size_t a, size_t b) {
    return (a > b) - (a < b);
}

static int by_home_and_policy(const void *first, const void *second) {
    const ticket *a = first;
    const ticket *b = second;
    return a->home != b->home ? order_of(a->home, b->home) : order_of(a->policy, b->policy);
}

static int by_place(const void *first, const void *second) {
    return order_of(((const ticket *)first)->place, ((const ticket *)second)->place);
}

js_backlog *js_backlog_create(const js_round *round, size_t ranks, size_t threads,
                              js_error *error) {
    js_backlog *backlog = malloc(sizeof *backlog);
    ticket *tickets = js_array(round->task_count, sizeof *tickets);
    pile *piles = js_array(ranks, sizeof *piles);
    if (!backlog || !tickets || !piles) {
        free(backlog);
        free(tickets);
        free(piles);
        js_out_of_memory(error);
        return NULL;
    }
    for (size_t i = 0; i < round->task_count; i++) {
        size_t policy = round->tasks[i].policy;
        tickets[i] = (ticket){js_mix(round->codes[policy].ids[JS_JSR]) % ranks, policy, i};
    }
    qsort(tickets, round->task_count, sizeof *tickets, by_home_and_policy);
    for (size_t i = round->task_count; i-- > 0;) {
        pile *home = &piles[tickets[i].home];
        *home = (pile){i, js_max_size(home->end, i + 1)};
    }
    *backlog = (js_backlog){
        round, ranks, threads, tickets, PTHREAD_MUTEX_INITIALIZER, piles, round->task_count};
    return backlog;
}

void js_backlog_destroy(js_backlog *backlog) {
    if (backlog) {
        pthread_mutex_destroy(&backlog->taking);
        free(backlog->tickets);
        free(backlog->piles);
        free(backlog);
    }
}

static size_t height(pile p) {
    return p.end - p.first;
}

/* Two thirds of a fair share: few portions save compiling, and small last ones end together. */
static pile cut_portion(js_backlog *backlog, size_t rank) {
    size_t wanted = js_max_size(2 * backlog->left / (3 * backlog->ranks), backlog->threads);
    pile *source = &backlog->piles[rank];
    bool is_own = height(*source) > 0;
    for (size_t other = 0; !is_own && other < backlog->ranks; other++) {
        source = height(backlog->piles[other]) > height(*source) ? &backlog->piles[other] : source;
    }
    pile taken = {source->first, js_min_size(source->first + wanted, source->end)};
    while (taken.end < source->end &&
           backlog->tickets[taken.end].policy == backlog->tickets[taken.end - 1].policy) {
        taken.end++;
    }
    source->first = taken.end;
    backlog->left -= height(taken);
    return taken;
}

/* The tickets are the taker's alone by now. */
static bool pack(js_portion *portion, const js_round *round, ticket *tickets, size_t count) {
    js_errand *errand = &portion->errand;
    errand->policies = js_array(js_min_size(count, round->policy_count), sizeof(js_policy));
    errand->tasks = js_array(count, sizeof(js_task));
    portion->places = js_array(count, sizeof(size_t));
    if (!errand->policies || !errand->tasks || !portion->places) {
        return false;
    }
    for (size_t i = 0, last = SIZE_MAX; i < count; i++) {
        if (tickets[i].policy != last) {
            last = tickets[i].policy;
            errand->policies[errand->policy_count++] = round->policies[last];
        }
        tickets[i].policy = errand->policy_count - 1;
    }
    qsort(tickets, count, sizeof *tickets, by_place);
    for (size_t i = 0; i < count; i++) {
        portion->places[i] = tickets[i].place;
        errand->tasks[i] = round->tasks[tickets[i].place];
        errand->tasks[i].policy = tickets[i].policy;
    }
    errand->task_count = count;
    return true;
}

bool js_backlog_take(js_backlog *backlog, size_t rank, js_portion *portion, js_error *error) {
    pthread_mutex_lock(&backlog->taking);
    pile taken = backlog->left > 0 ? cut_portion(backlog, rank) : (pile){0};
    pthread_mutex_unlock(&backlog->taking);
    return height(taken) == 0 ||
           pack(portion, backlog->round, backlog->tickets + taken.first, height(taken)) ||
           js_out_of_memory(error);
}

void js_backlog_cancel(js_backlog *backlog) {
    pthread_mutex_lock(&backlog->taking);
    backlog->left = 0;
    pthread_mutex_unlock(&backlog->taking);
}

void js_portion_hand_in(const js_portion *portion, const js_round *round) {
    for (size_t i = 0; i < portion->errand.task_count; i++) {
        js_task *task = &round->tasks[portion->places[i]];
        size_t policy = task->policy;
        *task = portion->errand.tasks[i];
        task->policy = policy;
    }
}

void js_portion_destroy(js_portion *portion) {
    js_errand_destroy(&portion->errand);
    free(portion->places);
    *portion = (js_portion){0};
}
