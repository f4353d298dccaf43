"""Results as plain text, for the command line."""

import textwrap

from fcg import Case, Result
from fcg.result import STOP_EXPLANATIONS, Caution
from fcgweb.templatetags.figures import significant, whole

_MOST_OVERLOADS = 10


def as_text(case: Case, result: Result) -> str:
    def cycles(count: float | None) -> str:
        return "none: the crack arrests" if count is None else f"{whole(count)} cycles"

    half = case.specimen.crack_note
    lines = [
        f"Life:        {cycles(result.life_cycles)}",
        f"Stop:        {STOP_EXPLANATIONS[result.stop_reason]}",
        f"Final crack: {significant(result.final_crack, 5)} mm{half}",
    ]
    if result.final_length:
        lines.append(f"Its length:  c = {significant(result.final_length, 5)} mm")
    if result.baseline_curve != result.curve:
        lines.append(f"Baseline:    {cycles(result.baseline_cycles)}")
    if result.delay_cycles is not None:
        lines.append(f"Delay:       {cycles(result.delay_cycles)}")
    if result.percentiles:
        listed = (f"{p}%: {whole(result.percentiles[p])}" for p in ("5", "50", "95"))
        lines.append(f"Percentiles: {'; '.join(listed)}")
    for each in result.overloads[:_MOST_OVERLOADS]:
        lines.append(
            f"Overload of {each.ratio:g} at {significant(each.crack)} mm: delay "
            f"{whole(each.delay_cycles)} cycles over {significant(each.affected_length, 3)} mm"
        )
    if result.overload_count > _MOST_OVERLOADS:
        lines.append(f"… of {whole(result.overload_count)} overloads in all")
    return with_warnings(lines, result.warnings)


def with_warnings(lines: list[str], warnings: tuple[Caution, ...]) -> str:
    wrapped = (
        textwrap.fill(f"Warning: {w.message}", 100, subsequent_indent="  ") for w in warnings
    )
    return "\n".join([*lines, *wrapped])
