#include "rule/program.h"

#include "base/interner.h"
#include "base/memory.h"
#include "base/random.h"
#include "rule/parse.h"

_Static_assert(sizeof(js_step) == 24, "steps compare as bytes");

typedef struct {
    js_step step;
    uint64_t shape; /* a hash of the whole computation, whatever its steps' numbers */
    uint32_t place; /* in the finished program, + 1; 0 until it is placed */
} value;

/* After a failure, `failed` is set and every function returns value 0. */
typedef struct {
    size_t flexibility;
    bool keeps_terminals;
    js_interner distinct_steps;
    value *values;
    size_t capacity;
    uint32_t terminal_values[JS_TERMINAL_COUNT]; /* + 1; 0 until it is expanded */
    bool failed;
    js_error *error;
} lowering;

static uint32_t add_step(lowering *l, js_step step) {
    size_t number = 0;
    if (l->failed) {
        return 0;
    }
    if (!js_intern(&l->distinct_steps, &step, sizeof step, &number) ||
        !JS_RESERVE(l->values, l->capacity, number + 1)) {
        l->failed = !js_out_of_memory(l->error);
        return 0;
    }
    uint64_t shape = js_hash(js_hash(step.op, step.input), js_double_bits(step.constant));
    for (size_t i = 0; i < js_functions[step.op].arity; i++) {
        shape = js_hash(shape, l->values[step.arguments[i]].shape);
    }
    l->values[number] = (value){step, shape, 0};
    return (uint32_t)number;
}

static uint32_t add_constant(lowering *l, double constant) {
    return add_step(l, (js_step){.op = JS_OP_CONSTANT, .constant = constant});
}

static uint32_t add_input(lowering *l, size_t input) {
    return add_step(l, (js_step){.op = JS_OP_INPUT, .input = (uint16_t)input});
}

/* Unused arguments are 0. */
static uint32_t add_function(lowering *l, js_op op, uint32_t a, uint32_t b, uint32_t c) {
    if (l->failed) {
        return 0;
    }
    js_step step = {.op = (uint16_t)op, .arguments = {a, b, c}};
    double constants[JS_MAX_ARITY] = {0};
    bool all_constant = true;
    for (size_t i = 0; i < js_functions[op].arity; i++) {
        const js_step *argument = &l->values[step.arguments[i]].step;
        all_constant = all_constant && argument->op == JS_OP_CONSTANT;
        constants[i] = argument->constant;
    }
    if (all_constant) {
        return add_constant(l, js_apply(op, constants));
    }
    if ((op == JS_OP_MAX || op == JS_OP_MIN) && a == b) {
        return a;
    }
    /* max and min do not commute: with a NaN they return their second argument. */
    if ((op == JS_OP_ADD || op == JS_OP_MUL) && l->values[a].shape > l->values[b].shape) {
        step.arguments[0] = b;
        step.arguments[1] = a;
    }
    return add_step(l, step);
}

/* x^3 is (x * x) * x, and x^-3 is 1 / x^3. */
static uint32_t lower_power(lowering *l, uint32_t base, int exponent) {
    if (exponent == 0) {
        return add_constant(l, 1);
    }
    uint32_t product = base;
    for (int factors = 1; factors < abs(exponent); factors++) {
        product = add_function(l, JS_OP_MUL, product, base, 0);
    }
    return exponent > 0 ? product : add_function(l, JS_OP_DIV, add_constant(l, 1), product, 0);
}

/* The least free_at among the next operation's machines is worked out in the rule's own code
 * when they fit in js_operation.next_machines, and by the simulator otherwise. */
static uint32_t lower_input(lowering *l, size_t input) {
    if (input != JS_INPUT_NEXT_FREE_AT || l->flexibility > JS_LOOKAHEAD) {
        return add_input(l, input);
    }
    uint32_t least = add_input(l, JS_INPUT_LOOKAHEAD_0);
    for (size_t k = 1; k < l->flexibility; k++) {
        least = add_function(l, JS_OP_MIN, least, add_input(l, JS_INPUT_LOOKAHEAD_0 + k), 0);
    }
    return least;
}

static uint32_t lower_node(lowering *l, const js_node *nodes, size_t at);

static uint32_t lower_terminal(lowering *l, size_t terminal) {
    if (l->keeps_terminals) {
        return add_step(l, (js_step){.op = JS_OP_TERMINAL, .input = (uint16_t)terminal});
    }
    if (l->terminal_values[terminal] == 0) {
        js_rule definition = {0};
        if (l->failed || !js_definition_parse(&definition, &js_terminals[terminal], l->error)) {
            l->failed = true;
            return 0;
        }
        l->terminal_values[terminal] = lower_node(l, definition.nodes, definition.length - 1) + 1;
        js_rule_destroy(&definition);
    }
    return l->terminal_values[terminal] - 1;
}

