#include "evo/auto/decision_sample.h"

#include "base/hot.h"
#include "base/memory.h"
#include "base/random.h"
#include "base/vectors.h"

#include <math.h>

enum { CELLS = JS_SAMPLE_ROWS * JS_SAMPLE_DECISIONS, SAMPLED_FOR_MAGNITUDE = 32 };

static const js_logged_decision *decision_with_row(const js_decision_log *log, size_t row) {
    size_t low = 0;
    for (size_t high = log->count; high - low > 1;) {
        size_t middle = (low + high) / 2;
        *(log->decisions[middle].first_row <= row ? &low : &high) = middle;
    }
    return &log->decisions[low];
}

/* Neighbours of the row that was chosen, in the order in which ties are broken. */
static size_t pick_rows(const js_decision_log *log, const js_logged_decision *decision,
                        const js_terminal_row **rows) {
    size_t count = js_min_size(decision->row_count, JS_SAMPLE_ROWS);
    for (size_t i = 0; i < count; i++) {
        const js_terminal_row *row =
            &log->rows[decision->first_row + (decision->choice + i) % decision->row_count];
        size_t at = i;
        for (; at > 0 && rows[at - 1]->slots[JS_SLOT_ORDER] > row->slots[JS_SLOT_ORDER]; at--) {
            rows[at] = rows[at - 1];
        }
        rows[at] = row;
    }
    return count;
}

void js_decision_sample_add(js_decision_sample *sample, js_rule_kind kind,
                            const js_decision_log *log, size_t count, js_random *random) {
    size_t end = js_min_size(sample->count + count, JS_SAMPLE_DECISIONS);
    for (; log->count > 0 && sample->count < end; sample->count++) {
        const js_terminal_row *rows[JS_SAMPLE_ROWS];
        size_t taken =
            pick_rows(log, decision_with_row(log, js_random_below(random, log->row_count)), rows);
        for (size_t terminal = 0; taken > 0 && terminal < JS_TERMINAL_COUNT; terminal++) {
            size_t slot = js_terminal_slot(terminal);
            for (size_t i = 0; js_terminals[terminal].kind == kind && i < JS_SAMPLE_ROWS; i++) {
                sample->terminals[terminal].values[i * JS_SAMPLE_DECISIONS + sample->count] =
                    rows[i < taken ? i : 0]->slots[slot];
            }
        }
    }
}

/* `a` may be `out`. */
JS_HOT void apply_to_all(js_op op, double *out, const double *a, const double *restrict b) {
#define FOR_ALL(value)                                                                             \
    for (size_t i = 0; i < CELLS; i++) {                                                           \
        out[i] = (value);                                                                          \
    }
    switch (op) {
    case JS_OP_ADD:
        FOR_ALL(a[i] + b[i])
        break;
    case JS_OP_SUB:
        FOR_ALL(a[i] - b[i])
        break;
    case JS_OP_MUL:
        FOR_ALL(a[i] * b[i])
        break;
    case JS_OP_DIV:
        /* In two passes, since gcc does not vectorise a division that has a condition. */
        FOR_ALL(a[i] / b[i])
        for (size_t i = 0; i < CELLS; i++) {
            double quotient = out[i];
            out[i] = b[i] == 0 ? 1 : quotient;
        }
        break;
    case JS_OP_MAX:
        FOR_ALL(a[i] > b[i] ? a[i] : b[i])
        break;
    default:
        FOR_ALL(a[i] < b[i] ? a[i] : b[i])
    }
#undef FOR_ALL
}

#ifdef __x86_64__
__attribute__((target("avx2"))) static void apply_with_avx2(js_op op, double *out, const double *a,
                                                            const double *restrict b) {
    apply_to_all(op, out, a, b);
}
#endif

static void apply_to_two(js_op op, double *out, const double *a, const double *restrict b) {
#ifdef __x86_64__
    if (js_widest_vectors() >= JS_AVX2) {
        apply_with_avx2(op, out, a, b);
        return;
    }
#endif
    apply_to_all(op, out, a, b);
}

static double apply_to_one(const js_node *node, double a) {
    if (node->op == JS_OP_POW) {
        return a == 0 && node->value < 0 ? 1 : pow(a, node->value);
    }
    return js_apply(node->op, (double[JS_MAX_ARITY]){a});
}

