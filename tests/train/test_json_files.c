/* Configs, scenarios and fronts. */
#include "base/file.h"
#include "front/front.h"
#include "front/front_file.h"
#include "moea/dominance.h"
#include "problem/scenario/generate.h"
#include "problem/workload/scenario_list.h"
#include "support/check.h"
#include "support/formulas.h"
#include "train/config.h"

TestSuite(config, .init = enter_scratch_folder, .fini = leave_scratch_folder);
TestSuite(scenario, .init = enter_scratch_folder, .fini = leave_scratch_folder);
TestSuite(front, .init = enter_scratch_folder, .fini = leave_scratch_folder);

static bool load(js_config *config, const char *path) {
    *config = js_config_defaults();
    return js_config_read(config, path, &failure) && js_config_finish(config, &failure);
}

static bool config_loads(const char *content) {
    js_config config;
    bool ok = load(&config, write_file("c.json", content));
    js_config_destroy(&config);
    return ok;
}

/* The caller frees it. */
static char *resolved(const char *path) {
    js_config config;
    MUST(load(&config, path));
    js_text text = {0};
    js_config_write(&config, &text);
    js_config_destroy(&config);
    return text.data;
}

Test(config, the_preset_has_the_papers_parameters_and_so_do_the_defaults) {
    char *preset = resolved(PROJECT_DIR "/configs/ccgp-nsga2.json");
    char *defaults = resolved(write_file("c.json", "\xEF\xBB\xBF{}\r\n"));
    cr_expect_str_eq(preset, defaults);
    static const char *const table_6[] = {
        "\"population\": 200,",      "\"generations\": 50,",
        "\"crossover_rate\": 0.9,",  "\"mutation_rate\": 0.1,",
        "\"min_initial_depth\": 2,", "\"max_initial_depth\": 6,",
        "\"max_depth\": 8,",         "\"fitness_tournament\": 7,",
        "\"size_tournament\": 2,",   "\"warmup_jobs\": 500, \"measured_jobs\": 2500"};
    for (size_t i = 0; i < JS_COUNT(table_6); i++) {
        HAS_TEXT(preset, table_6[i]);
    }
    free(preset);
    free(defaults);
}

Test(config, a_resolved_config_reads_back_the_same_from_another_folder) {
    MUST(js_folder_create("in/side", &failure));
    write_file("in/side/jobs.csv",
               "job,release,due,weight,operation,machine,processing_time\nA,0,1,1,1,1,1\n");
    write_file("in/side/shop.json",
               "{\"name\": \"a \\\"b\\\"\", \"machines\": 3, \"allowance\": 0.30000000000000004}");
    const char *const paths[] = {
        write_file("in/a.json", "{\"instances\": \"side/jobs.csv\", \"seed\": 9007199254740991}"),
        write_file("in/b.json",
                   "{\"scenarios\": [\"side/shop.json\", \"5-f-N-1-80-2\"], \"warmup_jobs\": 0}")};
    const char *const kept[] = {"\"seed\": 9007199254740991,",
                                "\"allowance\": 0.30000000000000004,"};
    for (size_t i = 0; i < JS_COUNT(paths); i++) {
        char *first = resolved(paths[i]);
        char *second = resolved(write_file("copy.json", first));
        cr_expect_str_eq(first, second);
        HAS_TEXT(second, kept[i]);
        free(first);
        free(second);
    }
}

