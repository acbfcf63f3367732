"""Cactus plots."""

import io

import numpy as np

from .tables import Table

# Okabe and Ito's colours. The markers differ too, for print and for colour-blind readers.
_STYLES = {
    "neural": ("#d55e00", "o"),
    "vanilla": ("#000000", "s"),
    "random": ("#0072b2", "^"),
    "occurrence": ("#009e73", "D"),
    "glue": ("#cc79a7", "v"),
}
_MOST_MARKERS = 40


def draw(points: Table, unit: str) -> bytes:
    """An SVG image of a table from `tables.cactus`."""
    # Imported late, since every command would pay for it.
    from matplotlib.figure import Figure
    from matplotlib.ticker import EngFormatter, MaxNLocator

    figure = Figure(figsize=(5.4, 4), layout="constrained")
    axes = figure.subplots()
    for order, (variant, (colour, marker)) in enumerate(_STYLES.items()):
        costs = np.array([row[unit] for row in points.rows if row["variant"] == variant], float)
        if len(costs):
            axes.plot(
                np.arange(1, len(costs) + 1),
                costs,
                label=f"{variant} ({len(costs)})",
                color=colour,
                linewidth=1.2,
                marker=marker,
                markersize=4,
                markevery=len(costs) // _MOST_MARKERS + 1,
                zorder=10 - order,
            )
    axes.set(xlabel="formulas solved", ylabel=f"{unit} a formula, at most", xlim=0, ylim=0)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    if unit == "decisions":
        axes.yaxis.set_major_formatter(EngFormatter())
    axes.grid(color="#e4e4e4")
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(loc="upper left")
    image = io.BytesIO()
    figure.savefig(image, format="svg", metadata={"Date": None})
    return image.getvalue()