static void work_out(const js_decision_sample *sample, const js_node *nodes, size_t at,
                     js_sample_column *out);

/* In `room`, unless the node is a terminal. */
static const double *values_of(const js_decision_sample *sample, const js_node *nodes, size_t at,
                               js_sample_column *room) {
    if (nodes[at].op == JS_OP_TERMINAL) {
        return sample->terminals[nodes[at].index].values;
    }
    work_out(sample, nodes, at, room);
    return room->values;
}

static void work_out_ifpos(const js_decision_sample *sample, const js_node *nodes, size_t at,
                           const double *test, double *out) {
    js_sample_column rooms[2];
    const double *then = values_of(sample, nodes, js_node_argument(nodes, at, 1), &rooms[0]);
    const double *otherwise = values_of(sample, nodes, at - 1, &rooms[1]);
    for (size_t i = 0; i < CELLS; i++) {
        out[i] = test[i] > 0 ? then[i] : otherwise[i];
    }
}

static void work_out(const js_decision_sample *sample, const js_node *nodes, size_t at,
                     js_sample_column *out) {
    const js_node *node = &nodes[at];
    size_t arity = js_functions[node->op].arity;
    if (arity == 0) {
        for (size_t i = 0; i < CELLS; i++) {
            out->values[i] = node->value;
        }
        return;
    }
    const double *first = values_of(sample, nodes, js_node_argument(nodes, at, 0), out);
    if (arity == 1) {
        for (size_t i = 0; i < CELLS; i++) {
            out->values[i] = apply_to_one(node, first[i]);
        }
    } else if (arity == 2) {
        js_sample_column room;
        apply_to_two(node->op, out->values, first, values_of(sample, nodes, at - 1, &room));
    } else {
        work_out_ifpos(sample, nodes, at, first, out->values);
    }
}

js_fingerprint js_fingerprint_of(const js_decision_sample *sample, const js_node *nodes,
                                 size_t root) {
    js_sample_column room;
    const double *values = values_of(sample, nodes, root, &room);
    double best[JS_SAMPLE_DECISIONS];
    int64_t chosen[JS_SAMPLE_DECISIONS] = {0};
    for (size_t i = 0; i < JS_SAMPLE_DECISIONS; i++) {
        best[i] = -INFINITY;
    }
    for (int64_t row = 0; row < JS_SAMPLE_ROWS; row++, values += JS_SAMPLE_DECISIONS) {
        for (size_t i = 0; i < JS_SAMPLE_DECISIONS; i++) {
            chosen[i] += (row - chosen[i]) & -(int64_t)(values[i] > best[i]);
            best[i] = values[i] > best[i] ? values[i] : best[i];
        }
    }
    js_fingerprint fingerprint;
    for (size_t i = 0; i < JS_SAMPLE_DECISIONS; i++) {
        fingerprint.choices[i] = (uint8_t)chosen[i];
    }
    return fingerprint;
}

size_t js_fingerprint_distance(const js_fingerprint *a, const js_fingerprint *b) {
    uint16_t distance = 0;
    for (size_t i = 0; i < JS_SAMPLE_DECISIONS; i++) {
        distance = (uint16_t)(distance + (a->choices[i] != b->choices[i]));
    }
    return distance;
}

/* Means of square roots, squared: a few huge quotients should not set the scale. */
js_magnitude js_magnitude_of(const js_decision_sample *sample, const js_node *nodes, size_t root) {
    js_sample_column room;
    const double *values = values_of(sample, nodes, root, &room);
    double size = 0;
    double spread = 0;
    for (size_t i = 0; i < JS_SAMPLE_DECISIONS; i += JS_SAMPLE_DECISIONS / SAMPLED_FOR_MAGNITUDE) {
        size += sqrt(fabs(values[i])) / (double)SAMPLED_FOR_MAGNITUDE;
        spread +=
            sqrt(fabs(values[i] - values[JS_SAMPLE_DECISIONS + i])) / (double)SAMPLED_FOR_MAGNITUDE;
    }
    return (js_magnitude){size * size, spread * spread};
}
