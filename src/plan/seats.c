#include "plan/seats.h"

#include "base/memory.h"

#include <string.h>

/* Short lists share words, and long ones have their own. Returns how many bits are in use. */
static size_t place_resources(js_seats *seats, const js_order_book *book) {
    js_seat_set *sets = seats->of_resources;
    for (size_t i = 0; book->needs && i < book->instance.candidate_count; i++) {
        for (size_t need = 0; need < book->needs[i].count; need++) {
            sets[book->needs[i].resources[need]].mask = UINT64_MAX;
        }
    }
    size_t bit = 0;
    for (size_t i = 0; i < book->shop.resource_names.count; i++) {
        size_t count = sets[i].mask ? book->shop.resources[i].count : 0;
        bit = bit % 64 + count > 64 ? (bit + 63) / 64 * 64 : bit;
        if (count > 64) {
            sets[i] = (js_seat_set){UINT64_MAX, (uint32_t)(bit / 64), (uint32_t)((count - 1) / 64)};
            bit += (count + 63) / 64 * 64;
        } else if (count > 0) {
            sets[i] =
                (js_seat_set){UINT64_MAX >> (64 - count) << bit % 64, (uint32_t)(bit / 64), 0};
            bit += count;
        }
    }
    return bit;
}

static void seat_members(js_seats *seats, const js_shop *shop) {
    memset(seats->members, 0xFF, 64 * seats->word_count * sizeof *seats->members);
    for (size_t i = 0; i < shop->resource_names.count; i++) {
        js_seat_set set = seats->of_resources[i];
        if (set.mask) {
            memcpy(seats->members + 64 * (size_t)set.word + __builtin_ctzll(set.mask),
                   shop->resources[i].machines, shop->resources[i].count * sizeof(uint32_t));
        }
    }
}

/* `last_words` has a 0 for each member. */
static void gather_by_member(js_seats *seats, size_t member_count, uint32_t *last_words) {
    for (size_t bit = 0; bit < 64 * seats->word_count; bit++) {
        uint32_t member = seats->members[bit];
        if (member != JS_NO_MEMBER) {
            seats->first_sets[member] += last_words[member] != bit / 64 + 1;
            last_words[member] = (uint32_t)(bit / 64 + 1);
        }
    }
    for (size_t member = 0; member < member_count; member++) {
        seats->first_sets[member + 1] += seats->first_sets[member];
        last_words[member] = 0;
    }
    for (size_t bit = 0; bit < 64 * seats->word_count; bit++) {
        uint32_t member = seats->members[bit];
        if (member != JS_NO_MEMBER) {
            seats->first_sets[member] -= last_words[member] != bit / 64 + 1;
            last_words[member] = (uint32_t)(bit / 64 + 1);
            js_seat_set *set = &seats->of_members[seats->first_sets[member]];
            *set = (js_seat_set){set->mask | JS_BIT(bit % 64), (uint32_t)(bit / 64), 0};
        }
    }
}

/* Members are of one kind if they have the same hours, and follow each other in all their lists.
 * `counts` has two zeros for each. */
static void find_kinds(js_seats *seats, const js_shop *shop, uint32_t *counts) {
    uint32_t *after_previous = counts + shop->member_count;
    for (size_t i = 0; i < shop->resource_names.count; i++) {
        js_machine_list list = shop->resources[i];
        for (size_t k = 0; seats->of_resources[i].mask && k < list.count; k++) {
            counts[list.machines[k]]++;
            after_previous[list.machines[k]] +=
                k > 0 && list.machines[k - 1] + 1 == list.machines[k];
        }
    }
    for (uint32_t member = 1; member < shop->member_count; member++) {
        bool is_alike = shop->members[member].hours == shop->members[member - 1].hours &&
                        after_previous[member] == counts[member] &&
                        counts[member - 1] == counts[member];
        seats->kinds[member] = is_alike ? seats->kinds[member - 1] : member;
    }
}

bool js_seats_create(js_seats *seats, js_pool *pool, const js_order_book *book, js_error *error) {
    size_t members = book->shop.member_count;
    seats->of_resources =
        js_pool_array(pool, book->shop.resource_names.count, sizeof(js_seat_set), error);
    if (!seats->of_resources) {
        return false;
    }
    size_t bits = place_resources(seats, book);
    seats->word_count = (bits + 63) / 64;
    seats->of_members = js_pool_array(pool, bits, sizeof(js_seat_set), error);
    seats->first_sets = js_pool_array(pool, members + 1, sizeof(uint32_t), error);
    seats->kinds = js_pool_array(pool, members, sizeof(uint32_t), error);
    uint32_t *work = js_pool_array(pool, 3 * members, sizeof *work, error);
    seats->members = js_pool_array(pool, 64 * seats->word_count, sizeof(uint32_t), error);
    if (!seats->of_members || !seats->first_sets || !seats->members || !seats->kinds || !work) {
        return false;
    }
    seat_members(seats, &book->shop);
    gather_by_member(seats, members, work);
    find_kinds(seats, &book->shop, work + members);
    return true;
}
