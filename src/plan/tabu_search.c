#include "plan/tabu_search.h"

#include "base/memory.h"
#include "plan/longest_paths.h"

#include <string.h>

/* Arcs share the slots of a small table. A clash only forbids one more move for a while. */
enum { ARC_BITS = 14 };

/* After so many moves without a gain, a chain goes back to a good plan. */
enum { PATIENCE = 15000, MOVES_A_BLOCK = 20 };

typedef struct {
    uint32_t operation;
    uint32_t candidate;
    uint32_t place;
} move;

/* The move with the least estimate, and any one of them in a tie. */
typedef struct {
    move move;
    double estimate;
    size_t ties;
} choice;

typedef struct {
    js_graph graph;
    js_random random;
    uint64_t iteration;
    uint64_t *arc_bans;       /* until when one operation may not go before another */
    uint64_t *candidate_bans; /* likewise, back to a machine */
    uint32_t *path;
    size_t path_length;
    double *heads; /* working memory */
    choice allowed;
    choice banned;

    js_plan_step *best; /* since it last went back */
    double best_makespan;
    uint64_t last_gain;
    js_plan_step *elite; /* that it goes back to */
    double elite_makespan;
    char padding[JS_CACHE_LINE];
} chain;

typedef struct {
    js_search *search;
    chain *chains;
} tabu_search;

bool js_suits_tabu_search(const js_order_book *book, const js_goal *goal) {
    return goal->objective == js_objective_find("makespan") && book->fixed_count == 0 &&
           book->step_count > 0 &&
           !(book->features & ~(js_features)(JS_HAS_ASSEMBLIES | JS_HAS_INEXACT_TIMES));
}

static uint64_t *arc_ban(const chain *c, uint32_t first, uint32_t second) {
    return &c->arc_bans[(first * 2654435761U + second * 2246822519U) >> (32 - ARC_BITS)];
}

static void find_critical_path(chain *c) {
    const js_graph *g = &c->graph;
    const js_vertex *all = g->vertices;
    uint32_t at = g->none;
    size_t ties = 0;
    for (size_t i = 0; i < g->last_count; i++) {
        const js_vertex *last = &all[g->last_operations[i]];
        if (last->head + last->time == g->makespan && js_random_below(&c->random, ++ties) == 0) {
            at = g->last_operations[i];
        }
    }
    for (c->path_length = 0; at != g->none;) {
        const js_vertex *v = &all[at];
        c->path[c->path_length++] = at;
        ties = v->previous != g->none && all[v->previous].head + all[v->previous].time == v->head;
        uint32_t cause = ties > 0 ? v->previous : g->none;
        JS_EACH_PREDECESSOR(before, g->book, at) {
            if (all[*before].head + all[*before].time == v->head &&
                js_random_below(&c->random, ++ties) == 0) {
                cause = *before;
            }
        }
        at = cause;
    }
}

/* A banned move is made only if all are, and then any of them. */
static void consider(chain *c, move m, double estimate, bool is_banned) {
    choice *kept = is_banned ? &c->banned : &c->allowed;
    estimate = is_banned ? 0 : estimate;
    kept->ties = estimate < kept->estimate ? 0 : kept->ties;
    if (estimate <= kept->estimate && js_random_below(&c->random, ++kept->ties) == 0) {
        kept->move = m;
        kept->estimate = estimate;
    }
}

static bool may_follow(const js_graph *g, uint32_t operation, uint32_t other) {
    JS_EACH_SUCCESSOR(after, g->book, operation) {
        if (js_may_lead_to(g, *after, other)) {
            return false;
        }
    }
    return true;
}

static bool may_precede(const js_graph *g, uint32_t operation, uint32_t other) {
    JS_EACH_PREDECESSOR(before, g->book, operation) {
        if (js_may_lead_to(g, other, *before)) {
            return false;
        }
    }
    return true;
}

/* From one place on a machine to another. The estimate is the longest path through those that
 * shift. */
