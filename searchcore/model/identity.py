"""From a rule to its permanent name, and back."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import permutations

from ..algebra import Factor, Point, zeta
from ..errors import InputError, quote
from .arrows import Choice, exchanges, ordered_representative, representative, twins_differ
from .breakdowns import letter
from .labels import read_label, write_label
from .patches import Patch
from .prototiles import Prototile, check_twins, lengths_in_use, shapes
from .rules import Rule
from .tiles import Tile
from .verifier import checked_breakdowns, side_breakdowns, verify

Relabelling = tuple[int, ...]  # the old vertices that become V0, V1 and V2


def identify(rule: Rule) -> tuple[str, Rule]:
    """The label of a rule's class, and the same rule on the representative of its arrow choice.

    The prototiles come into the order of their set. An unsound rule raises `InputError` with its fault.
    """
    rule = on_representative(sound(rule))
    return write_label(rule.prototiles, rule.factor, words_of(rule)), rule


def named_rule(label: str, signatures: Sequence[str]) -> Rule:
    """The rule with this class label and one signature for each prototile. It is verified, and needs no search."""
    prototiles, factor, words = read_label(label)
    if isinstance(signatures, str) or len(signatures) != len(prototiles):
        raise InputError(f"A rule of this class has {len(prototiles)} signatures, one for each prototile.")
    return Rule(factor, tuple(named_result(prototiles, factor, words, *each) for each in enumerate(signatures)))


@lru_cache(maxsize=4096)
def named_result(prototiles: Choice, factor: Factor, words: tuple[str, ...], supertile: int, signature: str) -> Patch:
    """The patch of a signature, if it is a result with these breakdowns."""
    patch, triangle = Patch.from_signature(prototiles, signature), prototiles[supertile].triangle
    if not (sides := checked_breakdowns(patch, factor, supertile)):
        raise InputError(f"{quote(signature)} is no result for {triangle} at the factor {factor}.")
    wanted = dict(zip(lengths_in_use(shapes(prototiles)), words, strict=True))
    for k, word in zip(triangle.lengths, sides, strict=True):
        if word != wanted[k]:
            raise InputError(
                f"The result {quote(signature)} for {triangle} is not of this class: "
                f"its breakdown of {letter(k)} is {word}, not {wanted[k]}."
            )
    return patch


def sound(rule: Rule) -> Rule:
    if fault := verify(rule):
        raise InputError(f"The rule is not sound. {fault}")
    return rule


def words_of(rule: Rule) -> tuple[str, ...]:
    """The breakdowns of a sound rule, from the shortest length."""
    words = {
        k: word
        for j, patch in enumerate(rule.patches)
        for k, word in zip(rule.prototiles[j].triangle.lengths, side_breakdowns(patch, rule.factor, j), strict=True)
    }
    return tuple(words[k] for k in sorted(words))


def on_representative(rule: Rule) -> Rule:
    """Reversing the arrows on a length moves no tile, but relabelling a prototile turns its supertile over."""
    order = sorted(range(len(rule.prototiles)), key=lambda j: rule.prototiles[j].triangle)
    given = [rule.prototiles[j] for j in order]
    check_twins(shapes(given))
    if not twins_differ(given):
        raise InputError("The rule is sound, but it has one prototile twice, and such sets have no classes or labels.")
    wanted = representative(given)
    exchanged = next(
        each for each in exchanges(shapes(given)) if ordered_representative([given[j] for j in each]) == wanted
    )
    order, given = [order[j] for j in exchanged], [given[j] for j in exchanged]
    relabellings = dict(zip(order, _relabellings(given, wanted), strict=True))
    patches = []
    for j in order:
        corners = [rule.factor.point * rule.prototiles[j].triangle.vertices[i] for i in relabellings[j]]
        tiles = []
        for tile in rule.patches[j].tiles:
            v0, v1, v2 = (_put_down(tile.vertices[i], corners) for i in relabellings[tile.prototile])
            tiles.append(Tile(order.index(tile.prototile), (v0, v1, v2)))
        patches.append(Patch.from_signature(wanted, Patch(wanted, tuple(tiles)).signature))
    return Rule(rule.factor, tuple(patches))


def _put_down(point: Point, corners: Sequence[Point]) -> Point:
    """The isometry that takes the first corner to 0, the second onto the real axis, and the third above it."""
    n, base, apex = point.n, complex(corners[1] - corners[0]), complex(corners[2] - corners[0])
    direction = max(range(2 * n), key=lambda k: (base * complex(zeta(n, -k))).real)
    turned = (point - corners[0]) * zeta(n, -direction)
    return turned if (apex / base).imag > 0 else turned.conjugate()


def _relabellings(given: Sequence[Prototile], wanted: Choice) -> list[Relabelling]:
    """Relabellings that, with some lengths reversed, give the wanted arrows. Tiles stay as they are if they can."""
    options = [list(_matches(*pair)) for pair in zip(given, wanted, strict=True)]

    def extend(chosen: dict[int, Relabelling], reversed_: dict[int, bool]) -> dict[int, Relabelling] | None:
        fitting = {
            j: [(order, needs) for order, needs in each if all(reversed_.get(k, v) == v for k, v in needs.items())]
            for j, each in enumerate(options)
            if j not in chosen
        }
        if not fitting:
            return chosen
        j = min(fitting, key=lambda j: len(fitting[j]))
        attempts = (extend(chosen | {j: order}, reversed_ | needs) for order, needs in fitting[j])
        return next(filter(None, attempts), None)

    found = extend({}, {})
    assert found, "the representative belongs to the same choice"
    return [found[j] for j in range(len(given))]


def _matches(given: Prototile, wanted: Prototile) -> Iterator[tuple[Relabelling, dict[int, bool]]]:
    """Each symmetry of a triangle that can give it the wanted arrows, and which lengths that must reverse."""
    triangle, old, new = given.triangle, given.arrows or "", wanted.arrows or ""
    for order in permutations(range(3)):
        if tuple(triangle.angles[i] for i in order) == triangle.angles:
            mirror = order[1] != (order[0] + 1) % 3
            needs = {(triangle.lengths[side], (old[i] != new[side]) != mirror) for side, i in enumerate(order)}
            if len(needs) == len(dict(needs)):
                yield order, dict(needs)
