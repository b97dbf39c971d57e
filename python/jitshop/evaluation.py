"""Scoring policies on scenarios or files of jobs."""

import ctypes
import reprlib
from collections.abc import Collection, Mapping, Set
from typing import TYPE_CHECKING, Any, Iterable, Optional, Sequence, Union, overload

from . import _structs
from ._arguments import (Duration, Files, Shop, Table, optional_module, options, read_config, warn,
                         whole)
from ._calls import LongCall, Progress, ProgressChoice, new_stop
from ._library import Exclusive, Handle, InputError, InputNote, call, call_for_text
from ._rollouts import Rollouts
from .policy import Policy, handle_of
from .score import OBJECTIVES, Score, score_of

if TYPE_CHECKING:
    import numpy
    from numpy.typing import NDArray

LIMITS = ("warmup_jobs", "measured_jobs", "max_jobs_in_shop", "max_arrivals")

# A Policy, or the formulas of its two rules.
PolicyLike = Union[Policy, Sequence[str]]


def handles_of(policies: Iterable[PolicyLike], routing: str) -> list[Handle]:
    handles = []
    for i, policy in enumerate(policies):
        if not isinstance(policy, Policy):
            is_pair = isinstance(policy, Collection) and len(policy) == 2
            if not is_pair or isinstance(policy, (str, Set, Mapping)):
                raise TypeError(f"expected a list of policies, or of pairs of formulas; item {i} "
                                f"is {reprlib.repr(policy)}")
            jsr, mar = policy
            try:
                policy = Policy(jsr, mar, routing)
            except InputError as error:
                raise InputError(f"pair {i}: {error}") from None
        handles.append(handle_of(policy))
    return handles


