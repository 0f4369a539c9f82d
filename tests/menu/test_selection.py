"""What a selection means."""

import json
from itertools import zip_longest
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wiu_addin.cells.values import UNEXPECTED
from wiu_addin.menu import serve

A, B = [41.2, 44.8, 39.5, 43.1, 46.0], [47.9, 45.2, 50.3, 46.8, 49.1]
RUNS = [1, 2, 3, 4, 5]


class Date(float):
    pass


class Formula:
    def __init__(self, text, value):
        self.text, self.value = text, value


DAYS = [Date(45292 + 7 * week) for week in range(5)]


def area(*columns, at=(1, 1), hidden_rows=(), hidden_columns=()):
    rows = list(zip_longest(*columns, fillvalue=""))
    return [
        *at,
        [[getattr(cell, "value", cell) for cell in row] for row in rows],
        [[getattr(cell, "text", str(cell)) for cell in row] for row in rows],
        [[isinstance(cell, Date) for cell in row] for row in rows],
        hidden_rows,
        hidden_columns,
    ]


def reply(*columns, answer="", **options):
    return serve("analyse", "Lab.ods", "May", [area(*columns, **options)], answer)


def written(got):
    assert got[0] == "open", got
    return dict(got[4])


def taken(*columns, answer="groups", **options):
    """The values that arrive under each name."""
    blocks = written(reply(*columns, answer=answer, **options))
    if "data" in blocks:
        return {blocks["data_name"][0][0]: [value for (value,) in blocks["data"]]}
    groups = zip(*blocks["groups"], strict=True)
    return {
        name: [value for value in values if value != ""]
        for name, values in zip(blocks["headings"][0], groups, strict=True)
    }


def origin(*columns, **options):
    return written(reply(*columns, answer="groups", **options))["origin"][0][0]


def refusal(*columns, **options):
    kind, sentence = reply(*columns, **options)
    assert kind == "say"
    assert sentence.endswith(".")
    assert ", so " in sentence
    return sentence


def sideways(*rows):
    return zip_longest(*rows, fillvalue="")


def test_a_column_goes_to_the_sequential_template_with_no_example_left():
    kind, path, sheet, clear, blocks = reply(["Weight", *A], at=(3, 2))
    assert (kind, sheet, clear) == ("open", "Answer", "example_cells")
    assert Path(path).name == "sequential_updating.xlsx"
    assert dict(blocks) == {
        "data": [[value] for value in A],
        "data_name": [["Weight"]],
        "origin": [['Took 5 values from B4:B8 of "May" in "Lab.ods". Left out: nothing.']],
    }


def test_cells_are_read_by_the_rules_for_data():
    cells = ["Survey", "", "Lead", "mg/l", "<0,5", "4,5", None, "NA", True, "(1,25)", "> 1,125"]
    assert taken(cells) == {"Lead mg/l": ["<0.5", 4.5, -1.25, ">1.1250"]}
    assert "2 cells with no value" in origin(cells)


@pytest.mark.parametrize(
    "above", [[], [["Day", *DAYS]], [["Run", *RUNS]], [["", "Jan", "Feb", "Mar", "Apr", "May"]]]
)
def test_a_row_is_one_series(above):
    assert taken(*sideways(*above, ["Yield", *A])) == {"Yield": A}


def test_long_rows_that_start_with_names_are_groups():
    rows = ["Old", *A], ["New", *B]
    assert (
        taken(*sideways(*rows)) == taken(*sideways(["Run", *RUNS], *rows)) == {"Old": A, "New": B}
    )
    assert list(taken(*sideways(["Batch", *"vwxyz"], *rows))) == list("vwxyz")


def test_several_columns_are_groups_under_their_headings():
    got = reply(["Old", *A], ["=New", *B[:2]], [None, 1.5, None, 2.5])
    assert Path(got[1]).name == "compare_groups.xlsx"
    assert written(got)["headings"] == [["Old", "=New", "Column C"]]
    assert written(got)["groups"][1:3] == [[44.8, 45.2, 2.5], [39.5, "", ""]]


