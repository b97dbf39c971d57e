#!/usr/bin/env python3
"""Times the Python package against the command line, and against a plain Python simulator.

Usage: PYTHONPATH=build/python:examples/python bench/python_rate.py
"""

import csv
import heapq
import itertools
import math
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, Callable, NamedTuple

import jitshop
from evolve_with_deap import ASSIGNMENT_RULE, FUNCTIONS, TERMINALS, evolve, formula

COMMAND = [sys.executable, "-m", "jitshop"]


class Job(NamedTuple):
    release: float
    weight: float
    operations: list[dict[int, float]]
    means: list[float]  # of each operation, and a last 0
    later_work: list[float]


def read_jobs(path: Path) -> list[Job]:
    jobs = []
    with open(path, newline="") as file:
        for _, own in itertools.groupby(csv.DictReader(file), lambda row: row["job"]):
            rows = list(own)
            operations = [{int(row["machine"]): float(row["processing_time"]) for row in group}
                          for _, group in itertools.groupby(rows, lambda row: row["operation"])]
            means = [sum(times.values()) / len(times) for times in operations] + [0.0]
            later = list(itertools.accumulate(reversed(means)))[-2::-1]
            jobs.append(Job(float(rows[0]["release"]), float(rows[0]["weight"]), operations,
                            means, later))
    return jobs


def mean_flow_time(jobs: list[Job], rule: Callable[..., float]) -> float:
    """The shop model, as one would write it in Python."""
    machines = {machine for job in jobs for times in job.operations for machine in times}
    queues: dict[int, list[tuple[int, int, float, float]]] = {machine: [] for machine in machines}
    free_at = dict.fromkeys(machines, 0.0)
    busy: set[int] = set()
    arrival = max(machines) + 1  # in place of the machine left, so that arrivals come last
    events = [(job.release, arrival, number, 0) for number, job in enumerate(jobs)]
    total = 0.0

    def priority(row: tuple[int, int, float, float]) -> tuple[float, int]:
        number, step, work, joined = row
        job = jobs[number]
        value = rule(work, job.means[step + 1], work + job.later_work[step],
                     len(job.operations) - step, job.weight, now - joined, now - job.release)
        return -math.inf if math.isnan(value) else value, -number

    while events:
        now = events[0][0]
        changed = []
        while events and events[0][0] == now:
            _, left, number, step = heapq.heappop(events)
            busy.discard(left)
            changed.append(left)
            if step == len(jobs[number].operations):
                total += now - jobs[number].release
                continue
            times = jobs[number].operations[step]
            chosen = min(times, key=lambda m: (max(free_at[m] - now, 0) + times[m], m))
            free_at[chosen] = max(free_at[chosen], now) + times[chosen]
            queues[chosen].append((number, step, times[chosen], now))
            changed.append(chosen)
        for machine in changed:
            queue = queues.get(machine)
            if queue and machine not in busy:
                row = max(queue, key=priority) if len(queue) > 1 else queue[0]
                queue.remove(row)
                busy.add(machine)
                heapq.heappush(events, (now + row[2], machine, row[0], row[1] + 1))
    return total / len(jobs)


def timed(work: Callable[[], Any]) -> tuple[float, Any]:
    started = time.perf_counter()
    result = work()
    return time.perf_counter() - started, result


def compare_with_command() -> None:
    front = str(Path(__file__).with_name("front.json"))
    pairs = [(policy.jsr, policy.mar) for policy in jitshop.Front(front)]
    ratios = []
    for _ in range(5):
        words = [*COMMAND, "evaluate", "--front", front, "--replications", "20", "--quiet"]
        idle, _ = timed(lambda: subprocess.run([*COMMAND, "--version"], capture_output=True))
        theirs, _ = timed(lambda: subprocess.run(words, check=True, capture_output=True))
        ours, _ = timed(lambda: jitshop.Evaluator(replications=20)(pairs))
        ratios.append((theirs - idle) / ours)
    print(f"Evaluator's rate / the command's, less its start: {statistics.median(ratios):.2f} "
          f"({min(ratios):.2f} to {max(ratios):.2f})")


def compare_with_python(path: Path) -> None:
    path.write_bytes(subprocess.check_output([*COMMAND, "generate", "10-m-U-4-90-3",
                                              "--jobs", "1000", "--quiet"]))
    jobs = read_jobs(path)
    functions = {**FUNCTIONS, "div": "div({}, {})"}
    names = {"div": lambda a, b: a / b if b != 0 else 1.0}

    def in_python(rules: list[Any]) -> list[float]:
        sources = [f"lambda {', '.join(TERMINALS)}: {formula(rule, functions)}" for rule in rules]
        return [mean_flow_time(jobs, eval(source, names)) for source in sources]

    def through(evaluator: jitshop.Evaluator) -> Callable[[list[Any]], Any]:
        return lambda rules: evaluator([(formula(rule), ASSIGNMENT_RULE) for rule in rules])[:, 0]

    results = set()
    for name, score in [
        ("plain Python", in_python),
        ("jitshop, one thread", through(jitshop.Evaluator(instance=path, objectives="f_mean",
                                                          threads=1))),
        ("jitshop, all cores", through(jitshop.Evaluator(instance=path, objectives="f_mean"))),
    ]:
        seconds, best = timed(lambda: evolve(score, 100, 10))
        print(f"DEAP on {name}: {seconds:.2f} s, best mean flow time {best.fitness.values[0]:.4f}")
        results.add(formula(best))
    if len(results) > 1:
        sys.exit("the searches differ, so their times cannot be compared")


if __name__ == "__main__":
    compare_with_command()
    with tempfile.TemporaryDirectory() as folder:
        compare_with_python(Path(folder, "jobs.csv"))
