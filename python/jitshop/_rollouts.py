"""The arguments that ask for rollouts or for replanning, as the commands' flags do."""

import ctypes
from typing import Any, Mapping, Optional

from . import _structs
from ._arguments import (Duration, Files, Table, optional_text, reading_of, text, to_string, warn,
                         whole)
from ._library import Handle, InputError, call, decode, get
from .fitting import Fit


def read_arrivals(arrivals: Table, reading: Mapping[str, Any]) -> Handle:
    with Files() as files:
        scenario = arrivals.scenario if isinstance(arrivals, Fit) else arrivals
        path = (files.json(scenario, "<arrivals>.json") if isinstance(scenario, Mapping)
                else files.table(arrivals, "arrivals"))
        handle = Handle("arrivals", call("arrivals_read", text(path, "arrivals"),
                                         reading_of(files, reading)), inputs=files.inputs)
        lines = decode(get("arrivals_warnings", handle)).splitlines()
        warn(files.tidy("\n".join(f"{path}: {line}" for line in lines)))
    return handle


class Rollouts:
    """Adds the same rollouts to any policy. `reading` is for a history of arrivals."""

    def __init__(self, futures: Optional[int], arrivals: Table, objective: Optional[str],
                 reading: Mapping[str, Any], time: Duration = None, replan: Duration = None,
                 replan_runs: Optional[int] = None) -> None:
        self._futures = 0 if futures is None else whole(futures, "rollouts", 0)
        self._replan = None if replan is None else text(to_string(replan), "replan")
        self._runs = 0 if replan_runs is None else whole(replan_runs, "replan_runs", 1)
        self.are_wanted = (self._futures > 0 or (futures is None and time is not None)
                           or replan is not None)
        if futures is None and not self.are_wanted and (arrivals is not None
                                                        or objective is not None):
            raise InputError("arrivals and rollout_objective go with rollouts")
        if replan is None and replan_runs is not None:
            raise InputError("replan_runs goes with replan")
        self._time = None if time is None else text(to_string(time), "decision_time")
        self._objective = optional_text(objective, "rollout_objective")
        has_arrivals = self.are_wanted and arrivals is not None
        self._arrivals = read_arrivals(arrivals, reading) if has_arrivals else None

    def add_to(self, policy: Handle, stop: Optional[Handle] = None) -> Handle:
        if not self.are_wanted:
            return policy
        arrivals = self._arrivals
        how = _structs.Rollouts(self._futures, self._time, self._objective,
                                arrivals.address if arrivals else None,
                                stop.address if stop else None, self._replan, self._runs)
        address = call("policy_with_rollouts", policy, ctypes.byref(how))
        return Handle("policy", address, policy, arrivals, stop,
                      inputs=policy.inputs | (arrivals.inputs if arrivals else frozenset()))
