"""What all the steps of a recipe have."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from ..algebra import Factor
from ..model import TileSet, write_label
from ..progress import ProgressCallback, ignore_progress, remembered
from .diagrams import Diagram


@dataclass(frozen=True)
class Step(ABC):
    """One level of substitution, with the breakdowns of a class on the sides of its supertiles."""

    prototiles: TileSet
    factor: Factor
    words: tuple[str, ...]

    @property
    def label(self) -> str:
        """The label of the class whose breakdowns its supertiles have."""
        return write_label(self.prototiles, self.factor, self.words)

    @property
    def is_plain(self) -> bool:
        """Whether it is a single rule."""
        return False

    @property
    def is_random(self) -> bool:
        """Whether some tile has a choice. To take all the results of a prototile is no choice if it has only one."""
        return not self.is_plain and self.diagram().has_choices

    @property
    def entropy(self) -> float:
        """The entropy of the choices, in bits for each tile, in the limit of many levels.

        It is an upper bound on the entropy of the tiling, since different choices may give the same tiles.
        With tile frequencies f and entropies H of the prototiles' choices it is f·H / (λ² - 1), since a patch
        has λ² times the tiles of the level above.
        """
        diagram, growth = self.diagram(), self.factor.value**2
        # Adding the identity damps a matrix that only cycles.
        limit = np.linalg.matrix_power((diagram.mean_tiles / growth + np.eye(len(diagram.variants))) / 2, 2**12)
        tiles = limit[:, : len(self.prototiles)].sum(axis=1)
        return float(diagram.entropies @ tiles / tiles.sum() / (growth - 1))

    def diagram(self, report: ProgressCallback = ignore_progress) -> Diagram:
        """The step as a decision diagram, which is built once."""
        return _diagram(self, report=report)

    @abstractmethod
    def _build(self, report: ProgressCallback) -> Diagram: ...


@remembered(128)
def _diagram(step: Step, *, report: ProgressCallback) -> Diagram:
    return step._build(report)
