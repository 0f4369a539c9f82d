"""What the VBA does when its Python is ended, missing, blocked or out of reach."""

from datetime import datetime, timedelta

import pytest

from tests.excel.harness import Excel
from tests.excel.harness.excel import built_add_in
from wiu_addin.runtime import Runtime

# The first lines of the DLL's complaints.
REFUSED = "Could not create Python process.\nError message: Zugriff verweigert"
EXITED = "Python process exited before it was possible to create the interface object."
UNREACHED = "Could not activate Python COM server, hr = -2147221164"


@pytest.fixture
def wait(excel):
    excel.vba.freeze(datetime(2030, 6, 1, 12))
    return lambda seconds: excel.vba.freeze(excel.vba.clock() + timedelta(seconds=seconds))


def result(book, formula="=T3_DF(3)"):
    book["A1"] = formula
    return book["A1"]


def why(book):
    return result(book, '=WIU_WHY("T3_DF",3)')


def test_one_python_serves_every_call(excel, book):
    assert [result(book), why(book)] == [6, "OK"]
    (command,) = excel.system.starts
    assert command.startswith(f'"{Runtime.current().python}" -I -c "')


def test_a_python_that_was_ended_is_replaced_without_an_error(excel, book):
    for _ in range(3):
        assert result(book) == 6
        excel.system.end_python()
    assert len(excel.system.starts) == 3


def test_a_call_that_ends_python_is_tried_twice_and_no_more(excel, book, wait):
    excel.system.before_call = lambda: "crash"
    assert result(book) == "#VALUE!"
    assert "stopped in the middle of a calculation" in why(book)
    assert len(excel.system.starts) == 2
    assert excel.system.ended == set(excel.system.starts)


@pytest.mark.parametrize("seconds", [4, -1, -3600])
def test_a_pause_follows_a_failure_and_a_clock_set_back_ends_it(excel, book, wait, seconds):
    excel.system.before_start = lambda: EXITED
    assert [result(book) for _ in range(5)] == ["#VALUE!"] * 5
    assert len(excel.system.starts) == 1
    excel.system.before_start = lambda: None
    wait(seconds)
    assert result(book) == 6


@pytest.mark.parametrize(("complaint", "seconds"), [(UNREACHED, 120), (EXITED, 11)])
def test_a_server_out_of_reach_does_not_freeze_each_edit(excel, book, wait, complaint, seconds):
    excel.system.before_start = lambda: wait(seconds) or complaint
    for _ in range(9):
        assert result(book) == "#VALUE!"
        wait(60)
    assert len(excel.system.starts) == 1
    assert "Microsoft Store" in why(book)
    excel.system.before_start = lambda: None
    wait(61)
    assert result(book) == 6


@pytest.mark.parametrize(
    ("complaint", "cause", "cure"),
    [
        (REFUSED, "Microsoft Defender's rule", "portable workbooks"),
        (EXITED, "it cannot load the add-in", "install.py"),
        ("Anything else", "it cannot load the add-in", "install.py"),
    ],
)
def test_why_gives_a_cause_and_a_cure_in_its_own_words(excel, book, wait, complaint, cause, cure):
    excel.system.before_start = lambda: complaint
    sentence = why(book)
    assert cause in sentence
    assert cure in sentence
    assert not any(raw in sentence for raw in ("\n", "Command", complaint[:12]))


def test_a_missing_library(excel, book):
    excel.system.has_library = False
    assert "Excel cannot load xlwings64-" in why(book)


def test_a_python_that_was_removed_and_came_back_under_an_awkward_path(tmp_path):
    python = tmp_path / "Zoë O'Neil & 李" / "python.exe"
    excel = Excel(built_add_in(Runtime(str(python), ())))
    book = excel.open()
    assert "it was moved or removed" in why(book)
    python.parent.mkdir()
    python.touch()
    excel.vba.freeze(datetime.now() + timedelta(seconds=5))
    assert result(book) == 6
    assert "Zo~ O'Neil & ~" in excel.system.starts[0], "the DLL needs the short name"
