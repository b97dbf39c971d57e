#include "support/feasibility.h"

#include <math.h>

typedef struct {
    const random_shop *shop;
    const js_placement *schedule;
    const js_holdings *holdings;
    bool goes_straight;
} plan;

static const shop_job *job_of(const plan *p, int operation) {
    return &p->shop->jobs[operation / STEPS];
}

static bool is_cut_short(const plan *p, int operation) {
    return p->schedule[operation].end == job_of(p, operation)->cancelled;
}

static bool share_a_batch(const plan *p, int a, int b) {
    return a == b ||
           (p->shop->has_constraints && p->schedule[a].machine == OVEN &&
            p->schedule[b].machine == OVEN && p->schedule[a].start == p->schedule[b].start);
}

static const char *machine_fault(const plan *p, int at) {
    const js_placement *own = &p->schedule[at];
    int size = 0;
    for (int other = 0; other < JOBS * STEPS; other++) {
        const js_placement *theirs = &p->schedule[other];
        if (share_a_batch(p, at, other)) {
            size += job_of(p, other)->size;
            if (job_of(p, other)->families[other % STEPS] != job_of(p, at)->families[at % STEPS] ||
                (theirs->end != own->end && !is_cut_short(p, at) && !is_cut_short(p, other))) {
                return "a batch is not one";
            }
        } else if (theirs->machine == own->machine && theirs->start < own->end &&
                   own->start < theirs->end) {
            return "a machine does two things at once";
        }
    }
    if (job_of(p, at)->planned[at % STEPS][own->machine] == 0) {
        return "a machine is no candidate";
    }
    return size > CAPACITY ? "a batch is too large" : NULL;
}

static const char *order_fault(const plan *p, int at) {
    const shop_job *job = job_of(p, at);
    const js_placement *own = &p->schedule[at];
    int step = at % STEPS;
    if (own->start < job->available[step] || own->start < job->pinned[step]) {
        return "an operation starts before its earliest start";
    }
    for (int part = at / STEPS - job->parts; part < at / STEPS; part++) {
        const shop_job *j = &p->shop->jobs[part];
        double end = fmin(p->schedule[part * STEPS + STEPS - 1].end, NEVER);
        double there = fmin(lag_end(p->shop, j, STEPS - 1, end), j->cancelled);
        if (delay_end(p->shop, job->outside_first, there) > own->start) {
            return "an assembly starts before its part is complete";
        }
    }
    if (step == 0) {
        return own->start < delay_end(p->shop, job->outside_first, job->release)
                   ? "a job starts before its release"
                   : NULL;
    }
    const js_placement *before = own - 1;
    int transport =
        p->goes_straight ? p->shop->machines[before->machine].transport[own->machine] : 0;
    double ready = lag_end(p->shop, job, step - 1, before->end) + transport;
    if (!job->overlaps[step - 1]) {
        return ready <= own->start ? NULL : "an operation starts too early";
    }
    double first_lot = before->setup_end + job->actual[step - 1][before->machine] / 2.0;
    return lag_end(p->shop, job, step - 1, first_lot) + transport <= own->start &&
                   (is_cut_short(p, at) ||
                    ready + job->actual[step][own->machine] / 2.0 <= own->end)
               ? NULL
               : "an operation runs ahead of its supply";
}

/* With so few members, it is enough that each need has one, and that there are as many as needs. */
static bool is_served(const plan *p, int at, unsigned needs, int hour) {
    unsigned served = 0;
    int members = 0;
    for (size_t i = 0; i < p->holdings->count; i++) {
        const js_held *h = &p->holdings->items[i];
        if (h->from <= hour && hour < h->to && share_a_batch(p, at, (int)h->operation)) {
            members++;
            for (int resource = 0; resource < RESOURCES; resource++) {
                served |= (unsigned)has_skill[resource][h->member] << resource;
            }
        }
    }
    return !(needs & ~served) && members >= __builtin_popcount(needs);
}

static const char *work_fault(const plan *p, int at) {
    const js_placement *own = &p->schedule[at];
    const shop_job *job = job_of(p, at);
    int machine = (int)own->machine;
    int work = 0;
    int setup = 0;
    for (int hour = (int)own->start; hour < own->end; hour++) {
        bool sets_up = hour < own->setup_end;
        unsigned needs = held_needs(p->shop, at / STEPS, at % STEPS, machine) |
                         (sets_up ? job->setup_needs[at % STEPS][machine] : 0);
        *(sets_up ? &setup : &work) += is_open_at(p->shop, machine, hour) &&
                                       !is_broken_at(p->shop, machine, hour) &&
                                       is_served(p, at, needs, hour);
    }
    return is_cut_short(p, at) || (work >= job->actual[at % STEPS][machine] && setup >= own->setup)
               ? NULL
               : "an operation has too few hours with all that it needs";
}

static const char *member_fault(const plan *p, const js_held *h) {
    for (const js_held *other = p->holdings->items; other < h; other++) {
        if (other->member == h->member && other->to > h->from) {
            return "a member is in two places";
        }
    }
    for (int hour = (int)h->from; hour < h->to; hour++) {
        if (!is_on_shift_at(p->shop, (int)h->member, hour)) {
            return "a member works outside the shift";
        }
    }
    return NULL;
}

static const char *first_fault(plan p) {
    const char *fault = NULL;
    for (int at = 0; !fault && at < JOBS * STEPS; at++) {
        if (p.schedule[at].machine == JS_NO_MACHINE) {
            fault = job_of(&p, at)->cancelled == NEVER ? "an operation never runs" : NULL;
            continue;
        }
        fault = machine_fault(&p, at);
        fault = fault ? fault : order_fault(&p, at);
        fault = fault ? fault : work_fault(&p, at);
    }
    for (size_t i = 0; !fault && i < p.holdings->count; i++) {
        fault = member_fault(&p, &p.holdings->items[i]);
    }
    return fault;
}

const char *infeasibility(const random_shop *shop, const js_placement *schedule,
                          const js_holdings *holdings) {
    return first_fault((plan){shop, schedule, holdings, false});
}

const char *infeasibility_as_plan(const random_shop *shop, const js_placement *schedule,
                                  const js_holdings *holdings) {
    return first_fault((plan){shop, schedule, holdings, true});
}
