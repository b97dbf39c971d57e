"""Rollouts give the command line's results."""

import datetime
import json
import pickle

import pandas
import pytest

import jitshop
from jitshop import InputError, InputNote, Policy

HISTORY = "examples/machining/orders.csv"
OPEN_ORDERS = "examples/machining/open_orders.csv"
SHOP = "examples/machining/shop.json"
SPT = Policy.named("SPT")
SPT_FLAGS = ("--jsr", "SPT", "--mar", "WQT")
TWO_JOBS = [{"job": "A", "due": 20, "weight": 1, "machine": "M1", "processing_time": 2},
            {"job": "B", "due": 5, "weight": 3, "machine": "M1", "processing_time": 5}]

pytestmark = pytest.mark.filterwarnings("ignore::jitshop.InputNote")


def test_a_history_may_be_a_file_or_a_table(rows):
    [row] = rows("simulate", OPEN_ORDERS, "--shop", SHOP, *SPT_FLAGS, "--rollouts", 4,
                 "--arrivals", HISTORY, "--rollout-objective", "f_mean")
    for arrivals in (HISTORY, pandas.read_csv(HISTORY, skiprows=1, dtype=str)):
        schedule = jitshop.simulate(OPEN_ORDERS, SPT, shop=SHOP, rollouts=4, arrivals=arrivals,
                                    rollout_objective="f_mean")
        assert schedule.score.f_mean == row["f_mean"]
    assert row["f_mean"] != jitshop.simulate(OPEN_ORDERS, SPT, shop=SHOP).score.f_mean


def test_a_fit_is_its_scenario(rows):
    fit = jitshop.fit(HISTORY, shop=SHOP)
    fit.save("fitted.json")
    [row] = rows("simulate", OPEN_ORDERS, "--shop", SHOP, *SPT_FLAGS, "--rollouts", 4,
                 "--arrivals", "fitted.json")
    schedule = jitshop.simulate(OPEN_ORDERS, SPT, shop=SHOP, rollouts=4, arrivals=fit)
    assert schedule.score.wt_mean == row["wt_mean"]


def test_evaluating(rows):
    [row] = rows("evaluate", *SPT_FLAGS, "--scenarios", "5-m-U-2-80-2", "--replications", 2,
                 "--warmup-jobs", 0, "--measured-jobs", 30, "--rollouts", 4)
    scores = jitshop.evaluate([SPT, ("-PT", "-WQT")], "5-m-U-2-80-2", replications=2,
                              warmup_jobs=0, measured_jobs=30, rollouts=4)
    assert [score.wt_mean for score in scores] == [row["wt_mean"]] * 2


def test_a_note_says_that_no_orders_are_expected():
    with pytest.warns(InputNote, match="no more orders come"):
        assert jitshop.simulate(TWO_JOBS, SPT, rollouts=4).score.wt_mean == 0


def test_a_pickled_policy_keeps_the_objective_that_it_was_picked_for():
    objectives = {"wt_mean": 1, "t_max": 1, "f_mean": 1}
    with open("front.json", "w") as file:
        json.dump({"policies": [{"id": "p", "jsr": "PT", "mar": "WQT", "objectives": objectives}]},
                  file)
    policy = pickle.loads(pickle.dumps(jitshop.Front("front.json").best("f_mean")))
    assert jitshop.simulate(TWO_JOBS, policy, rollouts=4).score.f_mean == (2 + 7) / 2


@pytest.mark.parametrize("keys", [{"rollouts": 8},
                                  {"decision_time": datetime.timedelta(seconds=60)}])
def test_a_dispatcher_has_them_after_restoring_and_with_a_new_policy(keys):
    first = jitshop.Dispatcher(SPT, ["M1"], **keys)
    first.tell("released", time=0, job="A", due=20, operations=[{"M1": 2}], more=True)
    second = jitshop.Dispatcher.restore(SPT, first.save(), **keys)
    first.set_policy(Policy("-PT * 2", "WQT"))
    for shop in (first, second):
        answer = shop.send({"event": "released", "time": 0, "job": "B", "due": 5, "weight": 3,
                            "operations": [{"M1": 5}]})
        assert [(each["job"], each["saving"]) for each in answer["rollouts"]] == [("B", 6)]


def test_training_measures_the_commands_gain(command):
    keys = {"generations": 1, "population": 4, "warmup_jobs": 0, "measured_jobs": 30,
            "scenarios": "5-m-U-2-80-2", "validation_replications": 0}
    command("train", "ccgp-nsga2", "--out", "run", "--no-report", "--rollouts", 4,
            *(f"--set={key}={value}" for key, value in keys.items()))
    gain = jitshop.train("ccgp-nsga2", rollouts=4, threads=3, **keys).rollouts
    assert gain.futures == 4 and gain == jitshop.Front("run/front.json").rollouts
    assert jitshop.Front("examples/front.json").rollouts is None


@pytest.mark.parametrize("keys, message", [
    ({"arrivals": HISTORY}, "go with rollouts"),
    ({"rollouts": 10**6}, "1 to 100000 futures"),
    ({"rollouts": 4, "rollout_objective": "speed"}, "no objective"),
    ({"rollouts": 4, "arrivals": TWO_JOBS}, "<arrivals> is no history"),
])
def test_mistakes_are_named(keys, message):
    with pytest.raises(InputError, match=message):
        jitshop.simulate(TWO_JOBS, SPT, **keys)
