/* What rules are built from: the chosen functions, terminals and constants. */
#ifndef JS_EVO_SYMBOLS_H
#define JS_EVO_SYMBOLS_H

#include "base/random.h"
#include "evo/settings.h"
#include "problem/shop/shop.h"
#include "rule/rule.h"
#include "rule/terminal.h"

/* Without routing an assignment rule is never asked, so evolution would leave it random. The front
 * may meet a shop with routing later, and gets this sound rule instead. */
#define JS_STAND_IN_MAR "-WQT"

/* The paper's sets. Its leaves, and all those below, have constants. */
uint64_t js_paper_functions(void);
js_leaves js_paper_leaves(js_rule_kind kind);

/* Marks a set of functions or parts that the user has not chosen. */
#define JS_DEFAULT_SET ((uint64_t)1 << 63)

/* The paper's, and those that a rule needs to see the features. */
js_leaves js_leaves_for(js_rule_kind kind, js_features features);

/* Auto takes those, a queue's means and the job's three, but none that grows with the clock. In a
 * shop without features it adds what tells a queue from the work in process, and looks ahead. */
js_leaves js_auto_leaves(js_rule_kind kind, js_features features, size_t machines);

/* In a real shop it adds the ones that know the calendar and the other candidates instead. */
js_leaves js_real_shop_leaves(js_rule_kind kind, js_features features, bool has_routing);

/* The functions come first, then the leaves. */
typedef struct {
    js_node items[JS_OP_COUNT + JS_TERMINAL_COUNT + 1];
    size_t functions;
    size_t leaves;
    size_t max_arity;
} js_symbols;

js_symbols js_symbols_for(const js_train_settings *settings, js_rule_kind kind);

/* The item at `index`, with a new value if it is a constant. */
js_node js_symbol_make(const js_symbols *symbols, size_t index, js_random *random);

#endif
