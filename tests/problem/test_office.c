/* A fit keeps the calendar and the orders of its history. */
#include "problem/job_file/job_file.h"
#include "problem/scenario/generate.h"
#include "problem/workload/histories.h"
#include "problem/workload/scenario_list.h"
#include "support/office_history.h"
#include "support/program.h"

#include <math.h>

TestSuite(office, .init = enter_scratch_folder, .fini = leave_scratch_folder);

static js_workload workload;

static js_instance *draw(const char *path, size_t jobs, uint64_t stream) {
    js_workload_destroy(&workload);
    MUST(js_workload_add_scenarios(&workload, path, &failure));
    js_instance *instance = js_generate(&workload.sources[0].scenario, stream, jobs, &failure);
    MUST(instance);
    return instance;
}

static const js_operation *first_of(const js_instance *instance, size_t job) {
    return &instance->operations[instance->jobs[job].first_operation];
}

static double total_weight(const js_instance *instance) {
    double total = 0;
    for (size_t job = 0; job < instance->job_count; job++) {
        total += first_of(instance, job)->weight;
    }
    return total;
}

static void check_order(const js_instance *instance, const js_operation *first) {
    int day = (int)(first->release / 1440);
    double minute = first->release - 1440 * day;
    bool large = first->weight == 3;
    const js_candidate *times = &instance->candidates[first->first_candidate];
    REQUIRE(is_office_day(day) && minute >= 480 && minute <= 720, "released at %g", first->release);
    NEAR(first->due, office_days_after(day, large ? 3 : 1) * 1440 + 960, 1e-6);
    REQUIRE(times[0].time == (large ? 10 : 20) && times[1].time == (large ? 100 : 30) &&
                times[2].time == (large ? 150 : 45),
            "the times of another order");
}

Test(office, drawn_orders_come_in_office_hours_and_are_quoted_in_working_days) {
    write_office_history(10, 8);
    const outcome *run = SUCCEEDS("fit", "orders.csv", "--shop", "shop.json", "--out", "fit.json");
    REQUIRE(!strstr(run->err, "warning"), "%s", run->err);
    expect_in_file("fit.json",
                   "\"arrival_gap\": {\"distribution\": \"lognormal\""); /* eight a day is steadier
                                                                            than chance */
    js_instance *history = js_instance_read(
        "orders.csv", &(js_read_options){.values = {[JS_READ_SHOP] = "shop.json"}}, &failure);
    MUST(history);
    size_t jobs = history->job_count;
    for (uint64_t stream = 0; stream < 20; stream++) {
        js_instance *drawn = draw("fit.json", jobs, stream);
        for (size_t job = 0; job < jobs; job++) {
            check_order(drawn, first_of(drawn, job));
        }
        NEAR(total_weight(drawn), total_weight(history), 0);
        NEAR(floor(drawn->jobs[jobs - 1].release / 1440), 68.5,
             1.5); /* the last Friday, or the Monday after */
        js_instance_destroy(drawn);
    }
    js_instance_destroy(history);
}

Test(office, a_longer_draw_starts_with_the_same_orders) {
    write_office_history(3, 4);
    SUCCEEDS("fit", "orders.csv", "--shop", "shop.json", "--out", "fit.json");
    js_instance *longer = draw("fit.json", 200, 1);
    js_instance *shorter = draw("fit.json", 30, 1);
    for (size_t job = 0; job < 200; job++) {
        check_order(longer, first_of(longer, job));
        REQUIRE(job >= 30 || first_of(longer, job)->due == first_of(shorter, job)->due, "job %zu",
                job);
    }
    js_instance_destroy(longer);
    js_instance_destroy(shorter);
}

