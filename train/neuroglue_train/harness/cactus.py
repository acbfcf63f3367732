"""A cactus plot in SVG: how much each solver finishes within a given cost."""

import itertools
import math
from collections.abc import Mapping, Sequence
from html import escape

_LEFT, _RIGHT, _TOP, _BOTTOM = 60, 700, 20, 380

# Okabe and Ito's palette, which colour-blind readers can tell apart.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")


def cactus(
    times: Mapping[str, Sequence[float]],
    timeout: float,
    unit: str = "CPU seconds",
    counted: str = "runs",
    least: float = 0.01,
) -> str:
    """Plots each solver's solving costs, on a logarithmic axis that ends at the timeout."""
    least = min(least, timeout / 10)
    most_solved = max([1, *map(len, times.values())])
    steps = (factor * 10**power for power in itertools.count() for factor in (1, 2, 5))
    step = next(step for step in steps if most_solved <= 10 * step)
    top: int = step * math.ceil(most_solved / step)

    def x(seconds: float) -> float:
        share = math.log(max(seconds, least) / least) / math.log(timeout / least)
        return round(_LEFT + share * (_RIGHT - _LEFT), 1)

    def y(solved: int) -> float:
        return round(_BOTTOM - solved / top * (_BOTTOM - _TOP), 1)

    parts = ['<rect width="100%" height="100%" fill="white"/>']
    for power in range(math.ceil(math.log10(least)), math.floor(math.log10(timeout)) + 1):
        at = x(10**power)
        parts += [_rule(at, _TOP, at, _BOTTOM), _text(at, _BOTTOM + 18, f"{10**power:g}", "middle")]
    for solved in range(0, top + 1, step):
        at = y(solved)
        parts += [_rule(_LEFT, at, _RIGHT, at), _text(_LEFT - 8, at + 4, str(solved), "end")]
    upright = _text(-(_TOP + _BOTTOM) / 2, 20, f"{counted} solved", "middle")
    parts += [
        _text((_LEFT + _RIGHT) / 2, _BOTTOM + 40, f"{unit}, up to {timeout:g}", "middle"),
        f'<g transform="rotate(-90)">{upright}</g>',
    ]
    for index, (name, seconds) in enumerate(times.items()):
        colour = _COLOURS[index % len(_COLOURS)]
        stairs = "".join(f"H{x(time)}V{y(n)}" for n, time in enumerate(sorted(seconds), 1))
        label = _text(_LEFT + 12, _TOP + 20 + 18 * index, f"{name} ({len(seconds)})", "start")
        parts += [
            f'<path d="M{_LEFT} {_BOTTOM}{stairs}H{_RIGHT}" fill="none" stroke="{colour}" '
            'stroke-width="2"/>',
            f'<g fill="{colour}" font-weight="bold">{label}</g>',
        ]
    size = f'width="{_RIGHT + 20}" height="{_BOTTOM + 50}"'
    font = 'font-family="sans-serif" font-size="13"'
    return "\n".join(
        [f'<svg xmlns="http://www.w3.org/2000/svg" {size} {font}>', *parts, "</svg>\n"]
    )


def _rule(x1: float, y1: float, x2: float, y2: float) -> str:
    return f'<line x1="{x1}" y1="{y1}" x2="{x2}" y2="{y2}" stroke="#ddd"/>'


def _text(x: float, y: float, text: str, anchor: str) -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}">{escape(text)}</text>'
