"""Moving exact points."""

from searchcore.algebra.points import zeta


def put_down(point, corners):
    """The isometry that takes the first corner to 0, the second onto the real axis, and the third above it."""
    n, base, apex = point.n, complex(corners[1] - corners[0]), complex(corners[2] - corners[0])
    direction = max(range(2 * n), key=lambda k: (base * complex(zeta(n, -k))).real)
    turned = (point - corners[0]) * zeta(n, -direction)
    return turned if (apex / base).imag > 0 else turned.conjugate()
