"""Cactus plots."""

from ..harness.cactus import cactus
from .tables import Table


def draw(points: Table, unit: str) -> bytes:
    """An SVG image of a table from `tables.cactus`."""
    costs: dict[str, list[float]] = {}
    for row in points.rows:
        if isinstance(cost := row[unit], float):
            costs.setdefault(str(row["variant"]), []).append(cost)
    least = 1 if unit == "decisions" else 0.01
    most = max([10 * least, *map(max, costs.values())])
    return cactus(costs, most, unit, "formulas", least).encode()
