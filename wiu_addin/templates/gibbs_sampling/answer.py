"""The first screen: data, beliefs, the estimates, and whether to trust the run."""

from wiu_addin.templates.gibbs_sampling import chain, methods, model, prior, trust
from wiu_addin.templates.gibbs_sampling.model import EXAMPLE_SUMMARY, MODEL
from wiu_addin.templates.kit import (
    Book,
    Column,
    Page,
    Series,
    Sheet,
    Workings,
    advice,
    array_when,
    beliefs,
    chart,
    evenly,
    pictures,
    record,
    rules,
    say,
    styles,
    when,
)
from wiu_addin.templates.kit.charts import NO_SCALE

_TABLE_ROWS = {"mean": 2, "sd": 4}


def add_sheet(book: Book) -> Sheet:
    return book.sheet(
        "Answer",
        "Separate beliefs on mean and SD",
        "Give values or their summary, and what you knew before.",
        [90, 10, 145, 90, 24, 20, 310, *[107] * 6],
    )


def fill(sheet: Sheet, workings: Workings) -> None:
    page = Page(sheet, workings, "F:M")
    data = page.column("data", "Values", ())
    _ask(page)
    model.work_out(page)
    model.check(page)
    _work_out(workings)
    cures = {"Skew": "The sequential_updating workbook can model that."}
    advice.warn(page, [advice.watch(data)], cures, also=model.prior_warning(page))
    _say(page)
    trust.judge(page, "F5:M6")
    _table(sheet)
    _curves(sheet, workings)
    pictures.values_in_order(
        page,
        "F13:G30",
        "data",
        (
            '{IF(data_n>0,"Your values, in order","Values typed in column A show here")}',
            "{data_name}{unit_note}",
        ),
        pictures.Level("", "mean_lower", 1),
        pictures.Level("Its interval", "mean_upper", 1),
        pictures.Level("True mean", "mean_estimate"),
    )
    record.add(
        page,
        32,
        "What are the true mean and SD behind {size} values with an average of {data_mean} and a"
        " STDEV.S of {data_sd:digits}? The prior ({terms}): the mean is normal around"
        " {prior_mean:digits} with an SD of {prior_sd:3sf}, and the precision is gamma with shape"
        " {prior_shape:3sf} and rate {prior_rate:3sf}.",
        "Exact posterior by quadrature for independent, normal values, checked by Gibbs sampling"
        " with {draws} draws and seed {seed}. After Rogers (2013) and Ash (2024).",
        {data: "data_name"},
    )


def _ask(page: Page) -> None:
    sheet, sheets = page.sheet, {one.page.name: one for one in page.sheet.book.sheets}
    sheet.fill("C4:D4", ["or, if column A is empty"], "heading low")
    page.ask("D5", "How many values", "given_n", rules.whole(2, 10**9), "2 or more.")
    page.ask("D6", "Their average", "given_mean", rules.ANY_NUMBER, "Their AVERAGE.")
    page.ask("D7", "Their SD", "given_sd", rules.at_least(0), "Their STDEV.S.")
    sheet.fill("D5:D7", list(EXAMPLE_SUMMARY.values()), "input right")
    page.holds_example("D5:D7")
    untouched = ",".join(f"given_{part}={value}" for part, value in EXAMPLE_SUMMARY.items())
    page.example_when = f"IFERROR(AND(data_n=0,{untouched}),FALSE)"
    sheet.highlight("C5:D7", "data_n>0", **styles.UNUSED)
    sheet.highlight("D5:D7", "example=1", **styles.EXAMPLE)
    beliefs.ask(page, "D10", separately=True)
    sheet.put(
        "C14:D15",
        "Give either range, or both. Other terms are on the Prior sheet.",
        "note wrap top",
    )
    page.ask_level("D17")
    page.ask_unit("D18")
    sheet.put("C20", "To leave a value out, type x before it.", "note")
    record.ask_origin(page, "C23:D29")
    prior.ask(page, sheets["Prior"])
    chain.ask(page, sheets["Chain"])


