"""Growing a part-through crack: two tips, each with its own track and its own copy of the model.

They advance together in windows of at most 2% of growth. Within one, each tip's K takes the other
to keep to the direction of the last window, and the window shrinks when that direction turns.
"""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from fcg.compiled import Floats
from fcg.geometries.part_through import DEPTH_TIP, LENGTH_TIP, PartThrough
from fcg.growth import cycles, table
from fcg.growth.leaps import cover
from fcg.growth.outcome import Application, Outcome
from fcg.growth.periods import Period
from fcg.growth.run import Progress, Run
from fcg.growth.traced import Traced
from fcg.growth.track import Limits, Track
from fcg.interaction import Interaction
from fcg.loading.sequence import Spike
from fcg.result import StopReason
from fcg.setting import Setting

_NARROWEST, _WIDEST = 5e-4, 0.02
_TURN = 0.1  # A change in the ratio of the two relative growths that halves the window.
_STEEPEST = 3.0
_OVERRUN = 2.0  # How far past its share of a window a tip may go.
_SHAPE_SLACK = 0.01
_FAILURES = (cycles.FRACTURE, cycles.COLLAPSE)


def run(
    setting: Setting, interaction: Interaction, progress: Progress, marks: Iterable[float] = ()
) -> Outcome:
    """Grow any crack from its initial size to its stop."""
    kind = FrontRun if isinstance(setting.specimen, PartThrough) else Run
    return kind(setting, interaction, progress, marks).finish()


