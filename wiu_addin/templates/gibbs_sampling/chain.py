"""The sampler's checks, and one chain's trace, running mean and autocorrelation."""

from wiu_addin.templates.gibbs_sampling.model import MODEL
from wiu_addin.templates.kit import (
    Book,
    Column,
    Page,
    Series,
    Sheet,
    Workings,
    array_when,
    chart,
    echo,
    rules,
)

SHOWN, LAGS = 1000, 20
SETTINGS = (
    ("Draws", "draws", rules.whole(16, 4_000_000), "How many to keep, in all chains.", 20_000),
    ("Burn-in", "burn_in", rules.whole(0, 10**6), "How many to discard in each chain.", 1000),
    ("Seed", "seed", rules.whole(0, 10**9), "Another seed gives other draws.", 0),
)


def add_sheet(book: Book) -> Sheet:
    return book.sheet(
        "Chain",
        "Did the sampler behave?",
        f"The charts show {SHOWN:,} draws of the first chain. Look for a trace with no drift, a"
        " running mean that settles, and autocorrelations near 0.",
        [*[140] * 7, 30, 110, 140],
    )


def ask(page: Page, sheet: Sheet) -> None:
    sheet.fill("I4:J4", ["The run"], "heading")
    for row, (label, name, rule, hint, default) in enumerate(SETTINGS, 5):
        page.ask(f"J{row}", label, name, rule, hint, default, on=sheet)


def fill(sheet: Sheet, workings: Workings) -> None:
    echo(sheet, "A3:J3")
    sheet.table("A4:G8", "=gibbs", "number", "checks_shown")
    workings.table(
        "Autocorrelations",
        LAGS + 1,
        Column("lag", "=[k]-1"),
        *(
            Column(f"{of}_acf", array_when("drawn", f"IFERROR(MCMC_ACF({of}_draws,{LAGS}),0)"))
            for of in ("mean", "sd")
        ),
    )
    workings.table(
        "The first chain",
        SHOWN,
        Column("draw", "=[k]"),
        Column(
            "mean_draws sd_draws", array_when("drawn", f"GIBBS_DRAWS({MODEL},{SHOWN},burn_in,seed)")
        ),
        *(
            Column(f"{of}_running", f"=IFERROR(AVERAGE(INDEX({of}_draws,1):[{of}_draws]),0)")
            for of in ("mean", "sd")
        ),
    )
    for top, of, label in ((10, "mean", "mean"), (22, "sd", "SD")):
        trace, running, acf = (f"{a}{top}:{b}{top + 11}" for a, b in ("AC", "DF", "GJ"))
        draws = {"min": 0, "max": SHOWN, "major_unit": SHOWN / 4}
        chart(
            sheet,
            trace,
            f"Trace of the {label}",
            ("Draw", f"True {label}"),
            Series(label, "draw", f"{of}_draws", 0, "thin"),
            x=draws,
        )
        chart(
            sheet,
            running,
            f"Running mean of the {label}",
            ("Draw", "Average so far"),
            Series(label, "draw", f"{of}_running"),
            x=draws,
        )
        chart(
            sheet,
            acf,
            f"Autocorrelation of the {label}",
            ("Lag", "Correlation"),
            Series(label, "lag", f"{of}_acf", 0, "bars"),
            x={"interval_unit": 5},
            y={"max": 1, "num_format": "0.0"},
        )
