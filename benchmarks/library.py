"""The mathematics against what SciPy or a plain loop would do."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy import integrate, stats

from benchmarks.measure import Row, costs, faster, seconds
from wiu_addin.functions import call
from wiu_addin.functions.gibbs import ROGERS
from wiu_addin.stats import gibbs

GROUPS = (6.0, 41.86, 3.07, 9.0, 38.0, 2.0)


def rows() -> Iterator[Row]:
    yield from _estimates()
    yield _advice()
    yield from _difference()
    yield _sampler()
    yield from _resampling()


def _values(count: int) -> list[float]:
    return list(np.random.default_rng(0).normal(40, 8, count).tolist())


def _estimates() -> Iterator[Row]:
    for count in (7, 1000):
        data = _values(count)
        own, theirs = seconds(
            partial(call, "BAYES_MVS", data), partial(stats.bayes_mvs, data), calls=50
        )
        yield faster(
            f"`BAYES_MVS` at {count:,} values", "`scipy.stats.bayes_mvs`", theirs / own, 20
        )


def _advice() -> Row:
    data = _values(500)
    own, plain = seconds(
        *(partial(call, name, data) for name in ("WIU_ADVICE", "BAYES_MVS")), calls=50
    )
    return costs("`WIU_ADVICE` at 500 values", "`BAYES_MVS`", own / plain, 10)


def _difference() -> Iterator[Row]:
    def by_quad() -> float:
        def integrand(x: float) -> float:
            return float(stats.t.pdf(x, *GROUPS[3:]) * stats.t.sf(x, *GROUPS[:3]))

        return float(integrate.quad(integrand, -np.inf, np.inf, epsabs=0, epsrel=1e-8)[0])

    ours = partial(call, "T3_DIFF_PROB", *GROUPS)
    np.testing.assert_allclose(np.array(ours()), by_quad(), 1e-8)
    own, theirs = seconds(ours, by_quad, calls=5)
    yield faster("exact `T3_DIFF_PROB`", "`quad` over `scipy.stats.t`, to 1e-8", theirs / own, 10)
    points = np.linspace(-12, 20, 200).tolist()
    curve, point = seconds(
        *(partial(call, "T3_DIFF_DENS", x, *GROUPS) for x in (points, 2.0)), calls=20
    )
    yield costs("a 200-point difference curve", "one point", curve / point, 20)


def _sampler() -> Row:
    n, mean, sd, mu0, sd0, shape, rate = ROGERS
    length, burn_in = 5000, 1000

    def plain_loop() -> list[tuple[float, float]]:
        generator, draws = np.random.default_rng(0), []
        for _chain in range(4):
            mu = mean
            for _ in range(burn_in + length):
                squares = (n - 1) * sd**2 + n * (mean - mu) ** 2
                precision = generator.gamma(shape + n / 2, 1 / (rate + squares / 2))
                variance = 1 / (n * precision + 1 / sd0**2)
                mu = generator.normal(
                    variance * (n * mean * precision + mu0 / sd0**2), math.sqrt(variance)
                )
                draws.append((mu, precision))
        return draws

    model = gibbs.IndependentModel(*ROGERS)
    own, theirs = seconds(partial(gibbs.sample, model, length, burn_in), plain_loop, rounds=15)
    return faster("`GIBBS_SUMMARY`'s sampling", "the papers' plain loop", theirs / own, 5)


def _resampling() -> Iterator[Row]:
    data = np.array(_values(10_000))

    def each_left_out() -> list[float]:
        return [np.delete(data, index).std(ddof=1) for index in range(data.size)]

    own, theirs = seconds(partial(call, "SD_ESTIMATE", data, "jackknife"), each_left_out, rounds=3)
    yield faster("the jackknife at n = 10,000", "leaving out each value in turn", theirs / own, 100)
    for count in (20, 1000):
        ours = partial(call, "SD_ESTIMATE", data[:count], "bootstrap", 10_000)
        sd = partial(np.std, ddof=1)
        scipys = partial(
            stats.bootstrap,
            (data[:count],),
            sd,
            n_resamples=10_000,
            vectorized=True,
            method="basic",
        )
        own, theirs = seconds(ours, scipys)
        yield faster(f"the bootstrap at n = {count:,}", "`scipy.stats.bootstrap`", theirs / own, 1)
