"""Plans under chance, repairs and replanning give the command line's results."""

import pandas
import pytest

import jitshop
from jitshop import InputError, Policy

HISTORY = "examples/machining/orders.csv"
MONDAY = "examples/machining/open_orders.csv"
TUESDAY = "examples/machining/open_orders_tuesday.csv"
SHOP = "examples/machining/shop.json"

pytestmark = pytest.mark.filterwarnings("ignore::jitshop.InputNote")


def test_a_plan_with_arrivals_has_the_commands_priorities_and_latest_starts(rows):
    table = rows("plan", MONDAY, "--shop", SHOP, "--now", "2026-02-16 06:00", "--arrivals", HISTORY,
                 "--evaluations", 10000, "--schedule", "plan.csv", "--orders", "orders.csv")
    plan = jitshop.plan(MONDAY, shop=SHOP, now="2026-02-16 06:00", arrivals=HISTORY,
                        evaluations=10000)
    assert plan.replayed_score.f_mean == table[2]["f_mean"]
    written, frame = pandas.read_csv("plan.csv"), plan.to_dataframe()
    assert list(frame.priority) == list(written.priority.fillna(0))
    assert list(frame.machine_choice) == list(written.machine_choice.fillna(""))
    starts = pandas.to_datetime(pandas.read_csv("orders.csv").latest_start)
    assert starts.notna().any()
    pandas.testing.assert_series_equal(plan.jobs_to_dataframe().latest_start, starts)
    assert plan.old_score is None and plan.changes == []


def test_a_repair_has_the_commands_changes_and_may_replace_the_old_plan(rows):
    jitshop.plan(MONDAY, shop=SHOP, now="2026-02-16 06:00", evaluations=10000).save("old.csv")
    table = rows("plan", TUESDAY, "--shop", SHOP, "--now", "2026-02-17 06:00", "--repair",
                 "old.csv", "--down", "Centre 2=3 days", "--evaluations", 50000, "--changes",
                 "changes.csv")
    plan = jitshop.plan(TUESDAY, shop=SHOP, now="2026-02-17 06:00", repair="old.csv",
                        down={"Centre 2": "3 days"}, evaluations=50000)
    assert plan.score.wt_mean < plan.old_score.wt_mean == table[-1]["wt_mean"]
    assert list(plan.changes_to_dataframe().reason) == list(pandas.read_csv("changes.csv").reason)
    assert plan.moved_count == len(plan.changes) > 0
    plan.save("old.csv")


def test_replanning_is_for_simulations_and_evaluators(rows):
    jobs = [{"job": "A", "due": 20, "weight": 1, "machine": "M1", "processing_time": 2},
            {"job": "B", "due": 5, "weight": 3, "machine": "M1", "processing_time": 5}]
    spt = Policy.named("SPT")
    assert jitshop.simulate(jobs, spt).score.wt_mean == 3
    assert jitshop.simulate(jobs, spt, replan=100, replan_runs=200).score.wt_mean == 0
    evaluator = jitshop.Evaluator(instance=jobs, objectives="wt_mean", replan=100)
    assert evaluator([spt]).tolist() == [[0]]
    with pytest.raises(InputError, match="either plans or rollouts"):
        jitshop.simulate(jobs, spt, replan=100, rollouts=8)
    with pytest.raises(InputError, match="replan_runs goes with replan"):
        jitshop.simulate(jobs, spt, replan_runs=8)