static void consider_shift(chain *c, const uint32_t *list, uint32_t from, uint32_t to) {
    const js_graph *g = &c->graph;
    const js_vertex *all = g->vertices;
    uint32_t moved = list[from];
    bool is_later = to > from;
    if (!(is_later ? may_follow : may_precede)(g, moved, list[to])) {
        return;
    }
    uint32_t first = is_later ? from : to;
    uint32_t last = is_later ? to : from;
    const js_vertex *previous = &all[all[list[first]].previous];
    double end = previous->head + previous->time;
    bool is_banned = false;
    for (uint32_t place = first; place <= last; place++) {
        uint32_t at = place == to ? moved : list[is_later ? place + 1 : place - 1];
        c->heads[place] = js_later(end, all[at].job_head);
        end = c->heads[place] + all[at].time;
        is_banned |= at != moved &&
                     *(is_later ? arc_ban(c, at, moved) : arc_ban(c, moved, at)) > c->iteration;
    }
    double tail = all[all[list[last]].next].tail;
    double estimate = 0;
    for (uint32_t place = last + 1; place-- > first;) {
        const js_vertex *v = &all[place == to ? moved : list[is_later ? place + 1 : place - 1]];
        tail = js_later(tail, v->job_tail) + v->time;
        estimate = js_later(estimate, c->heads[place] + tail);
    }
    consider(c, (move){moved, all[moved].candidate, to}, estimate,
             is_banned && estimate >= c->best_makespan);
}

/* Nothing is gained at the front of a block that starts at 0, or at the end of a job's last. */
static void consider_block(chain *c, const js_vertex *first, const js_vertex *last) {
    const uint32_t *list = c->graph.machines[first->machine].operations;
    uint32_t length = last->place - first->place;
    bool has_front = first->head > 0;
    bool has_end = last->job_tail > 0;
    for (uint32_t i = 1; i <= length; i++) {
        if (length > MOVES_A_BLOCK && i > 2 &&
            js_random_below(&c->random, length) >= MOVES_A_BLOCK) {
            continue;
        }
        if (has_front) {
            consider_shift(c, list, first->place + i, first->place);
        }
        if (has_end && (length > 1 || !has_front)) {
            consider_shift(c, list, last->place - i, last->place);
        }
        if (has_front && i > 1 && (i < length || !has_end)) {
            consider_shift(c, list, first->place, first->place + i);
        }
        if (has_end && i > 1 && (i < length || !has_front)) {
            consider_shift(c, list, last->place, last->place - i);
        }
    }
}

/* The best place lies after all that is done when the operation can start, and before all whose
 * tail is shorter than its own. */
static void consider_machine(chain *c, uint32_t operation, uint32_t candidate) {
    const js_graph *g = &c->graph;
    const js_vertex *all = g->vertices;
    const js_vertex *v = &all[operation];
    js_candidate other = g->book->instance.candidates[candidate];
    const js_machine_order *list = &g->machines[other.machine];
    /* Added work counts beyond this path, since it fills the machines. */
    double work = other.time + 0.5 * (other.time - v->time);
    bool is_banned = c->candidate_bans[candidate] > c->iteration;
    if (v->job_head + work + v->job_tail > c->allowed.estimate) {
        return;
    }
    uint32_t place = 0;
    for (uint32_t count = list->count; count > 0; count /= 2) {
        const js_vertex *middle = &all[list->operations[place + count / 2]];
        place += middle->head + middle->time <= v->job_head ? count - count / 2 : 0;
    }
    for (bool goes_on = true; goes_on; place++) {
        uint32_t previous = place > 0 ? list->operations[place - 1] : g->none;
        uint32_t next = place < list->count ? list->operations[place] : g->none;
        double estimate = js_later(v->job_head, all[previous].head + all[previous].time) + work +
                          js_later(v->job_tail, all[next].tail);

        if (estimate <= c->allowed.estimate &&
            (previous == g->none || may_follow(g, operation, previous)) &&
            (next == g->none || may_precede(g, operation, next))) {
            consider(c, (move){operation, candidate, place}, estimate, is_banned);
        }
        goes_on = all[next].tail > v->job_tail;
    }
}

static void consider_all(chain *c) {
    const js_graph *g = &c->graph;
    c->allowed = c->banned = (choice){.estimate = INFINITY};
    find_critical_path(c);
    for (size_t last = 0, i = 0; i < c->path_length; i++) {
        const js_vertex *v = &g->vertices[c->path[i]];
        if (i + 1 == c->path_length || v->previous != c->path[i + 1]) {
            consider_block(c, v, &g->vertices[c->path[last]]);
            last = i + 1;
        }
        const js_operation *operation = &g->book->instance.operations[c->path[i]];
        for (uint32_t k = 0; k < operation->candidate_count; k++) {
            if (operation->first_candidate + k != v->candidate) {
                consider_machine(c, c->path[i], operation->first_candidate + k);
            }
        }
    }
}

