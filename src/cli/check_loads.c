#include "cli/check_loads.h"

#include "base/memory.h"
#include "problem/instance/waits.h"
#include "problem/shop/capacity.h"

/* Machines share a backlog by their open time in so many weeks. */
#define WEEKS_AHEAD 4.0

typedef struct {
    double waiting; /* or in process */
    double to_come;
} backlog;

typedef struct {
    double open; /* in the period */
    double work; /* all of the file's, without the shop's set-ups */
    double open_ahead;
    backlog left;
    uint32_t family; /* of its last operation so far */
} machine_load;

/* A resource's work on the machines that have the same hours. */
typedef struct {
    size_t resource;
    const js_hours *hours;
    backlog left;
} demand;

typedef struct {
    js_load_tables *tables;
    const js_instance *instance;
    const js_shop *shop;
    bool is_history;
    machine_load *machines;
    js_interner demand_keys;
    demand *demands;
    size_t demand_room;
    bool *is_member; /* of the resource being listed */
    bool failed;
} estimate;

static void add_backlog(backlog *sum, backlog more) {
    sum->waiting += more.waiting;
    sum->to_come += more.to_come;
}

static backlog backlog_of(double work, bool is_waiting) {
    return is_waiting ? (backlog){work, 0} : (backlog){0, work};
}

static void add_demand(estimate *e, size_t resource, const js_hours *hours, backlog more) {
    uintptr_t key[] = {resource, (uintptr_t)hours};
    size_t known = e->demand_keys.count;
    size_t number = 0;
    if (!JS_RESERVE(e->demands, e->demand_room, known + 1) ||
        !js_intern(&e->demand_keys, key, sizeof key, &number)) {
        e->failed = true;
        return;
    }
    if (number == known) {
        e->demands[number] = (demand){.resource = resource, .hours = hours};
    }
    add_backlog(&e->demands[number].left, more);
}

/* Set-ups are those that the jobs would need in the order of their release. */
static void add_candidate(estimate *e, js_candidate candidate, js_attributes own, double share,
                          bool is_waiting) {
    const js_shop_machine *machine = &e->shop->machines[candidate.machine];
    machine_load *load = &e->machines[candidate.machine];
    double setup =
        js_shop_setup(e->shop, candidate.machine, load->family, own.family, own.detail.setup);
    load->family = own.family == JS_NO_FAMILY ? load->family : own.family;
    double done = own.constraints.is_started && own.constraints.started_at < e->tables->now
                      ? js_open_time(machine->hours, own.constraints.started_at, e->tables->now)
                      : 0;
    backlog whole = backlog_of(share * fmax(setup + candidate.time - done, 0), is_waiting);
    backlog of_setup = backlog_of(share * fmax(setup - done, 0), is_waiting);
    add_backlog(&load->left, whole);
    js_needs_join(&own.needs, machine->needs);
    for (size_t i = 0; i < own.needs.count; i++) {
        add_demand(e, own.needs.resources[i], machine->hours,
                   i < own.needs.held ? whole : of_setup);
    }
}

/* Whether nothing but its machine keeps the job's first operation from starting. */
static bool is_ready(const estimate *e, size_t job) {
    const js_constraints *c = e->instance->constraints;
    double now = e->tables->now;
    const js_job *own = &e->instance->jobs[job];
    js_delay outside = c ? c->operations[own->first_operation].outside_before : (js_delay){0};
    return own->release <= now && outside.time + outside.days == 0 &&
           !(c && (c->operations[own->first_operation].available > now ||
                   c->operations[own->first_operation].pinned > now)) &&
           (!c || (c->jobs[job].ready <= now && c->jobs[job].first_as_assembly == 0));
}

/* An operation's machines share it in proportion to their open time. */
static void add_operation(estimate *e, size_t job, size_t at) {
    const js_instance *instance = e->instance;
    const js_operation *operation = &instance->operations[at];
    const js_candidate *candidates = instance->candidates + operation->first_candidate;
    double open = 0;
    double open_ahead = 0;
    for (size_t i = 0; i < operation->candidate_count; i++) {
        open += e->machines[candidates[i].machine].open;
        open_ahead += e->machines[candidates[i].machine].open_ahead;
    }
    bool is_next = at == instance->jobs[job].first_operation && is_ready(e, job);
    bool is_gone =
        js_is_cancelled(instance, job) && instance->job_details[job].cancelled <= e->tables->now;
    double even = 1.0 / operation->candidate_count;
    for (size_t i = 0; i < operation->candidate_count; i++) {
        machine_load *load = &e->machines[candidates[i].machine];
        js_attributes own = js_attributes_of(instance, at, operation->first_candidate + i);
        double share = js_share_of_machine(instance, at, candidates[i].machine);
        load->work +=
            share * (candidates[i].time + own.detail.setup) * (open > 0 ? load->open / open : even);
        if (!is_gone) {
            add_candidate(e, candidates[i], own,
                          share * (open_ahead > 0 ? load->open_ahead / open_ahead : even),
                          is_next || own.constraints.is_started);
        }
    }
}

