"""Evolving a front."""

from typing import Any, Optional

from . import _structs
from ._arguments import Duration, Files, Path, Shop, Table, options, read_config, warn
from ._calls import LongCall, Progress, ProgressChoice, new_stop
from ._library import Handle, InputNote, call, call_for_text, decode, get
from .front import Front, front_of
from .score import OBJECTIVES


def train(config: Optional[Path] = None, *, instance: Table = None, shop: Shop = None,
          time: Duration = None, progress: ProgressChoice = None, engine: str = "jit",
          threads: Optional[int] = None, **keys: Any) -> Front:
    """Evolves policies, as ``jitshop train`` does, but writes no files.

    `config` is a JSON file or a preset, and `keys` change its keys, as in ``seed=7`` or
    ``objectives=["wt_mean", "f_mean"]``. `instance` is a path, a DataFrame, a list of dicts, or a
    list of those. `time`, such as ``"5m"``, replaces the config's limits.

    Ctrl-C raises `Interrupted`, whose `result` is the front so far.
    """
    running = options(engine, threads)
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
    warn(decode(get("front_warnings", front._handle)))
    return front
