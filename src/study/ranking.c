#include "study/ranking.h"

#include "base/memory.h"
#include "base/sample.h"
#include "study/wilcoxon.h"

#include <math.h>
#include <string.h>

/* In the order of summary.csv's columns. Only HVR is maximised. */
enum { HVR, IGD, SPACING, NODES, SECONDS, CPU_SECONDS, IGD_MEAN, IGD_PLUS, MEASURE_COUNT };

static const char *const measure_names[MEASURE_COUNT] = {
    "hvr", "igd", "spacing", "nodes", "seconds", "cpu_seconds", "igd_mean", "igd_plus"};

/* The others belong to a run, whatever it is scored on. */
static bool is_indicator(size_t measure) {
    return measure < NODES || measure > CPU_SECONDS;
}

static double value_of(const js_ratings *ratings, js_sample sample, size_t measure) {
    const js_indicators *indicators = js_sample_indicators(ratings, sample);
    if (is_indicator(measure)) {
        const js_igd *igd = &indicators->igd;
        return (const double[]){indicators->hvr, igd->paper,
                                indicators->spacing, [IGD_MEAN] = igd->mean, igd->plus}[measure];
    }
    if (sample.set != JS_SET_TRAINING) {
        return NAN;
    }
    const js_study_run *run = js_study_run_of(ratings->study, sample.method, sample.index);
    if (measure == NODES) {
        return js_mean_nodes(&run->front, JS_JSR) + js_mean_nodes(&run->front, JS_MAR);
    }
    const js_measure *cost = &run->sets.items[JS_SET_TRAINING];
    return measure == SECONDS ? cost->seconds : cost->cpu_seconds;
}

/* Of the samples for which the measure is defined. */
typedef struct {
    size_t method;
    size_t count;
    double mean, deviation, least, median, most;
} summary;

/* `sorted` is room for the values. */
static summary summary_of(size_t method, const double *values, size_t samples, double *sorted) {
    size_t count = 0;
    double sum = 0;
    for (size_t i = 0; i < samples; i++) {
        if (!isnan(values[i])) {
            sum += sorted[count++] = values[i];
        }
    }
    if (count == 0) {
        return (summary){method, 0, NAN, NAN, NAN, NAN, NAN};
    }
    double median = js_median(sorted, count);
    double mean = sum / (double)count;
    double squares = 0;
    for (size_t i = 0; i < count; i++) {
        squares += (sorted[i] - mean) * (sorted[i] - mean);
    }
    return (summary){method,
                     count,
                     mean,
                     count > 1 ? sqrt(squares / (double)(count - 1)) : NAN,
                     sorted[0],
                     median,
                     sorted[count - 1]};
}

/* One measure on one set. */
typedef struct {
    const js_ratings *ratings;
    size_t set;
    size_t measure;
    size_t methods;
    size_t samples;
    double *values;     /* method by method, and room for one more */
    summary *summaries; /* in the config's order */
} measured;

static bool collect_samples(measured *f, const js_ratings *ratings, size_t set, size_t measure,
                            js_error *error) {
    size_t methods = ratings->study->config->method_count;
    size_t samples = ratings->sets[set].samples;
    *f = (measured){ratings,
                    set,
                    measure,
                    methods,
                    samples,
                    js_array((methods + 1) * samples, sizeof(double)),
                    js_array(methods, sizeof(summary))};
    if (!f->values || !f->summaries) {
        return js_out_of_memory(error);
    }
    for (size_t method = 0; method < methods; method++) {
        double *values = f->values + method * samples;
        for (size_t i = 0; i < samples; i++) {
            values[i] = value_of(ratings, (js_sample){set, method, i}, measure);
        }
        f->summaries[method] = summary_of(method, values, samples, f->values + methods * samples);
    }
    return true;
}

static void destroy_samples(measured *f) {
    free(f->values);
    free(f->summaries);
}

typedef bool (*visitor)(measured *f, void *output, js_error *error);

static bool visit_measures(const js_ratings *ratings, visitor visit, void *output,
                           js_error *error) {
    bool ok = true;
    for (size_t set = 0; set < JS_RATED_SET_COUNT; set++) {
        for (size_t i = 0; ok && ratings->sets[set].samples > 0 && i < MEASURE_COUNT; i++) {
            if (set != JS_SET_TRAINING && !is_indicator(i)) {
                continue;
            }
            measured f;
            ok = collect_samples(&f, ratings, set, i, error) && visit(&f, output, error);
            destroy_samples(&f);
        }
    }
    return ok;
}

static const char *label_of(const measured *f, size_t method) {
    return f->ratings->study->config->methods[method].label;
}

static double sort_key(const measured *f, const summary *of) {
    if (isnan(of->mean)) {
        return INFINITY;
    }
    return f->measure == HVR ? -of->mean : of->mean;
}

static int compare_summaries(const void *first, const void *second, void *f) {
    const summary *a = first;
    const summary *b = second;
    double x = sort_key(f, a);
    double y = sort_key(f, b);
    return x != y ? (x > y) - (x < y) : (a->method > b->method) - (a->method < b->method);
}

