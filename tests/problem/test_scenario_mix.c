/* Scenarios with products, a shop, urgent jobs and cancellations. */
#include "problem/instance/instance_write.h"
#include "problem/job_file/job_file.h"
#include "problem/scenario/generate.h"
#include "problem/scenario/scenario_json.h"
#include "problem/workload/scenario_list.h"
#include "support/program.h"

#include <math.h>
#include <stdio.h>

TestSuite(scenario_mix, .init = enter_scratch_folder, .fini = leave_scratch_folder);

static js_workload workload;

static const js_scenario *scenario_of(const char *json) {
    js_workload_destroy(&workload);
    MUST(js_workload_add_scenario_text(&workload, "s.json", json, &failure));
    return &workload.sources[0].scenario;
}

static js_instance *jobs_of(const js_scenario *scenario, size_t count) {
    js_instance *instance =
        js_generate(scenario, js_job_stream_id(scenario, 1, 0), count, &failure);
    MUST(instance);
    return instance;
}

static const js_operation *first_of(const js_instance *instance, size_t job) {
    return &instance->operations[instance->jobs[job].first_operation];
}

/* Moments from the textbook: a triangle's variance is (a² + b² + c² - ab - ac - bc) / 18. */
Test(scenario_mix, distributions_have_their_mean_and_variance) {
    static const struct {
        const char *json;
        double mean, variance;
    } cases[] = {
        {"{\"distribution\": \"lognormal\", \"mean\": 20, \"sd\": 10}", 20, 100},
        {"{\"distribution\": \"triangular\", \"min\": 2, \"mode\": 3, \"max\": 10}", 5, 57.0 / 18},
        {"{\"distribution\": \"empirical\", \"values\": [1, 1, 2, 8]}", 3, 8.5},
        {"{\"distribution\": \"exponential\", \"mean\": 4}", 4, 16},
        {"7", 7, 0},
    };
    js_random random = {4};
    for (size_t i = 0; i < JS_COUNT(cases); i++) {
        js_text json = {0};
        js_text_printf(&json, "{\"processing_time\": %s}", cases[i].json);
        const js_distribution *time = &scenario_of(json.data)->processing_time;
        double sum = 0;
        double squares = 0;
        for (int draw = 0; draw < 200000; draw++) {
            double off = js_distribution_draw(time, &random) - cases[i].mean;
            sum += off;
            squares += off * off;
        }
        NEAR(js_distribution_mean(time), cases[i].mean, 1e-12);
        NEAR(sum / 200000, 0, 0.01 * cases[i].mean);
        NEAR(squares / 200000, cases[i].variance, 0.03 * cases[i].variance);
        js_text_destroy(&json);
    }
}

#define MIX                                                                                        \
    "{\"shop\": {\"groups\": {\"Mills\": [\"M1\", \"M2\"], \"Saws\": \"Saw\"}, \"transport\": "    \
    "{\"time\": 0.1}, \"breakdowns\": {\"uptime\": {\"distribution\": \"exponential\", \"mean\": " \
    "500}, \"repair\": 9}}, \"utilisation\": 0.5, \"allowance\": 2, \"lead_time\": 100, "          \
    "\"warmup_jobs\": 20, \"measured_jobs\": 200, "                                                \
    "\"urgent\": {\"share\": 0.1, \"lead_factor\": 0.5, \"weight\": 9}, "                          \
    "\"cancellations\": {\"share\": 0.2, \"after\": 30}, \"products\": ["                          \
    "{\"share\": 3, \"family\": \"=Red\", \"route\": [{\"machines\": \"Saw\", \"time\": 10}, "     \
    "{\"machines\": \"Mills\", \"time\": 20, \"setup\": 5}, {\"machines\": \"Saw\", \"time\": "    \
    "2}]}, "                                                                                       \
    "{\"size\": {\"distribution\": \"empirical\", \"values\": [1, 3]}, \"route\": "                \
    "[[{\"machines\": \"M1\", \"time\": 4}, {\"machines\": \"Saw\", \"time\": 8}]]}]}"

