"""Searching for the best schedule of one file of jobs."""

import ctypes
import math
from typing import Any, Optional

from . import _structs
from ._arguments import (Duration, Path, Shop, Table, duration, optional_text, options,
                         read_instance, text, warn, whole)
from ._calls import LongCall, Progress, ProgressChoice, new_stop
from ._inputs import files_of
from ._library import Handle, InputNote, call, call_for_text, decode
from ._rollouts import read_arrivals
from .policy import Policy, handle_of
from .schedule import Schedule
from .score import Score, score_of


class Plan(Schedule):
    """The result of `plan`: a schedule, and how it compares with the policy that it started from.

    The replayed scores are means under the shop's random times and breakdowns, or None if it has
    none. `advice` is empty unless the live policy would do better there. No plan of these
    jobs has a makespan below `makespan_bound`, and `is_optimal` says that none is better in the
    objective. After a repair, `old_score` is that of the earlier plan if it were followed as it is,
    and `changes` lists the `moved_count` operations and any new ones.
    """

    policy_score: Score
    replayed_score: Optional[Score]
    replayed_policy_score: Optional[Score]
    policy_is_better: bool
    advice: str
    evaluations: int
    frozen_count: int
    makespan_bound: float
    is_optimal: bool
    old_score: Optional[Score]
    moved_count: int


def plan_of(owner: Handle, instance: Handle, frozen: frozenset[str]) -> Plan:
    found = _structs.Plan.from_address(owner.address)
    result = Plan.__new__(Plan)
    result._adopt(owner, instance, found.schedule)
    result._frozen = frozen
    result.policy_score = score_of(found.policy_score)
    is_replayed = found.replay_count > 0
    result.replayed_score = score_of(found.replayed_score) if is_replayed else None
    result.replayed_policy_score = score_of(found.replayed_policy_score) if is_replayed else None
    result.policy_is_better = found.policy_is_better
    result.advice = decode(found.advice)
    result.evaluations = found.evaluations
    result.frozen_count = found.frozen_count
    result.makespan_bound = found.makespan_bound
    result.is_optimal = found.is_optimal
    result.old_score = None if math.isnan(found.old_score.f_mean) else score_of(found.old_score)
    result.moved_count = found.moved_count
    return result


def plan(instance: Table, policy: Optional[Policy] = None, *, shop: Shop = None,
         objective: str = "wt_mean", time: Duration = None, evaluations: Optional[int] = None,
         freeze: Optional[Path] = None, freeze_for: Duration = None, seed: int = 1,
         progress: ProgressChoice = None, engine: str = "jit", threads: Optional[int] = None,
         repair: Optional[Path] = None, arrivals: Table = None, **reading: Any) -> Plan:
    """Searches for the best schedule of these jobs, as ``jitshop plan`` does.

    It takes up to five seconds unless `time` or `evaluations` say otherwise, and starts from
    `policy`. `freeze` and `repair` are files of an earlier plan. The jobs, and the `arrivals` to
    leave room for, are given as for `simulate`.

    Ctrl-C raises `Interrupted`, whose `result` is the best plan so far.
    """
    rules = None if policy is None else handle_of(policy)
    running = options(engine, threads, seed)
    stop = new_stop()
    long_call = LongCall(progress, stop)

    def note(report: Any, context: object) -> bool:
        now = report.contents
        long_call.latest = Progress(now.share_done, now.evaluations, {objective: now.best})
        return True

    later = None if arrivals is None else read_arrivals(arrivals, {"shop": shop, **reading})
    how = _structs.Planning(
        objective=text(objective, "objective"), time=duration(time, "time"),
        evaluations=0 if evaluations is None else whole(evaluations, "evaluations", 1),
        freeze=optional_text(freeze, "freeze"), freeze_for=duration(freeze_for, "freeze_for"),
        on_progress=_structs.OnPlanning(note), stop=stop.address,
        repair=optional_text(repair, "repair"), arrivals=later.address if later else None)
    jobs = read_instance(instance, {"shop": shop, **reading})
    if rules:
        warn(call_for_text("run_warnings", rules, None))
    inputs = jobs.inputs.union(*(handle.inputs for handle in (rules, later) if handle))
    frozen = frozenset(name for path in (freeze, repair) if path for name in files_of(path))
    result = long_call.run(lambda: plan_of(
        Handle("plan", call("plan_create", jobs, rules, ctypes.byref(how), running), jobs,
               inputs=inputs), jobs, frozen))
    warn(decode(_structs.Plan.from_address(result._owner.address).warnings))
    warn(result.advice, InputNote)
    return result