Test(office, shares_still_set_the_mix_and_a_product_needs_no_past_orders) {
    write_file("s.json",
               "{\"machines\": [\"M\"], \"arrival_gap\": 10, \"weights\": [{\"weight\": 5, "
               "\"probability\": 1}], \"products\": [{\"share\": 3, \"route\": [{\"machines\": "
               "\"M\", \"time\": 1}], \"orders\": [{\"lead\": 1, \"times\": [2]}, {\"lead\": 1, "
               "\"times\": [2]}, {\"lead\": 1, \"times\": [2]}, {\"lead\": 1, \"times\": [2]}]}, "
               "{\"share\": 1, \"route\": [{\"machines\": \"M\", \"time\": 7}]}]}");
    js_instance *drawn = draw("s.json", 40, 1);
    NEAR(total_weight(drawn), 30 * 1 + 10 * 5, 0);
    NEAR(drawn->jobs[39].release, 400, 1e-9);
    js_instance_destroy(drawn);
}

/* The machine has 125 % of its time to do at first, and 25 % afterwards. */
Test(office, a_history_with_a_season_gets_a_warning) {
    js_text csv = {0};
    js_text_add(&csv, "job,release,operation,machine,duration\n");
    for (int job = 0; job < 600; job++) {
        js_text_printf(&csv, "%d,%d,1,M,10\n", job, job < 400 ? 8 * job : 3200 + 40 * (job - 400));
    }
    HAS_TEXT(SUCCEEDS("fit", write_file("jobs.csv", csv.data))->err,
             "warning: the scenario and the history disagree");
    js_text_destroy(&csv);
}

Test(office, histories_lie_on_both_sides_of_the_load) {
    write_office_history(10, 8);
    SUCCEEDS("fit", "orders.csv", "--shop", "shop.json", "--out", "fit.json");
    js_workload histories = {0};
    MUST(js_workload_add_scenarios(&workload, "fit.json", &failure) &&
         js_make_histories(&histories, &workload, 8, NULL, &failure));
    double gap = js_distribution_mean(&workload.sources[0].scenario.arrival_gap);
    cr_assert_eq(histories.count, 8);
    cr_expect(js_distribution_mean(&histories.sources[0].scenario.arrival_gap) > 1.01 * gap);
    cr_expect(js_distribution_mean(&histories.sources[7].scenario.arrival_gap) < 0.95 * gap);
    js_workload_destroy(&histories);
}

/* 155 weeks of 55 orders are cut to 6,000 orders, which leaves 46 weeks to spread over. */
Test(office, histories_that_are_cut_short_cover_the_whole_period) {
    write_office_history(155, 11);
    SUCCEEDS("fit", "orders.csv", "--shop", "shop.json", "--out", "fit.json");
    js_workload histories = {0};
    MUST(js_workload_add_scenarios(&workload, "fit.json", &failure) &&
         js_make_histories(&histories, &workload, 16, NULL, &failure));
    size_t by_third[3] = {0};
    for (size_t i = 0; i < histories.count; i++) {
        double weeks = histories.sources[i].scenario.office.opens / (7 * 1440);
        REQUIRE(weeks < 46, "history %zu begins in week %g", i, weeks);
        by_third[(size_t)(3 * weeks / 46)]++;
    }
    cr_expect(by_third[0] >= 4 && by_third[1] >= 4 && by_third[2] >= 4);
    js_workload_destroy(&histories);
}

Test(office, each_fault_is_named) {
    static const char *const faults[][2] = {
        {"{\"office\": {\"leads_from_midnight\": true}}", "need a shop with a 'time_unit'"},
        {"{\"office\": {\"arrivals_by_day\": [1, 2]}}", "'arrivals_by_day' must be a list of 7"},
        {"{\"office\": {\"arrivals_by_day\": [0, 0, 0, 0, 0, 0, 0]}}", "must be above 0"},
        {"{\"office\": {\"working_days\": [\"Mo\"]}}", "working_days"},
        {"{\"office\": {\"days_off\": [-1]}}", "days_off"},
        {"{\"products\": [{\"route\": [{\"machines\": 1, \"time\": 1}], \"orders\": [{\"lead\": 1, "
         "\"times\": [1, 2]}]}]}",
         "'times' must be a list of 1"},
        {"{\"format\": 5}", "'format' must be"},
    };
    for (size_t i = 0; i < JS_COUNT(faults); i++) {
        REFUSES(js_workload_add_scenario_text(&workload, "s.json", faults[i][0], &failure),
                faults[i][1]);
    }
}
