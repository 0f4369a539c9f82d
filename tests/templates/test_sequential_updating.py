import numpy as np
import pytest
from scipy import stats

from tests.helpers import SEVEN, flat
from tests.templates.hands import CALM


@pytest.fixture(params=["sequential_updating", "portable/sequential_updating"])
def book(template, request):
    return template(request.param)


def surface_of(values, book, name):
    """Oliphant's joint density of the mean and the SD, on the sheet's own axes."""
    n, means, sds = (
        len(values),
        np.array(book.rows(f"{name}_means")),
        np.array(book.rows(f"{name}_sds")),
    )
    variance = stats.invgamma((n - 1) / 2, scale=n * np.var(values) / 2)
    return 2 * sds * variance.pdf(sds**2) * stats.norm.pdf(means, np.mean(values), sds / n**0.5)


def test_an_eighth_value_gives_the_right_answer_and_surface(book):
    assert book["answer_below"] == "98.1% sure that the true mean is below 50"
    book["A12"] = 58
    values = [*SEVEN, 58]
    mean = stats.t(7, np.mean(values), stats.sem(values))
    assert book["answer_below"] == f"{mean.cdf(50):.1%} sure that the true mean is below 50"
    assert "between {:.2f} and {:.2f}.".format(*mean.interval(0.95)) in book["answer_mean"]
    heights = np.array(book.rows("surface"))
    assert heights == pytest.approx(surface_of(values, book, "surface"))
    assert heights.sum() * book["now_mean_step"] * book["now_sd_step"] == pytest.approx(1, abs=0.03)


def test_the_steps_share_the_last_axes_and_skip_gaps(book):
    book["data"], book["step1_asked"] = [28, None, 35, 42, None, 43], 2
    for step, count in ((1, 2), (2, 3), (3, 4)):
        name = f"step{step}_surface"
        assert book.rows(f"{name}_means") == book.rows("step3_surface_means")
        assert np.array(book.rows(name)) == pytest.approx(surface_of(SEVEN[:count], book, name))


def test_the_verdict_waits_for_the_minimum_count(book):
    book["data"], book["wanted"] = [40, 40.1, 40.2], 5
    assert book["verdict"].startswith("Keep measuring: the verdict on precision waits for 10")
    book["data"] = CALM
    assert book["verdict"].startswith("Precision reached")
    book["wanted"] = 0.1
    half = np.ceil(100 * stats.t.ppf(0.975, 9) * stats.sem(CALM)) / 100
    assert book["verdict"].startswith(f"Keep measuring: you know the mean to ±{half:g},")


@pytest.mark.parametrize(
    ("place", "cells", "advice"),
    [
        ("data", [], "Type your first measurement"),
        ("data", [3], "type another"),
        ("data", [3, 3], "All values are the same"),
        ("data", ["Weight", 3, 4], "Cell A5 does not hold a number"),
        ("prior_beta", [1], "four numbers of the start"),
        ("beliefs", [30, 50], "fill in both ranges"),
        ("beliefs", [50, 30, 4, 12], "lower end first"),
        ("threshold", ["fifty"], "Cell D6, if used, needs a number"),
        ("level", [95], "Cell D9 needs a percentage"),
    ],
)
def test_the_sheet_says_what_to_do(book, place, cells, advice):
    book[place] = cells
    assert advice in book["status"]
    assert book["answer_below"] == ""


def test_a_full_column_and_a_prior_without_data(book):
    book["data"], book["threshold"] = [49.0, 51.0] * 250, 50
    assert book["answer_below"].startswith("50.0% sure")
    assert book.rows("trail_n")[-1] == [500]
    book["data"], book["prior"] = [], [49, 1, 0.5, 0.5]
    assert book["answer_below"].startswith("75.0% sure")


def test_the_recipe_ends_where_the_data_do(book):
    assert flat(book.rows("Recipe!S9:V9")) == pytest.approx([293 / 7, 7, 3, 1382 / 7])
    book["Recipe!B8"] = []
    assert flat(book.rows("Recipe!S9:T9")) == pytest.approx([251 / 6, 6])
    book["Recipe!K10:M10"] = [(2, 251 / 6, 1)]
    assert book["Recipe!T10"] == 8
    book["Recipe!L10"] = []
    assert "all three cells" in book["recipe_status"]


def test_the_surface_sharpens_on_axes_that_stay_put(book):
    def dark_cells():
        heights = np.array(book.rows("surface"))
        return np.count_nonzero(heights > heights.max() / 10)

    axes, at_seven = (book.rows("surface_means"), book.rows("surface_sds")), dark_cells()
    book["A12:A16"] = [58, 39, 45, 41, 47]
    assert (book.rows("surface_means"), book.rows("surface_sds")) == axes
    assert 30 < dark_cells() < 0.7 * at_seven
    assert (book["warning"], book["verdict"][:17]) == ("", "Precision reached")
    for count in (24, 99, 500):
        book["data"] = stats.norm(5, 2).rvs(count, random_state=0).tolist()
        assert dark_cells() > 20


def test_the_question_can_be_above_and_a_unit_shows_everywhere(book):
    book["direction"], book["threshold"], book["unit"] = "above", 40, "mm"
    chance = stats.t(6, np.mean(SEVEN), stats.sem(SEVEN)).sf(40)
    assert book["answer_below"] == f"{chance:.1%} sure that the true mean is above 40 mm"
    assert " mm." in book["answer_sd"]
    assert {"True mean (mm)", "True SD (mm)", "Values (mm)"} <= set(flat(book.rows("F9:BD32")))
    x, shade = (np.array(flat(book.rows(name))) for name in ("mean_x", "mean_shade"))
    assert ((shade > 0) == (x > 40)).all()


def test_the_trail_follows_the_interval(book):
    assert flat(book.rows("trail_n"))[:6] == [3, 4, 5, 6, 7, 7]
    upper = stats.t(3, np.mean(SEVEN[:4]), stats.sem(SEVEN[:4])).ppf(0.975)
    assert flat(book.rows("trail_upper"))[1] == pytest.approx(upper)
