/* The cases that docs/reference/constraints.md works out on paper, and their faults. */
#include "base/text.h"
#include "support/program.h"
#include "support/service.h"

TestSuite(constraints, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define JOBS "job,release,operation,machine,processing_time"
#define SCHEDULE "job,operation,machine,start,end"
#define OPERATOR "{'resources': {'Operator': 1}}"
#define OVEN "{'batches': [{'machines': 'Oven', 'capacity': 3}]}"
#define SIMULATE(...)                                                                              \
    WORDS("simulate", "jobs.csv", "--shop", "shop.json", "--mar", "WQT", "--schedule", "-",        \
          __VA_ARGS__)

static void write_both(const char *shop, const char *jobs) {
    write_file("shop.json", json(shop));
    write_file("jobs.csv", jobs);
}

static void expect_run(const char *const *words, const char *schedule) {
    const outcome *run = feed_program("", words);
    REQUIRE(strcmp(run->out, schedule) == 0, "wanted\n%sbut got\n%s%s", schedule, run->out,
            run->err);
}

static void expect_schedule(const char *jsr, const char *schedule) {
    expect_run(SIMULATE("--jsr", jsr), schedule);
    expect_run(SIMULATE("--jsr", jsr, "--engine", "interp", "--routing", "pull"), schedule);
}

Test(constraints, the_sequencing_rule_gives_out_a_contested_operator) {
    write_both(OPERATOR, JOBS ",needs\nA,0,1,Lathe,10,Operator\nB,0,1,Mill,4,operator\n");
    expect_schedule("SPT", SCHEDULE ",resources\nA,1,Lathe,4,14,Operator\nB,1,Mill,0,4,Operator\n");
    expect_schedule("LPT",
                    SCHEDULE ",resources\nA,1,Lathe,0,10,Operator\nB,1,Mill,10,14,Operator\n");
}

Test(constraints, an_operator_may_stand_where_machines_do) {
    const char *schedule = SCHEDULE ",resources\nA,1,Lathe,4,14,Operator\nB,1,Mill,0,4,Operator\n";
    write_both(OPERATOR, JOBS "\nA,0,1,Lathe + Operator,10\nB,0,1,OPERATOR,4\nB,0,1,Mill,4\n");
    expect_schedule("SPT", schedule);
    write_both(OPERATOR,
               "Order;Machine;Duration;Requires\nA;Lathe;10;Operator\nB;Mill;4;Operator\n");
    expect_schedule("SPT", schedule);
    write_both(OPERATOR,
               "job,machine,duration\nA,Lathe,10\nA,Operator,10\nB,Mill,4\nB,Operator,4\n");
    expect_schedule("SPT", schedule);
}

Test(constraints, an_operation_pauses_between_two_shifts) {
    write_both("{'time_unit': 'hours', 'resources': {'Operator': ['Early', 'Late']}, 'shifts': "
               "[{'resources': 'Early', 'from': '06:00', 'to': '14:00'}, {'resources': 'Late', "
               "'from': '15:00', 'to': '22:00'}]}",
               JOBS ",needs\nA,12,1,Lathe,5,Operator\n");
    expect_schedule("SPT", SCHEDULE ",resources\nA,1,Lathe,12,18,\"Early; Late\"\n");
}

Test(constraints, a_part_is_due_when_its_assembly_has_to_start) {
    write_both("{}", JOBS
               ",due,after\nOther,0,1,Saw,5,35,\nLeg,0,1,Saw,5,,\nTable,0,1,Bench,20,50,Leg\n");
    expect_schedule("EDD", SCHEDULE "\nLeg,1,Saw,0,5\nOther,1,Saw,5,10\nTable,1,Bench,5,25\n");
    HAS_TEXT(SUCCEEDS("simulate", "jobs.csv", "--jsr", "EDD", "--format", "csv")->out, ",0,0,");
}

/* Under WQT each takes the first empty machine, so the machines show the order of routing. */
Test(constraints, the_many_assemblies_of_a_part_are_routed_by_time_and_then_by_release) {
    enum { EACH = 30, DELAYS = 3 };
    js_text jobs = {0};
    js_text schedule = {0};
    js_text_add(&jobs, JOBS ",outside_before,after\nPart,0,1,Saw,1,,\n");
    js_text_add(&schedule, SCHEDULE "\n");
    for (int i = 0; i < EACH * DELAYS; i++) {
        int delay = i % DELAYS;
        for (int machine = 0; machine < EACH * DELAYS; machine++) {
            js_text_printf(&jobs, "J%d,0,1,M%d,10,%d,Part\n", i, machine, delay);
        }
        js_text_printf(&schedule, "J%d,1,M%d,%d,%d\n", i, delay * EACH + i / DELAYS, 1 + delay,
                       11 + delay);
    }
    js_text_add(&schedule, "Part,1,Saw,0,1\n");
    write_both("{}", jobs.data);
    expect_run(SIMULATE("--jsr", "SPT"), schedule.data);
    js_text_destroy(&jobs);
    js_text_destroy(&schedule);
}

/* The longest part of the lightest assembly has the least work among its siblings. */
Test(constraints, siblings_count_among_many_large_assemblies_in_one_queue) {
    enum { ASSEMBLIES = 20, PARTS = 6 };
    js_text jobs = {0};
    js_text_add(&jobs, JOBS ",after\n");
    for (int i = 0; i < ASSEMBLIES * PARTS; i++) {
        int time = 10 * (i % ASSEMBLIES) + i / ASSEMBLIES + 1;
        js_text_printf(&jobs, "P%d,0,1,Saw,%d,\n", time, time);
    }
    for (int a = 0; a < ASSEMBLIES; a++) {
        js_text_printf(&jobs, "A%d,0,1,Bench,1,", a);
        for (int k = 1; k <= PARTS; k++) {
            js_text_printf(&jobs, "P%d%s", 10 * a + k, k < PARTS ? ";" : "\n");
        }
    }
    write_both("{}", jobs.data);
    const char *schedule = feed_program("", SIMULATE("--jsr-formula", "-SW"))->out;
    for (int i = 0, now = 0; i < ASSEMBLIES * PARTS; i++) {
        int time = 10 * (i / PARTS) + PARTS - i % PARTS;
        jobs.length = 0;
        js_text_printf(&jobs, "\nP%d,1,Saw,%d,%d\n", time, now, now + time);
        HAS_TEXT(schedule, jobs.data);
        now += time;
    }
    js_text_destroy(&jobs);
}

Test(constraints, a_batch_takes_what_fits) {
    write_both(OVEN, JOBS ",size\nA,0,1,Oven,10,2\nB,0,1,Oven,11,2\nC,0,1,Oven,12,1\n");
    expect_schedule("SPT", SCHEDULE "\nA,1,Oven,0,12\nB,1,Oven,12,23\nC,1,Oven,0,12\n");
    /* In full batches, (2 x 10 + 2 x 11 + 12) / 3. */
    HAS_TEXT(SUCCEEDS("check", "jobs.csv", "--shop", "shop.json")->out, " 18.00 ");
    SUCCEEDS("simulate", "jobs.csv", "--shop", "shop.json", "--jsr", "SPT", "--gantt", "g.svg");
    char *picture = read_file("g.svg");
    HAS_TEXT(picture, ">Oven (2)<");
    free(picture);
}

Test(constraints, an_overlapped_operation_never_runs_ahead_of_its_supply) {
    write_both("{}", JOBS ",quantity,transfer_quantity\nA,0,1,Saw,40,100,25\nA,0,2,Drill,20,,\n");
    expect_schedule("SPT", SCHEDULE ",quantity\nA,1,Saw,0,40,100\nA,2,Drill,10,45,100\n");
}

#define BEGUN "job,operation,machine,processing_time,started_at,finished_at"

Test(constraints, work_in_process_keeps_its_operator_its_wait_and_its_batch) {
    write_both("{'resources': {'Operator': 1}, 'batches': [{'machines': 'Oven', 'capacity': 3}]}",
               BEGUN ",needs,wait_after,after\nA,1,Saw,30,40,,Operator,,\nB,1,Mill,5,,,Operator,,"
                     "\nC,1,Booth,5,30,45,,20,\nC,2,Bench,5,,,,,\nD,1,Oven,20,45,,,,\nE,1,Oven,30,"
                     "45,,,,\nF,1,Mill,5,1,6,,,\nG,1,Drill,5,,,,,F\n");
    expect_run(SIMULATE("--jsr", "SPT", "--now", "50"),
               SCHEDULE ",resources\nA,1,Saw,40,70,Operator\nB,1,Mill,70,75,Operator\nC,2,Bench,65,"
                        "70,\nD,1,Oven,45,75,\nE,1,Oven,45,75,\nG,1,Drill,50,55,\n");
}

Test(constraints, work_in_process_in_dates_leaves_the_machine_set_up) {
    write_both("{'time_unit': 'minutes', 'setups': [{'time': 5}]}",
               "Order,Op,Machine,Duration,Family,Start,Actual start,Actual "
               "end\nA,1,Saw,10,Red,,2026-03-02 08:00,2026-03-02 08:15\nB,1,Saw,10,Red,2026-03-02 "
               "07:00,,\n");
    expect_run(SIMULATE("--jsr", "SPT", "--now", "2026-03-02 09:00"), SCHEDULE
               ",setup_end\nB,1,Saw,2026-03-02 09:00:00,2026-03-02 09:10:00,2026-03-02 09:00:00\n");
}

Test(constraints, setup_total_sums_the_set_ups) {
    write_both("{'setups': [{'time': 5}]}",
               JOBS ",family\nA,0,1,M,10,Red\nB,0,1,M,10,White\nC,0,1,M,10,Red\n");
    HAS_TEXT(SUCCEEDS("evaluate", "--instance", "jobs.csv", "--shop", "shop.json", "--jsr", "FCFS",
                      "--objectives", "setup_total", "--format", "csv")
                 ->out,
             ",15\n");
}

Test(constraints, each_fault_gets_file_line_and_cause) {
    static const char *const faults[][3] = {
        {"{}", JOBS ",needs\nA,0,1,M,1,Operator\n",
         "jobs.csv:2: the shop has no resource 'Operator'"},
        {OPERATOR, JOBS ",needs\nA,0,1,M,1,Operator+Operator\n",
         "jobs.csv:2: the need for Operator+Operator on machine 'M' can never be met"},
        {"{'time_unit': 'hours', 'resources': {'Operator': 1}, 'shifts': [{'from': '06:00', 'to': "
         "'14:00'}, {'resources': 'Operator', 'from': '14:00', 'to': '22:00'}]}",
         JOBS ",needs\nA,0,1,M,1,Operator\n", "can never be met"},
        {OPERATOR, JOBS "\nA,0,1,M,1\nA,0,2,Operator,1\n",
         "jobs.csv:3: this operation has the resource 'Operator' but no machine"},
        {OVEN, JOBS ",size\nA,0,1,Oven,1,4\n", "jobs.csv:2: job 'A' has the size 4"},
        {"{}", JOBS ",after\nA,0,1,M,1,A\n", "jobs.csv:2: 'after' makes a cycle"},
        {"{}", JOBS ",transfer_quantity\nA,0,1,M,1,5\n", "jobs.csv:2: a transfer_quantity needs"},
        {"{}", JOBS ",wait_after\nA,0,1,M,1,5\nA,0,1,N,1,6\n", "jobs.csv:3: wait_after differs"},
        {"{}", BEGUN "\nA,1,M,9,1,\nB,1,M,9,2,\n",
         "jobs.csv:3: this operation is running at --now, but machine 'M' is taken"},
        {"{}", BEGUN "\nA,1,M,9,3,2\n", "jobs.csv:2: finished_at is before"},
        {"{}", BEGUN "\nA,1,M,9,1,2\n", "every job is finished"},
    };
    for (size_t i = 0; i < JS_COUNT(faults); i++) {
        write_both(faults[i][0], faults[i][1]);
        check_rejection(__FILE__, __LINE__,
                        feed_program("", SIMULATE("--jsr", "SPT", "--now", "5")), faults[i][2]);
    }
}

Test(constraints, what_is_not_read_gets_a_warning) {
    write_both("{}", JOBS ",max_wait,started_at\nA,0,1,M,1,5,3\n");
    const char *said = SUCCEEDS("simulate", "jobs.csv", "--jsr", "SPT", "--quiet")->err;
    HAS_TEXT(said, "a longest wait, which jitshop cannot keep to");
    HAS_TEXT(said, "needs --now");
}

Test(constraints, the_public_formats_with_set_ups_and_assemblies_are_read) {
    write_file("setups.fjs", "2 1 1\n1 1 1 10\n1 1 1 20\n\n0 3\n7 0\n");
    HAS_TEXT(SUCCEEDS("simulate", "setups.fjs", "--jsr", "SPT", "--schedule", "-")->out,
             "1,1,1,0,10,0\n2,1,1,10,33,13\n");
    HAS_TEXT(SUCCEEDS("simulate", "setups.fjs", "--jsr", "LPT", "--schedule", "-")->out,
             "1,1,1,20,37,27\n2,1,1,0,20,0\n");
    write_file("graph", "4 3 2\n0 1\n1 3\n2 3\n1 0 5\n1 0 6\n1 1 20\n1 0 2\n");
    HAS_TEXT(SUCCEEDS("simulate", "graph", "--jsr", "SPT", "--schedule", "-")->out,
             "0,1,0,0,5\n0,2,0,5,11\n2,1,1,0,20\n3,1,0,20,22\n");
}

static const char scenario[] = PROJECT_DIR "/examples/fabrication/scenario.json";
static const char shop[] = PROJECT_DIR "/examples/fabrication/shop.json";

static size_t count_of(const char *text, const char *word) {
    size_t count = 0;
    for (; (text = strstr(text, word)); text++) {
        count++;
    }
    return count;
}

/* The example has four products, of which two have two parts each. */
Test(constraints, a_fit_keeps_parts_needs_waits_and_overlap) {
    write_file("jobs.csv", SUCCEEDS("generate", scenario, "--jobs", "200")->out);
    SUCCEEDS("fit", "jobs.csv", "--shop", shop, "--out", "fit.json");
    char *fit = read_file("fit.json");
    static const struct {
        const char *word;
        size_t count;
    } wanted[] = {{"\"format\": 3", 1},      {"\"share\"", 4},      {"\"parts\"", 2},
                  {"\"needs\": \"Jig\"", 2}, {"\"wait_after\"", 3}, {"\"transfer_quantity\"", 2},
                  {"\"batch_size\"", 2}};
    for (size_t i = 0; i < JS_COUNT(wanted); i++) {
        cr_expect_eq(count_of(fit, wanted[i].word), wanted[i].count, "%s", wanted[i].word);
    }
    free(fit);
    char *past = read_file("jobs.csv");
    const char *again = SUCCEEDS("generate", "fit.json")->out;
    cr_expect(count_of(again, "\n") == count_of(past, "\n") &&
              count_of(again, ";") == count_of(past, ";"));
    free(past);
}

Test(constraints, training_reports_numbers_though_parts_have_no_due_date) {

    const outcome *run =
        SUCCEEDS("train", "--scenarios", scenario, "--out", "run", "--set", "generations=1",
                 "--set", "warmup_jobs=0", "--set", "measured_jobs=300");
    HAS_TEXT(run->err, "lateness of all orders");
    cr_expect_null(strstr(run->err, "nan "), "%s", run->err);
}

Test(constraints, an_export_reads_the_new_terminals) {
    static const char jsr[] = "BF - RS - NOP + SW/100 + WAIT/10 - PT/50";
    static const char mar[] = "WBF - 30*WLR - WQT";
    write_file("jobs.csv", SUCCEEDS("generate", scenario, "--jobs", "100")->out);
    SUCCEEDS("export", "--jsr-formula", jsr, "--mar-formula", mar, "--out", "p.so");
    SUCCEEDS("simulate", "jobs.csv", "--shop", shop, "--policy", "p.so", "--schedule",
             "exported.csv");
    SUCCEEDS("simulate", "jobs.csv", "--shop", shop, "--jsr-formula", jsr, "--mar-formula", mar,
             "--schedule", "own.csv");
    cr_assert(same_content("exported.csv", "own.csv"));
}

#define DISPATCH(input, ...)                                                                       \
    feed_program(json(input), WORDS("dispatch", "--jsr", "SPT", "--mar", "WQT", "--state",         \
                                    "s.json", __VA_ARGS__))

/* In it, A and B are in the oven with the operator, C waits for the operator, and T for A. */
Test(constraints, a_dispatcher_state_of_format_3_carries_on) {
    run_tool(WORDS("cp", PROJECT_DIR "/tests/data/stored/dispatcher-3.json", "s.json"));
    const char *out =
        DISPATCH(
            "{'event': 'finished', 'time': 10, 'machine': 'Oven'}\n{'event': 'tick', 'time': 15}\n",
            "--quiet")
            ->out;
    HAS_TEXT(out, json("'start', 'job': 'C', 'operation': 1, 'machine': 'Saw', 'resources': "
                       "['Operator']}], 'wake_at': 15}\n"));
    HAS_TEXT(out, json("'start', 'job': 'T', 'operation': 1, 'machine': 'Bench'"));
}

Test(constraints, the_dispatcher_refuses_what_could_never_run) {
    write_file(
        "shop.json",
        json("{'machines': ['Oven'], 'resources': {'Operator': 1}, 'batches': [{'capacity': 3}]}"));
    const char *out =
        DISPATCH("{'event': 'released', 'time': 0, 'job': 'A', 'due': 9, 'size': 4, 'operations': "
                 "[{'Oven': 1}]}\n{'event': 'released', 'time': 0, 'job': 'A', 'due': 9, 'after': "
                 "['X'], 'operations': [{'Oven': 1}]}\n{'event': 'released', 'time': 0, 'job': "
                 "'A', 'due': 9, 'operations': [{'Oven': {'time': 1, 'needs': 'Jig'}}]}\n{'event': "
                 "'released', 'time': 0, 'job': 'A', 'due': 9, 'operations': [{'Oven': {'time': 1, "
                 "'needs': 'Operator'}}]}\n",
                 "--shop", "shop.json")
            ->out;
    HAS_TEXT(out, "the size 4 never fits");
    HAS_TEXT(out, "the part 'X' is not in the shop");
    HAS_TEXT(out, "no resource 'Jig'");
    write_file("shop.json", json("{'machines': ['Oven']}"));
    check_rejection(__FILE__, __LINE__, DISPATCH("", "--shop", "shop.json"),
                    "a job needs 'Operator', which the new shop lacks");
}
