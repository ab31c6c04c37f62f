"""Abelian groups by generators and relations, and what an endomorphism leaves of them in the end."""

from collections.abc import Iterable, Sequence

from flint import fmpq_mat, fmpz_mat, fmpz_poly

from ..progress import ProgressCallback, ignore_progress

Terms = Iterable[tuple[int, int]]  # generators with their coefficients
Sum = dict[int, int]


class Presentation:
    """A group, with few generators left: each relation that has a coefficient ±1 does away with one."""

    def __init__(self, size: int, relations: Iterable[Terms], report: ProgressCallback = ignore_progress) -> None:
        self._values: list[Sum] = [{generator: 1} for generator in range(size)]
        self._users = {generator: {generator} for generator in range(size)}  # whose values may hold each one left
        # Short relations go first, or the values grow long and lose their coefficients ±1.
        waiting, longest = relations, 2
        while longest <= 2 * len(self._users):
            left = len(self._users)
            waiting = {frozenset(rest.items()) for terms in waiting if (rest := self._use(terms, longest, report))}
            if len(self._users) == left:
                longest *= 2
        self.generators = list(self._users)
        self.relations = _basis([self.coordinates(terms) for terms in waiting])

    def coordinates(self, terms: Terms) -> list[int]:
        """A sum of the first generators, in those that are left."""
        reduced = self._reduced(terms)
        return [reduced.get(generator, 0) for generator in self.generators]

    def _reduced(self, terms: Terms) -> Sum:
        total: Sum = {}
        for generator, times in terms:
            _add(total, self._values[generator], times)
        return total

    def _use(self, terms: Terms, longest: int, report: ProgressCallback) -> Sum:
        """Eliminate a generator by a relation, or else return what the relation still says."""
        report()
        relation = self._reduced(terms)
        units = [generator for generator, times in relation.items() if abs(times) == 1]
        if not units or len(relation) > longest:
            return relation
        generator = min(units, key=lambda generator: len(self._users[generator]))
        users = [user for user in self._users.pop(generator) if generator in self._values[user]]
        for user in users:
            _add(self._values[user], relation, -self._values[user][generator] * relation[generator])
        for other in relation.keys() - {generator}:
            self._users[other].update(users)
        return {}


def eventual_range(relations: fmpz_mat, action: fmpz_mat) -> tuple[fmpz_poly, tuple[int, ...]]:
    """The characteristic polynomial over Q, and the invariant factors of the torsion that no power kills.

    The relations are independent rows, and row i of the action is the image of generator i.
    """
    if not relations.nrows():
        return action.charpoly(), ()
    # The torsion is S / R, where S has the integer points in the span of the relations R. All below is in S's basis.
    inner = _basis(relations.transpose().tolist()).transpose()
    span = _integral(inner.solve(relations))
    restricted = _integral((span * span.transpose()).solve(span * (span * action).transpose())).transpose()
    image = restricted**0
    while (smaller := _basis((image * restricted).tolist() + inner.tolist())) != image:
        image = smaller
    smith = _integral(inner * image.inv()).snf()
    factors = (int(smith[i, i]) for i in range(smith.nrows()))
    return action.charpoly() // restricted.charpoly(), tuple(factor for factor in factors if factor > 1)


def _add(total: Sum, other: Sum, times: int) -> None:
    for generator, coefficient in other.items():
        if value := total.get(generator, 0) + times * coefficient:
            total[generator] = value
        else:
            del total[generator]


def _basis(rows: Sequence[Sequence[int]]) -> fmpz_mat:
    """Hermite's basis of the lattice that the rows span."""
    return fmpz_mat([row for row in fmpz_mat(rows).hnf().tolist() if any(row)])


def _integral(matrix: fmpq_mat) -> fmpz_mat:
    numerators, denominator = matrix.numer_denom()
    assert denominator == 1
    return numerators
