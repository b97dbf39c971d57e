#!/usr/bin/env python3
"""Measures how well forecasts and quotes hold. docs/results/forecasts.md has the method.

Usage: bench/calibration.py JITSHOP SHOP POLICY ARRIVALS HISTORY...
The histories have the columns of examples/machining/orders.csv. Each is run as the plant.
"""

import csv
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, Iterable, NamedTuple

QUOTES_A_HISTORY = 20
TEST_DATES = 20
RELEASE, DUE = "Release date", "Due date"

Row = dict[str, str]
Orders = dict[str, list[Row]]


class Plant(NamedTuple):
    program: str
    shop: str
    policy: str
    arrivals: str
    folder: Path

    def run(self, command: str, jobs: object, *words: object) -> Any:
        line = [self.program, command, jobs, self.policy, "--shop", self.shop, *words]
        return json.loads(subprocess.run([*map(str, line), "--format", "json", "--quiet"],
                                         check=True, capture_output=True).stdout)

    def write(self, name: str, rows: Iterable[Row], without: tuple[str, ...] = ()) -> Path:
        listed = list(rows)
        with open(self.folder / name, "w", newline="", encoding="utf-8") as file:
            titles = [title for title in listed[0] if title not in without]
            writer = csv.DictWriter(file, titles, extrasaction="ignore")
            writer.writeheader()
            writer.writerows(listed)
        return self.folder / name

    def bookings(self, orders: Orders, seed: int) -> list[Row]:
        schedule = self.folder / "schedule.csv"
        self.run("simulate", self.write("history.csv", rows_of(orders)), "--seed", seed,
                 "--schedule", schedule)
        return read_rows(schedule)


def read_rows(path: Path) -> list[Row]:
    lines = path.read_text(encoding="utf-8").splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("Synthetic")))


def read_orders(path: Path) -> Orders:
    orders: Orders = {}
    for row in read_rows(path):
        orders.setdefault(row["Order"], []).append(row)
    return orders


def rows_of(orders: Orders) -> list[Row]:
    return [row for rows in orders.values() for row in rows]


def is_quote_met(plant: Plant, orders: Orders, booked: list[Row], name: str, seed: int) -> bool:
    """Quotes the order as it comes, and runs the plant again with that as its due date."""
    now = orders[name][0][RELEASE] + ":00"
    known = {other: rows for other, rows in orders.items()
             if other != name and rows[0][RELEASE] + ":00" <= now}
    so_far = ({**row, "final": "yes"} if row["end"] <= now else {**row, "end": "", "final": "no"}
              for row in booked if row["start"] < now)
    quote = plant.run(
        "forecast", plant.write("open.csv", rows_of(known), ("Actual time",)), "--now", now,
        "--bookings", plant.write("so-far.csv", so_far), "--arrivals", plant.arrivals,
        "--quote", plant.write("new.csv", orders[name], ("Actual time", DUE)),
        "--seed", seed + 1000)["quotes"][0]["quote"]
    promised = {**orders, name: [{**orders[name][0], DUE: quote}, *orders[name][1:]]}
    return bool(max(row["end"] for row in plant.bookings(promised, seed) if row["job"] == name)
                <= quote)


def measure(plant: Plant, history: Path, seed: int) -> tuple[dict[str, float], list[bool]]:
    orders = read_orders(history)
    booked = plant.bookings(orders, seed)
    tested = plant.run("back-test", plant.folder / "history.csv", "--dates", TEST_DATES,
                       "--bookings", plant.write("bookings.csv", booked), "--seed", seed + 1000)
    names = list(orders)[len(orders) // 5:-len(orders) // 10]
    chosen = (names[i * len(names) // QUOTES_A_HISTORY] for i in range(QUOTES_A_HISTORY))
    return tested["calibration"][0], [is_quote_met(plant, orders, booked, name, seed)
                                      for name in chosen]


def main(program: str, shop: str, policy: str, arrivals: str, *histories: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        plant = Plant(program, shop, policy, arrivals, Path(folder))
        results = [measure(plant, Path(path), seed) for seed, path in enumerate(histories, 1)]
    forecasts = sum(tested["forecasts"] for tested, _ in results)
    quotes = [is_met for _, own in results for is_met in own]
    print(f"{forecasts:.0f} forecasts; {sum(quotes)} of {len(quotes)} quotes were met")
    for column in ("met_p10", "met_p50", "met_p90", "remaining", "error", "error_by_work",
                   "error_by_queues"):
        values = [tested[column] for tested, _ in results]
        mean = sum(tested[column] * tested["forecasts"] for tested, _ in results) / forecasts
        print(f"{column:16}{mean:10.3f}, from {min(values):.3f} to {max(values):.3f}")


if __name__ == "__main__":
    if len(sys.argv) < 6:
        sys.exit(__doc__)
    main(*sys.argv[1:])
