"""The vertices and edges of a patch, and the tiles that its triangles join into."""

from .joined import JoinedMesh, mesh_of
from .joinings import Join, Joining, joining, read_join
from .mesh import PatchMesh
from .outlines import Outlines, outlines_of
from .shapes import TileShape

__all__ = [
    "Join",
    "JoinedMesh",
    "Joining",
    "Outlines",
    "PatchMesh",
    "TileShape",
    "joining",
    "mesh_of",
    "outlines_of",
    "read_join",
]
