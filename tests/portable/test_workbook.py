"""workbooks/portable/functions.xlsx as it is shipped."""

import io
import shutil

import openpyxl
import pytest

from tests.excel.harness import Excel
from tests.helpers import WORKBOOKS
from tests.portable.engines import ENGINES
from tests.workbooks import parts_of, write_parts
from wiu_addin.functions.portable.lambdas import definitions
from wiu_addin.relink import relink
from wiu_addin.templates import portable_functions

PATH = WORKBOOKS / portable_functions.FILE
VERDICT = (3, 0)
PROMISED = (
    "NORMAL_NEW_MU NORMAL_NEW_KAPPA NORMAL_NEW_ALPHA NORMAL_NEW_BETA NORMAL_GAMMA T3_DF T3_MU"
    " T3_SIGMA T3_SIGMA_NEXT T3_DENS T3_PROB T3_INV T3_GEN T3_DIFF_PROB GAMMA_INV NORMAL_UPDATE"
    " BAYES_MVS BAYES_PROB BAYES_INV BAYES_FACTOR"
)


def test_the_file_is_up_to_date():
    """If not, run: python -m tools.workbooks portable_functions"""
    assert parts_of(PATH) == parts_of(io.BytesIO(portable_functions.build({})))


def test_each_function_is_a_name_with_help_and_nothing_passes_unchecked():
    book = openpyxl.load_workbook(PATH, data_only=True)
    for name in PROMISED.split():
        assert book.defined_names[name].value.startswith("_xlfn.LAMBDA(_xlpm.")
        assert book.defined_names[name].comment == definitions()[name].comment
    assert book["Functions"]["A4"].value.startswith("NOT CHECKED")


@pytest.mark.parametrize("engine", ENGINES)
def test_the_first_sheet_passes_and_notices_a_wrong_function(engine, tmp_path):
    assert ENGINES[engine](PATH)(*VERDICT).startswith("PASSED")
    parts = parts_of(PATH)
    parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace(b"SINH(LN(", b"SIN(LN(")
    spoiled = write_parts(tmp_path / "spoiled.xlsx", parts)
    assert ENGINES[engine](spoiled)(*VERDICT).startswith("FAILED: do not use")


@pytest.mark.slow
def test_the_excel_add_in_leaves_it_working():
    excel = Excel()
    book = excel.open(PATH, events=True)
    book.recalculate()
    assert book["verdict"].startswith("PASSED")
    assert "LAMBDA(" in book.model.vba_get("Names", ["T3_PROB"]).vba_get("RefersTo")
    assert excel.messages == []


def test_relink_changes_nothing(tmp_path):
    report = relink(PATH, tmp_path / "relinked.xlsx")
    assert (report.mended, report.effects) == ([], [])
    assert parts_of(tmp_path / "relinked.xlsx") == parts_of(PATH)


def test_in_calc_the_add_in_answers_and_the_lambdas_survive_saving(office, tmp_path):
    with office.open(shutil.copy(PATH, tmp_path / PATH.name)) as book:
        assert book["verdict"].startswith("PASSED")
        saved = book.save(tmp_path / "saved.xlsx")
    relink(saved, tmp_path / "relinked.xlsx")  # Calc 7.4 saves the calls under its own names
    assert ENGINES["pyOpenVBA"](tmp_path / "relinked.xlsx")(*VERDICT).startswith("PASSED")


def test_a_calc_without_the_add_in_says_that_it_cannot_run_them(bare_office, tmp_path):
    with bare_office.open(shutil.copy(PATH, tmp_path / PATH.name)) as book:
        assert book["verdict"].startswith("FAILED: this program cannot run them")
