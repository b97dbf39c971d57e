#include "evo/auto/islands.h"

#include "base/memory.h"

void js_islands_init(js_islands *islands, js_objective_set objectives) {
    islands->items[islands->count++].archive.objectives = objectives;
    JS_EACH_OBJECTIVE(k, js_objective_count(objectives) > 1 ? objectives : 0) {
        islands->items[islands->count++].archive.objectives = JS_BIT(k);
    }
}

js_island *js_current_island(js_islands *islands) {
    size_t ends = islands->count - 1;
    if (ends == 0 || islands->turns % 2 == islands->favoured) {
        return &islands->items[ends > 0 ? islands->favoured : 0];
    }
    size_t other = islands->turns / 2 % ends;
    return &islands->items[other + (other >= islands->favoured)];
}

size_t js_other_archives(js_islands *islands, const js_archive *others[JS_MOST_ISLANDS]) {
    size_t count = 0;
    for (const js_island *i = islands->items; i < islands->items + islands->count; i++) {
        if (i != js_current_island(islands) && i->archive.count > 0) {
            others[count++] = &i->archive;
        }
    }
    return count;
}

const js_member *js_leader_for(const js_islands *islands, size_t objective) {
    const js_archive *own = &islands->items[1 + objective].archive;
    const js_archive *first = &islands->items[0].archive;
    if (own->count > 0) {
        return &own->members[0];
    }
    return objective < first->count ? &first->members[objective] : NULL;
}

static bool add_member(js_policy_set *set, const js_archive *archive, size_t place,
                       js_error *error) {
    if (place >= archive->count) {
        return true;
    }
    const js_member *member = &archive->members[place];
    return member->is_new || js_policy_set_has(set, &member->policy) ||
           js_policy_set_add(set, "", &member->policy, js_score_unstable(), error);
}

/* The first island gives as many as the others together, since a front is mostly compromises. */
bool js_list_members(js_policy_set *set, const js_islands *islands, js_error *error) {
    size_t dimensions = js_objective_count(islands->items[0].archive.objectives);
    bool ok = true;
    for (size_t i = 0; ok && i < dimensions * JS_ARCHIVE_SIZE; i++) {
        ok = add_member(set, &islands->items[1 + i % dimensions].archive, i / dimensions, error) &&
             add_member(set, &islands->items[0].archive, i, error);
    }
    return ok;
}

void js_islands_destroy(js_islands *islands) {
    for (size_t i = 0; i < islands->count; i++) {
        js_archive_destroy(&islands->items[i].archive);
    }
}
