"""within_limits.xlsx: how sure is it that no more than an allowed share falls outside?"""

from wiu_addin.templates.kit import Book, Results, assemble
from wiu_addin.templates.within_limits import answer

ABOUT = {
    "What it does": (
        "It says how sure you can be that the process behind your values stays within its limits,"
        " apart from a share that you allow."
    ),
    "The model": (
        "The values are independent, and normal or, if skewed, lognormal. The prior is open-minded."
        " A share in the tail depends heavily on that shape, so take the amber warning seriously."
    ),
    "Non-detects": (
        "Type <0.5 for a value known only to lie below 0.5, or >100 for one above. It counts as"
        " just that, and is drawn as a triangle at its limit."
    ),
    "The percentile": (
        "The value that a given share of the whole process lies below. At a level of 90%, the upper"
        " end for the 95th percentile is the classical 95%/95% tolerance limit."
    ),
    "Ppk": (
        "The distance from the mean to the nearer limit, in units of three SDs. 1.33 is a usual"
        " target. It has no meaning for skewed values."
    ),
    "Example data": "The example values are invented: weights of packs that should hold 500 g.",
}


def build(results: Results) -> bytes:
    return assemble(Book("Within limits", results), [answer], ABOUT)
