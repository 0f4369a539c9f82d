"""Each group's chance of having the best true mean, named chance_best."""

from wiu_addin.templates.compare_groups.groups import GROUPS
from wiu_addin.templates.kit import Column, Workings, array_when, when

# Each group's edges of the panels, in its own scales, and the three Gauss points of a panel.
_EDGES = (-30, -8, -3.5, -1.8, -0.8, 0, 0.8, 1.8, 3.5, 8, 30)
_PLACES, _WEIGHTS = "0.5+SQRT(0.15)*(MOD([k]-1,3)-1)", "IF(MOD([k],3)=2,8,5)/18"
_EACH = range(1, GROUPS + 1)


def work_out(workings: Workings) -> None:
    chances = _by_panels(workings) if workings.book.portable else _by_add_in(workings)
    cells = [
        when(f"ready*(1-robust)*INDEX(group_varies,{group})", f'IFERROR({chance},"")')
        for group, chance in zip(_EACH, chances, strict=True)
    ]
    workings.table("The chance of being best", GROUPS, Column("chance_best", cells))
    workings.result("top_chance", "The highest", "LARGE(chance_best,1)", "ready*(1-robust)")


def _by_add_in(workings: Workings) -> list[str]:
    """An array, since each chance costs a quadrature over all the groups."""
    values = 'IF(ISNUMBER(groups),groups,"")'
    logs = 'IFERROR(LN(IF(ISNUMBER(groups),groups,0)),"")'
    chances = f'TRANSPOSE(BAYES_BEST(IF(skewed,{logs},{values}),better="lower"))'
    column = Column("best_found", array_when("ready*(1-robust)", chances, '""'))
    workings.table("From the add-in", GROUPS, column)
    return [f"0+INDEX(best_found,{group})" for group in _EACH]


def _by_panels(workings: Workings) -> list[str]:
    """∫ density · Π P(other below), on panels that are fine wherever any group's curve is."""
    group = f"INT(([k]-1)/{len(_EDGES)})+1"
    own = f"IF(INDEX(group_varies,{group}),{group},first)"
    edge = f"INDEX(group_merit,{own})+INDEX(group_sigma,{own})*[edge_scale]"
    workings.table(
        "Edges of the panels",
        GROUPS * len(_EDGES),
        Column("edge_scale", _EDGES * GROUPS),
        Column("edge_own", when("ready", f"IFERROR({edge},0)", 0)),
        Column("edge", "=SMALL(edge_own,[k])"),
    )
    start, end = (f"INDEX(edge,INT(([k]-1)/3)+{offset})" for offset in (1, 2))
    points = 3 * (GROUPS * len(_EDGES) - 1)
    workings.table(
        "Points in the panels",
        points,
        Column("node", f"={start}+({end}-{start})*({_PLACES})"),
        Column("weight", f"=({end}-{start})*{_WEIGHTS}"),
    )
    columns = []
    for each in _EACH:
        for part in ("df", "merit", "sigma"):
            workings.step(f"best{each}_{part}", part, f"=INDEX(group_{part},{each})")
        used = f"ready*INDEX(group_varies,{each})"
        t = f"node,best{each}_df,best{each}_merit,best{each}_sigma"
        columns += [
            Column(f"under_{each}", array_when(used, f"T3_PROB({t})", 1)),
            Column(f"height_{each}", array_when(used, f"T3_DENS({t})")),
        ]
    workings.table("Each group at the points", points, *columns)
    areas = []
    for one in _EACH:
        others = ",".join(f"under_{other}" for other in _EACH if other != one)
        beyond = f"1-T3_PROB(MAX(edge),best{one}_df,best{one}_merit,best{one}_sigma)"
        areas.append(f"=SUMPRODUCT(weight,height_{one},{others})+IFERROR({beyond},0)")
    workings.table("The areas", GROUPS, Column("best_area", areas))
    return [f"INDEX(best_area,{one})/SUM(best_area)" for one in _EACH]
