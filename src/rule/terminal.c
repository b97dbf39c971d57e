#include "rule/terminal.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#define GROWS true
#define STEADY false

const js_terminal js_terminals[] = {
#define JS_TERMINAL(...) {__VA_ARGS__},
#include "rule/terminal_rows.h"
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

size_t js_terminal_find(const char *name, size_t length) {
    size_t i = 0;
    while (i < JS_TERMINAL_COUNT && (strncmp(name, js_terminals[i].name, length) != 0 ||
                                     js_terminals[i].name[length] != '\0')) {
        i++;
    }
    return i;
}

bool js_terminals_include(js_terminal_set terminals, const char *name) {
    size_t terminal = js_terminal_find(name, strlen(name));
    return terminal < JS_TERMINAL_COUNT && JS_SET_HAS(terminals, terminal);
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
