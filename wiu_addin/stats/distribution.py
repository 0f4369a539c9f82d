"""What every one-dimensional posterior can answer, and the estimates and intervals built on it."""

import math
from abc import ABC, abstractmethod
from typing import Literal

import numpy as np

from wiu_addin.stats.errors import UndefinedError, require_probability
from wiu_addin.stats.quadrature import bisect
from wiu_addin.stats.special import Array, exp_or_inf

Around = Literal["median", "mean", "peak", "shortest"]


class Distribution(ABC):
    """A continuous distribution. An interval around its peak presumes that it has only one."""

    __slots__ = ()

    @abstractmethod
    def log_density(self, x: float) -> float: ...

    @abstractmethod
    def probability(self, x: float, above: bool = False) -> float:
        """P(X < x), or P(X > x) if `above`."""

    @abstractmethod
    def quantile(self, p: float, above: bool = False) -> float:
        """The x with probability `p` below it, or above it if `above`."""

    @abstractmethod
    def mean(self) -> float: ...

    @abstractmethod
    def sd(self) -> float: ...

    @abstractmethod
    def peak(self) -> float: ...

    def density(self, x: float) -> float:
        return exp_or_inf(self.log_density(x))

    def densities(self, x: Array) -> Array:
        return np.array([self.density(point) for point in x.tolist()])

    def probabilities(self, x: Array, above: bool = False) -> Array:
        return np.array([self.probability(point, above) for point in x.tolist()])

    def quantiles(self, p: Array, above: bool = False) -> Array:
        return np.array([self.quantile(share, above) for share in p.tolist()])

    def median(self) -> float:
        return self.quantile(0.5)

    def variance(self) -> float:
        sd = self.sd()
        return sd * sd

    def estimate(self) -> float:
        """Oliphant's choice: the mean, or the peak where no mean exists."""
        try:
            return self.mean()
        except UndefinedError:
            return self.peak()

    def summary(self, level: float) -> tuple[float, float, float]:
        """The estimate, and the ends of the interval with equal tails."""
        return self.estimate(), *self.interval(level)

    def interval(self, level: float = 0.95, around: Around = "median") -> tuple[float, float]:
        """An interval that holds `level`, with equal areas on both sides of a centre."""
        require_probability("level", level)
        if around == "median":
            tail = (1 - level) / 2
            return self.quantile(tail), self.quantile(tail, above=True)
        if around == "shortest":
            return self._shortest_interval(level)
        centre = self.mean() if around == "mean" else self.peak()
        below = self.probability(centre) - level / 2
        above = self.probability(centre, above=True) - level / 2
        if above <= 0:
            raise UndefinedError(
                f"Equal areas beside the {around} hold at most {2 * above + level:.4g}, so lower "
                'the level or use "median".'
            )
        if below <= 0:  # Oliphant, section 4.5.4
            return 0.0, self.quantile(level)
        return self.quantile(below), self.quantile(above, above=True)

    def _shortest_interval(self, level: float) -> tuple[float, float]:
        """The shortest interval has the same density at both ends."""
        outside = 1 - level

        def ends(log_odds: float) -> tuple[float, float]:
            below, above = (outside / (1 + math.exp(s)) for s in (-log_odds, log_odds))
            return self.quantile(below), self.quantile(above, above=True)

        def excess_at_lower(log_odds: float) -> float:
            lower, upper = ends(log_odds)
            return self.log_density(lower) - self.log_density(upper)

        lowest = -660.0  # these distributions lean to the right, so the root is below 0
        if self.peak() == 0 or excess_at_lower(lowest) >= 0:
            return 0.0, self.quantile(level)
        return ends(bisect(excess_at_lower, lowest, 0.0))
