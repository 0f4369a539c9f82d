"""Seeded calls of each portable function, and how to judge a spreadsheet's answer to one."""

import math
import random

from tests.helpers import rows
from wiu_addin.functions import catalogue

PORTABLE = [name for name, function in catalogue().items() if function.builtin]


class Draw(random.Random):
    def power(self, low, high):
        return 10 ** self.uniform(low, high)

    def signed(self, low, high):
        return self.choice([-1, 1]) * self.power(low, high)

    def flag(self):
        return self.random() < 0.5

    def unit(self):
        return self.choice([1, self.power(-6, 6), self.power(-100, 100)])

    def df(self):
        return self.choice([self.randint(1, 30), self.power(-0.69, 2), self.power(2, self.most)])

    def chance(self, low=-12, high=-12):
        near_half = 0.5 + self.signed(-12, -1)
        return self.choice([self.power(low, 0), 1 - self.power(high, 0), self.random(), near_half])

    def weight(self):
        return self.choice([0, 1, self.power(-3, 6)])

    def t(self):
        unit = self.unit()
        return self.df(), unit * self.signed(-2, 3), unit

    def point_on_t(self):
        df, mu, sigma = self.t()
        return mu + sigma * self.signed(-9, self.choice([1, 1.5, 8])), df, mu, sigma

    def surface(self):
        alpha = self.df() / 2
        return self.power(-2, 6), alpha, alpha * self.unit() ** 2

    def point_on_surface(self):
        kappa, alpha, beta = self.surface()
        sd = math.sqrt(beta / alpha)
        mean = sd * (3 + self.gauss(0, 3) / math.sqrt(kappa))
        stdev = sd * math.exp(self.gauss(0, 2) / math.sqrt(alpha + 1)) * (self.random() > 0.1)
        return mean, stdev, 3 * sd, kappa, alpha, beta, self.choice(["precision", "sd", "variance"])

    def two_ts(self):
        """And a point on their difference."""
        unit, ratio = self.unit(), self.power(-1, 1) ** self.choice([1, 3, 8])
        df1, df2 = (min(max(self.df(), 1), 1e6) for _ in range(2))
        mu1, mu2, x = (unit * max(ratio, 1) * self.signed(-3, self.choice([1, 5])) for _ in "123")
        return df1, mu1, unit * ratio, df2, mu2, unit, x

    def batch(self):
        """mu, kappa, sample_size and sample_mean."""
        unit = self.unit()
        return unit * self.signed(-2, 7), self.weight(), self.weight(), unit * self.signed(-2, 7)

    def values(self):
        unit, centre = self.unit(), self.choice([0, 3, 1e8])
        return [unit * (centre + self.gauss(0, 1)) for _ in range(self.choice([2, 3, 4, 7, 30]))]

    def data_and_prior(self):
        data = self.values()
        spread = max(data) - min(data)
        proper = [data[0] + spread, self.power(-2, 2), self.power(-1, 3), spread**2]
        return data, self.choice([None, proper])

    def on_posterior(self):
        """A probability, data, a quantity and a prior."""
        data, prior = self.data_and_prior()
        of = self.choice(["mean", "variance", "sd", "precision", "next"])
        return min(max(self.chance(-6, -6), 2e-6), 1 - 2e-6), data, of, prior

    def point_on_posterior(self):
        p, *rest = self.on_posterior()
        return rows("BAYES_INV", p ** self.choice([1, 3]), *rest)[0][0], *rest

    def groups(self):
        first, design = self.values(), self.choice(["one", "two", "paired"])
        spread = max(first) - min(first)
        second = [value + spread * self.gauss(0.3, 1) for value in first]
        null = first[0] * (design == "one") + spread * self.gauss(0, 1)
        data2 = {"one": None, "two": second[1:] * 2, "paired": second}[design]
        return first, data2, null, self.power(-1, 1), design == "paired", "both", self.flag()

    def t_test(self):
        sizes = [round(self.df() / 2) + 2, self.choice([0, round(self.df() / 2) + 1])]
        t = self.signed(-3, 2.3)
        return t, *sizes, self.power(-1, 2), "both", self.flag() or abs(t) > 30


