import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.helpers import shown, why
from wiu_addin.cells import number_text
from wiu_addin.cells.readings import read_range
from wiu_addin.functions import CellError


def values(cells):
    return read_range(cells).require_readable("data").values.tolist()


@pytest.mark.parametrize(
    ("text", "number"),
    [
        (" 42 ", 42),
        ("4,5", 4.5),
        ("1 234,5", 1234.5),
        ("1e3", 1000),
        ("12%", 0.12),
        ("\u22127", -7),
        ("1\u00a0234", 1234),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1'234.5", 1234.5),
        ("0,123", 0.123),
        ("1,234,567", 1234567),
        ("+.5", 0.5),
        ("12,34,567", 1234567),
        ("\ufeff3", 3),
    ],
)
def test_text_with_one_meaning_is_that_number(text, number):
    assert values([1.0, text]) == [1, number]


@pytest.mark.parametrize(
    "text",
    ["1,234", "1.234", "abc", "2B", "28 kg", "<0.5", "1,2,3", "1 2", "inf", "1e999", "1_0", "3/4"],
)
def test_other_text_among_numbers_is_refused_and_named(text):
    assert shown("SD_ESTIMATE", [1.0, text, 2.0]) == "#VALUE!"
    assert f'Row 2 of data holds "{text}"' in why("SD_ESTIMATE", [1.0, text, 2.0])


def test_the_column_settles_an_ambiguous_text():
    assert values(["1,234", "4,5"]) == [1.234, 4.5]
    assert values(["1,234", "4.5"]) == [1234, 4.5]
    assert shown("SD_ESTIMATE", ["1,234", "4.5", "4,5"]) == "#VALUE!"


def test_headings_blanks_markers_and_logicals_are_skipped():
    assert values(["Title", None, "Weight", 1.0, "", "NA", True, " - ", "n/a", "null", 2.0]) == [
        1,
        2,
    ]


@pytest.mark.parametrize("top", ["2B", "28 kg", "<0.5", "½", "(1)", "2024 results"])
def test_text_like_a_number_is_a_heading_only_above_a_plain_one(top):
    assert shown("SD_ESTIMATE", [top, 1.0, 2.0]) == "#VALUE!"
    assert values([top, "Weight", 1.0, 2.0]) == [1, 2]


def test_an_error_in_the_data_is_passed_on():
    assert shown("SD_ESTIMATE", [1.0, CellError("#DIV/0!"), 2.0]) == "#DIV/0!"


def test_check_accounts_for_every_cell():
    assert shown("WIU_CHECK", ["Weight", 0.0, None, "4,5", "NA", 7.0, "x"]) == (
        '3 values found, from 0 to 7; 1 exact zero; skipped 1 heading ("Weight"), 1 empty cell, '
        '1 missing-value marker; 1 text cell read as numbers; row 7 of data holds "x", which is '
        "not a number, so correct or clear that cell."
    )


@given(st.text() | st.text("0123456789.,' eE+-%\u2212\u00a0", max_size=14))
def test_any_text_has_finite_meanings_or_none(text):
    for meaning in number_text.meanings(number_text.tidy(text)):
        assert meaning is None or (meaning - meaning == 0 and any(map(str.isdigit, text)))


@given(
    st.integers(-(10**12), 10**12),
    st.integers(0, 5),
    st.sampled_from(
        [("", "."), ("", ","), (",", "."), (".", ","), (" ", ","), ("'", "."), ("\u202f", ",")]
    ),
)
def test_a_written_number_is_read_rightly_or_called_ambiguous(digits, decimals, marks):
    number = digits / 10**decimals
    text = f"{number:,.{decimals}f}".translate({44: marks[0], 46: marks[1]})
    meanings = number_text.meanings(number_text.tidy(text))
    assert meanings.number == number or (meanings.is_ambiguous and number in meanings)
