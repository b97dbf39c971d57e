#!/usr/bin/env python3
"""Measures how plans hold up, and what a repair moves. docs/results/planning.md has the method.

Usage: bench/plans.py replays|repair JITSHOP SHOP NOW DAYS HISTORY... [-- FLAGS FOR PLAN]
Each history, with the columns of examples/machining/orders.csv, gives one order book: the orders
that are open at NOW, and those of the next DAYS days.
"""

import bisect
import json
import subprocess
import sys
import tempfile
from collections import Counter
from datetime import datetime, timedelta
from pathlib import Path
from typing import Iterator, NamedTuple

from calibration import DUE, RELEASE, Orders, Plant, Row, read_orders, read_rows, rows_of

Schedule = dict[tuple[str, str], Row]


class Result(NamedTuple):
    scores: dict[str, float]
    schedule: Schedule


def later(time: str, **span: float) -> str:
    return str(datetime.fromisoformat(time) + timedelta(**span))


def by_operation(rows: list[Row]) -> Schedule:
    return {(row["job"], row["operation"]): row for row in rows}


def export(orders: Orders, schedule: Schedule, now: str) -> Orders:
    """The orders with the work that the schedule has begun by `now`."""
    def with_progress(rows: list[Row]) -> Iterator[Row]:
        facts = {title: rows[0][title] for title in (RELEASE, DUE, "Weight", "Family", "Rush")}
        choices = Counter(row["Operation"] for row in rows)
        for row in rows:
            own = {"Actual start": "", "Actual end": "", **row, **facts}
            done = schedule.get((row["Order"], row["Operation"]))
            if not done or done["start"] >= now:
                yield own
            elif choices[row["Operation"]] == 1 or row["Work centre"] == done["machine"]:
                yield {**own, "Work centre": done["machine"], "Actual start": done["start"],
                       "Actual end": done["end"] if done["end"] <= now else ""}

    return {name: list(with_progress(rows)) for name, rows in orders.items()}


def plan(plant: Plant, orders: Orders, now: str, name: str, *flags: object) -> Result:
    line = [plant.program, "plan", plant.write("open.csv", rows_of(orders), ("Actual time",)),
            "--shop", plant.shop, "--now", now, "--schedule", plant.folder / name, *flags]
    table = json.loads(subprocess.run([*map(str, line), "--format", "json", "--quiet"], check=True,
                                      capture_output=True).stdout)["policies"]
    return Result({row["id"]: row["wt_mean"] for row in table},
                  by_operation(read_rows(plant.folder / name)))


def count_moved(old: Schedule, new: Schedule) -> int:
    """Those on another machine, and the fewest whose removal leaves each machine's old order."""
    runs: dict[str, list[str]] = {}
    both = sorted((key for key in new if key in old), key=lambda key: new[key]["start"])
    for key in both:
        if new[key]["machine"] == old[key]["machine"]:
            tails = runs.setdefault(new[key]["machine"], [])
            place = bisect.bisect_right(tails, old[key]["start"])
            tails[place:place + 1] = [old[key]["start"]]
    return len(both) - sum(map(len, runs.values()))


def surprises(book: Orders, old: Schedule, now: str) -> Iterator[tuple[str, Orders, list[str]]]:
    yield "nothing", book, []
    starts = Counter(row["machine"] for row in old.values()
                     if now <= row["start"] < later(now, days=2))
    yield "breakdown", book, ["--down", f"{starts.most_common(1)[0][0]}=2 days"]
    model = max((rows for rows in book.values() if not rows[0]["Actual start"]), key=len)
    rush = {"Order": "Rush", RELEASE: now, DUE: later(now, days=2, hours=10), "Weight": "10"}
    yield "rush order", {**book, "Rush": [{**row, **rush} for row in model]}, []


def measure_repairs(plant: Plant, book: Orders, now: str, flags: list[str]) -> None:
    old = plan(plant, book, now, "old.csv", *flags).schedule
    tomorrow = later(now, days=1)
    for name, orders, down in surprises(export(book, old, tomorrow), old, tomorrow):
        new = plan(plant, orders, tomorrow, "new.csv", *flags, *down)
        repaired = plan(plant, orders, tomorrow, "repaired.csv", *flags, *down,
                        "--repair", plant.folder / "old.csv")
        print(f"{name},{repaired.scores['old plan']:.4g},{new.scores['plan']:.4g},"
              f"{repaired.scores['plan']:.4g},{len(new.schedule)},{count_moved(old, new.schedule)},"
              f"{count_moved(old, repaired.schedule)}", flush=True)


def main(flags: list[str], mode: str, program: str, shop: str, now: str, days: str,
         *histories: str) -> None:
    now = later(now)
    print("plan,policy,plan_replayed,policy_replayed" if mode == "replays" else
          "surprise,old_plan,new_plan,repair,operations,moved_by_new_plan,moved_by_repair")
    for history in histories:
        with tempfile.TemporaryDirectory() as folder:
            plant = Plant(program, shop, "EDD:EFT:pull", "", Path(folder))
            orders = read_orders(Path(history))
            booked = by_operation(plant.bookings(orders, 1))
            book = export({name: rows for name, rows in orders.items()
                           if rows[0][RELEASE] <= later(now, days=float(days))
                           and booked[name, rows[-1]["Operation"]]["end"] > now}, booked, now)
            if mode == "replays":
                scores = plan(plant, book, now, "plan.csv", *flags).scores
                print(",".join(f"{score:.4g}" for score in scores.values()), flush=True)
            else:
                measure_repairs(plant, book, now, flags)


if __name__ == "__main__":
    split = [*sys.argv, "--"].index("--")
    if split < 7 or sys.argv[1] not in ("replays", "repair"):
        sys.exit(__doc__)
    main(sys.argv[split + 1:], *sys.argv[1:split])
