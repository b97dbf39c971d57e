#include "base/file.h"
#include "support/program.h"

#include "support/service.h"
#include <unistd.h>

TestSuite(lines, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define DISPATCH(input, ...)                                                                       \
    feed_program(input, WORDS("dispatch", "--jsr", "WSPT", "--mar", "WQT", __VA_ARGS__))

/* C's W/PT is 4/15 against B's 1/25. Both machines for A/2 are empty, so Lathe wins by name. */
Test(lines, the_example_is_answered_line_by_line) {
    char *events = read_file(PROJECT_DIR "/examples/events.jsonl");
    const outcome *run = DISPATCH(events, "--machines", "Saw, Mill,Lathe");
    free(events);
    cr_assert(run->status == 0);
    cr_assert_str_eq(
        run->out,
        json(
            "{'ok': true, 'decisions': [{'action': 'route', 'job': 'A', 'operation': 1, 'machine': "
            "'Saw'}, {'action': 'start', 'job': 'A', 'operation': 1, 'machine': 'Saw'}]}\n"
            "{'ok': true, 'decisions': []}\n"
            "{'ok': true, 'decisions': [{'action': 'route', 'job': 'B', 'operation': 1, 'machine': "
            "'Saw'}]}\n"
            "{'ok': true, 'decisions': [{'action': 'route', 'job': 'C', 'operation': 1, 'machine': "
            "'Saw'}]}\n"
            "{'ok': true, 'decisions': [{'action': 'route', 'job': 'A', 'operation': 2, 'machine': "
            "'Lathe'}, {'action': 'start', 'job': 'C', 'operation': 1, 'machine': 'Saw'}, "
            "{'action': 'start', 'job': 'A', 'operation': 2, 'machine': 'Lathe'}]}\n"
            "{'ok': true, 'decisions': [{'action': 'route', 'job': 'A', 'operation': 2, 'machine': "
            "'Mill'}, {'action': 'start', 'job': 'A', 'operation': 2, 'machine': 'Mill'}]}\n"
            "{'ok': true, 'decisions': []}\n"
            "{'ok': true, 'time': 15, 'machines': ["
            "{'machine': 'Lathe', 'down': true, 'running': null, 'advised': null, 'work': 0, "
            "'queue': []}, "
            "{'machine': 'Mill', 'down': false, 'running': null, 'advised': 'A', 'work': 40, "
            "'queue': ['A']}, "
            "{'machine': 'Saw', 'down': false, 'running': null, 'advised': 'C', 'work': 15, "
            "'queue': ['C']}], 'waiting': []}\n"));
}

Test(lines, more_holds_decisions_back_until_the_instant_is_known) {
    const outcome *run = DISPATCH(
        json("{'event':'released','time':0,'job':1,'due':9,'operations':[{'1':9}],'more':true}\n"
             "{'event':'released','time':0,'job':2,'due':9,'operations':[{'1':2}],'more':true}\n"
             "{'event':'decide'}"),
        "--machines", "1");
    HAS_TEXT(run->out, json("[]}\n{'ok': true, 'decisions': []}\n{"));
    HAS_TEXT(run->out, json("{'action': 'start', 'job': '2', 'operation': 1, 'machine': '1'}]}\n"));
}

/* The job table is renewed when it is full. With one of these counts, that is just as the assembly
 * arrives, which makes the last job due earlier. The job before that has the least slack. */
Test(lines, jobs_keep_their_slack_when_an_assembly_arrives) {
    for (int count = 62; count <= 66; count++) {
        js_text events = {0};
        for (int job = 0; job < count; job++) {
            js_text_printf(&events,
                           "{\"event\":\"released\",\"time\":0,\"job\":%d,\"due\":%d,"
                           "\"operations\":[{\"1\":1}],\"more\":true}\n",
                           job, job == count - 2 ? 500 : 1000);
        }
        js_text_printf(&events,
                       "{\"event\":\"released\",\"time\":0,\"job\":\"A\",\"due\":900,"
                       "\"operations\":[{\"1\":1}],\"after\":[\"%d\"]}\n",
                       count - 1);
        const outcome *run = feed_program(events.data, WORDS("dispatch", "--jsr-formula", "-OSLACK",
                                                             "--mar", "WQT", "--machines", "1"));
        events.length = 0;
        js_text_printf(&events, "{\"action\": \"start\", \"job\": \"%d\"", count - 2);
        HAS_TEXT(run->out, events.data);
        js_text_destroy(&events);
    }
}

Test(lines, a_bad_line_is_answered_with_its_cause_and_changes_nothing) {
    static const char *const faults[][2] = {
        {"{'event':'started','time':5,", "not valid JSON at column"},
        {"[1]", "one of released, started"},
        {"{'event':'up','machine':1}", "'time' is missing"},
        {"{'event':'down','time':'5','machine':1}", "'time' must be a number"},
        {"{'event':'down','time':4,'machine':1}", "the time 4 is past: the shop's clock is at 5"},
        {"{'event':'down','time':1e300,'machine':1}", "from -1e15 to 1e15"},
        {"{'event':'down','time':6,'time':7,'machine':1}", "'time' is given twice"},
        {"{'event':'down','time':6,'machine':3}", "no machine '3'"},
        {"{'event':'up','time':6,'machine':1}", "is up already"},
        {"{'event':'finished','time':6,'job':'A'}", "operation 1 of job 'A' has not started"},
        {"{'event':'finished','time':6,'machine':1}", "nothing is running"},
        {"{'event':'started','time':6,'job':'A','machine':2}", "cannot do operation 1"},
        {"{'event':'started','time':6,'job':'A','machine':1,'operation':2}",
         "at operation 1, not 2"},
        {"{'event':'cancelled','time':6}", "the job's name is missing"},
        {"{'event':'cancelled','time':6,'job':'A\\u0000x'}", "no name may hold"},
        {"{'event':'released','time':6,'job':'A','due':9,'operations':[{'1':1}]}",
         "in the shop already"},
        {"{'event':'released','time':6,'job':'B','due':9,'wieght':2,'operations':[]}",
         "did you mean 'weight'"},
        {"{'event':'released','time':6,'job':'B','operations':[{'1':1}]}", "'due' is missing"},
        {"{'event':'released','time':6,'job':'B','due':9,'operations':[]}",
         "1 to 65000 operations"},
        {"{'event':'released','time':6,'job':'B','due':9,'operations':[[1,2]]}",
         "must list each operation's machines"},
        {"{'event':'released','time':6,'job':'B','due':9,'operations':[{'1':1},{}]}",
         "operation 2 of job 'B': it has no machine"},
        {"{'event':'released','time':6,'job':'B','due':9,'operations':[{'1':1,'1':2}]}",
         "listed twice"},
        {"{'event':'released','time':6,'job':'B','due':9,'operations':[{'1':-1}]}",
         "from 0 to 1e15"},
    };
    DISPATCH(json("{'event':'released','time':5,'job':'A','due':9,'operations':[{'1':3}]}"),
             "--machines", "2", "--state", "shop.json");
    run_tool(WORDS("cp", "shop.json", "before.json"));
    for (size_t i = 0; i < JS_COUNT(faults); i++) {
        js_text input = {0};
        js_text_printf(&input, "\n%s\n{\"event\": \"decide\"}\n", json(faults[i][0]));
        const outcome *run = DISPATCH(input.data, "--state", "shop.json", "--engine", "interp");
        js_text_destroy(&input);
        HAS_TEXT(run->out, json("{'ok': false, 'line': 2, 'error': "));
        HAS_TEXT(run->out, faults[i][1]);
        HAS_TEXT(run->out, json("\n{'ok': true, 'decisions': []}\n"));
        REQUIRE(run->status == 2 && same_content("shop.json", "before.json"), "%s", faults[i][0]);
    }
}

Test(lines, text_from_windows_is_read_and_answers_are_utf8) {
    const outcome *run =
        DISPATCH(json("\xEF\xBB\xBF{'event':'released','time':0,'job':'\\'\xC3\xA9\\n','due':9,'"
                      "operations':[{'Fr\xC3\xA4se, alt':3}]}\r\n\r\n"
                      "{'event':'down','time':1,'machine':'Fr\xE4se, alt'}\r\n"),
                 "--machine", "Fr\xC3\xA4se, alt");
    cr_assert(run->status == 0 && count_lines(run->out) == 2, "%s", run->out);
    HAS_TEXT(run->out, json("'job': '\\'\xC3\xA9\\n'"));
    HAS_TEXT(DISPATCH("\xFF\xFE{", "--machines", "1")->err, "this is UTF-16");
    /* The message cuts this name after 64 bytes, which is inside its last letter. */
    run =
        DISPATCH(json("{'event':'cancelled','time':0,'job':'"
                      "012345678901234567890123456789012345678901234567890123456789012\xC3\xA9'}"),
                 "--machines", "1");
    HAS_TEXT(run->out, "9012.' is not in the shop");
}

Test(lines, a_state_of_format_1_carries_on) {
    run_tool(WORDS("cp", PROJECT_DIR "/tests/data/stored/dispatcher-1.json", "shop.json"));
    const outcome *run = DISPATCH(json("{'event':'up','time':20,'machine':'Lathe'}\n"
                                       "{'event':'finished','time':21,'machine':'Saw'}\n"),
                                  "--state", "shop.json");
    HAS_TEXT(run->out, json("[{'action': 'route', 'job': 'C', 'operation': 2, 'machine': 'Lathe'}, "
                            "{'action': 'start', 'job': 'B', 'operation': 1, 'machine': 'Saw'}"));
    cr_assert(run->status == 0);
}

/* A and B run, and C could go to either machine. */
static const char pulled[] =
    "{'event':'released','time':0,'job':'A','due':50,'operations':[{'1':10,'2':10}]}\n"
    "{'event':'started','time':0,'job':'A','machine':'1'}\n"
    "{'event':'released','time':1,'job':'B','due':50,'operations':[{'2':30}]}\n"
    "{'event':'started','time':1,'job':'B','machine':'2'}\n"
    "{'event':'released','time':2,'job':'C','due':50,'operations':[{'1':5,'2':5}]}\n"
    "{'event':'status'}\n";
static const char b_ends_early[] = "{'event':'finished','time':3,'job':'B'}";
static const char c_goes_to_2[] =
    "[{'action': 'route', 'job': 'C', 'operation': 1, 'machine': '2'}, {'action': 'start', 'job': "
    "'C', 'operation': 1, 'machine': '2'}]";

Test(lines, a_pulled_job_is_routed_just_before_its_start_even_after_a_restart) {
    const outcome *run =
        DISPATCH(json(pulled), "--machines", "2", "--routing", "pull", "--state", "s.json");
    cr_expect_null(strstr(run->out, json("'route', 'job': 'C'")));
    HAS_TEXT(run->out, json("'queue': [], 'can_pull': ['C']"));
    HAS_TEXT(run->out, json("'waiting': ['C']"));
    run = DISPATCH(json(b_ends_early), "--routing", "pull", "--state", "s.json");
    HAS_TEXT(run->out, json(c_goes_to_2));
}

Test(lines, a_state_of_format_2_carries_on_with_either_routing) {
    static const char *const routings[] = {"pull", "push"};
    for (size_t i = 0; i < JS_COUNT(routings); i++) {
        run_tool(WORDS("cp", PROJECT_DIR "/tests/data/stored/dispatcher-2.json", "s.json"));
        const outcome *run =
            DISPATCH(json(b_ends_early), "--routing", routings[i], "--state", "s.json");
        HAS_TEXT(run->out, json(c_goes_to_2));
    }
}

Test(lines, a_damaged_state_is_refused_with_its_line_and_left_alone) {
    static const char *const faults[][2] = {
        {"s/'format': 1/'format': 4/", "shop.json:1: 'format' must be 1, 2 or 3"},
        {"s/'running': 'C'/'running': 'B'/", "shop.json:4: job 'B' is in two places"},
        {"s/'running': 'C'/'running': 'Z'/", "shop.json:4: job 'Z' is not among the jobs"},
        {"s/'advised': null/'advised': 'B'/", "shop.json:2: 'advised' must be in the queue"},
        {"s/'done': 1/'done': 0/", "job 'A' is at a machine that cannot do it"},
        {"s/'done': 1/'done': 2/", "shop.json:6: no operation is left"},
        {"s/'free_at'/'x'/", "shop.json:2: 'free_at' is missing"},
        {"s/'name': 'Mill'/'name': 'Saw'/", "two machines are named 'Saw'"},
        {"$d", "the text ends too early"},
    };
    for (size_t i = 0; i < JS_COUNT(faults); i++) {
        run_tool(WORDS("cp", PROJECT_DIR "/tests/data/stored/dispatcher-1.json", "shop.json"));
        run_tool(WORDS("sed", "-i", json(faults[i][0]), "shop.json"));
        run_tool(WORDS("cp", "shop.json", "before.json"));
        check_rejection(__FILE__, __LINE__, DISPATCH("", "--state", "shop.json"), faults[i][1]);
        cr_assert(same_content("shop.json", "before.json"));
    }
}

Test(lines, the_flags_must_agree_with_the_state_and_one_process_holds_it) {
    REJECTS("needs the shop's machines", "dispatch", "--jsr", "SPT", "--mar", "WQT");
    cr_assert(DISPATCH("", "--machines", "2", "--start", "50", "--state", "s.json")->status == 0);
    cr_assert(DISPATCH("", "--machines", "2,1", "--start", "50", "--state", "s.json")->status == 0);

    HAS_TEXT(DISPATCH("", "--machines", "1", "--state", "s.json")->err,
             "its machine '2' is not among those given");
    HAS_TEXT(DISPATCH("", "--machines", "1,1", "--state", "s.json")->err, "named '1'");
    HAS_TEXT(DISPATCH("", "--start", "0", "--state", "s.json")->err, "start is 50");
    int lock = -1;
    MUST(js_file_claim("s.json", &lock, &failure));
    HAS_TEXT(DISPATCH("", "--state", "s.json")->err, "another process");
    close(lock);
}

Test(lines, a_saved_shop_takes_new_machines) {
    run_tool(WORDS("cp", PROJECT_DIR "/tests/data/stored/dispatcher-1.json", "shop.json"));
    const outcome *run = DISPATCH(json("{'event':'released','time':14,'job':'D','due':99,'"
                                       "operations':[{'Saw':1,'Drill':7}]}\n{'event':'status'}"),
                                  "--machines", "Saw,Mill,Lathe,Drill,", "--state", "shop.json");
    HAS_TEXT(
        run->out,
        json("{'machine': 'Drill', 'down': false, 'running': null, 'advised': 'D', 'work': 7,"));
    HAS_TEXT(run->out, json("{'machine': 'Saw', 'down': false, 'running': 'C', 'advised': null, "
                            "'work': 39, 'queue': ['B']}"));
}

/* x's second operation is due at 0 + 100 * 90 / 100 = 90, after y's at 85. Without its first
 * operation it would be due at 50. z has 9 - 4 left to run. */
Test(lines, a_running_shop_can_be_taken_over) {
    const outcome *run = feed_program(
        json(
            "{'event':'released','time':80,'job':'x','due':100,'age':80,'done':1,'more':true,'"
            "operations':[{'B':80},{'A':10},{'B':10}]}\n"
            "{'event':'released','time':80,'job':'z','due':99,'more':true,'operations':[{'B':9}]}\n"
            "{'event':'started','time':80,'job':'z','machine':'B','age':4,'more':true}\n"
            "{'event':'released','time':80,'job':'y','due':85,'operations':[{'A':5}]}\n{'event':'"
            "status'}"),
        WORDS("dispatch", "--jsr", "ODD", "--mar", "WQT", "--machines", "A,B"));
    HAS_TEXT(run->out, json("{'action': 'route', 'job': 'x', 'operation': 2, 'machine': 'A'}"));
    HAS_TEXT(run->out, json("{'action': 'start', 'job': 'y'"));
    HAS_TEXT(run->out, json("'running': 'z', 'advised': null, 'work': 5,"));
}

Test(lines, max_gap_keeps_a_wild_time_off_the_clock) {
    const outcome *run = DISPATCH(
        json("{'event':'down','time':9000,'machine':1}\n{'event':'down','time':9,'machine':1}"),
        "--machines", "1", "--max-gap", "100");
    HAS_TEXT(run->out, json("is more than 100 ahead of the shop"));
    HAS_TEXT(run->out, json("\n{'ok': true"));
}

Test(lines, answers_never_end_up_in_another_file) {
    write_file("in", json("{'event':'status'}"));
    run_tool(WORDS(
        "sh", "-c",
        "! \"$0\" dispatch --jsr SPT --mar WQT --machines 1 --state s <in >&- && test ! -s s.lock",
        JITSHOP_PROGRAM));
}
