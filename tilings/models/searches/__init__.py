"""Long work. One table holds searches, hunts and finds, and each of these kinds is a proxy model with its own file."""

from .base import Search
from .finds import Find
from .hunts import Hunt
from .set_searches import SetSearch, SupertileCount
from .sweeps import Sweep

__all__ = ["Find", "Hunt", "Search", "SetSearch", "SupertileCount", "Sweep"]
