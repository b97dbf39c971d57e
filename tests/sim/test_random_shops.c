/* Random shops with every feature at once: the simulator and the dispatcher against a literal
 * version of the manual. */
#include "eval/replication.h"
#include "jit/jit.h"
#include "jitshop/jitshop.h"
#include "problem/job_file/job_file.h"
#include "support/check.h"
#include "support/formulas.h"
#include "support/literal_features.h"

#include "support/feasibility.h"
#include <math.h>
#include <stdio.h>

TestSuite(shop_random, .init = enter_scratch_folder, .fini = leave_scratch_folder);

static random_shop shop;
static shop_history expected;

typedef struct {
    js_instance *instance;
    js_policy policy;
} example;

/* Deep random rules seldom hinge on any one terminal, so each gets turns nearly alone. */
static example next_example(js_random *random, size_t round) {
    static const js_read_options reading = {.values = {[JS_READ_SHOP] = "shop.json"}};
    static const char *const jsrs[] = {"-ST",
                                       "NTT",
                                       "-WINQ",
                                       "abs(ST - AST)",
                                       "abs(PT - APT)",
                                       "-OSLACK",
                                       "abs(OTDD - 9)",
                                       "XPT + NOC",
                                       "TOFF",
                                       "FWQ",
                                       "-LWQ",
                                       "TIQ",
                                       "abs(OSLACK)",
                                       "BF",
                                       "WAIT",
                                       "-RS",
                                       "RS",
                                       "NOP",
                                       "SW"};
    static const char *const mars[] = {"-WAT",
                                       "-WST",
                                       "WTT",
                                       "-WQT",
                                       "-WTW",
                                       "WRD",
                                       "-WRL",
                                       "WQD",
                                       "abs(JSLACK - 9 * JW)",
                                       "abs(JRPT - 8)",
                                       "WQS",
                                       "-WFT",
                                       "-(WFT + WPT + WST)",
                                       "WFT",
                                       "-WOFF",
                                       "abs(JOSLACK - 5)",
                                       "WOFF - WFT",
                                       "WBF",
                                       "-WLR",
                                       "WLR",
                                       "WTN",
                                       "WPT",
                                       "-WD"};
    make_random_shop(&shop, round % 4 >= 2, random);
    if (shop.has_constraints && round % 3 == 0) {
        js_random own = *random;
        add_earliest_starts(&shop, true, &own);
    }
    example drawn = {.instance = js_instance_read("jobs.csv", &reading, &failure)};
    MUST(drawn.instance);
    if (round % 2 == 0) {
        drawn.policy = policy_of(jsrs[round % JS_COUNT(jsrs)], mars[round % JS_COUNT(mars)]);
    } else {
        drawn.policy.rules[JS_JSR] = random_rule(random, JS_JSR, 3, false);
        drawn.policy.rules[JS_MAR] = random_rule(random, JS_MAR, 3, false);
    }
    drawn.policy.routing = js_random_below(random, 2) ? JS_PULL : JS_PUSH;
    if (shop.has_constraints && strstr(formula_of(&drawn.policy.rules[JS_MAR]), "WFT")) {
        drawn.policy.routing = JS_PUSH;
    }
    run_literal_shop(&expected, &shop, drawn.instance, &drawn.policy);
    return drawn;
}

static void end_example(example *drawn) {
    js_instance_destroy(drawn->instance);
    js_policy_destroy(&drawn->policy);
}

static bool same_time(double a, double b) {
    return a == b || (isnan(a) && isnan(b));
}

static void check_tally(const js_tally *tally) {
    size_t jobs = 0;
    double weighted_tardiness = 0;
    for (int job = 0; job < JOBS; job++) {
        const shop_job *j = &shop.jobs[job];
        if (j->cancelled == NEVER) {
            jobs++;
            double end = completion_of(&shop, j, expected.schedule[job * STEPS + STEPS - 1].end);
            weighted_tardiness += j->own_weight * fmax(end - j->own_due, 0);
        }
    }
    REQUIRE(tally->jobs == jobs, "%zu jobs count, not %zu", tally->jobs, jobs);
    NEAR(tally->weighted_tardiness, weighted_tardiness, 0);
}

