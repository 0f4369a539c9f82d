"""Values with outliers: m + s · t(ν), where ν - 1 is exponential with mean 29 (Kruschke's BEST)."""

import math
from functools import cached_property

import numpy as np
from numpy.polynomial import chebyshev

from wiu_addin.stats.distribution import Distribution
from wiu_addin.stats.errors import DomainError, UndefinedError, UnsupportedError
from wiu_addin.stats.models.comparison import Comparison, CurveRatio
from wiu_addin.stats.models.grid import Axis, Layer, in_chunks, log_sums, settle
from wiu_addin.stats.models.normal import TOO_VAGUE
from wiu_addin.stats.models.posterior import (
    POWERS_OF_SD,
    Observations,
    Posterior,
    Quantity,
    remembered,
)
from wiu_addin.stats.normal_gamma import NormalGamma
from wiu_addin.stats.numerical import lattice, panels
from wiu_addin.stats.numerical.curve import Curve
from wiu_addin.stats.numerical.difference import CurveDifference
from wiu_addin.stats.numerical.distribution import Exponential
from wiu_addin.stats.quadrature import INACCURATE
from wiu_addin.stats.special import Array
from wiu_addin.stats.student_t import log_density_at_centre

MOST_VALUES = 10_000
MEAN_EXCESS_DF = 29.0

_BLOCK = 1.5
_KNOTS = chebyshev.chebpts1(16)
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_KNOTS, _KNOTS.size - 1))
_LARGEST_T = 250.0


def fit(data: Observations, prior: NormalGamma) -> "Robust":
    if data.is_censored:
        raise UnsupportedError(
            'The "robust" model takes no non-detects, so choose "normal" or "lognormal".'
        )
    if data.values.size > MOST_VALUES:
        raise DomainError(
            f'The "robust" model takes at most {MOST_VALUES:,} values and there are '
            f"{data.values.size:,}, so use fewer or another model."
        )
    return remembered(Robust, np.sort(data.values).tobytes(), prior)


