"""Evolving a front."""

from typing import Any, Optional

from . import _structs
from ._arguments import Duration, Files, Path, Shop, Table, options, read_config, warn, whole
from ._calls import Interrupted, LongCall, Progress, ProgressChoice, new_stop
from ._library import Handle, InputError, InputNote, call, call_for_text, decode, get
from .front import Front, front_of
from .score import OBJECTIVES


def try_rollouts(front: Front, config: Handle, futures: int, running: Any) -> None:
    """The front is the result of a long call, so no failure here may lose it."""
    stop = new_stop()
    try:
        LongCall(False, stop).run(
            lambda: bool(call("front_try_rollouts", front._handle, config, futures, running, stop)))
    except Interrupted:
        raise Interrupted(front) from None
    except InputError as error:
        warn(str(error))
    if front.rollouts and not front.rollouts.is_clear:
        warn("rollouts bring no clear gain here; the front's `rollouts` has the figures", InputNote)


def train(config: Optional[Path] = None, *, instance: Table = None, shop: Shop = None,
          time: Duration = None, progress: ProgressChoice = None, engine: str = "jit",
          threads: Optional[int] = None, rollouts: Optional[int] = None, **keys: Any) -> Front:
    """Evolves policies, as ``jitshop train`` does, but writes no files.

    `config` is a JSON file or a preset, and `keys` change its keys, as in ``seed=7`` or
    ``objectives=["wt_mean", "f_mean"]``. `instance` is a path, a DataFrame, a list of dicts, or a
    list of those. `time`, such as ``"5m"``, replaces the config's limits. With `rollouts`, it
    then measures what so many futures gain, outside that time. That is the front's `rollouts`.

    Ctrl-C raises `Interrupted`, whose `result` is the front so far.
    """
    running = options(engine, threads)
    futures = 0 if rollouts is None else whole(rollouts, "rollouts", 0)
    with Files() as files:
        read = read_config(files, config, instance, {"shop": shop, "time": time, **keys})
        warn(files.tidy(call_for_text("training_notes", read)), InputNote)
    names = (get("config_objective", read, i) for i in range(len(OBJECTIVES)))
    objectives = [decode(name) for name in names if name]
    stop = new_stop()
    long_call = LongCall(progress, stop)

    def note(report: Any, context: object) -> bool:
        now = report.contents
        best = {name: getattr(now.best, name) for name in objectives}
        long_call.latest = Progress(now.share_done, now.evaluations, best)
        return True

    callback = _structs.OnTraining(note)
    front = long_call.run(lambda: front_of(
        Handle("front", call("config_train", read, running, stop, callback, None),
               inputs=read.inputs)))
    if futures > 0:
        try_rollouts(front, read, futures, running)
    warn(decode(get("front_warnings", front._handle)))
    return front
