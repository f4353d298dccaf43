"""The figures of a result. They hold numbers and our own labels, never a user's text."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import plotly.graph_objects as go

from fcg import Case, Result
from fcg.result import Curve
from fcgweb.plots import BLUE, GREY, ORANGE, cycles_axis, figure, log_axis, rate_axis
from fcgweb.templatetags.figures import whole


@dataclass(frozen=True)
class Plot:
    id: str
    title: str
    caption: str
    figure: dict[str, Any]


def result_plots(case: Case, result: Result) -> list[Plot]:
    crack_axis = f"{case.specimen.crack_label.capitalize()} (mm)"
    averaged = (
        "The load changes too often to show each level, so this is the mean growth per cycle."
        if result.curve.averaged
        else ""
    )
    against = f"{averaged} ΔK is that of the widest cycle." if averaged else ""
    plots = [Plot("crack-cycles", "Crack growth", "", _crack_against_cycles(result, crack_axis))]
    if any(result.curve.rate) or any(result.baseline_curve.rate):
        plots += [
            Plot("rate-delta-k", "Rate against ΔK", against, _rate_against_delta_k(result)),
            Plot(
                "rate-crack",
                "Rate along the crack",
                averaged,
                _rate_against_crack(result, crack_axis),
            ),
        ]
    return plots


def _runs(result: Result) -> list[tuple[str, Curve, dict[str, Any]]]:
    runs = [("Prediction", result.curve, {"color": BLUE, "width": 2.5})]
    if result.baseline_curve != result.curve:
        style = {"color": GREY, "width": 1.5, "dash": "dash"}
        runs.insert(0, ("Baseline", result.baseline_curve, style))
    return runs


def _line(name: str, x: Any, y: Any, style: dict[str, Any], hover: str) -> go.Scatter:
    mode = "lines" if len(x) > 1 else "markers"
    return go.Scatter(
        name=name,
        x=list(x),
        y=list(y),
        mode=mode,
        line=style,
        hovertemplate=f"{hover}<extra></extra>",
    )


def _growing(curve: Curve) -> list[float | None]:
    """A logarithmic axis has no place for a rate of 0."""
    return [rate or None for rate in curve.rate]


def _overload_markers(result: Result, x: list[float], y: list[float]) -> go.Scatter:
    return go.Scatter(
        name="Overload",
        x=x,
        y=y,
        mode="markers",
        marker={"color": ORANGE, "symbol": "triangle-down", "size": 11 if len(x) < 20 else 7},
        text=[
            f"Overload of {each.ratio:g} at {each.crack:.4g} mm<br>"
            f"Delay: {whole(each.delay_cycles)} cycles"
            for each in result.overloads
        ],
        hovertemplate="%{text}<extra></extra>",
    )


def _crack_against_cycles(result: Result, crack_axis: str) -> dict[str, Any]:
    hover = "%{y:.4g} mm after %{x:,.0f} cycles"
    traces = [_line(name, c.cycles, c.crack, style, hover) for name, c, style in _runs(result)]
    if result.overloads:
        cycles, cracks = [o.cycle for o in result.overloads], [o.crack for o in result.overloads]
        traces.append(_overload_markers(result, list(cycles), cracks))
    annotations = []
    if result.delay_cycles and result.life_cycles and result.baseline_cycles:
        ends = [result.baseline_cycles, result.life_cycles]
        top = max(result.curve.crack[-1], result.baseline_curve.crack[-1])
        traces.append(
            go.Scatter(
                name="Delay",
                x=ends,
                y=[top, top],
                mode="lines+markers",
                line={"color": ORANGE, "width": 1.5},
                marker={"symbol": "line-ns-open", "size": 10},
                hoverinfo="skip",
                showlegend=False,
            )
        )
        text = f"Delay {whole(result.delay_cycles)} cycles"
        annotations.append(
            {
                "x": max(ends),
                "y": top,
                "text": text,
                "xanchor": "right",
                "yshift": 16,
                "showarrow": False,
            }
        )
    x_axis = cycles_axis(max(result.curve.cycles[-1], result.baseline_curve.cycles[-1]))
    return figure(traces, x_axis, {"title_text": crack_axis}, annotations=annotations)


def _rate_against_delta_k(result: Result) -> dict[str, Any]:
    law, hover = result.law_curve, "%{y:.3e} mm/cycle at ΔK = %{x:.4g} MPa√m"
    band = {"color": "rgba(0, 158, 115, 0.35)", "width": 7}
    traces = [_line(f"Law at R = {law.stress_ratio:.2g}", law.delta_k, law.rate, band, hover)]
    for name, curve, style in _runs(result):
        trace = _line(name, curve.delta_k, _growing(curve), style, hover)
        if np.any(np.diff(curve.delta_k) < 0):  # Lines between load levels would mean nothing.
            trace.update(mode="markers", marker={"color": style["color"], "size": 4})
        traces.append(trace)
    return figure(traces, log_axis("ΔK (MPa√m)"), rate_axis(traces))


def _rate_against_crack(result: Result, crack_axis: str) -> dict[str, Any]:
    hover = "%{y:.3e} mm/cycle at %{x:.4g} mm"
    traces = [_line(name, c.crack, _growing(c), style, hover) for name, c, style in _runs(result)]
    if result.overloads:
        cracks, baseline = [each.crack for each in result.overloads], result.baseline_curve
        rates = np.interp(cracks, baseline.crack, baseline.rate).tolist()
        traces.append(_overload_markers(result, cracks, rates))
    return figure(traces, {"title_text": crack_axis}, rate_axis(traces))