@pytest.mark.parametrize(
    ("headings", "names"),
    [
        ((2023, 2024), ["2023", "2024"]),
        ((Date(45292), Date(45323)), ["2024-01-01", "2024-02-01"]),
        (("0 mg", "10 mg"), ["0 mg", "10 mg"]),
        (("Mass", "mass"), ["Mass (column A)", "mass (column B)"]),
    ],
)
def test_headings_of_any_kind_become_names(headings, names):
    assert taken([headings[0], *A], [headings[1], *B]) == dict(zip(names, (A, B), strict=True))


def test_values_near_2000_are_no_years():
    assert taken([2023, 1990, 2050], [2024, 2110, 1890])["Column A"] == [2023, 1990, 2050]


def test_two_columns_of_like_length_raise_the_question():
    columns = ["Before", *A], ["After", B[0], None, *B[2:]]
    kind, question, choices = reply(*columns)
    assert (kind, [answer for answer, _ in choices]) == ("ask", ["pairs", "groups"])
    assert '"Before" and "After"' in question
    pairs = reply(*columns, answer="pairs")
    assert pairs[2] == "Paired"
    assert written(pairs)["pair_right"] == [[47.9], [""], [50.3], [46.8], [49.1]]
    assert written(pairs)["pair_left_name"] == [["Before"]]
    assert reply(A, B[:2])[0] == reply(A, B, A)[0] == "open"


@pytest.mark.parametrize(
    ("labels", "names"),
    [
        (["old", "old", "Old ", "new", "new", "new"], ["old", "new"]),
        (["old", None, None, "new", None, None], ["old", "new"]),
        ([1, 1, 1, 2, 2, 2], ["1", "2"]),
        ([2023, 2023, 2023, 2024, 2024, 2024], ["2023", "2024"]),
        (["0 mg"] * 3 + ["10 mg"] * 3, ["0 mg", "10 mg"]),
        ([True] * 3 + [False] * 3, ["TRUE", "FALSE"]),
        (["Good"] * 3 + ["Average"] * 3, ["Good", "Average"]),
    ],
)
def test_labels_split_a_column_into_groups(labels, names):
    expected = dict(zip(names, (A[:3], B[:3]), strict=True))
    assert taken(["Kind", *labels], ["Mass", *A[:3], *B[:3]], answer="") == expected
    assert taken(labels, A[:3] + B[:3], answer="") == expected


def test_a_long_table_has_labels_on_either_side_among_other_columns():
    columns = ["extra", *A, *B], ["group", *[1, 2] * 5], ["ID", 1, 1, 2, 2, 3, 3, 4, 4, 5, 5]
    assert taken(*columns) == {"1": (A + B)[::2], "2": (A + B)[1::2]}
    assert "grouped by column B. Left out: run numbers in column C." in origin(*columns)


@pytest.mark.parametrize(
    ("beside", "what"),
    [
        (["Run", *RUNS], "run numbers"),
        (["", 3, 4, 5, 6, 7], "run numbers"),
        (["Sample", 3, 1, 2, 5, 4], "run numbers"),
        (["Sample ID", 1042, 877, 1310, 12, 99], "run numbers"),
        (["Year", 2000, 2005, 2010, 2015, 2020], "run numbers"),
        (["When", *DAYS], "dates"),
        (["When", *(f"2024-01-0{day} 09:30" for day in RUNS)], "dates"),
        (["Name", *"vwxyz"], "labels or notes"),
        (["Note", None, "rerun", None, "late"], "labels or notes"),
        (["Unit", *["kg"] * 5], "labels or notes"),
    ],
)
def test_a_column_of_no_measurements_is_left_out_and_named(beside, what):
    assert taken(beside, ["Mass", *A]) == taken(["Mass", *A], beside) == {"Mass": A}
    assert f"Left out: {what} in column A." in origin(beside, ["Mass", *A])


