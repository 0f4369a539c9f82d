"""Distributions that are worked out over arrays, and are summed up by their median."""

import math
from abc import abstractmethod
from typing import NoReturn

import numpy as np
from numpy.typing import NDArray
from scipy import special

from wiu_addin.stats.distribution import Around, Distribution
from wiu_addin.stats.errors import DomainError, UnsupportedError, require_probability
from wiu_addin.stats.quadrature import INACCURATE
from wiu_addin.stats.special import Array

Sides = NDArray[np.bool_]

_STENCIL = np.array([-1.0, 0.0, 1.0])
_MOST_STEPS = 200


class Numerical(Distribution):
    """Only the median and equal tails are offered, since a mean often does not exist."""

    smallest_tail = 1e-250
    """Quantiles that lie farther out are refused."""

    @abstractmethod
    def densities(self, x: Array) -> Array: ...

    @abstractmethod
    def probabilities(self, x: Array, above: bool = False) -> Array: ...

    @abstractmethod
    def at_scores(self, scores: Array) -> Array:
        """The quantiles that have as much below them as a standard normal has below `scores`."""

    def density(self, x: float) -> float:
        return float(self.densities(np.array([x]))[0])

    def log_density(self, x: float) -> float:
        density = self.density(x)
        return math.log(density) if density else -math.inf

    def probability(self, x: float, above: bool = False) -> float:
        return float(self.probabilities(np.array([x]), above)[0])

    def quantile(self, p: float, above: bool = False) -> float:
        require_probability("p", p)
        return float(self.quantiles(np.array([p]), above)[0])

    def quantiles(self, p: Array, above: bool = False) -> Array:
        self._require_within_reach(float(np.minimum(p, 1 - p).min()))
        return self.at_scores(-special.ndtri(p) if above else special.ndtri(p))

    def summary(self, level: float) -> tuple[float, float, float]:
        require_probability("level", level)
        self._require_within_reach(tail := (1 - level) / 2)
        lower, median, upper = self.at_scores(-special.ndtri(tail) * _STENCIL).tolist()
        return median, lower, upper

    def estimate(self) -> float:
        return self.median()

    def interval(self, level: float = 0.95, around: Around = "median") -> tuple[float, float]:
        if around != "median":
            raise UnsupportedError(
                "Only plain normal data have other intervals than that with equal tails, so leave "
                '"around" out.'
            )
        return self.summary(level)[1:]

    def mean(self) -> NoReturn:
        raise UnsupportedError(ONLY_THE_MEDIAN)

    sd = peak = mean

    def _require_within_reach(self, tail: float) -> None:
        if tail < 0.999 * self.smallest_tail:
            raise DomainError(
                f"Tails below {self.smallest_tail:g} cannot be found accurately for this model and "
                "these data, so ask for a less extreme probability."
            )


ONLY_THE_MEDIAN = (
    'Only plain normal data have other estimates than the posterior median, so leave "kind" out.'
)


