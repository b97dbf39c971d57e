#include "plan/floor_members.h"

#include "plan/floor_lots.h"
#include "sim/decision/named_members.h"

size_t js_list_crews(const js_shop *shop, js_crew *crews) {
    size_t count = 0;
    for (uint32_t first = 0, past = 0; first < shop->member_count; first = past) {
        while (past < shop->member_count &&
               shop->members[past].hours == shop->members[first].hours) {
            past++;
        }
        if (crews && shop->members[first].hours) {
            crews[count] = (js_crew){first, past, -INFINITY};
        }
        count += shop->members[first].hours != NULL;
    }
    return count;
}

void js_begin_shifts(js_floor *f) {
    for (uint32_t member = 0; member < f->book->shop.member_count; member++) {
        f->is_on_shift[member] = true;
        js_set_free(f, member, true);
    }
    js_list_crews(&f->book->shop, f->crews);
    js_change_shifts(f);
}

/* True if it leaves. */
static bool change_shift(js_floor *f, js_crew *crew) {
    const js_shop *shop = &f->book->shop;
    js_span open = js_next_open(shop->members[crew->first].hours, f->now);
    bool is_on = open.from <= f->now;
    double change = js_shop_moment(shop, is_on ? open.to : open.from);
    crew->next_change = change > f->now ? change : f->now + 2 * js_time_tolerance(f->now);
    if (is_on == f->is_on_shift[crew->first]) {
        return false;
    }
    for (uint32_t member = crew->first; member < crew->past; member++) {
        f->is_on_shift[member] = is_on;
        js_set_free(f, member, is_on);
    }
    f->may_retry = true;
    return !is_on;
}

static bool loses_member(const js_floor *f, const js_work *work) {
    bool loses = false;
    for (size_t need = 0; need < work->need_count; need++) {
        loses |= work->members[need] != JS_NO_MEMBER && !f->is_on_shift[work->members[need]];
    }
    return loses;
}

static double work_until(const js_floor *f, uint32_t machine, double end) {
    return js_work_between(&f->state->stations[machine].hours, &f->book->shop, machine, f->now,
                           end);
}

static void pause_work(js_floor *f, uint32_t machine) {
    js_work *work = &f->state->stations[machine].work;
    for (uint32_t *member = work->members; member < work->members + work->need_count; member++) {
        if (*member != JS_NO_MEMBER && f->book->shop.members[*member].hours) {
            js_let_member_go(f, member);
        }
    }
    work->work_left = work->is_starved ? 0 : work_until(f, machine, work->end);
    work->setup_left = work->setup_end < INFINITY ? work_until(f, machine, work->setup_end) : 0;
    work->end = work->setup_end = INFINITY;
    work->is_paused = true;
    f->state->paused++;
    js_follow_work(f, machine);
}

void js_change_shifts(js_floor *f) {
    js_floor_state *state = f->state;
    bool has_leavers = false;
    state->next_shift_change = INFINITY;
    for (js_crew *crew = f->crews; crew < f->crews + f->crew_count; crew++) {
        has_leavers |= crew->next_change <= f->now && change_shift(f, crew);
        state->next_shift_change = js_earlier(state->next_shift_change, crew->next_change);
    }
    for (uint32_t machine = 0; has_leavers && machine < f->book->instance.machine_count;
         machine++) {
        if (loses_member(f, &state->stations[machine].work)) {
            pause_work(f, machine);
        }
    }
}

bool js_is_behind_paused(const js_floor *f, uint32_t operation) {
    const js_order_book *book = f->book;
    for (uint32_t at = book->instance.jobs[book->tasks[operation].job].first_operation;
         at < operation; at++) {
        const js_station *station = &f->state->stations[f->sequence->operations[at].machine];
        if (station->running == at && station->work.is_paused) {
            return true;
        }
    }
    return false;
}

bool js_match_members(const js_floor *f, const js_needs *needs, uint8_t count, uint32_t *members) {
    js_needs first = *needs;
    first.count = count;
    return js_find_members(&f->book->shop, &first, f->is_free, members);
}

static js_served_work work_on(void *context, uint32_t machine) {
    js_floor *f = context;
    js_station *station = &f->state->stations[machine];
    return station->running != JS_NO_OPERATION
               ? (js_served_work){station->work.need_count,
                                  js_needs_of(f, station->running)->resources,
                                  station->work.members, &f->book->named[station->running]}
               : (js_served_work){0};
}

void js_take_over_named_members(js_floor *f) {
    uint32_t machines = (uint32_t)f->book->instance.machine_count;
    js_restore_named_members(
        &(js_running_work){&f->book->shop, machines, f->is_on_shift, work_on, f});
    for (uint32_t member = 0; member < f->book->shop.member_count; member++) {
        js_set_free(f, member, f->is_on_shift[member]);
    }
    for (uint32_t machine = 0; machine < machines; machine++) {
        js_hold_members(f, &f->state->stations[machine].work);
    }
}

void js_prefer_named_members(const js_floor *f, const js_floor_pick *pick, uint32_t *members) {
    const js_named_members *named = &f->book->named[pick->operation];
    if (named->count == 0) {
        return;
    }
    bool is_free[JS_MOST_MEMBERS];
    for (uint32_t member = 0; member < f->book->shop.member_count; member++) {
        is_free[member] = f->is_free[member] && js_is_named(named, pick->need_count, member);
    }
    js_needs needs = *pick->needs;
    needs.count = pick->need_count;
    uint32_t found[JS_MOST_NEEDS];
    memset(found, 0xFF, sizeof found);
    if (js_find_members(&f->book->shop, &needs, is_free, found)) {
        memcpy(members, found, sizeof found);
    }
}

static bool try_to_resume(js_floor *f, uint32_t machine) {
    js_station *station = &f->state->stations[machine];
    js_work *work = &station->work;
    double opens = js_floor_open_from(f, machine, f->now);
    if (opens > f->now) {
        js_set_alarm(f, machine, opens);
        return false;
    }
    uint32_t members[JS_MOST_NEEDS];
    memcpy(members, work->members, sizeof members);
    if (!js_match_members(f, js_needs_of(f, station->running), work->need_count, members)) {
        return false;
    }
    memcpy(work->members, members, sizeof members);
    js_hold_members(f, work);
    work->is_paused = false;
    f->state->paused--;
    if (work->setup_left > 0) {
        work->setup_end = js_floor_work_end(f, machine, work->setup_left);
    }
    if (work->is_starved) {
        js_begin_portion(f, machine, 0);
    } else {
        work->end = js_floor_work_end(f, machine, work->work_left);
    }
    work->work_left = work->setup_left = 0;
    js_follow_work(f, machine);
    return true;
}

void js_resume_paused(js_floor *f) {
    bool has_passed_over = false;
    for (uint32_t next = 0; f->state->paused > 0 && next < f->book->instance.machine_count;) {
        uint32_t machine = next++;
        const js_station *station = &f->state->stations[machine];
        if (!station->work.is_paused) {
            continue;
        }
        if (js_is_behind_paused(f, station->running)) {
            has_passed_over = true;
        } else if (try_to_resume(f, machine) && has_passed_over) {
            has_passed_over = false;
            next = 0;
        }
    }
}
