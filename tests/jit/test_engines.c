/* Both engines, at every level, against plain recursion over the tree. */
#include "jit/jit.h"
#include "rule/column_code.h"
#include "rule/interpret.h"
#include "support/check.h"
#include "support/formulas.h"

#include <math.h>

enum { RULES = 1500, DECISIONS = 40, MAX_ROWS = 19, LONG_ROWS = 70, MACHINES = LONG_ROWS };

/* Few distinct values, so that ties are common. Some decisions stay finite throughout. */
static double awkward_value(js_random *random, bool wild) {
    static const double tame[] = {0, 0, 1, 2, 3, 0.5, 7, 100};
    static const double extreme[] = {-0.0, -1, INFINITY, -INFINITY, NAN, 1e308, 5e-324};
    if (wild && js_random_below(random, 4) == 0) {
        return extreme[js_random_below(random, JS_COUNT(extreme))];
    }
    size_t pick = js_random_below(random, JS_COUNT(tame) + 2);
    return pick < JS_COUNT(tame) ? tame[pick] : 50 * js_random_unit(random);
}

typedef struct {
    double now;
    uint32_t count;
    js_waiting queue[LONG_ROWS];
    js_operation operations[LONG_ROWS];
    js_candidate candidates[LONG_ROWS];
    js_machine machines[MACHINES];
    double free_at[MACHINES];
    js_shop_view shop;
} decision;

static void fill_row(decision *d, uint32_t i, size_t job, js_random *random, size_t flexibility,
                     bool wild, uint32_t rows) {
    double v[28];
    for (size_t k = 0; k < JS_COUNT(v); k++) {
        v[k] = awkward_value(random, wild);
    }
    js_operation *operation = &d->operations[i];
    *operation =
        (js_operation){.release = v[0],
                       .due = v[1],
                       .weight = v[2],
                       .operation_due = v[3],
                       .later_work = v[4],
                       .next_time = v[5],
                       .candidate_count = (uint16_t)(1 + js_random_below(random, 3) * 20000),
                       .operations_left = (uint16_t)(1 + js_random_below(random, 3) * 20000)};
    double least = INFINITY;
    for (size_t k = 0; k < JS_LOOKAHEAD; k++) {
        operation->next_machines[k] = k < flexibility ? (uint16_t)js_random_below(random, MACHINES)
                                                      : operation->next_machines[0];
        least = fmin(least, d->free_at[operation->next_machines[k]]);
    }
    d->queue[i] = (js_waiting){.time = v[6],
                               .joined = v[7],
                               .operation = operation,
                               .ticket = (uint64_t)job << 32 | i,
                               .random = v[8],
                               .next_free_at = least,
                               .setup = v[14],
                               .next_transport = v[15],
                               .open_slack = v[19],
                               .open_to_due = v[20],
                               .extra_time = v[21],
                               .time_off = v[22],
                               .family_work = v[23],
                               .later_load = v[24],
                               .batch_fill = v[25],
                               .wait_after = v[26],
                               .resource_share = v[27],
                               .open_parts = v[16],
                               .sibling_work = v[17],
                               .next_inbound = v[18]};
    d->candidates[i] = (js_candidate){v[9], rows - d->count + i};
    d->machines[i] = (js_machine){.busy_until = v[10],
                                  .queued = (uint32_t)js_random_below(random, 3),
                                  .started = (uint32_t)js_random_below(random, 3),
                                  .started_work = v[11],
                                  .started_wait = v[12],
                                  .joined_sum = v[13]};
    d->machines[i].offer =
        (js_offer){v[16], v[17], v[18], v[25], v[26], v[27], v[19], v[20], v[21], v[22]};
}

