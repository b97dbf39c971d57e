/* A dispatcher that is left running: new policies, crashes, and events that come twice. */
#include "base/file.h"
#include "dispatch/dispatcher.h"
#include "support/service.h"

#include "base/memory.h"
#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

TestSuite(service, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define WITH_STATE(...)                                                                            \
    WORDS("dispatch", "--mar", "WQT", "--machines", "1", "--state", "s.json", __VA_ARGS__)

static const char *release(int job, int time, const char *rest) {
    char line[256];
    snprintf(line, sizeof line,
             "{'event':'released','time':0,'job':%d,'due':9,'operations':[{'1':%d}]%s}", job, time,
             rest);
    return ask(line);
}

/* Offers job 1, which is short, and job 2, which is long. Returns the one that is to start. */
static int preferred_job(void) {
    release(1, 1, ",'more':true");
    bool is_long = strstr(release(2, 50, ""), "'start', 'job': '2'") != NULL;
    ask("{'event':'cancelled','time':0,'job':1,'more':true}");
    ask("{'event':'cancelled','time':0,'job':2}");
    return is_long ? 2 : 1;
}

static void export_both(void) {
    SUCCEEDS("export", "--jsr", "SPT", "--mar", "WQT", "--out", "a.so");
    SUCCEEDS("export", "--jsr", "LPT", "--mar", "WQT", "--out", "b.so");
}

Test(service, keeps_its_policy_until_it_is_told_to_reload_a_good_one) {
    export_both();
    run_tool(WORDS("cp", "a.so", "short.so"));
    pid_t child = start_service(WORDS("dispatch", "a.so", "--machines", "1", "--state", "s.json"));
    run_tool(WORDS("cp", "b.so", "a.so"));
    cr_expect_eq(preferred_job(), 1);
    HAS_TEXT(ask("{'event':'reload'}"), "'ok': true");
    cr_expect_eq(preferred_job(), 2);

    cr_assert(truncate("a.so", 1000) == 0);
    HAS_TEXT(ask("{'event':'reload'}"), "cut short; the old policy stays");
    kill(child, SIGHUP);
    cr_expect_eq(preferred_job(), 2);
    run_tool(WORDS("cp", "short.so", "a.so"));
    kill(child, SIGHUP);
    cr_expect_eq(preferred_job(), 1);
    HAS_TEXT(stop_service(0)->err, "warning: a.so: this shared object is cut short");
}

Test(service, the_library_changes_policy_in_place) {
    static const char *const machines[] = {"M"};
    jitshop_policy *shortest = jitshop_policy_named("SPT", "WQT", &public_failure);
    jitshop_policy *longest = jitshop_policy_named("LPT", "WQT", &public_failure);
    jitshop_dispatcher *d =
        jitshop_dispatcher_create(shortest, machines, 1, 0, NULL, &public_failure);
    for (int i = 1; i <= 2; i++) {
        jitshop_operation operation = {&(jitshop_candidate){"M", i, 0}, 1};
        jitshop_event event = {JITSHOP_JOB_RELEASED, .job = i == 1 ? "short" : "long",
                               .operations = &operation, .operation_count = 1};
        MUST(jitshop_dispatcher_tell(d, &event, &public_failure));
    }
    REFUSES(jitshop_dispatcher_set_policy(d, NULL, NULL, &public_failure), "NULL");
    MUST(jitshop_dispatcher_set_policy(d, longest, NULL, &public_failure));
    jitshop_policy_destroy(shortest);
    const jitshop_decision *decisions = NULL;
    cr_assert_eq(jitshop_dispatcher_decide(d, &decisions), 3);
    cr_expect_str_eq(decisions[2].job, "long");
    jitshop_dispatcher_destroy(d);
    jitshop_policy_destroy(longest);
}

static void crash_after_three_jobs(void) {
    start_service(WITH_STATE("--jsr", "SPT"));
    release(1, 9, ",'more':true");
    release(2, 1, "");
    release(3, 5, "");
    stop_service(SIGKILL);
}

static const outcome *status_with(const char *rule) {
    return feed_program(json("{'event':'status'}"), WITH_STATE("--jsr", rule));
}

static size_t size_of(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 ? (size_t)status.st_size : 0;
}

Test(service, after_a_kill_the_old_decisions_stand_under_a_new_policy) {
    crash_after_three_jobs();
    jitshop_policy *policy = jitshop_policy_named("LPT", "WQT", &public_failure);
    jitshop_dispatcher *d =
        jitshop_dispatcher_restore_file(policy, "s.json", NULL, 0, NULL, &public_failure);
    cr_assert(d && jitshop_dispatcher_machine(d, 0).queued == 3);
    jitshop_dispatcher_destroy(d);
    jitshop_policy_destroy(policy);
    HAS_TEXT(status_with("LPT")->out, json("'advised': '2', 'work': 15, 'queue': ['1', '2', '3']"));
}

Test(service, a_name_with_a_raw_line_end_survives_in_the_journal) {
    start_service(WITH_STATE("--jsr", "SPT"));
    ask("{'event':'released','time':0,'job':'A\rB','due':9,'operations':[{'1':1}]}\r");
    stop_service(SIGKILL);
    HAS_TEXT(status_with("SPT")->out, json("'advised': 'A\\nB'"));
}

Test(service, a_stored_journal_carries_on) {
    run_tool(WORDS("cp", PROJECT_DIR "/tests/data/stored/dispatcher-journal-1.json", "s.json"));
    HAS_TEXT(status_with("LPT")->out, json("'advised': '2', 'work': 10, 'queue': ['1', '2']"));
}

Test(service, a_torn_last_line_is_left_out_wherever_it_ends) {
    crash_after_three_jobs();
    char *whole = read_file("s.json");
    size_t last = (size_t)(strrchr(whole, '#') - whole);
    for (size_t length = last + 1; length + 1 < strlen(whole); length += 7) {
        write_file("s.json", whole);
        /* Some file systems show zeros where the data never arrived. */
        cr_assert(truncate("s.json", (off_t)length) == 0 &&
                  truncate("s.json", (off_t)(length + length % 2 * 99)) == 0);
        const outcome *run = status_with("SPT");
        HAS_TEXT(run->out, json("'queue': ['1', '2']}"));
        HAS_TEXT(run->err, "cut this event short");
    }
    free(whole);
}

Test(service, damage_inside_the_journal_is_refused_and_left_alone) {
    crash_after_three_jobs();
    run_tool(WORDS("sed", "-i", json("s/'job':2/'job':7/"), "s.json"));
    run_tool(WORDS("cp", "s.json", "before.json"));
    check_rejection(__FILE__, __LINE__, status_with("SPT"),
                    "s.json:7: this line of the journal is damaged");
    cr_expect(same_content("s.json", "before.json"));
}

Test(service, a_full_disk_loses_no_answered_event) {
    struct rlimit before;
    getrlimit(RLIMIT_FSIZE, &before);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){3000, before.rlim_max});
    start_service(WITH_STATE("--jsr", "SPT", "--engine", "interp"));
    setrlimit(RLIMIT_FSIZE, &before);
    int answered = 0;
    while (answered < 100 && *release(answered + 1, 1, "")) {
        answered++;
    }
    cr_assert(answered > 10 && answered < 100 && stop_service(0)->status == 1);
    char work[32];
    snprintf(work, sizeof work, "\"work\": %d,", answered);
    HAS_TEXT(status_with("SPT")->out, work);
}

