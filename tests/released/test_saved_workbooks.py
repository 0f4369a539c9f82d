"""Workbooks that were saved in Calc with the add-in of release 0.1.0. Never save them again.

`functions` is that release's self-check, which holds a known answer for every function, with a
sheet of whole tables. The two templates hold OLD and NEW. All are from Calc 7.4, but for the one
that is named for 25.2.
"""

import shutil
from pathlib import Path

import openpyxl
import pytest
from scipy import stats

from tests.helpers import flat

HERE = Path(__file__).parent
OLD = [10.2, 9.8, 10.5, 10.1, 9.6, 10.9, 10.4, 9.9]
NEW = [11.0, 10.4, 11.6, 10.8, 11.9, 10.7]


@pytest.fixture
def opened(office, tmp_path):
    return lambda name: office.open(shutil.copy(HERE / name, tmp_path / name))


def true_mean(values):
    return len(values) - 1, stats.tmean(values), stats.sem(values)


@pytest.mark.parametrize("name", ["functions.ods", "functions.xlsx", "functions-calc25.xlsx"])
def test_every_function_gives_its_known_answer_and_every_table_its_cells(opened, name):
    saved = openpyxl.load_workbook(HERE / "functions.xlsx", data_only=True)["Tables"]
    with opened(name) as book:
        book.document.calculateAll()
        assert book["verdict"] == "PASSED: all 49 functions give the right answer."
        cells = flat(book.rows(f"Tables!{saved.dimensions}"))
    for cell, before in zip(cells, flat(saved.values), strict=True):
        is_number = isinstance(before, (int, float))
        assert cell == (pytest.approx(before, rel=1e-8) if is_number else before or "")


def test_a_users_series_answers_and_takes_another_value(opened):
    with opened("sequential_updating.ods") as book:
        for values in (OLD, [*OLD, 11.3]):
            if values is not OLD:
                book["data"] = values
            mean = stats.t(*true_mean(values))
            assert book["answer_below"].startswith(f"{mean.cdf(10.4):.1%} sure that the true mean")
            assert "between {:.3f} and {:.3f}.".format(*mean.interval(0.95)) in book["answer_mean"]
            assert min(flat(book.rows("surface"))) >= 0 < max(flat(book.rows("surface")))


def test_a_users_comparison_answers_and_takes_another_margin(opened):
    with opened("compare_groups.xlsx") as book:
        for margin in (0.5, 0.8):
            if margin != 0.5:
                book["margin"] = margin
            chance = chance_of_a_gap(margin)
            assert f"New is higher than Old, but it is only {chance:.1%} sure" in book["verdict"]


def chance_of_a_gap(margin):
    old, new = stats.t(*true_mean(OLD)), stats.t(*true_mean(NEW))
    return old.expect(lambda mean: new.sf(mean + margin))
