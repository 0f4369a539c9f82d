"""Analyse selection: what the selected cells mean, and where in which template they go."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import Any

from wiu_addin.cells.values import counted, quoted
from wiu_addin.errors import UserError
from wiu_addin.menu import replies, workbooks
from wiu_addin.menu.series import Series, read_series, require_exact, split_by_labels
from wiu_addin.menu.sheet import Cell, cells_of, span
from wiu_addin.menu.table import Line, Table
from wiu_addin.menu.totals import totals
from wiu_addin.menu.workbooks import ANSWER_SHEET

MOST_CELLS = 200_000
MOST_VALUES, MOST_GROUPS = 500, 6
LONGEST_ORIGIN = 250
_PAIRED_SHEET = "Paired"
_LEAST_SHARE_PAIRED = 0.6
_PLACES_NAMED = 3


def analyse(book: str, sheet: str, areas: Sequence[Any], answer: str = "") -> replies.Reply:
    cells = cells_of(areas)
    summaries = totals(cells, sheet)
    table = Table([cell for cell in cells if cell not in summaries])
    if not table.having("values"):
        raise UserError(_why_nothing(cells, table))
    groups = read_series(table)
    labels, how = None, ""
    if len(groups) == 1 and (split := split_by_labels(table, groups[0])):
        labels, groups = split
        how = f", grouped by {labels.name}"
    _require_room(groups, labels)
    could_be_pairs = labels is None and _could_be_pairs(groups)
    if could_be_pairs and not answer:
        return _groups_or_pairs(groups)

    taken = [value.cell for group in groups for value in group.values.values()]
    took = f"Took {counted(len(taken), 'value')} from {span(taken)} of {quoted(sheet)}"
    left_out = "; ".join(_left_out(cells, summaries, table, labels)) or "nothing"
    origin = f"{took} in {quoted(book)}{how}. Left out: {left_out}."
    if len(origin) > LONGEST_ORIGIN:
        origin = origin[: LONGEST_ORIGIN - 1] + "…"
    if len(groups) == 1:
        return _one_series(groups[0], origin)
    if could_be_pairs and answer == "pairs":
        return _pairs(groups, origin)
    return _several_groups(groups, origin)


def too_large(count: float) -> replies.Reply:
    return replies.say(
        f"The selection has {count:,.0f} cells and the limit is {MOST_CELLS:,}, so select only "
        "the columns and rows to analyse."
    )


def _one_series(series: Series, origin: str) -> replies.Reply:
    data = [[value.content] for value in series.values.values()]
    blocks: dict[str, replies.Block] = {
        "data": data,
        "data_name": [[series.name]],
        "origin": [[origin]],
    }
    return workbooks.filled("sequential_updating", ANSWER_SHEET, blocks)


def _several_groups(groups: Sequence[Series], origin: str) -> replies.Reply:
    columns = [[value.content for value in group.values.values()] for group in groups]
    blocks: dict[str, replies.Block] = {
        "groups": list(zip_longest(*columns, fillvalue="")),
        "headings": [[group.name for group in groups]],
        "origin": [[origin]],
    }
    return workbooks.filled("compare_groups", ANSWER_SHEET, blocks)


def _pairs(groups: Sequence[Series], origin: str) -> replies.Reply:
    places = sorted({place for group in groups for place in group.values})
    if len(places) > MOST_VALUES:
        raise UserError(
            f"The selection has {len(places):,} pairs and the workbook has room for "
            f"{MOST_VALUES}, so select fewer or use DATA_MINUS in your own sheet."
        )
    blocks: dict[str, replies.Block] = {"pair_origin": [[origin]]}
    for side, (name, values) in zip(("left", "right"), groups, strict=True):
        blocks[f"pair_{side}"] = [[values[p].content if p in values else ""] for p in places]
        blocks[f"pair_{side}_name"] = [[name]]
    return workbooks.filled("compare_groups", _PAIRED_SHEET, blocks)


def _could_be_pairs(groups: Sequence[Series]) -> bool:
    if len(groups) != 2:
        return False
    first, second = (group.values.keys() for group in groups)
    return len(first & second) >= max(2, _LEAST_SHARE_PAIRED * len(first | second))


def _groups_or_pairs(groups: Sequence[Series]) -> replies.Reply:
    first, second = (quoted(group.name) for group in groups)
    return replies.ask(
        f"Do {first} and {second} belong together in pairs, as when each item was measured "
        "twice? If not, they are compared as separate groups.",
        {"pairs": "Pairs", "groups": "Separate groups"},
    )


def _require_room(groups: Sequence[Series], labels: Line | None) -> None:
    if len(groups) > MOST_GROUPS:
        has = f"{labels.name.title()} names" if labels else "The selection has"
        raise UserError(
            f"{has} {len(groups):,} groups and the workbook has room for {MOST_GROUPS}, so select "
            "fewer or use BAYES_BEST in your own sheet."
        )
    for name, values in groups:
        if len(values) > MOST_VALUES:
            raise UserError(
                f"{quoted(name)} has {len(values):,} values and the workbook has room for "
                f"{MOST_VALUES}, so select fewer or use the functions in your own sheet."
            )
    if len(groups) > 1:
        require_exact(groups)


def _why_nothing(cells: Sequence[Cell], table: Table) -> str:
    cure = "so select your measurements, or one cell in their table"
    if not cells:
        return f"The selection is empty, {cure}."
    if not table.lines:
        return f"All that {span(cells)} holds is hidden or a total, {cure}."
    if dates := table.having("dates"):
        where = span(list(dates[0].cells.values()))
        return (
            f"{where} holds dates or times, so select measurements that are formatted as numbers."
        )
    if counts := table.having("run numbers"):
        return f"The only numbers are run numbers in {counts[0].name}, {cure}."
    last = list(table.lines[-1].cells.values())[-1]
    return f"The selection holds no numbers ({last.address} is {quoted(last.text)}), {cure}."


def _left_out(
    cells: Sequence[Cell], summaries: set[Cell], table: Table, labels: Line | None
) -> Iterator[str]:
    visible = [cell for cell in cells if not cell.is_hidden]
    hidden = [cell for cell in cells if cell.is_hidden]
    columns = {cell.column for cell in hidden} - {cell.column for cell in visible}
    rows = {cell.row for cell in hidden if cell.column not in columns}
    for count, noun in ((len(rows), "hidden or filtered row"), (len(columns), "hidden column")):
        if count:
            yield counted(count, noun)
    if sums := [cell for cell in visible if cell in summaries and cell.kind != "word"]:
        yield f"totals and averages in {_listed(_spans(sums))}"
    for role in ("run numbers", "dates", "labels or notes"):
        lines = [line for line in table.having(role) if line.below(table.start)]
        if names := [line.name for line in lines if line is not labels]:
            yield f"{role} in {_listed(names)}"
    skipped = sum(
        cell.kind == "marker" or isinstance(cell.value, bool)
        for line in table.having("values")
        for cell in line.cells.values()
    )
    if skipped:
        yield f"{counted(skipped, 'cell')} with no value, such as NA"


def _spans(cells: Sequence[Cell]) -> list[str]:
    """One address if the cells fill a block, and otherwise each cell's."""
    rows, columns = [cell.row for cell in cells], [cell.column for cell in cells]
    size = (max(rows) - min(rows) + 1) * (max(columns) - min(columns) + 1)
    return [span(cells)] if size == len(cells) else [cell.address for cell in cells]


def _listed(places: Sequence[str]) -> str:
    more = len(places) - _PLACES_NAMED
    return ", ".join(places[:_PLACES_NAMED]) + (f" and {more:,} more" if more > 0 else "")