/* The open time that listed breakdowns take from these machines. */
static double time_down(const estimate *e, js_machine_list list, double until) {
    double total = 0;
    for (size_t i = 0; i < list.count; i++) {
        const js_shop_machine *machine = &e->shop->machines[list.machines[i]];
        for (size_t k = 0; k < machine->outage_count; k++) {
            double from = fmax(machine->outages[k].from, e->tables->now);
            double to = fmin(machine->outages[k].to, until);
            total += from < to ? js_open_time(machine->hours, from, to) : 0;
        }
    }
    return total;
}

static double end_of_backlog(const estimate *e, js_machine_list list, const js_capacity *capacity,
                             double work) {
    enum { HALVINGS = 100 };
    static const js_capacity always;
    double now = e->tables->now;
    double lost = work > 0 ? time_down(e, list, INFINITY) : 0;
    js_span end = {.from = now, .to = js_capacity_end(capacity, &always, now, work + lost)};
    for (size_t i = 0; lost > 0 && isfinite(end.to) && i < HALVINGS; i++) {
        double middle = (end.from + end.to) / 2;
        double open = js_capacity_time(capacity, &always, (js_span){.from = now, .to = middle});
        *(open - time_down(e, list, middle) >= work ? &end.to : &end.from) = middle;
    }
    return lost > 0 ? js_shop_moment(e->shop, end.to) : end.to;
}

static void add_jobs(estimate *e) {
    const js_instance *instance = e->instance;
    js_span period = e->tables->period;
    double now = e->tables->now;
    double unit = e->shop->timeline.unit;
    for (size_t i = 0; i < instance->machine_count; i++) {
        const js_hours *hours = e->shop->machines[i].hours;
        machine_load *load = &e->machines[i];
        load->open = js_open_time(hours, period.from, period.to);
        double ahead = unit > 0 ? now + WEEKS_AHEAD * JS_WEEK / unit : now;
        load->open_ahead =
            e->is_history || unit == 0
                ? load->open
                : fmax(js_open_time(hours, now, ahead) -
                           time_down(e, (js_machine_list){&(uint32_t){(uint32_t)i}, 1}, ahead),
                       0);
        const uint32_t *families =
            instance->constraints ? instance->constraints->machine_families : NULL;
        load->family = families ? families[i] : JS_NO_FAMILY;
    }
    for (size_t job = 0; job < instance->job_count; job++) {
        if (js_is_outside_only(instance, job)) {
            continue;
        }
        for (size_t at = instance->jobs[job].first_operation;
             at < instance->jobs[job + 1].first_operation; at++) {
            add_operation(e, job, at);
        }
    }
}

static void add_load_cells(js_table *table, double work, double open) {
    js_table_add_number(table, "work", work);
    js_table_add_number(table, "open", open);
    js_table_add_number(table, "load", open > 0 ? work / open : NAN);
}

static void add_backlog_cells(const estimate *e, js_table *table, backlog left, double end) {
    const js_timeline *timeline = &e->shop->timeline;
    double work = left.waiting + left.to_come;
    js_table_add_number(table, "waiting", left.waiting);
    js_table_add_number(table, "to_come", left.to_come);
    js_table_add_number(table, "backlog", work);
    if (timeline->dated && isfinite(end)) {
        double rounded = round(end * timeline->unit) / timeline->unit;
        js_table_add_text(table, "worked_off", js_timeline_format(timeline, rounded).text);
    } else {
        js_table_add_number(table, "worked_off", end);
    }
    if (timeline->unit > 0) {
        js_table_add_number(table, "days", (end - e->tables->now) * timeline->unit / JS_DAY);
    }
}

