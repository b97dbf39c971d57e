/* Training on one history of orders. */
#include "front/front_file.h"
#include "support/office_history.h"
#include "support/program.h"

#include <signal.h>

TestSuite(real_shop, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define ORDERS "--instance", "orders.csv", "--shop", "shop.json"
#define BRIEFLY                                                                                    \
    "--set", "population=20", "--set", "generations=3", "--set", "histories=4", "--no-report"

Test(real_shop, needs_no_preset_and_says_what_it_gains_and_asks_for) {
    write_office_history(4, 11);
    const outcome *run =
        SUCCEEDS("train", ORDERS, "--out", "a", "--set", "generations=1", "--baseline", "LPT:WPT");
    HAS_TEXT(run->out, "pulling");
    HAS_TEXT(run->err, "against your baseline LPT:WPT");
    HAS_TEXT(run->err, "late orders");
    HAS_TEXT(run->err, "lateness of all orders, hours");
    HAS_TEXT(run->err, "asks of the shop floor");
    expect_in_file("a/run.json", "\"routing\": \"either\"");
    expect_in_file("a/run.json", "\"histories\": 16");
    expect_in_file("a/run.json", "\"OSLACK\"");
    HAS_TEXT(SUCCEEDS("train", ORDERS, BRIEFLY, "--out", "b", "--baseline", "a/front.json:f_mean",
                      "--format", "json")
                 ->out,
             "\"rival\": \"front.json:f_mean\"");
}

Test(real_shop, the_front_is_the_same_on_any_engine_and_threads_and_after_a_kill) {
    write_office_history(4, 11);
    SUCCEEDS("train", ORDERS, BRIEFLY, "--set", "generations=12", "--out", "a", "--threads", "1",
             "--quiet");
    pid_t child = start_program(NULL, WORDS("train", "a/run.json", "--out", "b", "--engine",
                                            "interp", "--threads", "3", "--no-report"));
    await_generation_after(0, "b", child);
    kill(child, SIGKILL);
    finish_program(child);
    SUCCEEDS("train", "--out", "b", "--resume", "--no-report");
    cr_expect(same_content("a/front.json", "b/front.json"));
}

/* With one machine and all orders alike, every sequence gives the same mean flow time. */
Test(real_shop, a_classic_pair_is_the_answer_where_nothing_beats_it) {
    js_text csv = {0};
    js_text_add(&csv, "job,release,operation,machine,duration\n");
    for (int job = 0; job < 200; job++) {
        js_text_printf(&csv, "%d,%d,1,M,8\n", job, 10 * job);
    }
    write_file("orders.csv", csv.data);
    write_file("shop.json", "{}");
    js_text_destroy(&csv);
    HAS_TEXT(SUCCEEDS("train", ORDERS, BRIEFLY, "--set", "objectives=f_mean", "--out", "a")->err,
             "nothing clearly better than a classic pair");
}

static void expect_routing(const char *path, js_routing routing) {
    js_policy_set front = {0};
    MUST(js_front_read(&front, path, &failure));
    for (size_t i = 0; i < front.count; i++) {
        cr_expect_eq(front.policies[i].routing, routing, "%s", path);
    }
    js_policy_set_destroy(&front);
}

Test(real_shop, a_routing_that_is_asked_for_holds_for_the_whole_front) {
    write_office_history(4, 11);
    SUCCEEDS("train", ORDERS, BRIEFLY, "--routing", "push", "--out", "a");
    expect_routing("a/front.json", JS_PUSH);
    SUCCEEDS("train", ORDERS, BRIEFLY, "--routing", "pull", "--out", "b");
    expect_routing("b/front.json", JS_PULL);
    SUCCEEDS("train", "ccgp-nsga2", ORDERS, BRIEFLY, "--set", "histories=0", "--routing", "pull",
             "--out", "c");
    expect_routing("c/front.json", JS_PULL);
    SUCCEEDS("train", "own-shop", ORDERS, "--set", "population=20", "--set", "generations=2",
             "--set", "validation_replications=0", "--out", "d");
    expect_routing("d/front.json", JS_PUSH);
    REJECTS("only auto chooses the routing", "train", "own-shop", "--routing", "either", "--out",
            "e");
    REJECTS("'histories' are made from", "train", "--set", "histories=4", "--out", "e");
    REJECTS("no sequencing rule is named 'EDX'", "train", ORDERS, "--baseline", "EDX", "--out",
            "e");
}

Test(real_shop, a_run_from_before_routing_keeps_its_defaults) {
    write_office_history(4, 11);
    write_file(
        "run.json",
        "{\"versions\": {}, \"config\": {\"method\": \"auto\", \"instances\": [\"orders.csv\"], "
        "\"shop\": \"shop.json\", \"population\": 20, \"generations\": 1}}");
    SUCCEEDS("train", "run.json", "--out", "a", "--no-report");
    expect_in_file("a/run.json", "\"routing\": \"push\"");
    expect_in_file("a/run.json", "\"histories\": 0");
    run_tool(WORDS("sed", "-i", "/\"routing\"/d; /\"histories\"/d", "a/run.json"));
    HAS_TEXT(SUCCEEDS("train", ORDERS, "--set", "population=20", "--set", "generations=1", "--out",
                      "a", "--resume")
                 ->err,
             "This run has finished");
}
