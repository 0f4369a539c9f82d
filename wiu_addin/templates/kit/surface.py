"""A surface over mean and SD, drawn with a colour scale."""

from typing import NamedTuple

from xlsxwriter.utility import xl_rowcol_to_cell

from wiu_addin.templates.kit import styles
from wiu_addin.templates.kit.area import Area, Place
from wiu_addin.templates.kit.book import Sheet
from wiu_addin.templates.kit.sentences import say, when
from wiu_addin.templates.kit.workings import Workings

_LABEL_CELLS = 5
_ROUND_UP = "{0,1.2,1.6,2,2.5,3,4,5,6,8},{1.2,1.6,2,2.5,3,4,5,6,8,10}"


class Axes(NamedTuple):
    """`name` starts the names from `add_axes`. The titles are sentences."""

    name: str
    mean_title: str
    sd_title: str
    in_logs: str = "FALSE"


def add_axes(workings: Workings, name: str, place: Place, ready: str) -> None:
    """Round steps for a surface that covers `name_mean_low` to `name_sd_high`, which must exist."""
    area = Area.of(place)
    for axis, cells in (("mean", area.width - 1), ("sd", area.height - 1)):
        prefix = f"{name}_{axis}"
        gap = f"IFERROR(({prefix}_high-{prefix}_low)/{cells},1)"
        workings.step(f"{prefix}_gap", "Least step", when(ready, gap, 1))
        power = f"10^INT(LOG10({prefix}_gap))"
        step = f"=IFERROR({power}*LOOKUP({prefix}_gap/{power},{_ROUND_UP}),1)"
        workings.step(f"{prefix}_step", "Rounded step", step)
        middle = f"({prefix}_low+{prefix}_high)/2/{prefix}_step"
        steps = f"MAX(1,ROUND({middle}-{cells / 2},0))"
        if axis == "mean":  # the labels then fall on round numbers
            steps = f"(ROUND({middle}/{_LABEL_CELLS},0)*{_LABEL_CELLS}-{cells // 2})"
        first = when(ready, f"IFERROR({steps}*{prefix}_step,1)", 1)
        workings.step(f"{prefix}_first", "First value", first)


def draw(sheet: Sheet, place: Place, name: str, axes: Axes, ready: str, formula: str) -> None:
    """In `formula`, MEANS and SDS stand for the axes.

    The axes take three columns on the left of `place` and three rows below it. Its width must
    be an odd multiple of five cells.
    """
    area = Area.of(place)
    means = Area.at(area.bottom + 3, area.left, 1, area.width)
    sds = Area.at(area.top, area.left - 1, area.height)

    def values(axis: str, count: int) -> list[str]:
        first, step = f"{axes.name}_{axis}_first", f"{axes.name}_{axis}_step"
        return [when(ready, f"{first}+{index}*{step}") for index in range(count)]

    def label(axis: str, row: int, column: int) -> str:
        cell, step = xl_rowcol_to_cell(row, column), f"{axes.name}_{axis}_step"
        plain = f"ROUND({cell},1-INT(LOG10({step})))"
        raised = f"ROUND(EXP({cell}),-INT(LOG10(EXP({cell})*MIN({step},0.1))))"
        return when(ready, f'IFERROR(IF({axes.in_logs},{raised},{plain}),"")')

    sheet.fill(means, values("mean", area.width), "unseen", f"{name}_means")
    sheet.fill(sds, values("sd", area.height)[::-1], "unseen", f"{name}_sds")
    for row, column in sds.cells()[::-2]:
        sheet.put(Area.at(row, column - 1), label("sd", row, column), "axis right")
    for row, left in means.cells()[::_LABEL_CELLS]:
        text = label("mean", row, left + _LABEL_CELLS // 2)
        sheet.put(Area.at(area.bottom + 1, left, 1, _LABEL_CELLS), text, "axis centre tick")
    sheet.put(means.rows(area.bottom + 3), f"={say(axes.mean_title)}", "note centre top")
    title = Area.at(area.top, area.left - 3, area.height)
    sheet.put(title, f"={say(axes.sd_title)}", "note centre upright")

    heights = formula.replace("MEANS", f"{name}_means").replace("SDS", f"{name}_sds")
    sheet.array(area, when(ready, f'IFERROR({heights},"")'), "unseen", name)
    sheet.shade(area, styles.SURFACE_SCALE)


def mark_mean(sheet: Sheet, place: Place, axes: Axes, mean: str) -> str:
    """A line down the surface, at the nearest edge of a cell. Gives the condition for seeing it."""
    area, first, step = Area.of(place), f"{axes.name}_mean_first", f"{axes.name}_mean_step"
    index = f"IFERROR(ROUND(({mean}-{first})/{step}+0.5,0),-1)"
    sheet.highlight(area, f"COLUMN()-{area.left + 1}={index}", left=1, left_color=styles.ORANGE)
    return f"AND({index}>=0,{index}<{area.width})"