def _work_out(workings: Workings) -> None:
    workings.section("The answer")
    for of, row in _TABLE_ROWS.items():
        for column, part in enumerate(("estimate", "lower", "upper"), 2):
            cell = f"INDEX(GIBBS_EXACT({MODEL},level),{row},{column})"
            workings.result(f"{of}_{part}", f"The {of}: {part}", cell)
    width = "MIN(mean_upper-mean_lower,sd_upper-sd_lower)"
    workings.step("digits", "Decimals worth showing", f"=IFERROR(3-INT(LOG10({width})),2)")
    summary = f'IFERROR(GIBBS_SUMMARY({MODEL},level,draws,burn_in,seed),"none")'
    workings.labelled("gibbs", 5, 7, when("ready", summary))


def _say(page: Page) -> None:
    page.status(
        'Values read: {size}, from {IF(data_n>0,"column A","the summary")}. Prior: {terms}.'
        '{IF(example," In grey is the example of Rogers, mm that men shrank in a day.","")}'
    )
    for row, of, style in ((2, "mean", "answer"), (3, "sd", "sentence")):
        estimate, lower, upper = (
            f"{{{of}_{part}:digits-1}}" for part in ("estimate", "lower", "upper")
        )
        sentence = (
            f"{{level:percent}} sure that the true {of.replace('sd', 'SD')} is between {lower} and"
            f" {upper}{{in_unit}}. The estimate is {estimate}."
        )
        page.sentence(row, say(sentence), style, f"answer_{of}")


def _table(sheet: Sheet) -> None:
    methods.header(sheet, 6, 6)
    exact = [f"={of}_{part.lower()}" for of in _TABLE_ROWS for part in methods.PARTS]
    methods.line(sheet, 8, 6, "Gibbs", methods.from_table("gibbs"), "measure", "gibbs_row")
    methods.line(sheet, 9, 6, "Exact", exact, "measure", "exact_row")
    classical = methods.frequentist("size", "data_mean", "data_sd", "level", "ready")
    methods.line(sheet, 10, 6, "Frequentist (no prior)", classical, "measure", "frequentist_row")


def _curves(sheet: Sheet, workings: Workings) -> None:
    workings.section("Prior against posterior")
    workings.step("span", "Share of the posterior on each axis", 0.998)
    workings.labelled("wide", 5, 4, when("ready", f'IFERROR(GIBBS_EXACT({MODEL},span),"")'))
    workings.step(
        "drawn", "1 if there is a posterior to draw", "=IF(ISNUMBER(INDEX(wide,2,3)),1,0)"
    )
    parts = ["=prior_mean", "=1", "=prior_shape", "=prior_rate"]
    workings.table("The SD's prior, in the recipe's terms", 4, Column("sd_prior", parts))
    columns = []
    for of, row in _TABLE_ROWS.items():
        x = f"{of}_x"
        points = evenly(f"INDEX(wide,{row},3)", f"INDEX(wide,{row},4)", pictures.CURVE_POINTS)
        columns += [
            Column(x, when("drawn", points, 0)),
            Column(f"{of}_posterior", array_when("drawn", f'GIBBS_DENS({x},{MODEL},"{of}")')),
            Column(f"{of}_before", array_when("drawn", model.prior_density(of, x))),
        ]
    workings.table("The curves", pictures.CURVE_POINTS, *columns)
    for place, of, label in (("H13:J30", "mean", "True mean"), ("K13:M30", "sd", "True SD")):
        chart(
            sheet,
            place,
            f"{label}, before and after the data",
            (label + "{unit_note}", pictures.CHANCE_AXIS),
            Series("After", f"{of}_x", f"{of}_posterior"),
            Series("Before", f"{of}_x", f"{of}_before", 1),
            legend=True,
            y={**NO_SCALE, "min": 0},
        )
