/* A small random shop with every feature, in whole hours, as plain tables and as its two files. */
#ifndef TEST_SUPPORT_RANDOM_SHOP_H
#define TEST_SUPPORT_RANDOM_SHOP_H

#include "base/random.h"

#include <stdbool.h>

enum { MACHINES = 4, JOBS = 30, STEPS = 3, FAMILIES = 4, NEVER = 1 << 20 };

/* With constraints, the first machine always needs the tool, and the last is an oven. Member 0 is
 * both an operator and a setter. */
enum { OPERATOR, SETTER, TOOL, RESOURCES };
enum { MEMBERS = 4, OVEN = MACHINES - 1, CAPACITY = 3 };
extern const char *const need_texts[1 << RESOURCES];
extern const bool has_skill[RESOURCES][MEMBERS];

typedef struct {
    int from, to;
} window;

typedef struct {
    int opens, closes, days; /* open on the first `days` of a week; closes may pass 24 */
    window maintenance, breakdowns[3];
    int setups[FAMILIES][FAMILIES]; /* family 0 is none */
    int transport[MACHINES];
} shop_machine;

/* Hours, and then quarters of a working day. */
typedef struct {
    int hours, quarters;
} shop_delay;

typedef struct {
    int release, due, weight, cancelled; /* a part has its assembly's due date and weight too */
    int own_due, own_weight, size;
    int parts; /* so many of the jobs just before it */
    int families[STEPS];
    shop_delay waits[STEPS], outside_after[STEPS], outside_first;
    bool overlaps[STEPS];                                          /* in two lots */
    unsigned needs[STEPS][MACHINES], setup_needs[STEPS][MACHINES]; /* a bit for each resource */
    int available[STEPS], pinned[STEPS]; /* 0 for none; a pinned step has one candidate */
    bool urgent;
    int planned[STEPS][MACHINES]; /* 0 where the machine is no candidate */
    int actual[STEPS][MACHINES];
    int setup[STEPS][MACHINES];
} shop_job;

typedef struct {
    int first_hour; /* of the week, at time 0 */
    bool keep_queues, has_constraints;
    bool has_outside_steps; /* and working days, which are Monday to Saturday */
    bool has_earliest_starts;
    window shifts[MEMBERS]; /* of each day; 0 to 24 for one without hours */
    shop_machine machines[MACHINES];
    shop_job jobs[JOBS];
} random_shop;

/* Writes shop.json and jobs.csv. Machines are named 1, 2, ..., jobs 0, 1, ..., families F1, ... */
void make_random_shop(random_shop *shop, bool has_constraints, js_random *random);

/* Gives some steps of a shop with constraints an `available_at`, and a few a `pinned_at` if that is
 * asked for. Such pins need not fit together. Writes jobs.csv again. */
void add_earliest_starts(random_shop *shop, bool with_pins, js_random *random);

/* Writes jobs.csv again. */
void write_random_jobs(const random_shop *shop);

/* These say how it is during the hour from `time`. */
bool is_open_at(const random_shop *shop, int machine, int time);
bool is_broken_at(const random_shop *shop, int machine, int time);

bool is_on_shift_at(const random_shop *shop, int member, int time);

double delay_end(const random_shop *shop, shop_delay delay, double time);
int delay_start(const random_shop *shop, shop_delay delay, int end);

/* These are for a step's wait and the outside steps after it. */
double lag_end(const random_shop *shop, const shop_job *job, int step, double end);
int mean_lag(const shop_job *job, int step);

/* A mere wait after a job's last step does not put off its completion. */
bool lag_counts(const shop_job *job, int step);
double completion_of(const random_shop *shop, const shop_job *job, double last_end);

/* With its machine's own. */
unsigned held_needs(const random_shop *shop, int job, int step, int machine);

#endif
