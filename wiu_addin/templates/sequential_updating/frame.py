"""The surface's axes. They stay put while values come in, so that it visibly sharpens."""

from wiu_addin.templates.kit import Column, Workings, models, surface, when
from wiu_addin.templates.sequential_updating.prior import USED

AXES = surface.Axes(
    "now",
    '{IF(skewed,"Typical value","True mean")}{unit_note}',
    '{IF(skewed,"Spread, as a factor","True SD"&unit_note)}',
    "skewed",
)
# The axes are made for the surface at the last of these counts that has been reached.
_STAGES = "{0,25,100},{7,25,100}"


def leading(workings: Workings, name: str, count: str) -> models.Posterior:
    """The posterior after the first `count` values."""
    rows = f"=IFERROR(MATCH(MIN({count},data_n),data_count,0),1)"
    workings.step(f"{name}_rows", "Cells that hold them", rows)
    return models.posterior(workings, name, first_cells(f"{name}_rows"), USED)


def first_cells(rows: str) -> str:
    return f"INDEX(data_values,1):INDEX(data_values,{rows})"


def work_out(workings: Workings, now: models.Posterior, place: str) -> None:
    count = '=N([data_count^])+(INDEX(data_values,[k])<>"")'
    room = workings.book.names["data"][1].height
    workings.table("Values so far", room, Column("data_count", count))
    workings.section("Axes of the surface")
    workings.step("stage", "Count that the axes are made for", f"=LOOKUP(data_n,{_STAGES})")
    then = leading(workings, "staged", "stage")
    for name, label, formula in (
        ("now_m", "Middle of the surface", now.middle_m()),
        ("now_s", "Its spread", now.middle_s()),
        ("then_m", "The middle at that count", then.middle_m()),
        ("then_s", "The spread at that count", then.middle_s()),
        ("stage_df", "Degrees of freedom then", f"MAX(2,2*{USED}_alpha+stage)"),
        ("stage_reach", "Half the width, in SDs", f"(3.3+7/stage_df)/SQRT({USED}_kappa+stage)"),
    ):
        workings.step(name, label, when("ready", f'IFERROR({formula},"")'))
    fits = "AND(ABS(now_m-then_m)<stage_reach*then_s/2,ABS(LN(now_s/then_s))<1.2/SQRT(2*stage_df))"
    workings.step("frame_fits", "1 if the surface has stayed", f"=IFERROR(1*{fits},0)")
    for part in "ms":
        chosen = when("frame_fits", f"then_{part}", f"now_{part}")
        workings.step(f"frame_{part}", f"The {part} that the axes follow", chosen)
    for part, formula in (
        ("mean_low", "frame_m-stage_reach*frame_s"),
        ("mean_high", "frame_m+stage_reach*frame_s"),
        ("sd_low", "frame_s*EXP(-3/SQRT(2*stage_df))"),
        ("sd_high", "frame_s*EXP(2.8/SQRT(2*stage_df))"),
    ):
        workings.step(f"now_{part}", "End of an axis", f'=IFERROR({formula},"")')
    surface.add_axes(workings, AXES.name, place, "ready")


def heights(posterior: models.Posterior) -> str:
    return f'{posterior.joint("MEANS", "SDS")}*(SDS^3/2)^(per="precision")'
