"""Lets pyOpenVBA's formula engine call the add-in's VBA functions."""

from pyopenvba._a1 import Area
from pyopenvba.apps.excel._calc import as_vba
from pyopenvba.apps.excel._engine_book import model_value, scalar
from pyopenvba.apps.excel._model import Range
from pyopenvba.formula._calc import nodes, values
from pyopenvba.formula._calc.evaluator import Context
from pyopenvba.interpreter._values import MISSING, VBAArray

from tests.excel.harness.objects import Application
from tests.excel.harness.values import rows_in, table

_call_without_add_in = Context._call


def _call(context, node):
    """A built-in function or a workbook's own LAMBDA comes first."""
    book = getattr(context.book, "book", None)
    if isinstance(getattr(book, "application", None), Application):
        vba = book.application.interpreter
        module = vba.modules.get("wiufunctions")
        function = module and module.procedure(node.function)
        if function and context.book.defined_name(node.function, None) is None:
            given = [_argument(context, book, argument) for argument in node.args]
            result = vba.call(function, module, given, {})
            if not isinstance(result, VBAArray):
                return scalar(result)
            return values.Array([list(map(scalar, row)) for row in rows_in(result)])
    return _call_without_add_in(context, node)


def _argument(context, book, node):
    if isinstance(node, nodes.Missing):
        return MISSING
    value = context.evaluate(node)
    if isinstance(value, values.Reference):
        # Excel works out what a function reads before it calls it.
        for area in value.areas:
            context.book.cells(area)
        areas = [Area(a.top, a.left, a.bottom, a.right, a.sheet) for a in value.areas]
        return Range(book.sheet_named(areas[0].sheet), areas)
    if not isinstance(value, values.Array):
        return as_vba(model_value(value))
    rows = [[as_vba(model_value(cell)) for cell in row] for row in value.rows]
    return table(rows, first=1) if len(rows) > 1 else VBAArray([(1, value.width)], items=rows[0])


Context._call = _call
