"""The package gives the command line's results."""

import json
import math
import pickle
import re
import subprocess
import sys
import xml.etree.ElementTree as xml
from pathlib import Path

import numpy
import pandas
import pytest

import jitshop
from jitshop import Policy

ORDERS = "examples/machining/orders.csv"
OPEN_ORDERS = "examples/machining/open_orders.csv"
SHOP = "examples/machining/shop.json"
SHORT = {"generations": 2, "population": 20, "seed": 7}


def flags(keys):
    return [word for key, value in keys.items() for word in ("--set", f"{key}={value}")]


def same_files(first, second):
    return Path(first).read_bytes() == Path(second).read_bytes()


def assert_scores(score, row):
    for name in set(row).intersection(jitshop.OBJECTIVES):
        assert getattr(score, name) == row[name], name


def test_the_version_is_the_commands(command):
    assert command("--version").splitlines()[0] == f"jitshop {jitshop.__version__}"


def test_training_gives_the_commands_front_and_export(command):
    keys = {**SHORT, "warmup_jobs": 20, "measured_jobs": 100}
    command("train", "--out", "run", "--no-report", *flags(keys),
            "--set", "validation_replications=0")
    reports = []
    front = jitshop.train(progress=reports.append, **keys)
    front.save("front.json")
    assert same_files("front.json", "run/front.json")
    assert reports[-1].share_done == 1 and list(reports[-1].best) == front.objectives

    stored = json.loads(Path("run/front.json").read_text())["policies"]
    table = front.to_dataframe()
    assert list(table.id) == [member["id"] for member in stored]
    assert list(table.t_max) == [member["objectives"]["t_max"] for member in stored]
    assert front.best("f_mean").id == table.id[table.f_mean.idxmin()]
    assert [policy.id for policy in front[1:]] == list(table.id[1:])
    for name in ("p.c", "p.so"):
        command("export", "run/front.json:t_max", "--out", f"theirs/{name}", "--prefix", "x")
        front.best("t_max").export(f"ours/{name}", prefix="x")
    assert same_files("ours/p.c", "theirs/p.c") and same_files("ours/p.h", "theirs/p.h")
    assert Policy.open("ours/p.so") == front.best("t_max")
    command("export", "run/front.json:t_max", "--out", "theirs/5.c", "--interface", "5")
    front.best("t_max").export("ours/5.c", interface=5)
    assert same_files("ours/5.c", "theirs/5.c")


def test_training_takes_a_dataframe_and_a_dict(command):
    keys = {**SHORT, "histories": 0, "objectives": "wt_mean,f_mean"}
    command("train", "--out", "run", "--no-report", "--instance", OPEN_ORDERS, "--shop", SHOP,
            *flags(keys))
    orders = pandas.read_csv(OPEN_ORDERS, skiprows=1, parse_dates=["Release date", "Due date"])
    front = jitshop.train(instance=orders, shop=json.loads(Path(SHOP).read_text()), **keys)
    assert front.to_dataframe().equals(jitshop.Front("run/front.json").to_dataframe())


def test_evaluate_equals_the_command(rows):
    front = jitshop.Front("examples/front.json")
    expected = rows("evaluate", "--front", "examples/front.json", "--replications", 2, "--seed", 3,
                    "--scenarios", "10-m-U-4-90-3")
    scores = jitshop.evaluate(front, "10-m-U-4-90-3", replications=2, seed=3)
    assert len(scores) == len(expected) > 1
    for score, row in zip(scores, expected):
        assert_scores(score, row)
    row, = rows("evaluate", "--jsr", "ATCS", "--mar", "EFT", "--routing", "pull",
                "--instance", ORDERS, "--shop", SHOP)
    assert_scores(jitshop.evaluate(Policy.named("ATCS", "EFT", "pull"), instance=ORDERS, shop=SHOP),
                  row)


