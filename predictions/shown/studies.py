"""The figures, plots and tables of each kind of study."""

from itertools import cycle
from typing import Any

import numpy as np

from fcg.studies.base import Study, StudyResult
from fcg.studies.inputs import Variable, variables
from fcg.studies.inspection import Inspection, InspectionResult
from fcg.studies.inverse import Inverse, InverseResult
from fcg.studies.sweep import Sweep, SweepResult
from fcgweb import describe, plots
from fcgweb.plots import BLUE, GREY, ORANGE, PALETTE, Plot, dots, figure, line
from fcgweb.shown import Figure, Shown, Table
from fcgweb.templatetags.figures import amount, heading, measure, rounded_down, whole, words
from fcgweb.units.systems import reworded, unit_for
from predictions.shown.results import in_passes

_MOST_LISTED = 500
_MARK = {"color": ORANGE, "width": 1.5, "dash": "dash"}
_MAIN = {"color": BLUE, "width": 2.5}


def shown_study(study: Study, result: StudyResult) -> Shown:
    pages: dict[str, Any] = {"sweep": _sweep, "inverse": _inverse, "inspection": _inspection}
    page: Shown = pages[study.kind](study, result)
    return page


def study_rows(study: Any) -> describe.Rows:
    """The question, without its case."""
    rows = describe.rows(study, without=["name", "limit_load"])
    if load := getattr(study, "limit_load", None):
        rows.append(("Limit load", measure(load, study.case.spectrum.unit)))
    for axis in getattr(study, "axes", ()):
        varied, points = variables(study.case)[axis.input], axis.points()
        span = f"{amount(points[0], varied.unit)} to {measure(points[-1], varied.unit)}"
        rows.append((varied.title, f"{len(points):,} points, {span}"))
    return rows


def _life_axis(title: str, values: list[Any]) -> dict[str, Any]:
    known = [value for value in values if value is not None] or [1]
    if min(known) > 0 and max(known) > 30 * min(known):
        return plots.log_axis(title) | {"exponentformat": "power", "dtick": 1}
    return {"title_text": title, "tickformat": ",d"}


def _sweep(study: Sweep, result: SweepResult) -> Shown:
    axes = [axis.points() for axis in study.axes]
    known = variables(study.case)
    inputs = [known[axis.input] for axis in study.axes]
    described = [
        {"title_text": each.label, "type": "log" if axis.logarithmic else "linear"}
        for each, axis in zip(inputs, study.axes, strict=True)
    ]
    found = []
    for name, title in (("life_cycles", "Life"), ("delay_cycles", "Delay")):
        values = [getattr(point, name) for point in result.points]
        if name == "delay_cycles" and not any(values):
            continue
        y_axis, count = _life_axis(f"{title} (cycles)", values), len(values) // len(axes[0])
        rows = [values[offset::count] for offset in range(count)]
        if count > len(PALETTE):
            hover, log = "%{customdata:,.0f} cycles at %{x:.4g} and %{y:.4g}", "type" in y_axis
            trace = plots.colour_map(axes[0], axes[1], rows, y_axis["title_text"], hover, log)
            drawn = figure([trace], *described, showlegend=False)
        else:
            names = (
                [measure(each, inputs[1].unit) for each in axes[1]] if len(axes) > 1 else [title]
            )
            traces = [
                line(label, axes[0], row, {"color": colour}, "%{y:,.0f} at %{x:.4g}").update(
                    mode="lines+markers"
                )
                for label, row, colour in zip(names, rows, cycle(PALETTE))
            ]
            drawn = figure(traces, described[0], y_axis, showlegend=len(axes) > 1)
        notes = [f"Each curve is one value of “{inputs[-1].title}”."] * (1 < count <= len(PALETTE))
        notes += ["A gap is an arrest, or a case that is not valid."] * (None in values)
        found.append(Plot(f"sweep-{title.lower()}", title, " ".join(notes), drawn))
    return Shown([], found, _points(inputs, result))


def _points(inputs: list[Variable], result: SweepResult) -> list[Table]:
    head = [*(heading(each.title, each.unit) for each in inputs), "Life (cycles)", "Delay (cycles)"]
    rows = [
        [
            *(amount(value, each.unit) for value, each in zip(point.values, inputs, strict=True)),
            *(whole(point.life_cycles), whole(point.delay_cycles)),
            reworded(point.error or words(point.stop_reason or "").capitalize()),
        ]
        for point in result.points[:_MOST_LISTED]
    ]
    note = f"The CSV has all {len(result.points):,} points." * (len(result.points) > len(rows))
    return [Table("Points", [*head, "Outcome"], rows, note)]


