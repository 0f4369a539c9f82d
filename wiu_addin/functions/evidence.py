"""Weighing the evidence for an effect."""

import math

import numpy as np

from wiu_addin.cells.arguments import Data, Flag, Number, Option
from wiu_addin.cells.declaration import Example, Family
from wiu_addin.cells.limits import Limit, Work
from wiu_addin.cells.readings import Readings
from wiu_addin.cells.values import UnusableCellError
from wiu_addin.functions.common import (
    QUADRATURES,
)
from wiu_addin.functions.groups import DATA1
from wiu_addin.stats.bayes_factor import DEFAULT_SCALE, Side, log_bayes_factor, t_statistic
from wiu_addin.stats.errors import (
    DomainError,
    require_positive,
)
from wiu_addin.stats.sample import Sample, summarise

FAMILY = Family("Weighing evidence", order=6)

PAIRS = Work(
    Limit("pairs in all cells", 10**8), lambda given: given["paired"] * given["data1"].aligned.size
)
# Student's (1908) gains in sleep under the second drug.
SLEEP = (1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4)


@FAMILY.function(
    DATA1,
    Data("data2", "The second group. Leave it out to test the mean of data1 alone.", None),
    Number("null", "The mean, or difference of means, that counts as no effect. Default: 0.", 0.0),
    Number(
        "scale",
        "The effect to expect if there is one, in SDs (a Cauchy scale). Default: 0.707.",
        DEFAULT_SCALE,
        check=require_positive,
        zero_is_default=True,
    ),
    Flag("paired", "TRUE if the values in each row belong together."),
    Option(
        "side",
        '"both" (default), "greater" (mean 1, or mean 1 - mean 2, is above null) or "less".',
        {
            "both": ("two", "two sided", "two tailed", "either", "different"),
            "greater": ("greater than", "upper", "above", "more", "higher", "larger", "right", ">"),
            "less": ("less than", "below", "lower", "smaller", "left", "<"),
        },
        "both",
    ),
    work=[QUADRATURES, PAIRS],
    example=Example((SLEEP,), 10.71554, "R's BayesFactor package", tolerance=1e-6),
)
def bayes_factor(
    data1: Readings, data2: Readings | None, null: float, scale: float, paired: bool, side: Side
) -> float:
    """How many times better an effect explains the data than no effect does (the JZS BF10).

    Two groups are taken to share one SD. Pairs are matched by row, and a blank in either drops
    that pair alone.
    """
    if paired:
        statistic = t_statistic(_differences(data1, data2), None, null)
    else:
        statistic = t_statistic(data1.sample, data2.sample if data2 else None, null)
    log_factor = log_bayes_factor(statistic, scale, side)
    if log_factor > 709.7:
        raise DomainError(
            "The Bayes factor is too large for a cell, so report its logarithm: "
            f"ln BF10 = {log_factor:.6f}, log10 BF10 = {log_factor / math.log(10):.6f}."
        )
    return math.exp(log_factor)


def _differences(first: Readings, second: Readings | None) -> Sample:
    if second is None:
        raise UnusableCellError("paired is TRUE without data2, so give the second range too.")
    same_layout = (first.is_line and second.is_line) or first.width == second.width
    size = min(first.aligned.size, second.aligned.size)
    unmatched = np.concatenate([first.aligned[size:], second.aligned[size:]])
    if not same_layout or not np.isnan(unmatched).all():
        raise UnusableCellError(
            "Pairs are matched by row, so give data1 and data2 as ranges of the same size."
        )
    with np.errstate(over="ignore"):
        differences = first.aligned[:size] - second.aligned[:size]
    complete = ~np.isnan(differences)
    sample = summarise(differences[complete])
    if sample.size > 1:
        largest = max(
            float(np.abs(data.aligned[:size][complete]).max()) for data in (first, second)
        )
        if float(np.ptp(differences[complete])) < 5e-16 * largest:
            return sample._replace(sum_of_squares=0.0)  # 1.3 - 1.2 and 2.3 - 2.2 do not differ
    return sample