Test(shop_random, both_engines_give_the_literal_schedule) {
    js_random random = {1};
    for (size_t round = 0; round < 2000; round++) {
        example drawn = next_example(&random, round);
        js_placement got[JOBS * STEPS];
        js_holdings holdings = {0};
        js_run_result result;
        MUST(js_schedule_instance(
            &(js_source){.instance = drawn.instance}, &drawn.policy,
            (js_evaluator_settings){round % 7 < 2 ? JS_ENGINE_JIT : JS_ENGINE_INTERP, .seed = 1},
            got, &holdings, &result, &failure));
        for (size_t i = 0; i < JS_COUNT(got); i++) {
            const js_placement *e = &expected.schedule[i];
            REQUIRE(got[i].machine == e->machine && same_time(got[i].start, e->start) &&
                        same_time(got[i].end, e->end) && same_time(got[i].setup_end, e->setup_end),
                    "round %zu, operation %zu: %u %g %g %g, not %u %g %g %g", round, i,
                    got[i].machine, got[i].start, got[i].setup_end, got[i].end, e->machine,
                    e->start, e->setup_end, e->end);
        }
        const char *fault = infeasibility(&shop, got, &holdings);
        REQUIRE(!fault, "round %zu: %s", round, fault);
        free(holdings.items);
        check_tally(&result.tally);
        end_example(&drawn);
    }
}

/* The literal shop does not know when a machine that has passed work over chooses again there. */
Test(shop_random, passing_work_over_keeps_all_constraints) {
    js_random random = {3};
    for (size_t round = 0; round < 200; round++) {
        example drawn = next_example(&random, 4 * round + 2);
        js_policy policy = policy_of("-PT", round % 2 ? "WFT" : "-(WFT + WPT + WST)");
        policy.routing = JS_PULL;
        js_placement got[JOBS * STEPS];
        js_holdings holdings = {0};
        js_run_result result;
        MUST(js_schedule_instance(&(js_source){.instance = drawn.instance}, &policy,
                                  (js_evaluator_settings){.seed = 1}, got, &holdings, &result,
                                  &failure));
        const char *fault = infeasibility(&shop, got, &holdings);
        REQUIRE(!fault, "round %zu: %s", round, fault);
        cr_expect_not_null(infeasibility(&shop, got, &(js_holdings){0}), "nobody served it");
        free(holdings.items);
        js_policy_destroy(&policy);
        end_example(&drawn);
    }
}

static const char *const names[MACHINES] = {"1", "2", "3", "4"};

static void add_moment(js_text *line, const char *key, int time) {
    if (time > 0) {
        js_text_printf(line, ", '%s': %d", key, time);
    }
}

/* The structs have no fields for outside steps and earliest starts. */
static void release_by_line(jitshop_dispatcher *d, const jitshop_event *event,
                            const jitshop_job_details *more, const shop_job *job) {
    js_text line = {0};
    js_text_printf(&line,
                   "{'event': 'released', 'more': true, 'time': %g, 'job': '%s', 'due': %d, "
                   "'weight': %d, 'urgent': %s, 'size': %d, 'family': '%s', 'after': [",
                   event->time, event->job, job->due, job->weight, job->urgent ? "true" : "false",
                   job->size, event->family);
    for (size_t i = 0; i < more->after_count; i++) {
        js_text_printf(&line, "%s'%s'", i > 0 ? ", " : "", more->after[i]);
    }
    js_text_add(&line, "], 'operations': [");
    const jitshop_candidate_details *own = more->candidates;
    for (int step = 0; step < STEPS; step++) {
        const jitshop_operation *operation = &event->operations[step];
        shop_delay before = step == 0 ? job->outside_first : (shop_delay){0};
        for (size_t i = 0; i < operation->candidate_count; i++, own++) {
            const jitshop_candidate *c = &operation->candidates[i];
            js_text_printf(&line,
                           "%s'%s': {'time': %g, 'setup': %g, 'needs': '%s', 'setup_needs': '%s', "
                           "'family': '%s', 'wait_after': %g, 'wait_after_workdays': %g, "
                           "'outside_after': %d, 'outside_after_workdays': %g, 'outside_before': "
                           "%d, 'outside_before_workdays': %g",
                           i > 0 ? ", " : "{", c->machine, c->time, c->setup, own->needs,
                           own->setup_needs, own->family, own->wait_after,
                           job->waits[step].quarters / 4.0, job->outside_after[step].hours,
                           job->outside_after[step].quarters / 4.0, before.hours,
                           before.quarters / 4.0);
            add_moment(&line, "available_at", job->available[step]);
            add_moment(&line, "pinned_at", job->pinned[step]);
            js_text_add(&line, "}");
        }
        js_text_add(&line, step + 1 < STEPS ? "}, " : "}]}");
    }
    for (char *quote = line.data; (quote = strchr(quote, '\''));) {
        *quote = '"';
    }
    char *answer = jitshop_dispatcher_answer(d, line.data, &public_failure);
    MUST(answer);
    free(answer);
    js_text_destroy(&line);
}

