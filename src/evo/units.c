#include "evo/units.h"

#include "rule/terminal.h"

#include <math.h>

static js_unit unit_of_both(js_unit a, js_unit b) {
    return (js_unit){isnan(a.power) ? b.power : a.power,
                     a.faults + b.faults + islessgreater(a.power, b.power)};
}

js_unit js_unit_of(const js_node *nodes, size_t at) {
    const js_node *node = &nodes[at];
    js_unit of[JS_MAX_ARITY] = {0};
    for (size_t i = 0; i < js_functions[node->op].arity; i++) {
        of[i] = js_unit_of(nodes, js_node_argument(nodes, at, i));
    }
    switch (node->op) {
    case JS_OP_CONSTANT:
        return (js_unit){node->value == 0 ? NAN : 0, 0};
    case JS_OP_TERMINAL:
        return (js_unit){js_terminals[node->index].is_time, 0};
    case JS_OP_MUL:
        return (js_unit){of[0].power + of[1].power, of[0].faults + of[1].faults};
    case JS_OP_DIV:
        return (js_unit){of[0].power - of[1].power, of[0].faults + of[1].faults};
    case JS_OP_NEG:
    case JS_OP_ABS:
        return of[0];
    case JS_OP_SQRT:
        return (js_unit){of[0].power / 2, of[0].faults};
    case JS_OP_POW:
        return (js_unit){of[0].power * node->value, of[0].faults};
    case JS_OP_EXP:
        return unit_of_both((js_unit){0, 0}, of[0]);
    case JS_OP_IFPOS:
        of[1].faults += of[0].faults;
        return unit_of_both(of[1], of[2]);
    default:
        return unit_of_both(of[0], of[1]);
    }
}
