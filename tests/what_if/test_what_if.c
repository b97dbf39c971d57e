/* Options beside today. With --replay and no chance, each row can be worked out on paper. */
#include "jitshop/jitshop.h"
#include "support/csv_table.h"
#include "support/program.h"

TestSuite(what_if, .init = enter_scratch_folder, .fini = leave_scratch_folder);

static const char *const shop = PROJECT_DIR "/examples/machining/shop.json";
static const char *const orders = PROJECT_DIR "/examples/machining/orders.csv";

#define MACHINING "what-if", orders, "EDD:WQT", "--shop", shop, "--format", "csv"
#define SMALL "what-if", "jobs.csv", "EDD:WQT", "--shop", "shop.json", "--replay", "--format", "csv"
#define WEEKDAYS "{\"days\": \"Mon-Fri\", \"from\": \"08:00\", \"to\": \"16:00\"}"

/* Time 0 is a Friday at 08:00. A ends at 6, and B on Monday at 12:00, which is 76. */
static void write_friday(const char *more) {
    js_text text = {0};
    js_text_printf(&text,
                   "{\"time_unit\": \"hours\", \"start\": \"2026-01-09 08:00\", "
                   "\"groups\": {\"Brakes\": [\"Brake 1\"], \"Saws\": [\"Saw\"]}, %s "
                   "\"shifts\": [" WEEKDAYS "]}",
                   more);
    write_file("shop.json", text.data);
    js_text_destroy(&text);
    write_file("jobs.csv", "job,release,due,machine,processing_time\n"
                           "A,0,8,Brakes,6\nB,0,30,Brakes,6\nC,0,8,Saws,2\n");
}

static void expect_row(const char *csv, const char *row, double end_of_a, double end_of_b,
                       double overtime) {
    NEAR(cell_of(csv, row, "f_mean"), (end_of_a + end_of_b + 2) / 3, 1e-9);
    NEAR(cell_of(csv, row, "f_mean_change"), (end_of_a + end_of_b - 6 - 76) / 3, 1e-9);
    NEAR(cell_of(csv, row, "late_orders"), (end_of_a > 8) + (end_of_b > 30), 0);
    NEAR(cell_of(csv, row, "overtime"), overtime, 1e-9);
}

Test(what_if, each_kind_of_change_gives_the_schedule_that_it_should) {
    write_friday("");
    write_file("saturday.json",
               "{\"shifts\": [{\"days\": \"Sat\", \"from\": \"08:00\", \"to\": \"14:00\"}]}");
    write_file("copy.json", "{\"copies\": {\"Brake 2\": \"Brake 1\"}}");
    write_file("group.json", "{\"groups\": {\"Brakes\": [\"Brake 1\", \"Brake 2\"]}}");
    write_file("long.json", "{\"replace\": [\"shifts\"], \"shifts\": [{\"days\": \"Fri\", "
                            "\"from\": \"08:00\", \"to\": \"22:00\"}]}");
    const char *csv = SUCCEEDS(SMALL, "--option", "saturday.json", "--option", "copy.json",
                               "--option", "group.json", "--option", "long.json", "--option",
                               "add=Brakes", "--option", "hour=Brakes", "--option",
                               "hour=Brakes,saturday.json", "--option", "policy=LPT:WQT")
                          ->out;
    expect_row(csv, "today", 6, 76, 0);
    expect_row(csv, "saturday", 6, 28, 4);
    expect_row(csv, "copy", 6, 6, 0);
    expect_row(csv, "group", 6, 6, 0);
    expect_row(csv, "long", 6, 12, 4);
    expect_row(csv, "add=Brakes", 6, 6, 0);
    expect_row(csv, "hour=Brakes,", 6, 75, 1);
    NEAR(cell_of(csv, "saturday", "added_hours"), 2 * 6, 0);
    HAS_TEXT(csv, "\n\"hour=Brakes, saturday\",0,0,11.666");
    cr_expect(strstr(csv, "\ntoday") < strstr(csv, "\nsaturday") &&
              strstr(csv, "\nsaturday") < strstr(csv, "\ncopy"));
}

