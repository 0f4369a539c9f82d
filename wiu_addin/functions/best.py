"""Finding the best of several groups."""

from wiu_addin.cells.arguments import Columns, Flag
from wiu_addin.cells.declaration import Example, Family
from wiu_addin.cells.readings import Readings
from wiu_addin.cells.values import Cell, shape_of
from wiu_addin.functions.groups import CAUCHY_GROUPS, common_origin, true_mean_of
from wiu_addin.stats.errors import UndefinedError
from wiu_addin.stats.groups import probability_best
from wiu_addin.stats.normal_gamma import OPEN_MINDED

FAMILY = Family("Finding the best group", order=5)


@FAMILY.function(
    Columns("columns", "A block with each group's measurements in a column.", most=100),
    Flag("lowest", "TRUE if lower is better, as for costs or times."),
    shape=lambda columns, *_: (1, shape_of(columns)[1]),
    example=Example(
        (tuple(zip(*CAUCHY_GROUPS, strict=True)),), 0.75, "closed form", at=(1, 1), tolerance=1e-8
    ),
)
def bayes_best(columns: list[Readings], lowest: bool) -> list[list[Cell]]:
    """One row: for each column of data, the probability that its true mean is the highest, or the
    lowest.

    A column with no numbers is left out and gets an empty cell.
    """
    origin = common_origin(columns)
    means = [
        true_mean_of(f"column {position}", OPEN_MINDED.update_sample(column.sample, origin))
        for position, column in enumerate(columns, 1)
        if column.values.size
    ]
    if not means:
        raise UndefinedError("columns holds no values yet, so enter at least two for each group.")
    chances = iter(probability_best(means, lowest))
    return [[next(chances) if column.values.size else "" for column in columns]]
