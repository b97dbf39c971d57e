#include "rule/terminal.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#define GROWS true
#define STEADY false

const js_terminal js_terminals[] = {
    {"PT", JS_JSR, STEADY, true, "time", "the operation's processing time on this machine", 0},
    {"OL", JS_JSR, STEADY, true, "operations_left", "operations left in the job, this one included",
     1},
    {"RPT", JS_JSR, STEADY, true, "PT + later_work",
     "PT plus the mean times of the later operations", 0},
    {"TIS", JS_JSR, STEADY, true, "now - release", "time since the job's release", 0},
    {"TIQ", JS_JSR, STEADY, true, "now - joined", "time since the operation joined this queue", 0},
    {"TDD", JS_JSR, STEADY, true, "due - now", "time to the job's due date", -INFINITY},
    {"SLACK", JS_JSR, STEADY, true, "TDD - RPT", "TDD less RPT", -INFINITY},
    {"TOD", JS_JSR, STEADY, true, "operation_due - now", "time to the operation's due date",
     -INFINITY},
    {"W", JS_JSR, STEADY, true, "weight", "the job's weight", 0},
    {"NPT", JS_JSR, STEADY, true, "next_time", "the next operation's mean time; 0 for the last", 0},
    {"WINQ", JS_JSR, STEADY, true, "max(next_free_at, now) - now",
     "the least WQT among the next operation's machines; 0 for the last", 0},
    {"APT", JS_JSR, STEADY, false, "mean_queued_time", "mean PT over this queue", 0},
    {"RND", JS_JSR, STEADY, false, "random", "uniform on [0, 1), drawn anew for each decision", 0},

    {"WQT", JS_MAR, STEADY, true, "max(free_at, now) - now",
     "work in the machine's queue plus what is left of the operation in process", 0},
    {"WQS", JS_MAR, STEADY, true, "queued", "operations in its queue, without the one in process",
     0},
    {"WQD", JS_MAR, STEADY, true, "queued * now - joined_sum",
     "total time that the operations in its queue have waited", -INFINITY},
    {"WPT", JS_MAR, STEADY, true, "candidate_time", "this operation's processing time on it", 0},
    {"WTW", JS_MAR, GROWS, true, "started_work - (max(busy_until, now) - now)",
     "time it has been busy so far", -INFINITY},
    {"WD", JS_MAR, GROWS, true, "now - WTW", "time it has been idle so far", -INFINITY},
    {"WRL", JS_MAR, STEADY, true, "ifpos(now, (started_wait + WQD) / now, 0)",
     "time average of WQS since time 0; 0 at time 0", -INFINITY},
    {"WTN", JS_MAR, GROWS, false, "started", "operations it has started", 0},
    {"WU", JS_MAR, STEADY, false, "ifpos(now, WTW / now, 0)",
     "WTW as a share of the time; 0 at time 0", -INFINITY},
    {"WRD", JS_MAR, STEADY, false, "ifpos(started, started_wait / started, 0)",
     "mean queueing time of the operations it has started; 0 if none", 0},

    {"ST", JS_JSR, STEADY, false, "setup", "its set-up time if it started now", 0},
    {"AST", JS_JSR, STEADY, false, "mean_queued_setup", "mean ST over this queue", 0},
    {"NTT", JS_JSR, STEADY, false, "next_transport",
     "the least transport time to a machine of the next operation; 0 for the last", 0},

    {"WST", JS_MAR, STEADY, false, "offer_setup",
     "this operation's set-up time on it; 0 if its family is in that queue", 0},
    {"WTT", JS_MAR, STEADY, false, "offer_transport", "the job's transport time to it", 0},
    {"WAT", JS_MAR, STEADY, false, "WQT + offer_closed",
     "time until it is available: WQT plus its time off until then", 0},
    {"JW", JS_MAR, STEADY, false, "routed_weight", "the job's weight", 0},
    {"JRPT", JS_MAR, STEADY, false, "WPT + routed_later_work",
     "WPT plus the mean times of the job's later operations", 0},
    {"JSLACK", JS_MAR, STEADY, false, "routed_due - now - JRPT",
     "time to the job's due date, less JRPT", -INFINITY},

    {"OSLACK", JS_JSR, STEADY, false, "open_slack",
     "this machine's open time until the latest start that lets the job be on time", -INFINITY},
    {"OTDD", JS_JSR, STEADY, false, "open_to_due",
     "this machine's open time until the job's due date", -INFINITY},
    {"XPT", JS_JSR, STEADY, false, "extra_time", "PT less its time on its fastest candidate", 0},
    {"TOFF", JS_JSR, STEADY, false, "time_off", "time off that it would run into if it started now",
     0},
    {"NOC", JS_JSR, STEADY, false, "candidate_count", "the number of its candidate machines", 1},
    {"FWQ", JS_JSR, STEADY, false, "family_work", "PT summed over its family in this queue", 0},
    {"LWQ", JS_JSR, STEADY, false, "later_load", "least WQT summed over the later operations", 0},

    {"WFT", JS_MAR, STEADY, false, "offer_free_in",
     "time until it has finished the operation in process and is open", 0},
    {"WOFF", JS_MAR, STEADY, false, "offer_time_off",
     "time off that this operation would run into on it", 0},
    {"JOSLACK", JS_MAR, STEADY, false, "offer_open_slack", "this operation's OSLACK on it",
     -INFINITY},
    {"BF", JS_JSR, STEADY, false, "batch_fill",
     "the share of a batch that its family in this queue would fill; 1 without batches", 0},
    {"WAIT", JS_JSR, STEADY, false, "wait_after", "the wait that follows it", 0},
    {"RS", JS_JSR, STEADY, false, "resource_share",
     "for each resource that it needs, 1 over its free members; summed", 0},
    {"NOP", JS_JSR, STEADY, false, "open_parts",
     "parts that its assembly waits for, this one included; 0 for no part", 0},
    {"SW", JS_JSR, STEADY, false, "sibling_work",
     "the most work left of another part of its assembly", 0},
    {"WBF", JS_MAR, STEADY, false, "offer_batch_fill", "this operation's BF on it", 0},
    {"WLR", JS_MAR, STEADY, false, "offer_lacks",
     "1 if the resources that this operation needs on it are not free now; else 0", 0},

    {"NIQ", JS_JSR, STEADY, false, "queue_length", "operations in this queue", 1},
    {"QPT", JS_JSR, STEADY, false, "queue_work", "PT summed over this queue", 0},
    {"XWINQ", JS_JSR, STEADY, false, "WINQ + next_inbound",
     "WINQ plus the work that is about to come to those machines", 0},
    {"WIQ", JS_MAR, STEADY, false, "max(free_at, now) - max(busy_until, now)",
     "work in its queue, without the operation in process", -INFINITY},
    {"MWT", JS_MAR, STEADY, false, "now - busy_until + offer_idle",
     "time since its last operation ended; negative while that is in process", -INFINITY},
    {"JNPT", JS_MAR, STEADY, false, "routed_next_time",
     "the mean time of the job's next operation; 0 for the last", 0},
    {"JNOR", JS_MAR, STEADY, false, "routed_later_operations",
     "the job's operations after this one", 0},
    {"JTIS", JS_MAR, STEADY, false, "now - routed_release", "time since the job's release", 0},
    {"WDN", JS_MAR, STEADY, false, "offer_delay",
     "how long this operation would delay jobs that are about to need it", 0},
};

