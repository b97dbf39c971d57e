#include "eval/totals.h"

void js_totals_serialise(js_serialiser *io, js_evaluator_totals *totals) {
    js_serialise_doubles(io, &totals->compile_seconds, 1);
    js_serialise_doubles(io, &totals->simulate_seconds, 1);
    js_serialise_doubles(io, &totals->other_ranks_cpu_seconds, 1);
    js_serialise_size(io, &totals->simulations, SIZE_MAX);
    js_serialise_size(io, &totals->operations, SIZE_MAX);
    js_serialise_size(io, &totals->code.rules_compiled, SIZE_MAX);
    js_serialise_size(io, &totals->code.rules_optimised, SIZE_MAX);
}

void js_totals_add(js_evaluator_totals *totals, const js_evaluator_totals *more) {
    totals->compile_seconds += more->compile_seconds;
    totals->simulate_seconds += more->simulate_seconds;
    totals->other_ranks_cpu_seconds += more->other_ranks_cpu_seconds;
    totals->simulations += more->simulations;
    totals->operations += more->operations;
    totals->code.rules_compiled += more->code.rules_compiled;
    totals->code.rules_optimised += more->code.rules_optimised;
}
