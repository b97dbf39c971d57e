/* Due dates reach the parts of a live shop before a rule or a snapshot reads them. */
#include "base/text.h"
#include "support/service.h"

TestSuite(assemblies, .init = enter_scratch_folder, .fini = leave_scratch_folder);

enum { CHAIN = 200 }; /* the job table is renewed on the way */

/* Each link takes 1 and the last is due at 1000, so J0 has to end by 800. */
static void release_chain(js_text *events) {
    for (int job = 1; job <= CHAIN; job++) {
        js_text_printf(events,
                       json("{'event':'released','time':0,'job':'J%d','due':%d,'weight':%d,"
                            "'after':['J%d'],'operations':[{'C':1}]}\n"),
                       job, job == CHAIN ? 1000 : 5000, job == CHAIN ? 3 : 1, job - 1);
    }
}

static const char *last_answer(const char *before, const char *after, const char *const *words) {
    js_text events = {0};
    js_text_add(&events, json(before));
    release_chain(&events);
    js_text_add(&events, json(after));
    const outcome *run = feed_program(events.data, words);
    js_text_destroy(&events);
    REQUIRE(run->status == 0, "%s", run->err);
    const char *last = run->out + strlen(run->out) - 1;
    while (last[-1] != '\n') {
        last--;
    }
    return last;
}

#define RIVALS                                                                                     \
    "{'event':'released','time':0,'job':'Busy','due':9,'operations':[{'A':9}]}\n"                  \
    "{'event':'started','time':0,'job':'Busy','machine':'A'}\n"                                    \
    "{'event':'released','time':0,'job':'At801','due':801,'operations':[{'A':1}]}\n"               \
    "{'event':'released','time':0,'job':'J0','due':5000,'operations':[{'A':1}]}\n"
#define STARTS(job) "\"start\", \"job\": \"" job "\""
#define FREED "{'event':'finished','time':9,'job':'Busy'}\n"
#define DISPATCH(jsr, ...)                                                                         \
    WORDS("dispatch", "--jsr-formula", jsr, "--engine", "interp", __VA_ARGS__)
#define PLAIN(jsr) DISPATCH(jsr, "--mar", "WQT", "--machines", "A,B,C")

Test(assemblies, a_queued_part_has_its_date_when_its_machine_chooses) {
    static const char *const rules[] = {"-TDD", "-OSLACK", "W"};
    for (size_t i = 0; i < sizeof rules / sizeof *rules; i++) {
        HAS_TEXT(last_answer(RIVALS, FREED, PLAIN(rules[i])), STARTS("J0"));
    }
    HAS_TEXT(
        last_answer(
            RIVALS,
            "{'event':'released','time':0,'job':'At799','due':799,'operations':[{'A':1}]}\n" FREED,
            PLAIN("-TDD")),
        STARTS("At799"));
}

Test(assemblies, a_cancelled_assembly_leaves_its_date_with_its_parts) {
    HAS_TEXT(
        last_answer(RIVALS, "{'event':'cancelled','time':1,'job':'J200'}\n" FREED, PLAIN("-TDD")),
        STARTS("J0"));
}

/* With its own weight of 1 it would go to the quicker machine. */
Test(assemblies, a_part_has_its_weight_when_it_is_routed_at_once_or_after_a_wait) {
    const char *const *words = DISPATCH("-PT", "--mar-formula", "PT*(JW-2)", "--machines", "A,B,C");
#define RUNS(first)                                                                                \
    "{'event':'released','time':0,'job':'J0','due':5000,'operations':[{'A':" first                 \
    "},{'A':1,'B':2}]}\n"                                                                          \
    "{'event':'started','time':0,'job':'J0','machine':'A'}\n"
#define FINISHED "{'event':'finished','time':1,'job':'J0'}\n"
    static const char routed[] = "\"route\", \"job\": \"J0\", \"operation\": 2, \"machine\": \"B\"";
    HAS_TEXT(last_answer(RUNS("1"), FINISHED, words), routed);
    HAS_TEXT(last_answer(RUNS("{'time':1,'wait_after':4}"), FINISHED "{'event':'tick','time':5}\n",
                         words),
             routed);
}

Test(assemblies, a_snapshot_has_the_dates_and_each_part_once_in_the_order_of_release) {
    last_answer(RIVALS,
                "{'event':'released','time':0,'job':'Top','due':9000,'operations':[{'C':1}],"
                "'after':['J7','At801','J9','J7','J0']}\n",
                DISPATCH("-PT", "--mar", "WQT", "--machines", "A,B,C", "--state", "state.json"));
    char *state = read_file("state.json");
    HAS_TEXT(state, json("'job': 'J0', 'release': 0, 'due': 800, 'weight': 3"));
    HAS_TEXT(state, json("'job': 'J150', 'release': 0, 'due': 950, 'weight': 3"));
    HAS_TEXT(state, json("'parts': ['At801', 'J0', 'J7', 'J9']"));
    free(state);
}
