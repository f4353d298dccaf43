"""Results as plain text, for the command line."""

import textwrap

from fcg import Case, Result
from fcg.lab.delays import DelayFit
from fcg.lab.fit_documents import LawFit
from fcg.result import STOP_EXPLANATIONS, Caution
from fcg.units import symbol
from fcgweb.templatetags.figures import significant, whole

_MOST_OVERLOADS = 10


def as_text(case: Case, result: Result) -> str:
    def cycles(count: float | None) -> str:
        return "none: the crack arrests" if count is None else f"{whole(count)} cycles"

    half = " (half-length)" if case.specimen.centre_crack else ""
    lines = [
        f"Life:        {cycles(result.life_cycles)}",
        f"Stop:        {STOP_EXPLANATIONS[result.stop_reason]}",
        f"Final crack: {significant(result.final_crack, 5)} mm{half}",
    ]
    if result.baseline_curve != result.curve:
        lines.append(f"Baseline:    {cycles(result.baseline_cycles)}")
    if result.delay_cycles is not None:
        lines.append(f"Delay:       {cycles(result.delay_cycles)}")
    for each in result.overloads[:_MOST_OVERLOADS]:
        lines.append(
            f"Overload of {each.ratio:g} at {significant(each.crack)} mm: delay "
            f"{whole(each.delay_cycles)} cycles over {significant(each.affected_length, 3)} mm"
        )
    if result.overload_count > _MOST_OVERLOADS:
        lines.append(f"… of {whole(result.overload_count)} overloads in all")
    return _with_warnings(lines, result.warnings)


def fit_as_text(fit: DelayFit) -> str:
    lines = []
    for name, value, interval in (
        ("Arrest ratio P*", fit.interaction.arrest_ratio, fit.arrest_ratio_interval),
        ("Tau", fit.interaction.tau, fit.tau_interval),
    ):
        within = f" (95%: {interval[0]:.3g} to {interval[1]:.3g})" if interval else ""
        lines.append(f"{name}: {significant(value)}{within}")
    lines += [
        f"P = {test.peak_ratio:.3f}: measured {whole(test.measured)}, fitted {whole(test.fitted)}"
        for test in fit.tests
    ]
    return _with_warnings(lines, fit.warnings)


def law_fit_as_text(fit: LawFit) -> str:
    law = fit.law
    lines = [f"{law.title}, in {law.rate_unit} and {symbol(law.k_unit)}. {law.source}."]
    for name, (low, high) in fit.intervals.items():
        lines.append(f"{name} = {getattr(law, name):.4g} (95%: {low:.3g} to {high:.3g})")
    if law.delta_k_range:
        lines.append("ΔK covered: {:.3g} to {:.3g} MPa√m".format(*law.delta_k_range))
    lives = [(s.measured_cycles, s.predicted_cycles) for s in fit.specimens if s.measured_cycles]
    measured, predicted = (sum(each) / len(lives) for each in zip(*lives, strict=True))
    lines.append(f"Mean life: measured {whole(measured)}, by the law {whole(predicted)} cycles")
    between = "" if fit.rate_log10_sd is None else f", {fit.rate_log10_sd:.3f} between specimens"
    lines.append(f"Scatter in log10 rate: {fit.point_log10_sd:.3f} between points{between}")
    return _with_warnings(lines, fit.warnings)


def _with_warnings(lines: list[str], warnings: tuple[Caution, ...]) -> str:
    wrapped = (
        textwrap.fill(f"Warning: {w.message}", 100, subsequent_indent="  ") for w in warnings
    )
    return "\n".join([*lines, *wrapped])
