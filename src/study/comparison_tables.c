#include "study/comparison_tables.h"

#include "base/memory.h"
#include "front/score_points.h"
#include "front/table_cells.h"
#include "moea/set_coverage.h"
#include "study/factorial.h"

#include <math.h>

/* In place of a source's number. */
#define MEAN_OF_ALL SIZE_MAX

const char *const js_comparison_table_names[] = {"dominance", "overall", "effects", "deviation",
                                                 "wins",      "means",   "scores"};

static const js_score *score_of(const js_findings *f, size_t policy, size_t source) {
    const js_comparison *c = f->comparison;
    return source == MEAN_OF_ALL ? &c->all.scores[policy]
                                 : &c->source_scores[policy * f->workload->count + source];
}

typedef struct {
    js_set_coverage sets;
    size_t unstable_policies;
    size_t unstable_benchmarks;
} outcome;

static bool find_outcome(const js_findings *f, size_t source, outcome *result, js_error *error) {
    const js_comparison *c = f->comparison;
    js_point_list sides[2] = {js_score_list(c->all.objectives), js_score_list(c->all.objectives)};
    size_t unstable[2] = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < c->all.count; i++) {
        size_t side = i >= c->front_count;
        unstable[side] += !js_score_is_stable(score_of(f, i, source));
        ok = js_score_list_add(&sides[side], c->all.objectives, score_of(f, i, source), 1, error);
    }
    *result = (outcome){js_set_coverage_of(js_points_of(&sides[0]), js_points_of(&sides[1])),
                        unstable[0], unstable[1]};
    js_point_list_destroy(&sides[0]);
    js_point_list_destroy(&sides[1]);
    return ok;
}

static bool add_outcome(const js_findings *f, size_t source, js_table *table, js_error *error) {
    outcome o;
    if (!find_outcome(f, source, &o, error)) {
        return false;
    }
    js_table_add_text(table, "scenario",
                      source == MEAN_OF_ALL ? "mean of all" : f->workload->sources[source].name);
    js_table_add_number(table, "pairs_d", 100 * o.sets.comparison.dominating);
    js_table_add_number(table, "pairs_nd", 100 * o.sets.comparison.neither);
    js_table_add_number(table, "pairs_de", 100 * o.sets.comparison.dominated);
    js_table_add_number(table, "total_d", 100 * o.sets.total.dominating);
    js_table_add_number(table, "total_nd", 100 * o.sets.total.neither);
    js_table_add_number(table, "total_de", 100 * o.sets.total.dominated);
    js_table_add_number(table, "beat_all", 100 * o.sets.dominating_all);
    js_table_add_number(table, "c_pb", 100 * o.sets.coverage);
    js_table_add_number(table, "c_pb_stable", 100 * o.sets.finite_coverage);
    js_table_add_number(table, "c_bp", 100 * o.sets.reverse_coverage);
    js_table_add_count(table, "unstable_b", o.unstable_benchmarks);
    js_table_add_count(table, "unstable_p", o.unstable_policies);
    js_table_end_row(table);
    return true;
}

static bool add_effects(const js_findings *f, js_table *table, js_error *error) {
    static const char *const names[] = {"beat_all", "total_d"};
    size_t count = f->workload->count;
    double *responses = js_allocate(JS_COUNT(names) * count, sizeof *responses, error);
    bool ok = responses != NULL;
    for (size_t source = 0; ok && source < count; source++) {
        outcome o;
        ok = find_outcome(f, source, &o, error);
        responses[source] = 100 * o.sets.dominating_all;
        responses[count + source] = 100 * o.sets.total.dominating;
    }
    for (size_t i = 0; ok && i < JS_COUNT(names); i++) {
        js_main_effect effects[JS_FACTOR_COUNT];
        size_t factors = js_main_effects(f->workload, responses + i * count, effects);
        for (const js_main_effect *e = effects; e < effects + factors; e++) {
            js_table_add_text(table, "response", names[i]);
            js_table_add_text(table, "factor", e->factor);
            js_table_add_number(table, "low", e->low);
            js_table_add_number(table, "high", e->high);
            js_table_add_number(table, "effect", e->effect);
            js_table_add_number(table, "p", e->p);
            js_table_end_row(table);
        }
    }
    free(responses);
    return ok;
}

double js_relative_deviation(double value, double benchmark) {
    if (isinf(benchmark)) {
        return NAN;
    }
    if (value == 0) {
        return benchmark > 0 ? 1 : 0;
    }
    return isinf(value) ? -1 : (benchmark - value) / value;
}

/* The picked policy against the best benchmark, in one objective and one source. */
typedef struct {
    double value;
    size_t benchmark;
    double benchmark_value;
} versus_best;

