/* Operators and tools on a floor, as sim/state/resources.h has them. */
#ifndef JS_PLAN_FLOOR_MEMBERS_H
#define JS_PLAN_FLOOR_MEMBERS_H

#include "plan/floor_state.h"

/* Returns how many there are, and lists them unless `crews` is NULL. */
size_t js_list_crews(const js_shop *shop, js_crew *crews);

/* For a floor on which nothing runs yet. */
void js_begin_shifts(js_floor *f);

/* Pauses the operations whose members leave. */
void js_change_shifts(js_floor *f);

/* In the order of their machines. */
void js_resume_paused(js_floor *f);

/* An earlier operation of its job is paused, so it gets no members. */
bool js_is_behind_paused(const js_floor *f, uint32_t operation);

/* As js_find_members, for the first so many needs. */
bool js_match_members(const js_floor *f, const js_needs *needs, uint8_t count, uint32_t *members);

/* Gives the work from before the plan its named members, once all of it is taken over. */
void js_take_over_named_members(js_floor *f);

/* Changes a pick's members for those that an earlier plan names, if they are free. */
void js_prefer_named_members(const js_floor *f, const js_floor_pick *pick, uint32_t *members);

static inline void js_set_free(js_floor *f, uint32_t member, bool is_free) {
    f->is_free[member] = is_free;
    js_set_seats(&f->seats, f->free_seats, member, is_free);
}

/* The same for a pick, whose needs mostly just take the first who is free. If one finds nobody,
 * *lack is set to its resource's seats. */
JS_HOT bool js_choose_members(const js_floor *f, const js_floor_pick *pick, uint32_t *members,
                              const js_seat_set **lack) {
    bool is_taken_twice = false;
    for (size_t need = 0; need < pick->need_count; need++) {
        members[need] = js_first_seated(&f->seats, f->free_seats, pick->needs->resources[need]);
        if (members[need] == JS_NO_MEMBER) {
            *lack = &f->seats.of_resources[pick->needs->resources[need]];
            return false;
        }
        for (size_t other = 0; other < need; other++) {
            is_taken_twice |= members[other] == members[need];
        }
    }
    if (is_taken_twice) {
        memset(members, 0xFF, JS_MOST_NEEDS * sizeof *members);
    }
    return !is_taken_twice || js_match_members(f, pick->needs, pick->need_count, members);
}

static inline void js_hold_members(js_floor *f, const js_work *work) {
    for (size_t need = 0; need < work->need_count; need++) {
        if (work->members[need] != JS_NO_MEMBER) {
            js_set_free(f, work->members[need], false);
        }
    }
}

static inline void js_let_member_go(js_floor *f, uint32_t *member) {
    if (*member != JS_NO_MEMBER) {
        js_set_free(f, *member, f->is_on_shift[*member]);
        *member = JS_NO_MEMBER;
        f->may_retry = true;
    }
}

/* Of its needs, only the first so many stay. */
static inline void js_keep_members(js_floor *f, js_work *work, uint8_t count) {
    f->state->users -= work->need_count > 0 && count == 0;
    while (work->need_count > count) {
        js_let_member_go(f, &work->members[--work->need_count]);
    }
    work->setup_end = INFINITY;
}

#endif
