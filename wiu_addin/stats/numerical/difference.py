"""The difference of two independent tabulated variables."""

import math
from collections.abc import Callable

import numpy as np
from numpy.polynomial import legendre

from wiu_addin.stats.errors import UndefinedError
from wiu_addin.stats.numerical import panels
from wiu_addin.stats.numerical.curve import Curve
from wiu_addin.stats.numerical.searched import Searched, Sides
from wiu_addin.stats.special import Array

_NODES, _WEIGHTS = legendre.leggauss(6)


class CurveDifference(Searched):
    """X1 - X2. Every integral runs over the narrower variable, on panels that resolve both.

    Neither's tails may fall more slowly than distance^-`tail_power`.
    """

    def __init__(self, first: Curve, second: Curve, tail_power: float = math.inf) -> None:
        self._tail_power, self.smallest_tail = tail_power, first.smallest_tail
        lows, medians, highs = np.transpose(
            [curve.at_scores(np.array([-1.0, 0.0, 1.0])) for curve in (first, second)]
        )
        widths = np.maximum((highs - lows) / 2, 1e-15 * np.abs(medians))
        super().__init__(medians[0] - medians[1], math.hypot(*widths))
        self._gap = first.centre - second.centre
        self._sign = 1 if widths[0] >= widths[1] else -1
        self._wide, self._narrow = (first, second)[:: self._sign]
        self._wide_edges, self._narrow_edges = _edges(self._wide), _edges(self._narrow)

    def heights(self, x: Array) -> Array:
        return np.array([self._average(self._wide.offset_densities, point) for point in x])

    def tails(self, x: Array, above: Sides) -> Array:
        def tail(point: float, side: bool) -> float:
            return self._average(lambda y: self._wide.offset_probabilities(y, side), point)

        return np.array(list(map(tail, x, above == (self._sign > 0))))

    def probability_within(self, margin: float) -> float:
        """P(|X1 - X2| < margin)."""
        ends = np.array([-margin, margin])
        outer, inner = self.probabilities(ends, above=self._centre < 0).tolist()
        if abs(inner - outer) > 1e-2 * max(inner, outer):
            return float(abs(inner - outer))
        return margin * float(self.densities(margin * _NODES) @ _WEIGHTS)  # it would cancel

    def expected_losses(self) -> tuple[float, float]:
        """E max(X2 - X1, 0) and E max(X1 - X2, 0): the first is ∫ P(X1 < y) P(X2 > y) dy."""
        if self._tail_power < 1.5:  # nearer to 1, the loss lies beyond the tables' ends
            raise UndefinedError(
                "An expected loss needs at least three values in each group, so add values."
            )
        shift = -self._sign * self._gap
        y, weights = _rule(np.union1d(self._narrow_edges, self._wide_edges - shift))
        wide_ahead, narrow_ahead = (
            float(
                self._wide.offset_probabilities(y + shift, above)
                * self._narrow.offset_probabilities(y, not above)
                @ weights
            )
            for above in (True, False)
        )
        return (narrow_ahead, wide_ahead) if self._sign > 0 else (wide_ahead, narrow_ahead)

    def _average(self, of_wide: Callable[[Array], Array], x: float) -> float:
        """The average over the narrow variable, with the wide one where the difference is x."""
        shift = self._sign * (x - self._gap)
        own = self._narrow_edges
        y, weights = _rule(np.union1d(own, np.clip(self._wide_edges - shift, own[0], own[-1])))
        weights = weights * self._narrow.offset_densities(y)
        return float(of_wide(y + shift) @ weights / weights.sum())


def _edges(curve: Curve) -> Array:
    """Offsets from the centre, close enough together for a short rule that is linear in them."""
    quarters = np.unique(panels.split(curve.panels, 4))
    return curve.width * np.sinh(np.union1d(quarters, np.arange(quarters[0], quarters[-1], 0.7)))


def _rule(edges: Array) -> tuple[Array, Array]:
    spans = panels.between(edges)
    return panels.points(spans, _NODES).ravel(), (panels.half_widths(spans) * _WEIGHTS).ravel()
