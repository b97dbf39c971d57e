/* Small changes to a rule. What is added gets a constant that suits it to its place, judged by the
 * values on a decision sample, so that a child neither forgets its parent nor repeats it. */
#ifndef JS_EVO_AUTO_EDIT_H
#define JS_EVO_AUTO_EDIT_H

#include "evo/auto/decision_sample.h"
#include "evo/auto/draft.h"
#include "evo/symbols.h"

/* All borrowed. */
typedef struct {
    const js_train_settings *settings;
    js_rule_kind kind;
    const js_symbols *symbols;
    const js_decision_sample *sample;
    js_random *random;
} js_editor;

/* Makes one random edit, which may take a subtree from the donor. False if that gave no rule within
 * the settings' symbols, or one of more than `most_nodes`. */
bool js_edit(js_draft *child, const js_draft *parent, const js_rule *donor, size_t most_nodes,
             const js_editor *editor);

/* The same for the one edit that adds the whole donor, with less weight than the parent has. */
bool js_blend(js_draft *child, const js_draft *parent, const js_rule *donor, size_t most_nodes,
              const js_editor *editor);

/* The one edit that replaces a random function by one of its arguments. False if it found none. */
bool js_prune_anywhere(js_draft *child, const js_draft *parent, const js_editor *editor);

/* Multiplies each constant by a log-normal factor, and works out arithmetic on constants alone. */
void js_vary_constants(js_draft *rule, double spread, const js_editor *editor);

/* Whether a tree has only the settings' terminals and functions. A sign and a 0 always pass. */
bool js_keeps_to_symbols(const js_node *nodes, size_t length, js_rule_kind kind,
                         const js_train_settings *settings);

/* Leaves the rule empty if it has symbols that the settings lack. */
bool js_parse_allowed(js_rule *rule, js_rule_kind kind, const char *formula,
                      const js_train_settings *settings, js_error *error);

#endif