static void make_decision(decision *d, js_random *random, size_t flexibility, uint32_t rows) {
    bool wild = js_random_below(random, 2);
    size_t jobs[LONG_ROWS];
    js_random_permutation(random, jobs, rows);
    d->now = awkward_value(random, false);
    d->count = 1 + (uint32_t)js_random_below(random, js_random_below(random, 2) ? 5 : rows);
    for (size_t i = 0; i < MACHINES; i++) {
        d->free_at[i] = awkward_value(random, false);
    }
    for (uint32_t i = 0; i < rows; i++) {
        fill_row(d, i, jobs[i], random, flexibility, wild, rows);
    }
    d->shop = (js_shop_view){.machines = d->machines, .free_at = d->free_at};
    d->shop.mean_queued_time = awkward_value(random, wild);
    d->shop.mean_queued_setup = awkward_value(random, wild);
    d->shop.routed_due = awkward_value(random, wild);
    d->shop.routed_weight = awkward_value(random, wild);
    d->shop.routed_later_work = awkward_value(random, wild);
    d->shop.queue_length = awkward_value(random, wild);
    d->shop.queue_work = awkward_value(random, wild);
    d->shop.routed_release = awkward_value(random, wild);
    d->shop.routed_next_time = awkward_value(random, wild);
    d->shop.routed_later_operations = awkward_value(random, wild);
}

static double time_beyond(double time, double now) {
    return time > now ? time - now : 0;
}

static double sequencing_priority(const js_rule *rule, const decision *d, size_t i) {
    const js_waiting *row = &d->queue[i];
    const js_operation *o = row->operation;
    const named_value terminals[] = {
        {"PT", row->time},
        {"OL", o->operations_left},
        {"RPT", row->time + o->later_work},
        {"TIS", d->now - o->release},
        {"TIQ", d->now - row->joined},
        {"TDD", o->due - d->now},
        {"SLACK", (o->due - d->now) - (row->time + o->later_work)},
        {"TOD", o->operation_due - d->now},
        {"W", o->weight},
        {"NPT", o->next_time},
        {"WINQ", time_beyond(row->next_free_at, d->now)},
        {"APT", d->shop.mean_queued_time},
        {"RND", row->random},
        {"ST", row->setup},
        {"AST", d->shop.mean_queued_setup},
        {"NTT", row->next_transport},
        {"OSLACK", row->open_slack},
        {"OTDD", row->open_to_due},
        {"XPT", row->extra_time},
        {"TOFF", row->time_off},
        {"NOC", o->candidate_count},
        {"FWQ", row->family_work},
        {"LWQ", row->later_load},
        {"BF", row->batch_fill},
        {"WAIT", row->wait_after},
        {"RS", row->resource_share},
        {"NOP", row->open_parts},
        {"SW", row->sibling_work},
        {"NIQ", d->shop.queue_length},
        {"QPT", d->shop.queue_work},
        {"XWINQ", time_beyond(row->next_free_at, d->now) + row->next_inbound},
        {NULL, 0},
    };
    return literal_priority(rule, terminals);
}

static double assignment_priority(const js_rule *rule, const decision *d, size_t i) {
    const js_machine *m = &d->machines[d->candidates[i].machine];
    const js_offer *offer = &d->machines[d->candidates[i].machine].offer;
    double free_at = d->free_at[d->candidates[i].machine];
    double work = time_beyond(free_at, d->now);
    double remaining = d->candidates[i].time + d->shop.routed_later_work;
    double waited = m->queued * d->now - m->joined_sum;
    double busy = m->started_work - time_beyond(m->busy_until, d->now);
    const named_value terminals[] = {
        {"WQT", work},
        {"WQS", m->queued},
        {"WQD", waited},
        {"WPT", d->candidates[i].time},
        {"WTW", busy},
        {"WD", d->now - busy},
        {"WRL", d->now > 0 ? (m->started_wait + waited) / d->now : 0},
        {"WTN", m->started},
        {"WU", d->now > 0 ? busy / d->now : 0},
        {"WRD", m->started > 0 ? m->started_wait / m->started : 0},
        {"WST", offer->setup},
        {"WTT", offer->transport},
        {"WAT", work + offer->closed},
        {"JW", d->shop.routed_weight},
        {"JRPT", remaining},
        {"JSLACK", (d->shop.routed_due - d->now) - remaining},
        {"WFT", offer->free_in},
        {"WOFF", offer->time_off},
        {"JOSLACK", offer->open_slack},
        {"WBF", offer->batch_fill},
        {"WLR", offer->lacks},
        {"WIQ",
         (free_at > d->now ? free_at : d->now) - (m->busy_until > d->now ? m->busy_until : d->now)},
        {"MWT", d->now - m->busy_until + offer->idle},
        {"JNPT", d->shop.routed_next_time},
        {"JNOR", d->shop.routed_later_operations},
        {"JTIS", d->now - d->shop.routed_release},
        {"WDN", offer->delay},
        {NULL, 0},
    };
    return literal_priority(rule, terminals);
}

