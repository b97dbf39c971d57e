#include "problem/scenario/order_rounds.h"

#include "base/memory.h"

bool js_order_rounds_begin(js_order_rounds *rounds, const js_scenario *scenario) {
    size_t count = js_scenario_order_count(scenario);
    *rounds = (js_order_rounds){scenario,
                                js_array(count, sizeof(js_dealt_job)),
                                count,
                                count,
                                js_array(scenario->product_count, sizeof(size_t)),
                                js_array(count, sizeof(uint32_t))};
    uint32_t *number = rounds->order_numbers;
    for (size_t i = 0; number && i < scenario->product_count; i++) {
        for (uint32_t k = 0; k < scenario->products[i].order_count; k++) {
            *number++ = k;
        }
    }
    return rounds->round && rounds->turns && rounds->order_numbers;
}

void js_order_rounds_destroy(js_order_rounds *rounds) {
    free(rounds->round);
    free(rounds->turns);
    free(rounds->order_numbers);
}

/* No order comes again before all of its product have. */
static const js_order *next_order(const js_product *product, uint32_t *numbers, size_t *turn,
                                  js_random *random) {
    size_t count = product->order_count;
    return count > 0 ? &product->orders[js_random_unused(random, numbers, count, (*turn)++ % count)]
                     : NULL;
}

/* Evenly spaced points on the products' shares, from a random start. */
static void choose_products(js_order_rounds *rounds, js_random *random) {
    const js_scenario *scenario = rounds->scenario;
    double total = 0;
    for (size_t i = 0; i < scenario->product_count; i++) {
        total += scenario->products[i].share;
    }
    double start = js_random_unit(random);
    size_t at = 0;
    double reached = scenario->products[0].share;
    uint32_t *numbers = rounds->order_numbers;
    for (size_t i = 0; i < rounds->count; i++) {
        while (at + 1 < scenario->product_count &&
               reached <= ((double)i + start) * (total / (double)rounds->count)) {
            numbers += scenario->products[at].order_count;
            reached += scenario->products[++at].share;
        }
        const js_product *product = &scenario->products[at];
        size_t place = js_random_below(random, i + 1);
        rounds->round[i] = rounds->round[place];
        rounds->round[place] =
            (js_dealt_job){product, next_order(product, numbers, &rounds->turns[at], random), 0};
    }
}

static void draw_gaps(js_order_rounds *rounds, const js_distribution *gaps, js_random *random) {
    double total = 0;
    for (size_t i = 0; i < rounds->count; i++) {
        total += rounds->round[i].gap = js_distribution_draw(gaps, random);
    }
    double wanted = js_distribution_mean(gaps) * (double)rounds->count;
    for (size_t i = 0; total > 0 && i < rounds->count; i++) {
        rounds->round[i].gap *= wanted / total;
    }
}

js_dealt_job js_deal_job(js_order_rounds *rounds, const js_distribution *gaps, js_random *random) {
    if (rounds->dealt == rounds->count) {
        choose_products(rounds, random);
        draw_gaps(rounds, gaps, random);
        rounds->dealt = 0;
    }
    return rounds->round[rounds->dealt++];
}