static void put_best_first(measured *f) {
    qsort_r(f->summaries, f->methods, sizeof *f->summaries, compare_summaries, f);
}

typedef enum { WORSE, UNDECIDED, BETTER } verdict;

typedef struct {
    js_wilcoxon test;
    verdict verdict;
} pair_test;

static bool test_pair(const measured *f, size_t a, size_t b, pair_test *d, js_error *error) {
    if (!js_wilcoxon_test(f->values + a * f->samples, f->values + b * f->samples, f->samples,
                          &d->test, error)) {
        return false;
    }
    d->verdict = d->test.a_is_greater == (f->measure == HVR) ? BETTER : WORSE;
    d->verdict = d->test.p < JS_SIGNIFICANCE ? d->verdict : UNDECIDED;
    return true;
}

static void start_row(js_table *table, const measured *f) {
    js_table_add_text(table, "set", js_set_names[f->set]);
    js_table_add_text(table, "measure", measure_names[f->measure]);
}

static bool add_ranking(measured *f, void *table, js_error *error) {
    (void)error;
    put_best_first(f);
    for (size_t place = 0; place < f->methods; place++) {
        const summary *s = &f->summaries[place];
        start_row(table, f);
        js_table_add_count(table, "place", place + 1);
        js_table_add_text(table, "method", label_of(f, s->method));
        js_table_add_count(table, "samples", s->count);
        js_table_add_number(table, "mean", s->mean);
        js_table_add_number(table, "sd", s->deviation);
        js_table_add_number(table, "min", s->least);
        js_table_add_number(table, "median", s->median);
        js_table_add_number(table, "max", s->most);
        js_table_end_row(table);
    }
    return true;
}

bool js_ranking_table(const js_ratings *ratings, js_table *table, js_error *error) {
    return visit_measures(ratings, add_ranking, table, error);
}

static bool add_tests(measured *f, void *table, js_error *error) {
    static const char *const verdicts[] = {"worse", "undecided", "better"};
    for (size_t a = 0; a < f->methods; a++) {
        for (size_t b = a + 1; b < f->methods; b++) {
            pair_test d;
            if (!test_pair(f, a, b, &d, error)) {
                return false;
            }
            start_row(table, f);
            js_table_add_text(table, "a", label_of(f, a));
            js_table_add_text(table, "b", label_of(f, b));
            js_table_add_number(table, "median_a", f->summaries[a].median);
            js_table_add_number(table, "median_b", f->summaries[b].median);
            js_table_add_count(table, "pairs", d.test.pairs);
            js_table_add_text(table, "test", d.test.exact ? "exact" : "normal");
            js_table_add_number(table, "p", d.test.p);
            js_table_add_text(table, "a_is", verdicts[d.verdict]);
            js_table_end_row(table);
        }
    }
    return true;
}

bool js_tests_table(const js_ratings *ratings, js_table *table, js_error *error) {
    return visit_measures(ratings, add_tests, table, error);
}

static bool add_summary(const js_ratings *ratings, size_t set, js_table *table, js_error *error) {
    measured measures[MEASURE_COUNT] = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < MEASURE_COUNT; i++) {
        ok = collect_samples(&measures[i], ratings, set, i, error);
    }
    for (size_t method = 0; ok && method < measures->methods; method++) {
        js_table_add_text(table, "set", js_set_names[set]);
        js_table_add_text(table, "method", label_of(measures, method));
        for (size_t i = 0; i < MEASURE_COUNT; i++) {
            js_table_add_number(table, measure_names[i], measures[i].summaries[method].mean);
        }
        js_table_end_row(table);
    }
    for (size_t i = 0; i < MEASURE_COUNT; i++) {
        destroy_samples(&measures[i]);
    }
    return ok;
}

bool js_summary_table(const js_ratings *ratings, js_table *table, js_error *error) {
    bool ok = true;
    for (size_t set = 0; ok && set < JS_RATED_SET_COUNT; set++) {
        ok = ratings->sets[set].samples == 0 || add_summary(ratings, set, table, error);
    }
    return ok;
}

static bool describe_ranking(measured *f, void *text, js_error *error) {
    /* A mean can lead while most pairs go the other way. */
    static const char *const signs[] = {" < ", " >= ", " > "};
    if (!is_indicator(f->measure)) {
        return true;
    }
    put_best_first(f);
    js_text_printf(text, "%-12s%-9s%s", js_set_names[f->set], measure_names[f->measure],
                   label_of(f, f->summaries[0].method));
    for (size_t place = 1; place < f->methods; place++) {
        pair_test d;
        if (!test_pair(f, f->summaries[place - 1].method, f->summaries[place].method, &d, error)) {
            return false;
        }
        js_text_printf(text, "%s%s", signs[d.verdict], label_of(f, f->summaries[place].method));
    }
    js_text_add(text, "\n");
    return true;
}

bool js_rankings_describe(const js_ratings *ratings, js_text *text, js_error *error) {
    return visit_measures(ratings, describe_ranking, text, error);
}