static void tell(jitshop_dispatcher *d, const diary_entry *entry) {
    static const jitshop_event_kind kinds[] = {
        [FINISHED] = JITSHOP_OPERATION_FINISHED, [TRANSFERRED] = JITSHOP_LOT_TRANSFERRED,
        [CANCELLED] = JITSHOP_JOB_CANCELLED,     [BROKE] = JITSHOP_MACHINE_DOWN,
        [REPAIRED] = JITSHOP_MACHINE_UP,         [RELEASED] = JITSHOP_JOB_RELEASED,
        [STARTED] = JITSHOP_OPERATION_STARTED};
    static const char *const families[FAMILIES] = {NULL, "F1", "F2", "F3"};
    char id[16];
    snprintf(id, sizeof id, "%d", entry->job);
    const shop_job *job = &shop.jobs[entry->job < 0 ? 0 : entry->job];
    jitshop_candidate candidates[STEPS][MACHINES];
    jitshop_operation operations[STEPS];
    jitshop_candidate_details details[STEPS * MACHINES];
    size_t detailed = 0;
    char part_ids[JOBS][16];
    const char *parts[JOBS];
    jitshop_job_details more = {details, parts, 0, job->size};
    for (int part = entry->job - job->parts; part < entry->job; part++) {
        snprintf(part_ids[part], sizeof *part_ids, "%d", part);
        parts[more.after_count] = part_ids[part];
        more.after_count += jitshop_dispatcher_job(d, part_ids[part]).stage != JITSHOP_JOB_ABSENT;
    }
    for (int step = 0; step < STEPS; step++) {
        size_t count = 0;
        for (int m = MACHINES - 1; m >= 0; m--) {
            if (job->planned[step][m] > 0) {
                details[detailed++] = (jitshop_candidate_details){
                    need_texts[job->needs[step][m]], need_texts[job->setup_needs[step][m]],
                    families[job->families[step]], job->waits[step].hours};
                candidates[step][count++] =
                    (jitshop_candidate){names[m], job->planned[step][m], job->setup[step][m]};
            }
        }
        operations[step] = (jitshop_operation){candidates[step], count};
    }
    jitshop_event event = {.kind = kinds[entry->what],
                           .time = entry->time,
                           .job = id,
                           .machine = entry->machine < 0 ? NULL : names[entry->machine],
                           .due = job->due,
                           .weight = job->weight,
                           .operations = operations,
                           .operation_count = STEPS,
                           .keep_queue = shop.keep_queues,
                           .urgent = job->urgent,
                           .family = families[job->families[0]]};
    if ((shop.has_outside_steps || shop.has_earliest_starts) && entry->what == RELEASED) {
        release_by_line(d, &event, &more, job);
        return;
    }
    MUST(shop.has_constraints && entry->what == RELEASED
             ? jitshop_dispatcher_release(d, &event, &more, &public_failure)
             : jitshop_dispatcher_tell(d, &event, &public_failure));
}

