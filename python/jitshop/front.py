"""A front: policies of which none is better than another in every objective."""

import math
import pathlib
from typing import Any, Iterator, NamedTuple, Optional, Union, overload

from ._arguments import Files, Path, optional_module, text
from ._front_plot import plot_front
from ._inputs import files_of, is_among, spare
from ._library import Handle, call, decode, get
from .policy import Policy, policy_of
from .score import OBJECTIVES, Score, score_of


class RolloutGain(NamedTuple):
    """What rollouts gained for one member on fresh orders. Less is better in the objective.

    `margin` is half the width of the 95 % interval of the difference.
    """

    policy: str
    objective: str
    futures: int
    runs: int
    without: float
    with_rollouts: float
    margin: float

    @property
    def is_clear(self) -> bool:
        """Whether the whole interval is a gain."""
        return self.without - self.with_rollouts > self.margin


class Front:
    """The result of `train`, or ``Front("front.json")``. A notebook shows it as a plot.

    It is a sequence of policies, and can be indexed by an id too.
    """

    _handle: Handle

    def __init__(self, path: Path) -> None:
        self._handle = Handle("front", call("front_read", text(path, "path")),
                              inputs=files_of(path))

    @property
    def ids(self) -> list[str]:
        """The members' names."""
        handle = self._handle
        return [decode(get("front_id", handle, i)) for i in range(get("front_size", handle))]

    @property
    def scores(self) -> list[Score]:
        """The members' scores in training. Objectives that it was not trained for are NaN."""
        return [score_of(get("front_score", self._handle, i)) for i in range(len(self))]

    @property
    def objectives(self) -> list[str]:
        """Those that it was trained for."""
        scores = self.scores
        return [name for i, name in enumerate(OBJECTIVES)
                if not all(math.isnan(score[i]) for score in scores)]

    @property
    def rollouts(self) -> Optional[RolloutGain]:
        """None unless it was trained with `rollouts`."""
        found = get("front_rollout_gain", self._handle)
        if not found.policy:
            return None
        return RolloutGain(decode(found.policy), decode(found.objective), found.futures,
                           found.runs, found.without, found.with_rollouts, found.margin)

    def best(self, objective: Optional[str] = None) -> Policy:
        """The member that is best at an objective, or else the knee, which is a compromise."""
        return self["knee" if objective is None else objective]

    def save(self, path: Path) -> None:
        """Writes a front.json that every command reads, but not over one of its inputs."""
        name = text(path, "path")
        # Its own file may have keys that a front does not keep.
        if is_among(path, self._handle.inputs) and pathlib.Path(path).read_bytes() != self._json():
            spare(self._handle.inputs, path)
        call("front_save", self._handle, name)

    def _json(self) -> bytes:
        with Files() as files:
            path = files.new_path("<front>")
            call("front_save", self._handle, text(path, "path"))
            return pathlib.Path(path).read_bytes()

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_handle": (self._json(), self._handle.inputs)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        saved, inputs = state["_handle"]
        with Files() as files:
            path = files.new_path("<front>")
            pathlib.Path(path).write_bytes(saved)
            handle = Handle("front", call("front_read", text(path, "path")), inputs=inputs)
        vars(self).update(state, _handle=handle)

    def to_dataframe(self) -> Any:
        """A row for each member: its id, its objectives, its formulas and its routing."""
        objectives = self.objectives
        rows = [(policy.id, *(getattr(score, name) for name in objectives),
                 policy.jsr, policy.mar, policy.routing)
                for policy, score in zip(self, self.scores)]
        return optional_module("pandas").DataFrame(
            rows, columns=["id", *objectives, "jsr", "mar", "routing"])

    def __len__(self) -> int:
        return int(get("front_size", self._handle))

    @overload
    def __getitem__(self, key: Union[int, str]) -> Policy: ...

    @overload
    def __getitem__(self, key: slice) -> list[Policy]: ...

    def __getitem__(self, key: Union[int, str, slice]) -> Union[Policy, list[Policy]]:
        if isinstance(key, slice):
            return [self[name] for name in self.ids[key]]
        choice = text(key if isinstance(key, str) else self.ids[key], "the member")
        return policy_of(Handle("policy", call("front_policy", self._handle, choice),
                                inputs=self._handle.inputs))

    def __iter__(self) -> Iterator[Policy]:
        return (self[name] for name in self.ids)

    def __repr__(self) -> str:
        return f"<Front of {len(self)} policies for {', '.join(self.objectives)}>"

    def _repr_svg_(self) -> Optional[str]:
        scores = self.scores
        return plot_front(self.ids, {name: [getattr(score, name) for score in scores]
                                     for name in self.objectives})


def front_of(handle: Handle) -> Front:
    front = Front.__new__(Front)
    front._handle = handle
    return front
