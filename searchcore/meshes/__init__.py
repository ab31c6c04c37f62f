"""The vertices and edges of a patch, and the tiles that its triangles join into."""

from .joined import JoinedMesh, mesh_of
from .joinings import Join, Joining, joining, read_join
from .mesh import Mesh

__all__ = ["Join", "JoinedMesh", "Joining", "Mesh", "joining", "mesh_of", "read_join"]