static uint32_t lower_node(lowering *l, const js_node *nodes, size_t at) {
    const js_node *node = &nodes[at];
    uint32_t arguments[JS_MAX_ARITY] = {0};
    for (size_t i = 0; i < js_functions[node->op].arity; i++) {
        arguments[i] = lower_node(l, nodes, js_node_argument(nodes, at, i));
    }
    switch (node->op) {
    case JS_OP_CONSTANT:
        return add_constant(l, node->value);
    case JS_OP_TERMINAL:
        return lower_terminal(l, node->index);
    case JS_OP_INPUT:
        return lower_input(l, node->index);
    case JS_OP_POW:
        return lower_power(l, arguments[0], (int)node->value);
    default:
        return add_function(l, node->op, arguments[0], arguments[1], arguments[2]);
    }
}

/* Walking down from the priority leaves out unused values and fixes the order of the rest. */
static uint32_t place_value(value *values, uint32_t number, js_program *program) {
    if (values[number].place == 0) {
        js_step step = values[number].step;
        for (size_t i = 0; i < js_functions[step.op].arity; i++) {
            step.arguments[i] = place_value(values, step.arguments[i], program);
        }
        program->steps[program->length++] = step;
        values[number].place = (uint32_t)program->length;
    }
    return values[number].place - 1;
}

/* The inputs or the terminals that its steps read, as `op` says. */
static void add_read(uint64_t *set, const js_program *program, js_op op) {
    for (size_t i = 0; i < program->length; i++) {
        if (program->steps[i].op == op) {
            js_bits_add(set, program->steps[i].input);
        }
    }
}

static lowering start_lowering(size_t capacity, size_t flexibility, js_error *error) {
    lowering l = {.flexibility = flexibility, .capacity = capacity, .error = error};
    l.values = js_array(capacity, sizeof *l.values);
    l.failed = !l.values && !js_out_of_memory(error);
    return l;
}

/* Makes the program that computes the `results`, and turns each into the number of its step. */
static bool finish_lowering(lowering *l, js_program *program, js_rule_kind kind, uint32_t *results,
                            size_t count) {
    *program = (js_program){.kind = kind};
    if (!l->failed) {
        program->steps = js_array(l->distinct_steps.count, sizeof *program->steps);
        l->failed = !program->steps && !js_out_of_memory(l->error);
    }
    for (size_t i = 0; !l->failed && i < count; i++) {
        results[i] = place_value(l->values, results[i], program);
    }
    js_input_set inputs = {0};
    js_terminal_set terminals = {0};
    add_read(inputs.words, program, JS_OP_INPUT);
    add_read(terminals.words, program, JS_OP_TERMINAL);
    program->inputs = inputs;
    program->terminals = terminals;
    js_interner_destroy(&l->distinct_steps);
    free(l->values);
    return !l->failed;
}

bool js_program_create(js_program *program, const js_rule *rule, size_t flexibility,
                       js_error *error) {
    lowering l = start_lowering(rule->length, flexibility, error);
    uint32_t priority = lower_node(&l, rule->nodes, rule->length - 1);
    return finish_lowering(&l, program, rule->kind, &priority, 1);
}

bool js_program_on_terminals(js_program *program, const js_rule *rule, js_error *error) {
    lowering l = start_lowering(rule->length, SIZE_MAX, error);
    l.keeps_terminals = true;
    uint32_t priority = lower_node(&l, rule->nodes, rule->length - 1);
    return finish_lowering(&l, program, rule->kind, &priority, 1);
}

bool js_program_of_terminals(js_program *program, js_rule_kind kind, js_terminal_set terminals,
                             uint32_t steps[JS_TERMINAL_COUNT], js_error *error) {
    lowering l = start_lowering(JS_TERMINAL_COUNT, SIZE_MAX, error);
    uint32_t results[JS_TERMINAL_COUNT] = {0};
    size_t count = 0;
    for (size_t i = 0; i < JS_TERMINAL_COUNT; i++) {
        if (JS_SET_HAS(terminals, i)) {
            results[count++] = lower_terminal(&l, i);
        }
    }
    bool ok = finish_lowering(&l, program, kind, results, count);
    for (size_t i = JS_TERMINAL_COUNT; i-- > 0;) {
        steps[i] = JS_SET_HAS(terminals, i) ? results[--count] : 0;
    }
    return ok;
}

void js_program_destroy(js_program *program) {
    free(program->steps);
    *program = (js_program){0};
}
