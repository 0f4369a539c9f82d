"""The models worked out from their definitions, sharing nothing with the product but NumPy."""

from functools import cached_property

import mpmath as mp
import numpy as np
from scipy import optimize, special, stats

OPEN_MINDED = (0, 0, -0.5, 0)


def gauss(edges, order=8):
    nodes, weights = np.polynomial.legendre.leggauss(order)
    edges = np.unique(edges)
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (nodes + 1)).ravel(), (half * weights).ravel()


def share_band(lower, upper, share):
    """The m that leave at most `share` outside the limits, by s, and the s at which none does."""

    def band(s):
        def excess(m):
            return special.ndtr((lower - m) / s) + special.ndtr((m - upper) / s) - share

        middle = (lower + upper) / 2
        if excess(middle) >= 0:
            return middle, middle
        edge = optimize.brentq(excess, lower - 40 * s, middle, xtol=1e-14 * s)
        return edge, lower + upper - edge

    return band, (upper - lower) / 2 / -special.ndtri(share / 2)


class Exact:
    """Normal values known exactly, in mpmath: m is normal given s, and 1/s² is gamma."""

    def __init__(self, values, prior=None, transform=mp.mpf):
        mu, kappa, alpha, beta = map(mp.mpf, prior or OPEN_MINDED)
        x = [transform(value) for value in values]
        n, mean = len(x), mp.fsum(x) / len(x)
        self.kappa, self.alpha = kappa + n, alpha + mp.mpf(n) / 2
        self.mu = (kappa * mu + n * mean) / self.kappa
        squares = mp.fsum((value - mean) ** 2 for value in x)
        self.beta = beta + (squares + kappa * n / self.kappa * (mean - mu) ** 2) / 2

    def average(self, of, breaks=()):
        """Of a function of s."""

        def integrand(t):
            z = self.beta * mp.exp(-2 * t)
            return 2 * mp.exp(self.alpha * mp.log(z) - z - log_gamma) * of(mp.exp(t))

        log_gamma, middle = mp.loggamma(self.alpha), mp.log(self.beta / self.alpha) / 2
        steps = [*np.arange(-3, 4, 0.25), 4, 5, 6, 8, 12, 20, 40]
        edges = [middle + step * min(1, 2 / mp.sqrt(self.alpha)) for step in steps]
        return mp.quad(integrand, sorted([*edges, *map(mp.log, breaks)]), method="gauss-legendre")

    def below(self, m, s):
        return mp.ncdf((m - self.mu) * mp.sqrt(self.kappa) / s)

    def density(self, m, s):
        return mp.npdf(m, self.mu, s / mp.sqrt(self.kappa))


class BruteForce:
    """Any model, by a fixed product rule on many panels: in log s, in m, and for robust in ν."""

    def __init__(self, values, prior=None, below=(), above=(), robust=False, t_range=(-8, 24)):
        self.values, self.prior = np.array(values, float), prior or OPEN_MINDED
        self.below, self.above, self.robust = below, above, robust
        self.t_range = t_range
        log_df, weights = gauss([0, 0.003, 0.02, 0.1, 0.4, 1.2, 2.5, 4, 5, 6, 7], 5)
        self.df = np.exp(log_df)
        self.log_df_weights = np.log(weights * self.df) + stats.expon.logpdf(self.df, 1, 29)

    def log_joint(self, m, s):
        """By m, and for robust by ν."""
        mu, kappa, alpha, beta = self.prior
        m = np.asarray(m, float)[:, None]
        total = -(2 * alpha + 2) * np.log(s) - (beta + kappa * (m - mu) ** 2 / 2) / s**2
        if self.robust:
            total = total + self.log_df_weights
            return sum((self._log_t((x - m) / s) - np.log(s) for x in self.values), total)
        total += stats.norm.logpdf(self.values, m, s).sum(axis=1, keepdims=True)
        total += special.log_ndtr((np.array(self.below) - m) / s).sum(axis=1, keepdims=True)
        return total + special.log_ndtr((m - np.array(self.above)) / s).sum(axis=1, keepdims=True)

    def _log_t(self, z):
        df = self.df
        return -special.betaln(df / 2, 0.5) - np.log(df) / 2 - (df + 1) / 2 * np.log1p(z * z / df)

    def _log_slice(self, s, band=(-np.inf, np.inf), factor=None):
        points = np.append(self.values, [*self.below, *self.above])
        anchors = np.quantile(points, [0, 0.5, 1]) if points.size > 8 else points
        anchors = np.append(anchors, self.prior[:1] if self.prior[1] else [])
        if not self.robust:
            fine = np.linspace(-12, 12, 97 if points.size < 100 else 385)
        else:
            fine = np.linspace(-1.5, 1.5, 7 if points.size < 10 else 25)
        rungs = np.concatenate((fine, 3.0 ** np.arange(1, 14), -(3.0 ** np.arange(1, 14))))
        edges = np.unique((np.unique(anchors)[:, None] + s * rungs).ravel())
        bins = np.floor((edges - edges[0]) / (s * (fine[1] - fine[0]) / 2))
        edges = edges[np.unique(bins, return_index=True)[1]]
        m, weights = gauss(np.clip(edges, *band), 6)
        if not m.size:
            return -np.inf
        weights = weights[:, None] * (factor(m[:, None], s) if factor else 1)
        return special.logsumexp(self.log_joint(m, s), b=weights) + np.log(s)

    @cached_property
    def _t_edges(self):
        t = np.arange(*self.t_range, 0.5)
        for _ in range(2):
            logs = np.array([self._log_slice(s) for s in np.exp(t)])
            first, last = np.flatnonzero(logs > logs.max() - 30)[[0, -1]]
            low, high = t[max(first - 1, 0)], t[min(last + 1, t.size - 1)]
            t = np.linspace(low, high, max(25, int(high - low) * 2))
        return t

    def _log_integral(self, of_s, breaks=()):
        t, weights = gauss([*self._t_edges, *np.log(breaks)], 6)
        return special.logsumexp([of_s(s) for s in np.exp(t)], b=weights)

    @cached_property
    def log_total(self):
        return self._log_integral(self._log_slice)

    def probability(self, band, breaks=()):
        """That m lies in `band(s)`."""
        return np.exp(
            self._log_integral(lambda s: self._log_slice(s, band(s)), breaks) - self.log_total
        )

    def s_below(self, limit):
        return self.probability(lambda s: (-np.inf, np.inf) if s < limit else (0, 0), [limit])

    def next_below(self, x):
        def factor(m, s):
            return special.stdtr(self.df, (x - m) / s) if self.robust else special.ndtr((x - m) / s)

        return np.exp(
            self._log_integral(lambda s: self._log_slice(s, factor=factor)) - self.log_total
        )

    def joint(self, m, s):
        return np.exp(special.logsumexp(self.log_joint([m], s)) - self.log_total)
