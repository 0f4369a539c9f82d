"""Built-in formulas of the functions that compare groups."""

from wiu_addin.functions.compare import t3_diff_dens
from wiu_addin.functions.portable.parts import log_t_peak, t_difference

t3_diff_dens.builtin = t_difference(
    f"EXP({log_t_peak('df')})*SQRT(df/2/PI())"
    "*SUMPRODUCT(weight*EXP(-(df+1)/2*LN(1+((x-(mu1-mu2))/spread)^2))/spread)",
    "of the curve's greatest height",
)
