#!/usr/bin/env python3
"""Drives the dispatcher through a year of the machining shop twice: year.py JITSHOP [SEED]

The first run is undisturbed, and saves no state. The second gets the same events with kills,
torn writes, restarts and repeats, and has to give the same answers. Both change policy alike.
"""

import csv
import heapq
import itertools
import json
import random
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from datetime import datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

EXAMPLE = Path(__file__).resolve().parents[2] / "examples" / "machining"
ZONE = ZoneInfo("Europe/Berlin")
START = datetime(2026, 1, 5, tzinfo=ZONE).timestamp()
POLICIES = [
    ["--jsr", "ATCS", "--mar", "EFT"],
    ["--jsr-formula", "W / (PT + 4*ST) * exp(-max(OSLACK, 0) / RPT) + 1e-4 * RND",
     "--mar-formula", "-(WFT + WPT + 3*WST + 0.3*WOFF)", "--routing", "pull"],
    ["--jsr-formula", "TIQ - WINQ - LWQ + FWQ", "--mar-formula", "WD - WRD - WRL - WQD - WAT"],
    ["--jsr", "CR+SPT", "--mar-formula", "-(WQT + WU + WRL + WQD)", "--routing", "pull"],
]


class Dispatcher:
    def __init__(self, command):
        self.command = command
        self.start()

    def start(self):
        self.process = subprocess.Popen(self.command, stdin=subprocess.PIPE, text=True,
                                        stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)

    def send(self, event):
        print(json.dumps(event), file=self.process.stdin, flush=True)

    def ask(self, event):
        self.send(event)
        answer = json.loads(self.process.stdout.readline())
        assert answer["ok"], (event, answer)
        return answer

    def stop(self, signal_number=None):
        if signal_number:
            self.process.send_signal(signal_number)
        self.process.communicate()


def releases():
    """The example's half-year of orders, and the same again 26 weeks later."""
    with open(EXAMPLE / "orders.csv", newline="") as file:
        next(file)  # the title
        rows = list(csv.DictReader(file))
    for half in (0, 1):
        for name, steps in itertools.groupby(rows, lambda row: row["Order"]):
            steps = list(steps)
            release, due = (datetime.fromisoformat(steps[0][key]) + timedelta(weeks=26 * half)
                            for key in ("Release date", "Due date"))
            yield (release.replace(tzinfo=ZONE).timestamp() - START) / 60, {
                "event": "released", "time": str(release), "job": f"{name}/{half}",
                "due": str(due), "weight": float(steps[0]["Weight"]),
                "family": steps[0]["Family"], "urgent": bool(steps[0]["Rush"]),
                "operations": [{step["Work centre"]: float(step["Duration"])} for step in steps]}


class Shop:
    """Does as it is advised, takes its own time, and keeps a record of all lines."""

    def __init__(self, dispatcher, chance, machines):
        self.dispatcher, self.chance = dispatcher, chance
        self.record, self.future, self.jobs = [], [], {}
        self.order = itertools.count()
        self.wake = None
        for now, event in releases():
            self.plan(now, event)
            if chance.random() < 0.02:
                self.plan(now + chance.uniform(0, 900), {"event": "cancelled", "job": event["job"]})
        for day in range(1, 364, 2):
            now, machine = 1440 * day + chance.uniform(0, 900), chance.choice(machines)
            self.plan(now, {"event": "down", "machine": machine, "keep_queue": day % 3 == 0})
            self.plan(now + chance.uniform(10, 900), {"event": "up", "machine": machine})
        for week in range(1, 52):
            self.plan(10080 * week + chance.uniform(0, 7000), {"policy": week % len(POLICIES)})

    def plan(self, now, event):
        heapq.heappush(self.future, (now, next(self.order), event))

    def tell(self, now, event):
        event = {"time": now, **event, "sequence": len(self.record)}
        answer = self.dispatcher.ask(event)
        self.record.append((event, answer))
        self.wake = (answer["wake_at"], answer["wake_date"]) if "wake_at" in answer else None
        starts = [each for each in answer["decisions"] if each["action"] == "start"]
        for place, start in enumerate(starts, 1):
            job, operation = start["job"], start["operation"]
            planned, = self.jobs[job][operation - 1].values()
            self.plan(now + planned * self.chance.uniform(1, 2.2),
                      {"event": "finished", "job": job, "operation": operation})
            self.tell(now, {"event": "started", "time": event["time"], "job": job,
                            "machine": start["machine"], "more": place < len(starts)})

    def run(self):
        while self.future or self.wake:
            if self.wake and (not self.future or self.wake[0] <= self.future[0][0]):
                self.tell(self.wake[0], {"event": "tick", "time": self.wake[1]})
                continue
            now, _, event = heapq.heappop(self.future)
            if "policy" in event:
                install(event["policy"])
                self.record.append((event, self.dispatcher.ask({"event": "reload"})))
                continue
            job = event.get("job")
            if event["event"] == "released":
                self.jobs[job] = event["operations"]
            elif job and job not in self.jobs:
                continue
            elif job and event.get("operation") in (None, len(self.jobs[job])):  # it leaves
                del self.jobs[job]
            self.tell(now, event)
        assert not self.jobs, f"stranded: {list(self.jobs)}"


