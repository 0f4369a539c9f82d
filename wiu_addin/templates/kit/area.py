"""A rectangle of cells."""

from typing import NamedTuple

from xlsxwriter.utility import xl_cell_to_rowcol, xl_range, xl_range_abs, xl_rowcol_to_cell


class Area(NamedTuple):
    """Rows and columns count from 0."""

    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def of(cls, place: "Place") -> "Area":
        if isinstance(place, Area):
            return place
        first, _, last = place.partition(":")
        return cls(*xl_cell_to_rowcol(first), *xl_cell_to_rowcol(last or first))

    @classmethod
    def at(cls, row: int, column: int, rows: int = 1, columns: int = 1) -> "Area":
        return cls(row, column, row + rows - 1, column + columns - 1)

    @property
    def height(self) -> int:
        return self.bottom - self.top + 1

    @property
    def width(self) -> int:
        return self.right - self.left + 1

    @property
    def corner(self) -> str:
        return str(xl_rowcol_to_cell(self.top, self.left))

    @property
    def fixed(self) -> str:
        """With dollar signs."""
        return str(xl_range_abs(*self))

    def rows(self, first: int, last: int | None = None) -> "Area":
        """The same columns in other rows, numbered as a user sees them."""
        return self._replace(top=first - 1, bottom=(last or first) - 1)

    def cells(self) -> list[tuple[int, int]]:
        columns = range(self.left, self.right + 1)
        return [(row, column) for row in range(self.top, self.bottom + 1) for column in columns]

    def __str__(self) -> str:
        return str(xl_range(*self))


Place = str | Area
