"""The choice of a model, in each workbook that has one."""

import math

import numpy as np
import pytest
from scipy import stats

from tests.helpers import flat, shown
from tests.templates.hands import CALM, errors_in

COSTS = [1.2, 0.8, 2.5, 1.1, 0.6, 14.0, 3.2, 0.9, 38.0, 1.7, 2.2, 5.5]
TYPO = [*CALM[:5], 424, *CALM[6:]]
LEAD = ["<0.5", 0.8, "<0.5", 1.1, 0.9, 2.4, 0.6, 1.5]


def numbers_in(sentence):
    words = (word.rstrip(".:").replace(",", "") for word in sentence.split())
    return [float(word) for word in words if word.lstrip("-").replace(".", "").isdigit()]


def volume(book):
    return np.sum(book.rows("surface")) * book["now_mean_step"] * book["now_sd_step"]


def test_skewed_values_get_a_typical_value_and_a_higher_mean(template):
    book = template("sequential_updating")
    book["data"] = COSTS
    assert book["warning"].endswith('Choose "skewed" in D11.')
    assert numbers_in(book["answer_next"])[0] < 0
    book["D11"] = "skewed"
    logs = np.log(COSTS)
    typical = np.exp(stats.t(11, logs.mean(), stats.sem(logs)).ppf([0.025, 0.975, 0.5]))
    following = np.exp(stats.t(11, logs.mean(), stats.sem(logs) * 13**0.5).interval(0.95))
    assert "typical value" in book["answer_typical"]
    assert numbers_in(book["answer_typical"]) == pytest.approx(typical, 0.005)
    assert numbers_in(book["answer_next"]) == pytest.approx(following, 0.005)
    assert "counts for a total" in book["answer_mean"]
    assert numbers_in(book["answer_mean"])[2] > 2 * typical[2]
    assert (book["warning"], volume(book)) == ("", pytest.approx(1, abs=0.03))
    book["A6"] = 0
    assert book["status"].startswith("Skewed values must be above 0, and cell A6 is not")


def test_with_outliers_a_wild_value_counts_less(template):
    book = template("sequential_updating")
    book["data"] = TYPO
    assert book["warning"].endswith('choose "with outliers" in D11.')
    book["kind"] = "with outliers"
    lower, upper, _ = numbers_in(book["answer_mean"])
    assert 40 < lower < np.median(TYPO) < upper < 46
    assert (book["warning"], volume(book)) == ("", pytest.approx(1, abs=0.08))
    assert flat(book.rows("trail_upper"))[-1] == pytest.approx(upper, abs=0.01)


@pytest.mark.parametrize(("kind", "model"), [("ordinary", "normal"), ("skewed", "lognormal")])
def test_non_detects_count(template, kind, model):
    book = template("sequential_updating")
    book["data"], book["kind"] = LEAD, kind
    ends = shown("BAYES_INTERVAL", LEAD, "mean", 0.95, None, None, model)[0]
    assert numbers_in(book["answer_mean"])[:2] == pytest.approx(ends, 0.005, 0.006)
    assert "Values read: 8." in book["status"]
    assert flat(book.rows("data_dot_x_beyond"))[:4] == [1, -1, 3, -1]
    assert errors_in(book) == []
    book["kind"] = "with outliers"
    assert book["status"].startswith("For values such as <0.5")


def test_beliefs_keep_roughly_their_meaning_for_skewed_values(template):
    book = template("sequential_updating")
    book["data"], book["beliefs"], book["kind"] = [], [30, 50, 4, 12], "skewed"
    assert numbers_in(book["answer_mean"])[:2] == pytest.approx([30, 50], 0.05)
    book["beliefs"] = [90, 110, 50, 200]
    assert book["status"].startswith("For skewed values, so wide a range")


def test_an_outlier_among_skewed_values_is_not_sent_to_the_other_model(template):
    book = template("sequential_updating")
    book["data"], book["kind"] = [*COSTS, 9e6], "skewed"
    assert book["warning"].startswith("Outlier: cell A17")
    assert "with outliers" not in book["warning"]


