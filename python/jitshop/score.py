"""The objectives, which are all minimised."""

from typing import NamedTuple


class Score(NamedTuple):
    """A value for each objective: infinity for an unstable policy, and NaN if it is not known."""

    wt_mean: float  #: mean weighted tardiness
    t_max: float  #: maximum tardiness
    f_mean: float  #: mean flow time
    t_mean: float  #: mean tardiness
    tardy_share: float  #: share of jobs that are late, from 0 to 1
    f_max: float  #: maximum flow time
    wf_mean: float  #: mean weighted flow time
    makespan: float
    setup_total: float


OBJECTIVES: tuple[str, ...] = Score._fields


def score_of(struct: object) -> Score:
    return Score(*(getattr(struct, name) for name in OBJECTIVES))