def test_an_evaluator_gives_the_same_scores_however_it_was_used(rows):
    evaluator = jitshop.Evaluator(objectives=["f_mean", "wt_mean"], measured_jobs=300)
    pairs = [("-PT", "-WQT"), ("W/PT", "-WPT"), ("PT", "WQT")]
    for first in (0, 5, 0):
        scores = evaluator(pairs, first_replication=first)
        row, = rows("evaluate", "--jsr", "WSPT", "--mar", "WPT", "--replications", 1,
                    "--measured-jobs", 300, "--first-replication", first)
        assert scores.shape == (3, 2) and list(scores[1]) == [row["f_mean"], row["wt_mean"]]
        assert numpy.isinf(scores[2]).all()
    assert evaluator([]).shape == (0, 2)
    assert (evaluator(numpy.array(pairs)) == scores).all()


def test_a_schedule_is_the_commands_in_every_form(command):
    schedule = jitshop.simulate(ORDERS, Policy.named("EDD", "EFT"), shop=SHOP, seed=4)
    words = ["simulate", ORDERS, "--shop", SHOP, "--jsr", "EDD", "--mar", "EFT", "--seed", 4]
    command(*words, "--schedule", "theirs.csv", "--gantt", "theirs.html", "--orders", "jobs.csv")
    for extension in ("csv", "html"):
        schedule.save(f"ours.{extension}")
        assert same_files(f"ours.{extension}", f"theirs.{extension}")
    expected = pandas.read_csv("theirs.csv", parse_dates=["start", "end", "setup_end"])
    pandas.testing.assert_frame_equal(schedule.to_dataframe(), expected)
    expected = pandas.read_csv("jobs.csv", parse_dates=["due", "end"])
    pandas.testing.assert_frame_equal(schedule.jobs_to_dataframe()[expected.columns], expected,
                                      check_dtype=False)


def test_tables_are_read_as_pandas_holds_them():
    table = pandas.DataFrame({
        "job": [7, 7, 8], "operation": ["cut", "weld, twice", "cut"], "machine": ["A", "B", "A"],
        "processing_time": pandas.to_timedelta(["90min", "1D", "30min"]),
        "release": pandas.to_datetime(["2026-03-02 06:00", None, "2026-03-02 06:00"]),
        "urgent": [False, False, True],
    })
    for jobs in (table, table.set_index("job"), table.astype({"job": float})):
        schedule = jitshop.simulate(jobs, Policy.named("LPT"), time_unit="hours")
        assert [p[:5] for p in schedule.operations] == [
            ("7", "cut", "A", 0.5, 2), ("7", "weld, twice", "B", 2, 26), ("8", "cut", "A", 0, 0.5)]
    assert schedule.to_dataframe().end[1] == pandas.Timestamp("2026-03-03 08:00")


def test_holdings_say_who_serves_what():
    jobs = [{"job": "A", "machine": "M", "processing_time": 10, "needs": "Crew"},
            {"job": "B", "machine": "N", "processing_time": 4, "needs": "Crew"}]
    schedule = jitshop.simulate(jobs, Policy.named("SPT"), shop={"resources": {"Crew": ["Day"]}})
    assert schedule.holdings == [("Day", "B", 1, 0, 4), ("Day", "A", 1, 4, 14)]


def test_plan_equals_the_command(rows):
    now = "2026-02-16 06:00"
    expected = rows("plan", OPEN_ORDERS, "--shop", SHOP, "--now", now, "--evaluations", 3000,
                    "--seed", 2, "--schedule", "theirs.csv")
    plan = jitshop.plan(OPEN_ORDERS, shop=SHOP, now=pandas.Timestamp(now), evaluations=3000, seed=2)
    plan.save("ours.csv")
    assert same_files("ours.csv", "theirs.csv")
    scores = [plan.score, plan.policy_score, plan.replayed_score, plan.replayed_policy_score]
    for score, row in zip(scores, expected):
        assert_scores(score, row)
    assert all(0 <= job.on_time_chance <= 1 for job in plan.jobs)
    again = jitshop.plan(OPEN_ORDERS, shop=SHOP, now=now, evaluations=10, freeze="ours.csv",
                         freeze_for="100 days")
    assert again.operations == plan.operations and again.frozen_count > 300


def test_a_plan_has_a_bound():
    plan = jitshop.plan([{"job": "A", "machine": "M", "processing_time": 5},
                         {"job": "B", "machine": "M", "processing_time": 3}], objective="makespan")
    assert plan.makespan_bound == 8 and plan.is_optimal


