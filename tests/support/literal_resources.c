/* Operators and tools in the literal shop. Members are found by trying all of them. */
#include "support/literal_state.h"

#include <string.h>

unsigned needs_on(const model *s, int job, int machine) {
    int step = s->jobs[job].step;
    return held_needs(s->shop, job, step, machine) |
           (setup_of(s, job, machine) > 0 ? s->shop->jobs[job].setup_needs[step][machine] : 0);
}

bool is_free(const model *s, int member) {
    bool is_held = false;
    for (int i = 0; i < MACHINES * RESOURCES; i++) {
        const machine_state *m = &s->machines[i / RESOURCES];
        is_held |= m->needs >> i % RESOURCES & 1 && m->members[i % RESOURCES] == member;
    }
    return !is_held && is_on_shift_at(s->shop, member, s->now);
}

static bool find_members(const model *s, unsigned needs, int resource, int members[RESOURCES]) {
    if (resource == RESOURCES) {
        return true;
    }
    if (!(needs >> resource & 1) || members[resource] != NONE) {
        return find_members(s, needs, resource + 1, members);
    }
    for (int member = 0; member < MEMBERS; member++) {
        bool is_taken = members[0] == member || members[1] == member || members[2] == member;
        if (has_skill[resource][member] && is_free(s, member) && !is_taken) {
            members[resource] = member;
            if (find_members(s, needs, resource + 1, members)) {
                return true;
            }
            members[resource] = NONE;
        }
    }
    return false;
}

bool can_meet(const model *s, unsigned needs) {
    return find_members(s, needs, 0, (int[]){NONE, NONE, NONE});
}

static bool follows_paused(const model *s, int job, int step) {
    bool follows = false;
    for (const machine_state *m = s->machines; m < s->machines + MACHINES; m++) {
        follows |= m->paused && m->running == job && m->step < step;
    }
    return follows;
}

bool can_start(const model *s, int job, int machine) {
    unsigned needs = needs_on(s, job, machine);
    return needs == 0 || (can_meet(s, needs) && !follows_paused(s, job, s->jobs[job].step));
}

void take_members(model *s, int machine, int job) {
    machine_state *m = &s->machines[machine];
    int members[] = {NONE, NONE, NONE};
    find_members(s, needs_on(s, job, machine), 0, members);
    memcpy(m->members, members, sizeof members);
    m->needs = needs_on(s, job, machine);
    m->held = held_needs(s->shop, job, s->jobs[job].step, machine);
}

void keep_only(machine_state *m, unsigned needs) {
    m->needs = needs;
    for (int resource = 0; resource < RESOURCES; resource++) {
        m->members[resource] = needs >> resource & 1 ? m->members[resource] : NONE;
    }
}

bool lose_members(model *s, int machine) {
    machine_state *m = &s->machines[machine];
    bool loses = false;
    for (int r = 0; r < RESOURCES; r++) {
        loses |= m->needs >> r & 1 && m->members[r] != NONE &&
                 !is_on_shift_at(s->shop, m->members[r], s->now);
    }
    for (int r = 0; loses && r < RESOURCES; r++) {
        window w = m->members[r] == NONE ? (window){0, 24} : s->shop->shifts[m->members[r]];
        m->members[r] = w.to - w.from < 24 ? NONE : m->members[r];
    }
    m->paused |= loses;
    return loses;
}

bool resume(model *s, int machine) {
    machine_state *m = &s->machines[machine];
    int members[RESOURCES];
    memcpy(members, m->members, sizeof members);
    if (!m->paused || !can_work(s, machine) || follows_paused(s, m->running, m->step) ||
        !find_members(s, m->needs, 0, members)) {
        return false;
    }
    memcpy(m->members, members, sizeof members);
    m->paused = false;
    return true;
}
