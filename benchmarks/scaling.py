"""Time and memory for each unit of work, at a larger size against a smaller one."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

import numpy as np
import xlsxwriter

from benchmarks.measure import Row, Work, costs, peak_bytes, seconds
from wiu_addin.functions import call
from wiu_addin.functions.gibbs import ROGERS
from wiu_addin.relink import relink

# A larger size no longer fits the processor's cache, so some growth is still in proportion.
MOST_GROWTH = 2


def rows(folder: Path) -> Iterator[Row]:
    for name in ("BAYES_MVS", "NORMAL_SEQUENCE", "WIU_ADVICE"):
        yield from _growth(
            f"`{name}`", "rows", (10_000, 100_000, 1_048_576), partial(_on_column, name)
        )
    yield from _growth("`GIBBS_SUMMARY`", "draws", (100_000, 1_000_000), _gibbs)
    for method, sizes in (("jackknife", (100_000, 1_000_000)), ("bootstrap", (1000, 10_000))):
        yield from _growth(
            f"the {method}", "values", sizes, partial(_on_column, "SD_ESTIMATE", method=method)
        )
    yield from _growth("`relink`", "formulas", (10_000, 100_000), partial(_relinking, folder))
    for count, resamples in ((1_048_576, 900), (1000, 1_000_000)):
        peak = peak_bytes(partial(call, "SD_TABLE", np.arange(float(count)), resamples))
        yield costs(
            f"`SD_TABLE` at n = {count:,} with {resamples:,} resamples",
            "the data",
            peak / 1e6,
            200,
            " MB more",
        )


def _growth(
    work: str, unit: str, sizes: Sequence[int], prepare: Callable[[int], Work]
) -> Iterator[Row]:
    works = [prepare(size) for size in sizes]
    times, peaks = (
        np.divide(seconds(*works, rounds=3), sizes),
        np.divide(list(map(peak_bytes, works)), sizes),
    )
    for index, size in enumerate(sizes[1:], 1):
        time, memory = times[index] / times[0], peaks[index] / peaks[0]
        row = costs(
            f"{work} on {size:,} {unit}", f"{sizes[0]:,} {unit}", max(time, memory), MOST_GROWTH
        )
        yield row._replace(measured=f"{time:.2f}× the time and {memory:.2f}× the memory, for each")


def _on_column(name: str, size: int, method: str | None = None) -> Work:
    """In rows of one cell, as a spreadsheet hands them over."""
    column = tuple((value,) for value in np.random.default_rng(0).normal(40, 8, size).tolist())
    return partial(call, name, column, method)


def _gibbs(draws: int) -> Work:
    return partial(call, "GIBBS_SUMMARY", *ROGERS, 0.95, draws)


def _relinking(folder: Path, count: int) -> Work:
    path, copies = folder / f"{count}.xlsx", itertools.count()
    with xlsxwriter.Workbook(path) as book:
        formulas = (f"=[1]!t3_sigma(7,3,A{row})" for row in range(1, count + 1))
        book.add_worksheet().write_column("A2", list(formulas))
    return lambda: relink(path, folder / f"{count}-{next(copies)}.xlsx")
