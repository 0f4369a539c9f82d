"""A model turns observations and a prior into a `Posterior`. A new one is a module and a line here.

>>> import numpy as np
>>> posterior = MODELS["lognormal"](Observations(np.array([1.0, 2.0, 4.0])), NormalGamma())
>>> round(posterior.marginal("median").estimate(), 9)
2.0
"""

from collections.abc import Callable

from wiu_addin.stats.models import censored, lognormal, robust
from wiu_addin.stats.models.posterior import Data, Observations, Posterior
from wiu_addin.stats.normal_gamma import NormalGamma

__all__ = ["MODELS", "Observations", "Posterior"]

MODELS: dict[str, Callable[[Data, NormalGamma], Posterior]] = {
    "normal": censored.fit,
    "lognormal": lognormal.LogNormal,
    "robust": robust.fit,
}
