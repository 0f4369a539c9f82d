"""The draws as a surface, and as histograms over the exact curves."""

from wiu_addin.templates.gibbs_sampling.chain import SHOWN
from wiu_addin.templates.gibbs_sampling.model import MODEL
from wiu_addin.templates.kit import (
    Area,
    Book,
    Column,
    Series,
    Sheet,
    Workings,
    array_when,
    chart,
    echo,
    slanted,
    surface,
    when,
)

SURFACE = "D6:AB26"
AXES = surface.Axes("joint", "True mean{unit_note}", "True SD{unit_note}")


def add_sheet(book: Book) -> Sheet:
    return book.sheet(
        "Draws",
        "The draws against the exact answer",
        f"The same {SHOWN:,} draws as on the Chain sheet. The bars should follow the exact curves.",
        [24, 62, 4, *[20] * 25, 20, 560],
    )


def fill(sheet: Sheet, workings: Workings) -> None:
    echo(sheet, "A3:AD3")
    workings.section("Axes of the draws")
    for of, row in (("mean", 2), ("sd", 4)):
        for end, column in (("low", 3), ("high", 4)):
            workings.step(f"joint_{of}_{end}", f"{of} {end}", f"=INDEX(wide,{row},{column})")
    surface.add_axes(workings, "joint", SURFACE, "drawn")
    sheet.fill("A5:AB5", ["Mean and SD together. Darker cells hold more draws."], "heading")
    counts = f"COUNTIFS({_in_bin('mean', 'MEANS')},{_in_bin('sd', 'SDS')})"
    surface.draw(sheet, SURFACE, "joint", AXES, "drawn", counts)

    area = Area.of(SURFACE)
    for of, label, bins, place in (
        ("mean", "True mean", area.width, "AD5:AD18"),
        ("sd", "True SD", area.height, "AD19:AD32"),
    ):
        centres, step = f"{of}_bin", f"joint_{of}_step"
        height = f"COUNTIFS({_in_bin(of, f'[{centres}]')})/ROWS({of}_draws)/{step}"
        workings.table(
            f"Histogram of the {of}",
            bins,
            Column(centres, f"=ROUND(joint_{of}_first+([k]-1)*{step},1-INT(LOG10({step})))"),
            Column(f"{of}_bar", when("drawn", height, 0)),
            Column(f"{of}_exact", array_when("drawn", f'GIBBS_DENS({centres},{MODEL},"{of}")')),
        )
        bars, curve = (
            Series("Draws", centres, f"{of}_bar", 0, "bars"),
            Series("Exact", centres, f"{of}_exact"),
        )
        chart(
            sheet,
            place,
            label,
            (label + "{unit_note}", "Density"),
            bars,
            curve,
            legend=True,
            x=slanted(45),
        )


def _in_bin(of: str, centre: str) -> str:
    half = f"joint_{of}_step/2"
    return f'{of}_draws,">="&({centre}-{half}),{of}_draws,"<"&({centre}+{half})'
