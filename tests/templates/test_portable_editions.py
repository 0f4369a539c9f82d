"""With no add-in, the portable editions say and draw what the full ones do."""

import re
import zipfile

import numpy as np
import pytest
from scipy import stats

from tests.excel.harness import Excel
from tests.helpers import SEVEN, WORKBOOKS, flat
from tests.templates.hands import CALM, clear_example, errors_in

SHARED = {
    "sequential_updating": (
        *("answer_below", "answer_mean", "answer_sd", "answer_next", "verdict", "warning"),
        *("surface", "step1_surface", "mean_y", "sd_y", "next_y", "variance_y", "trail_upper"),
    ),
    "compare_groups": (
        *("verdict", "warning", "answer_difference", "answer_within", "answer_best"),
        *("answer_more", "answer_welch", "gap_y", "curve2_y", "pairs", "pair_verdict"),
    ),
}
# Each is in Excel 2010, Calc 7.4 and Google Sheets, by their own lists of functions.
COMMON = """ABS AND ASINH ATAN AVERAGE BETADIST BETAINV CHAR CHOOSE COLUMN COSH COUNT COUNTA COUNTIF
DEVSQ EXP FIND FIXED GAMMAINV GAMMALN IF IFERROR INDEX INT ISBLANK ISERROR ISLOGICAL ISNUMBER ISTEXT
LARGE LEFT LEN LN LOG10 LOOKUP MATCH MAX MEDIAN MIN MOD N NORMSINV NOT NOW OR PI RANK ROUND ROUNDUP
ROUNDDOWN
ROW ROWS RSQ SIGN SINH SKEW SLOPE SMALL SQRT STDEV SUBSTITUTE SUM SUMIF SUMPRODUCT TINV TRIM VARP"""
every_edition = pytest.mark.parametrize("name", SHARED)


def cases(name):
    generator = np.random.default_rng(4)
    yield {}
    for count, scale in ((3, 1e-5), (12, 1.0), (150, 1e4)):
        values = scale * generator.normal([50, 51, 49], [2, 4, 1], (count, 3))
        if name == "compare_groups":
            yield {"groups": list(map(tuple, values.tolist())), "margin": scale / 2}
        else:
            beliefs = [scale * end for end in (40, 60, 1, 5)] if count == 12 else []
            data = values[:, 0].tolist()
            yield {"data": data, "threshold": 51 * scale, "wanted": scale, "beliefs": beliefs}


@every_edition
def test_it_agrees_with_the_full_edition(template, bare_office, name):
    full = template(name)
    with bare_office.open_template(f"portable/{name}") as portable:
        for case in cases(name):
            for book in (full, portable):
                for place, value in case.items():
                    book[place] = value
            assert portable["status"].startswith("Check: known answers come out right here.")
            for place in SHARED[name]:
                expected = flat(full.rows(place))
                top = max((cell for cell in expected if isinstance(cell, float)), default=0)
                assert flat(portable.rows(place)) == pytest.approx(expected, abs=1e-6 * top), place
            assert errors_in(portable) == []


@every_edition
def test_it_holds_common_functions_alone_and_no_macro(name):
    with zipfile.ZipFile(WORKBOOKS / f"portable/{name}.xlsx") as book:
        assert not any("vba" in part.lower() for part in book.namelist())
        sheets = "".join(book.read(n).decode() for n in book.namelist() if "worksheets/sheet" in n)
    formulas = " ".join(re.findall(r"<(?:f|formula1?)(?: [^>]*)?>([^<]+)<", sheets))
    used = set(re.findall(r"([\w.]+)\(", re.sub(r'"[^"]*"', "", formulas)))
    assert used - set(COMMON.split()) == set()


def test_a_wrong_known_answer_stops_the_sheet(bare_office):
    with bare_office.open_template("portable/sequential_updating") as book:
        book.range("known_answer_misses").getCellByPosition(0, 0).Value = 1
        assert book["status"].startswith("This program gets a known answer wrong")
        assert book["answer_mean"] == ""


def test_the_simpler_tests_seldom_cry_wolf(template):
    book = template("portable/compare_groups")
    clear_example(book)
    generator, faults = np.random.default_rng(0), []
    for count in (5, 10, 30) * 12:
        book["A5:F34"] = list(map(tuple, generator.normal(50, 5, (count, 6)).tolist()))
        faults += flat(book.rows("fault_ranks"))
    assert 0 < np.mean(np.array(faults) < max(faults)) < 0.06


def test_an_edit_in_the_second_formula_engine():
    book = Excel(False).open(WORKBOOKS / "portable/sequential_updating.xlsx")
    book["A12"] = 58
    values = [*SEVEN, 58]
    chance = stats.t(7, np.mean(values), stats.sem(values)).cdf(50)
    assert book["answer_below"] == f"{chance:.1%} sure that the true mean is below 50"
    book["A5:A14"] = [*CALM[:5], 424, *CALM[6:]]
    assert book["warning"].startswith("Outlier: cell A10 holds 424")