@pytest.mark.parametrize(
    "groups",
    [
        {"Control": [41, 45, 39, 44], "Test": [44, 47, 49, 52]},
        {"Control": [2, 3, 3, 1, 2, 4], "Treatment": [3, 3, 3, 4, 4, 4]},
        {"Yes": [12, 15, 11], "No": [7, 9, 14]},
        {"a": RUNS, "b": [3, 4, 5, 6, 7]},
    ],
)
def test_whole_numbers_can_be_measurements(groups):
    assert taken(*([name, *values] for name, values in groups.items())) == groups


def test_hidden_rows_and_columns_are_left_out_whatever_they_hold():
    columns = ["Run", *RUNS], ["x", 41.2, "#N/A", 39.5, "lost", 46.0], ["y", *B]
    hidden = {"hidden_rows": [3, 5], "hidden_columns": [3]}
    assert taken(*columns, **hidden) == {"x": [41.2, 39.5, 46.0]}
    assert "2 hidden or filtered rows; 1 hidden column; run numbers" in origin(*columns, **hidden)


@pytest.mark.parametrize(
    "formula",
    [
        "=SUM(B2:B6)",
        "=ROUND(AVERAGE($B$2:$B$6);1)",
        "=SUBTOTAL(109,[Mass])",
        "=STDEV.S(May!B2:B6)",
        "=SUM($May.B2:B6)",
        "=SUM([.B2:.B6])",
        "=AVERAGE(masses)",
        "=(B2+B3+B4+B5+B6)/5",
        "=SUM(B2:B6)/COUNT(B2:B6)",
    ],
)
def test_a_total_is_left_out_by_its_formula(formula):
    columns = ["Run", *RUNS, "", "All five"], ["Mass", *A, "", Formula(formula, 214.6)]
    assert taken(*columns) == {"Mass": A}
    assert "totals and averages in B8" in origin(*columns)


def test_totals_of_every_layout():
    short = ["New", *B[:2], "Mean", Formula("=AVERAGE(B2:B3)", 46.55)]
    long = ["Old", *A, Formula("=SUM(A2:A6)", 214.6), Formula("=A7/5", 42.92)]
    assert taken(long, short) == {"Old": A, "New": B[:2]}
    across = ["Both", *(Formula(f"=SUM(A{row}:B{row})", 90.5) for row in range(2, 7))]
    assert taken(["Old", *A], ["New", *B], across) == {"Old": A, "New": B}
    assert taken(["", *"vwxyz", "Total", "Mean:"], ["x", *A, 214.6, 42.92]) == {"x": A}
    assert taken(*sideways([*A, Formula("=SUM(A1:E1)", 214.6)])) == {"Row 1": A}
    subtotals = [*A[:2], Formula("=SUBTOTAL(9,B1:B2)", 86.0), *B[:2]]
    assert taken(["a", "a", "a Result", "b", "b"], subtotals) == {"a": A[:2], "b": B[:2]}


@pytest.mark.parametrize(
    "formula",
    [
        "=AVERAGE(C{0}:E{0})",
        "=SUM(Raw!A1:A5)",
        "=SUM($Raw.A1:$Raw.A5)",
        "=C{0}/SUM(C1:C5)",
        "=AVERAGE(Runs[@[first]:[last]])",
        "=SUM(1,2)",
    ],
)
def test_values_worked_out_from_other_cells_are_values(formula):
    cells = [Formula(formula.format(row), value) for row, value in enumerate(A, 1)]
    assert taken([*cells, 42.0]) == {"Column A": [*A, 42.0]}


def test_areas_are_joined_and_no_cell_counts_twice():
    areas = [area(A), area(A[3:], at=(4, 1)), area(B[:2], at=(1, 4))]
    blocks = written(serve("analyse", "Book1", "Sheet1", areas))
    assert blocks["headings"] == [["Column A", "Column D"]]
    assert [row[0] for row in blocks["groups"]] == A