def install(policy):
    shutil.copyfile(f"{FOLDER}/{policy}.so", f"{FOLDER}/live.so")


def disturb(dispatcher, event, chance):
    """Leaves it open whether the event has arrived."""
    state = FOLDER / "state.json"
    kind = chance.choice(["kill", "kill in flight", "tear", "terminate", "end"])
    if kind == "kill in flight":
        dispatcher.send(event)
        time.sleep(chance.uniform(0, 0.001))
    dispatcher.stop({"terminate": signal.SIGTERM, "end": None}.get(kind, signal.SIGKILL))
    if kind == "tear":
        with open(state, "ab") as file:
            file.write(state.read_bytes().splitlines()[-1][:chance.randint(1, 60)])
    dispatcher.start()
    if chance.random() < 0.2:  # and again, while it starts
        time.sleep(chance.uniform(0, 0.05))
        dispatcher.stop(signal.SIGKILL)
        dispatcher.start()
    dispatcher.ask({"event": "status"})


def replay(dispatcher, record, chance):
    restarts = repeats = 0
    for event, answer in record:
        if "policy" in event:
            install(event["policy"])
            if chance.random() < 0.5:
                assert dispatcher.ask({"event": "reload"}) == answer
            else:
                disturb(dispatcher, {"event": "status"}, chance)
            continue
        if chance.random() < 0.004:
            disturb(dispatcher, event, chance)
            restarts += 1
        for again in range(1 + (chance.random() < 0.02)):
            given = dispatcher.ask(event)
            assert given == answer, f"{event} got {given}, not {answer}"
            repeats += again
    return restarts, repeats


def main(program, seed):
    shop = json.loads((EXAMPLE / "shop.json").read_text())
    (FOLDER / "shop.json").write_text(json.dumps({**shop, "time_zone": ZONE.key}))
    for number, flags in enumerate(POLICIES):
        subprocess.run([program, "export", *flags, "--out", f"{FOLDER}/{number}.so", "--quiet"],
                       check=True)
    command = [program, "dispatch", f"{FOLDER}/live.so", "--shop", f"{FOLDER}/shop.json"]
    chance = random.Random(seed)

    install(0)
    calm = Shop(Dispatcher(command), chance, sum(shop["groups"].values(), []))
    calm.run()
    calm.dispatcher.stop()

    install(0)
    dispatcher = Dispatcher([*command, "--state", f"{FOLDER}/state.json"])
    restarts, repeats = replay(dispatcher, calm.record, chance)
    dispatcher.stop()
    assert not list(FOLDER.glob("*.tmp"))
    print(f"{len(calm.record)} events got the same answers, "
          f"through {restarts} restarts and {repeats} repeats")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        FOLDER = Path(name)
        main(sys.argv[1], int(sys.argv[2]) if len(sys.argv) > 2 else 1)