Test(service, an_event_adds_one_line_and_the_file_stays_in_proportion) {
    start_service(WITH_STATE("--jsr", "SPT"));
    size_t snapshots = 0;
    for (int job = 1; job <= 1500; job++) {
        size_t before = size_of("s.json");
        release(job, 1, "");
        ask("{'event':'nothing'}"); /* any snapshot is taken by now */
        size_t after = size_of("s.json");
        snapshots += after < before || after > before + 150;
    }
    cr_expect(snapshots >= 1 && snapshots <= 2, "%zu", snapshots);
    cr_expect_eq(stop_service(SIGTERM)->status, -SIGTERM);
    char *at_rest = read_file("s.json");
    cr_expect_null(strchr(at_rest, '#'));
    free(at_rest);
}

Test(service, a_numbered_event_that_comes_again_gets_its_answer_again) {
    start_service(WITH_STATE("--jsr", "SPT"));
    char *first = strdup(release(1, 5, ",'sequence':7"));
    HAS_TEXT(first, "'start'");
    for (int signal_number = 0; signal_number <= SIGKILL; signal_number += SIGKILL) {
        cr_expect_str_eq(release(1, 5, ", 'sequence': 7"), first);
        stop_service(signal_number);
        start_service(WITH_STATE("--jsr", "SPT"));
    }
    cr_expect_str_eq(release(1, 5, ",'sequence':7"), first);
    HAS_TEXT(release(2, 5, ",'sequence':7"), "another event had sequence 7");
    HAS_TEXT(release(2, 5, ",'sequence':6"), "sequence 6 is past");
    HAS_TEXT(ask("{'event':'status'}"), "'queue': ['1']}], 'waiting': [], 'sequence': 7");
    stop_service(0);
    free(first);
}

