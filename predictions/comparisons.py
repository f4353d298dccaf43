"""Running one prediction's case under every model that applies."""

from django.db import transaction

from fcg import Case
from fcg.comparison import alternatives
from predictions import running, submission
from predictions.models import Comparison, Prediction


@transaction.atomic
def compare(source: Prediction) -> Comparison:
    cases, left_out = alternatives(Case.parse(source.case))
    comparison = Comparison.objects.create(
        owner=source.owner,
        name=source.name,
        left_out=[{"model": label, "reason": reason} for label, reason in left_out.items()],
    )
    for case in cases:
        submission.enqueue(source.owner, case, comparison)
    return comparison


def cancel(comparison: Comparison) -> None:
    for prediction_id in comparison.predictions.values_list("pk", flat=True):
        running.cancel(Prediction, prediction_id)
