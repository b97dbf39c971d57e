"""The package raises the notes and warnings that the command line prints, and no others."""

import json
import subprocess
import sys
import warnings
from pathlib import Path

import pytest

import jitshop
from jitshop import Dispatcher, Policy

LEADS = {jitshop.InputNote: "note", jitshop.InputWarning: "warning"}
EARLY = "note: early.csv: 2 of 3 jobs are due before their release"
UNREAD = "warning: early.csv: the column 'Predecessor'"
NO_SHOP = "note: this was trained to read ST, WST, but there is no --shop"
GROWS = "warning: this policy reads terminals that grow with the clock (WD)"
SHIFTS = {"machines": ["M"], "time_unit": "minutes",
          "shifts": [{"days": "Mon-Fri", "from": "06:00", "to": "14:00"}]}


@pytest.fixture(autouse=True)
def files(scratch_folder):
    Path("early.csv").write_text("job,machine,processing_time,release,due,Predecessor\n"
                                 "A,M,3,10,5,x\nB,M,2,12,30,y\nC,N,2,14,3,z\n")
    member = {"id": "a", "jsr": "ST+PT", "mar": "WD-WST",
              "objectives": {"wt_mean": 1, "t_max": 1, "f_mean": 1}}
    Path("front.json").write_text(json.dumps({"trained_on": "orders.csv", "policies": [member]}))


def trained():
    return Policy.open("front.json")


def raised_by(work):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        work()
    assert all(each.filename == __file__ for each in caught)
    return [f"{LEADS[each.category]}: {each.message}" for each in caught]


def printed_by(line, events=""):
    run = subprocess.run([sys.executable, "-m", "jitshop", *line.split()], check=True,
                         capture_output=True, text=True, input=events)
    return [row for row in run.stderr.splitlines() if row.startswith(("note: ", "warning: "))]


def assert_same(work, line, *expected, events=""):
    raised = raised_by(work)
    assert raised == printed_by(line, events)
    for start in expected:
        assert any(row.startswith(start) for row in raised), start
    assert bool(raised) == bool(expected)


def test_simulate():
    assert_same(lambda: jitshop.simulate("early.csv", trained()),
                "simulate early.csv --policy front.json", UNREAD, EARLY, NO_SHOP)
    assert_same(lambda: jitshop.simulate("examples/jobs.csv", Policy.named("SPT")),
                "simulate examples/jobs.csv --jsr SPT --mar WQT")


def test_evaluate_on_a_file():
    line = "evaluate --instance early.csv --front front.json"
    front = jitshop.Front("front.json")
    once = "note: replications, warm-up and limits apply to scenarios"
    assert_same(lambda: jitshop.evaluate(front, instance="early.csv"), line, UNREAD, EARLY, NO_SHOP)
    assert_same(lambda: jitshop.evaluate(front, instance="early.csv", replications=5),
                f"{line} --replications 5", once)
    assert_same(lambda: jitshop.evaluate(front, instance="early.csv", warmup_jobs=1),
                f"{line} --warmup-jobs 1", once)


def test_evaluate_on_a_scenario():
    keys = {"scenarios": "50-m-U-2-90-3", "replications": 1, "max_jobs_in_shop": 9}
    assert_same(lambda: jitshop.evaluate(Policy.named("SPT"), **keys),
                "evaluate --jsr SPT --mar WQT --scenarios 50-m-U-2-90-3 --replications 1 "
                "--max-jobs-in-shop 9",
                "note: 50-m-U-2-90-3: 50 machines are still filling up", "note: unstable means")


def test_a_search_is_not_told_of_each_unstable_policy():
    evaluator = jitshop.Evaluator("10-m-U-2-90-3", max_jobs_in_shop=2)
    scores = []
    assert raised_by(lambda: scores.extend(evaluator.scores([("PT", "WQT")]))) == []
    assert scores[0].f_mean == float("inf")


def test_train():
    keys = {"method": "auto", "population": 4, "generations": 1, "evaluations": 900,
            "max_depth": 8}
    flags = " ".join(f"--set {key}={value}" for key, value in keys.items())
    assert_same(lambda: jitshop.train(instance="early.csv", **keys),
                f"train --instance early.csv --out run --no-report {flags}",
                UNREAD, EARLY, "note: auto does not read 'max_depth'",
                "note: 'generations' ends the run", "note: no operation has a choice of machine")