static bool was_decided(const jitshop_decision *decisions, size_t count, const diary_entry *entry) {
    static const jitshop_action actions[] = {[ROUTED] = JITSHOP_ROUTE,
                                             [STARTED] = JITSHOP_START,
                                             [PAUSED] = JITSHOP_PAUSE,
                                             [RESUMED] = JITSHOP_RESUME};
    bool found = false;
    for (const jitshop_decision *d = decisions; d < decisions + count; d++) {
        found |= d->action == actions[entry->what] && strtol(d->job, NULL, 10) == entry->job &&
                 strcmp(d->machine, names[entry->machine]) == 0;
    }
    return found;
}

/* It is asked only when something has happened, or when it wants to be. */
static const diary_entry *play_instant(jitshop_dispatcher *d, const diary_entry *entry,
                                       const diary_entry *end) {
    double now = fmin(entry->time, jitshop_dispatcher_wake_time(d));
    REQUIRE(entry->what < ROUTED || jitshop_dispatcher_wake_time(d) <= entry->time,
            "it would sleep through hour %d", entry->time);
    MUST(jitshop_dispatcher_tell(d, &(jitshop_event){.kind = JITSHOP_TIME_PASSED, .time = now},
                                 &public_failure));
    for (; entry < end && entry->time == now && entry->what < ROUTED; entry++) {
        tell(d, entry);
    }
    const jitshop_decision *decisions = NULL;
    size_t count = jitshop_dispatcher_decide(d, &decisions);
    size_t wanted = 0;
    for (; entry < end && entry->time == now; entry++, wanted++) {
        REQUIRE(was_decided(decisions, count, entry), "job %d at hour %d", entry->job, entry->time);
        if (entry->what == STARTED) {
            tell(d, entry);
        }
    }
    REQUIRE(count == wanted, "%zu decisions at hour %g, not %zu", count, now, wanted);
    return entry;
}

Test(shop_random, the_dispatcher_decides_the_same_also_across_restarts) {
    js_random random = {2};
    for (size_t round = 0; round < 600; round++) {
        example drawn = next_example(&random, round);

        jitshop_policy *policy = public_policy_of(&drawn.policy);
        jitshop_dispatcher *d =
            jitshop_dispatcher_create(policy, names, MACHINES, 0, NULL, &public_failure);
        MUST(d && jitshop_dispatcher_read_shop(d, "shop.json", &public_failure));
        const diary_entry *end = expected.diary + expected.entries;
        for (const diary_entry *entry = expected.diary; entry < end;) {
            entry = play_instant(d, entry, end);
            size_t chance = js_random_below(&random, 16);
            if (chance == 0) {
                char *state = jitshop_dispatcher_save(d, &public_failure);
                jitshop_dispatcher_destroy(d);
                d = jitshop_dispatcher_restore(policy, state, NULL, 0, NULL, &public_failure);
                free(state);
            }
            MUST(d &&
                 (chance != 1 || jitshop_dispatcher_read_shop(d, "shop.json", &public_failure)));
        }
        jitshop_dispatcher_destroy(d);
        jitshop_policy_destroy(policy);

        end_example(&drawn);
    }
}

static void tell_both(jitshop_dispatcher *const *both, diary_entry entry) {
    tell(both[0], &entry);
    tell(both[1], &entry);
}

/* This floor keeps to no planned time, so the end of a paused operation may be refused. */
static void report_hour(jitshop_dispatcher *const *both, int hour, js_random *random) {
    for (int m = 0; m < MACHINES; m++) {
        jitshop_machine_status status = jitshop_dispatcher_machine(both[0], (size_t)m);
        if (status.running && js_random_below(random, 3) == 0) {
            jitshop_event event = {JITSHOP_OPERATION_FINISHED, hour, .machine = names[m]};
            cr_expect_eq(jitshop_dispatcher_tell(both[0], &event, &public_failure),
                         jitshop_dispatcher_tell(both[1], &event, &public_failure));
        }
        if (status.down != is_broken_at(&shop, m, hour)) {
            tell_both(both, (diary_entry){.what = status.down ? REPAIRED : BROKE,
                                          .time = hour,
                                          .job = -1,
                                          .machine = m});
        }
    }
    for (int job = 0; job < JOBS; job++) {
        if (shop.jobs[job].release == hour) {
            tell_both(both,
                      (diary_entry){.what = RELEASED, .time = hour, .job = job, .machine = -1});
        }
    }
}

