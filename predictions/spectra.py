"""Checking and describing spectra."""

from collections.abc import Mapping
from typing import Any

import fcg.loading.spectrum as loading
from fcg import CaseError
from fcg.tables.loads import with_loads


def stored_values(definition: Any, path: str, upload: bytes | None = None) -> dict[str, Any]:
    """The columns of a saved spectrum, or CaseError with its problems under `path`."""
    try:
        if upload is not None and isinstance(definition, Mapping):
            definition = with_loads(definition, upload)
        refuse_paths(definition)
        spectrum = loading.Spectrum.parse(definition)
    except CaseError as error:
        raise error.under(path) from None
    return {"definition": spectrum.document(), "summary": summary(spectrum)}


def refuse_paths(spectrum: object) -> None:
    if isinstance(spectrum, Mapping) and "file" in spectrum:
        raise CaseError(
            {"file": "A server reads no paths. Upload the file as a spectrum, and give that id."}
        )


def summary(spectrum: loading.Spectrum) -> str:
    peak = f"{spectrum.highest_peak:.6g} {spectrum.unit}"
    if len(spectrum.blocks) == 1:
        loads = f"{spectrum.blocks[0].min:.6g} to {peak}"
    elif spectrum.blocks:
        loads = f"{len(spectrum.blocks):,} blocks, up to {peak}"
    else:
        loads = f"history of {len(spectrum.history):,} values, up to {peak}"
    count = len(spectrum.overloads)
    return f"{loads}, {count} overload{'s' * (count > 1)}" if count else loads
