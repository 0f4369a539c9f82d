"""Tests of the data in built-in functions, for the portable workbooks.

They stand in for WIU_ADVICE: Grubbs' test for an outlier, the sample skewness of the values and
of their logarithms, and the correlation of the values with their order.
"""

from wiu_addin.templates.kit.sentences import choose, when
from wiu_addin.templates.kit.workings import Column, Workings

# The share of normal samples that each test may warn of.
_FALSE_ALARMS = 0.01


def judge(workings: Workings, name: str, prior: str) -> tuple[str, str]:
    """Formulas for the fault's word, and for the position of the cell that it is about."""
    values, n, last = f"{name}_values", f"{name}_n", f"{name}_last"
    logs, order = f"{name}_logs", f"{name}_order"
    own = f"INDEX({values},[k])"
    workings.table(
        "For the tests",
        workings.book.names[values][1].height,
        Column(order, "=[k]"),
        Column(logs, when(f"N({own})>0", f"LN({own})")),
    )

    def test(part: str, label: str, condition: str, least: int) -> str:
        formula = when(f"{n}>={least}", f"IFERROR(1*({condition}),0)", 0)
        workings.step(f"{name}_{part}", label, formula)
        return f"{name}_{part}=1"

    def equal(first: str, second: str) -> str:
        return f"ABS({first}-({second}))<1E-9*(MAX({values})-MIN({values}))"

    final, total = f"INDEX({values},{last})", f"SUM({values})"
    before = f'=IF({n}<2,0,SUMPRODUCT(MAX(({values}<>"")*({order}<{last})*{order})))'
    workings.step(f"{name}_before", "Position of the last value but one", before)
    previous = f"INDEX({values},{name}_before)"
    is_sum = test("is_sum", "1 if the last is a sum", equal(f"2*{final}", total), 4)
    has_more_digits = f"SUMPRODUCT(1*(LEN({values})>=LEN({final})))=1"
    average = f"AND({equal(final, f'AVERAGE({values})')},{has_more_digits})"
    is_average = test("is_average", "1 if it is an average", average, 4)
    both = (
        f"AND({equal(f'2*{previous}', f'{total}-{final}')},{equal(f'{final}*({n}-2)', previous)})"
    )
    are_both = test("are_both", "1 if a sum and an average end the column", both, 5)
    steps = f"AND({equal(f'SLOPE({values},{order})', '1')},RSQ({values},{order})>1-1E-12)"
    counts = test("counts", "1 if they rise by 1", steps, 5)
    same = f"COUNTIF({values},MEDIAN({values}))>=0.8*{n}"
    is_coarse = test("is_coarse", "1 if most are the same", same, 6)

    def has_outlier(cells: str) -> str:
        farthest = f"MAX(MAX({cells})-AVERAGE({cells}),AVERAGE({cells})-MIN({cells}))"
        t = f"TINV({_FALSE_ALARMS}/{n},{n}-2)"
        return f"{farthest}/STDEV({cells})>({n}-1)/SQRT({n}*(1+({n}-2)/{t}^2))"

    outlier = test("has_outlier", "1 if one lies far out", has_outlier(values), 4)
    noise = f"SQRT(6*{n}*({n}-1)/(({n}-2)*({n}+1)*({n}+3)))"
    lopsided = f"SKEW({values})>{noise}*NORMSINV(1-{_FALSE_ALARMS})"
    logs_fit = f"NOT({has_outlier(logs)}),SKEW({logs})<SKEW({values})-0.5"
    skew = test(
        "is_skewed", "1 if logs fit better", f"AND(MIN({values})>0,{lopsided},{logs_fit})", 6
    )
    trend = f"RSQ({values},{order})>1/(1+({n}-2)/TINV({_FALSE_ALARMS},{n}-2)^2)"
    cases = [
        (f"OR({is_sum},{is_average},{are_both})", "Total"),
        (counts, "Counter"),
        (is_coarse, "Coarse"),
        (skew, "Skew"),
        (outlier, "Outlier"),
        (test("drifts", "1 if they follow their order", trend, 10), "Drift"),
    ]
    if prior:
        conflict = _conflict(values, n, *(f"INDEX({prior},{part})" for part in range(1, 5)))
        cases.append((test("surprises", "1 if the prior does not fit", conflict, 2), "Prior"))
    is_high = f"MAX({values})+MIN({values})>2*AVERAGE({values})"
    extreme = f"MATCH(IF({is_high},MAX({values}),MIN({values})),{values},0)"
    position = f'IF({name}_noticed="Outlier",{extreme},IF({are_both},{name}_before,{last}))'
    return choose(*cases), position


def _conflict(values: str, n: str, mu: str, kappa: str, alpha: str, beta: str) -> str:
    """Before the data, their mean has a t distribution and their share of the squares a beta."""
    scale = f"SQRT({beta}/{alpha}*(1/{kappa}+1/{n}))"
    of_mean = f"T3_PROB(AVERAGE({values}),2*{alpha},{mu},{scale})"
    of_spread = f"BETADIST(1/(1+2*{beta}/DEVSQ({values})),({n}-1)/2,{alpha})"
    return f"MAX(ABS({of_mean}-0.5),ABS({of_spread}-0.5))>0.5-{_FALSE_ALARMS / 4}"
