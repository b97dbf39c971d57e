/* The survivor selections on two problems with known fronts, under a plain real-coded breeder. */
#include "evo/paper/population.h"
#include "support/check.h"
#include "train/methods.h"

#include <math.h>

enum { SURVIVORS = 60, ALL = 2 * SURVIVORS, MOST_GENES = 30, GENERATIONS = 300 };

typedef struct {
    size_t genes;
    size_t objectives;
    /* Returns how far the point is from the front, by the problem's own g. */
    double (*evaluate)(const double *x, double *f);
    void (*on_front)(double u, double v, double *f);
} problem;

/* Zitzler, Deb and Thiele (2000). */
static double evaluate_zdt1(const double *x, double *f) {
    double g = 1;
    for (size_t i = 1; i < 30; i++) {
        g += 9 * x[i] / 29;
    }
    f[0] = x[0];
    f[1] = g * (1 - sqrt(x[0] / g));
    return g - 1;
}

static void on_zdt1(double u, double v, double *f) {
    f[0] = (10 * u + v) / 11;
    f[1] = 1 - sqrt(f[0]);
}

static void on_dtlz2(double u, double v, double *f) {
    f[0] = cos(u * M_PI_2) * cos(v * M_PI_2);
    f[1] = cos(u * M_PI_2) * sin(v * M_PI_2);
    f[2] = sin(u * M_PI_2);
}

/* Deb, Thiele, Laumanns and Zitzler (2002). */
static double evaluate_dtlz2(const double *x, double *f) {
    double g = 0;
    for (size_t i = 2; i < 12; i++) {
        g += (x[i] - 0.5) * (x[i] - 0.5);
    }
    on_dtlz2(x[0], x[1], f);
    for (size_t k = 0; k < 3; k++) {
        f[k] *= 1 + g;
    }
    return g;
}

typedef struct {
    double x[ALL][MOST_GENES];
} herd;

static size_t pick_parent(js_random *random) {
    size_t first = js_random_below(random, SURVIVORS);
    return js_min_size(first, js_random_below(random, SURVIVORS));
}

static void breed(herd *h, size_t genes, js_random *random) {
    for (size_t child = SURVIVORS; child < ALL; child++) {
        const double *mother = h->x[pick_parent(random)];
        const double *father = h->x[pick_parent(random)];
        for (size_t i = 0; i < genes; i++) {
            double gene = js_random_below(random, 2) ? mother[i] : father[i];
            gene += js_random_below(random, genes) == 0 ? js_random_normal(random, 0, 0.1) : 0;
            h->x[child][i] = fmin(1, fmax(0, gene));
        }
    }
}

static void survive(herd *h, const problem *p, const js_survival *survival) {
    double values[3 * ALL];
    for (size_t i = 0; i < ALL; i++) {
        p->evaluate(h->x[i], values + i * p->objectives);
    }
    js_rank_and_crowding order[ALL];
    MUST(survival->select((js_points){values, ALL, p->objectives}, SURVIVORS, order, NULL,
                          &failure));
    herd before = *h;
    for (size_t i = 0; i < SURVIVORS; i++) {
        memcpy(h->x[i], before.x[order[i].index], sizeof h->x[i]);
    }
}

/* The farthest that a point of the true front is from every survivor. */
static double widest_gap(const herd *h, const problem *p) {
    double widest = 0;
    for (int cell = 0; cell < 121; cell++) {
        double target[3] = {0};
        div_t place = div(cell, 11);
        p->on_front(place.quot / 10.0, place.rem / 10.0, target);
        double nearest = INFINITY;
        for (size_t i = 0; i < SURVIVORS; i++) {
            double f[3] = {0};
            p->evaluate(h->x[i], f);
            nearest =
                fmin(nearest, hypot(hypot(f[0] - target[0], f[1] - target[1]), f[2] - target[2]));
        }
        widest = fmax(widest, nearest);
    }
    return widest;
}

static void require_convergence(const problem *p, double allowed_gap) {
    for (size_t method = 0; method < 2; method++) { /* one with each selection */
        js_random random = {41};
        herd h;
        for (size_t i = 0; i < (size_t)ALL * MOST_GENES; i++) {
            h.x[i / MOST_GENES][i % MOST_GENES] = js_random_unit(&random);
        }
        for (size_t generation = 0; generation < GENERATIONS; generation++) {
            survive(&h, p, js_methods[method].survival);
            breed(&h, p->genes, &random);
        }
        double distance = 0;
        for (size_t i = 0; i < SURVIVORS; i++) {
            double f[3];
            distance += p->evaluate(h.x[i], f) / SURVIVORS;
        }
        REQUIRE(distance < 0.02 && widest_gap(&h, p) < allowed_gap, "%s: distance %g, gap %g",
                js_methods[method].name, distance, widest_gap(&h, p));
    }
}

/* Random genes are 4.5 away. Sixty evenly spread points would leave gaps of 0.012. */
Test(convergence, zdt1) {
    require_convergence(&(problem){30, 2, evaluate_zdt1, on_zdt1}, 0.05);
}

/* Random genes are 0.83 away. Sixty evenly spread points would leave gaps of about 0.11. */
Test(convergence, dtlz2) {
    require_convergence(&(problem){12, 3, evaluate_dtlz2, on_dtlz2}, 0.3);
}
