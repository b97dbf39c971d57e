#include "evo/paper/gep.h"

#include "base/memory.h"
#include "evo/paper/karva.h"
#include "front/serialise.h"

/* An individual's genes are its chromosomes one after the other. Both have the same length. */
static js_node *chromosome_of(const js_individual *individual, const js_karva *karva) {
    return (js_node *)individual->genes + karva->kind * karva->length;
}

static bool allocate_genes(js_individual *individual, const js_karva *karva, js_error *error) {
    if (!individual->genes) {
        individual->genes = js_array(JS_RULE_KIND_COUNT * karva->length, sizeof(js_node));
    }
    return individual->genes || js_out_of_memory(error);
}

static bool express(js_individual *individual, const js_karva *karva, js_error *error) {
    return js_karva_express(karva, chromosome_of(individual, karva),
                            &individual->policy.rules[karva->kind], error);
}

static bool create(js_individual *made, size_t species, size_t index,
                   const js_train_settings *settings, js_random *random, js_error *error) {
    (void)species;
    (void)index;
    bool ok = true;
    for (js_rule_kind kind = 0; ok && kind < JS_RULE_KIND_COUNT; kind++) {
        js_karva karva = js_karva_for(settings, kind);
        ok = allocate_genes(made, &karva, error);
        if (ok) {
            js_karva_mutate(&karva, chromosome_of(made, &karva), 1, random);
            ok = express(made, &karva, error);
        }
    }
    return ok;
}

static double slice_of(const js_individual *parent) {
    return 1 / (1 + (double)parent->rank);
}

size_t js_spin_roulette(js_parents parents, js_random *random) {
    double wheel = 0;
    for (size_t i = 0; i < parents.count; i++) {
        wheel += slice_of(&parents.items[i]);
    }
    double ball = wheel * js_random_unit(random);
    size_t chosen = 0;
    for (; chosen + 1 < parents.count && ball >= slice_of(&parents.items[chosen]); chosen++) {
        ball -= slice_of(&parents.items[chosen]);
    }
    return chosen;
}

static void vary_alone(const js_karva *karva, js_node *chromosome,
                       const js_train_settings *settings, js_random *random) {
    js_karva_mutate(karva, chromosome, settings->symbol_mutation_rate, random);
    if (js_random_unit(random) < settings->is_transposition_rate) {
        js_karva_transpose_is(karva, chromosome, random);
    }
    if (js_random_unit(random) < settings->ris_transposition_rate) {
        js_karva_transpose_ris(karva, chromosome, random);
    }
}

static bool breed_chromosomes(js_individual pair[2], const js_individual *const mates[2],
                              const js_karva *karva, const js_train_settings *settings,
                              js_random *random, js_error *error) {
    js_node *chromosomes[2];
    for (size_t i = 0; i < 2; i++) {
        if (!allocate_genes(&pair[i], karva, error)) {
            return false;
        }
        chromosomes[i] = chromosome_of(&pair[i], karva);
        memcpy(chromosomes[i], chromosome_of(mates[i], karva), karva->length * sizeof(js_node));
        vary_alone(karva, chromosomes[i], settings, random);
    }
    if (js_random_unit(random) < settings->one_point_rate) {
        js_karva_recombine_one_point(karva, chromosomes[0], chromosomes[1], random);
    }
    if (js_random_unit(random) < settings->two_point_rate) {
        js_karva_recombine_two_points(karva, chromosomes[0], chromosomes[1], random);
    }
    return express(&pair[0], karva, error) && express(&pair[1], karva, error);
}

static bool breed(js_individual *children, size_t count, js_parents parents,
                  const js_train_settings *settings, js_random *random, js_error *error) {
    const js_karva jsr = js_karva_for(settings, JS_JSR);
    const js_karva mar = js_karva_for(settings, JS_MAR);
    bool ok = true;
    for (size_t i = 0; ok && i < count; i += 2) {
        const js_individual *mates[2];
        mates[0] = &parents.items[js_spin_roulette(parents, random)];
        mates[1] = &parents.items[js_spin_roulette(parents, random)];
        js_individual pair[2] = {0};
        ok = breed_chromosomes(pair, mates, &jsr, settings, random, error) &&
             breed_chromosomes(pair, mates, &mar, settings, random, error);
        children[i] = pair[0];
        if (i + 1 < count) {
            children[i + 1] = pair[1];
        } else {
            js_individual_destroy(&pair[1]);
        }
    }
    return ok;
}

static void serialise(js_serialiser *io, js_individual *individual, size_t species,
                      const js_train_settings *settings) {
    (void)species;
    js_error no_memory;
    for (js_rule_kind kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        js_karva karva = js_karva_for(settings, kind);
        js_serialiser_allocated(io, allocate_genes(individual, &karva, &no_memory));
        for (size_t at = 0; !io->failed && at < karva.length; at++) {
            js_node *symbol = &chromosome_of(individual, &karva)[at];
            js_serialise_node(io, symbol, kind);
            js_serialiser_require(io, js_functions[symbol->op].arity <=
                                          (at < karva.head ? karva.symbols.max_arity : 0));
        }
        if (js_serialiser_reads(io) && !io->failed) {
            js_serialiser_allocated(io, express(individual, &karva, &no_memory));
        }
    }
}

const js_representation js_gep = {1, create, breed, serialise};
