import math

import pytest

from tests.accuracy import reference
from tests.helpers import shown


@pytest.mark.parametrize("side", ["both", "greater", "less"])
@pytest.mark.parametrize(("n2", "df", "size"), [(None, 11, 12), (0, 11, 12), (4, 14, 3)])
def test_a_published_t_gives_its_factor(side, n2, df, size):
    expected = float(reference.bayes_factor(-2.3, df, size, 1, side))
    assert shown("BAYES_FACTOR_T", -2.3, 12, n2, 1, side) == pytest.approx(expected, 1e-8)
    assert shown("BAYES_FACTOR_T", -2.3, 12, n2, 1, side, True) == pytest.approx(math.log(expected))


@pytest.mark.parametrize("sizes", [(1,), (1, 1), (0, 5), (5, -1), (4.5,), (1e13,)])
def test_sizes_that_give_no_t_are_refused(sizes):
    assert shown("BAYES_FACTOR_T", 2, *sizes) == "#NUM!"


def test_the_logarithm_holds_evidence_that_no_cell_could():
    expected = reference.bayes_factor(10 * math.sqrt(999), 999, 1000, math.sqrt(0.5), "both")
    logarithm = shown("BAYES_FACTOR", [9.0, 11.0] * 500, None, 0, 0, False, "both", True)
    assert logarithm == pytest.approx(float(reference.mp.log(expected)), 1e-10)


def test_a_typo_in_the_first_pair_is_no_heading():
    assert shown("BAYES_FACTOR", ["A", 5, 7, 9], ["B", "l", 2, 3], 0, 0, True) == "#VALUE!"


def test_lowest_ranks_groups_of_different_lengths():
    """Two values give a Cauchy, and a difference of Cauchy variables is Cauchy too."""
    block = [[7, None], [9, 3], [None, 7]]
    assert shown("BAYES_BEST", block, True)[0] == pytest.approx([0.25, 0.75])


def test_the_lowest_of_three_is_the_highest_of_their_negatives():
    block = [[7, 3, 1], [9, 7, 12], [8, None, 6]]
    negated = [[cell and -cell for cell in row] for row in block]
    assert shown("BAYES_BEST", block, True)[0] == pytest.approx(shown("BAYES_BEST", negated)[0])
