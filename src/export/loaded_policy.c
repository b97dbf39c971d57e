#include "export/loaded_policy.h"

#include "base/memory.h"
#include "export/shared_object.h"
#include "rule/parse.h"
#include "rule/terminal_reader.h"

#include <dlfcn.h>
#include <string.h>

typedef struct {
    js_terminal_reader reader;
    js_best_fn best;
} loaded_rule;

struct js_loaded_policy {
    js_shared_object library; /* {0} when it is linked in */
    const struct jitshop_export *exported;
    js_policy policy;
    loaded_rule rules[JS_RULE_KIND_COUNT];
    js_chooser choosers[JS_RULE_KIND_COUNT];
};

enum { ROWS_AT_ONCE = 32 };

_Static_assert(JS_SLOT_COUNT - JS_FIXED_ROW_LENGTH >= 0, "the table holds rows of any version");

/* A long queue goes in parts, each with the best so far in its first place. */
static uint32_t choose(const void *rows, uint32_t count, double now, const js_shop_view *shop,
                       const void *context) {
    const loaded_rule *rule = context;
    size_t length = rule->reader.row_length;
    double table[(1 + ROWS_AT_ONCE) * JS_SLOT_COUNT];
    uint32_t choice = 0;
    for (uint32_t first = 0; first < count; first += ROWS_AT_ONCE) {
        uint32_t part = (uint32_t)js_min_size(count - first, ROWS_AT_ONCE);
        size_t held = first > 0;
        js_terminal_reader_fill(&rule->reader, rows, first, part, now, shop, table + held * length);
        size_t best = js_min_size(rule->best(table, held + part), held + part - 1);
        choice = best < held ? choice : first + (uint32_t)(best - held);
        if (first + part < count && best > 0) {
            memcpy(table, table + best * length, length * sizeof *table);
        }
    }
    return choice;
}

static bool read_named_rows(js_row_layout *layout, js_rule_kind kind, const js_exported_rows *rows,
                            js_error *error) {
    return js_layout_read(layout, kind, rows->names, error) &&
           (layout->length == rows->length ||
            JS_FAIL_INPUT(error, "this export's %s rows have %zu names, but a length of %llu",
                          js_rule_kind_purpose(kind), layout->length,
                          (unsigned long long)rows->length));
}

static bool find_fixed_rows(js_row_layout *layout, const js_rule *formula, js_error *error) {
    js_program program;
    if (!js_program_on_terminals(&program, formula, error)) {
        return false;
    }
    *layout = js_layout_by_table(program.terminals, JS_FIXED_ROW_LENGTH);
    js_program_destroy(&program);
    for (size_t i = 0; i < JS_TERMINAL_COUNT; i++) {
        if (JS_SET_HAS(layout->terminals, i) && js_names_its_rows(js_terminal_version(i))) {
            return JS_FAIL_INPUT(error,
                                 "this export reads '%s', which its interface version lacks; "
                                 "export its policy again",
                                 js_terminals[i].name);
        }
    }
    return true;
}

static bool load_rule(js_loaded_policy *loaded, js_rule_kind kind, js_error *error) {
    const struct jitshop_export *exported = loaded->exported;
    const char *text = exported->about[JS_ABOUT_JSR + (size_t)kind];
    js_rule *formula = &loaded->policy.rules[kind];
    loaded_rule *rule = &loaded->rules[kind];
    js_row_layout layout;
    bool ok = false;
    if (js_names_its_rows(exported->interface_version)) {
        /* The names come first: the parser would take a terminal that it lacks for a misspelling.
         */
        const js_exported_rows *rows = &((const js_export_with_rows *)exported)->rows[kind];
        ok = read_named_rows(&layout, kind, rows, error) &&
             js_rule_parse(formula, kind, text, error);
        rule->best = rows->functions.best;
    } else {
        ok = js_rule_parse(formula, kind, text, error) && find_fixed_rows(&layout, formula, error);
        rule->best = exported->rules[kind].best;
    }
    ok = ok && js_terminal_reader_create(&rule->reader, kind, &layout, error);
    loaded->choosers[kind] = (js_chooser){choose, rule, rule->reader.inputs, NULL};
    return ok;
}

js_loaded_policy *js_loaded_policy_adopt(const struct jitshop_export *exported, js_error *error) {
    if (!exported || exported->interface_version < 1 ||
        exported->interface_version > JS_INTERFACE_VERSION) {
        js_error_set(error, JS_ERROR_INPUT,
                     "this export has interface version %llu, and this jitshop knows 1 to %d",
                     exported ? (unsigned long long)exported->interface_version : 0,
                     JS_INTERFACE_VERSION);
        return NULL;
    }
    js_loaded_policy *loaded = js_allocate(1, sizeof *loaded, error);
    if (!loaded) {
        return NULL;
    }
    loaded->exported = exported;
    loaded->policy.ready = loaded->choosers;
    bool pulls = exported->interface_version > 1 && exported->routing &&
                 strcmp(exported->routing, js_routing_name(JS_PULL)) == 0;
    loaded->policy.routing = pulls ? JS_PULL : JS_PUSH;
    if (!load_rule(loaded, JS_JSR, error) || !load_rule(loaded, JS_MAR, error)) {
        js_loaded_policy_destroy(loaded);
        return NULL;
    }
    return loaded;
}

js_loaded_policy *js_loaded_policy_open(const char *path, js_error *error) {
    typedef const struct jitshop_export *describe_fn(void);
    js_shared_object library = {0};
    if (!js_shared_object_open(&library, path, error)) {
        return NULL;
    }
    describe_fn *describe = (describe_fn *)dlsym(library.handle, JS_EXPORT_ENTRY);
    js_error_set(error, JS_ERROR_INPUT, "this shared object is no exported policy");
    js_loaded_policy *loaded = describe ? js_loaded_policy_adopt(describe(), error) : NULL;
    if (loaded) {
        loaded->library = library;
    } else {
        js_shared_object_close(&library);
        js_error_prefix(error, "%s", path);
    }
    return loaded;
}

void js_loaded_policy_destroy(js_loaded_policy *loaded) {
    if (!loaded) {
        return;
    }
    js_terminal_reader_destroy(&loaded->rules[JS_JSR].reader);
    js_terminal_reader_destroy(&loaded->rules[JS_MAR].reader);
    js_policy_destroy(&loaded->policy);
    js_shared_object_close(&loaded->library);
    free(loaded);
}

const js_policy *js_loaded_policy_rules(const js_loaded_policy *loaded) {
    return &loaded->policy;
}

const char *js_loaded_policy_about(const js_loaded_policy *loaded, js_about what) {
    return loaded->exported->about[what];
}