static void add_backlog_of(estimate *e, js_table *table, js_machine_list list) {
    js_capacity capacity = {0};
    backlog left = {0};
    for (size_t i = 0; i < list.count; i++) {
        add_backlog(&left, e->machines[list.machines[i]].left);
        e->failed |= !js_capacity_add(&capacity, e->shop->machines[list.machines[i]].hours);
    }
    add_backlog_cells(e, table, left,
                      end_of_backlog(e, list, &capacity, left.waiting + left.to_come));
    js_capacity_destroy(&capacity);
}

static void list_machines(estimate *e) {
    js_table *table = &e->tables->machines;
    for (uint32_t i = 0; i < e->instance->machine_count; i++) {
        js_table_add_text(table, "machine", js_interner_key(&e->shop->machine_names, i));
        js_table_add_count(table, "operations", e->instance->machine_demand[i]);
        if (e->tables->shows_load) {
            add_load_cells(table, e->machines[i].work, e->machines[i].open);
        }
        if (!e->is_history) {
            add_backlog_of(e, table, (js_machine_list){&i, 1});
        }
        js_table_end_row(table);
    }
}

static void list_groups(estimate *e) {
    js_table *table = &e->tables->groups;
    for (size_t i = 0; !e->is_history && i < e->shop->group_names.count; i++) {
        js_table_add_text(table, "group", js_interner_key(&e->shop->group_names, i));
        js_table_add_count(table, "machines", e->shop->groups[i].count);
        add_backlog_of(e, table, e->shop->groups[i]);
        js_table_end_row(table);
    }
}

static bool are_members(const estimate *e, js_machine_list list) {
    size_t count = 0;
    while (count < list.count && e->is_member[list.machines[count]]) {
        count++;
    }
    return count == list.count;
}

/* A resource has all the work that nobody but its members can do. They can do it only while one of
 * the machines that need them is open. A single member gets a row only for work of its own. */
static void list_resource(estimate *e, size_t resource) {
    js_machine_list members = e->shop->resources[resource];
    const char *name = js_interner_key(&e->shop->resource_names, resource);
    js_capacity capacity = {0};
    js_capacity within = {0};
    backlog left = {0};
    bool is_shown = js_shop_member_named(e->shop, name) == JS_NO_MEMBER;
    for (size_t i = 0; i < members.count; i++) {
        e->is_member[members.machines[i]] = true;
        e->failed |= !js_capacity_add(&capacity, e->shop->members[members.machines[i]].hours);
    }
    for (size_t i = 0; i < e->demand_keys.count; i++) {
        const demand *d = &e->demands[i];
        if (are_members(e, e->shop->resources[d->resource])) {
            is_shown |= d->resource == resource;
            add_backlog(&left, d->left);
            e->failed |= !js_capacity_add(&within, d->hours);
        }
    }
    js_table *table = &e->tables->resources;
    if (is_shown) {
        js_table_add_text(table, "resource", name);
        js_table_add_count(table, "members", members.count);
        if (e->is_history) {
            add_load_cells(table, left.waiting + left.to_come,
                           js_capacity_time(&capacity, &within, e->tables->period));
        } else {
            add_backlog_cells(
                e, table, left,
                js_capacity_end(&capacity, &within, e->tables->now, left.waiting + left.to_come));
        }
        js_table_end_row(table);
    }
    for (size_t i = 0; i < members.count; i++) {
        e->is_member[members.machines[i]] = false;
    }
    js_capacity_destroy(&capacity);
    js_capacity_destroy(&within);
}

bool js_tabulate_loads(js_load_tables *tables, const js_instance *instance, js_error *error) {
    estimate e = {tables, instance, instance->shop, .is_history = isnan(tables->now)};
    e.machines = js_array(instance->machine_count, sizeof *e.machines);
    e.is_member = js_array(e.shop->member_count, sizeof *e.is_member);
    e.failed = !e.machines || !e.is_member;
    if (!e.failed) {
        add_jobs(&e);
        list_machines(&e);
        list_groups(&e);
    }
    for (size_t i = 0; !e.failed && i < e.shop->resource_names.count; i++) {
        list_resource(&e, i);
    }
    js_interner_destroy(&e.demand_keys);
    free(e.demands);
    free(e.machines);
    free(e.is_member);
    return !e.failed || js_out_of_memory(error);
}

void js_load_tables_destroy(js_load_tables *tables) {
    js_table_destroy(&tables->machines);
    js_table_destroy(&tables->groups);
    js_table_destroy(&tables->resources);
}
