"""Built-in formulas of the functions that compare groups."""

from wiu_addin.functions.bayes import bayes_inv, bayes_mvs, bayes_prob
from wiu_addin.functions.compare import t3_diff_dens
from wiu_addin.functions.portable import posterior
from wiu_addin.functions.portable.parts import log_t_peak, t_difference

t3_diff_dens.builtin = t_difference(
    f"EXP({log_t_peak('df')})*SQRT(df/2/PI())"
    "*SUMPRODUCT(weight*EXP(-(df+1)/2*LN(1+((x-(mu1-mu2))/spread)^2))/spread)",
    "of the curve's greatest height",
)
bayes_mvs.builtin = posterior.MVS
bayes_prob.builtin = posterior.PROBABILITY
bayes_inv.builtin = posterior.QUANTILE
