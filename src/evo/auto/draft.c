#include "evo/auto/draft.h"

#include "base/number.h"

void js_draft_add(js_draft *draft, js_node node) {
    draft->is_spoilt = draft->is_spoilt || draft->length == JS_MOST_DRAFT_NODES;
    if (!draft->is_spoilt) {
        draft->length = js_nodes_append(draft->nodes, draft->length, node);
    }
}

static void add_range(js_draft *draft, const js_node *nodes, size_t first, size_t end) {
    for (size_t i = first; i < end; i++) {
        js_draft_add(draft, nodes[i]);
    }
}

void js_draft_add_subtree(js_draft *draft, const js_node *nodes, size_t root) {
    add_range(draft, nodes, root + 1 - nodes[root].size, root + 1);
}

void js_draft_splice(js_draft *draft, const js_draft *rule, size_t at, const js_draft *part) {
    draft->length = 0;
    draft->is_spoilt = part->is_spoilt;
    add_range(draft, rule->nodes, 0, at + 1 - rule->nodes[at].size);
    add_range(draft, part->nodes, 0, part->length);
    add_range(draft, rule->nodes, at + 1, rule->length);
}

js_node js_rounded_constant(double value) {
    return (js_node){.op = JS_OP_CONSTANT, .value = js_round_to_digits(value, 2)};
}
