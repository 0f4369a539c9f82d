"""What the built-in formulas of several functions share."""

from collections.abc import Mapping, Sequence

from wiu_addin.cells.builtin import Builtin

SURFACE = ("kappa>0", "alpha>0", "beta>0")
SCALED = "of the answer or the scale, whichever is larger"


def nodes(reach: int) -> str:
    """The whole numbers from -reach to reach. ROW would change when a user inserts a row."""
    return "{" + ";".join(map(str, range(-reach, reach + 1))) + "}"


def t_tail(ratio: str, df: str) -> str:
    """P(T > t) for ratio = t/√df ≥ 0.

    TDIST truncates df, and the usual incomplete beta function loses its digits near t = 0. The
    symmetric one keeps them everywhere.
    """
    return f"BETADIST(1/(1+EXP(2*ASINH({ratio}))),{df}/2,{df}/2)"


def log_t_peak(df: str) -> str:
    """log(Γ((df+1)/2) / Γ(df/2) / √(df/2)), by its series where the two logarithms would cancel."""
    return f"({df}<2000)*(GAMMALN(({df}+1)/2)-GAMMALN({df}/2)-LN({df}/2)/2)-({df}>=2000)/4/{df}"


def t_difference(formula: str, measure: str, *reach: str) -> Builtin:
    """The mixture of `stats.t_difference`, by the trapezoid rule after a sinh substitution.

    `formula` sums over the nodes, at which the difference is a t with `df` degrees of freedom, a
    scale of `spread`/√df and this `weight`.
    """
    return Builtin(
        formula,
        steps={
            "node": nodes(45),
            "df": "df1+df2",
            "width": "SQRT(50/df1+50/df2)",
            "log_ratio": "width*SINH(0.055*node)",
            "pooled": "df1*EXP(log_ratio)+df2",
            "spread": "sigma2*SQRT(((sigma1/sigma2)^2/EXP(log_ratio)+1)*pooled)",
            "log_constant": (
                "df1/2*LN(df1/df)+df2/2*LN(df2/df)+GAMMALN(df/2)-GAMMALN(df1/2)-GAMMALN(df2/2)"
            ),
            "weight": (
                "0.055*width*COSH(0.055*node)*EXP(df1/2*log_ratio-df/2*LN(pooled/df)+log_constant)"
            ),
        },
        domain=("sigma1>0", "sigma2>0"),
        reach=("df1>=1", "df1<=1E6", "df2>=1", "df2<=1E6", *reach),
        accuracy=1e-8,
        measure=measure,
    )


def jzs_bayes_factor(statistic: Mapping[str, str], domain: Sequence[str] = ()) -> Builtin:
    """The integral of `stats.bayes_factor`. The steps of `statistic` give df, size and t."""
    return Builtin(
        "IF(log,log_factor,EXP(log_factor))",
        steps={
            **statistic,
            "node": nodes(50),
            "log_g": "17+0.42*node",
            "inflation": "1+size*scale^2*EXP(log_g)",
            "log_factor": "(df+1)/2*LN(1+t^2/df)+LN(0.42/SQRT(2*PI())*SUMPRODUCT(EXP("
            "-(df+1)/2*LN(1+t^2/df/inflation)-(LN(inflation)+log_g+EXP(-log_g))/2)))",
        },
        domain=["scale>0", *domain],
        reach=["df<=2E6", "(1+t^2)/size/scale^2<=1E7"],
        accuracy=1e-8,
        only={"side": ["both"]},
    )
