"""Growth laws. A module here that defines a `GrowthLaw` adds a law kind."""

from fcg.laws.base import GrowthLaw
from fcg.schema import discover

LAWS = discover(__name__, GrowthLaw)
