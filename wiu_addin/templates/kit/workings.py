"""The Workings sheet: named steps and tables, one below the other."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from xlsxwriter.utility import xl_col_to_name

from wiu_addin.templates.kit.area import Area
from wiu_addin.templates.kit.book import Book
from wiu_addin.templates.kit.sentences import when

_COLUMNS = 12


class Column(NamedTuple):
    """In `formula`, `[k]` is the row's number and `[name]` is that column's cell in the row.

    A formula in braces is one array. Several names, with spaces between them, spread it over as
    many columns.
    """

    names: str
    formula: str | Sequence[float | str | None]


class Workings:
    def __init__(self, book: Book) -> None:
        purpose = "Nothing here needs typing. Each result has the name that the formulas use."
        self.book = book
        self.sheet = book.sheet("Workings", "Workings", purpose, [380, 180, *[130] * _COLUMNS])
        self.results: dict[str, str] = {}
        """Each number that a sentence may use, and the condition under which it exists."""
        self._row = 2

    @property
    def last_cell(self) -> str:
        """That of the latest step."""
        return f"B{self._row}"

    def section(self, title: str) -> None:
        self.sheet.fill(Area.at(self._row + 1, 0, 1, _COLUMNS + 1), [title], "heading")
        self._row += 2

    def step(self, name: str, label: str, formula: str | float) -> None:
        self.sheet.put(Area.at(self._row, 0), f"{label} ({name})" if name else label)
        self.sheet.put(Area.at(self._row, 1), formula, "left", name)
        self._row += 1

    def result(self, name: str, label: str, formula: str, ready: str = "ready") -> None:
        """A number, or empty text where there is none. Sentences that use it wait for it."""
        self.results[name] = ready
        self.step(name, label, when(ready, f'IFERROR({formula},"")'))

    def probe(self, name: str, label: str, formula: str, steady: bool = False) -> None:
        """An array of one cell, which Calc works out on opening and with AutoCalculate off."""
        self.sheet.put(Area.at(self._row, 0), f"{label} ({name})")
        self.sheet.array(Area.at(self._row, 1), formula, "left", name, steady)
        self._row += 1

    def group(self, name: str, steps: int) -> None:
        """Names the latest steps together."""
        self.sheet.name(name, Area.at(self._row - steps, 1, steps))

    def labelled(
        self, name: str, rows: int, columns: int, formula: str, steady: bool = False
    ) -> None:
        """A function's own table, with its header and labels."""
        self.sheet.put(Area.at(self._row + 1, 0), name, "heading")
        self.sheet.array(Area.at(self._row + 1, 1, rows, columns), formula, "right", name, steady)
        self._row += rows + 2

    def table(self, title: str, length: int, *columns: Column) -> None:
        """`[name^]` is the cell above, which in the first row holds the column's name."""
        names = [name for column in columns for name in column.names.split()]
        header, top = self._row + 1, self._row + 2
        self.sheet.put(Area.at(header, 0), title, "heading")
        self.sheet.fill(Area.at(header, 1, 1, len(names)), names, "heading right")
        self.sheet.fill(Area.at(top, 0, length), range(1, length + 1), "note right")
        letters = {name: xl_col_to_name(index) for index, name in enumerate(["k", *names])}
        for own, formula in ((column.names.split(), column.formula) for column in columns):
            left = names.index(own[0]) + 1
            area = Area.at(top, left, length, len(own))
            if not isinstance(formula, str):
                self.sheet.fill(area, formula, "right")
            elif formula.startswith("{"):
                self.sheet.array(area, formula, "right")
            else:
                rows = range(top + 1, top + length + 1)
                self.sheet.fill(area, [_in_row(formula, letters, row) for row in rows], "right")
            for offset, name in enumerate(own):
                self.sheet.name(name, Area.at(top, left + offset, length))
        self._row = top + length + 1


def evenly(low: str, high: str, points: int) -> str:
    """For a table's column that runs from `low` to `high`."""
    return f"{low}+({high}-({low}))*([k]-1)/{points - 1}"


def _in_row(formula: str, letters: dict[str, str], row: int) -> str:
    return re.sub(
        r"\[(\w+)(\^?)\]", lambda cell: f"{letters[cell[1]]}{row - len(cell[2])}", formula
    )
