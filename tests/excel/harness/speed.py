"""Remembers what pyOpenVBA would look up again and again, for minutes in a template."""

from functools import cache

from pyopenvba.apps.excel._calc import Calculator
from pyopenvba.apps.excel._engine_book import EngineBook
from pyopenvba.interpreter import _runtime

_trees = {}


def _read(engine, formula, read=EngineBook.read):
    key = (formula, *engine.table_names())
    if key not in _trees:
        _trees[key] = read(engine, formula)
    return _trees[key]


def _defined_name(engine, name, sheet, find=EngineBook.defined_name):
    definitions = [entry.refers_to for entry in engine.book.names_.entries]
    if vars(engine).get("definitions") != definitions:
        engine.definitions, engine.found = definitions, {}
    if (name, sheet) not in engine.found:
        engine.found[name, sheet] = find(engine, name, sheet)
    return engine.found[name, sheet]


def _keep(calculator, key, compiled, keep=Calculator._keep):
    if key in calculator._blocks or (compiled and compiled.precedents):
        vars(calculator).pop("by_column", None)
    keep(calculator, key, compiled)


def _reading(calculator, sheet, row, column):
    """The formulas that read a cell. pyOpenVBA would go through every range for every cell."""
    by_column = vars(calculator).setdefault("by_column", {})
    if (sheet, column) not in by_column:
        spans = by_column[sheet, column] = {}
        for key, areas in calculator._blocks.items():
            for area in areas:
                if area.left <= column <= area.right and area.sheet.lower() == sheet:
                    spans.setdefault((area.top, area.bottom), []).append(key)
    spans = by_column[sheet, column].items()
    found = (keys for (top, bottom), keys in spans if top <= row <= bottom)
    return set(calculator._readers.get((sheet, row, column), ())).union(*found)


_runtime.parse_module = cache(_runtime.parse_module)
EngineBook.read, EngineBook.defined_name = _read, _defined_name
Calculator._keep, Calculator._reading = _keep, _reading
