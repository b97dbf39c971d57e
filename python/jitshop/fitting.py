"""Describing a history of jobs as a scenario."""

import json
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Optional

from . import _structs
from ._arguments import Path, Shop, Table, optional_module, options, read_instance, text, warn
from ._inputs import spare
from ._library import Handle, call, decode, get
from .model_check import ModelCheck, check_history


class Load(NamedTuple):
    """A machine's time. The last three are shares of what is available."""

    machine: str
    operations: int
    available: float
    processing: float
    setups: float
    load: float


@dataclass(frozen=True)
class Fit:
    """The result of `fit`. `train` and `evaluate` take its `scenario` as their `scenarios`."""

    text: str = field(repr=False)
    loads: list[Load]
    _inputs = frozenset[str]()  # no field, so that asdict() gives only the result

    @property
    def model_check(self) -> Optional[ModelCheck]:
        """What `check_model` finds, or None if the history has no bookings."""
        check: Optional[ModelCheck] = vars(self).get("_model_check")
        return check

    @property
    def scenario(self) -> dict[str, Any]:
        """A new copy, which you may change."""
        return dict(json.loads(self.text))

    def save(self, path: Path) -> None:
        """Writes the scenario's file, but not over one of its inputs."""
        name = text(path, "path")
        spare(self._inputs, path)
        with open(name, "w", encoding="utf-8") as file:
            file.write(self.text)

    def to_dataframe(self) -> Any:
        """The loads, with a row for each machine."""
        return optional_module("pandas").DataFrame(self.loads, columns=Load._fields)


def fit(instance: Table, *, shop: Shop = None, seed: int = 1, engine: str = "jit",
        threads: Optional[int] = None, **reading: Any) -> Fit:
    """Fits a scenario to past jobs, as ``jitshop fit`` does. They are given as for `simulate`."""
    history = read_instance(instance, {"shop": shop, **reading}, is_history=True)
    running = options(engine, threads, seed)
    owner = Handle("fit", call("fit_create", history, running), history)
    found = _structs.Fit.from_address(owner.address)
    warn(decode(found.warnings))
    loads = [Load(decode(own.machine), own.operations, own.available, own.processing, own.setups,
                  own.processing + own.setups) for own in found.loads[:found.machine_count]]
    result = Fit(decode(found.scenario), loads)
    vars(result)["_inputs"] = history.inputs
    if get("instance_has_bookings", history):
        vars(result)["_model_check"] = check_history(history, None, None, running)
    return result
