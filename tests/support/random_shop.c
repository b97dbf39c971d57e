#include "support/random_shop.h"

#include "support/check.h"

const char *const need_texts[] = {"",     "Operator",      "Setter",      "Operator+Setter",
                                  "Tool", "Operator+Tool", "Setter+Tool", "Operator+Setter+Tool"};
const bool has_skill[RESOURCES][MEMBERS] = {{true, true}, {true, false, true}, {[3] = true}};

static int draw(js_random *random, int least, int most) {
    return least + (int)js_random_below(random, (size_t)(most - least) + 1);
}

static window draw_window(js_random *random) {
    int from = draw(random, 0, 150);
    return (window){from, from + draw(random, 1, 20)};
}

static void draw_machine(shop_machine *m, int number, js_random *random) {
    m->opens = draw(random, 0, 23);
    m->closes = m->opens + (draw(random, 0, 2) == 0 ? 24 : draw(random, 8, 23));
    m->days = draw(random, 5, 7);
    m->maintenance = draw_window(random);
    for (size_t i = 0; i < JS_COUNT(m->breakdowns); i++) {
        m->breakdowns[i] = draw_window(random);
    }
    for (int to = 1; to < FAMILIES; to++) {
        for (int from = 0; from < FAMILIES; from++) {
            m->setups[from][to] = from == to && to > 1 ? 0 : draw(random, 0, 3);
        }
    }
    for (int to = 0; to < MACHINES; to++) {
        m->transport[to] = to == number ? 0 : draw(random, 0, 3);
    }
}

static void draw_job(shop_job *job, int release, js_random *random) {
    job->release = release;
    job->own_due = job->due = release + draw(random, 5, 60);
    job->size = 1;
    job->own_weight = job->weight = draw(random, 1, 4);
    job->families[0] = job->families[1] = job->families[2] = draw(random, 0, FAMILIES - 1);
    job->cancelled = draw(random, 0, 6) == 0 ? release + draw(random, 0, 30) : NEVER;
    job->urgent = draw(random, 0, 4) == 0;
    for (int step = 0; step < STEPS; step++) {
        for (int i = draw(random, 1, 4); i > 0; i--) {
            int machine = draw(random, 0, MACHINES - 1);
            job->planned[step][machine] = draw(random, 1, 6);
            job->actual[step][machine] = draw(random, 1, 6);
            job->setup[step][machine] = draw(random, 0, 3) / 2;
        }
    }
}

/* An assembly takes the same time on all its machines, so its parts are due at whole hours. */
static void draw_constraints(shop_job *job, js_random *random) {
    job->size = draw(random, 1, 4) / 4 + 1;
    job->cancelled += job->parts > 0 && job->cancelled == job->release;
    for (int step = 0; step < STEPS; step++) {
        int time = draw(random, 1, 6);
        job->families[step] = draw(random, 1, 2);
        job->waits[step].hours = draw(random, 0, 2) == 0 ? draw(random, 1, 6) : 0;
        job->overlaps[step] = step + 1 < STEPS && !job->planned[step][OVEN] &&
                              !job->planned[step + 1][OVEN] && draw(random, 0, 2) > 0;
        for (int m = 0; m < MACHINES; m++) {
            job->planned[step][m] =
                job->parts > 0 && job->planned[step][m] > 0 ? time : job->planned[step][m];
            job->actual[step][m] += job->actual[step][m] % 2;
            job->needs[step][m] = (unsigned)draw(random, 0, 1) << OPERATOR |
                                  (unsigned)(draw(random, 0, 5) == 0) << TOOL;
            job->setup_needs[step][m] = (unsigned)draw(random, 0, 3);
        }
    }
}

static shop_delay draw_delay(js_random *random) {
    return (shop_delay){draw(random, 0, 5) == 0 ? draw(random, 1, 6) : 0,
                        draw(random, 0, 5) == 0 ? draw(random, 1, 4) : 0};
}

static void add_outside_steps(random_shop *shop, js_random *random) {
    for (int m = 0; m < MACHINES; m++) {
        shop->machines[m].days = m == 0 ? 6 : draw(random, 5, 6);
    }
    for (shop_job *job = shop->jobs; job < shop->jobs + JOBS; job++) {
        job->outside_first = draw_delay(random);
        for (int step = 0; step < STEPS; step++) {
            job->waits[step].quarters = draw_delay(random).quarters;
            job->outside_after[step] = draw_delay(random);
        }
    }
}