/* It is refused if the job is not there, or that operation has started. */
static void report_material(jitshop_dispatcher *const *both, int hour, js_random *random) {
    char id[16];
    snprintf(id, sizeof id, "%zu", js_random_below(random, JOBS / 2));
    jitshop_event event = {JITSHOP_MATERIAL_DUE, hour, id,
                           .operation = js_random_below(random, STEPS + 1)};
    event.due = hour + 4.0 * (double)js_random_below(random, 3);
    bool is_taken = jitshop_dispatcher_tell(both[0], &event, &public_failure);
    cr_expect_eq(jitshop_dispatcher_tell(both[1], &event, &public_failure), is_taken);
    if (is_taken && event.operation == 0 && event.due > hour) {
        cr_expect_eq(jitshop_dispatcher_job(both[0], id).stage, JITSHOP_JOB_WAITING);
    }
}

/* Returns how often the rules were overruled. */
static size_t decide_alike(jitshop_dispatcher *const *both, int hour) {
    char line[64];
    snprintf(line, sizeof line, "{\"event\": \"tick\", \"time\": %d}", hour);
    char *answers[] = {jitshop_dispatcher_answer(both[0], line, &public_failure),
                       jitshop_dispatcher_answer(both[1], line, &public_failure)};
    MUST(answers[0] && answers[1]);
    REQUIRE(strcmp(answers[0], answers[1]) == 0, "at hour %d:\n%s%s", hour, answers[0], answers[1]);
    REQUIRE(!*jitshop_dispatcher_event_notes(both[0]), "%s", jitshop_dispatcher_event_notes(*both));
    free(answers[0]);
    free(answers[1]);
    size_t overruled = 0;
    for (size_t i = 0; jitshop_dispatcher_verdict(both[0], i).job; i++) {
        overruled += jitshop_dispatcher_verdict(both[0], i).overruled;
    }
    for (int m = 0; m < MACHINES; m++) {
        const char *advised = jitshop_dispatcher_machine(both[0], (size_t)m).advised;
        if (advised) {
            tell_both(both, (diary_entry){.what = STARTED,
                                          .time = hour,
                                          .job = (int)strtol(advised, NULL, 10),
                                          .machine = m});
        }
    }
    return overruled;
}

Test(shop_random, rollouts_in_a_dispatcher_repeat_across_restarts_and_threads) {
    js_random random = {4};
    size_t overruled = 0;
    for (size_t round = 0; round < 32; round++) {
        example drawn = next_example(&random, round);
        jitshop_arrivals *arrivals = jitshop_arrivals_read(
            "jobs.csv", &(jitshop_reading){.shop = "shop.json"}, &public_failure);
        jitshop_policy *rules = public_policy_of(&drawn.policy);
        jitshop_policy *policy = jitshop_policy_with_rollouts(
            rules, &(jitshop_rollouts){4, .arrivals = round % 3 ? arrivals : NULL},
            &public_failure);
        const jitshop_options options[] = {{.threads = 1}, {.threads = 2}};
        jitshop_dispatcher *both[2];
        for (size_t i = 0; i < 2; i++) {
            both[i] = jitshop_dispatcher_create_for_shop(policy, "shop.json", 0, &options[i],
                                                         &public_failure);
            MUST(both[i]);
        }
        for (int hour = 0; hour < 150; hour++) {
            report_hour(both, hour, &random);
            if (round % 8 >= 5) {
                report_material(both, hour, &random);
            }
            overruled += decide_alike(both, hour);
            if (js_random_below(&random, 8) == 0) {
                char *state = jitshop_dispatcher_save(both[1], &public_failure);
                jitshop_dispatcher_destroy(both[1]);
                MUST(both[1] = jitshop_dispatcher_restore(policy, state, NULL, 0, &options[1],
                                                          &public_failure));
                free(state);
            }
        }
        jitshop_dispatcher_destroy(both[0]);
        jitshop_dispatcher_destroy(both[1]);
        jitshop_policy_destroy(policy);
        jitshop_policy_destroy(rules);
        jitshop_arrivals_destroy(arrivals);
        end_example(&drawn);
    }
    cr_expect_gt(overruled, 100);
}
