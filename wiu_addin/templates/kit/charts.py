"""Charts of named ranges, in one look."""

from typing import Any, Literal, NamedTuple

from wiu_addin.templates.kit.area import Area, Place
from wiu_addin.templates.kit.book import ROW_PIXELS, Book, Sheet
from wiu_addin.templates.kit.sentences import say
from wiu_addin.templates.kit.styles import BLUE, GREY, NAVY, ORANGE

# Each differs in its dashes too, so that they can be told apart in greyscale.
LINES = (
    (BLUE, "solid"),
    (ORANGE, "dash"),
    ("#3B7D3B", "long_dash"),
    ("#7030A0", "dash_dot"),
    ("#222222", "square_dot"),
    ("#A67C00", "long_dash_dot"),
)
NO_SCALE = {"label_position": "none", "major_tick_mark": "none", "major_gridlines": {"visible": 0}}
_FONT = {"size": 9, "color": GREY, "bold": False}
_MARKERS = {"dots": ("circle", 5), "beyond": ("triangle", 7), "flag": ("diamond", 12)}


class Series(NamedTuple):
    """`x` and `y` are names of ranges. `label` is text, or `=name` for a cell's.

    A tag is one point that shows its label above it, and a name one that shows it to the right.
    """

    label: str
    x: str
    y: str
    look: int = 0
    kind: Literal["line", "thin", "bars", "shade", "tag", "name", "dots", "beyond", "flag"] = "line"


def chart(
    sheet: Sheet,
    place: Place,
    title: str,
    axes: tuple[str, str],
    *series: Series,
    legend: bool = False,
    x: dict[str, Any] | None = None,
    y: dict[str, Any] | None = None,
) -> None:
    """A scatter chart, or with bars among the series a column chart with lines over it.

    The title is a sentence, and takes the top row of the place. An axis title with {names} takes
    the bottom row or the left column, since Calc cannot tie a chart's own text to a cell.
    """
    book, area = sheet.book, Area.of(place)
    sheet.put(area._replace(bottom=area.top), _text(title), "heading shrunk")
    area = area._replace(top=area.top + 1)
    x_name, y_name = axes
    if "{" in y_name:
        sheet.put(area._replace(right=area.left), _text(y_name), "note centre upright")
        area, y_name = area._replace(left=area.left + 1), ""
    if "{" in x_name:
        sheet.put(area._replace(top=area.bottom), _text(x_name), "note centre shrunk")
        area, x_name = area._replace(bottom=area.bottom - 1), ""

    has_bars = any(one.kind == "bars" for one in series)
    main = book.workbook.add_chart({"type": "column" if has_bars else "scatter"})
    over = book.workbook.add_chart({"type": "line"}) if has_bars else main
    for one in series:
        (main if one.kind == "bars" else over).add_series(_options(book, one))
    if has_bars:
        main.combine(over)
    common = {"name_font": _FONT, "num_font": _FONT, "num_format": "General"}
    common |= {"line": {"color": "#BFBFBF"}, "label_position": "low"}
    common |= {} if has_bars else {"crossing": "min"}
    grid = {"visible": True, "line": {"color": "#EDEDED"}}
    main.set_x_axis({**common, "name": x_name or None, **(x or {})})
    main.set_y_axis({**common, "name": y_name or None, "major_gridlines": grid, **(y or {})})
    main.set_title({"none": True})
    unlabelled = [i for i, one in enumerate(series) if not one.label or one.kind in ("tag", "name")]
    key = {"position": "top", "font": _FONT, "delete_series": unlabelled}
    main.set_legend(key if legend else {"none": True})
    main.set_chartarea({"border": {"none": True}})
    main.show_hidden_data()
    width = sum(sheet.widths[area.left : area.right + 1])
    main.set_size({"width": width - 6, "height": area.height * ROW_PIXELS - 4})
    position = {"x_offset": 2, "y_offset": 2, "description": title.partition("{")[0]}
    sheet.page.insert_chart(area.top, area.left, main, position)


def slanted(degrees: int) -> dict[str, Any]:
    """For an axis whose labels would touch."""
    return {"num_font": {**_FONT, "rotation": -degrees}}


def _text(template: str) -> str:
    return f'=IFERROR({say(template)},"")' if "{" in template else template


def _options(book: Book, series: Series) -> dict[str, Any]:
    colour, dashes = LINES[series.look]
    label, kind = series.label, series.kind
    options: dict[str, Any] = {
        "name": book.range(label[1:])[:3] if label.startswith("=") else label,
        "categories": book.range(series.x),
        "values": book.range(series.y),
    }
    if kind == "bars":
        return {**options, "fill": {"color": "#9DC3E6"}, "gap": 15}
    options |= {"marker": {"type": "none"}, "line": {"none": True}}
    if kind in ("line", "thin"):
        width = 0.75 if kind == "thin" else 2
        options["line"] = {"color": colour, "dash_type": dashes, "width": width}
    elif kind == "shade":  # a scatter chart has no areas, so bars drop from each point
        bars = {"type": "percentage", "value": 100, "direction": "minus", "end_style": 0}
        options["y_error_bars"] = {**bars, "line": {"color": "#9DC3E6", "width": 2.25}}
    elif kind in ("tag", "name"):
        position = "above" if kind == "tag" else "right"
        font = {"size": 9, "bold": True, "color": colour}
        labels = {"series_name": True, "value": False, "position": position, "font": font}
        options["data_labels"] = labels
    else:
        shape, size = _MARKERS[kind]
        paint = {"color": {"dots": NAVY, "beyond": GREY, "flag": "#FFA000"}[kind]}
        options["marker"] = {"type": shape, "size": size, "fill": paint, "border": paint}
    return options
