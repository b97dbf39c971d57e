#include "evo/paper/collaboration.h"

#include "base/memory.h"

const char *const js_collaborations[] = {
    "random-shuffling", "random", "tournament", "fittest", "fittest-and-random", "complete",
};

static size_t partners_each(const js_train_settings *settings) {
    return settings->collaboration == JS_COLLABORATE_FITTEST_AND_RANDOM ? 2 : 1;
}

size_t js_pairing_count(const js_train_settings *settings, size_t scored) {
    switch (settings->collaboration) {
    case JS_COLLABORATE_SHUFFLE:
        return scored;
    case JS_COLLABORATE_COMPLETE:
        return scored * scored;
    default:
        return JS_RULE_KIND_COUNT * scored * partners_each(settings);
    }
}

static bool shuffle(js_pairing *pairings, js_species_layout layout, js_random *random,
                    js_error *error) {
    size_t scored = layout.count - layout.first_scored;
    size_t *order = js_allocate(scored, sizeof *order, error);
    if (!order) {
        return false;
    }
    for (size_t kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        js_random_permutation(random, order, scored);
        for (size_t i = 0; i < scored; i++) {
            pairings[i].members[kind] = layout.first_scored + order[i];
            pairings[i].credited[kind] = true;
        }
    }
    free(order);
    return true;
}

static void pair_all(js_pairing *pairings, js_species_layout layout) {
    for (size_t jsr = layout.first_scored; jsr < layout.count; jsr++) {
        for (size_t mar = layout.first_scored; mar < layout.count; mar++) {
            *pairings++ = (js_pairing){{jsr, mar}, {true, true}};
        }
    }
}

/* `turn` counts a member's partners from 0. */
static size_t choose_partner(js_species_layout layout, size_t turn,
                             const js_train_settings *settings, js_random *random) {
    if (layout.ranked == 0 || turn > 0 || settings->collaboration == JS_COLLABORATE_RANDOM) {
        return js_random_below(random, layout.count);
    }
    if (settings->collaboration != JS_COLLABORATE_TOURNAMENT) {
        return 0;
    }
    size_t fittest = layout.ranked;
    for (size_t i = 0; i < settings->partner_tournament; i++) {
        fittest = js_min_size(fittest, js_random_below(random, layout.ranked));
    }
    return fittest;
}

static void give_partners(js_pairing *pairings, js_species_layout layout,
                          const js_train_settings *settings, js_random *random) {
    for (size_t kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        for (size_t member = layout.first_scored; member < layout.count; member++) {
            for (size_t turn = 0; turn < partners_each(settings); turn++) {
                js_pairing pairing = {0};
                pairing.members[kind] = member;
                pairing.credited[kind] = true;
                pairing.members[1 - kind] = choose_partner(layout, turn, settings, random);
                *pairings++ = pairing;
            }
        }
    }
}

bool js_form_pairings(js_pairing *pairings, js_species_layout layout,
                      const js_train_settings *settings, js_random *random, js_error *error) {
    if (settings->collaboration == JS_COLLABORATE_SHUFFLE) {
        return shuffle(pairings, layout, random, error);
    }
    if (settings->collaboration == JS_COLLABORATE_COMPLETE) {
        pair_all(pairings, layout);
    } else {
        give_partners(pairings, layout, settings, random);
    }
    return true;
}
