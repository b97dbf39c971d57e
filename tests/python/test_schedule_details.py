"""What a schedule has beside its times: carried columns, and where each job's time went."""

import pandas

import jitshop
from jitshop import Policy

JOBS = [{"job": "A", "release": 0, "machine": "M", "processing_time": 4, "Customer": "=Acme"},
        {"job": "B", "release": 1, "machine": "M", "processing_time": 2, "Customer": "Bolt"}]


def test_the_trace_says_what_each_job_waited_for():
    schedule = jitshop.simulate(JOBS, Policy.named("FCFS"),
                                shop={"breakdowns": [{"from": 2, "to": 7}]})
    assert schedule.trace == [("A", 1, "work", "M", 0, 9, 4), ("A", 1, "down", "M", 0, 9, 5),
                              ("B", 1, "busy", "M", 1, 9, 3), ("B", 1, "down", "M", 1, 9, 5),
                              ("B", 1, "work", "M", 9, 11, 2)]
    assert schedule.trace_to_dataframe().groupby("job").duration.sum().to_dict() == {
        "A": 9, "B": 10}


def test_carried_columns_are_in_both_tables():
    schedule = jitshop.simulate(JOBS, Policy.named("FCFS"))
    assert schedule.carried == {"Customer": ["=Acme", "Bolt"]}
    for frame in (schedule.to_dataframe(), schedule.jobs_to_dataframe()):
        pandas.testing.assert_series_equal(frame.iloc[:, -1],
                                           pandas.Series(["=Acme", "Bolt"], name="Customer"))


def test_a_simulation_has_nothing_of_a_plan():
    schedule = jitshop.simulate(JOBS, Policy.named("FCFS"))
    assert schedule.priorities is None and schedule.latest_starts is None
    assert schedule.changes == [] and schedule.became_late == []
    assert schedule.changes_to_dataframe().empty
