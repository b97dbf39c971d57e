#!/usr/bin/env python3
"""Evolves a sequencing rule for mean flow time with DEAP, and lets jitshop do the simulating."""

import random
import sys
from typing import Any, Callable, Iterable

import jitshop
from deap import algorithms, base, creator, gp, tools

ASSIGNMENT_RULE = "-(WQT + WPT)"
TERMINALS = ["PT", "NPT", "RPT", "OL", "W", "TIQ", "TIS"]
FUNCTIONS = {"add": "({} + {})", "sub": "({} - {})", "mul": "({} * {})", "div": "({} / {})",
             "max": "max({}, {})", "min": "min({}, {})"}

creator.create("Least", base.Fitness, weights=(-1.0,))
creator.create("Rule", gp.PrimitiveTree, fitness=creator.Least)


def formula(tree: Any, functions: dict[str, str] = FUNCTIONS) -> str:
    stack: list[str] = []
    for node in reversed(tree):
        stack.append(functions[node.name].format(stack.pop(), stack.pop()) if node.arity
                     else node.name)
    return stack[0]


def make_toolbox() -> Any:
    primitives = gp.PrimitiveSet("rule", 0)
    for name in FUNCTIONS:
        primitives.addPrimitive(None, 2, name=name)  # DEAP never runs a rule here
    for name in TERMINALS:
        primitives.addTerminal(name, name=name)
    toolbox = base.Toolbox()
    toolbox.register("grow", gp.genHalfAndHalf, pset=primitives, min_=1, max_=4)
    toolbox.register("mate", gp.cxOnePoint)
    toolbox.register("mutate", gp.mutUniform, expr=toolbox.grow, pset=primitives)
    for name in ("mate", "mutate"):
        toolbox.decorate(name, gp.staticLimit(len, 40))
    return toolbox


def evolve(score: Callable[[list[Any]], Iterable[float]], size: int, generations: int) -> Any:
    """`score` takes a whole generation, so that its rules are compiled and run together."""
    random.seed(1)
    toolbox = make_toolbox()
    population = [creator.Rule(toolbox.grow()) for _ in range(size)]
    best = tools.HallOfFame(1)
    for _ in range(generations):
        new = [rule for rule in population if not rule.fitness.valid]
        for rule, value in zip(new, score(new)):
            rule.fitness.values = (value,)
        best.update(population)
        population = algorithms.varAnd(tools.selTournament(population, size, 5), toolbox, 0.8, 0.2)
    return best[0]


def main() -> None:
    scenario = "10-m-U-4-90-3"
    evaluator = jitshop.Evaluator(scenario, objectives="f_mean", replications=2)

    def score(rules: list[Any]) -> Any:
        # `evaluate` begins at replication 0, so these jobs are not among the unseen ones below.
        pairs = [(formula(rule), ASSIGNMENT_RULE) for rule in rules]
        return evaluator(pairs, first_replication=1000)[:, 0]

    best = evolve(score, 200, int(sys.argv[1]) if len(sys.argv) > 1 else 25)
    for jsr in (formula(best), "-PT"):
        unseen = jitshop.evaluate(jitshop.Policy(jsr, ASSIGNMENT_RULE), scenario, replications=20)
        print(f"mean flow time {unseen.f_mean:.1f} on unseen jobs: {jsr}")


if __name__ == "__main__":
    main()
