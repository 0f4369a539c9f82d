"""Runs the built .xlam on pyOpenVBA's VBA interpreter, in-memory Excel and formula engine.

    book = Excel().open(path)
    book["data"] = [28, 35, 42]
    book["answer_mean"]

That is a model of Excel, not Excel. It checks logic and not rounding, and what it lacks is
supplied here from Microsoft's documentation. It uses private parts of pyOpenVBA, hence the pin.
"""

from tests.excel.harness.excel import Book, Excel

__all__ = ["Book", "Excel"]
