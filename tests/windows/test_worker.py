"""Calc's worker on Windows. This Python stands in for the office's."""

import subprocess
import sys

import pytest

from tests.helpers import ROOT, wait_for
from tests.windows.processes import Process
from wiu_addin.calc.inside.link import Worker
from wiu_addin.host import PROOF_ANSWER, PROOF_ARGUMENTS
from wiu_addin.runtime import Runtime

OFFICE = """
import os
from tests.windows.test_worker import Worker, settings
print(os.getpid(), flush=True)
Worker(settings({folder!a})).evaluate("T3_DF", (-7.0,))
"""
# It lies before the add-in on the worker's path, and notes who calculates. At -7 it never answers.
SPY = """
import os, sys, time
__path__ = [{package!a}]
__version__ = "0"
from wiu_addin.calc import engine
def evaluate(name, cells, real=engine.evaluate):
    open({note!a}, "w").write(str(os.getpid()))
    time.sleep(600 * (cells[0] == -7))
    return real(name, cells)
engine.evaluate = evaluate
"""


def settings(*first):
    runtime = Runtime.current()
    return {"python": runtime.python, "paths": [*map(str, first), *runtime.paths]}


@pytest.fixture
def calculating(tmp_path):
    """The process that got the last call, of a worker with `settings(tmp_path)`."""
    note, spy = tmp_path / "id", tmp_path / "wiu_addin/__init__.py"
    spy.parent.mkdir()
    spy.write_text(SPY.format(package=str(ROOT / "wiu_addin"), note=str(note)))

    def process():
        assert wait_for(lambda: note.exists() and note.read_text(), 120)
        return Process(int(note.read_text()))

    return process


def test_values_cross_the_pipe_whole():
    worker = Worker(settings())
    assert worker.evaluate("T3_PROB", PROOF_ARGUMENTS)[0][0] == pytest.approx(PROOF_ANSWER)
    # Among these are the bytes that a pipe in text mode would change or stop at.
    column = tuple((1 / number,) for number in range(1, 20_000))
    assert worker.evaluate("T3_MU", (column,)) == column
    assert '"Łódź"' in worker.evaluate("WIU_CHECK", ((("Łódź",), (1.0,)),))[0][0]
    worker.stop()


def test_a_worker_that_was_ended_is_replaced_and_the_last_one_stops(tmp_path, calculating):
    worker = Worker(settings(tmp_path))
    assert worker.evaluate("T3_DF", (3.0,)) == ((6,),)
    calculating().end()
    assert worker.evaluate("T3_DF", (4.0,)) == ((8,),)
    last = calculating()
    worker.stop()
    assert last.ends_within(30)


def test_a_busy_worker_ends_with_its_office(tmp_path, calculating):
    command = [sys.executable, "-c", OFFICE.format(folder=str(tmp_path))]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE) as started:
        office = Process(int(started.stdout.readline()))
        try:
            worker = calculating()
            assert not worker.ends_within(1)
        finally:
            office.end()
        has_ended = worker.ends_within(30)
        worker.end()
    assert has_ended
