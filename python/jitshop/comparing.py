"""What a change to the shop, the demand or the policy would do."""

import ctypes
import io
import os
from typing import Any, Mapping, NamedTuple, Optional, Sequence, Union

from . import _structs
from ._arguments import (Duration, Files, Path, Shop, Table, duration, optional_module,
                         options as running_options, read_instance_from, text, text_list, whole)
from ._calls import LongCall, new_stop
from ._inputs import files_of
from ._library import Handle, InputError, call, call_for_text, decode
from ._outlook import Outlook, pass_on
from .policy import Policy, handle_of
from .score import Score, score_of

Part = Union[Path, Mapping[str, Any], Policy]
Option = Union[Part, Sequence[Part]]


class Outcome(NamedTuple):
    """The counts and times are for one run of the history's length."""

    score: Score
    orders: float
    late_orders: float
    wip: float
    overtime: float
    operator_overtime: float


class WhatIfRow(NamedTuple):
    """Today, or an option. `margin` is half the 95 % interval of the `change` from today."""

    option: str
    changes: str
    added_hours: float
    value: Outcome
    change: Outcome
    margin: Outcome


class WhatIf(Outlook):
    """The result of `what_if`. The first of its `rows` is today's."""

    _kind = "what_if"
    rows: list[WhatIfRow]
    replications: int
    policy: str

    def to_dataframe(self) -> Any:
        """The table of ``jitshop what-if --format csv``."""
        csv = io.StringIO(call_for_text("what_if_csv", self._owner))
        frame = optional_module("pandas").read_csv(csv, float_precision="round_trip")
        return frame.assign(option=[row.option for row in self.rows],
                            changes=[row.changes for row in self.rows])

    def __repr__(self) -> str:
        late = ", ".join(f"{row.option} {row.value.late_orders:.1f}" for row in self.rows)
        return f"<WhatIf, in late orders: {late}>"


def outcome_of(own: _structs.Outcome) -> Outcome:
    return Outcome(score_of(own.score), own.orders, own.late_orders, own.wip, own.overtime,
                   own.operator_overtime)


def part_text(files: Files, part: Part, name: str) -> str:
    if isinstance(part, Policy):
        path = files.new_path(f"{name}.json")
        with open(path, "w", encoding="utf-8") as file:
            file.write(call_for_text("policy_save", handle_of(part)))
        return path
    if isinstance(part, Mapping):
        return files.json(part, f"{name}.json")
    words = os.fsdecode(text(part, "an option"))
    files.inputs |= files_of(words, *(each.split("=")[-1].strip() for each in words.split(",")))
    return words


def option_text(files: Files, option: Option, number: int) -> bytes:
    if not isinstance(option, (list, tuple)):
        return text(part_text(files, option, f"option {number}"), "an option")  # type: ignore
    if not option:
        raise InputError("an option is empty")
    return text(",".join(part_text(files, part, f"option {number}.{i}")
                         for i, part in enumerate(option, start=1)), "an option")


def what_if(instance: Table, policy: Optional[Policy] = None, *, shop: Shop = None,
            options: Sequence[Option] = (), objective: str = "wt_mean",
            replications: Optional[int] = None, replay: bool = False, time: Duration = None,
            seed: int = 1, engine: str = "jit", threads: Optional[int] = None,
            **reading: Any) -> WhatIf:
    """Compares options with today, as ``jitshop what-if`` does. With none, it finds bottlenecks.

    An option is a text that ``--option`` takes, a dict with a shop or changes to it, or a
    `Policy`. A list of those is one option that combines them. The history is given as for
    `simulate`.
    """
    if not isinstance(options, (list, tuple)):
        raise TypeError(f"options must be a list, not {type(options).__name__}")
    rules = None if policy is None else handle_of(policy)
    running = running_options(engine, threads, seed)
    stop = new_stop()
    with Files() as files:
        history = read_instance_from(files, instance, {"shop": shop, **reading}, is_history=True)
        texts = text_list([*(option_text(files, option, number)
                             for number, option in enumerate(options, start=1)), None])
        how = _structs.WhatIfRequest(
            texts, text(objective, "objective"),
            0 if replications is None else whole(replications, "replications", 2), replay,
            duration(time, "time"), stop.address)
        inputs = files.inputs | rules.inputs if rules else files.inputs
        owner = LongCall(False, stop).run(lambda: Handle(
            "what_if", call("what_if_create", history, rules, ctypes.byref(how), running), history,
            inputs=inputs))
        found = _structs.WhatIf.from_address(owner.address)
        pass_on(files, found)
    result = WhatIf.__new__(WhatIf)
    result._owner = owner
    result.rows = [WhatIfRow(decode(row.option), decode(row.changes), row.added_hours,
                             outcome_of(row.value), outcome_of(row.change), outcome_of(row.margin))
                   for row in found.rows[:found.row_count]]
    result.replications, result.policy = found.replications, decode(found.policy)
    return result