static void carry_out(chain *c, move m) {
    js_graph *g = &c->graph;
    const js_instance *instance = &g->book->instance;
    const js_vertex *v = &g->vertices[m.operation];
    const uint32_t *list = g->machines[v->machine].operations;
    size_t tenure = 6 + instance->job_count / instance->machine_count;
    uint64_t until = c->iteration + tenure + js_random_below(&c->random, tenure);
    if (m.candidate != v->candidate) {
        c->candidate_bans[v->candidate] = until + js_random_below(&c->random, 2 * c->path_length);
    } else {
        for (uint32_t place = v->place + 1; place <= m.place; place++) {
            *arc_ban(c, m.operation, list[place]) = until;
        }
        for (uint32_t place = m.place; place < v->place; place++) {
            *arc_ban(c, list[place], m.operation) = until;
        }
    }
    js_graph_move(g, m.operation, m.candidate, m.place);
}

static void keep_elite(chain *c, double slack) {
    if (c->best_makespan <= c->elite_makespan * (1 + slack)) {
        c->elite_makespan = c->best_makespan;
        memcpy(c->elite, c->best, c->graph.book->step_count * sizeof *c->best);
    }
}

static void go_back(chain *c, double share) {
    keep_elite(c, 0.005 * (1 - share));
    js_graph_load(&c->graph, c->elite);
    c->last_gain = c->iteration;
    c->best_makespan = INFINITY;
}

static bool run_chain(void *context, size_t number, js_chain_turn *turn, js_error *error) {
    (void)error;
    const tabu_search *t = context;
    chain *c = &t->chains[number];
    js_graph *g = &c->graph;
    while (js_turn_goes_on(turn, true)) {
        c->iteration++;
        consider_all(c);
        if (c->allowed.ties + c->banned.ties > 0) {
            carry_out(c, c->allowed.ties > 0 ? c->allowed.move : c->banned.move);
        }
        if (g->makespan < c->best_makespan) {
            c->best_makespan = g->makespan;
            c->last_gain = c->iteration;
            js_graph_save(g, c->best);
            keep_elite(c, 0);
        } else if (c->iteration - c->last_gain > PATIENCE) {
            go_back(c, turn->share);
        }
    }
    return true;
}

static bool gather(void *context, bool *is_over, js_error *error) {
    (void)error;
    tabu_search *t = context;
    js_search *search = t->search;
    for (const chain *c = t->chains; c < t->chains + search->chains; c++) {
        js_search_offer(search, c->elite, (js_plan_value){c->elite_makespan, INFINITY, 0});
    }
    *is_over = js_meets_bound(search, search->value);
    return true;
}

static bool create_chain(chain *c, js_pool *pool, const js_search *search, js_error *error) {
    const js_order_book *book = search->book;
    size_t count = book->step_count;
    c->arc_bans = js_pool_array(pool, JS_BIT(ARC_BITS), sizeof(uint64_t), error);
    c->candidate_bans =
        js_pool_array(pool, book->instance.candidate_count, sizeof(uint64_t), error);
    c->path = js_pool_array(pool, count, sizeof *c->path, error);
    c->heads = js_pool_array(pool, count, sizeof *c->heads, error);
    c->best = js_pool_array(pool, count, sizeof *c->best, error);
    c->elite = js_pool_array(pool, count, sizeof *c->elite, error);
    if (!c->arc_bans || !c->candidate_bans || !c->path || !c->heads || !c->best || !c->elite ||
        !js_graph_create(&c->graph, pool, book, error)) {
        return false;
    }
    js_graph_load(&c->graph, search->best);
    js_graph_save(&c->graph, c->best);
    js_graph_save(&c->graph, c->elite);
    c->best_makespan = c->elite_makespan = c->graph.makespan;
    return true;
}

bool js_tabu_search(js_search *search, double share, js_error *error) {
    if (js_meets_bound(search, search->value)) {
        return true;
    }
    js_pool pool = {0};
    tabu_search t = {search, js_pool_array(&pool, search->chains, sizeof(chain), error)};
    bool ok = t.chains != NULL;
    for (size_t i = 0; ok && i < search->chains; i++) {
        t.chains[i].random = js_chain_stream(search, i);
        ok = js_check_not_stopped(&search->stop, error) &&
             create_chain(&t.chains[i], &pool, search, error);
    }
    ok = ok && js_run_stage(search, share, (js_stage_steps){run_chain, gather, &t}, error);
    js_pool_destroy(&pool);
    return ok;
}
