"""Whether the simulation is like the plant, by a history's bookings."""

import ctypes
import json
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Optional

from . import _structs
from ._arguments import (Duration, Files, Shop, Table, duration, optional_module, options,
                         read_instance, read_instance_from, warn, whole)
from ._calls import LongCall, new_stop
from ._library import Handle, call, decode
from ._outlook import pass_on, row_of
from .policy import Policy, handle_of


class PlantFigure(NamedTuple):
    """What happened, beside its simulation. `centre` is empty for the whole shop."""

    figure: str
    centre: str
    plant: float
    closest: float
    baseline: float


@dataclass(frozen=True)
class ModelCheck:
    """The result of `check_model`. `closest` is an id for `Policy.open`.

    `draft_shop` is the shop with the actual times and breakdowns that the bookings show.
    """

    figures: list[PlantFigure] = field(repr=False)
    orders: int
    closest: str
    closest_matches: bool
    baseline_matches: Optional[bool]
    draft_shop: dict[str, Any] = field(repr=False)
    draft_notes: list[str] = field(repr=False)

    def to_dataframe(self) -> Any:
        """A row for each figure."""
        return optional_module("pandas").DataFrame(self.figures, columns=PlantFigure._fields)


def check_history(history: Handle, baseline: Optional[Policy], time: Duration,
                  running: Any) -> ModelCheck:
    rules = None if baseline is None else handle_of(baseline)
    stop = new_stop()
    how = _structs.Checking(duration(time, "time"), stop.address)
    owner = LongCall(False, stop).run(lambda: Handle(
        "model_check", call("model_check_create", history, rules, ctypes.byref(how), running),
        history))
    found = _structs.ModelCheck.from_address(owner.address)
    warn(decode(found.warnings))
    return ModelCheck([row_of(PlantFigure, own) for own in found.figures[:found.figure_count]],
                      found.orders, decode(found.closest), found.closest_matches,
                      found.baseline_matches if rules else None,
                      json.loads(decode(found.draft_shop)), decode(found.draft_notes).splitlines())


def check_model(instance: Table, baseline: Optional[Policy] = None, *, shop: Shop = None,
                time: Duration = None, seed: int = 1, engine: str = "jit",
                threads: Optional[int] = None, **reading: Any) -> ModelCheck:
    """Puts what really happened beside the simulation, as ``jitshop fit`` does.

    The history is given as for `simulate`. It needs actual starts and ends, or `bookings`, or is
    an event log.
    """
    history = read_instance(instance, {"shop": shop, **reading}, is_history=True)
    return check_history(history, baseline, time, options(engine, threads, seed))


class Calibration(NamedTuple):
    """The columns of ``jitshop back-test``."""

    forecasts: int
    met_p10: float
    met_p50: float
    met_p90: float
    remaining: float
    bias: float
    error: float
    error_by_work: float
    error_by_queues: float


class BackTest(NamedTuple):
    """The result of `back_test`, for all orders that were open and for those not yet begun."""

    open: Calibration
    not_begun: Calibration
    dates: int
    policy: str


def back_test(instance: Table, policy: Optional[Policy] = None, *, shop: Shop = None,
              dates: Optional[int] = None, futures: Optional[int] = None, time: Duration = None,
              seed: int = 1, engine: str = "jit", threads: Optional[int] = None,
              **reading: Any) -> BackTest:
    """Checks forecasts against a history's bookings, as ``jitshop back-test`` does."""
    rules = None if policy is None else handle_of(policy)
    running = options(engine, threads, seed)
    stop = new_stop()
    how = _structs.Checking(duration(time, "time"), stop.address,
                            0 if dates is None else whole(dates, "dates", 1),
                            0 if futures is None else whole(futures, "futures", 1))
    with Files() as files:
        history = read_instance_from(files, instance, {"shop": shop, **reading}, is_history=True)
        owner = LongCall(False, stop).run(lambda: Handle(
            "back_test", call("back_test_create", history, rules, ctypes.byref(how), running)))
        found = _structs.BackTest.from_address(owner.address)
        pass_on(files, found)
    return BackTest(row_of(Calibration, found.open), row_of(Calibration, found.not_begun),
                    found.dates, decode(found.policy))