def test_fit_equals_the_command(command, rows):
    loads = json.loads(command("fit", ORDERS, "--shop", SHOP, "--out", "theirs.json",
                               "--format", "json"))["machines"]
    fitted = jitshop.fit(ORDERS, shop=SHOP)
    fitted.save("ours.json")
    assert same_files("ours.json", "theirs.json")
    assert fitted.to_dataframe().to_dict("records") == loads
    row, = rows("evaluate", "--jsr", "EDD", "--mar", "EFT", "--scenarios", "theirs.json",
                "--replications", 1)
    assert_scores(jitshop.evaluate(Policy.named("EDD", "EFT"), fitted.scenario, replications=1),
                  row)
    with pytest.warns(jitshop.InputWarning, match="too short"):
        jitshop.fit("examples/jobs.csv")


def test_the_dispatcher_answers_as_the_command_across_restores(command):
    lines = Path("examples/events.jsonl").read_text()
    expected = command("dispatch", "examples/front.json", "--machines", "Lathe,Mill,Saw",
                       input=lines).splitlines()
    policy = Policy.open("examples/front.json")
    dispatcher = jitshop.Dispatcher(policy, ["Lathe", "Mill", "Saw"])
    for line, answer in zip(lines.splitlines(), expected):
        assert dispatcher.send(json.loads(line)) == json.loads(answer)
        dispatcher = jitshop.Dispatcher.restore(policy, dispatcher.save())


def test_the_dispatcher_takes_a_shop_and_another_policy():
    shop = {"groups": {"G": ["M", "N"]}, "transport": [{"time": 5}], "resources": {"Crew": ["Day"]},
            "needs": [{"needs": "Crew"}]}
    dispatcher = jitshop.Dispatcher(Policy("PT", "-WPT"), shop=shop)
    dispatcher.set_policy(Policy("PT", "WPT"))
    route = [{"M": 1, "N": numpy.float64(2)}, {"M": 1}]
    assert dispatcher.tell("released", time=0, job="A", due=9, operations=route) == [
        ("route", "A", 1, "N", ()), ("start", "A", 1, "N", ("Day",))]
    assert dispatcher.wake_at == math.inf
    dispatcher.tell("started", time=0, job="A", machine="N")
    dispatcher.tell("finished", time=2, job="A")
    assert dispatcher.wake_at == 7


def test_notebooks_get_plots_in_which_names_stay_text():
    name = '"><script>x</script>'
    front = json.loads(Path("examples/front.json").read_text())
    front["policies"][0]["id"] = name
    Path("front.json").write_text(json.dumps(front))
    svg = xml.fromstring(jitshop.Front("front.json")._repr_svg_())
    titles = [title.text for title in svg.iterfind(".//{*}circle/{*}title")]
    assert len(titles) == 3 * len(front["policies"]) and titles[0].startswith(name)
    schedule = jitshop.simulate([{"job": name, "machine": "M", "processing_time": 1}],
                                Policy.named("SPT"))
    assert name in "".join(xml.fromstring(schedule._repr_svg_()).itertext())
    assert re.findall("<[^ >]*", schedule._repr_html_()) == ["<iframe", "</iframe"]


def test_a_policy_survives_pickling():
    policy = pickle.loads(pickle.dumps(Policy("w/pt", "-wqt", routing="pull")))
    assert (policy.jsr, policy.mar, policy.routing) == ("W / PT", "-WQT", "pull")


def test_the_deap_example_beats_spt():
    printed = subprocess.check_output([sys.executable, "examples/python/evolve_with_deap.py", "6"])
    evolved, spt = map(float, re.findall(rb"time (\S+)", printed))
    assert evolved < spt


def test_the_guide_runs(project):
    guide = (project / "docs/guides/python.md").read_text()
    code = "".join(re.findall(r"```python\n(.*?)```", guide, re.S))
    # What fits into a time limit depends on the machine.
    filters = ["-W", "error::UserWarning", "-W", "ignore:the time"]
    subprocess.run([sys.executable, *filters, "-c", code], check=True)
    assert Path("policy.so").exists() and Path("plan.html").exists()
