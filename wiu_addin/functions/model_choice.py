"""The `model` argument, which says what kind of values the data are."""

from wiu_addin.cells.arguments import CensoredData, Option
from wiu_addin.cells.limits import Limit, Work
from wiu_addin.cells.readings import Readings
from wiu_addin.functions.common import DATA
from wiu_addin.stats.models import MODELS, Posterior
from wiu_addin.stats.normal_gamma import NormalGamma

MODEL_WORDS = {
    "normal": ("ordinary", "gaussian", "norm"),
    "lognormal": ("skewed", "skew", "log", "lognorm", "logarithmic"),
    "robust": ("with outliers", "outliers", "outlier", "t", "student", "student t", "heavy tails"),
}
# The default is None, not "normal", because only a model that is named admits non-detects.
MODEL = Option(
    "model",
    '"normal" (default), "lognormal" for skewed positive values, or "robust" for values with'
    ' outliers. Name "normal" or "lognormal" to use non-detects such as <0.5.',
    MODEL_WORDS,
    None,
)
MODEL_DATA = CensoredData(DATA.name, DATA.help)
MODEL_CELLS = Work(
    Limit("cells under another model than plain normal", 20_000),
    lambda given: given["model"] not in (None, "normal") or given["data"].is_censored,
    most_per_cell=1,
)


def posterior_of(data: Readings, prior: NormalGamma, model: str | None) -> Posterior:
    if model is None and data.is_censored:
        data.require_exact("data")
    return MODELS[model or "normal"](data, prior)