/* Six working days take 168 hours. */
static int mean_delay(shop_delay delay) {
    return delay.hours + 7 * delay.quarters;
}

int mean_lag(const shop_job *job, int step) {
    return mean_delay(job->waits[step]) + mean_delay(job->outside_after[step]);
}

bool lag_counts(const shop_job *job, int step) {
    return step + 1 < STEPS || mean_delay(job->outside_after[step]) > 0;
}

static void pass_due_date(shop_job *assembly) {
    int work = mean_delay(assembly->outside_first);
    for (int step = 0; step < STEPS; step++) {
        int time = 0;
        for (int m = 0; m < MACHINES; m++) {
            time = assembly->planned[step][m] > 0 ? assembly->planned[step][m] : time;
        }
        work += time + (lag_counts(assembly, step) ? mean_lag(assembly, step) : 0);
    }
    for (shop_job *part = assembly - assembly->parts; part < assembly; part++) {
        int due =
            assembly->due - work - (lag_counts(part, STEPS - 1) ? 0 : mean_lag(part, STEPS - 1));
        part->due = due < part->due ? due : part->due;
        part->weight = assembly->weight > part->weight ? assembly->weight : part->weight;
    }
}

static void add_constraints(random_shop *shop, js_random *random) {
    for (int i = 0; i < MEMBERS; i++) {
        int from = draw(random, 0, 23);
        shop->shifts[i] =
            draw(random, 0, 2) == 0 ? (window){0, 24} : (window){from, from + draw(random, 22, 23)};
    }
    for (int i = 0; i < JOBS; i++) {
        shop_job *job = &shop->jobs[i];
        while (job->parts < i && job[-1 - job->parts].release == job->release) {
            job->parts++;
        }
        draw_constraints(job, random);
    }
    shop->has_outside_steps = shop->first_hour % 2 == 0;
    if (shop->has_outside_steps) {
        js_random own = *random;
        add_outside_steps(shop, &own);
    }
    for (int i = JOBS - 1; i > 0; i--) {
        pass_due_date(&shop->jobs[i]);
    }
}

static void list_setups(const shop_machine *m, int name, js_text *text) {
    for (int to = 1; to < FAMILIES; to++) {
        js_text_printf(text, "{\"machines\": %d, \"to\": \"F%d\", \"time\": %d},", name, to,
                       m->setups[0][to]);
        for (int from = 1; from < FAMILIES; from++) {
            js_text_printf(text,
                           "{\"machines\": %d, \"from\": \"F%d\", \"to\": \"F%d\", \"time\": %d},",
                           name, from, to, m->setups[from][to]);
        }
    }
}

static void list_transport(const shop_machine *m, int name, js_text *text) {
    for (int to = 0; to < MACHINES; to++) {
        js_text_printf(text, "{\"from\": %d, \"to\": %d, \"time\": %d, \"one_way\": true},", name,
                       to + 1, m->transport[to]);
    }
}

static void list_shifts(const shop_machine *m, int name, js_text *text) {
    static const char *const last_days[] = {"Fri", "Sat", "Sun"};
    js_text_printf(
        text, "{\"machines\": %d, \"days\": \"Mon-%s\", \"from\": \"%d:00\", \"to\": \"%d:00\"},",
        name, last_days[m->days - 5], m->opens, m->closes % 24);
}

static void list_window(window w, int name, js_text *text) {
    js_text_printf(text, "{\"machines\": %d, \"from\": %d, \"to\": %d},", name, w.from, w.to);
}

static void list_maintenance(const shop_machine *m, int name, js_text *text) {
    list_window(m->maintenance, name, text);
}

static void list_breakdowns(const shop_machine *m, int name, js_text *text) {
    for (size_t i = 0; i < JS_COUNT(m->breakdowns); i++) {
        list_window(m->breakdowns[i], name, text);
    }
}

