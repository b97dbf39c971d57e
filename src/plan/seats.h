/* A bit for each place in the list of each resource that some operation needs. With the bits of
 * the free members set, a resource's first free member takes one look. */
#ifndef JS_PLAN_SEATS_H
#define JS_PLAN_SEATS_H

#include "plan/order_book.h"

/* Some bits of one word. */
typedef struct {
    uint64_t mask;
    uint32_t word;
    uint32_t more_words; /* for a resource of over 64 members: so many whole words follow */
} js_seat_set;

typedef struct {
    size_t word_count;
    js_seat_set *of_resources;
    js_seat_set *of_members; /* a member's sets begin at its `first_sets`, and end at the next's */
    uint32_t *first_sets;
    uint32_t *members; /* for each bit */
    uint32_t *kinds;   /* for each member */
} js_seats;

bool js_seats_create(js_seats *seats, js_pool *pool, const js_order_book *book, js_error *error);

/* Whether two could change places with no effect on any time. Either may be JS_NO_MEMBER. */
static inline bool js_are_alike(const js_seats *seats, uint32_t a, uint32_t b) {
    return a == b || (a != JS_NO_MEMBER && b != JS_NO_MEMBER && seats->kinds[a] == seats->kinds[b]);
}

static inline void js_set_seats(const js_seats *seats, uint64_t *words, uint32_t member,
                                bool is_set) {
    const js_seat_set *past = seats->of_members + seats->first_sets[member + 1];
    for (const js_seat_set *set = seats->of_members + seats->first_sets[member]; set < past;
         set++) {
        words[set->word] = (words[set->word] & ~set->mask) | (set->mask & -(uint64_t)is_set);
    }
}

/* JS_NO_MEMBER if none of the resource's bits is set. */
static inline uint32_t js_first_seated(const js_seats *seats, const uint64_t *words,
                                       uint16_t resource) {
    js_seat_set set = seats->of_resources[resource];
    size_t word = set.word;
    uint64_t bits = words[word] & set.mask;
    while (JS_RARELY(word < set.word + set.more_words) && bits == 0) {
        bits = words[++word];
    }
    return bits ? seats->members[64 * word + (size_t)__builtin_ctzll(bits)] : JS_NO_MEMBER;
}

#endif