Test(config, each_fault_names_the_line_and_the_key) {
    static const char *const cases[][2] = {
        {"{\n\"seed\": 1,\n\"populaton\": 5\n}",
         "c.json:3: unknown key 'populaton'; did you mean 'population'?"},
        {"{\"description\": \"a \\\" {[: b\",\n\"scenarios\": [{\"machines\": 2}, "
         "\"test\"],\n\"population\": 1}",
         "c.json:3: 'population' must be a whole number from 2 to 100000, not 1"},
        {"{\"population\": 2.5}", "'population' must be a whole number"},
        {"{\"population\": \"200\"}",
         "'population' must be a whole number from 2 to 100000, not \"200\""},
        {"{\"seed\": 1e999}", "'seed' must be a whole number"},
        {"{\"mutation_rate\": 1.5}", "'mutation_rate' must be a number from 0 to 1, not 1.5"},
        {"{\"selection\": \"best\"}",
         "'selection' must be \"double-tournament\" or \"tournament\""},
        {"{\"seed\": 1,\n\"seed\": 2}", "c.json:2: 'seed' is given twice"},
        {"{\"format\": 2}", "'format' must be"},
        {"[1]", "c.json:1: 'config' must be an object"},
        {"{\n  \"seed\": 1\n  \"population\": 5}", "c.json:3:3: not valid JSON"},
        {"{} {}", "c.json:1:4: not valid JSON"},
        {"{\"seed\": 1", "the text ends too early"},
        {"{\"a\": {}", "the text ends too early"},
        {"{\"seed\": 1,\n}", "a missing or extra comma"},
        {"{\"mutation_rate\": 0.2}",
         "'crossover_rate' (0.9) and 'mutation_rate' (0.2) add up to over 1"},
        {"{\"max_depth\": 4}", "'max_initial_depth' (6) is above 'max_depth' (4)"},
        {"{\"min_initial_depth\": 7}", "'min_initial_depth' (7) is above"},
        {"{\"generations\": 0}", "nothing would end the run"},
        {"{\"evaluations\": 399}", "'evaluations' (399) is below the 400 of one generation"},
        {"{\"max_arrivals\": 3000}", "'max_arrivals' is 3000, but must be above"},
        {"{\"scenarios\": []}", "'scenarios' must be a name, an object, or a list"},
        {"{\n\"scenarios\": \"trainig\"}", "c.json:2: 'trainig' is not 'training'"},
        {"{\"instances\": [\"no.csv\"]}", "c.json:1: no.csv: cannot read"},
        {"{\"scenarios\": \"test\", \"instances\": \"a.csv\"}", "not both"},
    };
    for (size_t i = 0; i < JS_COUNT(cases); i++) {
        REFUSES(config_loads(cases[i][0]), cases[i][1]);
    }
}

Test(scenario, spelled_out_it_is_the_same_shop_as_its_name) {
    js_workload workload = {0};
    write_file(
        "s.json",
        "[\"20-f-N-3-85.7-4\", {\"machines\": 20, \"operations\": \"full\","
        "\"processing_time\": {\"distribution\": \"normal\", \"mean\": 120, \"sd\": 20},"
        "\"allowance\": 3, \"utilisation\": 0.857, \"candidates\": {\"min\": 1, \"max\": 4}}]");
    MUST(js_workload_add_scenarios(&workload, "s.json", &failure));
    cr_assert_eq(workload.count, 2);
    cr_expect_eq(js_job_stream_id(&workload.sources[0].scenario, 1, 0),
                 js_job_stream_id(&workload.sources[1].scenario, 1, 0));
    js_workload_destroy(&workload);
}

Test(scenario, each_fault_names_the_line_and_the_key) {
    static const char *const cases[][2] = {
        {"{\n\"utilization\": 0.9}",
         "s.json:2: unknown key 'utilization'; did you mean 'utilisation'?"},
        {"{\"utilisation\": 90}", "'utilisation' must be a number from 0.01 to 2, not 90"},
        {"{\"machines\": 3, \"candidates\": 4}",
         "s.json:1: 'candidates' goes up to 4, but there are only 3"},
        {"{\"operations\": {\"min\": 3, \"max\": 2}}", "'operations' runs from 3 to 2"},
        {"{\"operations\": {\"min\": 3}}", "needs the key 'max'"},
        {"{\"operations\": \"some\"}", "'operations' must be a number"},
        {"{\"processing_time\": \"long\"}", "'processing_time' must be a number, or like"},
        {"{\"processing_time\": {\"distribution\": \"gamma\"}}",
         "'distribution' must be \"uniform_int\", "},
        {"{\"processing_time\": {\"distribution\": \"exponential\", \"mean\": 0}}", "needs a mean"},
        {"{\"processing_time\": {\"distribution\": \"uniform\", \"min\": 2, \"max\": 1}}",
         "'min' above 'max'"},
        {"{\"processing_time\": {\"distribution\": \"uniform_int\", \"min\": 1, \"max\": 2.5}}",
         "whole numbers"},
        {"{\"weights\": [{\"weight\": 1, \"probability\": 0.5}]}", "add up to 0.5, not 1"},
        {"[\"s.json\"]", "s.json:1: 's.json' is not 'training', 'test' or a scenario name"},
        {"job,machine\n",
         "s.json:1: a JSON file is wanted here, and this is none; a CSV file of jobs"},
    };
    for (size_t i = 0; i < JS_COUNT(cases); i++) {
        js_workload workload = {0};
        REFUSES(js_workload_add_scenarios(&workload, write_file("s.json", cases[i][0]), &failure),
                cases[i][1]);
        js_workload_destroy(&workload);
    }
}