CALLS = {
    "NORMAL_NEW_MU": Draw.batch,
    "NORMAL_NEW_KAPPA": lambda d: (d.weight(), d.weight()),
    "NORMAL_NEW_ALPHA": lambda d: (d.choice([-1.5, -0.5, d.df()]), d.weight()),
    "NORMAL_NEW_BETA": lambda d: (d.weight(), *d.batch(), d.weight()),
    "NORMAL_GAMMA": Draw.point_on_surface,
    "GAMMA_INV": lambda d: (d.chance(high=-6) * (d.random() > 0.05), d.df() / 2, d.unit()),
    "T3_DF": lambda d: (d.df(),),
    "T3_MU": lambda d: (d.signed(-100, 100),),
    "T3_SIGMA": lambda d: (*d.surface(), d.flag()),
    "T3_SIGMA_NEXT": lambda d: (*d.surface(), d.flag()),
    "T3_DENS": Draw.point_on_t,
    "T3_PROB": lambda d: (*d.point_on_t(), d.flag()),
    "T3_INV": lambda d: (d.chance(), *d.t()),
    "T3_GEN": lambda d: (d.chance(), d.chance(low=-6), *d.t()),
    "T3_DIFF_PROB": Draw.two_ts,
    "T3_DIFF_DENS": lambda d: ((call := d.two_ts())[-1], *call[:-1]),
    "NORMAL_UPDATE": Draw.data_and_prior,
    "BAYES_MVS": lambda d: ((call := d.data_and_prior())[0], d.uniform(0.01, 0.9999), call[1]),
    "BAYES_PROB": Draw.point_on_posterior,
    "BAYES_INV": Draw.on_posterior,
    "BAYES_FACTOR": Draw.groups,
    "BAYES_FACTOR_T": Draw.t_test,
}
# What an error is measured against, where that is not the answer alone.
SCALES = {
    "NORMAL_NEW_MU": lambda mu, kappa, size, mean: max(abs(mu), abs(mean)),
    "T3_INV": lambda p, df, mu, sigma: max(abs(mu), sigma),
    "T3_GEN": lambda r1, r2, df, mu, sigma: max(abs(mu), sigma),
    "T3_DIFF_PROB": lambda *_: 1,
    "T3_DIFF_DENS": lambda x, *ts: rows("T3_DIFF_DENS", ts[1] - ts[4], *ts)[0][0],
    # A logarithm may be near 0.
    "BAYES_FACTOR": lambda *call: any(call[6:]),
    "BAYES_FACTOR_T": lambda *call: any(call[5:]),
}
_EXTREMES = (0, -1, -1e-9, 1, 1e-300, 1e-30, 1e-14, 0.01, 1 - 1e-9, 1 - 1e-14, 1e9, 1e15, 1e300)


def within_reach(name, count, most_df=2e6):
    draw = Draw(name)
    draw.most = math.log10(most_df)
    return [_typed(CALLS[name](draw)) for _ in range(count)]


def _typed(given):
    """To the 15 digits that a cell keeps."""
    if isinstance(given, (tuple, list)):
        return type(given)(map(_typed, given))
    return float(f"{given:.15g}") if isinstance(given, float) else given


def extreme(name, count):
    """Calls with one number pushed to an edge of its domain, or over it."""
    draw = random.Random(name)
    for call in within_reach(name, count, most_df=1000):
        if places := [i for i, cell in enumerate(call) if type(cell) in (int, float)]:
            place = draw.choice(places)
            yield (*call[:place], draw.choice(_EXTREMES), *call[place + 1 :])


def faults(name, calls, answers, may_refuse=False):
    """The cells that differ from the Python body's. Each answer is a list of rows."""
    accuracy, found = catalogue()[name].builtin.accuracy, []
    for call, answer in zip(calls, answers, strict=True):
        for row, expected_row in zip(answer, rows(name, *call), strict=True):
            for cell, expected in zip(row, expected_row, strict=True):
                if isinstance(cell, str) or isinstance(expected, str):
                    is_error = isinstance(cell, str) and cell.startswith(("#", "Err:"))
                    is_right = cell == expected or (may_refuse and is_error)
                else:
                    scale = max(abs(expected), SCALES.get(name, lambda *_: 0)(*call))
                    is_right = abs(cell - expected) <= accuracy * scale + 1e-290
                if not is_right:
                    found.append(f"{cell!r}, not {expected!r}, from {name}{call}")
    return found
