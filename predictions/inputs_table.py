"""Everything that went into a prediction, as rows of text."""

from dataclasses import dataclass

from fcg import Case
from fcg.interaction.exponential import Exponential
from fcg.loading.spectrum import Overload, Spectrum
from fcg.scatter import Spread
from fcg.schema import Kind
from fcgweb import describe
from fcgweb.schema_forms import inputs
from fcgweb.templatetags.figures import significant, whole
from materials.models import LAW_LABELS
from predictions.spectra import summary

_MOST_ROWS = 12


@dataclass(frozen=True)
class Section:
    title: str
    subject: str
    rows: list[tuple[str, str]]
    notes: list[str]


def sections(case: Case) -> list[Section]:
    material, law, specimen = case.material, case.law, case.specimen
    half = specimen.crack_note
    cracks = [
        (f"{label}{half}", f"{significant(length, 6)} mm")
        for label, length in (
            ("Initial crack", case.initial_crack),
            ("Final crack", case.final_crack),
        )
        if length is not None
    ]
    cracks += [("Final length", f"{significant(case.final_length, 6)} mm")] * bool(
        case.final_length
    )
    labels = {each.name: each.label for each in inputs(type(material))}
    sources: dict[str, list[str]] = {}
    for name, source in material.sources.items():
        sources.setdefault(source, []).append(labels[name])
    return [
        Section(
            "Material",
            material.name,
            describe.rows(material, without=["name"]),
            [f"{', '.join(names)}: {source}." for source, names in sources.items()],
        ),
        Section(
            "Growth law",
            law.name or law.title,
            describe.rows(law, without=LAW_LABELS),
            [
                _about(law),
                *([f"Basis: {law.basis or 'not stated'}. {law.source}."] if law.source else []),
            ],
        ),
        Section("Specimen", specimen.title, describe.rows(specimen) + cracks, [_about(specimen)]),
        Section("Loading", summary(case.spectrum), _loads(case.spectrum), []),
        Section(
            "Load interaction",
            case.interaction.title,
            describe.rows(case.interaction),
            [_about(case.interaction), *_calibration(case)],
        ),
        *_scatter(case),
    ]


def _scatter(case: Case) -> list[Section]:
    if case.scatter is None:
        return []
    rows = describe.rows(case.scatter) + [
        (name.replace("_", " ").capitalize(), f"{each.distribution}, CoV {each.cov:g}")
        for name, each in case.scatter
        if isinstance(each, Spread)
    ]
    return [Section("Scatter", "", rows, [])]


def _about(kind: Kind) -> str:
    text = " ".join((type(kind).__doc__ or "").split())
    return f"{text} Source: {kind.reference}." if kind.reference else text


def _calibration(case: Case) -> list[str]:
    if not isinstance(case.interaction, Exponential):
        return []
    calibration = case.interaction.calibration or case.material.exponential_calibration
    return [f"Calibration: {(calibration and calibration.source) or 'no source stated'}."]


def _loads(spectrum: Spectrum) -> list[tuple[str, str]]:
    def load(value: float) -> str:
        return f"{significant(value, 6)} {spectrum.unit}"

    def placed(overload: Overload) -> str:
        text = f"{overload.ratio:g} × peak "
        if overload.at_crack is not None:
            text += f"at {significant(overload.at_crack, 6)} mm"
        elif overload.at_cycle is not None:
            text += f"after cycle {whole(overload.at_cycle)}"
        else:
            text += f"every {whole(overload.every)} cycles"
        text += f", at {overload.angle:g}°" if overload.angle else ""
        return text + ("" if overload.underload is None else f", then {load(overload.underload)}")

    rows = [
        (f"Block {n}", f"{significant(block.min, 6)} to {load(block.max)} × {whole(block.cycles)}")
        for n, block in enumerate(spectrum.blocks[:_MOST_ROWS], start=1)
    ]
    if spectrum.history:
        rows += [("Scale", significant(spectrum.scale, 6)), ("Offset", load(spectrum.offset))]
    overloads = spectrum.overloads[:_MOST_ROWS]
    rows += [(f"Overload {n}", placed(each)) for n, each in enumerate(overloads, start=1)]
    if max(len(spectrum.blocks), len(spectrum.overloads)) > _MOST_ROWS:
        rows.append(("…", "The case file lists the rest."))
    return rows
