"""A front as SVG, with a panel for each pair of objectives."""

import html
import itertools
import math
from typing import Optional

SIDE, LEFT, TOP, WIDTH, HEIGHT = 190, 70, 14, 280, 250


def places(values: list[float]) -> list[float]:
    least, most = min(values), max(values)
    return [SIDE * (0.05 + 0.9 * (value - least) / (most - least) if most > least else 0.5)
            for value in values]


def label(text: str, x: float, y: float, anchor: str = "middle") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{text}</text>'


def panel(ids: list[str], columns: dict[str, list[float]], across: str, up: str) -> str:
    points = [(name, x, y) for name, x, y in zip(ids, columns[across], columns[up])
              if math.isfinite(x + y)]
    xs, ys = [point[1] for point in points], [point[2] for point in points]
    parts = [f'<rect width="{SIDE}" height="{SIDE}" fill="none" stroke="#8b949e"/>',
             label(across, SIDE / 2, SIDE + 32),
             f'<g transform="rotate(-90)">{label(up, -SIDE / 2, 14 - LEFT)}</g>']
    if not points:
        return "".join(parts)
    for (name, x, y), left, height in zip(points, places(xs), places(ys)):
        shown = html.escape("".join(c if c.isprintable() else "?" for c in name))
        parts.append(f'<circle cx="{left:.1f}" cy="{SIDE - height:.1f}" r="3.5" fill="#0072b2">'
                     f"<title>{shown}: {x:.5g}, {y:.5g}</title></circle>")
    for values, is_across in ((xs, True), (ys, False)):
        ends = sorted({min(values), max(values)})
        parts += [label(f"{value:.4g}", place, SIDE + 15) if is_across
                  else label(f"{value:.4g}", -5, SIDE - place + 4, "end")
                  for value, place in zip(ends, places(ends))]
    return "".join(parts)


def plot_front(ids: list[str], columns: dict[str, list[float]]) -> Optional[str]:
    pairs = list(itertools.combinations(columns, 2))
    if not pairs:
        return None
    width, height = WIDTH * min(len(pairs), 3), HEIGHT * math.ceil(len(pairs) / 3)
    panels = "".join(
        f'<g transform="translate({LEFT + i % 3 * WIDTH} {TOP + i // 3 * HEIGHT})">'
        f"{panel(ids, columns, *pair)}</g>" for i, pair in enumerate(pairs))
    return (f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
            f'viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="12">'
            f'<rect width="100%" height="100%" fill="#fff"/>{panels}</svg>')