/* A job has 3/4 x 32 + 1/4 x 2 x 6 = 27 of work, so 3 machines at 50 % get one every 18. */
Test(scenario_mix, products_come_in_their_shares_with_their_routes) {
    const size_t count = 20000;
    js_instance *jobs = jobs_of(scenario_of(MIX), count);
    double red = 0;
    double urgent = 0;
    double cancelled = 0;
    for (size_t job = 0; job < count; job++) {
        const js_operation *first = first_of(jobs, job);
        const js_job_detail *detail = &jobs->job_details[job];
        const js_candidate *c = &jobs->candidates[first->first_candidate];
        bool is_red = detail->family != JS_NO_FAMILY;
        double work = is_red ? 32 : (c[0].time + c[1].time) / 2;
        REQUIRE(is_red ? c[0].machine == 2 && c[1].time == 20 && c[2].machine == 1 &&
                             c[3].machine == 2 &&
                             jobs->candidate_details[c + 2 - jobs->candidates].setup == 5
                       : first->operations_left == 1 && c[1].time == 2 * c[0].time,
                "job %zu", job);
        NEAR(first->due - first->release, (2 * work + 100) * (detail->urgent ? 0.5 : 1), 1e-9);
        REQUIRE(detail->urgent == (first->weight == 9), "job %zu", job);
        REQUIRE(isinf(detail->cancelled) || detail->cancelled == first->release + 30, "job %zu",
                job);
        red += is_red;
        urgent += detail->urgent;
        cancelled += isfinite(detail->cancelled) != 0;
    }
    NEAR(red / (double)count, 0.75, 0.01);
    NEAR(urgent / (double)count, 0.1, 0.01);
    NEAR(cancelled / (double)count, 0.2, 0.01);
    NEAR(jobs->jobs[count - 1].release / (double)count, 18, 0.4);
    js_instance_destroy(jobs);
}

Test(scenario_mix, a_job_that_revisits_machines_never_stays_on_one) {
    js_instance *jobs =
        jobs_of(scenario_of("{\"machines\": 3, \"operations\": 8, \"revisits\": true}"), 3000);
    double visits[3] = {0};
    for (size_t i = 0; i < jobs->candidate_count; i++) {
        REQUIRE(i % 8 == 0 || jobs->candidates[i].machine != jobs->candidates[i - 1].machine, "%zu",
                i);
        visits[jobs->candidates[i].machine]++;
    }
    for (size_t machine = 0; machine < 3; machine++) {
        NEAR(visits[machine], 8000, 200);
    }
    js_instance_destroy(jobs);
}

/* A set-up between families that no job has only switches to the loop for features. */
Test(scenario_mix, a_feature_that_never_applies_changes_no_bit) {
    write_file("idle.json", "{\"candidates\": {\"min\": 1, \"max\": 3}, \"families\": 3, \"shop\": "
                            "{\"setups\": {\"from\": \"x\", \"to\": \"y\", \"time\": 5}}}");
    static const char front[] = PROJECT_DIR "/bench/front.json";
    char *plain = strdup(SUCCEEDS("evaluate", "--front", front, "--scenarios", "10-m-U-4-90-3",
                                  "--replications", "1", "--format", "csv")
                             ->out);
    cr_expect_str_eq(SUCCEEDS("evaluate", "--front", front, "--scenarios", "idle.json",
                              "--replications", "1", "--format", "csv")
                         ->out,
                     plain);
    free(plain);
}

static char *csv_of(js_instance *instance) {
    js_text csv = {0};
    MUST(instance);
    js_instance_write(instance, &csv);
    js_instance_destroy(instance);
    return csv.data;
}