def _inverse(study: Inverse, result: InverseResult) -> Shown:
    case, required = study.case, f"For a life of {whole(study.required_life)} cycles."
    unit = "mm" * (study.find == "initial_crack")
    value = "None" if result.value is None else rounded_down(result.value, unit)
    if study.find == "initial_crack":
        note = f"{required} It is the {case.specimen.crack_label}."
        figures = [
            Figure("Largest initial crack", value, unit_for(unit) * bool(result.value), note)
        ]
        x_axis = plots.log_axis(f"Initial {case.specimen.crack_label} (mm)")
    else:
        if result.value:
            peak = rounded_down(result.value * case.spectrum.highest_peak, case.spectrum.unit)
            required += f" The highest peak is then {peak} {unit_for(case.spectrum.unit)}."
        figures = [Figure("Largest load scale", value, "", required)]
        x_axis = plots.log_axis("Load scale")
    if at := result.result:
        note = f"It stops by {words(at.stop_reason)} at {measure(at.final_crack, 'mm')}."
        figures.append(Figure("Life at that value", whole(at.life_cycles), "cycles", note))
    pairs = zip(result.scanned, result.lives, strict=True)
    known = [(x, life) for x, life in pairs if life and life > study.required_life / 100]
    if result.value and at and at.life_cycles:
        known = sorted([*known, (result.value, at.life_cycles)])
    if not known:
        return Shown(figures, [])
    x, y = zip(*known, strict=True)
    hover = "%{y:,.0f} cycles at %{x:.4g}"
    traces = [
        line("Life", x, y, _MAIN, hover),
        line("Required", [x[0], x[-1]], [study.required_life] * 2, _MARK, hover),
    ]
    if result.value:
        traces.append(
            dots(
                "Answer", [result.value], [study.required_life], ORANGE, hover, marker={"size": 11}
            )
        )
    y_axis = _life_axis("Life (cycles)", [*y, study.required_life])
    return Shown(figures, [Plot("inverse-life", "Life", "", figure(traces, x_axis, y_axis))])


def _inspection(study: Inspection, result: InspectionResult) -> Shown:
    case, factor = study.case, f"over a safety factor of {study.safety_factor:g}"
    unit, critical = case.spectrum.unit, result.critical_crack

    def cycles(title: str, count: int | None, note: str) -> Figure:
        if count is None:
            return Figure(title, "No growth", "", "The crack arrests before it is critical.")
        return Figure(title, whole(count), "cycles", note + in_passes(case, count, " That is {}."))

    figures = [
        cycles(
            "Inspection interval",
            result.interval,
            f"{whole(result.detectable_life)} cycles from a detectable "
            f"{measure(study.detectable_crack, 'mm')}, {factor}.",
        ),
        cycles(
            "First inspection",
            result.first_inspection,
            f"From the initial {measure(case.initial_crack, 'mm')}, {factor}.",
        ),
        Figure(
            "Critical crack",
            rounded_down(critical, "mm"),
            unit_for("mm"),
            f"By {words(result.governed_by)}, with a limit load of "
            f"{measure(result.limit_load, unit)}. It is the {case.specimen.crack_label}.",
        ),
    ]
    if result.critical_length:
        figures.append(
            Figure(
                "Critical length",
                rounded_down(result.critical_length, "mm"),
                unit_for("mm"),
                "Its length c then.",
            )
        )
    axis, hover = plots.progress_axis(case.specimen), f"%{{y:.4g}} {unit} at %{{x:.4g}} mm"
    strengths = {"Fracture": result.fracture_strength, "Collapse": result.collapse_strength}
    known = {name: values for name, values in strengths.items() if values}
    found = []
    if known:
        lowest = np.min(list(known.values()), axis=0)
        traces = [
            line(name, result.crack, values, {"color": GREY, "width": 1, "dash": dash}, hover)
            for (name, values), dash in zip(known.items(), ("dot", "dashdot"), strict=False)
        ]
        traces.append(line("Residual strength", result.crack, lowest.tolist(), _MAIN, hover))
        traces.append(
            line(
                "Limit load",
                [result.crack[0], result.crack[-1]],
                [result.limit_load] * 2,
                _MARK,
                hover,
            )
        )
        y_axis = {
            "title_text": f"Load ({unit})",
            "range": [0, 1.2 * max(lowest.max(), result.limit_load)],
        }
        found.append(
            Plot("residual-strength", "Residual strength", "", figure(traces, axis, y_axis))
        )
    if curve := result.curve:
        hover = "%{y:.4g} mm after %{x:,.0f} cycles"
        traces = [line("Crack", curve.cycles, curve.length or curve.crack, _MAIN, hover)]
        traces.append(
            line(
                "Critical",
                [0, curve.cycles[-1]],
                [result.critical_length or critical] * 2,
                _MARK,
                hover,
            )
        )
        if result.interval:
            at = (result.interval * np.arange(1, min(study.safety_factor, 50) + 1e-9)).tolist()
            reached = np.interp(at, curve.cycles, curve.length or curve.crack).tolist()
            traces.append(dots("Inspections", at, reached, "#009e73", hover, marker={"size": 10}))
        drawn = figure(traces, plots.cycles_axis(curve.cycles[-1]), axis)
        found.append(Plot("inspection-growth", "Growth of a crack that was just missed", "", drawn))
    return Shown(figures, found)
