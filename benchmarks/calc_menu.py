"""From a click on "Analyse selection" to the answer."""

import random
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.measure import Row, costs, seconds
from tools import session
from tools.workers import through_worker

# The template, and the columns and rows of the selection that leads to it.
SELECTIONS = [
    ("sequential_updating", 1, 20),
    ("sequential_updating", 1, 500),
    ("compare_groups", 3, 20),
    ("compare_groups", 6, 500),
]


def rows(soffice: str, folder: Path) -> Iterator[Row]:
    profiles = {
        "": session.install(soffice, folder / "own process"),
        ", through the worker": through_worker(soffice, folder),
    }
    for way, profile in profiles.items():
        with session.start(soffice, profile) as office:
            for template, width, height in SELECTIONS:
                with _with_values(office, width, height) as own:
                    works = partial(_analyse, office, own), partial(_open, office, template)
                    click, opening = seconds(*works, rounds=5)
                work = f"from a click to the answer for {width}×{height} values{way}"
                yield costs(work, f"opening `{template}`", click / opening, 2)


def _with_values(office: session.Session, width: int, height: int) -> session.Book:
    book, draw = office.open_in_front(), random.Random(1).gauss
    book["A1:F500"] = [tuple(draw(50, 5) for _ in range(width)) for _ in range(height)]
    return book


def _analyse(office: session.Session, own: session.Book) -> None:
    (new,) = office.click(own, "analyse")
    _read_and_close(new)


def _open(office: session.Session, template: str) -> None:
    _read_and_close(office.open_in_front(session.WORKBOOKS / f"{template}.xlsx", AsTemplate=True))


def _read_and_close(book: session.Book) -> None:
    """Calc may put off calculating a cell until it is read."""
    with book:
        book.rows("A1:BZ60")
