"""Data that several tests share."""

import numpy as np

SKEWED = [1.9, 0.62, 3.4, 1.1, 7.8, 2.2, 0.95, 1.4]
WITH_OUTLIER = [10.2, 9.7, 10.5, 9.9, 10.1, 9.4, 31.0]
PRIOR = [1.0, 0.5, 3.0, 2.0]


def normal(count, seed=0):
    return np.random.default_rng(seed).normal(size=count).tolist()


def cells(values, below=(), above=()):
    return [*values, *(f"<{x:.16e}" for x in below), *(f">{x:.16e}" for x in above)]


def numbers(table):
    return [cell for row in table for cell in row if isinstance(cell, float)]