class Robust(Posterior):
    """Inside, m is measured from `origin` in `unit`s, and t = log(s / unit)."""

    @np.errstate(all="ignore")
    def __init__(self, sorted_values: bytes, prior: NormalGamma) -> None:
        values = np.frombuffer(sorted_values)
        belief = prior.update(values)
        belief.require_enough_data()
        self.tail_power = 2 * belief.alpha
        self.origin, self.unit = _origin_and_unit(values, prior)
        x = (values - self.origin) / self.unit
        prior = prior._replace(
            mu=(prior.mu - self.origin) / self.unit if prior.kappa else 0.0,
            beta=prior.beta / self.unit / self.unit,
        )
        self._density = _Density(x, prior)
        t, v, reach = _box(x, prior, self._density.df_scale)
        heat = max(self.tail_power / 40, 1.0)
        self._grid = settle(self._density, 3 / math.sqrt(belief.kappa), reach, t, v, heat)

    def location(self) -> Curve:
        return self._location

    def spread(self, of: Quantity) -> Distribution:
        return Exponential(self.log_scale, self.unit, POWERS_OF_SD[of])

    def next_value(self) -> Distribution:
        return self._next_value

    def compared_with(self, other: "Robust") -> Comparison:
        tail_power = min(self.tail_power, other.tail_power)
        log_units = math.log(self.unit) - math.log(other.unit)
        return Comparison(
            lambda: CurveDifference(self._location, other._location, tail_power),
            lambda: CurveRatio(CurveDifference(self.log_scale, other.log_scale), log_units),
        )

    @np.errstate(all="ignore")
    def joint_density(self, m: Array, s: Array) -> Array:
        ms, rows = np.unique(np.clip((m - self.origin) / self.unit, -1e120, 1e120), False, True)
        ts, columns = np.unique(np.log(s) - math.log(self.unit), False, True)
        if ms.size * ts.size > 4 * m.size:  # the pairs are no table
            return np.concatenate([self.joint_density(*pair) for pair in np.c_[m, s][..., None]])
        v, logs = self._grid.v, np.empty((ms.size, ts.size))
        for part in in_chunks(ts.size, 16 * v.size):
            layer = self._density(np.clip(ts[part], -_LARGEST_T, _LARGEST_T), v)
            for chunk in in_chunks(ms.size, ts[part].size * v.size):
                logs[chunk, part] = log_sums(layer(ms[chunk]), 2)
        logs = np.nan_to_num(logs[rows, columns], nan=-np.inf) - self._log_total
        return np.exp(logs - np.log(s) - math.log(self.unit))

    @cached_property
    @np.errstate(all="ignore")
    def log_scale(self) -> Curve:
        """Of t."""
        grid = self._grid
        m, weights = grid.m_and_weights()

        def log_density(t: Array) -> Array:
            layer, log_weights = self._density(t, grid.v), np.log(weights)[:, None]
            chunks = in_chunks(m.size, t.size * grid.v.size)
            parts = [log_sums(log_sums(layer(m[c]), 2) + log_weights[c], 0) for c in chunks]
            return log_sums(np.array(parts), 0)

        # With so wide a width the axis is all but linear, as suits tails that are exponential.
        middle, width = (grid.t[0] + grid.t[-1]) / 2, grid.t[-1] - grid.t[0]
        first = panels.between(np.linspace(-1, 1, 6) * math.asinh(0.5))
        return Curve(lambda offsets: log_density(middle + offsets), middle, width, first)

    @cached_property
    @np.errstate(all="ignore")
    def _location(self) -> Curve:
        grid, unit = self._grid, self.unit
        return Curve(lambda m: self._log_m(m / unit), self.origin, grid.width * unit, grid.spans)

    @cached_property
    def _log_total(self) -> float:
        """Of the integral over m and t, of the sum over v."""
        m, weights = self._grid.m_and_weights()
        step = self._grid.t[1] - self._grid.t[0]
        return float(log_sums(self._log_m(m) + np.log(weights * step), 0))

    def _log_m(self, m: Array) -> Array:
        grid = self._grid
        layer, chunks = self._density(grid.t, grid.v), in_chunks(m.size, grid.t.size * grid.v.size)
        return np.concatenate([log_sums(layer(m[chunk]), (1, 2)) for chunk in chunks])

    @cached_property
    @np.errstate(all="ignore")
    def _next_value(self) -> Curve:
        """For each node m, the density of next - m is tabulated against its size."""
        grid = self._grid
        least, most = np.exp(grid.t[[0, -1]])
        reach = float(np.abs(grid.m_and_weights()[0]).max()) + 10 * most + math.exp(panels.DEPTH)
        knots = np.arange(-0.3, math.asinh(2 * reach / least) + 0.3, 0.1)
        m, table = self._errors_by_m(least * np.sinh(knots))
        starts = (np.arange(m.size, dtype=np.intp) * knots.size)[:, None]

        def log_density(offsets: Array) -> Array:
            def part(x: Array) -> Array:
                indices, weights = lattice.stencil(knots, np.arcsinh(np.abs(x - m) / least))
                return log_sums(np.einsum("xmk,xmk->xm", table.take(starts + indices), weights), 1)

            x = offsets[:, None] / self.unit
            return np.concatenate([part(x[chunk]) for chunk in in_chunks(x.size, 6 * m.size)])

        end = math.asinh(reach)
        return Curve(log_density, self.origin, self.unit, panels.ladder_between(-end, end))

    def _errors_by_m(self, sizes: Array) -> tuple[Array, Array]:
        """Nodes that lie closer together than s, and the log density of each with each error."""
        grid, log_total = self._grid, self._log_total
        df = self._density.df(grid.v)
        log_centres = np.array([log_density_at_centre(each) for each in df.tolist()])
        for _ in range(12):
            m, weights = grid.m_and_weights()
            if m.size * sizes.size > 4e6:
                break
            table, lumpy = np.zeros((m.size, sizes.size)), np.zeros(m.size)
            for part in in_chunks(grid.t.size, df.size * sizes.size // 8):
                t = grid.t[part]
                layer, s = self._density(t, grid.v), np.exp(t)
                kernel = np.log1p((sizes / s[:, None, None]) ** 2 / df[:, None])
                kernel = (log_centres - t[:, None])[..., None] - (df[:, None] + 1) / 2 * kernel
                kernel = np.exp(np.maximum(kernel, -300.0)).reshape(-1, sizes.size)
                for chunk in in_chunks(m.size, t.size * df.size):
                    logs = layer(m[chunk]) + (np.log(weights[chunk]) - log_total)[:, None, None]
                    masses = np.exp(np.maximum(logs, -300.0)) * (grid.t[1] - grid.t[0])
                    table[chunk] += masses.reshape(len(masses), -1) @ kernel
                    lumpy[chunk] += (masses.sum(axis=2) * (weights[chunk, None] > s)).sum(axis=1)
            if lumpy.sum() < 1e-5:
                return m, np.log(table)
            by_panel = lumpy.reshape(-1, panels.ORDER).sum(axis=1)
            rough = by_panel > 1e-6 / by_panel.size
            spans = np.concatenate((grid.spans[~rough], panels.split(grid.spans[rough], 3)))
            grid = grid._replace(spans=spans)
        raise DomainError(INACCURATE)


class _Density:
    """The unnormalised log density of m, t and v, where ν = 1 + df_scale · exp(v - exp(-v)).

    The values enter only through Σ log(1 + (x - m)² / e^2r), with r = log(s √ν). That is smooth
    in r, so it is summed at a few knots in each block of r and interpolated between them.
    """

    def __init__(self, x: Array, prior: NormalGamma) -> None:
        self._size, self._prior = x.size, prior
        self._x, counts = np.unique_counts(x)
        self._counts = counts.astype(float)
        self.df_scale = 4 / (20 + float(np.log1p(np.abs(x)).sum()))

    def df(self, v: Array) -> Array:
        return 1 + self.df_scale * np.exp(v - np.exp(-v))

    def __call__(self, t: Array, v: Array) -> Layer:
        mu, kappa, alpha, beta = self._prior
        df, precision = self.df(v), np.exp(-2 * t)[:, None]
        of_v = self._size * np.array([log_density_at_centre(each) for each in df.tolist()])
        of_v += v - np.exp(-v) + np.log1p(np.exp(-v)) - df / MEAN_EXCESS_DF
        rest = of_v - (self._size + 2 * alpha + 1) * t[:, None] - beta * precision

        place = ((t[:, None] + np.log(df) / 2) / _BLOCK).ravel()
        order = np.argsort(place)
        blocks, starts = np.unique(np.floor(place[order]), return_index=True)
        basis = chebyshev.chebvander(2 * (place[order] % 1) - 1, _KNOTS.size - 1) @ _TO_SERIES
        basis *= -(df[order % df.size, None] + 1) / 2
        bases, back = np.split(basis.T, starts[1:], axis=1), np.argsort(order)
        shrinks = np.exp(-2 * _BLOCK * (blocks[:, None] + (_KNOTS + 1) / 2)).ravel()

        def layer(m: Array) -> Array:
            sums = self._sums(m, shrinks).reshape(m.size, blocks.size, -1)
            logs = np.hstack([sums[:, block] @ basis for block, basis in enumerate(bases)])
            logs = logs.take(back, axis=1).reshape(m.size, *rest.shape)
            logs += rest
            if kappa:
                logs -= kappa / 2 * ((m - mu) ** 2)[:, None, None] * precision
            return logs

        return layer

    def _sums(self, m: Array, shrinks: Array) -> Array:
        sums = np.empty((m.size, shrinks.size))
        for chunk in in_chunks(m.size, shrinks.size * self._x.size + 1):
            squares = (m[chunk, None, None] - self._x) ** 2
            for part in in_chunks(shrinks.size, squares.size + 1):
                terms = squares * shrinks[part, None]
                np.log1p(np.minimum(terms, 1e300, out=terms), out=terms)
                sums[chunk, part] = np.einsum("mrx,x->mr", terms, self._counts)
        return sums


def _origin_and_unit(values: Array, prior: NormalGamma) -> tuple[float, float]:
    """The median, with the prior's mu counted kappa times, and a rough s."""
    points = np.append(values, prior.mu)
    weights = np.append(np.ones(values.size), prior.kappa)
    order = np.argsort(points)
    reached = np.cumsum(weights[order])
    origin = float(points[order][np.searchsorted(reached, reached[-1] / 2)])
    distances = np.abs(values - origin)
    distances = np.sort(distances[distances > 0])
    unit = float(distances[(distances.size - 1) // 2]) if distances.size else 0.0
    floor = math.sqrt(prior.beta) / math.sqrt(prior.alpha + values.size / 2)
    return origin, max(unit, floor) or abs(prior.mu - origin)


def _box(x: Array, prior: NormalGamma, df_scale: float) -> tuple[Axis, Axis, float]:
    """The ranges of t and v and the largest |m|, beyond which nothing can matter."""
    size, depth = x.size, panels.DEPTH + 2
    power = size + 2 * prior.alpha
    extent = max(float(np.abs(x).max(initial=0)), abs(prior.mu))
    widest = max(2 * extent, math.sqrt(prior.beta / power), abs(prior.mu) * math.sqrt(prior.kappa))
    low, high = _lowest_t(x, prior), math.log(widest) + depth / power + 2
    if max(high, -low) > _LARGEST_T:
        raise DomainError(
            TOO_VAGUE
            if power < 1
            else 'The values lie too far apart for "robust", so correct or remove the farthest.'
        )
    around = 10 / math.sqrt(prior.kappa) if prior.kappa else math.inf
    if size:
        around = min(around, 10 * math.exp(depth / (2 * size - 1)))
    most_df = MEAN_EXCESS_DF * (depth + 3 * math.sqrt(size / MEAN_EXCESS_DF))
    return (
        Axis(low, high, 1 / math.sqrt(2.6 * power + 10)),
        Axis(-2.9, math.log(most_df / df_scale), 1 / math.sqrt(6 + 0.12 * size)),
        extent + around * math.exp(high),
    )


def _lowest_t(x: Array, prior: NormalGamma) -> float:
    """Once s is so small that no m is near more than k values, the density of t falls at least as
    s^(n - 2k - 2 alpha). A beta above 0 cuts it off sooner."""
    mu, kappa, alpha, beta = prior
    size, depth, bounds = x.size, panels.DEPTH + 2, []
    if beta:
        bounds.append(math.log(beta / (size + 2 * alpha + 2 * depth)) / 2)
    ties = int(np.unique_counts(x).counts.max(initial=0))
    gaps = {k: float((x[k:] - x[:-k]).min()) for k in (ties, size // 4) if 0 < ties <= k < size}
    if kappa and (apart := np.abs(x - mu)[x != mu]).size:  # as s shrinks, m is held at mu
        held = float(apart.min()) * min(math.sqrt(kappa) / 8, 1)
        gaps[size - apart.size] = max(held, gaps.get(size - apart.size, 0))
    for k, gap in gaps.items():
        if (power := size - 2 * k - 2 * alpha) > 0:
            bounds.append(math.log(gap) - 3 - depth / power)
    if not bounds:
        raise UndefinedError(
            'Over half the values are the same, so "robust" would put the SD at 0: choose another '
            "model, or give a prior."
        )
    return max(bounds)