Test(what_if, the_work_in_process_is_littles) {
    write_friday("");
    NEAR(cell_of(SUCCEEDS(SMALL, "--option", "add=Saws")->out, "today", "wip"), (6 + 76 + 2) / 76.0,
         1e-9);
    write_file("jobs.csv", "job,release,due,machine,processing_time\nA,0,8,Saws,4\nB,1,8,Saws,4\n");
    NEAR(cell_of(SUCCEEDS(SMALL, "--option", "add=Saws")->out, "today", "wip"), (4 + 7) / 8.0,
         1e-9);
}

static const char *first_bottleneck(const char *csv) {
    return strchr(strstr(csv, "\ntoday") + 1, '\n') + 1;
}

Test(what_if, the_bottleneck_is_what_saves_most) {
    write_friday("");
    const char *csv = SUCCEEDS(SMALL)->out;
    cr_expect(strncmp(first_bottleneck(csv), "add=Brakes,", 11) == 0, "%s", csv);
    NEAR(cell_of(csv, "add=Brakes", "wt_mean_change"), -(76 - 30) / 3.0, 1e-9);
    NEAR(cell_of(csv, "add=Saws", "wt_mean_change"), 0, 0);
}

Test(what_if, an_operator_can_be_the_bottleneck) {
    write_file("shop.json", "{\"groups\": {\"Benches\": 2}, \"resources\": {\"Fitter\": 1}, "
                            "\"needs\": [{\"machines\": \"Benches\", \"needs\": \"Fitter\"}]}");
    write_file("jobs.csv",
               "job,release,due,machine,processing_time\nA,0,6,Benches,6\nB,0,6,Benches,6\n");
    const char *csv = SUCCEEDS(SMALL)->out;
    cr_expect(strncmp(first_bottleneck(csv), "add=Fitter", 10) == 0, "%s", csv);
    NEAR(cell_of(csv, "add=Fitter", "wt_mean_change"), -3, 1e-9);
    NEAR(cell_of(csv, "add=Benches", "wt_mean_change"), 0, 0);
}

Test(what_if, an_unchanged_shop_gives_exactly_todays_row) {
    write_file("nothing.json", "{}");
    const char *csv =
        SUCCEEDS(MACHINING, "--replications", "3", "--option", shop, "--option", "nothing.json",
                 "--option", "orders=+0%", "--option", "policy=EDD:WQT")
            ->out;
    static const char *const rows[] = {"shop", "nothing", "orders", "policy"};
    static const char *const columns[] = {"wt_mean", "t_max", "f_mean", "late_orders", "wip"};
    for (size_t row = 0; row < JS_COUNT(rows); row++) {
        for (size_t k = 0; k < JS_COUNT(columns); k++) {
            cr_expect_gt(cell_of(csv, "today", columns[k]), 0);
            NEAR(cell_of(csv, rows[row], columns[k]), cell_of(csv, "today", columns[k]), 0);
        }
        NEAR(cell_of(csv, rows[row], "f_mean_change_high"), 0, 0);
    }
}

/* A machine that nothing can use moves the others' numbers, and must not move their breakdowns. */
Test(what_if, the_random_numbers_are_common_to_all_rows) {
    write_file("idle.json", "{\"groups\": {\"Aardvark\": [\"Spare\"]}}");
    const outcome *run = SUCCEEDS(MACHINING, "--replications", "2", "--option", "idle.json");
    NEAR(cell_of(run->out, "idle", "f_mean_change"), 0, 0);
    HAS_TEXT(run->err, "'Spare' is new, but no order can use it");
}

