"""Applies a one-cell function to ranges, as NumPy would, with each error in its own cell."""

from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from wiu_addin.cells.arguments import Argument
from wiu_addin.cells.limits import BROADCAST_CELLS, Work
from wiu_addin.cells.values import (
    Cell,
    CellError,
    Result,
    UnusableCellError,
    as_cell,
    error_from,
    is_blank,
)
from wiu_addin.stats.special import Array

_BLANK = object()
Grid = NDArray[np.object_]
Body = Callable[..., Any]
BulkBody = Callable[..., Array]


class OneCellFunction(Protocol):
    """What broadcasting needs of a declaration."""

    arguments: tuple[Argument, ...]
    body: Body
    bulk: BulkBody | None
    bulk_positions: set[int]
    work: tuple[Work, ...]

    def check_work(self, calls: Iterable[Sequence[Any]]) -> None: ...


def broadcast(
    function: OneCellFunction, given: Sequence[Any], ranges: dict[int, Sequence[Sequence[Any]]]
) -> Result:
    """`ranges` holds, by position, the one-cell arguments that were given a range."""
    arguments = function.arguments
    shape = _common_shape(arguments, ranges)
    BROADCAST_CELLS.check(shape[0] * shape[1])
    values = [None if i in ranges else a.read(given[i]) for i, a in enumerate(arguments)]
    grids = {i: _read_grid(arguments[i], rows) for i, rows in ranges.items()}

    result = np.empty(shape, object)
    pending = np.ones(shape, bool)
    for grid in grids.values():
        blank = np.broadcast_to(grid == _BLANK, shape)
        result[blank], pending[blank] = "", False
    for grid in reversed(grids.values()):  # an error outranks a blank, and the first one is shown
        failed = np.broadcast_to(_is_error(grid).astype(bool), shape)
        result[failed], pending[failed] = np.broadcast_to(grid, shape)[failed], False

    elements = {i: np.broadcast_to(grid, shape)[pending] for i, grid in grids.items()}
    if pending.any():
        result[pending] = _evaluate(function, values, elements)
    return tuple(map(tuple, result.tolist()))


_is_error = np.frompyfunc(lambda cell: type(cell) is CellError, 1, 1)


def _common_shape(
    arguments: Sequence[Argument], ranges: dict[int, Sequence[Sequence[Any]]]
) -> tuple[int, ...]:
    shapes = {arguments[i].name: (len(rows), len(rows[0])) for i, rows in ranges.items()}
    try:
        return np.broadcast_shapes(*shapes.values())
    except ValueError:
        sizes = ", ".join(f"{name} is {r}×{c}" for name, (r, c) in shapes.items())
        raise UnusableCellError(
            f"The ranges do not fit together ({sizes}), so make them the same size, or one a row "
            "and the other a column."
        ) from None


def _read_grid(argument: Argument, rows: Sequence[Sequence[Any]]) -> Grid:
    def read(cell: Any) -> Any:
        if type(cell) is not float and is_blank(cell):
            return _BLANK
        try:
            return argument.read(cell)
        except Exception as problem:
            return error_from(problem)

    return np.fromiter(map(read, chain.from_iterable(rows)), object).reshape(len(rows), -1)


def _evaluate(function: OneCellFunction, values: list[Any], elements: dict[int, Grid]) -> Grid:
    count = len(next(iter(elements.values())))

    def values_at(index: int) -> list[Any]:
        for position, column in elements.items():
            values[position] = column[index]
        return values

    def one(index: int) -> Cell:
        try:
            return as_cell(function.body(*values_at(index)))
        except Exception as problem:
            return error_from(problem)

    if any(work.may_exceed(count) for work in function.work):
        function.check_work(values_at(index) for index in range(count))
    numbers = _evaluate_in_bulk(function, values, elements, count)
    results = numbers.astype(object)
    for index in np.flatnonzero(~np.isfinite(numbers)).tolist():
        results[index] = one(index)
    return results


def _evaluate_in_bulk(
    function: OneCellFunction, values: list[Any], elements: dict[int, Grid], count: int
) -> Array:
    """NaN marks the elements left to the one-cell body, which also knows the reason for errors."""
    if function.bulk and elements.keys() <= function.bulk_positions:
        arrays = list(values)
        for position, column in elements.items():
            arrays[position] = column.astype(float)
        try:
            return function.bulk(*arrays) + 0.0
        except (ValueError, ArithmeticError):
            pass
    return np.full(count, np.nan)
