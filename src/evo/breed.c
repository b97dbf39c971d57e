#include "evo/breed.h"

#include "base/memory.h"
#include "evo/tree.h"

static size_t smallest_of_sample(const js_rule *trees, size_t count, size_t sample_size,
                                 js_random *random) {
    size_t smallest = js_random_below(random, count);
    for (size_t i = 1; i < sample_size; i++) {
        size_t rival = js_random_below(random, count);
        smallest = trees[rival].length < trees[smallest].length ? rival : smallest;
    }
    return smallest;
}

size_t js_select_parent(const js_rule *trees, size_t count, const js_train_settings *settings,
                        js_random *random) {
    size_t sample_size =
        settings->selection == JS_SELECT_TOURNAMENT ? 1 : settings->size_tournament;
    size_t fittest = count - 1;
    for (size_t i = 0; i < settings->fitness_tournament; i++) {
        fittest = js_min_size(fittest, smallest_of_sample(trees, count, sample_size, random));
    }
    return fittest;
}

bool js_breed_trees(js_rule *children, const js_rule *parents, size_t count,
                    const js_train_settings *settings, js_random *random, js_error *error) {
    js_rule spare = {0}; /* a crossover's second child, kept for the next turn of crossover */
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        double turn = js_random_unit(random);
        if (turn < settings->crossover_rate && spare.nodes) {
            children[i] = spare;
            spare = (js_rule){0};
            continue;
        }
        const js_rule *parent = &parents[js_select_parent(parents, count, settings, random)];
        if (turn < settings->crossover_rate) {
            const js_rule *mate = &parents[js_select_parent(parents, count, settings, random)];
            js_rule twins[2] = {0};
            ok = js_tree_crossover(twins, parent, mate, settings, random, error);
            children[i] = twins[0];
            spare = twins[1];
        } else if (turn < settings->crossover_rate + settings->mutation_rate) {
            ok = js_tree_mutate(&children[i], parent, settings, random, error);
        } else {
            ok = js_rule_copy(&children[i], parent, error);
        }
    }
    js_rule_destroy(&spare);
    return ok;
}
