#include "rule/terminal.h"

const js_terminal js_terminals[] = {
    {"PT", JS_JSR, true, "time", "the operation's processing time on this machine"},
    {"OL", JS_JSR, true, "operations_left", "operations left in the job, this one included"},
    {"RPT", JS_JSR, true, "PT + later_work", "PT plus the mean times of the later operations"},
    {"TIS", JS_JSR, true, "now - release", "time since the job's release"},
    {"TIQ", JS_JSR, true, "now - joined", "time since the operation joined this queue"},
    {"TDD", JS_JSR, true, "due - now", "time to the job's due date"},
    {"SLACK", JS_JSR, true, "TDD - RPT", "TDD less RPT"},
    {"TOD", JS_JSR, true, "operation_due - now", "time to the operation's due date"},
    {"W", JS_JSR, true, "weight", "the job's weight"},
    {"NPT", JS_JSR, true, "next_time", "the next operation's mean time; 0 for the last"},
    {"WINQ", JS_JSR, true, "max(next_free_at, now) - now",
     "the least WQT among the next operation's machines; 0 for the last"},
    {"APT", JS_JSR, false, "mean_queued_time", "mean PT over this queue"},
    {"RND", JS_JSR, false, "random", "uniform on [0, 1), drawn anew for each decision"},

    {"WQT", JS_MAR, true, "max(free_at, now) - now",
     "work in the machine's queue plus what is left of the operation in process"},
    {"WQS", JS_MAR, true, "queued", "operations in its queue, without the one in process"},
    {"WQD", JS_MAR, true, "queued * now - joined_sum",
     "total time that the operations in its queue have waited"},
    {"WPT", JS_MAR, true, "candidate_time", "this operation's processing time on it"},
    {"WTW", JS_MAR, true, "started_work - (max(busy_until, now) - now)",
     "time it has been busy so far"},
    {"WD", JS_MAR, true, "now - WTW", "time it has been idle so far"},
    {"WRL", JS_MAR, true, "ifpos(now, (started_wait + WQD) / now, 0)",
     "time average of WQS since time 0; 0 at time 0"},
    {"WTN", JS_MAR, false, "started", "operations it has started"},
    {"WU", JS_MAR, false, "ifpos(now, WTW / now, 0)", "WTW as a share of the time; 0 at time 0"},
    {"WRD", JS_MAR, false, "ifpos(started, started_wait / started, 0)",
     "mean queueing time of the operations it has started; 0 if none"},
};

const char *js_rule_kind_name(js_rule_kind kind) {
    return kind == JS_JSR ? "jsr" : "mar";
}

const char *js_rule_kind_purpose(js_rule_kind kind) {
    return kind == JS_JSR ? "sequencing" : "assignment";
}
