/* The limits of docs/reference/limits.md, from both sides where that is cheap. */
#include "front/front_file.h"
#include "support/program.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

TestSuite(limits, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define RULES "--jsr", "SPT", "--mar", "WPT"

static void repeat(js_text *text, const char *part, size_t times) {
    for (size_t i = 0; i < times; i++) {
        js_text_add(text, part);
    }
}

static void save(const char *path, js_text *text) {
    write_file(path, text->data);
    js_text_destroy(text);
}

Test(limits, a_file_that_is_too_large_is_refused_unread) {
    run_tool(WORDS("truncate", "-s", "4000000001", "jobs.csv"));
    REJECTS("jobs.csv: this file is over the limit of 4000 MB", "simulate", "jobs.csv", RULES);
    run_tool(WORDS("truncate", "-s", "500000001", "a.json"));
    REJECTS("a.json: this file is over the limit of 500 MB", "train", "a.json", "--out", "a");
    REJECTS("a.json: this file is over the limit of 500 MB", "evaluate", "--front", "a.json");
}

/* As `metrics` has it, which must read a file to tell a front from a table. */
Test(limits, json_that_is_already_in_memory_has_the_same_limit) {
    enum { BYTES = 500000001 };
    char *text = calloc(BYTES + 1, 1);
    cr_assert_not_null(text);
    memset(text, ' ', BYTES);
    js_policy_set front = {0};
    cr_expect_not(js_front_parse(&front, "a.json", text, &failure));
    HAS_TEXT(failure.message, "a.json: this JSON is over the limit of 500 MB");
    js_policy_set_destroy(&front);
    free(text);
}

Test(limits, json_says_when_it_nests_too_deep_or_holds_a_nul) {
    js_text text = {0};
    js_text_add(&text, "{\"description\": \"[[\\\"[\",\n\"seed\": ");
    repeat(&text, "[", 100000);
    save("deep.json", &text);
    REJECTS("deep.json:2: lists and objects may nest 1000 levels at most", "train", "deep.json",
            "--out", "a");
    write_file("nul.json", "{\"description\": \"\\\\u0000\",\n\"method\": \"auto\\u0000x\"}");
    REJECTS("nul.json:2: no name may hold \\u0000", "train", "nul.json", "--out", "a");
}

static void write_one_operation(size_t machines) {
    js_text text = {0};
    js_text_add(&text, "job,operation,machine,processing_time\n");
    for (size_t i = machines; i > 0; i--) {
        js_text_printf(&text, "A,1,M%zu,%d\n", i, i == 700 || i == 60000 ? 3 : 5);
    }
    save("jobs.csv", &text);
}

Test(limits, an_operation_may_choose_among_all_machines) {
    write_one_operation(65000);
    HAS_TEXT(SUCCEEDS("simulate", "jobs.csv", RULES, "--schedule", "-")->out, "A,1,M700,0,3\n");
    write_one_operation(65001);
    REJECTS("jobs.csv:65002: a shop may have 65000 machines at most", "simulate", "jobs.csv",
            RULES);
}

Test(limits, the_largest_formulas_run_on_both_engines) {
    static const char jobs[] = PROJECT_DIR "/examples/jobs.csv";
    SUCCEEDS("simulate", jobs, RULES, "--schedule", "spt.csv");
    js_text longest = {0};
    js_text deepest = {0};
    js_text_add(&longest, "-PT");
    repeat(&longest, "-PT", 2047);
    repeat(&deepest, "(", 254);
    js_text_add(&deepest, "-PT");
    repeat(&deepest, ")", 254);
    const char *const formulas[] = {longest.data, deepest.data};
    for (size_t i = 0; i < 4; i++) {
        SUCCEEDS("simulate", jobs, "--jsr-formula", formulas[i / 2], "--mar", "WPT", "--engine",
                 i % 2 ? "jit" : "interp", "--schedule", "own.csv");
        cr_expect(same_content("own.csv", "spt.csv"), "case %zu", i);
    }
    js_text_add(&longest, "-PT");
    REJECTS("4096 nodes at most", "simulate", jobs, "--jsr-formula", longest.data, "--mar", "WPT");
    js_text_destroy(&longest);
    repeat(&longest, "(", 100000);
    REJECTS("256 levels at most", "simulate", jobs, "--jsr-formula", longest.data, "--mar", "WPT");
    js_text_destroy(&longest);
    js_text_destroy(&deepest);
}

Test(limits, counts_are_checked_before_any_work) {
    REJECTS("'population' must be", "train", "--out", "a", "--set", "population=100001");
    REJECTS("'measured_jobs' must be", "train", "--out", "a", "--set", "measured_jobs=100000001");
    REJECTS("1000000 is the most", "train", "--out", "a", "--set", "collaboration=complete",
            "--set", "population=501");
}

Test(limits, the_dispatcher_refuses_an_endless_line_and_goes_on) {
    js_text text = {0};
    repeat(&text, "          ", 2000001);
    js_text_add(&text, "x\n{\"event\": \"released\", \"time\": 0, \"job\": \"A\", \"due\": 9, "
                       "\"operations\": [{\"Saw\": 1}]}\n");
    const outcome *run = feed_program(text.data, WORDS("dispatch", RULES, "--machines", "Saw"));
    HAS_TEXT(run->out, "a line may have 20 MB at most");
    HAS_TEXT(run->out, "\"Saw\"");
    cr_expect_eq(count_lines(run->out), 2);
    js_text_destroy(&text);
}

static void write_shop_with_group(size_t machines, const char *more) {
    js_text text = {0};
    js_text_add(&text, "{\"groups\": {\"All\": [\"M1\"");
    for (size_t i = 2; i <= machines; i++) {
        js_text_printf(&text, ",\"M%zu\"", i);
    }
    js_text_printf(&text, "]}%s}", more);
    save("shop.json", &text);
}

/* Each row has its number, and then `rest`. */
static void write_rows(const char *path, const char *start, size_t count, const char *rest) {
    js_text text = {0};
    js_text_add(&text, start);
    for (size_t i = 1; i <= count; i++) {
        js_text_printf(&text, "%zu,%s\n", i, rest);
    }
    save(path, &text);
}

/* 1,667 rows of 60,000 are the first to pass 100,000,000, and so are 5,001 of 20,000. */
Test(limits, groups_lists_and_routings_are_counted_before_they_are_written_out) {
#define LIMIT "a file of jobs may have 100000000 candidates at most"
    write_shop_with_group(60000, "");
    write_rows("jobs.csv", "job,operation,machine,processing_time\n", 40000, "1,All,5");
    REJECTS("jobs.csv:1668: " LIMIT, "simulate", "jobs.csv", "--shop", "shop.json", RULES);
    write_rows("jobs.csv", "job,operation,machine,processing_time\n", 40000, "1,M1-M60000,5");
    REJECTS("jobs.csv:1668: " LIMIT, "simulate", "jobs.csv", "--shop", "shop.json", RULES);
    write_rows("orders.csv", "job,product\n", 20000, "P");
    write_rows("routings.csv", "operation,product,machine,processing_time\n", 20000, "P,M1,5");
    REJECTS("orders.csv:5002: " LIMIT, "simulate", "orders.csv", "--routings", "routings.csv",
            RULES);
}

Test(limits, the_dispatcher_counts_a_jobs_candidates_first) {
    write_shop_with_group(60000, "");
    js_text text = {0};
    js_text_add(&text, "{\"event\": \"released\", \"time\": 0, \"job\": \"A\", \"due\": 9, "
                       "\"operations\": [");
    repeat(&text, "{\"All\": 1},", 39999);
    js_text_add(&text, "{\"All\": 1}]}\n");
    HAS_TEXT(feed_program(text.data, WORDS("dispatch", RULES, "--shop", "shop.json"))->out,
             "a job may have 10000000 candidates at most, and job 'A' has 2400000000");
    js_text_destroy(&text);
}

Test(limits, tables_of_setups_are_counted_first) {
    js_text setups = {0};
    js_text_add(&setups, ",\n\"setups\": [");
    for (size_t i = 1; i <= 1000; i++) {
        js_text_printf(&setups, "{\"machines\": \"M%zu\", \"to\": \"F%zu\", \"time\": 1}%s", i, i,
                       i < 1000 ? "," : "]");
    }
    write_shop_with_group(1000, setups.data);
    write_one_operation(1);
    REJECTS("shop.json:2: the tables of set-ups may hold 250000000 times at most", "simulate",
            "jobs.csv", "--shop", "shop.json", RULES);
    js_text_destroy(&setups);
}

Test(limits, transfer_lots_are_counted_before_any_run) {
    js_text text = {0};
    js_text_add(&text, "job,operation,machine,processing_time,quantity,transfer_quantity\n");
    for (size_t i = 0; i < 102000; i++) {
        js_text_printf(&text, "J%zu,%zu,M%zu,5,1000,1\n", i / 51000, i % 51000 + 1, i % 2);
    }
    save("jobs.csv", &text);
    REJECTS("jobs.csv:102001: an instance may have 100000000 transfer lots at most", "simulate",
            "jobs.csv", RULES);
}

Test(limits, a_time_that_is_worked_out_is_refused_and_not_cut) {
    write_file("jobs.csv", "job,operation,machine,time_per_piece,quantity\n"
                           "A,1,M1,1e7,1e8\nB,1,M1,1e10,1e10\n");
    REJECTS("jobs.csv:3: for job 'B' this time comes to 1e+20", "simulate", "jobs.csv", RULES);
    write_file("orders.csv", "job,product,quantity\nA,P,1\nB,P,4e9\n");
    write_file("routings.csv", "product,operation,machine,time_per_piece\nP,1,M1,1\nP,2,M1,1e6\n");
    REJECTS("routings.csv:3: for job 'B' this time comes to 4e+15", "simulate", "orders.csv",
            "--routings", "routings.csv", RULES);
    write_file("jobs.csv", "job,operation,machine,processing_time,actual_time\n"
                           "A,1,M1,1,1e9\nA,1,M2,1e9,\n");
    REJECTS("jobs.csv:3: for job 'A' this time comes to 1e+18", "simulate", "jobs.csv", RULES);
}

Test(limits, an_operation_that_outlasts_any_shop_is_named) {
    write_file(
        "shop.json",
        "{\"time_unit\": \"minutes\", \"resources\": {\"Op\": 1}, \"shifts\": [{\"resources\": "
        "\"Op\", \"days\": \"Mon-Fri\", \"from\": \"06:00\", \"to\": \"14:00\"}]}");
#define HEADER "job,operation,machine,processing_time,needs\n"
    write_file("jobs.csv", HEADER "A,1,M1,5,Op\nB,1,M1,4006381333931,Op\n");
    REJECTS("jobs.csv:3: job 'B': is the time 4006381333931 right?", "simulate", "jobs.csv",
            "--shop", "shop.json", RULES);
    write_file("jobs.csv", HEADER "A,1,M1,5,Op\nB,1,M2,4006381333931,\n");
    SUCCEEDS("simulate", "jobs.csv", "--shop", "shop.json", RULES);
    /* Beside a short time it does no harm, unless a rule chooses it. */
    write_file("jobs.csv", HEADER "B,1,M1,5,Op\nB,1,M2,4006381333931,Op\n");
    SUCCEEDS("simulate", "jobs.csv", "--shop", "shop.json", RULES);
    REJECTS("1000000 changes of shift; are the times of job 'B' right?", "simulate", "jobs.csv",
            "--shop", "shop.json", "--jsr", "SPT", "--mar-formula", "WPT");

    write_file("shop.json", "{\"breakdowns\": [{\"uptime\": 1000, \"repair\": 10}]}");
    write_file("jobs.csv", HEADER "A,1,M1,5,\nB,1,M1,4006381333931,\n");
    REJECTS("jobs.csv:3: job 'B': is the time 4006381333931 right? Machine 'M1' breaks down",
            "simulate", "jobs.csv", "--shop", "shop.json", RULES);
}

#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__) /* they reserve terabytes */

static const outcome *run_within(size_t megabytes, const char *const *words) {
    char limit[64];
    snprintf(limit, sizeof limit, "--as=%zu000000", megabytes);
    return finish_program(start_program(WORDS("prlimit", limit), words));
}

/* Enough for the libraries, which differ between systems. */
static size_t least_memory(void) {
    size_t megabytes = 50;
    while (megabytes < 2000 && run_within(megabytes, WORDS("rules"))->status != 0) {
        megabytes += 5;
    }
    return megabytes;
}

Test(limits, training_with_little_memory_ends_with_a_message_or_a_front) {
    size_t refusals = 0;
    for (size_t megabytes = least_memory();; megabytes += 4, refusals++) {
        const outcome *run =
            run_within(megabytes, WORDS("train", "--out", "a", "--overwrite", "--threads", "2",
                                        "--set", "population=50", "--set", "generations=2", "--set",
                                        "measured_jobs=100", "--set", "validation_replications=0"));
        if (run->status == 0) {
            break;
        }
        REQUIRE(run->status == 1 && strstr(run->err, "'ulimit -v' allows") && refusals < 100,
                "%zu MB: %d: %s", megabytes, run->status, run->err);
    }
    cr_expect_gt(refusals, 0);
}

Test(limits, a_file_that_does_not_fit_in_memory_is_named) {
    size_t megabytes = least_memory() + 30;
    js_text text = {0};
    js_text_add(&text, "[");
    repeat(&text, "1,", 2000000);
    js_text_add(&text, "1]");
    save("wide.json", &text);
    HAS_TEXT(run_within(megabytes, WORDS("evaluate", "--front", "wide.json"))->err,
             "wide.json: out of memory");
    HAS_TEXT(run_within(megabytes, WORDS("simulate", "/dev/zero", RULES))->err,
             "/dev/zero: out of memory");
    run_tool(WORDS("truncate", "-s", "5G", "jobs.csv"));
    HAS_TEXT(run_within(megabytes, WORDS("simulate", "jobs.csv", RULES))->err, "over the limit");
}

#endif
