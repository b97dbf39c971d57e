/* The short ways to write groups and hours, against the same shops written out in full. */
#include "support/program.h"

TestSuite(groups_and_breaks, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define SIMULATE                                                                                   \
    "simulate", "jobs.csv", "--shop", "shop.json", "--jsr", "SPT", "--mar", "WQT", "--schedule", "-"
#define DISPATCH "dispatch", "--jsr", "SPT", "--mar", "WQT"

/* Shops are written with ' for ". */
static void write_json(const char *path, const char *text) {
    char *copy = strdup(text);
    MUST(copy);
    for (char *at = copy; (at = strchr(at, '\''));) {
        *at = '"';
    }
    write_file(path, copy);
    free(copy);
}

static const outcome *schedule_with(const char *shop) {
    write_json("shop.json", shop);
    return SUCCEEDS(SIMULATE);
}

static void expect_same(const char *shop, const char *in_full) {
    char *wanted = strdup(schedule_with(in_full)->out);
    MUST(wanted);
    cr_expect_str_eq(schedule_with(shop)->out, wanted, "%s", shop);
    free(wanted);
}

static void expect_refusal(const char *shop, const char *part) {
    write_json("shop.json", shop);
    REJECTS(part, SIMULATE);
}

#define BENCH_JOBS "job,machine,duration\nA,Benches,10\nB,Benches,14\nC,Benches,19\n"

Test(groups_and_breaks, a_count_is_that_many_machines) {
    write_file("jobs.csv", BENCH_JOBS "D,Saw,1\nE,benches 2,20\n");
    const char *in_full = "{'groups': {'Benches': ['Benches 1', 'Benches 2', 'Benches 3']}}";
    expect_same("{'groups': {'Benches': 3}}", in_full);
    expect_same("{'groups': {'Benches': 3, 'Saw': 1}}", in_full);
    expect_same("{'groups': {'Saw': ['Saw'], 'Benches': 3}}", in_full);
    expect_same("{'machines': ['Saw'], 'groups': {'Benches': 3, 'Saw': 1}}", in_full);
    cr_expect_null(strstr(SUCCEEDS(SIMULATE)->err, "warning"));
    write_file("jobs.csv", BENCH_JOBS "D,200,1\n");
    HAS_TEXT(schedule_with("{'groups': {'Benches': 3}}")->out, "C,1,Benches 3,0,19\n");
    HAS_TEXT(schedule_with("{'groups': {'Benches': 4711}}")->err, "is read as 4711 machines");
    expect_refusal("{'groups': {'Benches': 0}}", "'Benches' must be a count from 1 to 65000");
    expect_refusal("{'groups': {'Benches': 2.5}}", "'Benches' must be a count");
    expect_refusal("{'groups': {'Benches': 65001}}", "'Benches' must be a count");
    expect_refusal("{'groups': {'Benches': 40000, 'B': 40000}}", "65000 machines at most");
    expect_refusal("{'machines': ['Benches'], 'groups': {'Benches': 2}}", "names both");
}

Test(groups_and_breaks, a_number_stays_a_machine_where_machines_are_numbered) {
    write_file("jobs.csv", BENCH_JOBS);
    for (const char *const *shop = WORDS(
             "{'machines': 5, 'groups': {'Benches': 3}}",
             "{'machines': ['3', 'Saw'], 'groups': {'Benches': 3}}",
             "{'groups': {'Lathes': [1, 2], 'Benches': 3}}",
             "{'groups': {'Benches': 3}, 'maintenance': {'machines': 3, 'from': 50, 'to': 51}}",
             "{'groups': {'Benches': '3'}}");
         *shop; shop++) {
        const outcome *run = schedule_with(*shop);
        HAS_TEXT(run->out, "C,1,3,24,43");
        HAS_TEXT(run->err, "group 'Benches' is read as the one machine '3'; write [3]");
    }
    const outcome *run = schedule_with("{'groups': {'Benches': [3]}}");
    HAS_TEXT(run->out, "C,1,3,24,43");
    cr_expect_null(strstr(run->err, "warning"));
    expect_refusal("{'machines': 2, 'groups': {'Benches': 3}}", "'Benches' needs a list");
    write_file("jobs.csv", BENCH_JOBS "D,3,1\n");
    HAS_TEXT(schedule_with("{'groups': {'Benches': 3}}")->out, "C,1,3,25,44");
}

Test(groups_and_breaks, groups_hold_groups_in_any_order) {
    write_file("jobs.csv", "job,machine,duration\nA,All,1\nB,All,2\nC,All,3\nD,All,4\nE,Cell,5\n");
    expect_same("{'groups': {'All': ['Cell', 'Mills', 'Saw', 'M1'], 'Cell': ['Mills', 'Mills'],"
                " 'Mills': ['M2', 'M1'], 'Saw': 1}}",
                "{'groups': {'All': ['M1', 'M2', 'Saw'], 'Cell': ['M1', 'M2']}}");
    expect_refusal("{'groups': {'All': 'Cell', 'Cell': ['M', 'B'],\n'B': ['N', 'Cell']}}",
                   "shop.json:2: a group may not contain itself, but 'Cell' has 'B' has 'Cell'");
    expect_refusal("{'groups': {'All': ['M'], 'All': ['N']}}", "'All' is given twice");
}

/* Written out, the first group would name a machine 2^30000 times. */
Test(groups_and_breaks, deep_and_large_groups_stay_within_bounds) {
    write_file("jobs.csv", "job,machine,duration\nA,G0,1\nB,G0,2\n");
    for (int machines = 2; machines <= 60000; machines *= 30000) {
        js_text shop = {0};
        js_text_add(&shop, "{'groups': {");
        for (int i = 0; i < 30000; i++) {
            js_text_printf(&shop, "'G%d': ['G%d', 'G%d'], ", i, i + 1, i + 1);
        }
        js_text_printf(&shop, "'G30000': %d}}", machines);
        if (machines == 2) {
            HAS_TEXT(schedule_with(shop.data)->out, "B,1,G30000 2,0,2\n");
        } else {
            expect_refusal(shop.data, "all groups together may name 20000000 machines at most");
        }
        js_text_destroy(&shop);
    }
}

#define HOURS(keys)                                                                                \
    "{'time_unit': 'hours', 'start': '2026-03-25 07:10', 'time_zone': 'Europe/Berlin',"            \
    " 'resources': {'Crew': ['Early', 'Late']}, 'needs': {'needs': 'Crew'}, " keys "}"

Test(groups_and_breaks, breaks_equal_split_shifts) {
    js_text jobs = {0};
    js_text_add(&jobs, "job,release,machine,duration\n");
    for (int i = 0; i < 90; i++) {
        js_text_printf(&jobs, "J%d,%d,%c,%d.7\n", i, 3 * i, "MNO"[i % 3], i % 7);
    }
    write_file("jobs.csv", jobs.data);
    js_text_destroy(&jobs);
    const char *night = HOURS("'shifts': [{'days': 'Fri-Mon', 'from': '22:00', 'to': '23:50'},"
                              " {'days': 'Sat-Tue', 'from': '00:10', 'to': '03:30'},"
                              " {'days': 'Sat-Tue', 'from': '04:00', 'to': '06:00'}]");
    expect_same(HOURS("'shifts': {'days': 'Fri-Mon', 'from': '22:00', 'to': '06:00', 'breaks':"
                      " [{'from': '03:30', 'to': '04:00'}, {'from': '23:50', 'to': '00:10'}]}"),
                night);
    expect_same(HOURS("'shifts': {'days': 'Fri-Mon', 'from': '22:00', 'to': '06:00'}, 'breaks':"
                      " [{'from': '03:30', 'to': '03:50'}, {'from': '03:40', 'to': '04:00'},"
                      " {'from': '23:50', 'to': '00:10'}, {'from': '12:00', 'to': '13:00'}]"),
                night);
    expect_same(
        HOURS("'breaks': [{'machines': 'M', 'from': '12:00', 'to': '12:30'},"
              " {'resources': 'Early', 'days': 'Sun', 'from': '00:00', 'to': '24:00'}]"),
        HOURS("'shifts': [{'machines': 'M', 'from': '12:30', 'to': '12:00'},"
              " {'resources': 'Early', 'days': 'Mon-Sat', 'from': '00:00', 'to': '24:00'}]"));
    /* Another shift covers a part of the break. */
    expect_same(HOURS("'shifts': [{'days': 'Thu-Fri', 'from': '06:00', 'to': '14:00', 'breaks':"
                      " {'days': 'Thu', 'from': '09:00', 'to': '11:00'}},"
                      " {'days': 'Thu', 'from': '10:00', 'to': '12:00'}]"),
                HOURS("'shifts': [{'days': 'Fri', 'from': '06:00', 'to': '14:00'},"
                      " {'days': 'Thu', 'from': '06:00', 'to': '09:00'},"
                      " {'days': 'Thu', 'from': '10:00', 'to': '14:00'}]"));
}

#define LUNCH(who)                                                                                 \
    "{'time_unit': 'hours', 'resources': {'Crew': 1}, 'needs': {'needs': 'Crew'},"                 \
    " 'breaks': {" who ", 'from': '12:00', 'to': '13:00'}}"

Test(groups_and_breaks, an_operation_keeps_its_operator_over_its_machines_break) {
    write_file("jobs.csv", "job,release,machine,duration\nA,11,M,2\nB,12,N,0.5\n");
    const char *out = schedule_with(LUNCH("'machines': 'M'"))->out;
    HAS_TEXT(out, "A,1,M,11,14,");
    HAS_TEXT(out, "B,1,N,14,14.5,");
    HAS_TEXT(schedule_with(LUNCH("'resources': 'Crew'"))->out, "A,1,M,11,14,");
}

Test(groups_and_breaks, a_break_that_cannot_be_meant_is_refused) {
    write_file("jobs.csv", "job,machine,duration\nA,M,2\n");
#define SHIFT "'shifts': {'days': 'Mon', 'from': '06:00', 'to': '14:00'"
    expect_refusal(HOURS(SHIFT ", 'breaks': {'from': '13:30', 'to': '14:30'}}"), "not within");
    expect_refusal(HOURS(SHIFT ", 'breaks': {'from': '10:00', 'to': '09:00'}}"), "not within");
    expect_refusal(HOURS(SHIFT ", 'breaks': {'days': 'Tue', 'from': '8:00', 'to': '9:00'}}"),
                   "not within");
    expect_refusal(HOURS(SHIFT ", 'breaks': {'from': '6:00', 'to': '14:00'}}"), "leave nothing");
    expect_refusal(HOURS(SHIFT "}, 'breaks': {'from': '5:00', 'to': '14:00'}"),
                   "the breaks leave 'M' no working hours");
    expect_refusal(HOURS("'breaks': {'from': '9:00', 'to': '9:00'}"), "this break takes no time");
    expect_refusal("{'breaks': {'from': '9:00', 'to': '9:15'}}", "add \"time_unit\"");
}

#define RELEASE(machine)                                                                           \
    "{\"event\": \"released\", \"time\": 12, \"job\": \"A\", \"due\": 20, \"operations\": "        \
    "[{\"" machine "\": 1}]}\n"

Test(groups_and_breaks, a_state_and_a_fitted_scenario_keep_them) {
    write_json("shop.json",
               "{'time_unit': 'hours', 'groups': {'All': ['Benches', 'Saw'],"
               " 'Benches': 3, 'Saw': 1}, 'breaks': {'from': '12:00', 'to': '13:00'}}");
    SUCCEEDS(DISPATCH, "--shop", "shop.json", "--state", "state.json");
    /* A machine that is added later does not turn the count into a name. */
    SUCCEEDS(DISPATCH, "--state", "state.json", "--machines",
             "3,Saw,Benches 1,Benches 2,Benches 3");
    const char *out = feed_program(RELEASE("All"), WORDS(DISPATCH, "--state", "state.json"))->out;
    HAS_TEXT(out, "\"machine\": \"Benches 1\"}], \"wake_at\": 13}");

    js_text jobs = {0};
    js_text_add(&jobs, "job,release,due,machine,duration\n");
    for (int i = 0; i < 60; i++) {
        js_text_printf(&jobs, "J%d,%d,%d,%s,1\n", i, 2 * i, 2 * i + 9, i % 2 ? "All" : "Saw");
    }
    write_file("jobs.csv", jobs.data);
    js_text_destroy(&jobs);
    SUCCEEDS("fit", "jobs.csv", "--shop", "shop.json", "--out", "fitted.json");
    expect_in_file("fitted.json", "\"breaks\"");
    HAS_TEXT(SUCCEEDS("generate", "fitted.json", "--jobs", "20")->out, "Benches 3");
    write_json("own.json", "{'machines': ['Saw'], 'shop': {'groups': {'Benches': 2}}}");
    HAS_TEXT(SUCCEEDS("generate", "own.json", "--jobs", "20")->out, "Benches 2");
}

/* Each is a shop that works with a file of jobs, and what `dispatch` has to advise adding. */
Test(groups_and_breaks, the_dispatcher_says_what_a_shop_lacks) {
    static const char *const cases[][2] = {
        {"'transport': {'from': 'M', 'to': 'N', 'time': 1}", "\"machines\": [\"M\", \"N\"]"},
        {"'groups': {'G': ['M']}, 'batches': {'machines': 'N', 'capacity': 2}",
         "\"machines\": [\"M\", \"N\"]"},
        {"'machines': ['M', 'N'], 'holidays': ['2026-03-09']",
         "\"time_unit\": \"minutes\", \"start\": \"2026-03-02 00:00\""},
        {"'machines': ['M', 'N'], 'time_unit': 'hours', 'time_zone': 'Europe/Berlin'",
         "\"start\": \"2026-03-02 00:00\""},
        {"'machines': ['M', 'N'], 'shifts': {'from': '06:00', 'to': '14:00'}",
         "\"time_unit\": \"minutes\""},
    };
    write_file("jobs.csv", "job,release,machine,duration (h)\nA,2026-03-02 06:00,M,1\n"
                           "B,2026-03-02 07:00,N,1\n");
    for (size_t i = 0; i < JS_COUNT(cases); i++) {
        js_text shop = {0};
        js_text_printf(&shop, "{%s}", cases[i][0]);
        schedule_with(shop.data);
        REJECTS(cases[i][1], DISPATCH, "--shop", "shop.json");
        shop.length--;
        js_text_printf(&shop, ", %s}", cases[i][1]);
        write_json("shop.json", shop.data);
        js_text_destroy(&shop);
        HAS_TEXT(feed_program(RELEASE("N"), WORDS(DISPATCH, "--shop", "shop.json"))->out,
                 "\"ok\": true");
    }
    write_json("shop.json", "{'groups': {'G': ['M']}}");
    HAS_TEXT(feed_program(RELEASE("N"), WORDS(DISPATCH, "--shop", "shop.json"))->out,
             "list all of them as the shop file's 'machines'");
}
