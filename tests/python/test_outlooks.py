"""Forecasts, checks of the model and what-ifs give what the commands give."""

import datetime
import json

import pytest

import jitshop
from jitshop import InputError, Policy

SHOP = "examples/machining/shop.json"
HISTORY = "examples/machining/orders.csv"
OPEN = "examples/machining/open_orders.csv"
NEW = "examples/machining/new_orders.csv"
NOW = "2026-02-16 06:00"

pytestmark = pytest.mark.filterwarnings("ignore::jitshop.InputNote")


def job(name, time, due, **more):
    return {"job": name, "machine": "M", "processing_time": time, "due": due, **more}


def test_a_forecast_and_a_quote_from_tables():
    found = jitshop.forecast([job("A", 10, 100), job("B", 20, 32)], Policy.named("SPT"),
                             quote=[job("New", 5, 4)])
    assert [(own.job, own.p50, own.on_time_chance) for own in found.orders] == [
        ("A", 15, 1), ("B", 35, 0), ("New", 5, 1)]
    assert found.quotes == [("New", 5, 1, 5, 4, 0)]
    assert [(own.job, own.delay, own.more_tardiness) for own in found.delays] == [
        ("B", 5, 3), ("A", 5, 0)]


def test_a_forecast_has_the_commands_dates(command, tmp_path):
    found = jitshop.forecast(OPEN, Policy.open("EDD:WQT"), shop=SHOP, now=NOW, arrivals=HISTORY,
                             quote=NEW, futures=20)
    printed = json.loads(command("forecast", OPEN, "EDD:WQT", "--shop", SHOP, "--now", NOW,
                                 "--arrivals", HISTORY, "--quote", NEW, "--futures", 20,
                                 "--format", "json", "--gantt", "theirs.html"))
    assert [str(date) for date in found.quotes_to_dataframe()["quote"]] == [
        own["quote"] for own in printed["quotes"]]
    for own, theirs in zip(found.orders, printed["orders"], strict=True):
        assert own.on_time_chance == theirs["on_time_chance"]
        gap = found.date(own.p90) - datetime.datetime.fromisoformat(theirs["p90"])
        assert abs(gap.total_seconds()) <= 1
    found.save("ours.html")
    assert (tmp_path / "ours.html").read_text() == (tmp_path / "theirs.html").read_text()


def test_the_model_is_checked_against_a_table_of_bookings():
    jobs = [job("A", 10, 30, operation=1), job("B", 2, 3, operation=1)]
    booked = [{"job": "A", "operation": 1, "machine": "M", "start": 0, "end": 10},
              {"job": "B", "operation": 1, "machine": "M", "start": 10, "end": 12}]
    with pytest.warns(jitshop.InputWarning, match="the baseline does not match"):
        found = jitshop.check_model(jobs, Policy.named("SPT"), bookings=booked)
    figures = found.to_dataframe().set_index("figure")
    assert list(figures.loc["mean flow time", ["plant", "closest", "baseline"]]) == [11, 11, 7]
    assert found.closest_matches and not found.baseline_matches
    assert jitshop.simulate(jobs, Policy.open(found.closest)).score.f_mean == 11


def test_fit_and_a_back_test_read_the_bookings(command):
    command("simulate", HISTORY, "EDD:EFT:pull", "--shop", SHOP, "--schedule", "booked.csv")
    assert jitshop.fit(HISTORY, shop=SHOP).model_check is None
    assert jitshop.fit(HISTORY, shop=SHOP, bookings="booked.csv").model_check.closest_matches
    found = jitshop.back_test(HISTORY, Policy.open("EDD:EFT:pull"), shop=SHOP,
                              bookings="booked.csv", dates=6, futures=40)
    printed = json.loads(command("back-test", HISTORY, "EDD:EFT:pull", "--shop", SHOP, "--bookings",
                                 "booked.csv", "--dates", 6, "--futures", 40, "--format", "json"))
    assert {"orders": "open", **found.open._asdict()} == printed["calibration"][0]


def test_options_may_be_texts_dicts_policies_and_lists_of_them():
    second = {"copies": {"M2": "M"}}
    found = jitshop.what_if([job("A", 10, 10), job("B", 2, 11)], Policy.named("EDD"), options=[
        "add=M", second, Policy.named("SPT"), [second, Policy.named("SPT")]])
    assert [row.value.score.f_mean for row in found.rows] == [11, 6, 6, 7, 6]
    assert list(found.to_dataframe()["late_orders_change"]) == [0, -1, -1, 0, -1]


def test_a_what_if_has_the_commands_rows(command):
    option = "examples/machining/saturday.json,orders=+10%"
    found = jitshop.what_if(HISTORY, shop=SHOP, options=[option], replications=3)
    printed = json.loads(command("what-if", HISTORY, "--shop", SHOP, "--option", option,
                                 "--replications", 3, "--format", "json"))["options"]
    assert [(row.option, row.value.wip, row.change.overtime) for row in found.rows] == [
        (row["option"], row["wip"], row["overtime_change"]) for row in printed]


@pytest.mark.parametrize("mistake, message", [
    (lambda jobs: jitshop.forecast(jobs, confidence=90), "confidence"),
    (lambda jobs: jitshop.forecast(jobs, quote=[job("N", -1, 2)]), "^<new orders>:2: "),
    (lambda jobs: jitshop.check_model(jobs), "bookings"),
    (lambda jobs: jitshop.what_if(jobs, options=[{"shift": []}]), "^option 1.json:1: "),
    (lambda jobs: jitshop.what_if(jobs, options=[[]]), "empty"),
    (lambda jobs: jitshop.forecast(jobs).save("dates.pdf"), ".csv or .html"),
])
def test_bad_input_raises_with_its_cause(mistake, message):
    with pytest.raises(InputError, match=message):
        mistake([job("A", 1, 2)])


def test_a_forecast_is_not_saved_over_its_orders(tmp_path):
    text = "job,machine,duration\nA,M,1\n"
    (tmp_path / "open.csv").write_text(text)
    with pytest.raises(InputError, match="open.csv"):
        jitshop.forecast("open.csv").save("open.csv")
    assert (tmp_path / "open.csv").read_text() == text