static void write_shop(const random_shop *shop) {
    static const struct {
        const char *key;
        void (*list)(const shop_machine *, int, js_text *);
    } parts[] = {{"setups", list_setups},
                 {"transport", list_transport},
                 {"shifts", list_shifts},
                 {"maintenance", list_maintenance},
                 {"breakdowns", list_breakdowns}};
    js_text text = {0};
    js_text_printf(
        &text, /* 2 March 2026 is a Monday */
        "{\"machines\": %d, \"time_unit\": \"hours\", \"start\": \"2026-03-%02d %d:00\", "
        "\"keep_queues\": %s",
        MACHINES, 2 + shop->first_hour / 24, shop->first_hour % 24,
        shop->keep_queues ? "true" : "false");
    for (size_t i = 0; i < JS_COUNT(parts); i++) {
        js_text_printf(&text, ",\n\"%s\": [", parts[i].key);
        for (int machine = 0; machine < MACHINES; machine++) {
            parts[i].list(&shop->machines[machine], machine + 1, &text);
        }
        for (int k = 0; parts[i].list == list_shifts && shop->has_constraints && k < MEMBERS; k++) {
            window w = shop->shifts[k];
            if (w.to - w.from < 24) {
                js_text_printf(&text,
                               "{\"resources\": \"P%d\", \"days\": \"Mon-%s\", \"from\": "
                               "\"%d:00\", \"to\": \"%d:00\"},",
                               k, shop->has_outside_steps ? "Sat" : "Sun", w.from, w.to % 24);
            }
        }
        text.data[text.length - 1] = ']';
    }
    js_text_add(&text,
                shop->has_constraints
                    ? ",\"resources\": {\"Operator\": [\"P0\", \"P1\"], \"Setter\": [\"P0\", "
                      "\"P2\"], \"Tool\": [\"P3\"]}, \"needs\": [{\"machines\": 1, \"needs\": "
                      "\"Tool\"}], \"batches\": [{\"machines\": 4, \"capacity\": 3}]"
                    : "");
    js_text_add(&text, "}");
    write_file("shop.json", text.data);
    js_text_destroy(&text);
}

static void write_row(const shop_job *job, int number, int step, int machine, js_text *text) {
    js_text_printf(text, "%d,%d,%d,%d,%d,%d,%d,%d,%d,%d,", number, job->release, job->own_due,
                   job->own_weight, step + 1, machine + 1, job->planned[step][machine],
                   job->actual[step][machine], job->setup[step][machine], job->urgent);
    if (job->families[step] > 0) {
        js_text_printf(text, "F%d", job->families[step]);
    }
    js_text_add(text, ",");
    if (job->cancelled != NEVER) {
        js_text_printf(text, "%d", job->cancelled);
    }
    js_text_printf(text, ",%s,%s,%d,%d,8,%d,", need_texts[job->needs[step][machine]],
                   need_texts[job->setup_needs[step][machine]], job->waits[step].hours, job->size,
                   job->overlaps[step] ? 4 : 0);
    for (int part = number - job->parts; part < number; part++) {
        js_text_printf(text, "%d;", part);
    }
    shop_delay before = step == 0 ? job->outside_first : (shop_delay){0};
    js_text_printf(text, ",%g,%d,%g,%d,%g", job->waits[step].quarters / 4.0,
                   job->outside_after[step].hours, job->outside_after[step].quarters / 4.0,
                   before.hours, before.quarters / 4.0);
}

static void write_moment(int time, js_text *text) {
    js_text_printf(text, time > 0 ? ",%d" : ",", time);
}

void write_random_jobs(const random_shop *shop) {
    js_text text = {0};
    js_text_add(&text, "job,release,due,weight,operation,machine,processing_time,actual_time,"
                       "setup_time,urgent,family,cancelled_at,needs,setup_needs,wait_after,size,"
                       "quantity,transfer_quantity,after,wait_after_workdays,outside_after,outside_"
                       "after_workdays,outside_before,outside_before_workdays");
    js_text_add(&text, shop->has_earliest_starts ? ",available_at,pinned_at\n" : "\n");
    for (int i = 0; i < JOBS * STEPS * MACHINES; i++) {
        int job = i / (STEPS * MACHINES);
        if (shop->jobs[job].planned[i / MACHINES % STEPS][i % MACHINES] > 0) {
            write_row(&shop->jobs[job], job, i / MACHINES % STEPS, i % MACHINES, &text);
            if (shop->has_earliest_starts) {
                write_moment(shop->jobs[job].available[i / MACHINES % STEPS], &text);
                write_moment(shop->jobs[job].pinned[i / MACHINES % STEPS], &text);
            }
            js_text_add(&text, "\n");
        }
    }
    write_file("jobs.csv", text.data);
    js_text_destroy(&text);
}

