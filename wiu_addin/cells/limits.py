"""Counts that are checked before any work starts, so that no formula can hang a spreadsheet."""

import math
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from wiu_addin.stats.errors import DomainError


class Limit(NamedTuple):
    what: str
    most: int

    def check(self, amount: float) -> None:
        if amount > self.most:
            shown = f"{amount:,.0f}" if amount < 1e18 else f"{amount:g}"
            raise DomainError(
                f"The limit on {self.what} is {self.most:,} and this asks for {shown}, "
                "so ask for less."
            )


class Work(NamedTuple):
    """A limit on an amount that follows from the arguments, summed over a broadcast's cells."""

    limit: Limit
    amount: Callable[[Mapping[str, Any]], float] = lambda given: 1
    most_per_cell: float = math.inf
    """Where it is known, a call with few cells need not be counted."""

    def may_exceed(self, cells: int) -> bool:
        return cells * self.most_per_cell > self.limit.most


SHEET_ROWS = 1_048_576
BROADCAST_CELLS = Limit("cells in one result", 2_000_000)
