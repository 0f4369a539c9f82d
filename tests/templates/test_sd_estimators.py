import math

import pytest


@pytest.fixture
def book(template):
    return template("sd_estimators")


def test_a_pasted_column_gets_its_estimates_and_advice(book):
    book["data"] = [1, 2, 3]
    assert book["advice"].startswith(f'Use {2 / math.sqrt(math.pi):.3f}, the "unbiased" estimate')
    assert dict(book.rows("estimates"))["adjusted kurtosis"] == "too few"
    book["is_normal"] = "no"
    assert book["advice"].startswith(
        f'Use {3 - 4 * math.sqrt(2) / 3:.3f}, the "jackknife" estimate'
    )
    book["is_normal"], book["aim"] = "yes", "not too low"
    assert book["advice"].startswith(f"Use {(-math.log(0.975)) ** -0.5:.3f}, the upper end")


def test_the_study_of_a_coin(book):
    book["population"], book["sample_size"] = [0, 2], 2
    study = {row[0]: row[1:] for row in book.rows("study")}
    assert study["sample"][0] == pytest.approx(math.sqrt(0.5) - 1, abs=0.05)
    assert study["jackknife"] == ["none"] * 4
