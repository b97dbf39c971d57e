"""A schedule of one file of jobs."""

import ctypes
import datetime
import math
import os
from typing import Any, NamedTuple, Optional, Sequence, Union

from . import _structs
from ._arguments import Duration, Path, Shop, Table, optional_module, options, read_instance, text
from ._calls import LongCall, new_stop
from ._inputs import spare
from ._library import Handle, InputError, call, decode, get, take_bytes
from ._outlook import frame_for
from ._rollouts import Rollouts
from .policy import Policy, handle_of
from .score import Score, score_of

FORMS = {".csv": 0, ".xlsx": 1, ".svg": 3, ".html": 4, ".htm": 4}
MOST_OPERATIONS_AS_SVG = 2000
MOMENTS = {"start", "end", "setup_end", "due", "p10", "p50", "p90", "quote", "requested",
           "latest_start", "old_start"}


class Placement(NamedTuple):
    """Where and when an operation runs. Times count from the shop's time 0."""

    job: str
    operation: Union[int, str]
    machine: str
    start: float
    end: float
    setup_end: float


class Holding(NamedTuple):
    """A stretch in which an operator or tool serves an operation."""

    member: str
    job: str
    operation: Union[int, str]
    start: float
    end: float


class Completion(NamedTuple):
    """When a job is complete. The chance is NaN unless it is from a plan with replays."""

    job: str
    due: float
    end: float
    tardiness: float
    on_time_chance: float


class Change(NamedTuple):
    """An operation that a repair has moved. One that is new has no old machine, and NaN."""

    job: str
    operation: Union[int, str]
    machine: str
    start: float
    old_machine: Optional[str]
    old_start: float
    reason: str


class SpentTime(NamedTuple):
    """The time that a job spent on one cause, such as "work" or "down", from start to end.

    A stay at a machine may have several causes.
    """

    job: str
    operation: Union[int, str]
    cause: str
    machine: Optional[str]
    start: float
    end: float
    duration: float


def name_or_none(name: Optional[bytes]) -> Optional[str]:
    return None if name is None else decode(name)


def dated_frame(instance: Handle, rows: Sequence[object], columns: Sequence[str]) -> Any:
    """A DataFrame, whose moments are dates if the instance has any."""
    pandas = optional_module("pandas")
    frame = pandas.DataFrame(rows, columns=columns)
    offset = get("instance_offset", instance)
    if not math.isnan(get("instance_date", instance, 0)):
        for name in MOMENTS.intersection(columns):
            seconds = [get("instance_date", instance, time) for time in frame[name]]
            frame[name] = pandas.to_datetime(seconds, unit="s").round("ms")
            if not math.isnan(offset):
                zone = datetime.timezone(datetime.timedelta(seconds=offset))
                frame[name] = frame[name].dt.tz_localize(zone)
    return frame


