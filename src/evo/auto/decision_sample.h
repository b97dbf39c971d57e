/* Recorded decisions of one kind, to put to any rule. What it chooses in them is its fingerprint,
 * which takes about a thousandth of the time of a simulation. */
#ifndef JS_EVO_AUTO_DECISION_SAMPLE_H
#define JS_EVO_AUTO_DECISION_SAMPLE_H

#include "base/random.h"
#include "explain/decision_log.h"

enum { JS_SAMPLE_DECISIONS = 256, JS_SAMPLE_ROWS = 6 };

typedef struct {
    uint8_t choices[JS_SAMPLE_DECISIONS];
} js_fingerprint;

/* Row by row, so that a function runs down all decisions at once. Short queues repeat a row. In
 * single precision, a rule could pass for a different one just by adding a huge constant. */
typedef struct {
    double values[JS_SAMPLE_ROWS * JS_SAMPLE_DECISIONS];
} js_sample_column;

/* Starts zeroed. */
typedef struct {
    js_sample_column terminals[JS_TERMINAL_COUNT];
    size_t count; /* the decisions that are filled in */
} js_decision_sample;

/* Adds `count` decisions of the log, or as many as there is room for. Long queues matter more, and
 * are drawn more often. */
void js_decision_sample_add(js_decision_sample *sample, js_rule_kind kind,
                            const js_decision_log *log, size_t count, js_random *random);

js_fingerprint js_fingerprint_of(const js_decision_sample *sample, const js_node *nodes,
                                 size_t root);

/* The decisions in which they differ. */
size_t js_fingerprint_distance(const js_fingerprint *a, const js_fingerprint *b);

/* How large a subtree's values typically are, and how far apart within a decision. */
typedef struct {
    double size;
    double spread;
} js_magnitude;

js_magnitude js_magnitude_of(const js_decision_sample *sample, const js_node *nodes, size_t root);

#endif
