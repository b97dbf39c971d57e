/* Forecasts and quotes, on shops that are small enough to work out on paper. */
#include "jitshop/jitshop.h"
#include "support/csv_table.h"
#include "support/program.h"

TestSuite(forecast, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define TITLES "job,release,due,machine,processing_time\n"
#define BEGUN_TITLES "job,release,due,machine,processing_time,started_at\n"
#define NEW_TITLES "job,machine,processing_time\n"
#define AS_CSV "--format", "csv"

static const char *const shop = PROJECT_DIR "/examples/machining/shop.json";
static const char *const history = PROJECT_DIR "/examples/machining/orders.csv";
static const char *const open_orders = PROJECT_DIR "/examples/machining/open_orders.csv";

#define MACHINING                                                                                  \
    "forecast", open_orders, "EDD:WQT", "--shop", shop, "--now", "2026-02-16 06:00", "--arrivals", \
        history

static void write_uniform_times(void) {
    write_file("shop.json", "{\"actual_time_factor\": {\"distribution\": \"uniform\", "
                            "\"min\": 0.5, \"max\": 1.5}}");
}

Test(forecast, without_chance_every_future_is_the_one_schedule) {
    write_file("open.csv", BEGUN_TITLES "A,0,11,M,10,0\nC,1,30,M,3,\nB,2,12,M,5,\n");
    cr_expect_str_eq(SUCCEEDS("forecast", "open.csv", "EDD", "--now", "4", "--orders", "-")->out,
                     "job,due,p10,p50,p90,on_time_chance\n"
                     "A,11,10,10,10,1\nC,30,18,18,18,1\nB,12,15,15,15,0\n");
}

Test(forecast, the_range_is_that_of_the_actual_time) {
    write_uniform_times();
    write_file("open.csv", TITLES "A,0,120,M,100\n");
    const char *csv =
        SUCCEEDS("forecast", "open.csv", "--shop", "shop.json", "--futures", "4000", AS_CSV)->out;
    NEAR(cell_of(csv, "A", "p10"), 60, 2);
    NEAR(cell_of(csv, "A", "p50"), 100, 3);
    NEAR(cell_of(csv, "A", "p90"), 140, 2);
    NEAR(cell_of(csv, "A", "on_time_chance"), 0.7, 0.025);
}

Test(forecast, an_operation_that_has_overrun_takes_one_of_the_longer_times) {
    write_uniform_times();
    write_file("open.csv", BEGUN_TITLES "A,0,140,M,100,0\n");
    const char *csv = SUCCEEDS("forecast", "open.csv", "--shop", "shop.json", "--now", "110",
                               "--futures", "4000", AS_CSV)
                          ->out;
    NEAR(cell_of(csv, "A", "p10"), 114, 1);
    NEAR(cell_of(csv, "A", "p50"), 130, 1.5);
    NEAR(cell_of(csv, "A", "on_time_chance"), 0.75, 0.025);
}

/* It is on time only if no breakdown comes in its 100, which has a chance of exp(-100 / 200). */
Test(forecast, machines_break_down_in_the_futures) {
    write_file("shop.json", "{\"breakdowns\": [{\"uptime\": {\"distribution\": \"exponential\", "
                            "\"mean\": 200}, \"repair\": 50}]}");
    write_file("open.csv", TITLES "A,0,120,M,100\n");
    const char *csv =
        SUCCEEDS("forecast", "open.csv", "--shop", "shop.json", "--futures", "4000", AS_CSV)->out;
    NEAR(cell_of(csv, "A", "on_time_chance"), exp(-0.5), 0.025);
}

/* Under SPT all orders to come go before A's second step, but they cannot overtake under FCFS. */
Test(forecast, orders_that_are_still_to_come_delay_an_order) {
    js_text arrivals = {0};
    js_text_add(&arrivals, TITLES);
    for (int job = 0; job < 200; job++) {
        js_text_printf(&arrivals, "H%d,%d,%d,M,8\nH%d,,,N,0.1\n", job, 10 * job + job % 7,
                       10 * job + 30, job);
    }
    write_file("history.csv", arrivals.data);
    js_text_destroy(&arrivals);
    write_file("open.csv", TITLES "A,0,150,N,100\nA,,,M,20\n");
    NEAR(cell_of(SUCCEEDS("forecast", "open.csv", "SPT", AS_CSV)->out, "A", "p90"), 120, 0);
    const outcome *run =
        SUCCEEDS("forecast", "open.csv", "SPT", "--arrivals", "history.csv", AS_CSV);
    cr_expect_gt(cell_of(run->out, "A", "p50"), 120);
}

Test(forecast, a_quote_is_the_quantile_that_was_asked_for) {
    write_uniform_times();
    write_file("open.csv", TITLES "A,0,900,Other,1\n");
    write_file("shop.json", "{\"machines\": [\"Other\", \"M\"], \"actual_time_factor\": "
                            "{\"distribution\": \"uniform\", \"min\": 0.5, \"max\": 1.5}}");
    write_file("new.csv", NEW_TITLES "N,M,100\n");
    static const char *const confidences[] = {"50", "80", "90", "99"};
    for (size_t i = 0; i < JS_COUNT(confidences); i++) {
        const outcome *run =
            SUCCEEDS("forecast", "open.csv", "--shop", "shop.json", "--quote", "new.csv",
                     "--confidence", confidences[i], "--futures", "2000", AS_CSV);
        NEAR(cell_of(run->out, "N", "quote"), 50 + strtod(confidences[i], NULL), 3);
    }
}

/* Due at 5 it goes first and is on time. But due at 12 it ends at 15, and due at 22 at 25. */
Test(forecast, no_date_after_a_quote_is_less_safe) {
    write_file("open.csv", TITLES "A,0,10,M,10\nB,0,20,M,10\n");
    write_file("new.csv", NEW_TITLES "N,M,5\n");
    const outcome *run = SUCCEEDS("forecast", "open.csv", "EDD", "--quote", "new.csv", AS_CSV);
    NEAR(cell_of(run->out, "N", "quote"), 25, 0);
    HAS_TEXT(run->err, "'N' could be done by 5 if it went ahead");
}

/* One ends at 5 and the other at 10, in either order. */
Test(forecast, the_quotes_of_several_orders_hold_together) {
    write_file("open.csv", TITLES "A,0,1000,M,10\n");
    write_file("new.csv", NEW_TITLES "N,M,5\nO,M,5\n");
    const char *csv = SUCCEEDS("forecast", "open.csv", "SPT", "--quote", "new.csv", AS_CSV)->out;
    NEAR(cell_of(csv, "N", "quote") * cell_of(csv, "O", "quote"), 5 * 10, 0);
    NEAR(cell_of(csv, "N", "on_time_chance") * cell_of(csv, "O", "on_time_chance"), 1, 0);
}

Test(forecast, routings_serve_the_file_that_has_no_routes) {
    write_file("routings.csv", "product,operation,machine,run time per piece\nP,10,M,2\n");
    write_file("routed.csv", TITLES "A,0,1000,M,10\n");
    write_file("products.csv", "order,product,quantity,due\nB,P,3,1000\n");
#define ROUTED "SPT", "--routings", "routings.csv", AS_CSV, "--quote"
    NEAR(cell_of(SUCCEEDS("forecast", "routed.csv", ROUTED, "products.csv")->out, "B", "quote"), 6,
         0);
    NEAR(cell_of(SUCCEEDS("forecast", "products.csv", ROUTED, "routed.csv")->out, "A", "quote"), 16,
         0);
}

Test(forecast, an_order_without_a_due_date_is_not_at_risk) {
    write_file("open.csv", TITLES "A,0,100,M,1\nB,0,100,M,2\nC,0,100,M,2\nD,0,,M,2.5\n");
    HAS_TEXT(SUCCEEDS("forecast", "open.csv", "SPT", AS_CSV)->out, "\nD,,7.5,7.5,7.5,1\n");
}

static jitshop_forecast *forecast_of(const jitshop_instance *open, const char *policy_id,
                                     const jitshop_forecasting *how) {
    jitshop_policy *policy = jitshop_policy_open(policy_id, &public_failure);
    MUST(policy);
    jitshop_forecast *found = jitshop_forecast_create(open, policy, how, NULL, &public_failure);
    jitshop_policy_destroy(policy);
    MUST(found);
    return found;
}

/* The thirty on the other machine have random times too, but nothing to do with the new order. */
Test(forecast, only_the_orders_that_suffer_are_listed) {
    write_uniform_times();
    js_text jobs = {0};
    js_text_add(&jobs, TITLES "Long,0,1000,M,400\n");
    for (int job = 0; job < 30; job++) {
        js_text_printf(&jobs, "Far%d,0,200,Other,10\n", job);
    }
    write_file("open.csv", jobs.data);
    js_text_destroy(&jobs);
    jitshop_reading reading = {.shop = "shop.json"};
    jitshop_instance *open = jitshop_instance_read_with("open.csv", &reading, &public_failure);
    MUST(open);
    jitshop_forecasting how = {.quote = write_file("new.csv", NEW_TITLES "N,M,100\n"),
                               .futures = 1000};
    jitshop_forecast *found = forecast_of(open, "SPT", &how);
    REQUIRE(found->delay_count == 1, "%zu are listed", found->delay_count);
    cr_expect_str_eq(found->delays->job, "Long");
    NEAR(found->delays->delay, 100, 3);
    NEAR(found->delays->margin, 1.96 * 100 / sqrt(12 * 1000), 0.15);
    cr_expect_eq(found->order_count, 32);
    jitshop_forecast_destroy(found);
    jitshop_instance_destroy(open);
}

Test(forecast, the_load_to_come_is_the_work_that_is_left) {
    write_file("open.csv", BEGUN_TITLES "A,0,50,M,10,0\nA,,,N,7,\nB,0,50,M,5,\n");
    jitshop_reading reading = {.now = "4"};
    jitshop_instance *open = jitshop_instance_read_with("open.csv", &reading, &public_failure);
    MUST(open);
    jitshop_forecast *found = forecast_of(open, "EDD", NULL);
    double work[2] = {0};
    for (size_t i = 0; i < found->load_count; i++) {
        work[found->loads[i].centre[0] == 'N'] += found->loads[i].known_work;
    }
    NEAR(work[0], 6 + 5, 1e-9);
    NEAR(work[1], 7, 1e-9);
    jitshop_forecast_destroy(found);
    jitshop_instance_destroy(open);
}

Test(forecast, the_result_is_the_same_on_either_engine_and_any_threads) {
    write_file("new.csv", "Order,Work centre,Duration\nN,Sawing,70\nN,5-axis,600\n");
#define SHORT MACHINING, "--quote", "new.csv", "--futures", "20", "--format", "json"
    char *first = strdup(SUCCEEDS(SHORT, "--threads", "1")->out);
    cr_expect_str_eq(SUCCEEDS(SHORT, "--threads", "3", "--engine", "interp")->out, first);
    cr_expect_str_neq(SUCCEEDS(SHORT, "--seed", "2")->out, first);
    free(first);
}

Test(forecast, a_time_limit_makes_the_futures_fewer) {
    const outcome *run =
        SUCCEEDS(MACHINING, "--futures", "100000", "--time", "4s", "--threads", "1");
    HAS_TEXT(run->err, "of 100000 futures, so the dates are less exact");
}

Test(forecast, what_makes_the_dates_too_early_is_said) {
    write_file("open.csv", TITLES "A,0,11,M,10\n");
    const outcome *run = SUCCEEDS("forecast", "open.csv");
    HAS_TEXT(run->err, "without --arrivals, no more orders come");
    HAS_TEXT(run->err, "every operation takes its planned time");
    cr_expect_null(strstr(SUCCEEDS(MACHINING, "--futures", "10")->err, "too narrow"));
}

Test(forecast, bad_input_is_refused) {
    write_file("open.csv", TITLES "A,0,11,M,10\n");
    write_file("new.csv", NEW_TITLES "N,M,5\nN,Lathe,5\n");
    REJECTS("new.csv:3", "forecast", "open.csv", "--quote", "new.csv");
    write_file("new.csv", NEW_TITLES "N,M,5\n");
    REJECTS("confidence", "forecast", "open.csv", "--quote", "new.csv", "--confidence", "100");
    REJECTS("open.csv", "forecast", "open.csv", "--orders", "open.csv");
    REJECTS("new.csv", "forecast", "open.csv", "--quote", "new.csv", "--orders", "new.csv");
    expect_in_file("new.csv", "N,M,5");
}

Test(forecast, a_name_is_no_formula_in_the_table) {
    write_file("open.csv", TITLES "=1+1,0,11,M,10\n");
    HAS_TEXT(SUCCEEDS("forecast", "open.csv", "--orders", "-")->out, "\n'=1+1,11");
}
