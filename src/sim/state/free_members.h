/* Which members of each resource are free, kept so that no question walks through them. For use
 * inside sim only. */
#ifndef JS_SIM_STATE_FREE_MEMBERS_H
#define JS_SIM_STATE_FREE_MEMBERS_H

#include "base/arena.h"
#include "problem/shop/needs.h"

typedef struct {
    uint32_t first_word; /* of its bits, which are in the order of its list */
    uint32_t free_count;
    uint32_t most_needs; /* of the operations that a contest has seen need it */
} js_member_pool;

/* A member's place in a resource's list. */
typedef struct {
    uint32_t resource;
    uint32_t index;
} js_skill;

typedef struct {
    size_t members, resources, skill_count, words; /* the lengths of the arrays */
    bool *is_free;
    uint32_t *first_skill; /* for each member, and one more */
    js_skill *skills;
    js_member_pool *pools; /* for each resource */
    uint64_t *bits;
} js_free_members;

/* If the shop has changed, reset them afterwards. */
void js_free_members_place(js_free_members *f, js_arena *arena, const js_shop *shop);

/* None is free afterwards. */
void js_free_members_reset(js_free_members *f, const js_shop *shop);

/* NOLINTBEGIN(bugprone-macro-parentheses): it declares `s` */
#define JS_EACH_SKILL(s, f, member)                                                                \
    for (const js_skill *s = (f)->skills + (f)->first_skill[member],                               \
                        *s##_end = (f)->skills + (f)->first_skill[(member) + 1];                   \
         s != s##_end; s++)
/* NOLINTEND(bugprone-macro-parentheses) */

static inline void js_set_free(js_free_members *f, uint32_t member, bool is_free) {
    if (f->is_free[member] == is_free) {
        return;
    }
    f->is_free[member] = is_free;
    JS_EACH_SKILL(s, f, member) {
        js_member_pool *pool = &f->pools[s->resource];
        pool->free_count += is_free ? 1 : UINT32_MAX;
        f->bits[pool->first_word + s->index / 64] ^= (uint64_t)1 << s->index % 64;
    }
}

/* There must be one. */
static inline uint32_t js_first_free_member(const js_free_members *f, const js_shop *shop,
                                            size_t resource) {
    const uint64_t *bits = f->bits + f->pools[resource].first_word;
    size_t word = 0;
    while (bits[word] == 0) {
        word++;
    }
    return shop->resources[resource].machines[64 * word + (size_t)__builtin_ctzll(bits[word])];
}

/* Gives each need a member, as js_find_members does, and those are no longer free. */
void js_take_free_members(js_free_members *f, const js_shop *shop, const js_needs *needs,
                          uint32_t members[JS_MOST_NEEDS]);

/* A need with as many free members as there are needs gets one, whatever the others take. */
static inline bool js_members_suffice(const js_free_members *f, const js_shop *shop,
                                      const js_needs *needs) {
    size_t scarce = 0;
    for (size_t i = 0; i < needs->count; i++) {
        uint32_t available = f->pools[needs->resources[i]].free_count;
        if (available == 0) {
            return false;
        }
        scarce += available < needs->count;
    }
    if (scarce <= 1) {
        return true;
    }
    if (needs->count == 2) {
        return js_first_free_member(f, shop, needs->resources[0]) !=
               js_first_free_member(f, shop, needs->resources[1]);
    }
    uint32_t members[JS_MOST_NEEDS];
    memset(members, 0xFF, sizeof members);
    return js_find_members(shop, needs, f->is_free, members);
}

#endif