@pytest.mark.parametrize(
    ("columns", "named"),
    [
        ([[None, ""]], "empty"),
        ([["Name", "Ann", "28 kg"]], 'A3 is "28 kg"'),
        ([["When", *DAYS]], "A1:A6 holds dates"),
        ([["Run", *RUNS], ["Mass", *["28 kg"] * 5]], "run numbers in column A"),
        ([["x", *A, "l2"]], 'Cell A7 holds "l2"'),
        ([["Lead", "ND", "ND", 0.8]], 'Cell A2 holds "ND"'),
        ([["x", None, None, 1.5], ["Lead", "ND", "ND"]], 'Cell B2 holds "ND"'),
        ([["x", *A], ["y", 1.5, "lost", "lost", "lost"]], 'Cell B3 holds "lost"'),
        ([["Run", *RUNS], ["x", "oops", *A[1:]]], 'Cell B2 holds "oops"'),
        ([["Site", *"ababa"], ["x", "oops", *A[1:]]], 'Cell B2 holds "oops"'),
        ([[*A, "Err:502"]], "Cell A6 holds the error Err:502"),
        ([[*A, Date(45413)]], "Cell A6 holds a date"),
        ([[*A, "1,234"]], "Cell A6"),
        ([A, ["<0.5", *B]], 'Cell B1 holds "<0.5"'),
        ([["$5", "$7"], ["€5", "€8"]], "currencies"),
        ([["a", "a", None, "b", "b"], A], "B3 has no label in column A"),
        ([["a", "a", "#REF!", "b", "b"], A], "Cell A3 holds the error #REF!"),
        ([A * 100 + [1.5]], "501 values and the workbook has room for 500"),
        ([A] * 7, "7 groups and the workbook has room for 6"),
        ([list("abcdefg") * 5, A * 7], "Column A names 7 groups"),
    ],
)
def test_a_refusal_names_the_cell_or_the_limit(columns, named):
    assert named in refusal(*columns)


def test_the_room_is_for_values_not_for_rows():
    assert len(taken(A * 100)["Column A"]) == 500
    assert [len(values) for values in taken(["a", "b"] * 500, A * 200).values()] == [500, 500]
    assert "200,000" in serve("too_large", 3e6)[1]


CELLS = st.sampled_from(
    [
        *(None, "", 0.0, 1.0, 2.0, 3.0, 4.5, 2023.0, 1e308, True, Date(45292), Date(-1e9)),
        *("a", "b", "Run", "Group", "Total", "NA", "ND", "<1", "1,234", "(1)", "\u200b", "#N/A"),
        *("2024-01-05", "$5", "2B", Formula("=SUM(A1:A3)", 6.0), Formula("=SUM(", "#NAME?")),
    ]
)


@given(
    st.lists(st.lists(CELLS, max_size=7), min_size=1, max_size=4),
    st.sets(st.integers(1, 7), max_size=2),
    st.sampled_from(["", "pairs", "groups"]),
)
def test_any_selection_gets_a_plain_reply(columns, hidden, answer):
    got = reply(*columns, hidden_rows=list(hidden), answer=answer)
    assert json.loads(json.dumps(got, allow_nan=False)) == got
    assert UNEXPECTED not in got[1]
    for name, rows in got[4] if got[0] == "open" else ():
        assert len({len(row) for row in rows}) == 1
        assert "origin" not in name or len(rows[0][0]) <= 250


def test_a_heading_that_looks_like_arithmetic_stays_text():
    assert written(reply(["=1+1", *A]))["data_name"] == [["=1+1"]]
    assert written(reply(["=2*A1", *A], ["=1/0", *B[:2]]))["headings"] == [["=2*A1", "=1/0"]]
    assert reply(["=5", *A])[1].startswith("Cell A1 holds")
