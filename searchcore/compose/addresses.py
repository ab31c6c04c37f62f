"""Steps and recipes as the text of an address. docs/reference/recipes.md specifies it.

A step is a class label and then, each after a `~`, its results for every prototile, or the one word `edges`.
"""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple
from urllib.parse import parse_qsl, urlencode, urlsplit

from ..errors import InputError, blame, quote
from ..model import Rule, classic, is_famous, read_label, representative, shapes, tidy_label
from ..parsing import is_word, member, parse_whole, read_fields, write_weight
from .edgewise import EdgeByEdge
from .frames import ALL
from .mixtures import RandomSubstitution
from .recipes import MAX_STEPS, Recipe
from .steps import Step

EDGES = "edges"
OPTIONS = ("order", "seed", "prototile", "star", "level", "flips")
# An address may also say how to draw.
STYLE_KEYS = (
    "title",
    "size",
    "colour",
    "arrows",
    "outlines",
    "outline_levels",
    "join",
    "palette",
    "background",
    "line",
    "line_colour",
    "lines_only",
    "ancestor",
    "sheet",
    "kerf",
    "merge",
    "sliver",
    "loose",
)
FRAME_KEYS = ("fill", "edge", "tiles", "trim", "move", "centre", "turn")
PANEL_KEYS = ("colours", "lines")  # The Download panel's form has these beside the keys of a style.
USUAL_TILES = 4_000  # A recipe that names no level gets the largest with at most this many.


class StepText(NamedTuple):
    """A step with its weights still as text, which may be wrong. A form can hold it either way."""

    label: str
    results: Sequence[Mapping[str, str] | None] | None  # for each prototile, or None for all; None for edges

    @staticmethod
    def of(step: Step) -> "StepText":
        """The text of a step, which must be on the representative of its marking."""
        if representative(step.prototiles) != step.prototiles or (label := step.label) != tidy_label(label):
            raise InputError("Only rules on the representative arrows have names. `identify` brings a rule there.")
        if not isinstance(step, RandomSubstitution):
            return StepText(label, None)
        return StepText(label, [{s: write_weight(w) for s, w in listed or ()} or None for listed in step.results])

    @staticmethod
    def read(text: str) -> "StepText":
        """A step as it stands in an address, or the name of a classic. Only its label is checked."""
        if is_famous(text):
            known = classic(text)
            text = "~".join([known.label, *known.signatures])
        label, *parts = text.strip().split("~")
        label = tidy_label(label)
        if len(parts) == 1 and is_word(parts[0], EDGES):
            return StepText(label, None)
        size = len(read_label(label)[0])
        if len(parts) not in (0, size):
            raise InputError(f"After the label come results for each of the {size} prototiles, not for {len(parts)}.")
        return StepText(label, [_read_results(part) for part in parts or [ALL] * size])

    def __str__(self) -> str:
        if self.results is None:
            return f"{self.label}~{EDGES}"
        parts = [
            ALL if listed is None else ",".join(s if w == "1" else f"{s}:{w}" for s, w in listed.items())
            for listed in self.results
        ]
        return "~".join([self.label, *parts])

    def step(self) -> Step:
        """The step itself, with its results and weights checked."""
        if self.results is None:
            return EdgeByEdge(self.label)
        return RandomSubstitution(self.label, [ALL if listed is None else listed for listed in self.results])


def make_steps(spellings: Sequence[StepText | str]) -> list[Step]:
    """Checked steps from their text. An error says which step is wrong."""
    if len(spellings) > MAX_STEPS:
        raise InputError(f"A recipe has at most {MAX_STEPS} steps.", "steps")
    steps = []
    for number, each in enumerate(spellings, 1):
        try:
            steps.append((StepText.read(each) if isinstance(each, str) else each).step())
        except InputError as error:
            raise InputError(f"Step {number}: {error}", "steps") from None
    return steps


def make_recipe(steps: Sequence[Rule | Step], options: Mapping[str, str]) -> Recipe:
    """A recipe whose other fields are text. Those that are missing or blank take their defaults."""

    def whole(name: str) -> int:
        with blame(name):
            return parse_whole(options.get(name, "").strip() or "0", f"The {name}")

    def prototile() -> int:
        """By its position, or by its angles and perhaps its scale."""
        text = options.get("prototile", "")
        if not steps or len(re.findall("[0-9]+", text.partition("@")[0])) != 3:
            return 0 if star else whole("prototile")
        with blame("prototile"):
            triangles = shapes(steps[0].prototiles)
            return triangles.index(member(triangles[0].n, triangles, text))

    # A form that offers a star beside the prototiles sends both.
    star = options.get("star", "").strip() if options.get("prototile", "") in ("", "star") else None

    def at(level: int) -> Recipe:
        order, flips = options.get("order", "").strip().lower() or "repeat", options.get("flips", "")
        return Recipe(steps, level, prototile(), order=order, seed=whole("seed"), flips=flips, star=star)

    if options.get("level", "").strip():
        return at(whole("level"))
    top = at(0)
    return at(top.deepest if top.order == "once" else max(1, top.level_within(USUAL_TILES)))


def write_query(recipe: Recipe) -> str:
    """The query of the recipe's address. It names every field on which the tiling rests."""
    fields = [("step", str(StepText.of(step))) for step in recipe.steps]
    return urlencode([*fields, *recipe.options.items()], safe=",:~/")


def split_address(text: str) -> tuple[list[str], dict[str, str]]:
    """The steps and other fields in the address of a composition or a rule. Any other text is one step."""
    try:
        address = urlsplit(text.strip().strip("<>\"'"))
    except ValueError:
        raise InputError(f"{quote(text)} is not an address.") from None
    # The page of a rule writes `stars` for the page of its vertex stars.
    known = ("step", *OPTIONS, *FRAME_KEYS, *STYLE_KEYS, *PANEL_KEYS, "stars")
    fields = read_fields(parse_qsl(address.query), known)
    return [value for key, value in fields if key == "step"] or [text], from_panel(dict(fields))


def from_panel(fields: Mapping[str, str]) -> dict[str, str]:
    """The fields of the Download panel's form in the keys of a style.

    >>> from_panel({"palette": "gold", "colours": "red, blue", "lines": "off"})
    {'palette': 'red, blue', 'line': 'none'}
    """
    options = {key: text for key, text in fields.items() if key not in PANEL_KEYS}
    if fields.get("colours", "").strip():
        options["palette"] = fields["colours"]
    return options | {"off": {"line": "none"}, "only": {"lines_only": "on"}}.get(fields.get("lines", ""), {})


def _read_results(text: str) -> dict[str, str] | None:
    if is_word(text, ALL):
        return None
    pairs = [item.partition(":") for item in text.split(",") if item.strip()]
    results = {signature.strip().lower(): weight if colon else "1" for signature, colon, weight in pairs}
    if len(results) < len(pairs):
        raise InputError(f"{quote(text)} lists a result twice. List it once, with a weight after a colon.")
    return results
