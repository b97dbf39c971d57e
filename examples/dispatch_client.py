#!/usr/bin/env python3
"""A pretend shop that takes its orders from `jitshop dispatch`, and prints what it did.

    python3 examples/dispatch_client.py examples/front.json examples/jobs.csv --noise 0.3

Without noise, the output is the schedule that `jitshop simulate` gives.
"""

import argparse
import csv
import heapq
import json
import random
import subprocess
import sys
from typing import Any

Message = dict[str, Any]


class Dispatcher:
    """One line in, one line out."""

    def __init__(self, program: str, policy: str, machines: set[str]) -> None:
        command = [program, "dispatch", f"--policy={policy}"]
        command += [f"--machine={name}" for name in machines]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                        encoding="utf-8")

    def send(self, event: Message) -> list[Message]:
        assert self.process.stdin and self.process.stdout
        print(json.dumps(event), file=self.process.stdin, flush=True)
        answer = json.loads(self.process.stdout.readline() or '{"error": "it has ended"}')
        if "error" in answer:
            sys.exit(f"the dispatcher failed: {answer['error']}")
        decisions: list[Message] = answer["decisions"]
        return decisions

    def close(self) -> int:
        self.process.communicate()
        return self.process.returncode


def read_releases(path: str) -> dict[str, Message]:
    """From a plain instance file, whose rows are in order of job and operation."""
    releases: dict[str, Message] = {}
    with open(path, newline="", encoding="utf-8-sig") as file:
        for row in csv.DictReader(file):
            operations = releases.setdefault(row["job"], {
                "event": "released", "time": float(row["release"]), "job": row["job"],
                "due": float(row["due"]), "weight": float(row["weight"]), "operations": [],
            })["operations"]
            if len(operations) < int(row["operation"]):
                operations.append({})
            operations[-1][row["machine"]] = float(row["processing_time"])
    return releases


def run_shop(dispatcher: Dispatcher, releases: dict[str, Message], noise: float) -> None:
    chance = random.Random(1)
    future = [(event["time"], place, event) for place, event in enumerate(releases.values())]
    heapq.heapify(future)
    events_made = len(future)
    output = csv.writer(sys.stdout, lineterminator="\n")
    output.writerow(["job", "operation", "machine", "start", "end"])
    while future:
        now, _, event = heapq.heappop(future)
        more = bool(future) and future[0][0] == now  # decide when the whole instant is known
        for decision in dispatcher.send({**event, "more": more}):
            if decision["action"] == "route":
                continue  # a real shop would move the part now
            job, operation, machine = decision["job"], decision["operation"], decision["machine"]
            dispatcher.send({"event": "started", "time": now, "job": job, "machine": machine})
            planned = releases[job]["operations"][operation - 1][machine]
            end = now + planned * chance.uniform(1 - noise, 1 + noise)
            events_made += 1
            finish = {"event": "finished", "time": end, "job": job, "operation": operation}
            heapq.heappush(future, (end, events_made, finish))
            output.writerow([job, operation, machine, f"{now:.17g}", f"{end:.17g}"])


def main() -> int:
    parser = argparse.ArgumentParser(description="A pretend shop, run by jitshop dispatch.")
    parser.add_argument("policy", help="FRONT.json[:ID] or an exported .so")
    parser.add_argument("jobs", help="an instance file")
    parser.add_argument("--noise", type=float, default=0, help="real times differ by this share")
    parser.add_argument("--jitshop", default="jitshop", help="the program, if not on the PATH")
    options = parser.parse_args()
    releases = read_releases(options.jobs)
    machines = {name for job in releases.values() for step in job["operations"] for name in step}
    dispatcher = Dispatcher(options.jitshop, options.policy, machines)
    run_shop(dispatcher, releases, options.noise)
    return dispatcher.close()


if __name__ == "__main__":
    sys.exit(main())
