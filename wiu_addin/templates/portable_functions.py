"""portable/functions.xlsx: our functions as named LAMBDAs, each beside a known answer."""

import io
import zipfile
from xml.sax.saxutils import escape, quoteattr

from wiu_addin.cells.declaration import WorksheetFunction
from wiu_addin.functions.notation import example_formula
from wiu_addin.functions.portable.lambdas import definitions, portable_functions
from wiu_addin.functions.portable.text import literal
from wiu_addin.templates.kit import Book, Results, Sheet, styles

FILE = "portable/functions.xlsx"
_TOP = 13
_STEPS = (
    "1. Open your workbook beside this one, in Excel 365 for Windows or Mac.",
    "2. Right-click this sheet's tab, choose Move or Copy, pick your workbook and tick Create a"
    " copy. The functions come with the sheet, and stay if you delete it.",
    "3. Type =T3_PROB(50,6,41.86,3.07) in any cell. It should give 0.981. The Help sheet explains"
    " every argument.",
    "In Excel for the web, save a copy of this file, add a sheet to it and work there.",
)
_UNCHECKED = "NOT CHECKED: nothing has been calculated yet. Enable editing, or recalculate."
ABOUT = {
    "What it is": (
        "Functions of wiu-addin, written as named LAMBDAs. They need no add-in and"
        " no macro, and travel with the workbook that holds them. Names, arguments, defaults and"
        " errors are the add-in's."
    ),
    "The model": (
        "The values are independent and normal, with an unknown mean and SD. The recipe is Leitch's"
        " (2013), the open-minded start Oliphant's (2006), and the Bayes factor that of Rouder and"
        " others (2009). Unlike the templates, a function does not warn when data break the model."
    ),
    "Where it works": (
        "It is made for Excel 365 on Windows, Mac and the web. LibreOffice Calc has no LAMBDA, and"
        " answers only with the add-in. In Calc, Google Sheets or an older Excel, use the portable"
        " editions of sequential_updating.xlsx and compare_groups.xlsx."
    ),
    "How it was tested": (
        "In two other programs that read Excel's formulas, pyOpenVBA and IronCalc, but not in Excel"
        " itself. So look at the check on the first sheet before you rely on an answer."
    ),
    "Data": (
        "Empty cells, logical values, headings above the first number and markers such as NA are"
        ' skipped. Text such as "4,5" or "12%" is read as a number. Other text gives #VALUE!, and'
        " so do amounts of money, grouped thousands and headings that start with a digit."
    ),
    "Errors": (
        "#NUM!: a number is outside its domain, or outside the range in which the formula is"
        " accurate. #VALUE!: text that cannot be read, an unknown option, or one that only the"
        " add-in has. #N/A: too few different values so far."
    ),
    "The names": (
        "They are under Formulas > Name Manager. Those that start with WIU_ serve the others, so"
        " keep them."
    ),
}


def build(results: Results) -> bytes:
    """Stored results would let the check pass in any program, so it takes none."""
    book = Book("Functions without the add-in", {"Functions": [[], [], [], [_UNCHECKED]]})
    functions = portable_functions()
    _add_checks(book, functions)
    _add_help(book, functions)
    book.about(ABOUT)
    return _with_lambdas(book.finish())


