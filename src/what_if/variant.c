#include "what_if/variant.h"

#include "base/memory.h"
#include "problem/instance/copy_jobs.h"
#include "problem/instance/waits.h"
#include "problem/shop/needs.h"

#include <string.h>

bool js_copies_add(js_copies *copies, const char *name, const char *model, js_error *error) {
    size_t earlier = js_interner_find(&copies->names, model, strlen(model));
    size_t number = 0;
    size_t place = earlier == JS_NOT_FOUND ? 0 : copies->model_of[earlier];
    bool ok =
        JS_RESERVE(copies->model_of, copies->capacity, copies->names.count + 1) &&
        (earlier != JS_NOT_FOUND || js_intern(&copies->models, model, strlen(model), &place)) &&
        js_intern(&copies->names, name, strlen(name), &number);
    if (ok) {
        copies->model_of[number] = place;
    }
    return ok || js_out_of_memory(error);
}

void js_copies_destroy(js_copies *copies) {
    js_interner_destroy(&copies->names);
    js_interner_destroy(&copies->models);
    free(copies->model_of);
}

static uint32_t number_of(const js_interner *names, const char *name) {
    size_t found = js_interner_find(names, name, strlen(name));
    return found == JS_NOT_FOUND ? JS_NO_MACHINE : (uint32_t)found;
}

static uint32_t *match(const js_interner *from, const js_interner *to, js_pool *pool,
                       js_error *error) {
    uint32_t *numbers = js_pool_array(pool, from->count, sizeof *numbers, error);
    for (size_t i = 0; numbers && i < from->count; i++) {
        numbers[i] = number_of(to, js_interner_key(from, i));
    }
    return numbers;
}

bool js_variant_create(js_variant *v, js_shop *shop, const js_shop *today, const js_copies *copies,
                       js_error *error) {
    *v = (js_variant){.shop = shop};
    js_pool *pool = &v->pool;
    size_t families = today->family_names.count;
    bool ok = (v->models = match(&shop->machine_names, &today->machine_names, pool, error)) &&
              (v->machines = match(&today->machine_names, &shop->machine_names, pool, error)) &&
              (v->resources = match(&today->resource_names, &shop->resource_names, pool, error)) &&
              (v->is_new = js_pool_array(pool, shop->machine_names.count, sizeof(bool), error)) &&
              (v->families = js_pool_array(pool, families + 1, sizeof(uint32_t), error)) &&
              (v->old_members = js_pool_array(pool, shop->member_count, sizeof(uint32_t), error));
    for (size_t i = 0; ok && i < shop->machine_names.count; i++) {
        uint32_t copy = number_of(&copies->names, js_interner_key(&shop->machine_names, i));
        v->is_new[i] = v->models[i] == JS_NO_MACHINE;
        if (v->is_new[i] && copy != JS_NO_MACHINE) {
            v->models[i] = number_of(&today->machine_names,
                                     js_interner_key(&copies->models, copies->model_of[copy]));
        }
    }
    for (size_t i = 0; ok && i < shop->member_count; i++) {
        v->old_members[i] = js_shop_member_named(today, shop->members[i].name);
    }
    for (uint32_t family = 1; ok && family <= families; family++) {
        ok = js_shop_family(shop, js_shop_family_name(today, family), &v->families[family], error);
    }
    return ok;
}

void js_variant_destroy(js_variant *variant) {
    js_shop_destroy(variant->shop);
    js_pool_destroy(&variant->pool);
}

/* One of an operation's machines in the new shop, and the candidate whose facts it gets. */
typedef struct {
    uint32_t machine;
    uint32_t like; /* its place among the operation's; UINT32_MAX for their mean time */
} offer;

/* Operations with the same machines get the same offers, so those are worked out once. */
typedef struct {
    const js_variant *variant;
    const js_instance *from;
    js_interner sets;
    size_t *first_offers; /* of each set, and then their end */
    size_t set_capacity;
    offer *offers;
    size_t offer_count;
    size_t offer_capacity;
    uint32_t *key;
    uint32_t *places; /* for each of today's machines, in the operation at hand; from 1 */
    uint32_t *likes;  /* for each new one, likewise; or one of the two below */
    js_candidate *candidates;
    js_pool pool;
} mover;

enum { NOT_OFFERED = 0 };
#define LIKE_MEAN UINT32_MAX

static bool has_machine(js_machine_list list, uint32_t machine) {
    size_t i = 0;
    while (i < list.count && list.machines[i] != machine) {
        i++;
    }
    return i < list.count;
}

