"""VBA's values as COM hands them to Python, and back."""

from pyopenvba.interpreter._values import EMPTY, MISSING, NULL, VBAArray, VBAErrorValue, VBAInt

from tests.excel.fake_windows import OMITTED

_ERROR_BASE = -0x7FF60000


def to_com(value):
    if isinstance(value, VBAArray):
        rows = tuple(tuple(map(to_com, row)) for row in rows_in(value))
        return rows[0] if value.dimensions == 1 else rows
    if isinstance(value, VBAErrorValue):
        return _ERROR_BASE + value.number
    if value is MISSING:
        return OMITTED
    if value is EMPTY or value is NULL:
        return None
    return int(value) if isinstance(value, VBAInt) else value


def from_com(value):
    if not isinstance(value, (tuple, list)):
        return NULL if value is None else VBAInt(value, "Long") if type(value) is int else value
    if value and isinstance(value[0], (tuple, list)):
        return table([list(map(from_com, row)) for row in value], first=0)
    return VBAArray([(0, len(value) - 1)], items=list(map(from_com, value)))


def table(rows, first):
    bounds = [(first, first + len(rows) - 1), (first, first + len(rows[0]) - 1)]
    return VBAArray(bounds, items=[cell for column in zip(*rows, strict=True) for cell in column])


def rows_in(value):
    """As a sheet sees it: a flat array is a row."""
    if not isinstance(value, VBAArray):
        return [[value]]
    low, high = value.bounds[0]
    height = high - low + 1 if value.dimensions == 2 else 1
    return [value.items[row::height] for row in range(height)]
