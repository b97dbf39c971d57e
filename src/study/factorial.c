#include "study/factorial.h"

#include "base/student.h"

#include <math.h>

/* In the order of the paper's Table 13. */
static const char *const factor_names[JS_FACTOR_COUNT] = {
    "candidates", "utilisation", "allowance", "processing_time", "operations", "machines"};

/* A processing time is given by its mean. Operations are 0 where their number varies ("missing"),
 * and 1 where it does not ("full"). */
static double level_of(const js_scenario *s, size_t factor) {
    const double levels[JS_FACTOR_COUNT] = {
        (double)s->candidates.max,
        s->utilisation,
        s->allowance,
        js_distribution_mean(&s->processing_time),
        s->operations.min == s->operations.max,
        (double)s->machines,
    };
    return levels[factor];
}

typedef struct {
    const js_workload *workload;
    size_t factors[JS_FACTOR_COUNT]; /* those that vary */
    js_main_effect *effects;
    size_t count;
} design;

static bool is_high(const design *d, size_t source, size_t which) {
    return level_of(&d->workload->sources[source].scenario, d->factors[which]) ==
           d->effects[which].high;
}

/* False if the factor has more than two levels. */
static bool add_factor(design *d, size_t factor) {
    const js_workload *workload = d->workload;
    js_main_effect found = {factor_names[factor], INFINITY, -INFINITY, 0, NAN};
    for (size_t i = 0; i < workload->count; i++) {
        found.low = fmin(found.low, level_of(&workload->sources[i].scenario, factor));
        found.high = fmax(found.high, level_of(&workload->sources[i].scenario, factor));
    }
    for (size_t i = 0; i < workload->count; i++) {
        double level = level_of(&workload->sources[i].scenario, factor);
        if (workload->sources[i].instance || (level != found.low && level != found.high)) {
            return false;
        }
    }
    if (found.low < found.high) {
        d->factors[d->count] = factor;
        d->effects[d->count++] = found;
    }
    return true;
}

static bool is_full(const design *d) {
    uint64_t cells = 0;
    for (size_t i = 0; i < d->workload->count; i++) {
        size_t cell = 0;
        for (size_t which = 0; which < d->count; which++) {
            cell = 2 * cell + is_high(d, i, which);
        }
        cells |= (uint64_t)1 << cell;
    }
    size_t wanted = (size_t)1 << d->count;
    return d->workload->count == wanted && (size_t)__builtin_popcountll(cells) == wanted;
}

/* 1 or -1 in the contrast of two factors' interaction, or of one factor if both are the same. */
static double sign_of(const design *d, size_t source, size_t first, size_t second) {
    bool agrees = first == second || is_high(d, source, second);
    return is_high(d, source, first) == agrees ? 1 : -1;
}

static double effect_of(const design *d, const double *responses, size_t first, size_t second) {
    double sum = 0;
    for (size_t i = 0; i < d->workload->count; i++) {
        sum += sign_of(d, i, first, second) * responses[i];
    }
    return 2 * sum / (double)d->workload->count;
}

static double residual_squares(const design *d, const double *responses) {
    size_t count = d->workload->count;
    double mean = 0;
    for (size_t i = 0; i < count; i++) {
        mean += responses[i] / (double)count;
    }
    double squares = 0;
    for (size_t i = 0; i < count; i++) {
        double residual = responses[i] - mean;
        for (size_t first = 0; first < d->count; first++) {
            for (size_t second = first; second < d->count; second++) {
                residual -=
                    effect_of(d, responses, first, second) / 2 * sign_of(d, i, first, second);
            }
        }
        squares += residual * residual;
    }
    return squares;
}

size_t js_main_effects(const js_workload *workload, const double *responses,
                       js_main_effect effects[JS_FACTOR_COUNT]) {
    design d = {.workload = workload, .effects = effects};
    for (size_t factor = 0; factor < JS_FACTOR_COUNT; factor++) {
        if (!add_factor(&d, factor)) {
            return 0;
        }
    }
    if (!is_full(&d)) {
        return 0;
    }
    double count = (double)workload->count;
    for (size_t which = 0; which < d.count; which++) {
        effects[which].effect = effect_of(&d, responses, which, which);
    }
    size_t freedom = workload->count - d.count * (d.count + 1) / 2 - 1;
    double squares = residual_squares(&d, responses);
    for (size_t which = 0; freedom > 0 && squares > 0 && which < d.count; which++) {
        double standard_error = sqrt(4 * squares / (double)freedom / count);
        effects[which].p = js_student_two_sided(effects[which].effect / standard_error, freedom);
    }
    return d.count;
}
