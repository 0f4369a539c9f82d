"""Three surfaces side by side, and the interval value by value."""

from wiu_addin.templates.kit import (
    Area,
    Book,
    Column,
    Series,
    Sheet,
    Workings,
    array_when,
    chart,
    choose,
    echo,
    models,
    rules,
    surface,
    when,
)
from wiu_addin.templates.kit.page import ROOM
from wiu_addin.templates.sequential_updating import frame
from wiu_addin.templates.sequential_updating.prior import USED

STEP_SURFACES = ("D7:AB21", "AG7:BE21", "BJ7:CH21")
# With outliers, fewer than five values make a slow and shapeless surface.
_FIRST = "IF(robust,5,3)"
STEPS = (f"MIN({_FIRST},data_n)", f"MIN(data_n,MAX({_FIRST},INT((data_n+{_FIRST})/2)))", "data_n")
AXES = frame.AXES._replace(name="steps")
TRAIL_POINTS = 30


def add_sheet(book: Book) -> Sheet:
    return book.sheet(
        "Evolution",
        "How the picture sharpened",
        "Three steps on the same axes, each with its own colour scale.",
        [22, 46, 4, *[13] * 25, 10] * 3,
    )


def fill(sheet: Sheet, workings: Workings) -> None:
    echo(sheet, "A3:CH3")
    workings.section("Axes of the three steps")
    for end in ("mean_low", "mean_high", "sd_low", "sd_high"):
        workings.step(f"steps_{end}", "As on the first sheet", f"=now_{end}")
    surface.add_axes(workings, AXES.name, STEP_SURFACES[0], "ready")
    steps = [_step(sheet, workings, index) for index in range(1, len(STEPS) + 1)]
    _trail(sheet, workings, steps)
    sheet.put("A40:M40", "Height of every surface, per unit of", "note")
    hint = "sd: the volume is 1. precision: the heights that the article shows."
    _offer(sheet, Area.of("N40:T40"), "per", "sd", rules.one_of("sd", "precision"), hint)


def _offer(
    sheet: Sheet, area: Area, name: str, value: str | None, rule: rules.Rule, hint: str
) -> None:
    """For a choice that changes no answer, and falls back on its default."""
    sheet.put(area, value, "input right", name)
    sheet.page.data_validation(*area, rule.options(hint))


def _step(sheet: Sheet, workings: Workings, index: int) -> models.Posterior:
    place, own = STEP_SURFACES[index - 1], f"step{index}"
    left = Area.of(place).left
    sheet.put(Area.at(3, left, 1, 18), "Choose a step (optional)", "note")
    hint = "After how many values? A whole number."
    _offer(sheet, Area.at(3, left + 18, 1, 7), f"{own}_asked", None, rules.whole(1, ROOM), hint)
    workings.section(f"Evolution, step {index}")
    asked = f"IFERROR(INT(N({own}_asked)),0)"
    workings.step(
        f"{own}_n", "Values", when(f"{asked}>0", f"MIN({asked},data_n)", STEPS[index - 1])
    )
    posterior = frame.leading(workings, own, f"{own}_n")
    exists = when("ready", f"1*ISNUMBER({posterior.quantile(0.5, 'median')})", 0)
    workings.step(f"{own}_ready", "1 if it has a surface", exists)
    title = choose(
        (f"{own}_ready", f"After value {{{own}_n}}"),
        otherwise=f"No surface yet after value {{{own}_n}}",
    )
    sheet.put(Area.at(5, left, 1, 25), when("ready", title), "heading")
    surface.draw(sheet, place, f"{own}_surface", AXES, f"{own}_ready", frame.heights(posterior))
    return posterior


def _trail(sheet: Sheet, workings: Workings, steps: list[models.Posterior]) -> None:
    """The recipe gives every point at once. The other models are slower, and show the steps."""
    is_plain = when('AND(model="normal",data_beyond=0)', "1", 0)
    workings.step("trail_plain", "1 if the recipe applies", is_plain)
    ends = {"mu": "0.5", "lower": "(1-level)/2", "upper": "(1+level)/2"}
    workings.table(
        "The interval at the three steps",
        len(steps),
        Column("steps_n", [f"=step{index}_n" for index in range(1, len(steps) + 1)]),
        *(
            Column(
                f"steps_{end}",
                [
                    when("ready>trail_plain", f'IFERROR({step.quantile(p, "median")},"")')
                    for step in steps
                ],
            )
            for end, p in ends.items()
        ),
    )
    # At two values the interval is so wide that it would flatten the rest of the chart.
    spaced = f"MIN(data_n,ROUND(3+([k]-1)*MAX(1,(data_n-3)/{TRAIL_POINTS - 1}),0))"
    step = "IF(ISNUMBER(INDEX(steps_mu,MIN([k],3))),MIN([k],3),3)"
    cells = frame.first_cells("MATCH([trail_n],data_count,0)")
    mu, kappa, alpha, beta = (f"{USED}_{part}" for part in ("mu", "kappa", "alpha", "beta"))
    size = "trail_n,trail_average"
    centre = f"NORMAL_NEW_MU({mu},{kappa},{size})"
    squares = f"NORMAL_NEW_BETA({beta},{mu},{kappa},{size},trail_varp)"
    plain = "ready*trail_plain"

    def drawn(end: str, sign: str) -> Column:
        by_recipe = f"[trail_centre]{sign}" + "[trail_t]*[trail_sigma]" * bool(sign)
        formula = f"IF(trail_plain,{by_recipe},INDEX(steps_{end},{step}))"
        return Column(f"trail_{end}", when("ready", f"IFERROR(0+{formula},N(best_guess))", 0))

    workings.table(
        "The interval, value by value",
        TRAIL_POINTS,
        Column("trail_n", when("trail_plain", spaced, f"INDEX(steps_n,{step})")),
        Column("trail_average", when(plain, f"IFERROR(AVERAGE({cells}),0)", 0)),
        Column("trail_varp", when(plain, f"IFERROR(VARP({cells}),0)", 0)),
        Column("trail_centre", array_when(plain, centre)),
        Column("trail_beta", array_when(plain, squares)),
        Column("trail_t", array_when(plain, f"T3_INV((1+level)/2,2*{alpha}+trail_n,0,1)")),
        Column(
            "trail_sigma",
            array_when(plain, f"T3_SIGMA({kappa}+trail_n,{alpha}+trail_n/2,trail_beta)"),
        ),
        drawn("mu", ""),
        drawn("lower", "-"),
        drawn("upper", "+"),
    )
    chart(
        sheet,
        "A25:CH38",
        'The interval, {IF(trail_plain,"from the third value on","at these three steps")}',
        ("Number of values", AXES.mean_title),
        Series("Best guess", "trail_n", "trail_mu"),
        Series("Ends of the interval", "trail_n", "trail_upper", 1),
        Series("", "trail_n", "trail_lower", 1),
        legend=True,
        x={"min": 0},
    )