class Evaluator:
    """Scores many policies on the same jobs, for a search of your own.

    It keeps its instances, compiled rules and scores from call to call, and uses all cores::

        evaluator = Evaluator(scenarios="dfjss-85", objectives=["f_mean"])
        evaluator([("-PT", "-WIQ"), ("W/PT", "-WQT")])  # an array of shape (2, 1)

    `scenarios` is ``"training"`` (the default), ``"test"``, a name, a file, a dict or a list.
    `instance` takes jobs in their place, as for `train`. `keys` say how those are read, or are
    among ``warmup_jobs``, ``measured_jobs``, ``max_jobs_in_shop`` and ``max_arrivals``.
    `routing` is that of pairs of formulas. `rollouts`, `replan` and `arrivals` are as for
    `simulate`, and a scenario has its own arrivals.
    """

    def __init__(self, scenarios: Any = None, *, instance: Table = None, shop: Shop = None,
                 objectives: Union[str, Sequence[str]] = OBJECTIVES[:3], replications: int = 1,
                 routing: str = "push", seed: int = 1, engine: str = "jit",
                 threads: Optional[int] = None, rollouts: Optional[int] = None,
                 arrivals: Table = None, rollout_objective: Optional[str] = None,
                 replan: Duration = None, replan_runs: Optional[int] = None, **keys: Any) -> None:
        for key in keys.keys() - {*_structs.READING_KEYS, *LIMITS}:
            raise TypeError(f"unexpected keyword argument {key!r}")
        self.objectives = (objectives,) if isinstance(objectives, str) else tuple(objectives)
        for name in set(self.objectives) - set(OBJECTIVES):
            raise InputError(f"no objective is named {name!r}; they are {', '.join(OBJECTIVES)}")
        self.replications = whole(replications, "replications", 1)
        self.routing = routing
        if arrivals is not None and instance is None:
            raise InputError("a scenario has its own arrivals, so leave out arrivals")
        reading = {key: value for key, value in keys.items() if key not in LIMITS}
        self._rollouts = Rollouts(rollouts, arrivals, rollout_objective, {"shop": shop, **reading},
                                  replan=replan, replan_runs=replan_runs)
        holdout = None if instance is None else 0
        with Files() as files:
            config = read_config(files, None, instance,
                                 {"scenarios": scenarios, "shop": shop, "holdout": holdout, **keys})
        self._stop = new_stop()
        address = call("evaluator_create", config, options(engine, threads, seed), self._stop)
        handle = Handle("evaluator", address, config, self._stop)
        self._evaluator = Exclusive("evaluator", handle)
        notes = call_for_text("evaluator_notes", handle, self.replications > 1)
        warn(files.tidy(notes), InputNote)

    def _run(self, policies: Iterable[PolicyLike], first: int, progress: ProgressChoice,
             with_notes: bool = False) -> Any:
        """A search meets unstable policies all the time, so only `evaluate` wants the notes."""
        handles = [self._rollouts.add_to(each) for each in handles_of(policies, self.routing)]
        addresses = (ctypes.c_void_p * len(handles))(*(handle.address for handle in handles))
        scores = (_structs.Score * len(handles))()
        long_call = LongCall(progress, self._stop)

        def note(share: float, context: object) -> None:
            long_call.latest = Progress(share, int(share * len(handles)), {})

        how = _structs.Evaluation(whole(self.replications, "replications", 1),
                                  whole(first, "first_replication", 0), _structs.OnEvaluation(note))
        with self._evaluator.use() as evaluator:
            long_call.run(lambda: call("evaluator_run", evaluator, addresses, len(handles),
                                       ctypes.byref(how), scores) and None)
            if with_notes:
                warn("".join({call_for_text("run_warnings", handle, evaluator): None
                              for handle in handles}))
                warn(call_for_text("score_notes", evaluator, addresses, len(handles), scores),
                     InputNote)
        return scores

    def __call__(self, policies: Iterable[PolicyLike], *, first_replication: int = 0,
                 progress: ProgressChoice = False) -> "NDArray[numpy.float64]":
        """A row for each policy and a column for each objective. Unstable policies get infinity.

        Another `first_replication` gives other jobs. `evaluate` begins at 0.
        """
        module = optional_module("numpy")
        scores = self._run(policies, first_replication, progress)
        width = ctypes.sizeof(_structs.Score) // ctypes.sizeof(ctypes.c_double)
        values: "NDArray[numpy.float64]" = module.frombuffer(bytes(scores)).reshape(-1, width)
        return values[:, [OBJECTIVES.index(name) for name in self.objectives]]

    def scores(self, policies: Iterable[PolicyLike], *, first_replication: int = 0,
               progress: ProgressChoice = False) -> list[Score]:
        """The same with all objectives, and without NumPy."""
        return [score_of(score) for score in self._run(policies, first_replication, progress)]

    def close(self) -> None:
        """Frees its memory now. Leaving a ``with`` block does so too."""
        self._evaluator.close()

    def __enter__(self) -> "Evaluator":
        return self

    def __exit__(self, *details: object) -> None:
        self.close()


@overload
def evaluate(policies: Policy, scenarios: Any = None, *, replications: int = 10,
             first_replication: int = 0, progress: ProgressChoice = None,
             **keys: Any) -> Score: ...


@overload
def evaluate(policies: Iterable[PolicyLike], scenarios: Any = None, *, replications: int = 10,
             first_replication: int = 0, progress: ProgressChoice = None,
             **keys: Any) -> list[Score]: ...


def evaluate(policies: Union[Policy, Iterable[PolicyLike]], scenarios: Any = None, *,
             replications: int = 10, first_replication: int = 0, progress: ProgressChoice = None,
             **keys: Any) -> Union[Score, list[Score]]:
    """A policy's mean score on unseen jobs, as ``jitshop evaluate`` gives it.

    A front or a list gives a list of scores. The other arguments are those of `Evaluator`.
    """
    # The default was not asked for, so it gets no note where replications change nothing.
    asked = 1 if whole(replications, "replications", 1) == 10 else replications
    with Evaluator(scenarios, replications=asked, **keys) as evaluator:
        evaluator.replications = replications
        found = evaluator._run([policies] if isinstance(policies, Policy) else policies,
                               first_replication, progress, with_notes=True)
    scores = [score_of(score) for score in found]
    return scores[0] if isinstance(policies, Policy) else scores
