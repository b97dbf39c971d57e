/* The planner's own times with operators, batches and overlap, against the simulator's. */
#include "plan/event_timing.h"
#include "plan/freeze.h"
#include "plan/neighbourhood.h"
#include "plan/plan.h"
#include "plan/runner.h"
#include "plan/timing.h"
#include "planned_shop.h"
#include "problem/instance/schedule_write.h"
#include "support/jobs.h"
#include "support/random_shop.h"

TestSuite(timing, .init = enter_scratch_folder, .fini = leave_scratch_folder);

enum { ROUNDS = 16, CHANGES = 150 };

typedef struct {
    js_order_book book;
    js_goal goal;
    js_plan_runner runner;
    js_sequence sequence;
    js_event_timing events;
    js_timing timing;
    bool has_events;
    js_neighbourhood neighbourhood;
} planner;

static void create_planner(planner *p, const js_instance *instance, bool freezes) {
    js_plan_settings settings = {{JS_ENGINE_INTERP, 1, .seed = 1}, .evaluations = 1};
    js_plan plan;
    js_text text = {0};
    js_order_book *book = &p->book;
    /* A plan that misses a pin has times too. */
    MUST((js_plan_create(&plan, instance, &settings, &failure) ||
          strstr(failure.message, "found no way")) &&
         js_order_book_create(book, instance, &failure));
    if (freezes) {
        js_schedule_write(instance, plan.schedule, &plan.holdings, (js_plan_columns){0}, &text);
        MUST(js_freeze(book, write_file("earlier.csv", text.data), "30h", &text, &failure));
    }
    MUST(js_goal_create(&p->goal, book, 0, &failure) &&
         js_runner_create(&p->runner, book, 1, &failure) &&
         js_sequence_create(&p->sequence, &book->pool, book, &failure) &&
         js_event_timing_create(&p->events, &book->pool, &p->sequence, &failure) &&
         js_neighbourhood_create(&p->neighbourhood, &book->pool, &p->sequence, &failure));
    js_open_times *open = NULL;
    MUST(js_open_times_create(&open, &book->pool, book, 50000, &failure) &&
         js_timing_create(&p->timing, &book->pool, &p->sequence, open, &failure));
    /* A plain book goes by events too if its tables of hours would be too large. */
    p->has_events = !js_suits_timing(book) || !(book->features & JS_HAS_BATCHES);
    js_steps_of_schedule(book, plan.schedule, p->sequence.steps);
    js_sequence_link(&p->sequence);
    MUST(js_run_steps(&p->runner, p->sequence.steps, &failure));
    js_sequence_set_times(&p->sequence, p->runner.schedule);
    js_text_destroy(&text);
    js_plan_destroy(&plan);
}

static void time_all(planner *p) {
    if (p->has_events) {
        cr_assert(js_time_all_events(&p->events));
    } else {
        js_time_all(&p->timing);
    }
}

/* Returns the simulator's weighted tardiness. */
static double compare_times(planner *p, size_t round, size_t change) {
    MUST(js_run_steps(&p->runner, p->sequence.steps, &failure));
    for (size_t position = 0; position < p->book.step_count; position++) {
        uint32_t at = p->sequence.steps[position].operation;
        js_times own = p->sequence.operations[at].times;
        js_placement theirs = p->runner.schedule[at];
        REQUIRE(own.start == theirs.start && own.end == theirs.end && own.setup == theirs.setup,
                "round %zu, change %zu: operation %u runs from %.17g to %.17g, not %.17g to %.17g",
                round, change, at, own.start, own.end, theirs.start, theirs.end);
    }
    return p->runner.result.tally.weighted_tardiness;
}

typedef struct {
    size_t kept, refused;
    size_t kept_against_estimate, refused_by_estimate;
    size_t timed, steps; /* for those that are kept */
    size_t books_with_events;
} counts;

