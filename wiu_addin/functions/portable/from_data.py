"""The built-in formulas that start from a range of data, and so need LAMBDA.

Such an argument has been read by `helpers`: `data` holds numbers and "", and `prior` four numbers.
Optional data that were not given are FALSE.
"""

from wiu_addin.cells.builtin import Builtin
from wiu_addin.functions.portable.parts import SCALED, jzs_bayes_factor, log_t_peak

_UPDATE = {
    "sample": "WIU_SAMPLE(data)",
    "size": "INDEX(sample,1,1)",
    # Means are measured from one of the values, which saves their last digits.
    "origin": "INDEX(sample,1,2)",
    "offset": "INDEX(sample,1,3)",
    "old_mu": "INDEX(prior,1,1)-origin",
    "old_kappa": "INDEX(prior,1,2)",
    "old_beta": "INDEX(prior,1,4)",
    "variance": "INDEX(sample,1,4)/MAX(size,1)",
    "centre": "NORMAL_NEW_MU(old_mu,old_kappa,size,offset)",
    "kappa": "old_kappa+size",
    "alpha": "INDEX(prior,1,3)+size/2",
    "beta": "NORMAL_NEW_BETA(old_beta,old_mu,old_kappa,size,offset,variance)",
    "is_proper": "MIN(SIGN(kappa),SIGN(alpha),SIGN(beta))>0",
}
_POSTERIOR = {**_UPDATE, "df": "IF(is_proper,2*alpha,NA())", "sigma": "T3_SIGMA(kappa,alpha,beta)"}
_MARGINAL = {
    **_POSTERIOR,
    "is_t": 'OR(of={"mean","median","next"})',
    "t_scale": 'IF(of="next",sigma*SQRT(kappa+1),sigma)',
}
_REACH = ("df>=0.2", "df<=2E6")
_NORMAL = {"model": ["normal"]}
_NORMAL_QUANTITIES = {"of": ["mean", "median", "variance", "sd", "precision", "next"], **_NORMAL}

UPDATE = Builtin(
    "IF(OR(size>0,is_proper),HSTACK(origin+centre,kappa,alpha,beta),NA())",
    _UPDATE,
    measure="relative (mu: of the largest value)",
)

MVS = Builtin(
    'IF(is_proper,VSTACK({"","Estimate","Lower","Upper"},'
    'HSTACK("Mean",mu,mu-half_width,mu+half_width),'
    'HSTACK("Variance",beta/IF(alpha>1,alpha-1,alpha+1),lower,upper),'
    'HSTACK("SD",sd,SQRT(lower),SQRT(upper))),'
    '{#N/A,"Estimate","Lower","Upper";"Mean",#N/A,#N/A,#N/A;"Variance",#N/A,#N/A,#N/A;'
    '"SD",#N/A,#N/A,#N/A})',
    {
        **_POSTERIOR,
        "mu": "origin+centre",
        "excess": "2*alpha-1",
        "log_peak": log_t_peak("excess"),
        "sd": "IF(excess>0,SQRT(2*beta/excess)/EXP(log_peak),SQRT(beta/(alpha+0.5)))",
        "tail": "(1-level)/2",
        "half_width": "-T3_INV(tail,df,0,sigma)",
        "lower": "beta/GAMMA_INV(1-tail,alpha,1)",
        "upper": "beta/GAMMA_INV(tail,alpha,1)",
    },
    domain=["level>0"],
    reach=["level<=0.99999", "alpha<=1E6"],
    accuracy=1e-9,
    measure=SCALED,
    only=_NORMAL,
)

PROBABILITY = Builtin(
    "IF(is_t,T3_PROB(x-origin,df,centre,t_scale),"
    'IF(SIGN(x)<=0,0,IF(of="precision",below,IF(below<0.9999,1-below,far_tail))))',
    {
        **_MARGINAL,
        "z": 'IF(of="precision",beta*x,IF(of="sd",beta/x/x,beta/x))',
        "below": "GAMMADIST(z,alpha,1,TRUE)",
        # CHIDIST truncates df, so this is Legendre's continued fraction.
        "fraction": "REDUCE(0,SEQUENCE(60,1,60,-1),"
        "LAMBDA(rest,term,term*(term-alpha)/(z-alpha+2*term+1-rest)))",
        "far_tail": "EXP(alpha*LN(z)-z-GAMMALN(alpha))/(z-alpha+1-fraction)",
    },
    reach=_REACH,
    accuracy=1e-8,
    only=_NORMAL_QUANTITIES,
)

QUANTILE = Builtin(
    'IF(is_t,origin+T3_INV(p,df,centre,t_scale),IF(of="precision",GAMMA_INV(p,alpha,beta),'
    'IF(of="sd",SQRT(spread),spread)))',
    {**_MARGINAL, "spread": "beta/GAMMA_INV(1-p,alpha,1)"},
    reach=[*_REACH, "p>=1E-6", "p<=1-1E-6"],
    accuracy=1e-9,
    measure=SCALED,
    only=_NORMAL_QUANTITIES,
)

BAYES_FACTOR = jzs_bayes_factor(
    {
        "is_alone": "OR(ISLOGICAL(data2))",
        "is_two": "NOT(OR(is_alone,paired))",
        "first": "WIU_SAMPLE(IF(paired,IF(is_alone,#VALUE!,WIU_PAIRS(data1,data2)),data1))",
        "second": "IF(is_two,WIU_SAMPLE(data2),{1,0,0,0})",
        "size1": "INDEX(first,1,1)",
        "size2": "INDEX(second,1,1)",
        "squares": "INDEX(first,1,4)+INDEX(second,1,4)",
        "df": "IF(SIGN(size1*size2)*SIGN(squares)=0,NA(),size1+size2-2)",
        "size": "1/(1/size1+IF(is_two,1/size2,0))",
        "gap": "INDEX(first,1,2)-INDEX(second,1,2)-null+INDEX(first,1,3)-INDEX(second,1,3)",
        "t": "gap/SQRT(squares/df/size)",
    }
)
