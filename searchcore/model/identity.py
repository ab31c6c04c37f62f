"""From a rule to its permanent name, and back."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from ..algebra import Factor
from ..errors import InputError, quote
from .arrows import all_differ
from .edges import MAX_KINDS
from .labels import read_label, write_label
from .markings import representative, representative_orders
from .patches import Patch
from .prototiles import Prototile, Relabelling, relabellings
from .rules import Rule
from .tile_sets import TileSet
from .tiles import Tile
from .triangles import at_fixed_scale
from .verifier import checked_breakdowns, side_breakdowns, verify


def identify(rule: Rule) -> tuple[str, Rule]:
    """The label of a rule's class, and the same rule on the representative of its marking.

    The prototiles come into the order and the scale of their set. An unsound rule raises `InputError` with its fault.

    >>> rule = named_rule("n5-1.1.3pmp-1.2.2ppm-f0.1-B.ab", ["3g0", "n0g0"])
    >>> identify(rule)[0]
    'n5-1.1.3pmp-1.2.2ppm-f0.1-B.ab'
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
def named_result(prototiles: TileSet, factor: Factor, words: tuple[str, ...], supertile: int, signature: str) -> Patch:
    """The patch of a signature, if it is a result with these breakdowns."""
    patch, triangle = Patch.from_signature(prototiles, signature), prototiles[supertile].triangle
    if not (sides := checked_breakdowns(patch, factor, supertile)):
        raise InputError(f"{quote(signature)} is no result for {triangle} at the factor {factor}.")
    wanted = dict(zip(prototiles.kinds, words, strict=True))
    for kind, word in zip(prototiles[supertile].edges, sides, strict=True):
        if word != wanted[kind]:
            raise InputError(
                f"The result {quote(signature)} for {triangle} is not of this class: "
                f"its breakdown of {kind.letter} is {word}, not {wanted[kind]}."
            )
    return patch


def sound(rule: Rule) -> Rule:
    """The rule itself, if it passes the verifier. Otherwise `InputError` names its fault."""
    if fault := verify(rule):
        raise InputError(f"The rule is not sound. {fault}")
    return rule


def words_of(rule: Rule) -> tuple[str, ...]:
    """The breakdowns of a sound rule, one for each kind of edge."""
    words = {
        kind: word
        for j, patch in enumerate(rule.patches)
        for kind, word in zip(rule.prototiles[j].edges, side_breakdowns(patch, rule.factor, j), strict=True)
    }
    return tuple(words[kind] for kind in rule.prototiles.kinds)


def on_representative(rule: Rule) -> Rule:
    """A sound rule on the representative of its marking. One that is there already keeps its tiles as they are."""
    return next(forms(rule))


def forms(rule: Rule) -> Iterator[Rule]:
    """Every way to bring a sound rule to the representative of its marking, with repeats.

    There are several where the marking has symmetries. They are the same substitution, under different names.
    """
    ranks = sorted(range(len(rule.prototiles)), key=lambda j: rule.prototiles[j].triangle)
    given = TileSet(rule.prototiles[j] for j in ranks)
    if not all_differ(given):
        raise InputError("The rule is sound, but it has one prototile twice, and such sets have no classes or labels.")
    if len(given.kinds) > MAX_KINDS:
        raise InputError(f"The rule is sound, but it has {len(given.kinds)} kinds of edges; a label holds {MAX_KINDS}.")
    wanted = representative(given)
    for exchanged in representative_orders(given):
        order = [ranks[j] for j in exchanged]
        for chosen in _relabellings([rule.prototiles[j] for j in order], wanted):
            yield _moved(rule, dict(zip(order, chosen, strict=True)), wanted)


def _moved(rule: Rule, relabelled: dict[int, Relabelling], wanted: TileSet) -> Rule:
    """Renaming or reversing a kind moves no tile, but relabelling a prototile turns its supertile over."""
    position = {j: i for i, j in enumerate(relabelled)}
    patches = []
    for j, order in relabelled.items():
        tiles = (tile.relabelled(relabelled[tile.prototile]) for tile in rule.supertile_from(j, order))
        patches.append(Patch(wanted, tuple(Tile(position[tile.prototile], tile.vertices) for tile in tiles)))
    # Signatures know nothing of the scale, and put the tiles into their fixed order.
    scaled = representative(TileSet.of(at_fixed_scale(wanted.triangles), wanted.marking))
    signatures = Rule(rule.factor, tuple(patches)).signatures
    moved = Rule(rule.factor, tuple(Patch.from_signature(scaled, signature) for signature in signatures))
    vars(moved)["signatures"] = signatures  # which spares working them out again
    return moved


def _relabellings(given: Sequence[Prototile], wanted: TileSet) -> Iterator[list[Relabelling]]:
    """Relabellings that, with the kinds renamed or reversed, give the wanted marks. Tiles stay put first."""
    options = [list(_matches(*pair)) for pair in zip(given, wanted, strict=True)]

    def extend(chosen: dict[int, Relabelling], renamed: dict[int, int]) -> Iterator[list[Relabelling]]:
        fitting = {
            j: [(order, needs) for order, needs in each if all(renamed.get(k, v) == v for k, v in needs.items())]
            for j, each in enumerate(options)
            if j not in chosen
        }
        if not fitting:
            yield [chosen[j] for j in range(len(given))]
            return
        j = min(fitting, key=lambda j: len(fitting[j]))
        for order, needs in fitting[j]:
            yield from extend(chosen | {j: order}, renamed | needs)

    return extend({}, {})


def _matches(given: Prototile, wanted: Prototile) -> Iterator[tuple[Relabelling, dict[int, int]]]:
    """Each symmetry of a triangle that can give it the wanted marks, and the signed edge that each kind must become."""
    for order in sorted(relabellings(given.triangle)):
        pairs = zip(given.relabelled(order), wanted.signed_edges, strict=True)
        needs = {(abs(old), new if old > 0 else -new) for old, new in pairs}
        plain_stay_plain = [given.edges[i].plain for i in order] == [kind.plain for kind in wanted.edges]
        if plain_stay_plain and len(needs) == len(dict(needs)):
            yield order, dict(needs)
