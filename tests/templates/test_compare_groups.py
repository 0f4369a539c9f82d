import math

import numpy as np
import pytest
from scipy import integrate, stats

from tests.accuracy import reference
from tests.helpers import flat
from tests.templates.hands import CALM


@pytest.fixture(params=["compare_groups", "portable/compare_groups"])
def book(template, request):
    opened = template(request.param)
    opened["headings"] = [("A", "B", None, None, None, None)]
    return opened


@pytest.fixture
def full(template):
    return template("compare_groups")


def cauchy_above(x, centre):
    """Groups of two values, 2 apart, differ by a Cauchy variable of scale 2."""
    return 0.5 + math.atan((centre - x) / 2) / math.pi


@pytest.mark.parametrize(
    ("gap", "margin", "verdict"),
    [
        (50, 2, f"B is higher than A by more than 2: {cauchy_above(2, 50):.1%} sure."),
        (50, None, f"B is higher than A: {cauchy_above(0, 50):.1%} sure."),
        (
            50,
            49,
            (
                f"B is higher than A, but it is only {cauchy_above(49, 50):.1%} sure that the gap"
                " is over 49: measure more."
            ),
        ),
        (
            -2,
            1,
            "Too close to call: it is only 75.0% sure that A is higher than B, so measure more.",
        ),
        (
            1,
            99,
            (
                "B and A are within 99 of each other:"
                f" {cauchy_above(-99, 1) - cauchy_above(99, 1):.1%} sure."
            ),
        ),
    ],
)
def test_each_verdict(book, gap, margin, verdict):
    book["groups"], book["margin"] = [(9, 9 + gap), (11, 11 + gap)], margin
    assert book["verdict"] == verdict


def test_lower_is_better_and_an_empty_column_between(book):
    book["groups"], book["margin"], book["better"] = [(9, None, 11), (11, None, 13)], 0, "lower"
    assert flat(book.rows("chance_best")) == pytest.approx([0.75, "", 0.25, "", "", ""], abs=1e-3)
    assert book.rows("pairs")[0] == pytest.approx(["", "", 0.75, "", "", ""])
    assert book["label"] == "Column C minus A"
    assert "75.0% sure that A is lower than Column C" in book["verdict"]


def test_the_expected_loss_is_smaller_for_the_better_group(full):
    assert 0 < full["All groups!B24"] < full["All groups!B25"]
    full["better"] = "lower"
    assert 0 < full["All groups!B25"] < full["All groups!B24"]


def test_overwhelming_evidence_is_no_error(full):
    book = full
    book["groups"] = [(row % 2, 100 + row % 2) for row in range(500)]
    assert book["evidence"].endswith("more than a million to 1.")
    assert min(flat(book.rows("by_scale_y"))) == flat(book.rows("by_rows_y"))[-1] == book["cap"]
    book["side"] = "less"
    assert "evidence for no difference over New being lower" in book["evidence"]


def test_six_groups_and_a_chosen_pair(book):
    book["groups"] = [tuple(row + 10 * column for column in range(6)) for row in (1, 5, 2, 4)]
    assert book["label"] == "B minus A"
    assert book["answer_best"].startswith("Column F is most likely the best")
    assert sum(flat(book.rows("chance_best"))) == pytest.approx(1)
    book["first_asked"] = "Column F"
    assert (book["label"], book["gap"]) == ("Column F minus A", pytest.approx(50))


def test_pairs_and_their_bayes_factor(full):
    book = full
    book["pair_margin"] = 1
    book["pair_left"], book["pair_right"] = [5, None, 7, 9], [1, 100, 2, 3]
    book["source"] = "pairs"
    chance = stats.t(2, 5, 3**-0.5).sf(1)
    assert book["pair_verdict"] == f"After is higher than Before by more than 1: {chance:.1%} sure."
    expected = float(reference.bayes_factor(5 * 3**0.5, 2, 3, 0.707, "both"))
    assert book["factor"] == pytest.approx(expected)
    assert flat(book.rows("by_rows_y"))[-1] == pytest.approx(expected)


def test_planning_matches_the_beliefs_and_counts_what_is_measured(full):
    book = full
    mu, kappa, alpha, beta = flat(book.rows("plan_prior"))
    assert stats.t(2 * alpha, mu, (beta / alpha / kappa) ** 0.5).interval(0.95) == pytest.approx(
        (30, 50)
    )
    assert stats.invgamma(alpha, scale=beta).interval(0.95) == pytest.approx((16, 144))
    assert book["plan"].startswith("Measure")
    book["groups"] = [(value, row % 7) for row, value in enumerate(CALM * 6)]
    book["plan_asked"] = "Old"
    assert book["plan_status"].startswith("Type the precision")
    book["wanted"] = 2
    assert book["plan"].startswith("No more are needed")
    book["beliefs"] = [1000, 1010, 1, 3]
    assert book["plan_warning"].startswith("Prior: the values of Old do not fit")


def test_welchs_test_and_the_interval(book):
    old, new = [41, 45, 39, 44], [44, 47, 42, 46, 53]
    book["groups"] = list(zip([*old, None], new, strict=True))
    welch = stats.ttest_ind(new, old, equal_var=False)
    assert book["answer_welch"] == (
        f"Welch's t test: t = {welch.statistic:.2f}, df = {welch.df:.1f}, two-sided p ="
        f" {welch.pvalue:.3f}."
    )
    first, second = (stats.t(len(v) - 1, np.mean(v), stats.sem(v)) for v in (new, old))
    upper = book["gap_upper"]
    beyond = integrate.quad(lambda x: second.pdf(x) * first.sf(x + upper), -np.inf, np.inf)[0]
    assert beyond == pytest.approx(0.025, 1e-6)


def test_how_many_more_gives_the_promised_chance(book):
    old, new = np.array([41, 45, 39, 44.0]), np.array([42, 46.5, 40, 45.5])
    book["groups"] = list(zip(old.tolist(), new.tolist(), strict=True))
    size = book["enough"]
    assert f"{size - 4:.0f} more of B and {size - 4:.0f} more of A" in book["answer_more"]
    error = math.sqrt((old.var(ddof=1) + new.var(ddof=1)) / size)
    df = 2 * size - 2
    power = stats.nct(df, (new.mean() - old.mean()) / error).sf(stats.t.ppf(0.95, df))
    assert power == pytest.approx(0.8, abs=0.02)


def test_no_sheet_passes_an_example_off_as_the_users(full):
    assert "from the example" in full["bf_status"]
    full["pair_left"], full["pair_right"] = [1, 5, 3], [2, 3, 4]
    assert (full["bf_status"][-21:], full["evidence"]) == ('choose "pairs" in B5.', "")
    full["Planning!B5:B6"] = [0.3, 0.5]
    assert (full["plan_status"][:35], full["plan"]) == ("The grey range is still the example", "")


def test_four_run_numbers_are_no_group(book):
    book["groups"] = list(enumerate(CALM[:4], 1))
    assert book["status"].startswith("Column A holds run numbers")
