"""The pictures that several templates draw.

A chart cannot skip a cell in every program, so a point that is not wanted is put outside the axes.
"""

from collections.abc import Sequence
from typing import NamedTuple

from wiu_addin.templates.kit.area import Place
from wiu_addin.templates.kit.book import Sheet
from wiu_addin.templates.kit.charts import NO_SCALE, Series, chart
from wiu_addin.templates.kit.page import Page
from wiu_addin.templates.kit.sentences import array_when, when
from wiu_addin.templates.kit.workings import Column, Workings, evenly

OUTSIDE = -1
CURVE_POINTS = 61
CHANCE_AXIS = "More believable →"


class Level(NamedTuple):
    """A line across a chart, drawn while `value` is a number."""

    label: str
    value: str
    look: int = 0


def values_in_order(
    page: Page, place: Place, values: str, titles: tuple[str, str], *levels: Level
) -> None:
    """`values` is the name of a lane, or of a column with the same names and an advice's."""
    workings, ready, cells = page.workings, page.ready, f"{values}_values"
    room = workings.book.names[cells][1].height
    x, y, anchor = (f"{values}_{part}" for part in ("dot_x", "dot_y", "anchor"))
    workings.step(anchor, "Height of the points that are not drawn", f"=MAX({cells})")
    position = f"ROW({cells})-MIN(ROW({cells}))+1"
    columns = [
        Column(x, f"{{=({ready}=1)*ISNUMBER({cells})*({position}+1)+{OUTSIDE}}}"),
        Column(y, f"{{=IF(ISNUMBER({cells}),{cells},{anchor})}}"),
    ]
    series = [Series("", x, y, kind="dots")]
    if any(lane.non_detects for lane in page.lanes):
        limit, any_beyond = f"VALUE(MID({cells},2,99))", f"{ready}*{values}_beyond"
        drawn = f"ISTEXT({cells})*ISNUMBER({limit})*({position}+1)+{OUTSIDE}"
        columns += [
            Column(f"{x}_beyond", array_when(any_beyond, drawn, OUTSIDE)),
            Column(f"{y}_beyond", array_when(any_beyond, limit, anchor)),
        ]
        series.append(Series("", f"{x}_beyond", f"{y}_beyond", kind="beyond"))
    workings.table("The values as points", room, *columns)

    flagged = f"INDEX({cells},{values}_flagged)"
    is_flagged = f"IF({values}_flagged>0,ISNUMBER({flagged}),FALSE)"
    workings.step(f"{x}_flag", "Flagged point", when(is_flagged, f"{values}_flagged", OUTSIDE))
    workings.step(f"{y}_flag", "Its height", when(is_flagged, flagged, anchor))
    series.insert(0, Series("", f"{x}_flag", f"{y}_flag", kind="flag"))
    columns = []
    for index, (label, value, look) in enumerate(levels, 1):
        shown, ends = f"{ready}*ISNUMBER({value})", f"([k]-1)*(MAX({values}_last,6)+1)"
        columns += [
            Column(f"{x}_{index}", when(shown, ends, OUTSIDE)),
            Column(f"{y}_{index}", when(shown, value, anchor)),
        ]
        series.insert(0, Series(label, f"{x}_{index}", f"{y}_{index}", look))
    if levels:
        workings.table("The lines among them", 2, *columns)
    title, y_title = titles
    axes = ("Position in the column", y_title)
    chart(page.sheet, place, title, axes, *series, legend=bool(levels), x={"min": 0})


class Curve(NamedTuple):
    """In `density` and `shaded`, XS stands for the points. Each mark is a number or text."""

    name: str
    ready: str
    low: str
    high: str
    density: str
    shaded: str = ""
    marks: Sequence[str] = ()
    is_symmetric: bool = False


def curve(
    sheet: Sheet, workings: Workings, place: Place, titles: tuple[str, str], one: Curve
) -> None:
    """Its columns are named `name`_x and `name`_y."""
    x, y = f"{one.name}_x", f"{one.name}_y"
    points = f"IFERROR({evenly(one.low, one.high, CURVE_POINTS)},0)"
    heights = array_when(one.ready, one.density.replace("XS", x))
    if workings.book.portable:
        heights = _cell_by_cell(workings, one, x)
    columns = [Column(x, when(one.ready, points, 0)), Column(y, heights)]
    series = [Series("", x, y)]
    if one.shaded:
        shade = f"{one.name}_shade"
        signed = f"IF({one.shaded.replace('XS', x)},{y},-MAX({y}))"
        columns.append(Column(shade, array_when(one.ready, signed, OUTSIDE)))
        series.insert(0, Series("", x, shade, kind="shade"))
    workings.table(f"The curve of {one.name}", CURVE_POINTS, *columns)
    columns = []
    for index, mark in enumerate(one.marks, 1):
        # A mark far away would squeeze the curve into a line.
        near = f"IFERROR(ABS({mark}-AVERAGE({x}))<MAX({x})-MIN({x}),FALSE)"
        columns += [
            Column(f"{x}_{index}", when(near, mark, f"MIN({x})")),
            Column(f"{y}_{index}", when(near, f"([k]-1)*MAX({y})", 0)),
        ]
        series.append(Series("", f"{x}_{index}", f"{y}_{index}", 1))
    if columns:
        workings.table("Its marks", 2, *columns)
    chart(sheet, place, titles[0], (titles[1], CHANCE_AXIS), *series, y={**NO_SCALE, "min": 0})


def _cell_by_cell(workings: Workings, one: Curve, x: str) -> str:
    """A built-in formula for a quadrature cannot run over an array, and is slow."""
    point = f"INDEX({x},[k])"
    heights = when(one.ready, f"IFERROR({one.density.replace('XS', point)},0)", 0)
    if not one.is_symmetric:
        return heights
    half = f"{one.name}_left_half"
    workings.table(f"Half the curve of {one.name}", CURVE_POINTS // 2 + 1, Column(half, heights))
    return f"=INDEX({half},MIN([k],{CURVE_POINTS + 1}-[k]))"
