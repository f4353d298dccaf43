"""Cracked bodies. A module here that defines a `Geometry` adds a specimen kind."""

from fcg.geometries.base import Geometry
from fcg.schema import discover

GEOMETRIES = discover(__name__, Geometry)