static versus_best versus_best_of(const js_findings *f, size_t objective, size_t source) {
    const js_comparison *c = f->comparison;
    versus_best m = {score_of(f, f->picks[objective], source)->values[objective], c->front_count,
                     INFINITY};
    for (size_t i = c->front_count; i < c->all.count; i++) {
        if (score_of(f, i, source)->values[objective] < m.benchmark_value) {
            m.benchmark = i;
            m.benchmark_value = score_of(f, i, source)->values[objective];
        }
    }
    return m;
}

static void add_pick(const js_findings *f, size_t objective, js_table *table) {
    js_table_add_text(table, "objective", js_objectives[objective].name);
    js_table_add_text(table, "policy", f->comparison->all.ids[f->picks[objective]]);
}

static void add_deviations(const js_findings *f, size_t source, js_table *table) {
    const js_policy_set *all = &f->comparison->all;
    JS_EACH_OBJECTIVE(objective, all->objectives) {
        versus_best m = versus_best_of(f, objective, source);
        js_table_add_text(table, "scenario", f->workload->sources[source].name);
        add_pick(f, objective, table);
        js_table_add_number(table, "value", m.value);
        js_table_add_text(table, "benchmark",
                          isinf(m.benchmark_value) ? "" : all->ids[m.benchmark]);
        js_table_add_number(table, "benchmark_value", m.benchmark_value);
        js_table_add_number(table, "rd", js_relative_deviation(m.value, m.benchmark_value));
        js_table_end_row(table);
    }
}

static void add_wins(const js_findings *f, size_t objective, js_table *table) {
    size_t wins = 0;
    size_t losses = 0;
    double sum = 0;
    double defined = 0;
    for (size_t source = 0; source < f->workload->count; source++) {
        versus_best m = versus_best_of(f, objective, source);
        double deviation = js_relative_deviation(m.value, m.benchmark_value);
        wins += m.value < m.benchmark_value;
        losses += m.value > m.benchmark_value;
        sum += isnan(deviation) ? 0 : deviation;
        defined += !isnan(deviation);
    }
    add_pick(f, objective, table);
    js_table_add_count(table, "wins", wins);
    js_table_add_count(table, "ties", f->workload->count - wins - losses);
    js_table_add_count(table, "losses", losses);
    js_table_add_number(table, "ard", defined > 0 ? sum / defined : NAN);
    js_table_end_row(table);
}

static void add_scores(const js_findings *f, size_t source, js_table *table) {
    const js_comparison *c = f->comparison;
    for (size_t i = 0; i < c->all.count; i++) {
        js_table_add_text(table, "id", c->all.ids[i]);
        js_table_add_score(table, score_of(f, i, source), c->all.objectives);
        js_table_add_text(table, "from", i < c->front_count ? "front" : "classic");
        if (source != MEAN_OF_ALL) {
            js_table_add_text(table, "scenario", f->workload->sources[source].name);
        }
        js_table_end_row(table);
    }
}

bool js_comparison_tabulate(const js_findings *findings, js_comparison_table which, js_table *table,
                            js_error *error) {
    bool ok = true;
    switch (which) {
    case JS_TABLE_OVERALL:
        return add_outcome(findings, MEAN_OF_ALL, table, error);
    case JS_TABLE_EFFECTS:
        return add_effects(findings, table, error);
    case JS_TABLE_MEANS:
        add_scores(findings, MEAN_OF_ALL, table);
        return true;
    case JS_TABLE_WINS:
        JS_EACH_OBJECTIVE(objective, findings->comparison->all.objectives) {
            add_wins(findings, objective, table);
        }
        return true;
    default: /* the others have rows for each source */
        for (size_t source = 0; ok && source < findings->workload->count; source++) {
            if (which == JS_TABLE_DOMINANCE) {
                ok = add_outcome(findings, source, table, error);
            } else if (which == JS_TABLE_DEVIATION) {
                add_deviations(findings, source, table);
            } else {
                add_scores(findings, source, table);
            }
        }
        return ok;
    }
}

bool js_findings_describe(const js_findings *findings, js_text *text, js_error *error) {
    size_t covered = 0;
    size_t most_unstable = 0;
    size_t own_unstable = 0;
    for (size_t source = 0; source < findings->workload->count; source++) {
        outcome o;
        if (!find_outcome(findings, source, &o, error)) {
            return false;
        }
        covered += o.sets.coverage == 1;
        most_unstable = js_max_size(most_unstable, o.unstable_benchmarks);
        own_unstable += o.unstable_policies > 0;
    }
    js_text_printf(text, "Every classic policy is dominated in %zu of %zu scenario%s.\n", covered,
                   findings->workload->count, findings->workload->count == 1 ? "" : "s");
    if (most_unstable > 0) {
        js_text_printf(text,
                       "Up to %zu are unstable in a scenario. There they count as dominated by any "
                       "stable policy, and are\nnever the best; c_pb_stable leaves them out.\n",
                       most_unstable);
    }
    if (own_unstable > 0) {
        js_text_printf(text, "Beware: some of your own policies are unstable in %zu scenario%s.\n",
                       own_unstable, own_unstable == 1 ? "" : "s");
    }
    return true;
}
