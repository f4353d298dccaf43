"""Who may read a prediction besides its owner."""

from collections.abc import Iterable

from django.contrib.auth.models import User

from fcg import CaseError
from fcg.errors import shown
from predictions.models import Prediction


def reader_names(prediction: Prediction) -> list[str]:
    return list(prediction.readers.order_by("username").values_list("username", flat=True))


def share_with(prediction: Prediction, names: Iterable[str]) -> None:
    """Exactly these users, so an empty list takes it back from all."""
    wanted = set(names)
    users = list(User.objects.filter(username__in=[name for name in wanted if name.isprintable()]))
    if unknown := sorted(wanted - {user.username for user in users}):
        raise CaseError({"readers": f"There is no user named {shown(unknown[0])}."})
    prediction.readers.set(user for user in users if user.pk != prediction.owner_id)
