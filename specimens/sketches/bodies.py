"""How each kind of specimen is drawn: to scale, with its crack and the way that it will grow."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from fcg.geometries import GEOMETRIES, Geometry
from specimens.sketches.drawing import HEIGHT, WIDTH, Drawing, arc

_X, _Y = WIDTH / 2, 118
_SHORTEST = 3  # Pixels. A shorter crack could not be seen.


class Cracks(NamedTuple):
    initial: float
    final: float


def _crack(d: Drawing, root: float, scale: float, cracks: Cracks, way: int = 1) -> float:
    """Along the middle, from `root`. It returns where the tip is."""
    tip, end = (root + way * max(length * scale, _SHORTEST) for length in cracks)
    d.add("path", [(tip, _Y), (end, _Y)])
    d.add("crack", [(root, _Y), (tip, _Y)])
    return tip


def _pulled(d: Drawing, x: float, reach: float, symbol: str) -> None:
    for way in (-1, 1):
        d.arrow(x, _Y + way * reach, _Y + way * 110)
    d.write(x + 14, 20, symbol)


def _plate(d: Drawing, body: Any, cracks: Cracks) -> None:
    width = getattr(body, "width", None)
    left, right, scale = _X - 110, _X + 110, 220 / (width or 4 * cracks.final)
    d.box("body", left, _Y - 85, right, _Y + 85)
    _pulled(d, _X, 87, "σ")
    if width:
        d.across(left, right, _Y + 72, "W", width)
    d.note = "" if width else "The plate goes on beyond what is drawn."
    roots = [(_X, 1), (_X, -1)] if body.centre_crack else [(left, 1)]
    if body.kind == "double_edge_tension":
        roots.append((right, -1))
    if diameter := getattr(body, "hole_diameter", None):
        radius = max(diameter * scale / 2, 2)
        d.add("hole", arc((_X, _Y), radius, radius))
        d.across(_X - radius, _X + radius, _Y + min(radius + 8, 30), "D", diameter, below=True)
        roots = [(_X + radius, 1), (_X - radius, -1)][: body.cracks]
    tips = [_crack(d, root, scale, cracks, way) for root, way in roots]
    d.across(roots[0][0], tips[0], _Y - 14, "a", cracks.initial)


def _compact(d: Drawing, body: Any, cracks: Cracks) -> None:
    width, disk = 135.0, body.kind == "disk_compact_tension"
    line = _X - 0.375 * width
    front, back = line - 0.25 * width, line + width
    notch = [(front, _Y + 3), (line + 0.12 * width, _Y + 3), (line + 0.16 * width, _Y)]
    notch += [(line + 0.12 * width, _Y - 3), (front, _Y - 3)]
    radius, half = 0.675 * width, 0.6 * width
    rim = [(front, _Y - half), (back, _Y - half), (back, _Y + half), (front, _Y + half)]
    if disk:
        flat = math.degrees(math.acos((front - back + radius) / radius))
        rim = arc((back - radius, _Y), radius, radius, -flat, flat)
    d.add("body", rim + notch)
    for way in (-1, 1):
        d.add("hole", arc((line, _Y + way * 0.275 * width), width / 8, width / 8))
    _pulled(d, line, 0.275 * width, "P")
    tip = _crack(d, line, width / body.width, cracks)
    d.rule(line, tip, _Y - 11)
    d.write(line + 22, _Y - 18, "a", cracks.initial, "start")
    d.across(line, back, _Y + 14, "W", body.width, below=True)


def _ring(d: Drawing, body: Any, cracks: Cracks) -> None:
    outer, x = 88.0, _X - 42
    scale = 2 * outer / body.outer_diameter
    inner = body.inner_diameter * scale / 2
    gaps = [180 - math.degrees(math.asin(7 / radius)) for radius in (outer, inner)]
    rim = arc((x, _Y), outer, outer, -gaps[0], gaps[0])
    d.add("body", rim + arc((x, _Y), inner, inner, gaps[1], -gaps[1]))
    _pulled(d, x, inner, "P")
    d.across(x + inner, _crack(d, x + inner, scale, cracks), _Y - 12, "a", cracks.initial)
    d.across(x - inner, x + inner, _Y + 12, "d", body.inner_diameter, below=True)
    d.upright(x + outer + 14, _Y - outer, _Y + outer, "D", body.outer_diameter)


def _beam(d: Drawing, body: Any, cracks: Cracks) -> None:
    depth, x = 52.0, 122
    top, bottom = _Y - depth / 2, _Y + depth / 2
    d.box("body", x - 2.2 * depth, top, x + 2.2 * depth, bottom)
    for way in (-1, 1):
        d.add("hole", arc((x + way * 2 * depth, bottom + 7), 7, 7))
    tip, end = (bottom - max(each * depth / body.width, _SHORTEST) for each in cracks)
    d.add("path", [(x, tip), (x, end)])
    d.add("crack", [(x, bottom), (x, tip)])
    d.arrow(x, top - 40, top - 2)
    d.write(x + 14, top - 28, "P")
    d.upright(x + 10, tip, bottom, "a", cracks.initial)
    d.upright(x + 2.2 * depth + 7, top, bottom, "W", body.width)
    d.across(x - 2 * depth, x + 2 * depth, bottom + 26, "S", 4 * body.width, below=True)


def _section(d: Drawing, body: Any, cracks: Cracks) -> None:
    """Across a part-through crack. A wide plate is shortened, so that the front can be seen."""
    depth, length = cracks.initial, cracks.initial / body.aspect_ratio
    hole = getattr(body, "hole_diameter", 0)
    shown = min(body.width, max(1.4 * hole + 3 * length, 3 * body.thickness))
    scale = min(220 / shown, 110 / body.thickness)
    left, right = (_X - 32 + way * shown * scale / 2 for way in (-1, 1))
    top, bottom = (_Y + way * body.thickness * scale / 2 for way in (-1, 1))
    a, c, middle = max(depth * scale, _SHORTEST), max(length * scale, _SHORTEST), _X - 32
    d.box("body", left, top, right, bottom)
    x, y = middle + hole * scale / 2, _Y if body.quarters == 4 else top
    if hole:
        d.box("hole", 2 * middle - x, top, x, bottom)
        d.across(2 * middle - x, x, bottom + 8, "D", hole, below=True)
        if body.cracks == 2:
            d.add("front", [(2 * middle - x, y), *arc((2 * middle - x, y), c, a, 90, 180)])
    elif body.quarters == 1:
        x = left
    d.add("front", [(x, y)] * (body.quarters == 1) + arc((x, y), c, a, 0, 90 * body.quarters))
    d.across(x, x + c, top - 10, "c", length)
    if body.quarters > 1:
        d.upright(x - 6 - c, y, y + a, "a", depth, left=True)
    elif hole:
        d.plumb(x - 6, y, y + a)
        d.write(x - 3, y + a + 15, "a", depth, "end")
    else:
        d.upright(x + c + 7, y, y + a, "a", depth)
    d.upright(right + 8, top, bottom, "t", body.thickness)
    d.across(left, right, bottom + 36, "W", body.width, below=True)
    d.note = "The width is not to scale." if shown < body.width else ""


def _factors(d: Drawing, body: Any, cracks: Cracks) -> None:
    lengths = np.linspace(body.crack_range[0], body.crack_range[1], 80)
    factors = body.factor(lengths)

    def x(length: Any) -> Any:
        return np.interp(length, body.crack_range, (55, 275))

    y = 200 - 165 * factors / factors.max()
    d.add("measure", [(55, 25), (55, 200), (285, 200)])
    d.add("load", zip(x(lengths).tolist(), y.tolist(), strict=True))
    d.write(48, 40, "Y" if d.unknown == "*" else f"Y = {factors.max():.3g}", anchor="end")
    at = float(x(cracks.initial))
    d.add("crack", [(at, 200), (at, float(np.interp(cracks.initial, lengths, y)))])
    d.write(at, 216, "a", cracks.initial)


_PLATE = {"width": 100, "thickness": 5}
_BAR = {"width": 60, "thickness": 20, "aspect_ratio": 0.8}
_CURVE = [{"crack": crack, "factor": y} for crack, y in ((1, 1), (10, 1.3), (20, 2.4))]
Draw = Callable[[Drawing, Any, Cracks], None]
KINDS: dict[str, tuple[Draw, dict[str, Any]]] = {
    "infinite_plate": (_plate, {}),
    "middle_tension": (_plate, _PLATE),
    "single_edge_tension": (_plate, _PLATE),
    "double_edge_tension": (_plate, _PLATE),
    "crack_at_hole": (_plate, _PLATE | {"hole_diameter": 24}),
    "compact_tension": (_compact, _PLATE),
    "disk_compact_tension": (_compact, _PLATE),
    "ciet": (_ring, {"inner_diameter": 12, "outer_diameter": 30, "thickness": 5}),
    "single_edge_bend": (_beam, _PLATE),
    "surface_crack": (_section, _BAR),
    "corner_crack": (_section, _BAR),
    "embedded_crack": (_section, _BAR),
    "corner_crack_at_hole": (_section, _BAR | {"hole_diameter": 16}),
    "tabulated": (_factors, {"points": _CURVE}),
}
"""With the proportions to draw until the dimensions are known."""


class Sketch(NamedTuple):
    drawing: Drawing
    caption: str


def sketch(
    body: Geometry | str, initial: float | None = None, final: float | None = None
) -> Sketch:
    """Of a specimen, or of a kind. What is unknown, or does not fit, has a symbol and no value."""
    drawing = Drawing()
    if isinstance(body, str):
        body, initial, drawing.unknown = GEOMETRIES[body].parse(KINDS[body][1]), None, "*"
    longest = min(body.span, body.crack_range[1] if body.ends_are_strict else math.inf)
    if initial is None or not 0 < initial < longest:
        initial, final = 0.4 * longest if longest < math.inf else 1, None
        drawing.unknown = drawing.unknown or "ac"
    cracks = Cracks(initial, final if final and initial < final < longest else initial)
    draw = KINDS[body.kind][0]
    draw(drawing, body, cracks)
    if draw is not _section and body.thickness and drawing.unknown != "*":
        drawing.write(WIDTH - 4, HEIGHT - 6, "B", body.thickness, "end")
    meaning = body.crack_help[0].lower() + body.crack_help[1:]
    return Sketch(drawing, f"a: {meaning} {drawing.note}".strip())
