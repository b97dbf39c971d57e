/* A scenario describes a shop statistically; generate.h draws instances from it. */
#ifndef JS_PROBLEM_SCENARIO_SCENARIO_H
#define JS_PROBLEM_SCENARIO_SCENARIO_H

#include "problem/distribution/distribution.h"
#include "problem/instance/instance.h"
#include "problem/scenario/office.h"

/* Uniform on {min .. max}. */
typedef struct {
    size_t min;
    size_t max;
} js_count_range;

typedef struct {
    double weight;
    double probability;
} js_weight_class;

enum { JS_MAX_WEIGHT_CLASSES = 32, JS_MAX_SCENARIO_NAME = 96, JS_MAX_RUN_JOBS = 100000000 };

/* A limit that follows from the others: 50 jobs a machine, and 10 times the jobs of a run. */
#define JS_DERIVED_LIMIT 0
#define JS_LIMIT_UNSET SIZE_MAX
#define JS_NO_LIMIT_OVERRIDES                                                                      \
    ((js_run_limits){JS_LIMIT_UNSET, JS_LIMIT_UNSET, JS_LIMIT_UNSET, JS_LIMIT_UNSET})

/* Machines that can do an operation, all in the same time. */
typedef struct {
    js_machine_list on;
    js_distribution time;
    js_attributes attributes;
} js_option;

/* No machine is in two of its options. */
typedef struct {
    js_option *options;
    size_t count;
    bool has_family; /* or else it has its product's */
} js_route_step;

/* A past order of a product. */
typedef struct {
    double lead; /* as the office counts it; infinity for a part without a due date */
    double weight;
    bool urgent;
    double *times; /* for each option of the route, in order */
} js_order;

enum { JS_MOST_ASSEMBLY_LEVELS = 32 };

typedef struct js_product {
    const char *name; /* or NULL */
    double share;     /* in proportion to the other products' */
    uint32_t family;
    js_distribution size; /* if given, a factor on all of a job's times */
    js_route_step *route;
    size_t steps;
    js_order *orders; /* if it has any, its jobs are these, and nothing of them is drawn */
    size_t order_count;
    double batch_size; /* 0 stands for 1 */
    /* Jobs that are released with it, and that it comes after. They have as many orders as it has.
     */
    struct js_product *parts;
    size_t part_count;
} js_product;

typedef struct {
    double share;
    double lead_factor; /* on the time from release to due date */
    double weight;      /* negative: as for any job */
} js_urgency;

typedef struct {
    double share;
    js_distribution after; /* from the release */
} js_cancellations;

/* How random routes and due dates are drawn. {0} is the paper's way. */
enum { JS_TIES_TO_LOWEST, JS_TIES_AT_RANDOM };
enum { JS_OWN_TIMES, JS_SAME_TIME };
enum { JS_DISTINCT_MACHINES, JS_ANY_MACHINES };
enum { JS_ALLOW_FOR_WORK, JS_ALLOW_FOR_OPERATIONS };

enum { JS_MOST_STREAMS = 1000000000 };

typedef struct {
    size_t routing_ties;
    size_t candidate_times;
    size_t routes;
    size_t allowance_for;
    size_t stream; /* another number gives other jobs */
} js_job_model;

/* Copies share the shop and the pool; destroy just one of them. */
typedef struct {
    char name[JS_MAX_SCENARIO_NAME];
    size_t machines;
    js_count_range operations; /* of a job */
    js_count_range candidates; /* of an operation */
    js_distribution processing_time;
    double allowance;   /* due = release + allowance * the job's mean work */
    double utilisation; /* 0.9 for 90 % */
    js_weight_class weights[JS_MAX_WEIGHT_CLASSES];
    size_t weight_count;
    js_run_limits limits;

    /* The rest is 0 in the paper's shop. */
    js_conventions conventions;
    js_job_model model;
    js_shop *shop;        /* there whenever any of the following is used */
    js_pool pool;         /* owns the other arrays */
    js_product *products; /* they replace random routes, and set the two ranges */
    size_t product_count;
    uint32_t *families; /* that jobs with random routes are drawn from */
    size_t family_count;
    bool revisits;
    js_distribution arrival_gap; /* replaces the utilisation */
    js_distribution lead_time;   /* added to due dates */
    js_urgency urgent;
    js_cancellations cancellations;
    js_office office;
    bool finite; /* no job comes after the measured ones, as in a file */
} js_scenario;

void js_scenario_destroy(js_scenario *scenario);

js_features js_scenario_features(const js_scenario *scenario);

/* Those of them that come with its products. */
js_features js_product_features(const js_scenario *scenario);

/* The jobs that arrive together: 1, or a product and its parts. */
double js_scenario_mean_jobs(const js_scenario *scenario);
size_t js_scenario_most_jobs(const js_scenario *scenario);

/* Whether an older format could not hold its products. */
bool js_scenario_has_constraints(const js_scenario *scenario);

/* Of an arrival, on average. Work is the sum of its operations' mean times. */
double js_scenario_mean_operations(const js_scenario *scenario);
double js_scenario_mean_work(const js_scenario *scenario);

/* Of all its products. */
size_t js_scenario_order_count(const js_scenario *scenario);

/* Over its whole route. */
size_t js_product_option_count(const js_product *product);

/* Sets `operations` and `candidates` to span the products'. */
void js_scenario_span_products(js_scenario *scenario);

enum { JS_TRAINING_SCENARIO_COUNT = 8, JS_TEST_SCENARIO_COUNT = 64 };

/* The paper's scenarios, in the order of its Table 12. */
js_scenario js_training_scenario(size_t index);
js_scenario js_test_scenario(size_t index);

/* 10-m-U-4-90-1, where a user's scenario starts from. */
js_scenario js_default_scenario(void);

/* Reads a name such as 20-f-N-3-95-4: machines, missing or full operations, uniform or normal
 * times, allowance, utilisation in percent, most candidates. Any values will do, not only the
 * paper's. dfjss-85 is the shop of Zhang, Mei, Nguyen and Zhang at that utilisation, and
 * hildebrandt-85 the job shop of Hildebrandt, Heger and Scholz-Reiter. False for any other text. */
bool js_scenario_from_name(js_scenario *scenario, const char *name);

/* "route-first" or "pick-first"; NULL past the last. */
const char *js_event_order_name(size_t order);

/* Whether it departs from the paper's conventions or job model. */
bool js_scenario_has_options(const js_scenario *scenario);

/* Makes jobs arrive `factor` times as often, unless the gaps are uniform_int or empirical. */
void js_scenario_scale_load(js_scenario *scenario, double factor);

/* Replaces each limit for which `overrides` is not JS_LIMIT_UNSET. */
void js_scenario_override_limits(js_scenario *scenario, const js_run_limits *overrides);

/* The limits, with the derived ones worked out. A finite scenario has none of those. */
js_run_limits js_scenario_limits(const js_scenario *scenario);

/* Checks what no single field shows, such as more candidates than machines. */
bool js_scenario_check(const js_scenario *scenario, js_error *error);

#endif
