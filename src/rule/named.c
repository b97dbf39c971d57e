#include "rule/named.h"

#include "base/memory.h"
#include "base/words.h"
#include "rule/terminal.h"

#include <strings.h>

static const js_named_rule sequencing_rules[] = {
    {"ATC1", "W/PT * exp(-max(TOD-PT,0)/(1*APT))", "apparent tardiness cost, k = 1"},
    {"ATC2", "W/PT * exp(-max(TOD-PT,0)/(2*APT))", "apparent tardiness cost, k = 2"},
    {"ATC3", "W/PT * exp(-max(TOD-PT,0)/(3*APT))", "apparent tardiness cost, k = 3"},
    {"CR", "-(TDD/RPT)", "least critical ratio"},
    {"CR+SPT", "-max(TDD/RPT*PT, PT)", "critical ratio, or SPT once it is below 1"},
    {"EDD", "-TDD", "earliest due date"},
    {"FASFS", "TIS", "first to arrive in the shop"},
    {"FCFS", "TIQ", "first to join the queue"},
    {"LCFS", "-TIQ", "last to join the queue"},
    {"LPT", "PT", "longest processing time"},
    {"LRPT", "RPT", "most work remaining"},
    {"MDD", "-max(RPT,TDD)", "modified due date"},
    {"MOD", "-max(PT,TOD)", "modified operation due date"},
    {"ODD", "-TOD", "earliest operation due date"},
    {"RND", "RND", "at random"},
    {"SI", "ifpos(SLACK, -PT, 1/PT)", "SPT, with jobs that have no slack first"},
    {"SL", "-min(SLACK,0)", "most negative slack"},
    {"SLK", "-SLACK", "least slack"},
    {"SPT", "-PT", "shortest processing time"},
    {"SRN", "-OL", "fewest operations left"},
    {"SRPT", "-RPT", "least work remaining"},
    {"SRPT/PT", "RPT/PT", "most work remaining per processing time"},
    {"SRPT/SLK", "RPT/SLACK", "most work remaining per slack"},
    {"PT+WINQ", "-(PT+WINQ)", "least processing time plus work in the next queue"},
    {"PT+WINQ+SLACK", "-(PT+WINQ+min(SLACK,0))", "PT+WINQ, favouring late jobs"},
    {"2PT+WINQ+NPT", "-(2*PT+WINQ+NPT)", "PT+WINQ, looking at the next operation too"},
    {"WINQ", "-WINQ", "least work in the next queue"},
    {"NPT", "-NPT", "shortest next operation"},
    {"LW", "W", "largest weight"},
    {"WMDD", "-(max(RPT,TDD)/W)", "weighted modified due date"},
    {"WMOD", "-(max(PT,TOD)/W)", "weighted modified operation due date"},
    {"WSPT", "W/PT", "weighted shortest processing time"},
    {"ATCS", "W/PT * exp(-max(TOD-PT,0)/(2*APT) - ST/(0.5*AST))",
     "apparent tardiness cost with set-ups, k = 2 and 0.5"},
    {"ATCS8", "W/PT * exp(-max(TOD-PT,0)/(8*APT) - ST/(0.5*AST))",
     "the same for long lead times, k = 8 and 0.5"},
    {"SST", "-ST", "shortest set-up"},
    {"MCB", "BF", "most complete batch"},
    {"BATC", "BF * W/PT * exp(-max(TOD-PT,0)/(2*APT))",
     "apparent tardiness cost of a batch, k = 2"},
    {"NUB", "-NOP", "fewest unfinished parts of its assembly"},
    {"TWKR", "-(RPT+SW)", "least work remaining, with the slowest other part's"},
    {"LWA", "WAIT", "longest wait afterwards"},
    {"LRS", "-RS", "least share of the free resources"},
    {"WATC", "W/PT * exp(-max(SLACK-2*(RPT-PT),0)/(3*APT))",
     "apparent tardiness cost that allows for later waits, k = 3 and b = 2"},
};

static const js_named_rule assignment_rules[] = {
    {"WQT", "-WQT", "least work waiting"},
    {"WQS", "-WQS", "shortest queue"},
    {"WQD", "-WQD", "least waiting time in the queue"},
    {"WD", "WD", "most idle time so far"},
    {"WPT", "-WPT", "shortest processing time"},
    {"WTW", "-WTW", "least busy time so far"},
    {"WRL", "-WRL", "shortest queue on average"},
    {"WTN", "-WTN", "fewest operations started"},
    {"WU", "-WU", "least utilisation"},
    {"WRD", "-WRD", "least mean queueing time"},
    {"WST", "-WST", "shortest set-up"},
    {"EFT", "-(max(WAT,WTT)+WST+WPT)", "earliest finish"},
    {"WIQ", "-WIQ", "least work in the queue"},
};

js_named_rules js_named_rules_of(js_rule_kind kind, js_rule_range range) {
    static const size_t counts[][JS_RULE_KIND_COUNT] = {
        [JS_PAPER_RULES] = {32, 10},
        [JS_SHOP_RULES] = {35, 12},
        [JS_CONSTRAINT_RULES] = {41, 12},
        [JS_ALL_RULES] = {JS_COUNT(sequencing_rules), JS_COUNT(assignment_rules)}};
    return (js_named_rules){kind == JS_JSR ? sequencing_rules : assignment_rules,
                            counts[range][kind]};
}

const js_named_rule *js_named_rule_find(js_rule_kind kind, const char *name, js_error *error) {
    js_named_rules rules = js_named_rules_of(kind, JS_ALL_RULES);
    js_suggestion suggestion = {.typed = name};
    for (size_t i = 0; i < rules.count; i++) {
        if (strcasecmp(name, rules.items[i].name) == 0) {
            return &rules.items[i];
        }
        js_suggestion_offer(&suggestion, rules.items[i].name);
    }
    js_error_set(error, JS_ERROR_INPUT, "no %s rule is named '%.64s'%s", js_rule_kind_purpose(kind),
                 name, js_suggestion_close_hint(&suggestion).text);
    return NULL;
}
