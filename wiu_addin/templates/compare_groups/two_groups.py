"""The figures for the two groups of the headline."""

from wiu_addin.templates.kit import Column, Workings, choose, when

BOTH = "first_df,first_mu,first_sigma,second_df,second_mu,second_sigma"
IN_FULL = "BAYES_COMPARE(first_values,second_values,level,least,0,0,model)"
ASSURANCE = 0.8
_NEWTON_STEPS = 5


def work_out(workings: Workings) -> None:
    workings.section("Their difference")
    margin = "N(margin_used)"
    text = choose(otherwise="{N(margin_used)}{in_unit}")
    if not workings.book.portable:
        margin = f"IF(skewed,LN(1+N(margin_share)),{margin})"
        text = choose(
            ("skewed", "a factor of {(1+N(margin_share))}"), otherwise="{N(margin_used)}{in_unit}"
        )
    workings.result("least", "The margin", margin)
    workings.step("least_text", "In words", f'=IFERROR({text},"")')
    swapped = "second_df,second_mu,second_sigma,first_df,first_mu,first_sigma"
    for name, label, formula, row, column in (
        ("gap", "First minus second", "first_mu-second_mu", 2, 2),
        ("gap_lower", "From", "gap-half_width", 2, 3),
        ("gap_upper", "To", "gap+half_width", 2, 4),
        ("p_positive", "Above 0", f"T3_DIFF_PROB({BOTH},0)", 3, 2),
        ("p_above", "Above the margin", f"T3_DIFF_PROB({BOTH},least)", 4, 2),
        ("p_below", "Below it", f"T3_DIFF_PROB({swapped},least)", 6, 2),
    ):
        if not workings.book.portable:
            formula = f"IF(robust,INDEX({IN_FULL},{row},{column}),{formula})"
        workings.result(name, label, formula)
    workings.result("p_within", "Within it", "MAX(0,1-p_above-p_below)*(least>0)")
    _half_width(workings)
    workings.result("half", "Half the interval", "(gap_upper-gap_lower)/2")
    workings.step("digits", "Decimals worth showing", "=IFERROR(2-INT(LOG10(half)),2)")
    _welch(workings)
    _more_to_measure(workings)


def _half_width(workings: Workings) -> None:
    centred = "first_df,0,first_sigma,second_df,0,second_sigma"
    formula = f"T3_DIFF_INV((1+level)/2,{centred})"
    if workings.book.portable:  # Newton's method on log tail against log distance
        start = "SQRT((first_t*first_sigma)^2+(second_t*second_sigma)^2)"
        step = "[guess^]*EXP(LN([tail^]*2/(1-level))*[tail^]/[guess^]/[height^])"
        workings.table(
            "The search for the interval",
            _NEWTON_STEPS,
            Column("guess", when("ready", f'IFERROR(IF([k]=1,{start},{step}),"")')),
            Column("tail", when("ready", f'IFERROR(T3_DIFF_PROB({centred},[guess]),"")')),
            Column("height", when("ready", f'IFERROR(T3_DIFF_DENS([guess],{centred}),"")')),
        )
        found = f"ABS(INDEX(tail,{_NEWTON_STEPS})*2/(1-level)-1)<1E-6"
        formula = f'IF({found},INDEX(guess,{_NEWTON_STEPS}),"")'
    workings.result("half_width", "Half the interval of two t curves", formula)


def _welch(workings: Workings) -> None:
    variance = "(first_error^2+second_error^2)"
    shares = (f"({own}_error^2/{variance})^2/{own}_df" for own in ("first", "second"))
    workings.result("welch_t", "Welch's t", f"(first_mean-second_mean)/SQRT{variance}")
    workings.result("welch_df", "Its degrees of freedom", f"MAX(1,1/({'+'.join(shares)}))")
    workings.result("welch_p", "Its two-sided p", "2*T3_PROB(-ABS(welch_t),welch_df,0,1)")


def _more_to_measure(workings: Workings) -> None:
    """The usual sample size for a test of this level, with Guenther's term for a small sample."""
    variances = "first_n*first_sigma^2+second_n*second_sigma^2"
    # To be within the margin, the gap must clear it on both sides when it is near 0.
    sides = "IF(ABS(gap)<least/2,2,1)"
    z_level, z_chance = f"NORMSINV(1-(1-level)/{sides})", f"NORMSINV(1-{1 - ASSURANCE:g}/{sides})"
    distance = "MAX(ABS(ABS(gap)-least),half/1E+6)"
    size = f"({variances})*(({z_level}+{z_chance})/{distance})^2+{z_level}^2/2"
    least = "MIN(first_n,second_n)+1"
    workings.result("enough", "Values needed in each group", f"MAX({least},ROUNDUP({size},0))")
