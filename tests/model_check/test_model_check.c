/* A history's bookings beside the simulation: in fit, train and back-test. */
#include "jitshop/jitshop.h"
#include "support/csv_table.h"
#include "support/program.h"

#include <cjson/cJSON.h>

TestSuite(model_check, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define TITLES "job,release,due,machine,processing_time,started_at,finished_at\n"

static const char *const shop = PROJECT_DIR "/examples/machining/shop.json";
static const char *const orders = PROJECT_DIR "/examples/machining/orders.csv";

typedef struct {
    jitshop_instance *history;
    jitshop_model_check *found;
} checked;

static checked check(const char *path, jitshop_reading reading, const char *baseline) {
    jitshop_policy *policy = baseline ? jitshop_policy_open(baseline, &public_failure) : NULL;
    checked c = {jitshop_history_read(path, &reading, &public_failure), NULL};
    MUST(c.history);
    c.found = jitshop_model_check_create(c.history, policy, NULL, NULL, &public_failure);
    jitshop_policy_destroy(policy);
    MUST(c.found);
    return c;
}

static void forget(checked c) {
    jitshop_model_check_destroy(c.found);
    jitshop_instance_destroy(c.history);
}

static jitshop_plant_figure figure(checked c, const char *name, const char *centre) {
    const jitshop_plant_figure *own = c.found->figures;
    while (own < c.found->figures + c.found->figure_count &&
           (strcmp(own->figure, name) != 0 || strcmp(own->centre, centre) != 0)) {
        own++;
    }
    REQUIRE(own < c.found->figures + c.found->figure_count, "no %s of '%s'", name, centre);
    return *own;
}

/* The plant took the longest first. SPT would end C at 2, B at 7 and A at 17 and 21. */
static void expect_the_three_orders(checked c) {
    cr_expect_eq(c.found->orders, 3);
    NEAR(figure(c, "late orders", "").plant, 2, 0);
    NEAR(figure(c, "lateness of all orders", "").plant, (15 - 8) + (17 - 3), 1e-9);
    NEAR(figure(c, "mean flow time", "").plant, (14 + 15 + 17) / 3.0, 1e-9);
    NEAR(figure(c, "mean wait", "M").plant, (0 + 10 + 15) / 3.0, 1e-9);
    NEAR(figure(c, "mean wait", "N").plant, 0, 0);
    NEAR(figure(c, "mean flow time", "").closest, (14 + 15 + 17) / 3.0, 1e-9);
    NEAR(figure(c, "mean flow time", "").baseline, (21 + 7 + 2) / 3.0, 1e-9);
    NEAR(figure(c, "late orders", "").baseline, 0, 0);
    cr_expect(c.found->closest_matches && !c.found->baseline_matches);
    HAS_TEXT(c.found->warnings, "the baseline does not match the plant");
    forget(c);
}

Test(model_check, columns_and_bookings_both_say_what_happened) {
    write_file("rows.csv", TITLES "A,0,30,M,10,0,10\nA,,,N,4,10,14\nB,0,8,M,5,10,15\n"
                                  "C,0,3,M,2,15,17\n");
    expect_the_three_orders(check("rows.csv", (jitshop_reading){0}, "SPT"));
    write_file("plain.csv", "job,release,due,operation,machine,processing_time\n"
                            "A,0,30,1,M,10\nA,,,2,N,4\nB,0,8,1,M,5\nC,0,3,1,M,2\n");
    write_file("booked.csv", "job,operation,machine,start,end\nC,1,M,15,17\nA,1,M,0,10\n"
                             "B,1,M,10,15\nA,2,N,10,14\n");
    expect_the_three_orders(check("plain.csv", (jitshop_reading){.bookings = "booked.csv"}, "SPT"));
}

Test(model_check, set_ups_follow_from_the_order_in_which_the_plant_worked) {
    write_file("shop.json", "{\"setups\": [{\"time\": 3}]}");
    write_file("rows.csv", "job,release,due,family,machine,processing_time,started_at,finished_at\n"
                           "A,0,99,Red,M,5,0,8\nB,0,99,Blue,M,5,8,16\nC,0,99,Blue,M,5,16,21\n"
                           "D,0,99,Red,M,5,21,29\n");
    checked c = check("rows.csv", (jitshop_reading){.shop = "shop.json"}, NULL);
    NEAR(figure(c, "set-ups", "M").plant, 3, 0);
    NEAR(figure(c, "set-up time", "M").plant, 9, 0);
    forget(c);
}

static void book_the_machining_shop(void) {
    SUCCEEDS("simulate", orders, "EDD:EFT:pull", "--shop", shop, "--seed", "7", "--schedule",
             "booked.csv");
}

Test(model_check, fit_finds_the_policy_that_the_plant_followed) {
    book_the_machining_shop();
    const outcome *run = SUCCEEDS("fit", orders, "--shop", shop, "--bookings", "booked.csv",
                                  "--baseline", "FCFS:WQT", "--out", "scenario.json");
    HAS_TEXT(run->out, "comes closest to the plant is EDD:");
    HAS_TEXT(run->out, ":pull, and it matches. The baseline, FCFS:WQT, does not match.");
    HAS_TEXT(run->err, "the baseline does not match the plant");
}

Test(model_check, training_warns_of_a_baseline_that_is_not_the_plants) {
    book_the_machining_shop();
    const outcome *run =
        SUCCEEDS("train", "--instance", orders, "--shop", shop, "--bookings", "booked.csv", "--set",
                 "baseline=FCFS:WQT", "--set", "population=4", "--set", "generations=1", "--set",
                 "method=ccgp-nsga2", "--out", "run");
    HAS_TEXT(run->err, "What really happened to");
    HAS_TEXT(run->err, "the baseline does not match the plant");
    expect_in_file("run/report.html", "the baseline does not match the plant");
}

static double number_at(const cJSON *object, const char *key, const char *inner) {
    const cJSON *value = cJSON_GetObjectItem(object, key);
    return cJSON_GetNumberValue(cJSON_IsObject(value) ? cJSON_GetObjectItem(value, inner) : value);
}

/* Each is planned with 10 and takes 12. Every tenth stands still for 30 in between. */
Test(model_check, a_draft_has_the_bookings_times_and_breakdowns) {
    js_text jobs = {0};
    js_text booked = {0};
    js_text_add(&jobs, "job,release,due,operation,machine,processing_time\n");
    js_text_add(&booked, "job,operation,machine,start,end\n");
    for (int job = 0; job < 100; job++) {
        int start = 50 * job;
        int stop = job % 10 == 0 ? 30 : 0;
        js_text_printf(&jobs, "J%d,%d,%d,1,M,10\n", job, start, start + 50);
        js_text_printf(&booked, "J%d,1,M,%d,%d\nJ%d,1,M,%d,%d\n", job, start, start + 5, job,
                       start + 5 + stop, start + 12 + stop);
    }
    write_file("jobs.csv", jobs.data);
    write_file("booked.csv", booked.data);
    js_text_destroy(&jobs);
    js_text_destroy(&booked);
    SUCCEEDS("fit", "jobs.csv", "--time-unit", "minutes", "--bookings", "booked.csv",
             "--draft-shop", "draft.json");
    char *text = read_file("draft.json");
    cJSON *draft = cJSON_Parse(text);
    const cJSON *breakdowns = cJSON_GetArrayItem(cJSON_GetObjectItem(draft, "breakdowns"), 0);
    NEAR(number_at(draft, "actual_time_factor", "mean"), 1.2, 1e-9);
    NEAR(number_at(breakdowns, "uptime", "mean"), 100 * 12 / 10.0, 1e-9);
    NEAR(number_at(breakdowns, "repair", "mean"), 30, 1e-9);
    cJSON_Delete(draft);
    free(text);
    SUCCEEDS("simulate", "jobs.csv", "SPT", "--shop", "draft.json");
}

Test(model_check, a_machine_that_is_really_several_is_named) {
    js_text rows = {0};
    js_text_add(&rows, TITLES);
    for (int job = 0; job < 30; job++) {
        int start = 10 * (job / 3);
        js_text_printf(&rows, "J%d,%d,%d,Checks,10,%d,%d\n", job, start, start + 10, start,
                       start + 10);
    }
    checked c = check(write_file("rows.csv", rows.data), (jitshop_reading){0}, NULL);
    js_text_destroy(&rows);
    HAS_TEXT(c.found->warnings, "'Checks' has 3.0 bookings at once");
    HAS_TEXT(c.found->warnings, "no classic policy matches the plant");
    forget(c);
}

#define BACK_TEST "back-test", orders, "--shop", shop, "--bookings", "booked.csv", "--format", "csv"

Test(model_check, forecasts_with_the_true_model_hold_as_often_as_they_say) {
    book_the_machining_shop();
    const outcome *run = SUCCEEDS(BACK_TEST, "--policy", "EDD:EFT:pull", "--futures", "50");
    NEAR(cell_of(run->out, "open", "met_p90"), 0.9, 0.05);
    NEAR(cell_of(run->out, "open", "met_p50"), 0.5, 0.08);
    cr_expect_lt(cell_of(run->out, "open", "error"),
                 cell_of(run->out, "open", "error_by_queues") * 2 / 3);
    cr_expect_null(strstr(run->err, "do not promise"));
}

Test(model_check, a_back_test_shows_a_wrong_model) {
    SUCCEEDS("simulate", orders, "LPT:WQT", "--shop", shop, "--schedule", "booked.csv");
    const outcome *run =
        SUCCEEDS(BACK_TEST, "--policy", "EDD:EFT:pull", "--futures", "20", "--dates", "8");
    HAS_TEXT(run->err, "do not promise dates from this model");
}

Test(model_check, a_history_in_numbers_may_be_booked_in_dates) {
    write_file("shop.json", "{\"time_unit\": \"hours\", \"start\": \"2026-03-02 06:00\"}");
    write_file("jobs.csv", "job,release,due,operation,machine,processing_time\nA,1,3,1,M,2\n");
    write_file("booked.csv",
               "job,operation,machine,start,end\nA,1,M,2026-03-02 09:00,2026-03-02 11:00\n");
    checked c =
        check("jobs.csv", (jitshop_reading){.shop = "shop.json", .bookings = "booked.csv"}, NULL);
    NEAR(figure(c, "mean flow time", "").plant, 4, 1e-9);
    NEAR(figure(c, "lateness of all orders", "").plant, 2, 1e-9);
    forget(c);
}

Test(model_check, slips_in_the_bookings_are_named) {
    js_text jobs = {0};
    js_text booked = {0};
    js_text_add(&jobs, "job,release,due,operation,machine,processing_time\n");
    js_text_add(&booked, "job,operation,machine,start,end\n");
    for (int job = 0; job < 30; job++) {
        js_text_printf(&jobs, "J%d,%d,900,1,M,5\n", job, 10 * job);
        js_text_printf(&booked, "J%d,1,%s,%d,%d\n", job, job == 3 ? "Q" : "M", 10 * job,
                       job == 7 ? 7500 : 10 * job + 5);
    }
    const outcome *run = SUCCEEDS("fit", write_file("jobs.csv", jobs.data), "--bookings",
                                  write_file("booked.csv", booked.data));
    HAS_TEXT(run->err, "1 bookings name a machine that the shop does not have");
    HAS_TEXT(run->err,
             "'J7' alone has over a quarter of all flow time. Did it really end at 7500?");
    js_text_destroy(&jobs);
    js_text_destroy(&booked);
    write_file("booked.csv", "job,operation,machine,start,end\nOther,1,M,0,5\n");
    REJECTS("booked.csv:1: these bookings finish only 0", "fit", "jobs.csv", "--bookings",
            "booked.csv");
}

Test(model_check, a_back_test_ends_where_the_bookings_do) {
    book_the_machining_shop();
    char *booked = read_file("booked.csv");
    char *may = strstr(booked, ",2026-05-");
    REQUIRE(may != NULL, "nothing is booked in May");
    while (*may != '\n') {
        may--;
    }
    may[1] = '\0';
    write_file("booked.csv", booked);
    free(booked);
    const outcome *run = SUCCEEDS(BACK_TEST, "--policy", "EDD", "--futures", "10", "--dates", "2");
    HAS_TEXT(run->err, " to 2026-04-2");
}

Test(model_check, what_cannot_be_checked_is_refused) {
    REJECTS("bookings", "back-test", orders, "--shop", shop);
    REJECTS("bookings", "fit", orders, "--shop", shop, "--draft-shop", "draft.json");
    write_file("rows.csv", TITLES "A,0,30,M,10,0,10\nB,5,30,M,5,10,15\n");
    REJECTS("too short for a back-test", "back-test", "rows.csv");
    write_file("booked.csv", "job,operation,machine,start,end\nWO-1001,10,Saw 1,soon,later\n");
    REJECTS("booked.csv:2", "fit", orders, "--shop", shop, "--bookings", "booked.csv");
}
