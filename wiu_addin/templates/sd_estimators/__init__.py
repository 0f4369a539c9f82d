"""sd_estimators.xlsx: twelve estimates of the SD, and which is worth having."""

from wiu_addin.templates.kit import Book, Results, assemble
from wiu_addin.templates.sd_estimators import answer, risk, study

ABOUT = {
    "What it does": (
        "STDEV.S is too low on average in small samples. This workbook shows the cures, and helps"
        " you to pick one."
    ),
    "Bias is not everything": (
        "Removing the bias adds noise. For one sample on its own, an estimate that is a little low"
        " is usually closer to the truth. Bias matters when many SDs are averaged, as in control"
        " charts, or when too low an SD is costly."
    ),
    "Assumptions": (
        "The values are independent and come from one population. unbiased, mmse, the posterior"
        " interval and the Bias and MSE sheet also assume that it is normal."
    ),
    "The study": (
        "It draws many samples from your population, with replacement, and compares each estimate"
        " with the population's STDEV.P. MSE is the mean squared error and MAE the mean absolute"
        " error. Small gaps between methods can be noise: try another seed."
    ),
    "Example data": "All example values in this workbook are invented.",
    "Sources": (
        "Travis E. Oliphant (2006), A Bayesian perspective on estimating mean, variance, and"
        " standard-deviation from data, sections 2 and 3. The post De-biasing standard deviation"
        " estimators (2024)."
    ),
}


def build(results: Results) -> bytes:
    return assemble(Book("SD estimators", results), [answer, risk, study], ABOUT)