class Searched(Numerical):
    """A distribution whose quantiles are found by searching its tails.

    `centre` and `width` need only be rough, and no quantile is sought outside `bounds`.
    """

    bounds = (-1e300, 1e300)

    def __init__(self, centre: float, width: float) -> None:
        self._centre, self._width = centre, width
        self._found: dict[bytes, Array] = {}

    @abstractmethod
    def tails(self, x: Array, above: Sides) -> Array:
        """For each x, the probability below it or above it."""

    def probabilities(self, x: Array, above: bool = False) -> Array:
        outward = x > self._centre
        tails = np.minimum(self.tails(x, outward), 1.0)
        return np.where(outward == above, tails, 1 - tails)

    def at_scores(self, scores: Array) -> Array:
        if scores.size > _STENCIL.size:
            return self._search(scores)
        key = scores.tobytes()
        if (found := self._found.get(key)) is None:
            if len(self._found) >= 16:
                self._found.clear()
            found = self._found[key] = self._search(scores)
        return found

    @np.errstate(all="ignore")
    def _search(self, scores: Array) -> Array:
        """Halley's method inside a bracket, on the normal score against u = asinh(distance)."""
        centre, width = self._centre, self._width
        least, most = np.clip(np.arcsinh((np.array(self.bounds) - centre) / width), -700, 700)
        u = np.clip(np.arcsinh(scores), least, most)
        low, high = np.full(u.size, -np.inf), np.full(u.size, np.inf)
        spacing, reach = np.full(u.size, 1e-4), 2.0
        found, sought = np.empty(u.size), np.arange(u.size, dtype=np.intp)
        for _ in range(_MOST_STEPS):
            x = centre + width * np.sinh(u[:, None] + spacing[:, None] * _STENCIL)
            before, miss, after = self._misses(x, scores[sought]).T
            low, high = np.where(miss < 0, u, low), np.where(miss < 0, high, u)
            rise, bend = (after - before) / 2, after - 2 * miss + before
            step = -spacing * miss / (rise - np.clip(miss * bend / rise / 2, -rise, rise / 2))
            close = (np.abs(miss) < 3e-4) & (rise > 1e-5) & (rise < 1e-3)
            close &= np.abs(step) < 10 * spacing
            ends = centre + width * np.sinh([low, high])
            cornered = (high - low < 1e-13) | (ends[1] - ends[0] <= 1e-15 * np.abs(ends[0]))
            done = close | (cornered & (high - low < 1)) | (low == most) | (high == least)
            found[sought[done]] = np.where(close, u + step, u)[done]
            if done.all():
                return centre + width * np.sinh(found)
            trusted = (low < u + step) & (u + step < high)
            step = np.clip(np.where(trusted, step, (low + high) / 2 - u), -reach, reach)
            u = np.clip(u + step, least, most)
            spacing = np.where(
                rise > 0, np.clip(1e-4 * spacing / rise, spacing / 30, 0.01), spacing
            )
            u, low, high, spacing, sought = (a[~done] for a in (u, low, high, spacing, sought))
            reach *= 1.5
        raise DomainError(INACCURATE)

    def _misses(self, x: Array, scores: Array) -> Array:
        """How far the normal score of each row of x lies above the wanted one."""
        above = np.repeat(scores > 0, x.shape[1])
        reached = special.ndtri(np.minimum(self.tails(x.ravel(), above), 1.0))
        return np.asarray(np.where(above, -reached, reached).reshape(x.shape) - scores[:, None])


class Exponential(Numerical):
    """X = (unit · e^Y)^power."""

    def __init__(self, exponent: Distribution, unit: float = 1.0, power: float = 1.0) -> None:
        self._exponent, self._unit, self._power = exponent, unit, power
        if isinstance(exponent, Numerical):
            self.smallest_tail = exponent.smallest_tail

    def densities(self, x: Array) -> Array:
        result, positive = np.zeros(x.size), x > 0
        if positive.any():
            heights = self._exponent.densities(self._exponents(x[positive]))
            with np.errstate(over="ignore"):
                result[positive] = heights / abs(self._power) / x[positive]
        return result

    def probabilities(self, x: Array, above: bool = False) -> Array:
        result, positive = np.full(x.size, float(above)), x > 0
        if positive.any():
            exponents = self._exponents(x[positive])
            result[positive] = self._exponent.probabilities(exponents, above == (self._power > 0))
        return result

    def at_scores(self, scores: Array) -> Array:
        if self._power < 0:
            scores = -scores
        if isinstance(self._exponent, Numerical):
            exponents = self._exponent.at_scores(scores)
        else:
            tails = zip(special.ndtr(-np.abs(scores)).tolist(), (scores > 0).tolist(), strict=True)
            exponents = np.array([self._exponent.quantile(*tail) for tail in tails])
        with np.errstate(all="ignore"):
            near = (self._unit * np.exp(exponents)) ** self._power
            far = np.exp(self._power * (exponents + math.log(self._unit)))
        return np.where(np.abs(exponents) < 1, near, far)

    def _exponents(self, x: Array) -> Array:
        return log_ratio(x ** (1 / self._power), self._unit)


def log_ratio(x: Array, unit: float) -> Array:
    """log(x / unit), with all its digits for x near the unit, and without overflow far from it."""
    near = np.log1p((np.clip(x, unit / 2, 2 * unit) - unit) / unit)
    return np.where((x > unit / 2) & (x < 2 * unit), near, np.log(x) - math.log(unit))
