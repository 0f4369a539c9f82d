"""Nodes on which a posterior of m, t = log s and a shape parameter v is integrated.

t and v lie on even lattices, where the trapezoid rule converges geometrically. m can have several
peaks at very different scales, so its panels are halved until they resolve every slice of t.

A narrow posterior in a wide box is found by cooling. Raised to a small power, the density is wide
enough for coarse lattices, and what matters of it contains all that matters at a higher power.
"""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from wiu_addin.stats.errors import DomainError
from wiu_addin.stats.numerical import panels
from wiu_addin.stats.quadrature import INACCURATE
from wiu_addin.stats.special import Array

Layer = Callable[[Array], Array]
"""From values of m, the log density as an array by m, t and v."""
LogDensity = Callable[[Array, Array], Layer]
"""From lattices of t and v."""

_CHUNK = 100_000
_MOST_CELLS = 2e8
_COOLING = 12.0


class Axis(NamedTuple):
    low: float
    high: float
    step: float
    """One that resolves the posterior itself."""

    def lattice(self, heat: float) -> Array:
        steps = math.ceil((self.high - self.low) / (self.step * math.sqrt(heat)))
        return np.linspace(self.low, self.high, max(steps, 12) + 1)

    def narrowed(self, lattice: Array, masses: Array) -> "Axis":
        kept = _what_matters(masses)
        return self._replace(low=lattice[kept][0], high=lattice[kept][-1])


class Grid(NamedTuple):
    """m = width · sinh(u), for u on the panels `spans`."""

    width: float
    spans: Array
    t: Array
    v: Array

    def m_and_weights(self) -> tuple[Array, Array]:
        u = panels.points(self.spans)
        weights = np.cosh(u) * panels.half_widths(self.spans) * panels.WEIGHTS
        return self.width * np.sinh(u).ravel(), self.width * weights.ravel()


def in_chunks(count: int, cells_each: int) -> Iterator[slice]:
    """Parts of a range, small enough to stay in the processor's cache."""
    size = max(_CHUNK // cells_each, 1)
    return (slice(start, start + size) for start in range(0, count, size))


def log_sums(logs: Array, axis: int | tuple[int, ...]) -> Array:
    """log Σ exp, which overwrites `logs`."""
    top = logs.max(axis=axis, keepdims=True)
    logs -= top
    np.exp(np.maximum(logs, -700.0, out=logs), out=logs)
    return np.asarray(np.log(logs.sum(axis=axis)) + top.squeeze(axis))


def settle(
    log_density: LogDensity, width: float, reach: float, t: Axis, v: Axis, heat: float
) -> Grid:
    """The grid for a density that lies within |m| < `reach` and the two axes' ranges."""
    end = math.asinh(reach / width)
    spans = panels.ladder_between(-end, end)
    for _ in range(40):
        grid = Grid(width, spans, t.lattice(heat), v.lattice(heat))
        spans, masses, by_t_and_v = _refine(log_density(grid.t, grid.v), grid, heat)
        by_t = by_t_and_v.sum(axis=1)
        spans = spans[_what_matters(masses, margin=int(heat > 1))]
        t, v = t.narrowed(grid.t, by_t), v.narrowed(grid.v, by_t_and_v.sum(axis=0))
        if heat > 1:
            heat = max(heat / _COOLING, 1.0)
        elif max(by_t[0], by_t[-1]) > 1e-11 * by_t.max():
            break
        elif _is_coarse(by_t_and_v):
            v = v._replace(step=0.6 * v.step)
        elif _is_coarse(by_t[None]):
            t = t._replace(step=0.6 * t.step)
        else:
            within = (t.low <= grid.t) & (grid.t <= t.high), (v.low <= grid.v) & (grid.v <= v.high)
            return Grid(width, spans, grid.t[within[0]], grid.v[within[1]])
    raise DomainError(INACCURATE)


def _what_matters(masses: Array, margin: int = 1) -> slice:
    kept = np.flatnonzero(masses > math.exp(-panels.DEPTH - 2) * masses.max())
    return slice(max(kept[0] - margin, 0), kept[-1] + margin + 1)


def _is_coarse(masses: Array) -> bool:
    """Whether every other node gives a much different sum, in a row that matters."""
    even, odd = masses[:, ::2].sum(axis=1), masses[:, 1::2].sum(axis=1)
    return bool((np.abs(even - odd) > 5e-3 * (even + odd) + 1e-11 * masses.sum()).any())


def _refine(layer: Layer, grid: Grid, heat: float) -> tuple[Array, Array, Array]:
    """The panels in order, the mass of each, and the masses by t and v."""
    tolerance = 1e-3 if heat == 1 else 0.03
    accepted: list[Array] = []
    log_masses: list[Array] = []
    spans, total, top, cells = grid.spans, np.zeros((grid.t.size, grid.v.size)), -math.inf, 0
    while spans.size:
        cells += len(spans) * panels.ORDER * total.size
        if cells > _MOST_CELLS or len(spans) * total.size > 5e6:
            raise DomainError(INACCURATE)
        chunks = in_chunks(len(spans), panels.ORDER * total.size)
        parts = [_survey(layer, grid.width, spans[chunk], heat) for chunk in chunks]
        tops, masses, errors = map(np.concatenate, zip(*parts, strict=True))
        if not np.isfinite(tops).all():
            raise DomainError(INACCURATE)
        total *= math.exp(top - (top := max(top, tops.max())))
        factors = np.exp(tops - top)[:, None]
        by_t = total.sum(axis=1) + (masses.sum(axis=2) * factors).sum(axis=0)
        allowed = tolerance * (by_t + 1e-2 * panels.SMALLEST_TAIL * by_t.max())
        rough = (errors * factors > allowed).any(axis=1)
        total += (masses[~rough] * factors[~rough, None]).sum(axis=0)
        accepted.append(spans[~rough])
        log_masses.append((tops + np.log(masses.sum(axis=(1, 2))))[~rough])
        spans = panels.split(spans[rough])
    spans = np.concatenate(accepted)
    order = np.argsort(spans[:, 0])
    return spans[order], np.exp(np.concatenate(log_masses)[order] - top), total


def _survey(layer: Layer, width: float, spans: Array, heat: float) -> tuple[Array, Array, Array]:
    """For each panel: a log factor, and in its unit the masses by t and v and the errors by t."""
    u = panels.points(spans)
    logs = layer(width * np.sinh(u).ravel())
    logs = logs.reshape(*u.shape, *logs.shape[1:])
    logs += np.log(np.cosh(u))[..., None, None]
    if heat > 1:
        logs /= heat
    tops = logs.max(axis=(1, 2, 3))
    logs -= tops[:, None, None, None]
    heights = np.exp(np.maximum(logs, -700.0, out=logs), out=logs)
    last_terms = np.einsum("pnt,nk->ptk", np.einsum("pntv->pnt", heights), panels.TO_SERIES[:, -2:])
    masses = np.einsum("pntv,n->ptv", heights, panels.WEIGHTS)
    return tops + np.log(panels.half_widths(spans)[:, 0]), masses, np.abs(last_terms).max(axis=2)
