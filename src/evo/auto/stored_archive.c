#include "evo/auto/stored_archive.h"

#include "evo/auto/draft.h"
#include "front/serialise.h"

#include <math.h>

enum { DECISIONS_IN_FORMAT_1 = 256 };

static void serialise_numbers(js_serialiser *io, double *numbers, size_t count) {
    const double far_beyond_any = 1e100;
    js_serialise_doubles(io, numbers, count);
    for (size_t i = 0; i < count; i++) {
        js_serialiser_require(io, fabs(numbers[i]) < far_beyond_any);
    }
}

static void serialise_policy(js_serialiser *io, js_policy *policy) {
    js_serialise_policy(io, policy);
    js_serialiser_require(io, policy->rules[JS_JSR].length <= JS_MOST_DRAFT_NODES &&
                                  policy->rules[JS_MAR].length <= JS_MOST_DRAFT_NODES);
}

static void serialise_archive(js_serialiser *io, js_archive *archive) {
    size_t dimensions = js_objective_count(archive->objectives);
    js_serialise_count(io, &archive->count, JS_ARCHIVE_SIZE);
    for (js_member *m = archive->members; m < archive->members + archive->count; m++) {
        serialise_policy(io, &m->policy);
        serialise_numbers(io, m->estimate.of, dimensions);
        serialise_numbers(io, &m->variance, 1);
        js_serialiser_require(io, m->variance >= 0);
    }
    serialise_numbers(io, archive->level.of, dimensions);
    serialise_numbers(io, archive->noise.of, dimensions);
}

void js_islands_serialise(js_serialiser *io, js_islands *islands) {
    js_serialise_size(io, &islands->turns, SIZE_MAX);
    for (js_island *i = islands->items; i < islands->items + islands->count; i++) {
        js_serialise_size(io, &i->races, UINT32_MAX);
        js_serialise_size(io, &i->initial_tried, SIZE_MAX);
        serialise_archive(io, &i->archive);
    }
}

/* Its score, its place on the archive's scale, its record with rotation, and its
 * score on each source. */
static void pass_over_scores(js_serialiser *io, const js_train_settings *settings, size_t sources) {
    size_t dimensions = js_objective_count(settings->objectives);
    size_t number = 0;
    js_vector vector;
    js_score score = {0};
    js_serialise_score(io, &score);
    js_serialise_doubles(io, vector.of, dimensions);
    if (js_uses_part(settings, JS_PART_ROTATION)) {
        js_serialise_size(io, &number, SIZE_MAX);
        js_serialise_doubles(io, vector.of, dimensions);
    }
    for (size_t i = 0; i < sources; i++) {
        js_serialise_score(io, &score);
    }
}

void js_archive_read_format_1(js_serialiser *io, js_archive *archive,
                              const js_train_settings *settings, size_t sources) {
    js_serialise_count(io, &archive->count, JS_ARCHIVE_SIZE);
    for (js_member *m = archive->members; m < archive->members + archive->count; m++) {
        serialise_policy(io, &m->policy);
        m->variance = JS_UNKNOWN_VARIANCE;
        for (size_t i = 0, choice = 0; i < (size_t)JS_RULE_KIND_COUNT * DECISIONS_IN_FORMAT_1;
             i++) {
            js_serialise_size(io, &choice, UINT8_MAX);
        }
        pass_over_scores(io, settings, sources);
    }
    io->left = 0;
}
