#include "sim/state/free_members.h"

static size_t words_for(js_machine_list list) {
    return (list.count + 63) / 64;
}

void js_free_members_place(js_free_members *f, js_arena *arena, const js_shop *shop) {
    js_free_members old = *f;
    js_free_members now = {shop->member_count,
                           shop->resource_names.count,
                           .is_free = f->is_free,
                           f->first_skill,
                           f->skills,
                           f->pools,
                           f->bits};
    for (size_t resource = 0; resource < now.resources; resource++) {
        now.skill_count += shop->resources[resource].count;
        now.words += words_for(shop->resources[resource]);
    }
    size_t members = js_min_size(now.members, old.members);
    JS_PLACE_PART(arena, now.is_free, now.members, 0, members);
    JS_PLACE_PART(arena, now.first_skill, now.members + 1, 0, members + 1);
    JS_PLACE_PART(arena, now.skills, now.skill_count, 0,
                  js_min_size(now.skill_count, old.skill_count));
    JS_PLACE_PART(arena, now.pools, now.resources, 0, js_min_size(now.resources, old.resources));
    JS_PLACE_PART(arena, now.bits, now.words, 0, js_min_size(now.words, old.words));
    *f = now;
}

void js_free_members_reset(js_free_members *f, const js_shop *shop) {
    memset(f->is_free, 0, f->members * sizeof *f->is_free);
    memset(f->first_skill, 0, (f->members + 1) * sizeof *f->first_skill);
    memset(f->bits, 0, f->words * sizeof *f->bits);
    size_t word = 0;
    for (size_t resource = 0; resource < f->resources; resource++) {
        js_machine_list list = shop->resources[resource];
        f->pools[resource] = (js_member_pool){.first_word = (uint32_t)word};
        word += words_for(list);
        for (size_t index = 0; index < list.count; index++) {
            f->first_skill[list.machines[index]]++;
        }
    }
    for (size_t member = 0; member < f->members; member++) {
        f->first_skill[member + 1] += f->first_skill[member];
    }
    for (uint32_t resource = 0; resource < f->resources; resource++) {
        js_machine_list list = shop->resources[resource];
        for (uint32_t index = 0; index < list.count; index++) {
            f->skills[--f->first_skill[list.machines[index]]] = (js_skill){resource, index};
        }
    }
}

static void set_all_free(js_free_members *f, const uint32_t *members, size_t count, bool is_free) {
    for (size_t i = 0; i < count; i++) {
        if (members[i] != JS_NO_MEMBER) {
            js_set_free(f, members[i], is_free);
        }
    }
}

/* Mostly each need finds one that those before it have left. */
void js_take_free_members(js_free_members *f, const js_shop *shop, const js_needs *needs,
                          uint32_t members[JS_MOST_NEEDS]) {
    memset(members, 0xFF, JS_MOST_NEEDS * sizeof *members);
    size_t met = 0;
    for (; met < needs->count && f->pools[needs->resources[met]].free_count > 0; met++) {
        members[met] = js_first_free_member(f, shop, needs->resources[met]);
        js_set_free(f, members[met], false);
    }
    if (met < needs->count) {
        set_all_free(f, members, met, true);
        js_find_members(shop, needs, f->is_free, members);
        set_all_free(f, members, needs->count, false);
    }
}
