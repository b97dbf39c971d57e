#include "support/random_shop.h"

#include "support/check.h"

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
    job->due = release + draw(random, 5, 60);
    job->weight = draw(random, 1, 4);
    job->family = draw(random, 0, FAMILIES - 1);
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
        text.data[text.length - 1] = ']';
    }
    js_text_add(&text, "}");
    write_file("shop.json", text.data);
    js_text_destroy(&text);
}

static void write_row(const shop_job *job, int number, int step, int machine, js_text *text) {
    js_text_printf(text, "%d,%d,%d,%d,%d,%d,%d,%d,%d,%d,", number, job->release, job->due,
                   job->weight, step + 1, machine + 1, job->planned[step][machine],
                   job->actual[step][machine], job->setup[step][machine], job->urgent);
    if (job->family > 0) {
        js_text_printf(text, "F%d", job->family);
    }
    js_text_add(text, ",");
    if (job->cancelled != NEVER) {
        js_text_printf(text, "%d", job->cancelled);
    }
    js_text_add(text, "\n");
}

static void write_jobs(const random_shop *shop) {
    js_text text = {0};
    js_text_add(&text, "job,release,due,weight,operation,machine,processing_time,actual_time,"
                       "setup_time,urgent,family,cancelled_at\n");
    for (int i = 0; i < JOBS * STEPS * MACHINES; i++) {
        int job = i / (STEPS * MACHINES);
        if (shop->jobs[job].planned[i / MACHINES % STEPS][i % MACHINES] > 0) {
            write_row(&shop->jobs[job], job, i / MACHINES % STEPS, i % MACHINES, &text);
        }
    }
    write_file("jobs.csv", text.data);
    js_text_destroy(&text);
}

void make_random_shop(random_shop *shop, js_random *random) {
    *shop = (random_shop){.first_hour = draw(random, 0, 167)};
    shop->keep_queues = draw(random, 0, 3) == 0;
    for (int i = 0; i < MACHINES; i++) {
        draw_machine(&shop->machines[i], i, random);
    }
    for (int i = 0, release = 0; i < JOBS; i++, release += draw(random, 0, 7)) {
        draw_job(&shop->jobs[i], release, random);
    }
    write_shop(shop);
    write_jobs(shop);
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
