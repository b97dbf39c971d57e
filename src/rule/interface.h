/* The binary interface of an exported policy. export/header.c writes the same as C for its users.
 * Files of every version stay loadable: fields may be added at the end, and none may move. */
#ifndef JS_RULE_INTERFACE_H
#define JS_RULE_INTERFACE_H

#include "rule/terminal.h"

#include <assert.h>

/* Version 2 added routing and terminals, and 3 and 4 more terminals. A policy is exported as the
 * lowest that it needs, so that older programs run it, and refuse only what they would get wrong.
 */
enum { JS_INTERFACE_VERSION = 4 };

/* The same in every export whatever its prefix, so that a loader can find the description. */
#define JS_EXPORT_ENTRY "jitshop_export_describe"

/* An operation or machine as a rule sees it. Spare slots keep its size if terminals are added. */
enum { JS_SLOT_ORDER = 0, JS_SLOT_COUNT = 32 };

typedef struct {
    double slots[JS_SLOT_COUNT];
} js_terminal_row;

/* Each kind's terminals follow JS_SLOT_ORDER in the order of their table. */
static inline size_t js_terminal_slot(size_t terminal) {
    size_t slot = JS_SLOT_ORDER + 1;
    for (size_t i = 0; i < terminal; i++) {
        slot += js_terminals[i].kind == js_terminals[terminal].kind;
    }
    assert(slot < JS_SLOT_COUNT);
    return slot;
}

typedef enum {
    JS_ABOUT_GENERATOR,
    JS_ABOUT_NAME,
    JS_ABOUT_JSR, /* these two are in the order of js_rule_kind, as are the next two */
    JS_ABOUT_MAR,
    JS_ABOUT_JSR_TERMINALS,
    JS_ABOUT_MAR_TERMINALS,
    JS_ABOUT_OBJECTIVES,
    JS_ABOUT_TRAINED_ON,
    JS_ABOUT_COUNT
} js_about;

/* Ties go to the least order, and then to the first row. NaN counts as minus infinity. */
typedef size_t (*js_best_fn)(const js_terminal_row *rows, size_t count);

struct jitshop_export {
    uint64_t interface_version;
    const char *about[JS_ABOUT_COUNT];
    struct {
        double (*priority)(const js_terminal_row *row);
        js_best_fn best;
    } rules[JS_RULE_KIND_COUNT];
    const char *routing; /* from version 2 on */
};

/* What an export is made from. All borrowed. */
typedef struct {
    const char *prefix;
    const char *about[JS_ABOUT_COUNT];
    const struct js_program *programs; /* on terminals; one for each js_rule_kind */
    const char *routing;
    int version;
} js_export_plan;

/* What a rule chooses among, as the exported names have it. */
static inline const char *js_export_noun(js_rule_kind kind) {
    return kind == JS_JSR ? "operation" : "machine";
}

#endif
