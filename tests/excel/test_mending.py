"""What the add-in does to a workbook that opens, on the model of Excel."""

import pytest
import xlsxwriter
from pyopenvba.interpreter._runtime import Slot

from tests.excel.harness import Excel
from tests.excel.harness.excel import built_add_in
from tests.excel.harness.objects import Preview, conditional_formats
from tests.relink.test_formulas import SPELLED, UNTOUCHED
from tests.workbooks import SPELLINGS, travelled, with_article_macros
from wiu_addin.runtime import Runtime

MANUAL = -4135
ALLOWED = ["AllowFormattingCells", "AllowFormattingColumns", "AllowSorting", "AllowDeletingRows"]


@pytest.fixture
def stale(tmp_path):
    """Makes a workbook whose A1 calls the add-in, with a wrong stored result."""

    def make(prepare=lambda book, sheet: None, formula="=T3_DF(3)", **style):
        with xlsxwriter.Workbook(tmp_path / "stale.xlsx") as book:
            book.add_worksheet("First")
            sheet = book.add_worksheet("Workings")
            sheet.write_formula("A1", formula, book.add_format(style), -1)
            sheet.write("B1", 1)
            prepare(book, sheet)
        return tmp_path / "stale.xlsx"

    return make


@pytest.mark.parametrize(("formula", "mended"), [*SPELLED, *((f, f) for f in UNTOUCHED)])
def test_formulas_are_rewritten_as_in_python(excel, formula, mended):
    assert excel.vba.run("Rewritten", [formula, " ", Slot(""), Slot(False)]) == mended


# Excel shows a link as a path, and the model cannot read the form that is stored.
@pytest.mark.parametrize("spelling", [spelling for spelling in SPELLINGS if spelling != "link"])
def test_a_travelled_workbook_calculates(excel, tmp_path, spelling):
    book = excel.open(travelled(tmp_path / "travelled.xlsx", spelling), events=True)
    for sheet in ("Open", "Protected"):
        assert book.rows(f"{sheet}!B1:B5") == [
            [9],
            ['[1]!T3_DF("x") & <t3_df(1)>'],
            [13],
            ["[1]!T3_DF(1)"],
            [12],
        ]
        assert book.rows(f"{sheet}!C1:F1") == [[3, 3, 1, 7]]
        rule, _ = conditional_formats(book.model.sheet_named(sheet)).vba_items()
        assert rule.formulas == ["=T3_DF(A1)>3"]
    assert [s.vba_get("ProtectContents") for s in book.model.sheets_] == [False, True, True]
    (message,) = excel.messages
    assert "Formulas in [Password] could not be mended" in message
    assert book.model.saved


@pytest.mark.parametrize("hides_formulas", [False, True])
@pytest.mark.parametrize("hide", ["hide", "very_hidden"])
def test_a_hidden_protected_sheet_is_mended_and_stays_so(excel, stale, hide, hides_formulas):
    def prepare(book, sheet):
        sheet.protect("", {"format_columns": True, "sort": True, "select_locked_cells": False})
        getattr(sheet, hide)()

    def state(book):
        sheet = book.model.sheet_named("Workings")
        flags = ["Visible", "ProtectContents", "ProtectDrawingObjects", "EnableSelection"]
        return [*map(sheet.vba_get, flags), *map(sheet.vba_get("Protection").vba_get, ALLOWED)]

    path = stale(prepare, hidden=hides_formulas)
    untouched, book = Excel(False).open(path), excel.open(path, events=True)
    assert (untouched["Workings!A1"], book["Workings!A1"]) == (-1, 6)
    assert state(book) == state(untouched)
    assert book.model.active_sheet.name == "First"
    assert excel.messages == []


def test_excels_settings_are_left_as_they_were(excel, stale):
    excel.application.calculation = MANUAL
    excel.open(stale(), events=True)
    assert (excel.application.calculation, excel.application.enable_events) == (MANUAL, True)


def test_a_workbook_without_our_functions_starts_no_python(excel, stale):
    book = excel.open(stale(formula='=LEN("T3_DF(1)")'), events=True)
    assert book["Workings!A1"] == -1
    assert excel.system.starts == []


def test_a_workbook_that_is_tied_to_this_add_in_is_not_entered_again(excel, stale):
    book = excel.open(stale())
    book.model.links = [excel.application.vba_get("ThisWorkbook").vba_get("FullName")]
    excel.application.notify("WorkbookOpen", book.model)
    assert book["Workings!A1"] == -1


def test_a_workbook_that_was_open_before_the_add_in(stale):
    excel = Excel(False)
    book = excel.open(stale())
    excel.load(built_add_in(Runtime.current()))
    assert book["Workings!A1"] == 6


def test_a_workbook_leaving_protected_view_is_mended_once_it_is_active(excel, stale):
    book = excel.open(stale())
    excel.application.previews.Add(Preview("stale.xlsx"))
    excel.application.notify("WorkbookOpen", book.model)
    assert book["Workings!A1"] == -1
    excel.application.notify("WorkbookActivate", book.model)
    assert book["Workings!A1"] == 6


@pytest.mark.parametrize("scope", ["", "Workings!"])
def test_a_portable_workbook_keeps_its_own_functions(excel, stale, scope):
    def prepare(book, sheet):
        book.define_name(f"{scope}T3_DF", "=_xlfn.LAMBDA(_xlpm.alpha,2*_xlpm.alpha)")
        sheet.write_formula("A2", "=T3_MU(5)", None, -1)
        sheet.write_formula("A3", "=stale.xlsx!T3_DF(4)", None, -1)

    book = excel.open(stale(prepare), events=True)
    assert book.rows("Workings!A1:A3") == [[-1], [5], [-1]]
    assert book.formula("Workings!A3") == "=stale.xlsx!T3_DF(4)"
    assert excel.messages == []


def test_the_articles_macros_are_left_alone_and_named_once(excel, tmp_path):
    path = with_article_macros(tmp_path / "article.xlsm")
    assert [excel.open(path, events=True)["A1"] for _ in range(2)] == [9, 9]
    (message,) = excel.messages
    assert "Sheet1!A1: T3_SIGMA now takes the square root" in message
    assert "Sheet1!A2: takes the square root of T3_SIGMA" in message


def test_an_excel_that_a_program_drives_gets_no_message(excel, tmp_path):
    excel.application.is_attended = False
    excel.open(with_article_macros(tmp_path / "article.xlsm"), events=True)
    assert excel.messages == []
