"""Load-interaction models. A module here that defines an `Interaction` adds a kind."""

from fcg.interaction.base import Interaction
from fcg.schema import discover

INTERACTIONS = dict(sorted(discover(__name__, Interaction).items(), key=lambda item: item[1].rank))
