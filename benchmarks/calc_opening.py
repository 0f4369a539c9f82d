"""What the add-in costs someone who is not using it."""

import shutil
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import xlsxwriter

from benchmarks.measure import Row, costs, seconds
from tools import session

ROWS = 30_000


def rows(soffice: str, folder: Path) -> Iterator[Row]:
    profiles = session.install(soffice, folder / "with"), folder / "without"

    def start(profile: Path) -> None:
        with session.start(soffice, profile) as office, office.open_in_front():
            pass

    own, bare = seconds(*(partial(start, profile) for profile in profiles), rounds=21)
    yield costs("starting Calc", "Calc without the add-in", own / bare, 1.05)

    with (
        session.start(soffice, profiles[0]) as first,
        session.start(soffice, profiles[1]) as second,
    ):
        for is_filled_down, kind in ((True, "filled down"), (False, "all different")):
            large = _large_workbook(folder / "large.xlsx", is_filled_down)
            paths = large, Path(shutil.copy(large, folder / "copy.xlsx"))
            openings = (partial(_open, *pair) for pair in zip((first, second), paths, strict=True))
            own, bare = seconds(*openings, rounds=21)
            work = f"opening {10 * ROWS:,} cells without our functions, the formulas {kind}"
            yield costs(work, "Calc without the add-in", own / bare, 1.05)


def _open(office: session.Session, path: Path) -> None:
    with office.open(path):
        pass


def _large_workbook(path: Path, is_filled_down: bool) -> Path:
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("Data")
        book.define_name("tax_rate", "=0.2")
        for row in range(1, ROWS + 1):
            sheet.write_row(row - 1, 0, [f"item {row}", *(row / k for k in range(1, 8))])
            fee = 1 if is_filled_down else row
            sheet.write_row(row - 1, 8, [f"=SUM(B{row}:H{row})+{fee}", f"=I{row}*tax_rate+{fee}"])
    return path
