"""The figures of a comparison of models."""

from itertools import cycle

from fcg import Case, Result
from fcgweb.plots import (
    GREY,
    PALETTE,
    Plot,
    cycles_axis,
    delta_k_axis,
    figure,
    line,
    progress_axis,
    rate_axis,
)
from predictions.plots import growing

_DASHES = ("solid", "solid", "dot", "dashdot")


def comparison_plots(runs: list[tuple[Case, Result]]) -> list[Plot]:
    axis = progress_axis(runs[0][0].specimen)
    named = [(case.interaction.label, result.curve) for case, result in runs]
    styles = [
        {"color": colour, "width": 2, "dash": dash}
        for _, colour, dash in zip(named, cycle(PALETTE), cycle(_DASHES))
    ]
    if runs[0][0].interaction.kind == "none":
        styles = [{"color": GREY, "width": 1.5, "dash": "dash"}, *styles]
    drawn = list(zip(named, styles, strict=False))
    growth = [
        line(
            name,
            c.cycles,
            c.length or c.crack,
            style,
            f"{name}: %{{y:.4g}} mm after %{{x:,.0f}} cycles",
        )
        for (name, c), style in drawn
    ]
    hover = "%{y:.3e} mm/cycle at %{x:.4g}"
    along = [
        line(name, c.length or c.crack, growing(c), style, f"{name}: {hover} mm")
        for (name, c), style in drawn
    ]
    against = [
        line(name, c.delta_k, growing(c), style, f"{name}: {hover}") for (name, c), style in drawn
    ]
    longest = max(curve.cycles[-1] for _, curve in named)
    hint = "Click a name to hide its curve, and drag to zoom."
    return [
        Plot("crack-cycles", "Crack growth", hint, figure(growth, cycles_axis(longest), axis)),
        Plot("rate-crack", "Rate along the crack", "", figure(along, axis, rate_axis(along))),
        Plot(
            "rate-delta-k",
            "Rate against ΔK",
            "",
            figure(against, delta_k_axis(), rate_axis(against)),
        ),
    ]
