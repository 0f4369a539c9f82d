"""What the functions that compare groups share."""

from collections.abc import Sequence

from wiu_addin.cells.arguments import Data
from wiu_addin.cells.readings import Readings
from wiu_addin.stats.errors import (
    UndefinedError,
)
from wiu_addin.stats.normal_gamma import NormalGamma
from wiu_addin.stats.sample import Sample
from wiu_addin.stats.student_t import StudentT

DATA1 = Data("data1", "The measurements of the first group.")
# Two values give a Cauchy posterior, and a difference of Cauchy variables is Cauchy too.
CAUCHY_GROUPS = ((7.0, 9.0), (3.0, 7.0))


def common_origin(groups: Sequence[Readings]) -> float:
    """The tightest group's mean. Measured from it, close means keep the digits of their gap."""
    samples = (group.sample for group in groups if group.values.size)
    return min(samples, key=lambda sample: sample.sum_of_squares, default=Sample(0, 0, 0)).mean


def true_mean_of(name: str, belief: NormalGamma) -> StudentT:
    try:
        return belief.true_mean()
    except UndefinedError as problem:
        reason = str(problem)
        raise UndefinedError(f"In {name}, {reason[0].lower()}{reason[1:]}") from None
