"""A function's formula in a spreadsheet's built-in functions, for use without the add-in."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Builtin:
    """Formulas are in Excel's English notation. A word in lower case is an argument or a step.

    Numbers may be arrays, so a formula over them has no AND, OR, MIN or MAX. Nor has it an IF on
    them, which Calc works out anew for each element. An IF on a flag or an option, as in
    `IF(per="sd",…)`, costs nothing. Mind that a spreadsheet reads `-x^2` as `(-x)^2`.
    """

    formula: str
    steps: Mapping[str, str] = field(default_factory=dict)
    """Named parts of the formula. Each may use those before it."""
    domain: Sequence[str] = ()
    """Comparisons that the add-in insists on too. If one fails the result is #NUM!."""
    reach: Sequence[str] = ()
    """The same, for the range in which the formula is accurate."""
    accuracy: float = 1e-12
    measure: str = "relative"
    """What the accuracy is a share of, in the manual's words."""
    only: Mapping[str, str] = field(default_factory=dict)
    """The one word of an option that the formula serves. Any other gives #VALUE!."""

    @property
    def conditions(self) -> tuple[str, ...]:
        return (*self.domain, *self.reach)