Test(front, reads_back_bit_for_bit) {
    js_random random = {15};
    js_policy_set front = {.objectives = JS_PAPER_OBJECTIVES};
    for (size_t i = 0; i < 50; i++) {
        char id[] = {'"', '\\', '\n', (char)('A' + i), '\0'};
        js_policy policy = {.rules = {random_rule(&random, JS_JSR, 5, true),
                                      random_rule(&random, JS_MAR, 5, true)}};
        js_score score = {{js_random_unit(&random), 0.1 + 0.2, 1e-300}};
        MUST(js_policy_set_add(&front, id, &policy, score, &failure));
        js_policy_destroy(&policy);
    }
    js_text text = {0};
    js_policy_set back = {0};
    js_front_write_json(&front, &text);
    MUST(js_front_read(&back, write_file("front.json", text.data), &failure));
    cr_assert_eq(back.count, 50);
    for (size_t i = 0; i < 50; i++) {
        cr_expect_str_eq(back.ids[i], front.ids[i]);
        cr_expect(same_rule(&back.policies[i].rules[JS_JSR], &front.policies[i].rules[JS_JSR]) &&
                  same_rule(&back.policies[i].rules[JS_MAR], &front.policies[i].rules[JS_MAR]));
        cr_expect_eq(js_compare_points(back.scores[i].values, front.scores[i].values, 3), 0);
    }
    js_text_destroy(&text);
    js_policy_set_destroy(&front);
    js_policy_set_destroy(&back);
}

#define RULES "\"jsr\": \"PT\", \"mar\": \"WQT\""

Test(front, each_fault_names_the_line) {
    static const char *const cases[][2] = {
        {"{\"seed\": 1}", "f.json:1: not a front"},
        {"{\"format\": 3, \"policies\": []}", "'format' must be 1 or 2 for this version"},
        {"{\"policies\": [{\"id\": \"a\", \"jsr\": \"PT\", \"mar\": \"WQT\", \"routing\": "
         "\"either\"}]}",
         "'routing' must be"},
        {"{\"policies\": []}", "'policies' must be a list of one or more"},
        {"{\"policies\": [\n{\"id\": \"a\", \"jsr\": \"PT\"}]}",
         "f.json:2: this policy has no 'mar'"},
        {"{\"policies\": [{\"id\": \"a\", " RULES "},\n{\"id\": \"a\", " RULES "}]}",
         "f.json:2: the id 'a' is used twice"},
        {"{\"policies\": [{\"id\": \"a\",\n\"jsr\": \"PT +\", \"mar\": \"WQT\"}]}",
         "f.json:2: 'jsr': column 5: expected"},
        {"{\"policies\": [{\"id\": \"a\", " RULES ", \"objectives\": {\"t_max\": \"x\"}}]}",
         "'t_max' must be a number"},
    };
    for (size_t i = 0; i < JS_COUNT(cases); i++) {
        js_policy_set front = {0};
        REFUSES(js_front_read(&front, write_file("f.json", cases[i][0]), &failure), cases[i][1]);
        js_policy_set_destroy(&front);
    }
}