class FrontRun(Run):
    def __init__(
        self, setting: Setting, interaction: Interaction, progress: Progress, marks: Iterable[float]
    ) -> None:
        super().__init__(setting, interaction, lambda done: progress(0.9 * done), marks)
        assert isinstance(setting.specimen, PartThrough)
        self.body, self.progress = setting.specimen, progress
        self.side = self.track.fork()
        self.side.state["crack"] = setting.initial_crack / self.body.aspect_ratio
        self.longest_length = min(setting.final_length or math.inf, self.body.longest_length)
        self.window, self.direction = _NARROWEST, np.ones(2)
        self.shapes = [(0, *self._sizes())]
        self._tabulate()

    def finish(self) -> Outcome:
        outcome = (
            self._stopped("geometry_limit")
            if self._end_reached() == "geometry_limit"
            else super().finish()
        )
        counts, a, c = np.array(self.shapes).T
        tips = (self.body.tip_unit_k(a, c, angle) for angle in (DEPTH_TIP, LENGTH_TIP))
        rows = np.column_stack(
            [np.minimum(counts, outcome.cycles), a, c, *tips, self.body.net_share(a, c)]
        )
        through = outcome.stop_reason == "geometry_limit" and self.track.reached(self.body.span)
        if through and self.body.through().covers(c[-1]):
            outcome, later = self._go_through(outcome, float(c[-1]))
            rows = np.vstack([rows, later])
        front = Traced(body=self.body, thickness=self.body.thickness, rows=rows)
        return replace(outcome, front=front)

    def _tips(self) -> list[Track]:
        return [self.track, self.side]

    def _sizes(self) -> Floats:
        depth, length = self.track.crack, self.side.crack
        depth = (
            self.setting.longest_crack if self.track.reached(self.setting.longest_crack) else depth
        )
        return np.array([depth, min(length, self.longest_length)])

    def _end_reached(self) -> StopReason | None:
        if self.side.reached(self.longest_length):
            return (
                "final_crack"
                if self.longest_length == self.setting.final_length
                else "geometry_limit"
            )
        depth, length = self._sizes()
        holds = self.body.holds(depth, length, _SHAPE_SLACK)
        return super()._end_reached() or (None if holds else "geometry_limit")

    def _affected_length(self, spike: Spike) -> float:
        """At the depth's tip."""
        self.window = _NARROWEST
        shaped = self.body.model_copy(update={"aspect_ratio": self.track.crack / self.side.crack})
        setting = replace(self.setting, specimen=shaped)
        return self.interaction.meet(setting, spike, self.track.crack, self.track.memory)

    def _failed_sooner(self, crack: float) -> tuple[float, StopReason] | None:
        """Near a law's own Kc, one cycle can run a tip out of the plate."""
        depth, length = self._sizes()
        unit_k = max(
            float(self.body.tip_unit_k(depth, length, at)) for at in (DEPTH_TIP, LENGTH_TIP)
        )
        broken = self.track.state["last_stress"] * unit_k >= self.setting.fracture_k
        return (crack, "fracture") if broken else None

    def _tabulate(self) -> None:
        sizes, flow_stress = self._sizes(), self.setting.material.flow_stress
        steps = sizes * self.window * self.direction
        for own, (tip, angle) in enumerate(zip(self._tips(), (DEPTH_TIP, LENGTH_TIP), strict=True)):
            other = 1 - own
            slope = min(self.direction[other] / max(self.direction[own], 1e-9), _STEEPEST)
            slope *= sizes[other] / sizes[own]
            start = sizes[other] + (steps[other] - slope * steps[own]) / 2

            def sampled(
                x: Floats,
                own: int = own,
                angle: float = angle,
                line: tuple[float, float] = (start, slope),
            ) -> tuple[Floats, Floats]:
                y = line[0] + line[1] * (x - sizes[own])
                a, c = (y, x) if own else (x, y)
                return self.body.tip_unit_k(a, c, angle), flow_stress * self.body.net_share(a, c)

            edges = sizes[own] * np.array([1, 1 + _OVERRUN * self.window])
            tip.mechanics = tip.mechanics._replace(edges=edges, cubics=table.fitted(edges, sampled))

    def _move(self, limits: Limits, periods: list[Period]) -> int:
        self._tabulate()
        before, tips = self._sizes(), self._tips()
        lead = int(self.direction.argmax())
        reach = before * (1 + self.window * np.where(np.arange(2) == lead, 1, _OVERRUN))
        ends = np.minimum(reach, (limits.crack, self.longest_length)).tolist()
        leader, follower, restore = tips[lead], tips[1 - lead], tips[lead].saved()
        first = cover(leader, limits._replace(crack=ends[lead]), periods)
        second = cover(follower, Limits(cycle=leader.cycles, crack=ends[1 - lead]), periods)
        if follower.cycles < leader.cycles:
            restore()
            first = cover(
                leader,
                Limits(cycle=follower.cycles, crack=reach[lead] * (1 + self.window)),
                periods,
            )

        self.shapes.append((self.track.cycles, *self._sizes()))
        grown = self._sizes() / before - 1
        if periods is self.periods and grown.max() > self.window / 10:
            turn = np.abs(grown / grown.max() - self.direction).max()
            self.direction = grown / grown.max()
            self.window = float(
                np.clip(self.window * (0.5 if turn > _TURN else 1.5), _NARROWEST, _WIDEST)
            )
        return next((each for each in (second, first) if each in _FAILURES), first)

    def _go_through(self, first: Outcome, length: float) -> tuple[Outcome, Floats]:
        """Run the through crack on from the length's tip, and join the two outcomes."""
        shift, through = self.body.span - length, self.body.through()
        setting = replace(
            self.setting,
            specimen=through,
            initial_crack=length,
            final_crack=self.setting.final_length,
        )
        marks = {mark - shift: mark for mark in self.marks}
        later = Run(setting, self.interaction, lambda done: self.progress(0.9 + done / 10), marks)
        later.by_crack.clear()
        later.by_cycle, later.repeats_to_report = self.by_cycle, self.repeats_to_report
        later.track.memory[:], later.track.due[:] = self.side.memory, self.side.due
        for name in ("cycles", "position", "load_changes", "last_growing_cycle"):
            later.track.state[name] = self.track.state[name]
        second = later.finish()

        lengths, counts = second.path()
        unit_k = through.unit_k(lengths)
        places = np.maximum(lengths + shift, self.body.span)
        rows = np.column_stack(
            [counts, places, lengths, unit_k, unit_k, through.limit_ratio(lengths)]
        )
        points = second.points.copy()
        points[:, 1] = np.maximum(points[:, 1] + shift, self.body.span)
        moved = [
            Application(a.spike, a.cycle, a.crack + shift, a.end + shift)
            for a in second.applications
        ]
        crossings = {marks.get(at, at + shift): cycle for at, cycle in second.crossings.items()}
        joined = replace(
            second,
            crack=max(second.crack + shift, self.body.span),
            applications=first.applications + moved,
            crossings=first.crossings | crossings,
            points=np.vstack([first.points, points]),
        )
        return joined, rows
