#include "evo/paper/collaboration.h"

#include "base/memory.h"

const char *const js_collaborations[] = {
    "random-shuffling", "random", "tournament", "fittest", "fittest-and-random", "complete",
};

static size_t partners_each(const js_train_settings *settings) {
    return settings->collaboration == JS_COLLABORATE_FITTEST_AND_RANDOM ? 2 : 1;
}

size_t js_team_count(const js_train_settings *settings, size_t scored) {
    switch (settings->collaboration) {
    case JS_COLLABORATE_SHUFFLE:
        return scored;
    case JS_COLLABORATE_COMPLETE:
        return scored * scored;
    default:
        return JS_RULE_KIND_COUNT * scored * partners_each(settings);
    }
}

static bool shuffle(js_team *teams, js_roster roster, js_random *random, js_error *error) {
    size_t scored = roster.count - roster.first_scored;
    size_t *order = js_array(scored, sizeof *order);
    if (!order) {
        return js_out_of_memory(error);
    }
    for (size_t kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        js_random_permutation(random, order, scored);
        for (size_t i = 0; i < scored; i++) {
            teams[i].members[kind] = roster.first_scored + order[i];
            teams[i].credited[kind] = true;
        }
    }
    free(order);
    return true;
}

static void pair_all(js_team *teams, js_roster roster) {
    for (size_t jsr = roster.first_scored; jsr < roster.count; jsr++) {
        for (size_t mar = roster.first_scored; mar < roster.count; mar++) {
            *teams++ = (js_team){{jsr, mar}, {true, true}};
        }
    }
}

/* `turn` counts a member's partners from 0. */
static size_t choose_partner(js_roster roster, size_t turn, const js_train_settings *settings,
                             js_random *random) {
    if (roster.ranked == 0 || turn > 0 || settings->collaboration == JS_COLLABORATE_RANDOM) {
        return js_random_below(random, roster.count);
    }
    if (settings->collaboration != JS_COLLABORATE_TOURNAMENT) {
        return 0;
    }
    size_t fittest = roster.ranked;
    for (size_t i = 0; i < settings->partner_tournament; i++) {
        fittest = js_min_size(fittest, js_random_below(random, roster.ranked));
    }
    return fittest;
}

static void give_partners(js_team *teams, js_roster roster, const js_train_settings *settings,
                          js_random *random) {
    for (size_t kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        for (size_t member = roster.first_scored; member < roster.count; member++) {
            for (size_t turn = 0; turn < partners_each(settings); turn++) {
                js_team team = {0};
                team.members[kind] = member;
                team.credited[kind] = true;
                team.members[1 - kind] = choose_partner(roster, turn, settings, random);
                *teams++ = team;
            }
        }
    }
}

bool js_form_teams(js_team *teams, js_roster roster, const js_train_settings *settings,
                   js_random *random, js_error *error) {
    if (settings->collaboration == JS_COLLABORATE_SHUFFLE) {
        return shuffle(teams, roster, random, error);
    }
    if (settings->collaboration == JS_COLLABORATE_COMPLETE) {
        pair_all(teams, roster);
    } else {
        give_partners(teams, roster, settings, random);
    }
    return true;
}