Test(scenario_mix, the_scenario_and_its_jobs_read_back_the_same) {
    js_text written = {0};
    char *jobs = csv_of(jobs_of(scenario_of(MIX), 300));
    js_scenario_write(scenario_of(MIX), &written);
    char *again = csv_of(jobs_of(scenario_of(written.data), 600));
    cr_expect_eq(strncmp(jobs, again, strlen(jobs)), 0);
    HAS_TEXT(jobs, "processing_time,family,setup_time,urgent,cancelled_at\n");
    HAS_TEXT(jobs, ",'=Red,5,");
    char *read = csv_of(js_instance_read(write_file("jobs.csv", jobs), NULL, &failure));
    cr_expect_str_eq(read, jobs);
    free(jobs);
    free(again);
    free(read);
    js_text_destroy(&written);
}

Test(scenario_mix, training_sees_the_features_and_repeats_on_any_engine) {
    write_file("mix.json", MIX);
    SUCCEEDS("train", "--scenarios", "mix.json", "--out", "a", "--set", "population=20", "--set",
             "generations=4", "--threads", "2", "--method", "ccgp-nsga2");
    expect_in_file("a/run.json", "\"WINQ\", \"ST\", \"NTT\", \"ERC\"]");
    expect_in_file("a/run.json",
                   "\"WRL\", \"WST\", \"WTT\", \"JW\", \"JRPT\", \"JSLACK\", \"ERC\"]");
    remove("mix.json");
    const outcome *run =
        SUCCEEDS("train", "a/run.json", "--out", "b", "--engine", "interp", "--threads", "1");
    HAS_TEXT(run->err, "of the 420 classic policies");
    cr_expect(same_content("a/front.json", "b/front.json"));
    SUCCEEDS("train", "--scenarios", "a/run.json", "--out", "c", "--set", "population=20", "--set",
             "generations=1", "--set", "jsr_terminals=PT,W");
    expect_in_file("c/run.json", "\"jsr_terminals\": [\"PT\", \"W\"]");
}

#define ROUTE "\"route\": [{\"machines\": 1, \"time\": 5}]"

Test(scenario_mix, each_fault_gets_its_cause) {
    static const char *const cases[][2] = {
        {"{\"products\": []}", "a list of one or more products"},
        {"{\"products\": [{\"route\": []}]}", "1 to 65000 operations"},
        {"{\"products\": [{\"route\": [[]]}]}", "this operation has no machine"},
        {"{\"machines\": 2,\n\"products\": {\"route\": {\"machines\": 3, \"time\": 5}}}",
         "s.json:2: the shop has no machine '3'"},
        {"{\"products\": {\"route\": [[{\"machines\": 1, \"time\": 5}, {\"machines\": [1, 2], "
         "\"time\": 6}]]}}",
         "machine '1' is in this operation twice"},
        {"{\"products\": {\"route\": {\"machines\": 1, \"time\": 0}}}",
         "a job's mean work must be"},
        {"{\"products\": {" ROUTE "}, \"operations\": 2}", "give 'products' or 'operations'"},
        {"{\"arrival_gap\": 5, \"utilisation\": 0.5}", "give 'arrival_gap' or 'utilisation'"},
        {"{\"machines\": 3, \"operations\": 4}", "set 'revisits' to allow that"},
        {"{\"machines\": 3, \"shop\": {\"machines\": 4}}", "the shop lists its 4 machines"},
        {"{\"shop\": \"absent.json\"}", "absent.json: cannot read"},
        {"{\"urgent\": {\"share\": 10}}", "'share' must be a number from 0 to 1"},
        {"{\"cancellations\": {\"share\": 0.1}}", "needs the key 'after'"},
        {"{\"lead_time\": {\"distribution\": \"empirical\", \"values\": []}}",
         "one or more numbers"},
        {"{\"lead_time\": {\"distribution\": \"triangular\", \"min\": 2, \"mode\": 1, \"max\": 3}}",
         "needs its 'mode' between"},
    };
    for (size_t i = 0; i < JS_COUNT(cases); i++) {
        REFUSES(js_workload_add_scenario_text(&workload, "s.json", cases[i][0], &failure),
                cases[i][1]);
    }
}
