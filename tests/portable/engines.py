"""Two formula engines that have LAMBDA. Each opens a file and reads its first sheet."""

import ironcalc
from xlsxwriter import Workbook
from xlsxwriter.utility import xl_range, xl_rowcol_to_cell

from tests.excel.harness import Excel
from tests.helpers import flat, rows
from wiu_addin.cells.values import rows_of
from wiu_addin.functions.portable.lambdas import definitions


def in_ironcalc(path):
    model = ironcalc.load_from_xlsx(str(path), "en", "UTC", "en")
    model.evaluate()
    return lambda row, column: model.get_cell_value(0, row + 1, column + 1)


def in_pyopenvba(path):
    book = Excel(add_in=False).open(path)
    book.recalculate()
    return lambda row, column: book[xl_rowcol_to_cell(row, column)]


ENGINES = {"IronCalc": in_ironcalc, "pyOpenVBA": in_pyopenvba}


def answers(engine, folder, name, calls):
    """Each call's rows, with its arguments in cells."""
    path, areas = folder / "calls.xlsx", []
    with Workbook(path) as book:
        results, inputs = book.add_worksheet("Results"), _Inputs(book.add_worksheet("Inputs"))
        for defined, definition in definitions().items():
            book.define_name(defined, definition.formula)
        top = 0
        for call in calls:
            expected = rows(name, *call)
            bottom, right = top + len(expected) - 1, len(expected[0]) - 1
            formula = f"={name}({','.join(map(inputs.add, call))})"
            results.write_dynamic_array_formula(top, 0, bottom, right, formula)
            areas.append((range(top, bottom + 1), range(right + 1)))
            top = bottom + 5
    read = ENGINES[engine](path)
    return [_spilled([[read(r, c) for c in columns] for r in area]) for area, columns in areas]


def _spilled(table):
    """A call that fails as a whole fills only its first cell."""
    first, *others = flat(table)
    return table if any(others) else [[first] * len(row) for row in table]


class _Inputs:
    def __init__(self, sheet):
        self._sheet, self._top = sheet, 0

    def add(self, given):
        cells, top = rows_of(given), self._top
        for row, line in enumerate(cells, top):
            for column, cell in enumerate(line):
                if cell == "#N/A":
                    self._sheet.write_formula(row, column, "=NA()", None, cell)
                elif isinstance(cell, str):
                    self._sheet.write_string(row, column, cell)
                else:
                    self._sheet.write(row, column, cell)
        self._top += len(cells)
        return f"Inputs!{xl_range(top, 0, self._top - 1, len(cells[0]) - 1)}"
