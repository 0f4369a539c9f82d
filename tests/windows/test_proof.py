"""The proof ends the Excel that it started and no other. A process with a window stands in."""

import subprocess
import sys
from unittest.mock import MagicMock

import pytest

from tests.windows.processes import Process
from wiu_addin.excel import proof
from wiu_addin.excel.programs import code_to_run
from wiu_addin.runtime import Runtime

# With -3 as its parent, a window needs no screen.
WINDOW = (
    "import os, sys, win32gui\n"
    "window = win32gui.CreateWindow('STATIC', 'Excel', 0, 0, 0, 9, 9, -3, 0, 0, None)\n"
    "print(window, os.getpid(), flush=True); sys.stdin.read()"
)


@pytest.fixture
def stand_in():
    started = []

    def start():
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        started.append(subprocess.Popen([sys.executable, "-c", WINDOW], **pipes))
        window, process_id = map(int, started[-1].stdout.readline().split())
        return window, Process(process_id)

    yield start
    for process in started:
        process.communicate()


@pytest.mark.parametrize("hangs", [False, True])
def test_an_excel_that_stays_is_ended_and_no_other(stand_in, monkeypatch, capsys, hangs):
    (window, ours), (_, other) = stand_in(), stand_in()
    excel = MagicMock(Hwnd=window)
    excel.Workbooks.Add().Worksheets().Range().Value2 = 0.5

    def calculate():
        if hangs and ours.ends_within(60):
            raise OSError("The remote procedure call failed")

    excel.Calculate = calculate
    monkeypatch.setattr("win32com.client.DispatchEx", lambda _: excel)
    monkeypatch.setattr(proof, "ANSWER_SECONDS", 1 if hangs else 60)
    monkeypatch.setattr(proof, "_QUIT_SECONDS", 1)
    proof.main("wiu_addin.xlam")
    assert capsys.readouterr().out.strip() == (proof.NO_ANSWER if hangs else "0.5")
    assert ours.ends_within(10)
    assert not other.ends_within(0)


def test_a_window_that_is_gone_names_no_process_to_end(monkeypatch):
    monkeypatch.setattr("win32com.client.DispatchEx", lambda _: MagicMock(Hwnd=0))
    with pytest.raises(ProcessLookupError):
        proof.main("wiu_addin.xlam")


def test_the_proof_does_not_load_xlwings():
    code = code_to_run("proof", Runtime.current())
    code = code.replace("main(sys.argv[1])", "print('xlwings' in sys.modules)")
    assert subprocess.check_output([sys.executable, "-I", "-c", code]).strip() == b"False"
