/* The binary interface of an exported policy. export/header.c writes the same as C for its users.
 * Files of every version stay loadable: fields may be added at the end, and none may move. */
#ifndef JS_RULE_INTERFACE_H
#define JS_RULE_INTERFACE_H

#include "rule/row_layout.h"

/* Up to version 4, a row is JS_FIXED_ROW_LENGTH doubles, with each terminal at its
 * js_terminal_slot. Version 2 added routing and terminals, and 3 and 4 more terminals. Version 5
 * names what its rows hold, so it serves any terminal. A policy is exported as the lowest that it
 * needs, so that older programs run it, and refuse only what they would get wrong. */
enum { JS_LAST_FIXED_VERSION = 4, JS_INTERFACE_VERSION = 5 };

enum { JS_FIXED_ROW_LENGTH = 32 };

/* The lowest version that has the terminal. */
static inline size_t js_terminal_version(size_t terminal) {
    static const size_t terminals_in[JS_LAST_FIXED_VERSION] = {32, 42, 49, 58};
    size_t version = 1;
    while (version <= JS_LAST_FIXED_VERSION && terminal >= terminals_in[version - 1]) {
        version++;
    }
    return version;
}

/* The same in every export whatever its prefix, so that a loader can find the description. */
#define JS_EXPORT_ENTRY "jitshop_export_describe"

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
typedef size_t (*js_best_fn)(const void *rows, size_t count);

typedef struct {
    double (*priority)(const void *row);
    js_best_fn best;
} js_exported_functions;

struct jitshop_export {
    uint64_t interface_version;
    const char *about[JS_ABOUT_COUNT];
    js_exported_functions rules[JS_RULE_KIND_COUNT]; /* for fixed rows; NULL in version 5 */
    const char *routing;                             /* from version 2 on */
};

typedef struct {
    const char *names; /* as js_layout_read takes them */
    uint64_t length;
    js_exported_functions functions;
} js_exported_rows;

/* What the description of version 5 is the start of. */
typedef struct {
    struct jitshop_export about;
    js_exported_rows rows[JS_RULE_KIND_COUNT];
} js_export_with_rows;

/* What an export is made from. All borrowed. */
typedef struct {
    const char *prefix;
    const char *about[JS_ABOUT_COUNT];
    const struct js_program *programs; /* on terminals; one for each js_rule_kind */
    const char *routing;
    size_t version;
    js_row_layout layouts[JS_RULE_KIND_COUNT];
    const char *row_names[JS_RULE_KIND_COUNT]; /* in version 5 */
} js_export_plan;

static inline bool js_names_its_rows(uint64_t version) {
    return version > JS_LAST_FIXED_VERSION;
}

/* What a rule chooses among, as the exported names have it. Version 5 has names of its own, so that
 * a program which hands over fixed rows does not link with it. */
static inline const char *js_export_noun(size_t version, js_rule_kind kind) {
    if (js_names_its_rows(version)) {
        return kind == JS_JSR ? "operation_row" : "machine_row";
    }
    return kind == JS_JSR ? "operation" : "machine";
}

#endif
