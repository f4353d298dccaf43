"""Work that can be shared out: independent items, and then one step that joins their rows."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, Generic, TypeVar

from fcg.errors import CaseError
from fcg.growth.fronts import run
from fcg.growth.outcome import Outcome
from fcg.growth.run import Progress
from fcg.interaction import Interaction
from fcg.schema import Document
from fcg.setting import Setting

Answer = TypeVar("Answer", bound=Document, covariant=True)
Rows = Mapping[int, Any]


class Work(ABC, Generic[Answer]):
    """Any process can build the same work from its document, and gets the same rows."""

    @abstractmethod
    def items(self, report: Progress) -> Sequence[int]:
        """What is left to evaluate, after any preparation."""

    @abstractmethod
    def evaluate(self, item: int, report: Progress) -> Any:
        """One item's row, as JSON data."""

    @abstractmethod
    def finish(self, rows: Rows, report: Progress) -> Answer: ...

    def evaluate_all(self, items: Sequence[int], report: Progress) -> dict[int, Any]:
        return {
            item: self.evaluate(item, part(report, done / len(items), (done + 1) / len(items)))
            for done, item in enumerate(items)
        }

    def complete(self, report: Progress, known: Rows | None = None) -> Answer:
        """Evaluate whatever is not known, and finish."""
        known = known or {}
        left = [item for item in self.items(part(report, 0, 0.1)) if item not in known]
        rows = self.evaluate_all(left, part(report, 0.1, 0.9))
        return self.finish({**known, **rows}, part(report, 0.9, 1))


def part(report: Progress, start: float, end: float) -> Progress:
    return lambda done: report(start + (end - start) * done)


def run_varied(
    setting: Setting, interaction: Interaction, report: Progress, scale: float = 1, **changes: Any
) -> Outcome:
    """Run a setting with its loads scaled and some fields changed. If that takes it out of the
    model's scope, CaseError."""
    varied = replace(setting, loads=setting.loads.scaled(scale), **changes)
    for path, message in interaction.conflicts(varied):
        where = (
            f"With the loads × {scale:.4g} and an initial crack of {varied.initial_crack:.4g} mm"
        )
        raise CaseError({path: f"{where}: {message}"})
    return run(varied, interaction, report)
