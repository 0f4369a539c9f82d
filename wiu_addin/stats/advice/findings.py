"""What a check can find. An index counts the values that were checked, from 0."""

from typing import Literal, NamedTuple


class Total(NamedTuple):
    at: int
    kind: Literal["sum", "average"]
    is_followed: bool
    """By another total."""


class Counter(NamedTuple):
    first: float
    last: float


class Coarse(NamedTuple):
    kind: Literal["same", "two", "noise"]
    commonest: float
    times: int


class Outliers(NamedTuple):
    at: tuple[int, ...]
    """The farthest first."""


class Skew(NamedTuple):
    log_likelihood_ratio: float


class Drift(NamedTuple):
    kind: Literal["rise", "fall", "step", "neighbours"]
    at: int | None = None
    """For a step, the first value after it."""
    is_sorted: bool = False


class PriorConflict(NamedTuple):
    in_mean: bool
    spread: Literal["wider", "tighter"] | None
    """How the data compare with the prior, if they conflict with it."""


Finding = Total | Counter | Coarse | Outliers | Skew | Drift | PriorConflict