void make_random_shop(random_shop *shop, bool has_constraints, js_random *random) {
    *shop = (random_shop){.first_hour = draw(random, 0, 167), .has_constraints = has_constraints};
    shop->keep_queues = draw(random, 0, 3) == 0;
    for (int i = 0; i < MACHINES; i++) {
        draw_machine(&shop->machines[i], i, random);
    }
    for (int i = 0, release = 0; i < JOBS;
         i++, release += has_constraints && draw(random, 0, 2) == 0
                             ? 0
                             : draw(random, 0, has_constraints ? 20 : 7)) {
        draw_job(&shop->jobs[i], release, random);
    }
    if (has_constraints) {
        add_constraints(shop, random);
    }
    write_shop(shop);
    write_random_jobs(shop);
}

static void pin_step(shop_job *job, int step, js_random *random) {
    int machine = draw(random, 0, MACHINES - 1);
    while (job->planned[step][machine] == 0) {
        machine = (machine + 1) % MACHINES;
    }
    for (int m = 0; m < MACHINES; m++) {
        job->planned[step][m] = m == machine ? job->planned[step][m] : 0;
    }
    job->pinned[step] = job->release + draw(random, 1, 40);
}

void add_earliest_starts(random_shop *shop, bool with_pins, js_random *random) {
    shop->has_earliest_starts = true;
    for (shop_job *job = shop->jobs; job < shop->jobs + JOBS; job++) {
        for (int step = 0; step < STEPS; step++) {
            job->available[step] = draw(random, 0, 3) == 0 ? job->release + draw(random, 1, 30) : 0;
            if (with_pins && draw(random, 0, 9) == 0) {
                pin_step(job, step, random);
            }
        }
    }
    write_random_jobs(shop);
}

static bool holds(window w, int time) {
    return w.from <= time && time < w.to;
}

bool is_open_at(const random_shop *shop, int machine, int time) {
    const shop_machine *m = &shop->machines[machine];
    int since_a_shift = (shop->first_hour + time - m->opens + 168) % 168;
    return since_a_shift / 24 < m->days && since_a_shift % 24 < m->closes - m->opens &&
           !holds(m->maintenance, time);
}

bool is_broken_at(const random_shop *shop, int machine, int time) {
    const window *w = shop->machines[machine].breakdowns;
    return holds(w[0], time) || holds(w[1], time) || holds(w[2], time);
}

bool is_on_shift_at(const random_shop *shop, int member, int time) {
    window w = shop->shifts[member];
    int since_a_shift = (shop->first_hour + time - w.from + 168) % 168;
    return since_a_shift % 24 < w.to - w.from &&
           (since_a_shift / 24 < 6 || !shop->has_outside_steps || w.to - w.from == 24);
}

static bool is_sunday(const random_shop *shop, int time) {
    return ((shop->first_hour + time) % 168 + 168) % 168 / 24 == 6;
}

/* A transfer lot may end at half past. */
double delay_end(const random_shop *shop, shop_delay delay, double time) {
    time += delay.hours;
    for (int halves = 12 * delay.quarters;
         halves > 0 || (delay.quarters > 0 && is_sunday(shop, (int)time));) {
        halves -= !is_sunday(shop, (int)time);
        time += 0.5;
    }
    return time;
}

int delay_start(const random_shop *shop, shop_delay delay, int end) {
    for (int left = 6 * delay.quarters; left > 0;) {
        left -= !is_sunday(shop, --end);
    }
    return end - delay.hours;
}

double lag_end(const random_shop *shop, const shop_job *job, int step, double end) {
    return delay_end(shop, job->outside_after[step], delay_end(shop, job->waits[step], end));
}

double completion_of(const random_shop *shop, const shop_job *job, double last_end) {
    return lag_counts(job, STEPS - 1) ? lag_end(shop, job, STEPS - 1, last_end) : last_end;
}

unsigned held_needs(const random_shop *shop, int job, int step, int machine) {
    return shop->jobs[job].needs[step][machine] |
           (shop->has_constraints && machine == 0 ? 1U << TOOL : 0);
}