def test_a_policy_from_another_event_order_is_warned_about_wherever_it_runs():
    member = {"id": "a", "jsr": "PT", "mar": "-WQT"}
    Path("front.json").write_text(json.dumps({"trained_on": "dfjss-85", "policies": [member]}))
    policy = trained()
    order = "warning: this policy was trained under the event order pick-first"
    for use in (lambda: jitshop.simulate("early.csv", policy),
                lambda: jitshop.plan("early.csv", policy, evaluations=5),
                lambda: jitshop.evaluate([policy, policy], "10-m-U-2-90-3", replications=1),
                lambda: jitshop.forecast("early.csv", policy),
                lambda: jitshop.what_if("early.csv", policy, options=["add=M"], replay=True),
                lambda: policy.export("a.c"),
                lambda: Dispatcher(policy, ["M"])):
        assert sum(line.startswith(order) for line in raised_by(use)) == 1
    assert raised_by(lambda: jitshop.evaluate([policy], "dfjss-75", replications=1)) == []


def test_plan():
    Path("old.csv").write_text("job,operation,machine,start,end\nA,1,M,10,13\nZ,1,M,13,14\n")
    assert_same(lambda: jitshop.plan("early.csv", trained(), evaluations=20, freeze="old.csv",
                                     freeze_for=5),
                "plan early.csv --policy front.json --evaluations 20 --freeze old.csv "
                "--freeze-for 5", UNREAD, EARLY, "warning: old.csv:3: this operation is not")


def test_a_plans_advice():
    Path("jobs.csv").write_text("job,release,due,operation,machine,processing_time\n"
                                "B,5,9,1,Fast,1\nB,5,9,1,Slow,2\n")
    broken = {"machines": "Fast", "uptime": 1, "repair": 100}
    Path("shop.json").write_text(json.dumps({"breakdowns": [broken]}))
    assert_same(lambda: jitshop.plan("jobs.csv", Policy.named("SPT", "WPT"), shop="shop.json",
                                     evaluations=20),
                "plan jobs.csv --shop shop.json --jsr SPT --mar WPT --evaluations 20",
                "note: Under the shop's random times")


def test_fit():
    assert_same(lambda: jitshop.fit("early.csv"), "fit early.csv", UNREAD, EARLY,
                "warning: the history is too short")


def test_forecast_and_what_if():
    assert_same(lambda: jitshop.forecast("early.csv"), "forecast early.csv", UNREAD, EARLY,
                "note: no policy is given", "note: without --arrivals")
    assert_same(lambda: jitshop.what_if("early.csv", trained(), options=["add=M"], replay=True),
                "what-if early.csv front.json --option add=M --replay", UNREAD, EARLY)


def test_export():
    assert_same(lambda: trained().export("ours.c"), "export front.json --out theirs.c", GROWS)


def test_the_dispatcher_and_its_events():
    events = [{"event": "tick", "time": 2e6}, {"event": "tick", "time": 3e6}]
    assert_same(lambda: list(map(Dispatcher(trained(), 2).send, events)),
                "dispatch front.json --machines 2", GROWS, NO_SHOP, "note: WD, WU and WRL count",
                events="\n".join(map(json.dumps, events)))


@pytest.mark.parametrize("more, expected", [
    ({}, "note: the shop has no 'start'"),
    ({"start": "2026-03-02T06:00+01:00"}, "warning: dates have offsets from UTC"),
])
def test_the_dispatchers_shop(more, expected):
    Path("shop.json").write_text(json.dumps({**SHIFTS, **more}))
    for machines in (None, ["M"]):
        assert_same(lambda: Dispatcher(trained(), machines, shop="shop.json"),
                    "dispatch front.json --shop shop.json", GROWS, expected)


def test_a_state_whose_last_event_is_cut_short(project):
    state = (project / "tests/data/stored/dispatcher-journal-1.json").read_text() + "#12 {"
    Path("state").write_text(state)
    printed = printed_by("dispatch --jsr SPT --mar WQT --state state")
    assert len(printed) == 1 and "a crash cut this event short" in printed[0]
    assert raised_by(lambda: Dispatcher.restore(Policy.named("SPT"), state)) == [
        printed[0].replace("state:", "the state:")]


def test_a_table_is_named_without_its_temporary_folder():
    jobs = [{"job": "A", "machine": "M", "processing_time": 1, "release": 9, "due": 2}]
    for work in (lambda: jitshop.simulate(jobs, Policy.named("SPT")),
                 lambda: jitshop.Evaluator(instance=jobs),
                 lambda: jitshop.train(instance=jobs, generations=1, population=4)):
        assert any(row.startswith("note: <jobs>: 1 of 1 jobs are due") for row in raised_by(work))