/* Returns its effect on the objective. */
static double try_change(planner *p, const js_energy *energy, double limit, counts *count) {
    while (!js_make_random_change(&p->neighbourhood)) {
        js_undo_relocations(&p->sequence);
    }
    bool seems_worth = js_seems_worth_timing(&p->timing, energy, limit);
    bool is_kept = p->has_events ? js_time_change_by_events(&p->events, energy, limit)
                                 : js_time_change(&p->timing, energy, limit);
    js_effect effect = p->has_events ? p->events.effect : p->timing.effect;
    REQUIRE(is_kept ? effect.energy <= limit : limit < INFINITY, "a rise of %g", effect.energy);
    if (!is_kept) {
        js_undo_relocations(&p->sequence);
        count->refused++;
        count->refused_by_estimate += !seems_worth;
        return 0;
    }
    p->sequence.relocation_count = 0;
    count->kept++;
    count->kept_against_estimate += !seems_worth;
    count->timed += p->has_events ? p->events.floor.log_count : p->timing.log_count;
    count->steps += p->book.step_count;
    return effect.value.objective;
}

static void change_and_compare(js_instance *instance, size_t round, counts *count) {
    planner p;
    create_planner(&p, instance, round % 3 == 2);
    js_energy energy = {&p.goal, .objective_factor = 1};
    p.neighbourhood.random = (js_random){round};
    double value = 0;
    for (size_t i = 0; i < CHANGES; i++) {
        if (i % 50 == 0) {
            time_all(&p);
            js_sequence_follow_times(&p.sequence);
            time_all(&p);
            js_find_critical_paths(&p.neighbourhood, &energy);
            value = compare_times(&p, round, i);
        }
        value += try_change(&p, &energy, i % 4 == 0 ? INFINITY : 20, count);
        NEAR(value, compare_times(&p, round, i), 1e-6);
    }
    count->books_with_events += p.has_events;
    js_runner_destroy(&p.runner);
    js_order_book_destroy(&p.book);
    js_instance_destroy(instance);
}

static void expect_both_outcomes(const counts *count) {
    cr_expect_gt(count->kept, count->refused / 3);
    cr_expect_gt(count->refused, count->kept / 10);
}

Test(timing, by_events_gives_the_simulators_times_after_each_change) {
    js_random random = {23};
    counts count = {0};
    for (size_t round = 0; round < ROUNDS; round++) {
        random_shop shop;
        make_random_shop(&shop, round % 8 > 0, &random);
        change_and_compare(read_jobs_at("jobs.csv", "shop=shop.json"), round, &count);
    }
    expect_both_outcomes(&count);
    cr_expect_lt(count.timed, count.steps / 2, "a change should leave most times alone");
}

/* More operators than a word has bits, most of whom are alike and seldom there. */
static void write_shop_with_many_members(void) {
    js_text temps = {0};
    js_text shop = {0};
    for (int i = 0; i < 66; i++) {
        js_text_printf(&temps, "%s\"T%d\"", i > 0 ? ", " : "", i);
    }
    js_text_printf(
        &shop,
        "{\"machines\": 4, \"time_unit\": \"hours\", \"start\": \"2026-03-02 06:00\", "
        "\"resources\": {\"Operator\": [%s, \"A\", \"B\", \"C\"], \"Setter\": [\"C\", \"D\"], "
        "\"Tool\": 2}, \"batches\": [{\"machines\": 4, \"capacity\": 3}], \"setups\": "
        "[{\"time\": 0.7}], \"shifts\": [{\"resources\": [%s], \"days\": \"Mon-Fri\", "
        "\"from\": \"09:00\", \"to\": \"12:00\"}]}",
        temps.data, temps.data);
    write_file("shop.json", shop.data);
    js_text_destroy(&temps);
    js_text_destroy(&shop);
}

