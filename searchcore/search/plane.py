"""The geometry of the `backtrack` method: exact tests on points and triangles, remembered once made."""

from functools import lru_cache

from ..algebra import Point, degree, zeta

BYTES_PER_ANSWER = 2_000  # with its share of the points and tiles that it refers to

Outline = tuple[int, ...]  # a triangle's numbered corners, anticlockwise


class Plane:
    """Numbers points, so that they are cheap to compare, and tests triangles made of them."""

    def __init__(self, memory: int) -> None:
        self.points: list[Point] = []
        self._floats: list[complex] = []
        self._numbers: dict[Point, int] = {}
        self._error = 0.0  # bounds that of any cross product of the floats
        self.capacity = memory // BYTES_PER_ANSWER
        self.meet_properly = lru_cache(maxsize=self.capacity)(self._meet_properly)
        self.side_under = lru_cache(maxsize=self.capacity // 8)(self._side_under)
        self._exact_turn = lru_cache(maxsize=self.capacity // 2)(self._compute_turn)

    def number(self, point: Point) -> int:
        """The number of a point, which gets one if it is new."""
        if point not in self._numbers:
            self._numbers[point] = len(self.points)
            self.points.append(point)
            self._floats.append(complex(point))
            # A coordinate is at most the sum of the coefficients, and errs by under 2^-46 of that.
            self._error = max(self._error, 2.0**-40 * sum(map(abs, point.coefficients)) ** 2)
        return self._numbers[point]

    def turn(self, a: int, b: int, c: int) -> int:
        """1 if c lies to the left of the line from a to b, -1 to the right, 0 on it."""
        if c in (a, b):
            return 0
        start = self._floats[a]
        cross = ((self._floats[b] - start).conjugate() * (self._floats[c] - start)).imag
        if abs(cross) > self._error:
            return 1 if cross > 0 else -1
        return self._exact_turn(a, b, c)

    def contains(self, triangle: Outline, point: int) -> bool:
        """Boundary included."""
        a, b, c = triangle
        return self.turn(a, b, point) >= 0 and self.turn(b, c, point) >= 0 and self.turn(c, a, point) >= 0

    def _side_under(self, triangle: Outline, start: int, end: int) -> int | None:
        """The side, numbered by the opposite corner, on whose line both points lie."""
        for side in range(3):
            a, b = triangle[(side + 1) % 3], triangle[(side + 2) % 3]
            if self.turn(a, b, start) == 0 == self.turn(a, b, end):
                return side
        return None

    def _meet_properly(self, one: Outline, other: Outline) -> bool:
        """Whether two triangles have nothing in common but whole edges and corners."""
        if not (self._separates(one, other) or self._separates(other, one)):
            return False
        pairs = ((one, other), (other, one))
        return not any(p not in a and self.contains(a, p) for a, b in pairs for p in b)

    def _separates(self, one: Outline, other: Outline) -> bool:
        a, b, c = one
        return any(all(self.turn(p, q, r) <= 0 for r in other) for p, q in ((a, b), (b, c), (c, a)))

    def _compute_turn(self, a: int, b: int, c: int) -> int:
        u, v = self.points[b] - self.points[a], self.points[c] - self.points[a]
        cross = (_conjugate(u) * v - u * _conjugate(v)).coefficients  # 2i times the cross product
        if not any(cross):
            return 0
        import mpmath  # Slow to load, and hardly ever needed.

        # Its norm is at least 1 and its conjugates are at most `size`, which says how many bits will do.
        size, context = sum(map(abs, cross)), mpmath.mp.clone()
        context.prec = degree(u.n) * size.bit_length() + 64
        return int(context.sign(sum(c * context.sinpi(context.mpf(k) / u.n) for k, c in enumerate(cross))))


def _conjugate(point: Point) -> Point:
    """Reversing the coefficients multiplies the conjugate by ζ^(degree - 1)."""
    return Point(point.n, point.coefficients[::-1]) * zeta(point.n, 1 - degree(point.n))
