import math

import pytest

from tests.templates.hands import CALM, every_taker, give, shown

COSTS = [1.2, 0.8, 2.5, 1.1, 0.6, 14.0, 3.2, 0.9, 38.0, 1.7, 2.2, 5.5]
WOBBLE = (-0.6, 0.0, 0.6, -0.3, 0.3)
RISING = [round(40 + 0.5 * row + WOBBLE[row % 5], 1) for row in range(20)]
GREEN = ("Precision reached", "Within limits", "This run can be trusted")


def is_green(book):
    first_rows = book.rows("Answer!A1:M6")
    return any(str(cell).startswith(GREEN) for row in first_rows for cell in row)


@every_taker
def test_calm_values_get_no_warning(template, taker):
    book = template(taker.template)
    assert shown(book, taker)[2] == ""
    give(book, taker, CALM)
    status, answer, warning = shown(book, taker)
    assert status.startswith("Check:")
    assert (bool(answer), warning) == (True, "")


@every_taker
@pytest.mark.parametrize(
    ("values", "start"),
    [
        ([*CALM[:5], 424, *CALM[6:]], "Outlier: cell A10"),
        ([*CALM, round(math.fsum(CALM), 1)], "Total: cell A15"),
        ([41, 45, 39, 44, 42.25], "Total: cell A9"),
        (COSTS, "Skew: "),
        (RISING, "Drift: "),
    ],
    ids=["typo", "sum", "average", "skewed", "drifting"],
)
def test_a_fault_gets_its_warning_and_no_green(template, taker, values, start):
    book = template(taker.template)
    give(book, taker, values)
    if taker.sheet == "Paired":
        book[taker.beside] = [0] * len(values)
    if taker.template.endswith("sequential_updating"):
        book["wanted"], book["minimum_count"] = 1000, 2
    warning = shown(book, taker)[2]
    assert warning.startswith(start)
    if taker.beside and taker.sheet == "Answer":
        assert "of Mine" in warning
    assert taker.sheet != "Answer" or not is_green(book)


@pytest.mark.parametrize("name", ["sequential_updating", "portable/sequential_updating"])
def test_the_same_precision_is_green_without_a_warning(template, name):
    book = template(name)
    book["data"], book["wanted"] = CALM, 1000
    assert is_green(book)
    book["beliefs"] = [1000, 1010, 1, 3]
    assert book["warning"].startswith("Prior: ")
    assert not is_green(book)


@pytest.mark.parametrize("name", ["compare_groups", "portable/compare_groups"])
def test_the_warning_names_the_group_and_shows_on_the_other_sheets(template, name):
    book = template(name)
    book["B7"] = 503
    assert book["warning"].startswith("Outlier: cell B7 of New holds 503,")
    assert (book["group2_flagged"], book["group2_flag_x"]) == (3, 503)
    assert book["All groups!A3"] == book["warning"]


@pytest.mark.parametrize("name", ["sequential_updating", "portable/sequential_updating"])
def test_the_recipes_batches_are_watched_too(template, name):
    book = template(name)
    book["Recipe!C9"] = 440
    assert book["recipe_warning"].startswith("Outlier: cell C9 holds 440,")


@pytest.mark.parametrize(
    ("beliefs", "overruled"),
    [
        ([-39, 39, None, None], "on the mean."),
        ([None, None, 1, 3], "on the SD."),
        ([-39, 39, 1, 3], "on the mean and the SD."),
    ],
)
def test_a_gibbs_prior_that_overrules_the_data(template, beliefs, overruled):
    book = template("gibbs_sampling")
    book["data"] = [120, 340, 95, 210, 480, 150, 60, 275]
    assert (book["warning"], is_green(book)) == ("", True)
    book["beliefs"] = beliefs
    assert book["warning"].startswith("Prior: ")
    assert overruled in book["warning"]
    assert not is_green(book)