Test(what_if, more_demand_brings_more_orders_in_the_same_period) {
    const char *csv = SUCCEEDS(MACHINING, "--replications", "4", "--option", "orders=+15%")->out;
    NEAR(cell_of(csv, "orders", "orders"), round(1802 * 1.15), 0);
    cr_expect_gt(cell_of(csv, "orders", "wip_change_low"), 0);
    cr_expect_gt(cell_of(csv, "orders", "wip_change_high"), cell_of(csv, "orders", "wip_change"));
}

Test(what_if, the_result_is_the_same_on_either_engine_and_any_threads) {
#define SHORT MACHINING, "--replications", "3", "--option", "add=5-axis,orders=+5%"
    char *first = strdup(SUCCEEDS(SHORT, "--threads", "1")->out);
    cr_expect_str_eq(SUCCEEDS(SHORT, "--threads", "3", "--engine", "interp")->out, first);
    free(first);
}

Test(what_if, a_time_limit_makes_the_runs_fewer) {
    HAS_TEXT(
        SUCCEEDS(MACHINING, "--option", "add=5-axis", "--replications", "100000", "--time", "4s")
            ->err,
        "of 100000 runs, so the intervals are wider");
}

Test(what_if, bad_options_are_refused_with_their_place) {
    write_friday("");
    static const char *const files[][2] = {
        {"{\n\"shifts\": [{\"days\": \"Caturday\", \"from\": \"08:00\", \"to\": \"14:00\"}]}",
         "o.json:2"},
        {"{\n\n\"shift\": []}", "o.json:3"},
        {"{\n\"copies\": {\"Brake 2\": \"Break 1\"}}", "o.json:2"},
        {"{\"copies\": {\"Saw\": \"Brake 1\"}}", "is no new name"},
        {"{\"time_unit\": \"hours\", \"shifts\": []}", "leave 'time_unit' out"},
        {"{\"replace\": [\"shifts\"]}", "'replace' lists keys that this file has"},
        {"[]", "o.json:1"}};
    for (size_t i = 0; i < JS_COUNT(files); i++) {
        REJECTS(files[i][1], SMALL, "--option", write_file("o.json", files[i][0]));
    }
    REJECTS("+15%", SMALL, "--option", "orders=15");
    REJECTS("Lathe", SMALL, "--option", "add=Lathe");
    REJECTS("missing.json", SMALL, "--option", "missing.json");
    REJECTS("needs orders that are drawn", SMALL, "--option", "orders=+15%");
    write_file("o.html", "{}");
    REJECTS("o.html", SMALL, "--option", "o.html", "--page", "o.html");
}

Test(what_if, a_slip_in_a_name_does_not_pass_for_no_effect) {
    write_friday("\"resources\": {\"Jig\": 1},");
    write_file("o.json", "{\"groups\": {\"brakes\": [\"Saw\"]}, \"resources\": {\"jig\": 2}}");
    const outcome *run = SUCCEEDS(SMALL, "--option", "o.json");
    HAS_TEXT(run->err, "'brakes' is a new group, which no order names");
    HAS_TEXT(run->err, "'jig 1' is new, but no operation needs it");
    cr_expect_null(strstr(SUCCEEDS(SMALL, "--option", "add=Jig")->err, "warning"));
}

Test(what_if, the_library_gives_the_rows) {
    write_friday("");
    jitshop_reading reading = {.shop = "shop.json"};
    jitshop_instance *history = jitshop_history_read("jobs.csv", &reading, &public_failure);
    MUST(history);
    jitshop_what_if_request request = {WORDS("add=Brakes"), .replays = true};
    jitshop_what_if *found = jitshop_what_if_create(history, NULL, &request, NULL, &public_failure);
    MUST(found);
    REQUIRE(found->row_count == 2, "%zu rows", found->row_count);
    NEAR(found->rows[0].value.late_orders, 1, 0);
    NEAR(found->rows[1].change.late_orders, -1, 0);
    NEAR(found->rows[1].added_hours, 5 * 8, 0);
    jitshop_what_if_destroy(found);
    jitshop_instance_destroy(history);
}