Test(service, status_says_where_a_moving_job_is_going) {
    write_file("shop.json", json("{'machines': ['A', 'B'], 'transport': [{'time': 7}]}"));
    start_service(
        WORDS("dispatch", "--jsr", "SPT", "--mar", "WQT", "--shop", "shop.json", "--start", "100"));
    ask("{'event':'released','time':100,'job':'J','due':200,'operations':[{'A':1},{'B':1}]}");
    ask("{'event':'started','time':100,'job':'J','machine':'A'}");
    ask("{'event':'finished','time':101,'job':'J'}");
    HAS_TEXT(ask("{'event':'status'}"), "'moving': ['J'], 'transports': [{'job': 'J', 'operation': "
                                        "2, 'machine': 'B', 'arrival': 108}]");
    stop_service(0);
}

/* "" if the answer has none. */
static js_path wake_date_in(const char *answer) {
    const char *date = strstr(answer, "'wake_date': '");
    date = date ? date + strlen("'wake_date': '") : "";
    return js_path_format("%.*s", (int)strcspn(date, "'"), date);
}

Test(service, a_tick_at_the_wake_date_wakes_and_that_date_stays_valid) {
    static const char *const cases[][2] = {{"minutes", "10.00001"},
                                           {"hours", "0.1234567"},
                                           {"days", "0.00001"},
                                           {"seconds", "7.0004"},
                                           {"hours", "23"}};
    for (size_t i = 0; i < JS_COUNT(cases); i++) {
        write_file("shop.json",
                   json(js_path_format("{'time_unit':'%s','start':'2026-03-02 "
                                       "00:00:00.%zu','machines':['B'],'shifts':[{'from':'00:00','"
                                       "to':'22:00'}],'maintenance':[{'from':0,'duration':%s}]}",
                                       cases[i][0], i * 1111, cases[i][1])
                            .text));
        start_service(WORDS("dispatch", "--jsr", "SPT", "--mar", "WQT", "--shop", "shop.json",
                            "--engine", "interp"));
        js_path date = wake_date_in(
            ask("{'event':'released','time':0,'job':'J','due':9,'operations':[{'B':1}]}"));
        HAS_TEXT(ask(js_path_format("{'event':'tick','time':'%s'}", date.text).text), "'start'");
        HAS_TEXT(
            ask(js_path_format("{'event':'started','job':'J','machine':'B','time':'%s'}", date.text)
                    .text),
            "'ok': true");
        stop_service(0);
    }
}

/* Jobs come in pairs of a new family, and every fifth pair is Red. The second needs no set-up. */
Test(service, forgets_the_families_that_have_gone) {
    static const char *const machines[] = {"M"};
    write_file("shop.json", json("{'setups': [{'time': 5}, {'to': 'Red', 'time': 20}]}"));
    jitshop_policy *policy = jitshop_policy_named("FCFS", "WQT", &public_failure);
    jitshop_dispatcher *d =
        jitshop_dispatcher_create(policy, machines, 1, 0, NULL, &public_failure);
    MUST(jitshop_dispatcher_read_shop(d, "shop.json", &public_failure));
    jitshop_operation operation = {&(jitshop_candidate){"M", 1, 0}, 1};
    for (int i = 0; i < 20000; i++) {
        char family[16];
        snprintf(family, sizeof family, i % 10 < 2 ? "Red" : "F%d", i / 2);
        jitshop_event event = {
            JITSHOP_JOB_RELEASED, 100.0 * i,       "J", "M", .operations = &operation,
            .operation_count = 1, .family = family};
        MUST(jitshop_dispatcher_tell(d, &event, &public_failure));
        event.kind = JITSHOP_OPERATION_STARTED;
        MUST(jitshop_dispatcher_tell(d, &event, &public_failure));
        jitshop_machine_status status = jitshop_dispatcher_machine(d, 0);
        double setup = i % 10 == 0 ? 20 : 5;
        REQUIRE(status.work == 1 + (i % 2 ? 0 : setup) && strcmp(status.family, family) == 0,
                "job %d", i);
        event.kind = JITSHOP_OPERATION_FINISHED;
        MUST(jitshop_dispatcher_tell(d, &event, &public_failure));
    }
    cr_expect_lt(d->shop->family_names.count, 100);
    jitshop_dispatcher_destroy(d);
    jitshop_policy_destroy(policy);
}
