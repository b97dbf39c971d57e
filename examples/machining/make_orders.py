"""Draws the synthetic orders.csv: python3 make_orders.py > orders.csv"""

import csv
import math
import random
import sys
from datetime import datetime, timedelta

START = datetime(2026, 1, 5)
WEEKS = 26
ORDERS_A_DAY = 14

# Share of the orders, material, and the work centres with their minutes for a usual batch.
PRODUCTS: list[tuple[int, str, list[tuple[str, int]]]] = [
    (16, "Steel", [("Sawing", 50), ("Turning", 340), ("Milling", 150), ("Hardening", 240),
                   ("Grinding", 300), ("Inspection", 60)]),
    (12, "Stainless", [("Sawing", 60), ("Turning", 400), ("Drilling", 150), ("Deburring", 90),
                       ("Inspection", 60)]),
    (14, "Aluminium", [("Sawing", 40), ("Milling", 380), ("Drilling", 110), ("Deburring", 110),
                       ("Inspection", 70)]),
    (12, "Cast iron", [("Milling", 300), ("Turning", 220), ("Milling", 220), ("Drilling", 130),
                       ("Inspection", 110)]),
    (8, "Titanium", [("Sawing", 90), ("5-axis", 900), ("Deburring", 150), ("Inspection", 160)]),
    (14, "Brass", [("Sawing", 30), ("Turning", 260), ("Deburring", 60)]),
    (10, "Steel", [("Sawing", 70), ("Turning", 380), ("5-axis", 420), ("Hardening", 300),
                   ("Grinding", 420), ("Inspection", 120)]),
    (8, "Stainless", [("Sawing", 50), ("Milling", 460), ("Grinding", 260), ("Inspection", 80)]),
    (6, "Aluminium", [("Sawing", 40), ("Turning", 200), ("5-axis", 480), ("Deburring", 100),
                      ("Inspection", 140)]),
]


def draw_releases(chance: random.Random) -> list[datetime]:
    """Orders come on weekdays from 07:00 to 16:00, at random."""
    office_minutes = 9 * 60
    releases = []
    minute = 0.0
    while (minute := minute + chance.expovariate(ORDERS_A_DAY / office_minutes)) < (
        WEEKS * 5 * office_minutes
    ):
        day, rest = divmod(int(minute), office_minutes)
        releases.append(START + timedelta(weeks=day // 5, days=day % 5, hours=7, minutes=rest))
    return releases


def add_weekdays(moment: datetime, days: int) -> datetime:
    while days > 0:
        moment += timedelta(days=1)
        days -= moment.weekday() < 5
    return moment


def draw_order(chance: random.Random, number: int, release: datetime) -> list[list[object]]:
    _, material, route = chance.choices(PRODUCTS, [share for share, _, _ in PRODUCTS])[0]
    batch = chance.lognormvariate(-0.125, 0.5)
    planned = [max(5, round(minutes * batch)) for _, minutes in route]
    rush = chance.random() < 0.04
    days = math.ceil(sum(planned) / 480) + (0 if rush else chance.randint(0, 2))
    due = add_weekdays(release, days).replace(hour=16, minute=0)
    weight = 4 if rush else chance.choices([1, 2, 4], [5, 4, 1])[0]
    facts: list[object] = [f"{release:%Y-%m-%d %H:%M}", f"{due:%Y-%m-%d %H:%M}", weight, material,
                           "yes" if rush else ""]
    return [
        [f"WO-{number}", 10 * step, centre, minutes,
         round(minutes * chance.lognormvariate(0, 0.15))]
        + (facts if step == 1 else [""] * len(facts))
        for step, ((centre, _), minutes) in enumerate(zip(route, planned), start=1)
    ]


def main() -> None:
    chance = random.Random(1)
    table = csv.writer(sys.stdout, lineterminator="\n")
    table.writerow(["Synthetic data: the orders of a made-up machining shop"])
    table.writerow(["Order", "Operation", "Work centre", "Duration", "Actual time", "Release date",
                    "Due date", "Weight", "Family", "Rush"])
    for number, release in enumerate(draw_releases(chance), start=1001):
        table.writerows(draw_order(chance, number, release))


if __name__ == "__main__":
    main()