Test(timing, by_events_follows_work_in_process_and_work_that_takes_no_time) {
    js_random random = {24};
    counts count = {0};
    for (size_t round = 0; round < ROUNDS; round++) {
        random_shop shop;
        make_random_shop(&shop, true, &random);
        if (round % 8 < 2) {
            write_shop_with_many_members();
        }
        change_and_compare(read_running_jobs((time_kind){round % 2, true}, &random), round, &count);
    }
    expect_both_outcomes(&count);
}

Test(timing, the_estimate_stops_most_bad_changes_and_few_good_ones) {
    counts count = {0};
    write_file("scenario.json",
               "{\"shop\": \"" PROJECT_DIR "/examples/fabrication/shop.json\", "
               "\"arrival_gap\": 20, \"allowance\": 1.5, \"products\": [{\"name\": "
               "\"Body\", \"size\": {\"distribution\": \"uniform\", \"min\": 0.5, "
               "\"max\": 1.5}, \"route\": [{\"machines\": \"Lasers\", \"time\": 35, "
               "\"quantity\": 20, \"transfer_quantity\": 10}, {\"machines\": "
               "\"Brakes\", \"time\": 30}, {\"machines\": \"Welding\", \"time\": 35, "
               "\"needs\": \"Jig\"}, {\"machines\": \"Oven\", \"time\": 50}]}]}");
    for (size_t round = 0; round < 2; round++) {
        const char *jobs =
            SUCCEEDS("generate", "scenario.json", "--jobs", "50", "--seed", round ? "1" : "2")->out;
        change_and_compare(read_jobs(jobs, "shop=" PROJECT_DIR "/examples/fabrication/shop.json"),
                           round, &count);
    }
    expect_both_outcomes(&count);
    cr_expect_gt(count.refused_by_estimate, count.refused / 2);
    cr_expect_lt(count.kept_against_estimate, count.kept / 10);
}

/* Only the oven, the waits and the assemblies stay. */
static void keep_only_batches(random_shop *shop) {
    for (shop_job *job = shop->jobs; job < shop->jobs + JOBS; job++) {
        memset(job->needs, 0, sizeof job->needs);
        memset(job->setup_needs, 0, sizeof job->setup_needs);
        memset(job->overlaps, 0, sizeof job->overlaps);
        job->urgent = false;
        job->release /= 4;
    }
    write_random_jobs(shop);
    write_file("shop.json",
               "{\"machines\": 4, \"time_unit\": \"hours\", \"start\": \"2026-03-02 06:00\", "
               "\"shifts\": [{\"days\": \"Mon-Sat\", \"from\": \"06:00\", \"to\": \"22:00\"}], "
               "\"setups\": [{\"time\": 1}], \"transport\": [{\"time\": 1}], \"batches\": "
               "[{\"machines\": 3, \"capacity\": 2}, {\"machines\": 4, \"capacity\": 4}]}");
}

Test(timing, needs_no_events_for_batches_alone) {
    js_random random = {25};
    counts count = {0};
    for (size_t round = 0; round < ROUNDS; round++) {
        random_shop shop;
        make_random_shop(&shop, true, &random);
        keep_only_batches(&shop);
        change_and_compare(read_jobs_at("jobs.csv", "shop=shop.json"), round, &count);
    }
    cr_expect_eq(count.books_with_events, 0);
    expect_both_outcomes(&count);
}

Test(timing, both_ways_follow_earliest_starts_and_pins) {
    js_random random = {27};
    counts count = {0};
    for (size_t round = 0; round < ROUNDS; round++) {
        random_shop shop;
        make_random_shop(&shop, true, &random);
        add_earliest_starts(&shop, false, &random);
        if (round % 2) {
            keep_only_batches(&shop);
        }
        if (round % 8 > 1) {
            pin_as_planned(&shop, 12, &random);
        }
        change_and_compare(read_jobs_at("jobs.csv", "shop=shop.json"), round, &count);
    }
    cr_expect_eq(count.books_with_events, ROUNDS / 2);
    expect_both_outcomes(&count);
}