def test_a_non_detect_that_cannot_be_used_is_named(template):
    book = template("sequential_updating")
    book["data"] = [*CALM, "<LOD"]
    assert book["status"].startswith("Cell A15 cannot be read")
    book["data"], book["data_name"] = CALM, "<0.5"
    assert book["status"].startswith("Cell A4 is for a name")
    book = template("compare_groups")
    book["B7"] = "<0.5"
    assert book["status"].startswith("Cell B7 is a non-detect")


def test_real_values_outside_the_limits_are_not_waved_away(template):
    book = template("within_limits")
    book["data"], book["upper_limit"] = [*CALM, 62], 60
    assert "If it is real, keep it" in book["warning"]
    book["A15"] = "x 62"
    assert book["answer_decision"].startswith("It is within limits only if")
    book["data"] = [*CALM, 90, 95, 99]
    assert book["answer_decision"] == "Not within limits: 3 of your 13 values are outside."


def test_skewed_groups_are_compared_as_a_ratio(template):
    book = template("compare_groups")
    book["groups"], book["kind"] = [(cost, 1.3 * cost) for cost in COSTS], "skewed"
    assert book["answer_difference"].startswith("New is typically 1.3 times as large as Old")
    book["groups"] = [(1, math.e**2), (math.e**2, math.e**4)]  # logs differ by a Cauchy variable
    book["margin_share"], book["level"] = 0.1, 0.6
    chance = stats.cauchy(2, 2).sf(math.log(1.1))
    assert (
        book["verdict"]
        == f"New is higher than Old by more than a factor of 1.1: {chance:.1%} sure."
    )
    assert book["chance_best"] == pytest.approx(0.25)
    assert errors_in(book) == []


def test_with_outliers_a_typo_does_not_flip_the_winner(template):
    book = template("compare_groups")
    book["A10"] = 424
    assert "Old is higher than New" in book["verdict"]
    book["kind"] = "with outliers"
    assert (book["verdict"][:22], book["warning"]) == ("New is higher than Old", "")
    assert book["status"].startswith("Check:")
    assert errors_in(book) == []


@pytest.mark.parametrize("kind", ["ordinary", "skewed"])
def test_one_limit_agrees_with_the_noncentral_t(template, kind):
    book = template("within_limits")
    values, limit = (np.array(CALM), 48.5) if kind == "ordinary" else (np.array(COSTS), 60)
    book["data"], book["upper_limit"], book["kind"] = values.tolist(), limit, kind
    scaled, edge = (values, limit) if kind == "ordinary" else (np.log(values), math.log(limit))
    n = values.size
    share = stats.nct(n - 1, stats.norm.ppf(0.95) * n**0.5)
    chance = share.cdf((edge - scaled.mean()) / stats.sem(scaled))
    assert book["verdict"] == f"{chance:.1%} sure that at most 5% fall above {limit}"
    assert book["answer_decision"].startswith("Not settled")
    upper = scaled.mean() + share.ppf(0.975) * stats.sem(scaled)
    upper = upper if kind == "ordinary" else math.exp(upper)
    assert numbers_in(book["answer_percentile"])[-1] == pytest.approx(upper, 0.01)
    assert book["answer_ppk"].startswith("Ppk is" if kind == "ordinary" else "Ppk has no")


def test_limits_are_met_missed_or_mistyped(template):
    book = template("within_limits")
    book["data"] = CALM
    for limits, name, start in (
        ([30, 60], "answer_decision", "Within limits"),
        ([42, 44], "answer_decision", "Not within limits"),
        ([60, 30], "status", "The lower limit must be below"),
    ):
        book["D5:D6"] = limits
        assert book[name].startswith(start)
    book["data"], book["D5:D6"], book["kind"] = LEAD, [None, 10], "skewed"
    assert book["verdict"].endswith("at most 5% fall above 10")