class Schedule:
    """The result of `simulate`. A notebook shows it as a Gantt chart."""

    _owner: Handle
    _instance: Handle
    _address: int
    _frozen: frozenset[str] = frozenset()  # the earlier plan, which only a table may replace

    def __init__(self) -> None:
        raise TypeError("a schedule comes from simulate() or plan()")

    def _adopt(self, owner: Handle, instance: Handle, address: int) -> None:
        self._owner, self._instance, self._address = owner, instance, address

    @property
    def _struct(self) -> _structs.Schedule:
        return _structs.Schedule.from_address(self._address)

    @property
    def _details(self) -> _structs.ScheduleDetails:
        return _structs.ScheduleDetails.from_address(get("schedule_get_details", self._address))

    def _started(self) -> list[int]:
        struct = self._struct
        return [i for i, placed in enumerate(struct.placements[:struct.operation_count])
                if placed.machine is not None]

    def _completed(self) -> list[int]:
        struct = self._struct
        return [i for i, job in enumerate(struct.completions[:struct.job_count])
                if not math.isnan(job.end)]

    def _name_of(self, index: int) -> tuple[str, Union[int, str]]:
        struct = self._struct
        placed = struct.placements[index]
        return (decode(placed.job),
                decode(struct.labels[index]) if struct.labels else placed.operation)

    @property
    def score(self) -> Score:
        """Its value in every objective."""
        return score_of(self._struct.score)

    @property
    def notes(self) -> list[str]:
        """What the reader of the jobs has assumed."""
        return decode(get("instance_notes", self._instance)).splitlines()

    @property
    def operations(self) -> list[Placement]:
        """Those that start, job by job."""
        struct = self._struct
        return [Placement(*self._name_of(i), decode(p.machine), p.start, p.end, p.setup_end)
                for i, p in enumerate(struct.placements[:struct.operation_count])
                if p.machine is not None]

    @property
    def holdings(self) -> list[Holding]:
        """Who serves which operation when, in a shop with resources."""
        struct = self._struct
        return [Holding(decode(held.member), *self._name_of(held.placement), held.start, held.end)
                for held in struct.holdings[:struct.holding_count]]

    @property
    def jobs(self) -> list[Completion]:
        """Those that are not cancelled."""
        struct = self._struct
        return [Completion(decode(c.job), c.due, c.end, max(c.end - c.due, 0.0), c.on_time_chance)
                for c in struct.completions[:struct.job_count] if not math.isnan(c.end)]

    @property
    def priorities(self) -> Optional[list[int]]:
        """For each of `operations`, its place on its work centre's list, if the plan has lists.

        An idle machine takes the waiting operation with the lowest number that it can do.
        """
        given = self._details.priorities
        return [given[i] for i in self._started()] if given else None

    @property
    def machine_choices(self) -> Optional[list[str]]:
        """Likewise "any", or "soonest" if it is left to the machine that would finish it first."""
        waits, priorities = self._details.waits_for_soonest, self._details.priorities
        if not waits:
            return None
        return ["soonest" if waits[i] else "any" if priorities[i] else "" for i in self._started()]

    @property
    def latest_starts(self) -> Optional[list[float]]:
        """For each of `jobs`, its latest safe start or NaN, if the plan has them."""
        given = self._details.latest_starts
        return [given[i] for i in self._completed()] if given else None

    @property
    def changes(self) -> list[Change]:
        """What a repair has changed of the earlier plan."""
        details, placed = self._details, self._struct.placements
        return [Change(*self._name_of(c.placement), decode(placed[c.placement].machine),
                       placed[c.placement].start, name_or_none(c.old_machine), c.old_start,
                       decode(c.reason))
                for c in details.changes[:details.change_count]]

    @property
    def became_late(self) -> list[str]:
        """The jobs that a repaired plan has late, and the earlier plan had not."""
        given, jobs = self._details.became_late, self._struct.completions
        return [decode(jobs[i].job) for i in self._completed() if given and given[i]]

    @property
    def carried(self) -> dict[str, list[str]]:
        """Columns of the input such as item and customer, with a text for each of `operations`."""
        details, started = self._details, self._started()
        count = details.carried_count
        return {decode(title): [decode(details.carried_cells[i * count + k]) for i in started]
                for k, title in enumerate(details.carried_titles[:count])}

    @property
    def trace(self) -> list[SpentTime]:
        """Where each job's flow time went: its work, its set-ups and what it waited for."""
        count = ctypes.c_size_t()
        address = call("schedule_trace", self._address, ctypes.byref(count))
        try:
            return [SpentTime(*self._name_of(s.placement), decode(s.cause),
                              name_or_none(s.machine), s.start, s.end, s.duration)
                    for s in (_structs.SpentTime * count.value).from_address(address)]
        finally:
            get("free", address)

    def _frame(self, rows: Sequence[Sequence[object]], fields: Sequence[str],
               more: dict[str, Optional[Sequence[object]]]) -> Any:
        given = {name: column for name, column in more.items() if column is not None}
        whole = [(*row, *rest) for row, *rest in zip(rows, *given.values())]
        return dated_frame(self._instance, whole, [*fields, *given])

    def to_dataframe(self) -> Any:
        """A row for each operation. If the jobs have dates, so has it, on the shop's wall clock.

        If their offsets from UTC differ and the shop has no time zone, its dates have an offset.
        """
        return self._frame(self.operations, Placement._fields,
                           {**self.carried, "priority": self.priorities,
                            "machine_choice": self.machine_choices})

    def jobs_to_dataframe(self) -> Any:
        """Likewise, a row for each job."""
        details, completed = self._details, self._completed()
        count = details.carried_count
        carried = {decode(title): [decode(details.job_cells[i * count + k]) for i in completed]
                   for k, title in enumerate(details.carried_titles[:count])}
        return self._frame(self.jobs, Completion._fields,
                           {"latest_start": self.latest_starts, **carried})

    def changes_to_dataframe(self) -> Any:
        """Likewise, a row for each of `changes`."""
        return dated_frame(self._instance, self.changes, Change._fields)

    def trace_to_dataframe(self) -> Any:
        """Likewise, a row for each entry of `trace`."""
        return dated_frame(self._instance, self.trace, SpentTime._fields)

    def _render(self, extension: str) -> bytes:
        length = ctypes.c_size_t()
        content = call("schedule_render", self._address, FORMS[extension], ctypes.byref(length))
        return take_bytes(content, length.value)

    def save(self, path: Path) -> None:
        """Writes a table as .csv or .xlsx, a picture as .svg, or the planner's page as .html.

        It refuses to replace a file that the schedule was made from.
        """
        extension = os.path.splitext(os.fsdecode(text(path, "path")))[1].lower()
        if extension not in FORMS:
            raise InputError(f"{path}: the name must end in .csv, .xlsx, .svg or .html")
        spare(self._owner.inputs, path)
        spare(() if extension in (".csv", ".xlsx") else self._frozen, path)
        content = self._render(extension)
        with open(path, "wb") as file:
            file.write(content)

    def __repr__(self) -> str:
        struct, score = self._struct, self.score
        return (f"<{type(self).__name__} of {struct.job_count} jobs: wt_mean {score.wt_mean:.5g}, "
                f"f_mean {score.f_mean:.5g}, makespan {score.makespan:.6g}>")

    def _repr_svg_(self) -> Optional[str]:
        is_small = self._struct.operation_count <= MOST_OPERATIONS_AS_SVG
        return decode(self._render(".svg")) if is_small else None

    def _repr_html_(self) -> Optional[str]:
        try:
            return frame_for(decode(self._render(".html")), "Schedule")
        except InputError:  # this build has no pages
            return None


