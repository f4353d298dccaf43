"""Fitting a growth law to crack growth records."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import integrate, optimize, stats

from fcg.case import Case
from fcg.cautions.law import plausibility
from fcg.compiled import Floats
from fcg.errors import CaseError
from fcg.lab import constants, reduction
from fcg.lab.fit_documents import GrowthTest, LawFit, ReducedSpecimen
from fcg.lab.records import Record, read_records
from fcg.laws import GrowthLaw
from fcg.resolve import Library, resolve_as
from fcg.result import Caution
from fcg.setting import Setting

_GRID = 1001
_FEWEST_TO_RESAMPLE, _MOST_GROUPS = 4, 40


@dataclass(frozen=True)
class _Specimen:
    name: str
    rates: reduction.Rates
    used: NDArray[np.bool_]
    """Which rates are not flagged."""
    cycles: Floats
    crack: Floats
    """The usable measurements, with cycles counted from the first."""


def fit_law(document: object, data: bytes | str, library: Library | None = None) -> LawFit:
    """Reduce the records in `data` and fit a law. Bad input raises CaseError."""
    test = resolve_as(GrowthTest, document, library, stored_laws=False)
    setting = _setting(test)
    specimens = [_reduced(each, test, setting) for each in read_records(data, test.columns)]
    cracks = np.concatenate([each.rates.crack[each.used] for each in specimens])
    rates = np.concatenate([each.rates.rate[each.used] for each in specimens])
    usable = [each for each in specimens if len(each.crack) >= 3 and each.crack[-1] > each.crack[0]]
    if len(cracks) < 5 or not usable:
        raise CaseError({"file": f"Too few points are left to fit. {_flagged(specimens)}".strip()})

    peak, valley = setting.loads.widest_cycle
    unit_k = setting.specimen.unit_k(np.concatenate([cracks, *(each.crack for each in usable)]))
    delta_k = setting.law.range_of(np.array(peak), np.array(valley)) * unit_k
    free = constants.free_constants(test.law, delta_k.min(), peak * unit_k.max())

    def rate_misfit(logs: Floats) -> Floats:
        return np.log10(rates / _rates(setting, free.law(logs), cracks))

    start = free.start
    start[0] += np.log(10) * rate_misfit(start).mean()
    if not np.all(np.abs(rate_misfit(start)) < 30):
        raise CaseError({"law": "With these constants the law has no finite rate at some points."})
    by_rates = optimize.least_squares(rate_misfit, np.clip(start, *free.bounds), bounds=free.bounds)
    logs, reach = by_rates.x, _linearised_reach(by_rates)
    if test.fit_to == "curves":
        # Weights from measured lives would favour the fast specimens, and shorten the mean life.
        weights = _cycles(setting, free.law(logs), usable)
        weighted = [(each, life[-1]) for each, life in zip(usable, weights, strict=True)]

        def refit(chosen: list[tuple[_Specimen, float]], guess: Floats) -> Floats:
            kept = [each for each, _ in chosen]
            measured = np.concatenate([each.cycles for each in kept])
            lives = np.concatenate([np.full(len(each.cycles), life) for each, life in chosen])

            def misfit(trial: Floats) -> Floats:
                return (np.concatenate(_cycles(setting, free.law(trial), kept)) - measured) / lives

            return np.asarray(optimize.least_squares(misfit, guess, bounds=free.bounds).x)

        logs = refit(weighted, logs)
        if len(usable) >= _FEWEST_TO_RESAMPLE:
            reach = _jackknife_reach(weighted, lambda chosen: refit(chosen, logs))

    ratio = round(valley / peak, 6)
    about = {
        "basis": "measured",
        "source": f"Fitted to the {test.fit_to} of {len(usable)} specimen{'s' * (len(usable) > 1)}",
        "delta_k_range": (float(delta_k.min()), float(delta_k.max())),
        "stress_ratio_range": (ratio, ratio),
    }
    law = _restated(free.law(logs), **about)
    spread = float(np.sqrt(np.mean(rate_misfit(logs) ** 2)))
    reports = [_report(setting, law, each, any(each is u for u in usable)) for each in specimens]
    speeds = [
        np.log10(r.predicted_cycles / r.measured_cycles)
        for r in reports
        if r.predicted_cycles and r.measured_cycles
    ]
    ends = np.exp(np.clip([logs - reach, logs + reach], *free.bounds)).T.tolist()
    coefficient = float(np.exp(logs[0]))
    return LawFit(
        law=law,
        intervals=dict(zip(free.names, ends, strict=True)),
        upper_law=_restated(law, C=coefficient * 100**spread),
        lower_law=_restated(law, C=coefficient / 100**spread),
        point_log10_sd=spread,
        rate_log10_sd=float(np.std(speeds, ddof=1)) if len(speeds) > 1 else None,
        specimens=tuple(reports),
        warnings=(*_misfit(reports), *_cautions(setting, law, free, logs, specimens)),
    )


def _setting(test: GrowthTest) -> Setting:
    """The test as a case, so that it is checked as one."""
    shortest, longest = test.specimen.crack_range
    try:
        return Case.parse(
            {
                "material": test.material,
                "law": constants.placeholder(test.law),
                "specimen": test.specimen,
                "spectrum": {
                    "unit": test.unit,
                    "blocks": [{"max": test.max, "min": test.min, "cycles": 1}],
                },
                "initial_crack": (shortest + longest) / 2,
                "cycle_limit": 1,
            }
        ).setting()
    except CaseError as error:
        moved = {
            at.split(".")[-1] if "spectrum" in at else at: said
            for at, said in error.problems.items()
        }
        raise CaseError(moved) from None


def _reduced(record: Record, test: GrowthTest, setting: Setting) -> _Specimen:
    if test.max <= 0:
        raise CaseError({"max": f"Max must be above 0, not {test.max:g}."})
    rates = reduction.reduce(record, test.reduction, setting, test.crack_range)
    kept = np.array(reduction.crack_flags(setting, record.crack, test.crack_range)) == ""
    cycles = record.cycles[kept]
    return _Specimen(
        record.name,
        rates,
        np.array(rates.flags) == "",
        cycles - cycles[:1].sum(),
        record.crack[kept],
    )


def _rates(setting: Setting, law: GrowthLaw, cracks: Floats) -> Floats:
    return np.clip(replace(setting, law=law).law_rates(cracks), 1e-100, 1e100)


def _cycles(setting: Setting, law: GrowthLaw, specimens: list[_Specimen]) -> list[Floats]:
    """The law's cycles from each specimen's first crack length to each of its others."""
    cracks = np.concatenate([each.crack for each in specimens])
    grid = np.geomspace(cracks.min(), cracks.max(), _GRID)
    passed = integrate.cumulative_trapezoid(1 / _rates(setting, law, grid), grid, initial=0)
    reached = (np.interp(each.crack, grid, passed) for each in specimens)
    return [cycles - cycles[0] for cycles in reached]


def _linearised_reach(fit: Any) -> Floats:
    """Half the 95% interval of each logarithm, taking the points as independent."""
    freedom = max(len(fit.fun) - len(fit.x), 1)
    variances = np.diag(np.linalg.pinv(fit.jac.T @ fit.jac, rcond=1e-30)) * 2 * fit.cost / freedom
    return np.asarray(stats.t.ppf(0.975, freedom) * np.sqrt(np.abs(variances)))


def _jackknife_reach(specimens: list[Any], refit: Callable[[list[Any]], Floats]) -> Floats:
    """The same from leaving out specimens in turn, since one curve's points are not independent."""
    count = min(len(specimens), _MOST_GROUPS)
    fits = [refit([s for n, s in enumerate(specimens) if n % count != out]) for out in range(count)]
    return np.asarray(stats.t.ppf(0.975, count - 1) * np.sqrt((count - 1) * np.var(fits, axis=0)))