typedef struct {
    size_t ties;
    size_t hopeless; /* every priority was NaN or minus infinity */
} coverage;

static uint32_t expected_choice(const js_rule *rule, const decision *d, coverage *seen) {
    uint32_t best = 0;
    double best_priority = 0;
    bool tied = false;
    for (uint32_t i = 0; i < d->count; i++) {
        bool sequencing = rule->kind == JS_JSR;
        double priority =
            sequencing ? sequencing_priority(rule, d, i) : assignment_priority(rule, d, i);
        if (i == 0 || priority > best_priority) {
            best = i;
            best_priority = priority;
            tied = false;
        } else if (priority == best_priority) {
            tied = true;
            best = sequencing && d->queue[i].ticket < d->queue[best].ticket ? i : best;
        }
    }
    seen->ties += tied;
    seen->hopeless += tied && best_priority == -INFINITY;
    return best;
}

static size_t flexibility_for(size_t rule) {
    return 1 + rule / 2 % (JS_LOOKAHEAD + 1);
}

static void check_rule(const js_rule *rule, size_t flexibility, js_chooser chooser,
                       js_random *random, coverage *seen) {
    for (size_t i = 0; i < DECISIONS; i++) {
        decision d;
        make_decision(&d, random, flexibility, MAX_ROWS);
        const void *rows =
            rule->kind == JS_JSR ? (const void *)d.queue : (const void *)d.candidates;
        uint32_t chosen = chooser.choose(rows, d.count, d.now, &d.shop, chooser.context);
        uint32_t expected = expected_choice(rule, &d, seen);
        REQUIRE(chosen == expected, "%s chose row %u of %u, not %u", formula_of(rule), chosen,
                d.count, expected);
    }
}

/* The interpreter when `level` is NULL. All engines meet the same rules and queues. */
static void check_engine(const js_jit_level *level,
                         js_chooser (*interpreter)(const js_bytecode *)) {
    static js_rule rules[RULES];
    static js_program programs[RULES];
    static const js_program *pointers[RULES];
    static js_chooser choosers[RULES];
    js_random random = {4};
    for (size_t i = 0; i < RULES; i++) {
        rules[i] = random_rule(&random, i % 2, 1 + i % 7, true);
        MUST(js_program_create(&programs[i], &rules[i], flexibility_for(i), &failure));
        pointers[i] = &programs[i];
    }
    js_jit *jit = js_jit_create(&failure);
    MUST(jit);
    js_jit_batch *batch =
        level ? js_jit_compile(jit, pointers, RULES, *level, choosers, &failure) : NULL;
    MUST(batch || !level);

    coverage seen = {0};
    for (size_t i = 0; i < RULES; i++) {
        js_bytecode *bytecode = js_bytecode_create(&programs[i], &failure);
        MUST(bytecode);
        check_rule(&rules[i], flexibility_for(i), level ? choosers[i] : interpreter(bytecode),
                   &random, &seen);
        js_bytecode_destroy(bytecode);
        js_program_destroy(&programs[i]);
        js_rule_destroy(&rules[i]);
    }
    cr_assert(seen.ties > 5000 && seen.hopeless > 200, "%zu ties, %zu hopeless", seen.ties,
              seen.hopeless);
    js_jit_batch_destroy(batch);
    js_jit_destroy(jit);
}

Test(engines, the_interpreter_chooses_as_the_formula_says) {
    check_engine(NULL, js_bytecode_chooser);
}

Test(engines, the_portable_interpreter_chooses_as_the_formula_says) {
    check_engine(NULL, js_bytecode_portable_chooser);
}

Test(engines, quick_code_chooses_as_the_formula_says) {
    check_engine(&(js_jit_level){JS_JIT_QUICK}, NULL);
}

Test(engines, optimised_code_chooses_as_the_formula_says) {
    check_engine(&(js_jit_level){JS_JIT_OPTIMISED}, NULL);
}