def simulate(instance: Table, policy: Policy, *, shop: Shop = None, seed: int = 1,
             engine: str = "jit", rollouts: Optional[int] = None, arrivals: Table = None,
             rollout_objective: Optional[str] = None, threads: Optional[int] = None,
             replan: Duration = None, replan_runs: Optional[int] = None,
             **reading: Any) -> Schedule:
    """Runs a policy on jobs, as ``jitshop simulate`` does.

    `instance` is a path, a DataFrame or a list of dicts, and `shop` a path or a dict. `reading`
    takes ``time_unit``, ``date_order``, ``start``, ``columns``, ``routings``, ``names``,
    ``now``, ``bookings``, ``due_time``, ``where`` and ``down``, like the flags.

    With `rollouts`, each decision's best options are tried on up to so many futures. Their orders
    are drawn from `arrivals`: a history, a `Fit`, or a scenario as a name, a file or a dict.
    With `replan`, such as ``"8h"``, the shop follows a new plan that often instead.
    """
    reading = {"shop": shop, **reading}
    ahead = Rollouts(rollouts, arrivals, rollout_objective, reading, replan=replan,
                     replan_runs=replan_runs)
    stop = new_stop()
    rules = ahead.add_to(handle_of(policy), stop)
    jobs = read_instance(instance, reading, rules)
    running = options(engine, threads, seed)

    def run() -> Handle:
        return Handle("schedule", call("schedule_create", jobs, rules, running), jobs,
                      inputs=jobs.inputs | rules.inputs)

    owner = LongCall(False, stop).run(run) if ahead.are_wanted else run()
    schedule = Schedule.__new__(Schedule)
    schedule._adopt(owner, jobs, owner.address)
    return schedule