def _add_checks(book: Book, functions: list[WorksheetFunction]) -> None:
    purpose = "Bayesian worksheet functions for Excel 365, with nothing to install."
    sheet = book.sheet(
        "Functions", "Functions to take away", purpose, [170, 470, 130, 130, 90, 230]
    )
    outcomes = f"E{_TOP + 1}:E{_TOP + len(functions)}"
    passed, count = f'COUNTIF({outcomes},"passed")', len(functions)
    verdict = (
        f'=IF({passed}={count},"PASSED: all {count} functions give the known answer here.",'
        f'IF($B$5*{passed}=0,"FAILED: this program cannot run them. They need Excel 365.",'
        '"FAILED: do not use the functions that are marked in red below."))'
    )
    sheet.put("A4:F4", verdict, "answer", "verdict")
    sheet.page.set_row_pixels(3, 32)
    sheet.highlight("A4:F4", 'LEFT($A$4,6)="PASSED"', **styles.GOOD)
    sheet.highlight("A4:F4", 'LEFT($A$4,6)<>"PASSED"', **styles.TROUBLE)
    sheet.put("A5", "Checked at", "note")
    sheet.put("B5", "=NOW()", "moment note left")
    sheet.fill("A7:F7", ["To use them in your own workbook"], "heading")
    sheet.fill("A8:A11", _STEPS)
    sheet.fill(f"A{_TOP}:B{_TOP}", ["Function", "Example"], "heading")
    sheet.fill(f"C{_TOP}:D{_TOP}", ["Live answer", "Known answer"], "heading right")
    sheet.fill(f"E{_TOP}:F{_TOP}", ["Outcome", "Known from"], "heading inset")
    for row, function in enumerate(functions, _TOP + 1):
        _add_check(sheet, row, function)
    sheet.highlight(f"C{_TOP + 1}:D{_TOP + count}", "TRUE", num_format="0.00000")
    sheet.highlight(outcomes, f'E{_TOP + 1}="passed"', **styles.GOOD)
    sheet.highlight(outcomes, f'E{_TOP + 1}="FAILED"', **styles.TROUBLE)


def _add_check(sheet: Sheet, row: int, function: WorksheetFunction) -> None:
    example, call = function.example, example_formula(function)
    assert function.builtin
    tolerance = max(example.tolerance, function.builtin.accuracy)
    agrees = f"ABS(C{row}/D{row}-1)<={tolerance:.0E}"
    sheet.fill(f"A{row}:B{row}", [function.name, call], "ruled")
    # Through the clock, it is worked out again whenever the workbook opens.
    sheet.put(f"C{row}", f'=IFERROR(IF($B$5>0,{call}),"no answer")', "right ruled")
    sheet.put(f"D{row}", example.expected, "right ruled")
    sheet.put(f"E{row}", f'=IF(IFERROR({agrees},FALSE),"passed","FAILED")', "inset ruled")
    sheet.put(f"F{row}", example.source, "note inset ruled")


def _add_help(book: Book, functions: list[WorksheetFunction]) -> None:
    purpose = "An argument in [brackets] may be left out. Outside its range a function gives #NUM!."
    sheet = book.sheet("Help", "What each function takes and gives", purpose, [110, 720])
    sheet.page.set_portrait()
    sheet.page.fit_to_pages(1, 0)
    row = 4
    for function in functions:
        sheet.fill(f"A{row}:B{row}", [function.signature], "heading")
        for label, text in _help_on(function):
            row += 1
            sheet.put(f"A{row}", label, "bold" if label.istitle() else "note")
            sheet.put(f"B{row}", text, "wrap")
            sheet.page.set_row_pixels(row - 1, 20 * (len(text) // 105 + 1))
        row += 2


def _help_on(function: WorksheetFunction) -> list[tuple[str, str]]:
    builtin = function.builtin
    assert builtin
    lines = [("Gives", definitions()[function.name].comment)]
    for argument in function.arguments:
        words = ", ".join(map(literal, builtin.only.get(argument.name, ())))
        text = f"{words}. Other choices need the add-in." if words else argument.help
        lines.append((argument.name, text.partition(" In Calc ")[0]))
    lines.append(("Accuracy", f"{builtin.error_bound}."))
    return [*lines, ("Range", f"{builtin.limits}.")] if builtin.limits else lines


def _with_lambdas(workbook: bytes) -> bytes:
    """XlsxWriter cannot give a name its comment."""
    names = "".join(
        f'<definedName name="{name}" comment={quoteattr(comment)}>{escape(formula[1:])}'
        "</definedName>"
        for name, (formula, comment) in sorted(definitions().items())
    )
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook)) as old, zipfile.ZipFile(result, "w") as new:
        for entry in old.infolist():
            part = old.read(entry)
            if entry.filename == "xl/workbook.xml":
                part = part.replace(b"</definedNames>", f"{names}</definedNames>".encode())
            new.writestr(entry, part)
    return result.getvalue()