/* Groups lose machines first, so that one that stays in any of the operation's is kept. */
static void follow_groups(mover *m, bool gains) {
    const js_shop *today = m->from->shop;
    const js_shop *shop = m->variant->shop;
    for (size_t g = 0; g < today->group_names.count; g++) {
        js_machine_list before = today->groups[g];
        uint32_t now = number_of(&shop->group_names, js_interner_key(&today->group_names, g));
        bool is_used = now != JS_NO_MACHINE;
        for (size_t i = 0; is_used && i < before.count; i++) {
            is_used = m->places[before.machines[i]] > 0;
        }
        for (size_t i = 0; is_used && !gains && i < before.count; i++) {
            uint32_t own = m->variant->machines[before.machines[i]];
            if (own != JS_NO_MACHINE && !has_machine(shop->groups[now], own)) {
                m->likes[own] = NOT_OFFERED;
            }
        }
        for (size_t i = 0; is_used && gains && i < shop->groups[now].count; i++) {
            uint32_t own = shop->groups[now].machines[i];
            uint32_t model = m->variant->models[own];
            uint32_t place = model == JS_NO_MACHINE ? 0 : m->places[model];
            m->likes[own] = place > 0 ? place : LIKE_MEAN;
        }
    }
}

static bool add_set(mover *m, size_t count) {
    size_t machines = m->variant->shop->machine_names.count;
    memset(m->places, 0, m->from->machine_count * sizeof *m->places);
    for (uint32_t i = 0; i < count; i++) {
        m->places[m->key[i]] = i + 1;
    }
    for (size_t own = 0; own < machines; own++) {
        uint32_t model = m->variant->models[own];
        m->likes[own] = model == JS_NO_MACHINE ? NOT_OFFERED : m->places[model];
    }
    follow_groups(m, false);
    follow_groups(m, true);
    if (!JS_RESERVE(m->offers, m->offer_capacity, m->offer_count + machines) ||
        !JS_RESERVE(m->first_offers, m->set_capacity, m->sets.count + 1)) {
        return false;
    }
    m->first_offers[m->sets.count - 1] = m->offer_count;
    for (uint32_t own = 0; own < machines; own++) {
        uint32_t like = m->likes[own];
        m->offers[m->offer_count] = (offer){own, like == LIKE_MEAN ? like : like - 1};
        m->offer_count += like != NOT_OFFERED;
    }
    m->first_offers[m->sets.count] = m->offer_count;
    return true;
}

/* False when out of memory. */
static bool find_set(mover *m, const js_operation *operation, size_t *set) {
    size_t known = m->sets.count;
    for (size_t i = 0; i < operation->candidate_count; i++) {
        m->key[i] = m->from->candidates[operation->first_candidate + i].machine;
    }
    return js_intern(&m->sets, m->key, operation->candidate_count * sizeof *m->key, set) &&
           (*set < known || add_set(m, operation->candidate_count));
}

static bool move_needs(const mover *m, js_needs *needs, js_error *error) {
    for (size_t i = 0; i < needs->count; i++) {
        uint32_t own = m->variant->resources[needs->resources[i]];
        if (own == JS_NO_MACHINE) {
            return JS_FAIL_INPUT(
                error, "the orders need '%.64s', which this shop does not have",
                js_interner_key(&m->from->shop->resource_names, needs->resources[i]));
        }
        needs->resources[i] = (uint16_t)own;
    }
    return true;
}

/* What the operation has on a machine of the new shop. */
static js_attributes facts_of(const mover *m, size_t at, offer own, double *time) {
    const js_instance *from = m->from;
    const js_operation *operation = &from->operations[at];
    size_t like = operation->first_candidate + (own.like == LIKE_MEAN ? 0 : own.like);
    js_attributes facts = js_attributes_of(from, at, like);
    double mean = 0;
    *time = from->candidates[like].time;
    for (size_t i = 1; own.like == LIKE_MEAN && i < operation->candidate_count; i++) {
        mean += (from->candidates[like + i].time - *time) / operation->candidate_count;
    }
    facts.detail.actual *= mean != 0 && *time > 0 ? 1 + mean / *time : 1;
    *time += mean;
    facts.family = m->variant->families[facts.family];
    return facts;
}

/* A running operation stays on its machine. `offers` has room for the set's. */
static bool choose_offers(const mover *m, size_t at, size_t set, double size, offer *offers,
                          size_t *count, js_error *error) {
    const js_shop *shop = m->variant->shop;
    *count = 0;
    js_error_set(error, JS_ERROR_INPUT, "none of its machines is left");
    for (size_t i = m->first_offers[set]; i < m->first_offers[set + 1]; i++) {
        offer own = m->offers[i];
        double time = 0;
        js_attributes facts = facts_of(m, at, own, &time);
        if (!move_needs(m, &facts.needs, error)) {
            return false;
        }
        bool is_limited = facts.needs.count > 0 || shop->machines[own.machine].capacity > 0;
        if (!((facts.constraints.is_started || js_is_pinned(&facts.constraints)) &&
              (own.like == LIKE_MEAN || m->variant->is_new[own.machine])) &&
            (!is_limited || js_check_can_run(shop, own.machine, facts.needs, size, error))) {
            m->candidates[*count] = (js_candidate){time, own.machine};
            offers[(*count)++] = own;
        }
    }
    return *count > 0;
}