Test(engines, vector_code_chooses_as_the_formula_says) {
    check_engine(&(js_jit_level){JS_JIT_VECTOR}, NULL);
}

enum { COLUMN_RULES = 300, STRIDE = 3 * JS_COLUMN_GROUP };

/* The rows after the queue's end are there too, and must not be chosen. */
static void check_columns(const js_rule *rule, const js_split_program *split, size_t flexibility,
                          const js_chooser *choosers, size_t count, js_random *random,
                          coverage *seen) {
    static _Alignas(64) double values[JS_MOST_COLUMNS][STRIDE];
    static decision d;
    const double *columns[JS_MOST_COLUMNS];
    make_decision(&d, random, flexibility, LONG_ROWS);
    for (size_t i = 0; i < LONG_ROWS; i++) {
        js_split_fill(split, &d.queue[i], &values[0][0] + i, STRIDE);
        for (size_t k = 0; k < split->prepared_count; k++) {
            memcpy(&values[1 + split->kept_count + k][i],
                   (const char *)&d.queue[i] + js_inputs[split->prepared[k]].offset,
                   sizeof(double));
        }
    }
    for (size_t i = 0; i < JS_MOST_COLUMNS; i++) {
        columns[i] = values[i];
    }
    uint32_t expected = expected_choice(rule, &d, seen);
    for (const js_chooser *c = choosers; c < choosers + count; c++) {
        uint32_t chosen = c->choose((const void *)columns, d.count, d.now, &d.shop, c->context);
        REQUIRE(chosen == expected, "engine %td: %s chose row %u of %u, not %u", c - choosers,
                formula_of(rule), chosen, d.count, expected);
    }
    double priority = js_split_priority(split, d.queue, d.now, &d.shop);
    REQUIRE((isnan(priority) ? -INFINITY : priority) == sequencing_priority(rule, &d, 0), "%s",
            formula_of(rule));
}

Test(engines, all_choose_in_columns_as_the_formula_says) {
    js_random random = {5};
    js_jit *jit = js_jit_create(&failure);
    MUST(jit);
    coverage seen = {0};
    for (size_t i = 0; i < COLUMN_RULES; i++) {
        js_rule rule = random_rule(&random, JS_JSR, 1 + i % 7, true);
        js_program program;
        js_split_program split;
        MUST(js_program_create(&program, &rule, flexibility_for(i), &failure) &&
             js_program_split(&split, &program, &failure) && split.rest.length > 0);
        js_chooser choosers[2 + JS_AVX512];
        js_column_code *code = js_column_code_create(&split, &failure);
        js_jit_batch *batch = js_jit_compile(jit, &(const js_program *){&split.rest}, 1,
                                             JS_JIT_COLUMNS, choosers, &failure);
        MUST(code && batch);
        size_t count = 1;
        for (js_vectors vectors = 0; vectors <= js_widest_vectors(); vectors++) {
            choosers[count++] = (js_chooser){js_column_interpreter(vectors), .context = code};
        }
        for (size_t k = 0; k < DECISIONS; k++) {
            check_columns(&rule, &split, flexibility_for(i), choosers, count, &random, &seen);
        }
        js_jit_batch_destroy(batch);
        free(code);
        js_split_program_destroy(&split);
        js_program_destroy(&program);
        js_rule_destroy(&rule);
    }
    cr_assert(seen.ties > 1000 && seen.hopeless > 40, "%zu ties, %zu hopeless", seen.ties,
              seen.hopeless);
    js_jit_destroy(jit);
}

Test(engines, a_split_keeps_what_is_costly_and_fixed_and_nothing_else) {
    js_rule rule = rule_of(JS_JSR, "(TIS - WINQ) / (PT / W) - TIS * PT - TIS * (PT + 2)");
    js_program program;
    js_split_program split;
    MUST(js_program_create(&program, &rule, 3, &failure) &&
         js_program_split(&split, &program, &failure));
    cr_expect_eq(split.kept_count, 3, "the release, PT / W and PT");
    cr_expect(split.prepared_count == 1 && split.prepared[0] == JS_INPUT_NEXT_FREE_AT);
    js_split_program_destroy(&split);
    js_program_destroy(&program);
    js_rule_destroy(&rule);
}