def _restated(law: GrowthLaw, **changes: Any) -> GrowthLaw:
    return type(law).parse(law.document() | changes)


def _report(setting: Setting, law: GrowthLaw, specimen: _Specimen, usable: bool) -> ReducedSpecimen:
    rates, (peak, valley) = specimen.rates, setting.loads.widest_cycle
    shortest, longest = setting.specimen.crack_range
    covered = (rates.crack >= shortest) & (rates.crack > 0) & (rates.crack <= longest)
    cracks = np.where(covered | specimen.used, rates.crack, longest)
    delta_k = law.range_of(np.array(peak), np.array(valley)) * setting.specimen.unit_k(cracks)
    residuals = np.log10(np.maximum(rates.rate, 1e-100) / _rates(setting, law, cracks))
    return ReducedSpecimen(
        name=specimen.name,
        crack=rates.crack.tolist(),
        delta_k=tuple(k if known else None for k, known in zip(delta_k, covered, strict=True)),
        rate=rates.rate.tolist(),
        flags=tuple(rates.flags),
        residuals=tuple(
            r if used else None for r, used in zip(residuals, specimen.used, strict=True)
        ),
        measured_cycles=specimen.cycles[-1] if usable else None,
        predicted_cycles=_cycles(setting, law, [specimen])[0][-1] if usable else None,
    )


def _flagged(specimens: list[_Specimen]) -> str:
    flags = [flag for each in specimens for flag in each.rates.flags]
    counts = ", ".join(
        f"{flags.count(f):,} {f.replace('_', ' ')}" for f in sorted(set(flags) - {""})
    )
    return f"Of {len(flags):,} rates, these are flagged and left out: {counts}." if counts else ""


def _misfit(reports: list[ReducedSpecimen]) -> Iterator[Caution]:
    predicted = sum(each.predicted_cycles or 0 for each in reports)
    share = predicted / sum(each.measured_cycles or 0 for each in reports)
    if abs(share - 1) > 0.03:
        yield Caution(
            code="life_not_matched",
            message=f"Integrated back over the tests, this law gives {share:.2f} of their mean "
            "life.",
        )


def _cautions(
    setting: Setting,
    law: GrowthLaw,
    free: constants.FreeConstants,
    logs: Floats,
    specimens: list[_Specimen],
) -> Iterator[Caution]:
    if flagged := _flagged(specimens):
        yield Caution(code="points_flagged", message=flagged)
    if free.assumed:
        listed = ", ".join(f"{name} = {value:g}" for name, value in free.assumed.items())
        yield Caution(
            code="constants_assumed",
            message=f"A test at one stress ratio cannot fix every constant, so {listed} is "
            "assumed. Use the law at this stress ratio alone.",
        )
    at_bound = np.abs(logs - free.bounds).min(axis=0) < 0.02
    if stuck := [name for name, flag in zip(free.names, at_bound, strict=True) if flag]:
        yield Caution(
            code="fit_at_bound",
            message=f"The data do not fix {' or '.join(stuck)}, which ran to the edge of its "
            "range. Give it, or choose a simpler law.",
        )
    for caution in plausibility(replace(setting, law=law)):
        message = caution.message.partition(" It is marked")[0]
        yield Caution(code=caution.code, message=f"{message} Check the loads and the crack's unit.")
