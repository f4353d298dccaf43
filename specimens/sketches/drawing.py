"""A sketch as lines and labels, in pixels from the top left."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from fcgweb.templatetags.figures import measure

WIDTH, HEIGHT = 320, 250
_HALF_A_LETTER = 3.6
Point = tuple[float, float]
Role = Literal["body", "hole", "crack", "path", "front", "measure", "load"]


class Line(NamedTuple):
    role: Role
    points: list[Point]

    @property
    def closed(self) -> bool:
        return self.role in ("body", "hole", "front")

    @property
    def svg(self) -> str:
        return "M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in self.points) + "z" * self.closed


class Label(NamedTuple):
    x: int
    y: int
    text: str
    anchor: str = "middle"


def arc(
    centre: Point, across: float, down: float, start: float = 0, end: float = 360
) -> list[Point]:
    """Part of an ellipse. The angles are in degrees, clockwise from the right."""
    angles = (math.radians(start + (end - start) * step / 48) for step in range(49))
    return [(centre[0] + across * math.cos(at), centre[1] + down * math.sin(at)) for at in angles]


@dataclass
class Drawing:
    unknown: str = ""
    """The symbols to show without a value. All of them, for “*”."""
    lines: list[Line] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    note: str = ""

    def add(self, role: Role, points: Iterable[Point]) -> None:
        self.lines.append(Line(role, list(points)))

    def box(self, role: Role, left: float, top: float, right: float, bottom: float) -> None:
        self.add(role, [(left, top), (right, top), (right, bottom), (left, bottom)])

    def write(
        self, x: float, y: float, symbol: str, size: float | None = None, anchor: str = "middle"
    ) -> None:
        bare = size is None or self.unknown == "*" or symbol in self.unknown
        text = symbol if bare else f"{symbol} = {measure(size, 'mm')}"
        if anchor == "middle":
            x = max(x, _HALF_A_LETTER * len(text))
        self.labels.append(Label(round(x), round(y), text, anchor))

    def rule(self, left: float, right: float, y: float) -> None:
        self.add("measure", [(left, y), (right, y)])
        for x in (left, right):
            self.add("measure", [(x, y - 4), (x, y + 4)])

    def across(
        self, left: float, right: float, y: float, symbol: str, size: float, below: bool = False
    ) -> None:
        """A horizontal dimension."""
        self.rule(left, right, y)
        self.write((left + right) / 2, y + (16 if below else -7), symbol, size)

    def plumb(self, x: float, top: float, bottom: float) -> None:
        self.add("measure", [(x, top), (x, bottom)])
        for y in (top, bottom):
            self.add("measure", [(x - 4, y), (x + 4, y)])

    def upright(
        self, x: float, top: float, bottom: float, symbol: str, size: float, left: bool = False
    ) -> None:
        self.plumb(x, top, bottom)
        self.write(
            x + (-7 if left else 7),
            (top + bottom) / 2 + 4,
            symbol,
            size,
            "end" if left else "start",
        )

    def arrow(self, x: float, tail: float, head: float) -> None:
        back = math.copysign(7, tail - head)
        self.add("load", [(x, tail), (x, head)])
        self.add("load", [(x - 5, head + back), (x, head), (x + 5, head + back)])
