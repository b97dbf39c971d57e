"""The options for an ERP's export reach the library from every function that reads jobs."""

import datetime
from pathlib import Path

import pandas
import pytest

import jitshop
from jitshop import InputError, Policy

SPT = Policy.named("SPT")
NOW = datetime.datetime(2026, 4, 14, 8)

pytestmark = pytest.mark.filterwarnings("ignore::jitshop.InputNote", "ignore:.*0 operations fini")


def order(name, minutes, **cells):
    return {"job": name, "release": datetime.datetime(2026, 4, 13, 8), "due": "2026-04-13",
            "operation": 10, "machine": "Lathe", "Duration (min)": minutes, **cells}


def schedules(jobs, **keys):
    return jitshop.simulate(jobs, SPT, **keys), jitshop.plan(jobs, evaluations=1, **keys)


def test_bookings_leave_the_rest_of_the_work():
    jobs = [order("A", 600, quantity=100)]
    booked = [{"job": "A", "operation": 10, "Start": "2026-04-13 14:00", "End": "2026-04-13 18:00",
               "Good qty": 40}]
    pandas.DataFrame(booked).to_csv("bookings.csv", index=False)
    for bookings in (booked, pandas.DataFrame(booked), Path("bookings.csv")):
        for schedule in schedules(jobs, bookings=bookings, now=NOW):
            # 60 of 100 pieces are left, which take six hours.
            assert list(schedule.to_dataframe()["end"]) == [datetime.datetime(2026, 4, 14, 14)]
    with pytest.raises(InputError, match="would overwrite an input"):
        schedule.save("bookings.csv")
    with pytest.raises(InputError, match="^<bookings>:1: bookings need"):
        jitshop.simulate(jobs, SPT, bookings=booked)


@pytest.mark.parametrize("due_time, minutes_late", [
    (None, 1080), ("start", 1080), ("16:00", 120), (datetime.time(16), 120), ("end", 0)])
def test_due_time(due_time, minutes_late):
    """The order is complete at 18:00 on the day that it is due."""
    for schedule in schedules([order("A", 600)], due_time=due_time):
        assert schedule.score.t_mean == minutes_late


@pytest.mark.parametrize("where, kept", [
    ("Plant=1", ["A", "C"]), ("Plant!=1", ["B"]), ("Plant=1,job!=A", ["C"])])
def test_where(where, kept):
    jobs = [order("A", 1, Plant=1), order("B", 2, Plant=2), order("C", 3, Plant=1)]
    for schedule in schedules(jobs, where=where):
        assert sorted(schedule.to_dataframe()["job"]) == kept


def test_training_takes_them_as_config_keys():
    """Only A is read. It has six hours left, so it ends 14 hours after its due day."""
    front = jitshop.train(
        instance=[order("A", 600, quantity=100, Plant=1), order("B", 600, quantity=1, Plant=2)],
        bookings=[{"job": "A", "operation": 10, "End": "2026-04-13 18:00", "Good qty": 40}],
        now=NOW, due_time="end", where="Plant=1", objectives=["t_mean", "f_mean"],
        generations=1, population=10, method="ttgp-nsga2", holdout=0)
    assert set(front.to_dataframe()["t_mean"]) == {14 * 60}


def at(hour, day=14):
    return datetime.datetime(2026, 4, day, hour)


@pytest.mark.parametrize("down, end", [
    ("Lathe=4h", 13), (["Lathe=1h", "Lathe=2026-04-14 09:30..2h"], 12), ({}, 9), ([], 9),
    ({"Lathe": at(15)}, 16), ({"Lathe": pandas.Timedelta(hours=2)}, 11),
    ({"Lathe": (at(7), pandas.Timestamp(at(10)))}, 11),
    ({"Lathe": [datetime.timedelta(hours=1), (at(9), "3h")]}, 13)])
def test_down(down, end):
    for schedule in schedules([order("A", 60)], now=NOW, down=down):
        assert list(schedule.to_dataframe()["end"]) == [at(end)]


@pytest.mark.parametrize("zone", [None, "Europe/Berlin"])
def test_earliest_starts_in_a_dataframe(zone):
    jobs = pandas.DataFrame([order("A", 60, available_at=at(11)), order("B", 60),
                             order("C", 60, pinned_at=at(15))])
    shop = {"time_unit": "minutes", **({"time_zone": zone} if zone else {})}
    if zone:
        jobs["available_at"] = jobs["available_at"].dt.tz_localize(zone).dt.tz_convert("UTC")
    rows = jitshop.simulate(jobs, SPT, now=NOW, shop=shop).to_dataframe()
    assert {job: start.hour for job, start in zip(rows["job"], rows["start"])} == {
        "A": 11, "B": 8, "C": 15}


def test_a_dispatcher_takes_dates_of_material():
    shop = jitshop.Dispatcher(SPT, shop={"machines": ["Lathe"], "time_unit": "hours",
                                         "start": "2026-04-14"})
    assert shop.tell("released", time=at(8), job="A", due=at(20),
                     operations=[{"Lathe": {"time": 1, "available_at": at(11)}}]) == []
    assert shop.wake_at == 11
    assert [d.action for d in shop.tell("material", time=at(9), job="A")] == ["route", "start"]
