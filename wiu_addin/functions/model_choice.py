"""The `model` argument, which says what kind of values the data are."""

from wiu_addin.cells.arguments import Option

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
