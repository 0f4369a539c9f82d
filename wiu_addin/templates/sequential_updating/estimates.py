"""Oliphant's estimates and intervals, with their curves."""

from wiu_addin.templates.kit import (
    Book,
    Column,
    Sheet,
    Workings,
    array_when,
    echo,
    models,
    pictures,
    rules,
    when,
)
from wiu_addin.templates.sequential_updating import answer
from wiu_addin.templates.sequential_updating.prior import USED

QUANTITIES = {
    "mean": "True mean",
    "sd": "True SD",
    "next": "Next measurement",
    "variance": "True variance",
}
_SHARES: dict[str, float | str] = {
    "middle": 0.5,
    "lower": "=IFERROR((1-level)/2,0)",
    "upper": "=IFERROR((1+level)/2,0)",
    "from": 0.002,
    "to": 0.998,
    "low quartile": 0.25,
    "high quartile": 0.75,
}
# A curve with a long tail is cut this many interquartile ranges from its middle.
_REACH = 4


def add_sheet(book: Book) -> Sheet:
    return book.sheet(
        "Estimates",
        "Mean, SD, variance and the next measurement",
        "Estimates and intervals for the values on the first sheet, and the curves behind them.",
        [170, *[120] * 8],
    )


def fill(sheet: Sheet, workings: Workings) -> None:
    echo(sheet, "A3:I3")
    now = answer.posterior(workings, "shown")
    found = (
        Column(f"{of}_at", array_when("ready", now.quantile("shares", of), '""'))
        for of in QUANTITIES
    )
    workings.table("Quantiles", len(_SHARES), Column("shares", list(_SHARES.values())), *found)
    sheet.put("A5", "Quantity", "heading")
    sheet.fill("B5:D5", ["Median", "Lower", "Upper"], "heading right")
    sheet.fill("A6:A9", list(QUANTITIES.values()), "ruled")
    for row, of in enumerate(QUANTITIES, 6):
        cells = [f"={_quantile(of, part)}" for part in ("middle", "lower", "upper")]
        sheet.fill(f"B{row}:D{row}", cells, f"{_style(of)} ruled bold", f"{of}_row")
    if not sheet.book.portable:
        _oliphants(sheet)
    places = ("A12:D24", "F12:I24", "A26:D38", "F26:I38")
    for of, place in zip(QUANTITIES, places, strict=True):
        _curve(sheet, workings, now, of, place)


def _quantile(of: str, part: str) -> str:
    return f"INDEX({of}_at,{list(_SHARES).index(part) + 1})"


def _style(of: str) -> str:
    return "number" if of == "variance" else "measure"


def _oliphants(sheet: Sheet) -> None:
    """Other models often have no mean, and offer equal tails alone."""
    sheet.fill("E5:G5", ["Mean", "Peak", "SD"], "heading right")
    sheet.put("H4", "Around the", "right")
    sheet.put("I4", "shortest", "input right", "around")
    choices = rules.one_of("median", "mean", "peak", "shortest")
    hint = "median: equal tails. mean or peak: equal areas beside it. shortest: the narrowest."
    sheet.page.data_validation("I4", choices.options(hint))
    sheet.fill("H5:I5", ["Lower", "Upper"], "heading right")
    plain = 'ready*(model="normal")*(data_beyond=0)'
    for row, of in enumerate(QUANTITIES, 6):
        for place, call in (
            (f"E{row}:G{row}", f'BAYES_ESTIMATE(data_values,"{of}",E5:G5,{USED})'),
            (f"H{row}:I{row}", f'BAYES_INTERVAL(data_values,"{of}",level,around,{USED})'),
        ):
            sheet.array(place, when(plain, f'IFERROR({call},"none yet")'), f"{_style(of)} ruled")
    note = "Columns E to I describe each curve as Oliphant does, for ordinary values only."
    sheet.put("A10", note, "note")


def _curve(sheet: Sheet, workings: Workings, now: models.Posterior, of: str, place: str) -> None:
    middle, lower, upper = (_quantile(of, part) for part in ("middle", "lower", "upper"))
    reach = f"{_REACH}*({_quantile(of, 'high quartile')}-{_quantile(of, 'low quartile')})"
    for end, pick, sign in (("from", "MAX", "-"), ("to", "MIN", "+")):
        formula = f'=IFERROR({pick}({_quantile(of, end)},{middle}{sign}{reach}),"")'
        workings.step(f"{of}_{end}", f"The curve runs {end}", formula)
    label, marks = QUANTITIES[of], ["threshold_used"] if of == "mean" else []
    title, shaded = f"{label}: the interval is shaded", f"(XS>={lower})*(XS<={upper})"
    if of == "mean":
        asked = "ISNUMBER(threshold_used)"
        title = f'{label}: {{IF({asked},direction&" "&threshold_used,"the interval")}} is shaded'
        shaded = f'IF({asked},(XS<threshold_used)=(direction="below"),{shaded})'
    unit = '{IF(unit_note="",""," ("&TRIM(unit)&"²)")}' if of == "variance" else "{unit_note}"
    curve = pictures.Curve(
        of, "ready", f"{of}_from", f"{of}_to", now.density("XS", of), shaded, marks
    )
    pictures.curve(sheet, workings, place, (title, label + unit), curve)