static bool move_job(mover *m, js_instance *to, size_t job, const size_t *sets, offer *offers,
                     js_error *error) {
    const js_instance *from = m->from;
    const js_operation *first = &from->operations[from->jobs[job].first_operation];
    js_operation counted = js_operation_as_counted(from, job, first);
    js_job_constraints ties =
        from->constraints ? from->constraints->jobs[job] : (js_job_constraints){.size = 1};
    for (size_t at = from->jobs[job].first_operation; at < from->jobs[job + 1].first_operation;
         at++) {
        size_t count = 0;
        if (!choose_offers(m, at, sets[at], ties.size, offers, &count, error)) {
            const js_candidate *only = &from->candidates[from->operations[at].first_candidate];
            return JS_FAIL_WITHIN(error, "an operation that '%.64s' does today",
                                  js_interner_key(&from->shop->machine_names, only->machine));
        }
        js_instance_add_operation(to, m->candidates, count);
        for (size_t i = 0; i < count; i++) {
            js_attributes facts = facts_of(m, at, offers[i], &(double){0});
            (void)move_needs(m, &facts.needs, error);
            js_instance_describe_candidate(to, offers[i].machine, &facts);
        }
    }
    js_instance_end_job(to, from->jobs[job].release,
                        isfinite(counted.due) ? counted.due : first->due, counted.weight);
    js_job_detail detail =
        from->job_details ? from->job_details[job] : (js_job_detail){.cancelled = INFINITY};
    detail.family = m->variant->families[detail.family];
    js_instance_describe_job(to, detail);
    if (to->constraints) {
        js_instance_constrain_job(to, ties.size);
        js_job_constraints *own = &to->constraints->jobs[job];
        own->due = counted.due;
        own->ready = ties.ready;
        own->place = ties.place > 0 ? m->variant->machines[ties.place - 1] + 1 : 0;
        own->is_outside_only = ties.is_outside_only;
    }
    return true;
}

static bool move_ties(mover *m, js_instance *to, js_error *error) {
    const js_constraints *c = m->from->constraints;
    if (!c) {
        return true;
    }
    to->constraints->now = c->now;
    for (size_t i = 0; i < m->from->machine_count; i++) {
        if (m->variant->machines[i] != JS_NO_MACHINE) {
            to->constraints->machine_families[m->variant->machines[i]] =
                m->variant->families[c->machine_families[i]];
        }
    }
    uint32_t *work = js_pool_array(&m->pool, 2 * to->job_count, sizeof *work, error);
    bool ok = work != NULL;
    for (size_t i = 0; ok && i < c->link_count; i++) {
        ok = js_instance_add_part(to, c->links[i].assembly, c->links[i].part, error);
    }
    return ok && js_instance_pass_due_dates(to, work, &(uint32_t){0});
}

static js_instance *move_jobs(mover *m, const size_t *sets, js_error *error) {
    const js_instance *from = m->from;
    const js_shop *shop = m->variant->shop;
    js_instance_capacity capacity = {shop->machine_names.count, from->job_count,
                                     from->operation_count, 0};
    for (size_t at = 0; at < from->operation_count; at++) {
        capacity.candidates += m->first_offers[sets[at] + 1] - m->first_offers[sets[at]];
    }
    js_features features =
        (from->features & ~(from->shop->features & ~(js_features)JS_HAS_SETUPS)) | shop->features;
    features |= from->features & (JS_HAS_ACTUAL_TIMES | JS_HAS_INEXACT_TIMES);
    offer *offers = js_pool_array(&m->pool, capacity.machines, sizeof *offers, error);
    js_instance *to =
        offers ? js_instance_create_detailed(
                     capacity, shop, from->constraints || features & JS_HAS_CONSTRAINTS, error)
               : NULL;
    bool ok = to != NULL;
    for (size_t job = 0; ok && job < from->job_count; job++) {
        ok = move_job(m, to, job, sets, offers, error);
    }
    if (!ok || !move_ties(m, to, error)) {
        js_instance_destroy(to);
        return NULL;
    }
    to->features = features;
    return to;
}

js_instance *js_variant_jobs(const js_variant *variant, const js_instance *jobs, js_error *error) {
    size_t machines = variant->shop->machine_names.count;
    mover m = {variant, jobs, .offer_count = 0};
    size_t *sets = js_pool_array(&m.pool, jobs->operation_count, sizeof *sets, error);
    bool ok = sets && (m.key = js_pool_array(&m.pool, jobs->machine_count, sizeof *m.key, error)) &&
              (m.places = js_pool_array(&m.pool, jobs->machine_count, sizeof *m.places, error)) &&
              (m.likes = js_pool_array(&m.pool, machines, sizeof *m.likes, error)) &&
              (m.candidates = js_pool_array(&m.pool, machines, sizeof *m.candidates, error));
    for (size_t at = 0; ok && at < jobs->operation_count; at++) {
        ok = find_set(&m, &jobs->operations[at], &sets[at]) || js_out_of_memory(error);
    }
    js_instance *moved = ok ? move_jobs(&m, sets, error) : NULL;
    js_interner_destroy(&m.sets);
    free(m.first_offers);
    free(m.offers);
    js_pool_destroy(&m.pool);
    return moved;
}