/* Their simulator takes an operation that is being routed to have waited since time 0, unless it is
 * its job's first. WTW + WD is the clock. */
const js_synonym js_synonyms[] = {
    {"WIQ", JS_JSR, "QPT"},    {"MWT", JS_JSR, "0"},
    {"OWT", JS_JSR, "TIQ"},    {"WKR", JS_JSR, "RPT"},
    {"NOR", JS_JSR, "OL - 1"},

    {"NIQ", JS_MAR, "WQS"},    {"PT", JS_MAR, "WPT"},
    {"NPT", JS_MAR, "JNPT"},   {"WKR", JS_MAR, "JRPT"},
    {"NOR", JS_MAR, "JNOR"},   {"W", JS_MAR, "JW"},
    {"TIS", JS_MAR, "JTIS"},   {"OWT", JS_MAR, "ifpos(JTIS, WTW + WD, 0)"},
};

const js_synonym *js_synonym_find(js_rule_kind kind, const char *name) {
    for (const js_synonym *known = js_synonyms; known < js_synonyms + JS_SYNONYM_COUNT; known++) {
        if (known->kind == kind && strcasecmp(name, known->name) == 0) {
            return known;
        }
    }
    return NULL;
}

uint64_t js_terminals_named(const char *names) {
    uint64_t set = 0;
    for (const char *at = names; *at; at += strspn(at, " ")) {
        size_t length = strcspn(at, " ");
        for (size_t i = 0; i < JS_TERMINAL_COUNT; i++) {
            const char *name = js_terminals[i].name;
            set |= (uint64_t)(strncmp(at, name, length) == 0 && name[length] == '\0') << i;
        }
        at += length;
    }
    return set;
}

const char *js_routing_name(size_t routing) {
    static const char *const names[] = {[JS_PUSH] = "push", [JS_PULL] = "pull"};
    return routing < JS_ROUTING_COUNT ? names[routing] : NULL;
}

const char *js_rule_kind_name(js_rule_kind kind) {
    return kind == JS_JSR ? "jsr" : "mar";
}

const char *js_rule_kind_purpose(js_rule_kind kind) {
    return kind == JS_JSR ? "sequencing" : "assignment";
}
