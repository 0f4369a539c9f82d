"""What choosing the wrong model costs, for docs/which-function.md: python -m tools.wrong_model"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from wiu_addin.cells.values import rows_of
from wiu_addin.functions import call
from wiu_addin.stats.special import Array

SIZE, TRIALS = 20, 2000
Draw = Callable[[np.random.Generator], Array]


def ordinary(generator: np.random.Generator) -> Array:
    return generator.normal(100, 10, SIZE)


def skewed(generator: np.random.Generator) -> Array:
    return generator.lognormal(0, 1, SIZE)


def with_a_slip(generator: np.random.Generator) -> Array:
    """One decimal point is a place too far to the right."""
    values = ordinary(generator)
    values[0] *= 10
    return values


def as_non_detects(values: Array) -> list[Any]:
    return ["<1" if value < 1 else value for value in values.tolist()]


def as_zeros(values: Array) -> list[Any]:
    return list(np.where(values < 1, 0.0, values).tolist())


def as_halves(values: Array) -> list[Any]:
    return list(np.where(values < 1, 0.5, values).tolist())


def left_out(values: Array) -> list[Any]:
    return list(values[values >= 1].tolist())


def report(draw: Draw, model: str, mean: float, sd: float, entry: Any = np.ndarray.tolist) -> None:
    generator = np.random.default_rng(0)
    tables = [call("BAYES_MVS", entry(draw(generator)), None, None, model) for _ in range(TRIALS)]
    print(draw.__name__, entry.__name__, model, end=": ")
    for name, row, truth in ("mean", 1, mean), ("SD", 3, sd):
        cells = [rows_of(table)[row][1:] for table in tables]
        numbers = [[c if isinstance(c, float) else math.inf for c in own] for own in cells]
        estimate, lower, upper = np.transpose(numbers)
        print(
            f"{name} {np.median(estimate):.3g} (truth {truth:.3g}),",
            f"held {np.mean((lower <= truth) & (truth <= upper)):.0%},",
            f"width {np.median(upper - lower):.3g}",
            end="; ",
        )
    print()


def main() -> None:
    of_skewed = math.exp(0.5), math.sqrt(math.e * (math.e - 1))
    for draw, truths in (ordinary, (100, 10)), (skewed, of_skewed), (with_a_slip, (100, 10)):
        for model in "normal", "lognormal", "robust":
            report(draw, model, *truths)
    for entry in as_non_detects, as_halves, left_out:
        report(skewed, "lognormal", *of_skewed, entry)
    report(skewed, "normal", *of_skewed, as_zeros)


if __name__ == "__main__":
    main()
