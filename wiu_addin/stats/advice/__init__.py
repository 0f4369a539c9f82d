"""What a statistician would notice in the data before trusting a model.

The tests' levels add up to about 4% of false alarms on normal data.

>>> review([41.2, 44.8, 39.5, 431.0, 46.0])
Outliers(at=(3,))
"""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from wiu_addin.stats.advice.censored import Observed
from wiu_addin.stats.advice.digits import coarse, counter, total
from wiu_addin.stats.advice.drift import drift
from wiu_addin.stats.advice.findings import Finding, Outliers, Skew
from wiu_addin.stats.advice.outliers import FALSE_ALARMS, FEWEST, outliers
from wiu_addin.stats.advice.prior import prior_conflict
from wiu_addin.stats.errors import DomainError
from wiu_addin.stats.normal_gamma import OPEN_MINDED, NormalGamma
from wiu_addin.stats.sample import as_values, summarise
from wiu_addin.stats.special import Array

__all__ = ["Finding", "Model", "counter", "review", "total"]

Model = Literal["normal", "lognormal", "robust"]

# The lognormal must explain the values e to this power times better than the normal.
_SKEW_EVIDENCE = 3.0
_LEAST_SPREAD = 1e-150
_FAR_IN_LOGS, _SUSPECT_IN_LOGS = 0.01, 0.15


def review(
    data: ArrayLike,
    prior: NormalGamma = OPEN_MINDED,
    model: Model = "normal",
    below: ArrayLike = (),
    above: ArrayLike = (),
) -> Finding | None:
    """The gravest reason not to trust `model` for these values, in the order they were taken.

    `below` and `above` hold the limit of each further value that is known only to lie beyond one.
    """
    values, lower, upper = (np.asarray(part, float).ravel() for part in (data, below, above))
    everything = as_values(np.concatenate([values, lower, upper]))
    sides = np.repeat([-1.0, 1.0], [lower.size, upper.size])
    observed = Observed(values, everything[values.size :], sides)
    lowest = everything.min(initial=np.inf)
    if model == "lognormal" and lowest <= 0:
        raise DomainError(
            f"The lognormal model needs values above 0, but one is {lowest + 0.0:g}, so correct it "
            "or use another model."
        )
    if values.size >= FEWEST and (
        found := total(values) or counter(values) or coarse(np.sort(values))
    ):
        return found
    if model == "lognormal":
        observed = observed.logarithms()
    far = _outliers(observed)
    if model != "lognormal" and lowest > 0 and (skew := _skew(observed, far)):
        return skew
    if _are_a_stretch(far, observed.exact) and (step := drift(observed.exact)):
        return step
    if far and model != "robust":
        return Outliers(tuple(far))
    rest = observed.without(far)
    if drifting := drift(_pulled_in(observed.exact, rest.exact) if far else observed.exact):
        return drifting
    if prior == OPEN_MINDED or (sides.size and not _can_be_fitted(rest)):
        return None
    return prior_conflict(
        summarise(rest.completed(rest.fit()) if sides.size else rest.exact), prior
    )


def _can_be_fitted(observed: Observed) -> bool:
    return observed.exact.size > 1 and float(np.ptp(observed.exact)) > _LEAST_SPREAD


def _are_a_stretch(far: list[int], values: Array) -> bool:
    """Whether the outliers are the first or last few measurements, and not a code such as -999."""
    at_an_end = len(far) > 2 and len(far) in (max(far) + 1, values.size - min(far))
    return at_an_end and float(np.ptp(values[far])) > 0


def _pulled_in(values: Array, rest: Array) -> Array:
    """An outlier that the model allows for must not hide a drift."""
    return np.clip(values, rest.min(), rest.max())


def _outliers(observed: Observed, false_alarms: float = FALSE_ALARMS) -> list[int]:
    """Without their non-detects, values look tighter than they are, so those are filled in."""
    far = outliers(observed.exact, false_alarms)
    if not (far and observed.limits.size and _can_be_fitted(rest := observed.without(far))):
        return far
    filled = observed.completed(rest.fit())
    still_far = set(outliers(filled, false_alarms, made_up=observed.limits.size))
    return [index for index in far if index in still_far]


def _skew(observed: Observed, far: list[int]) -> Skew | None:
    """Logarithms fit far better, and not merely because they shrink a typo."""
    if observed.exact.size < FEWEST or (evidence := _lognormal_evidence(observed)) < _SKEW_EVIDENCE:
        return None
    rests_on_outliers = far and _lognormal_evidence(observed.without(far)) < _SKEW_EVIDENCE / 3
    level = _SUSPECT_IN_LOGS if rests_on_outliers else _FAR_IN_LOGS
    if far_in_logs := _outliers(observed.logarithms(), level):
        if set(far) & set(far_in_logs):
            return None
        if _lognormal_evidence(observed.without(far_in_logs)) < _SKEW_EVIDENCE:
            return None
    return Skew(evidence)


def _lognormal_evidence(observed: Observed) -> float:
    """The log of the ratio of the two models' highest likelihoods."""
    logs = observed.logarithms()
    if not _can_be_fitted(logs):
        return 0.0
    return logs.fit().log_likelihood - float(logs.exact.sum()) - observed.fit().log_likelihood
