"""What the API answers. Counts are decimal strings, since they outgrow JSON's numbers."""

from datetime import datetime
from typing import Any, Generic, Literal, TypeVar

from ninja import Field, Schema
from pydantic import ModelWrapValidatorHandler, model_validator

from searchcore.parsing import read_fields

T = TypeVar("T")

# What the API's page offers to try.
LABEL = "n7-1.2.4pmm-1.3.3ppp-2.2.3ppm-f1.1-BA.CBA.CBC"
SIGNATURES = "b8g2900.a83h2820.6h0wn24060"
RECIPE = {"format": "tilings-recipe/1", "steps": [{"class": LABEL, "results": "all"}], "level": 2, "seed": "7"}

_TILES = (
    "special, all, half-rhombs, or triangles such as `1,1,3 1,2,2@1/a2`. "
    "An object with `n`, `edges` and `prototiles`, as in a rule file, asks for just that marking."
)
_KINDS = "The most kinds of edge that one length may have."
_PLAIN = "Whether a kind of edge may be plain, which is to have no arrow."
_CAVEAT = "What had to be changed or set aside to read the file, such as tiles that were turned over."
_NOTE = "What must be said before the answer, such as that no standard arrows exist."
_UNCHANGED = "After pause, resume or cancel: why that has changed nothing, if it has not."
_OVER_QUOTA = "Whether the time that is `spent` is its owner's quota, and not its own budget."
_MARKING = "The only marking that is searched, if one was given: each side's sign, after the letter of its kind."


class Listing(Schema, Generic[T]):
    """One page of a list."""

    count: int = Field(description="The number of items on all pages together.")
    items: list[T]


class Problem(Schema):
    """The body of every error."""

    detail: str = Field(description="What is wrong.")


class Class(Schema):
    """A class of rules: all those with the same prototiles, marking, factor and edge breakdowns."""

    label: str
    n: int
    factor: list[int] = Field(description="The inflation factor, by its coefficients of a_1, a_2, ….")
    prototiles: list[list[int]] = Field(description="The angles of each prototile, in multiples of π/n.")
    arrows: list[str]
    marking: str = Field(description="Each side's sign, after the letter of its kind unless each length has just one.")
    tile_set: dict[str, Any] = Field(description="`n`, `edges` and `prototiles` as in a rule file.")
    standard: bool
    directions: str | None = Field(description="preserves or reverses, if it is standard.")
    breakdowns: dict[str, str] = Field(description="The word of each kind of edge, by its letter.")
    results: list[str] | None = Field(description="The number of results for each prototile, if it is counted.")
    rules: str | None = Field(description="Null only in a list that asks for classes that are not `counted`.")


class FoundRule(Schema):
    """A rule of the finder. The other rules of its class have not been counted."""

    label: str
    n: int
    factor: list[int]
    factor_value: float
    tiles: int = Field(description="In all its supertiles.")
    star: str | None = Field(description="A vertex star from which a tiling with n-fold symmetry grows.")
    page: str = Field(description="The path of its page. With `rule.json` after it, that is its file.")


class Coverage(Schema):
    """How far a list can be trusted."""

    state: Literal["complete", "partial", "not searched"]
    text: str = Field(description="For which tile sets and markings that holds, and what is missing.")


class PassingRule(Schema):
    """A rule with what is known of it. Null is "not known"."""

    label: str
    signatures: list[str]
    star: str | None = Field(description="Its most symmetric vertex star.")
    symmetric: bool | None
    primitive: bool | None
    space_order: int | None
    h1_rank: int | None
    h2_rank: int | None
    h2_unimodular: bool | None


class Line(Schema):
    """What one line names."""

    text: str
    label: str | None
    signatures: list[str]
    rules: str | None = Field(description="In its class, if the catalogue has that.")
    error: str | None


class Peaks(Schema):
    """Bragg peaks. A wave vector, in waves for each unit of length, is its indices times the basis."""

    basis: list[tuple[float, float]]
    indices: list[list[int]]
    wave_vectors: list[tuple[float, float]]
    intensities: list[float]


class Classes(Listing[Class]):
    """One page of the classes that pass the filters."""

    analysed: dict[str, int] | None = Field(
        description="Given with a filter on analyses: how many classes are analysed `in_full`, how many "
        "are `sampled` by `sample` rules, how many are `waiting`, and how many are `uncounted`."
    )
    notes: list[str] = Field(description="Notes on factors that round to a bound but lie outside it.")
    coverage: Coverage
    found: list[FoundRule] = Field(description="The finder's rules that pass, in classes that are not counted.")


class Analysis(Schema):
    """The analysis of a rule, or the share of it that is done."""

    done: bool
    share: float
    error: str | None = None
    analysis: dict[str, Any] | None = Field(None, description="As `tilings analyse --json` writes it.")


class Tile(Schema):
    """A prototile in its place, with exact vertices."""

    prototile: int
    vertices: list[list[int]] = Field(description="The images of V0, V1, V2, by their coefficients of 1, ζ, ζ², ….")


class Result(Schema):
    """One way to fill an inflated prototile with tiles."""

    prototile: int
    position: str = Field(description="The result's position in this release. Its signature is permanent.")
    signature: str
    tiles: list[Tile]


class Results(Schema):
    """One page of a prototile's results in a class."""

    count: str
    items: list[Result]


class Search(Schema):
    """What a search asks, its state and its totals."""

    note: str | None = Field(None, description=_NOTE)
    unchanged: str | None = Field(None, description=_UNCHANGED)
    id: int
    n: int
    factor: list[int]
    factor_text: str
    factor_value: float
    prototiles: list[list[int]]
    tiles: str = Field(description="The triangles with their scales, as a new search takes them.")
    arrows: str
    kinds: int = Field(description=_KINDS)
    plain: bool = Field(description=_PLAIN)
    marking: str | None = Field(description=_MARKING)
    supertile: list[int] | None
    method: str
    state: str = Field(description="running, stopped (paused), spent (out of time), cancelled, failed or complete.")
    complete: bool
    reason: str | None = Field(description="Why a complete search has no class.")
    reason_code: str | None = Field(None, description="The kind of that reason, which stays when its wording changes.")
    over_quota: bool = Field(False, description=_OVER_QUOTA)
    error: str | None
    classes: int
    rules: str
    seconds: float
    regions: int
    share_done: float
    regions_per_second: float | None
    seconds_left: list[float] | None = Field(description="A low and a high estimate of the time left.")


class FoundSet(Schema):
    """A smallest set of prototiles that has a rule."""

    prototiles: list[list[int]]
    classes: list[str] = Field(description="The labels of the classes on this tile set.")


class Hunt(Search):
    """A search for the smallest sets of prototiles that have a rule at one factor."""

    most: int
    none_up_to: int = Field(description="No set with this many prototiles or fewer has a rule.")
    finding: str
    sets: list[FoundSet]


class NamedFoundRule(FoundRule):
    """The same with its signatures."""

    signatures: list[str]


class Find(Schema):
    """A run of the finder. Without a rule it proves nothing."""

    unchanged: str | None = Field(None, description=_UNCHANGED)
    id: int
    n: int
    tiles: str
    marking: str | None = Field(description=_MARKING)
    factor: list[int] | None
    max_factor: float | None
    symmetric: bool
    seed: int
    state: str = Field(description="running, stopped (paused), spent (out of time), cancelled, failed, found or ended.")
    error: str | None
    seconds: float
    over_quota: bool = Field(False, description=_OVER_QUOTA)
    budget: float | None = Field(description="The `seconds` at which it runs out of time.")
    attempts: int
    tried: str = Field(description="What has been tried, in some sentences.")
    rule: NamedFoundRule | None


class Sweep(Schema):
    """The searches of every factor up to a bound, and their totals."""

    note: str | None = Field(None, description=_NOTE)
    unchanged: str | None = Field(None, description=_UNCHANGED)
    id: int
    n: int
    max_factor: float = Field(description="Exact: a rounded bound has become the factor that it stood for.")
    sets: str = Field(description="The triangles of its one set, or the size of all its sets.")
    notes: list[str] = Field(description="Notes on factors that round to the bound but lie above it.")
    arrows: str
    kinds: int = Field(description=_KINDS)
    plain: bool = Field(description=_PLAIN)
    marking: str | None = Field(description=_MARKING)
    state: str = Field("", description="As that of a search.")
    waits_for: list[str] = Field([], description="Whose work it waits for, where it has not launched that itself.")
    complete: bool
    cases: int
    done: int
    running: int
    ruled_out: int = Field(description="The cases that the length or substitution matrix excludes.")
    no_standard_arrows: int = Field(0, description="The cases whose set has no standard arrow choice to search.")
    with_rules: int
    classes: int
    searches: list[Search]


class Body(Schema):
    """What a request sends. Its keys are read as those of a query are."""

    @model_validator(mode="wrap")
    @classmethod
    def _read_keys(cls, data: Any, handler: ModelWrapValidatorHandler[Any]) -> Any:
        return handler(dict(read_fields(data.items(), cls.model_fields)) if isinstance(data, dict) else data)


class Budget(Body):
    """What every launch may give: a limit on its time."""

    model_config = {"extra": "forbid"}

    budget: str | float = Field("", description="The time limit of each search: seconds, or a time such as 10min.")


class Markings(Budget):
    """What a search and a sweep may say about the markings to go through."""

    kinds: int | str = Field(1, description=_KINDS)
    plain: bool | str = Field(False, description=_PLAIN)
    marking: str = Field("", description="Search only this marking of the triangles, such as b+c+d+a+b+c-.")


class NewSearch(Markings):
    """A search for all the rules at one factor on one set of prototiles."""

    n: int | str = Field(examples=[7])
    factor: str | int | list[int] = Field(examples=["1+a2"])
    tiles: str | list[list[int]] | dict[str, Any] = Field("special", description=_TILES)
    arrows: str = "all"
    supertile: str | list[int] = ""
    method: str = "regions"


class NewHunt(Budget):
    """A hunt among the sets of up to `most` prototiles, drawn from `tiles`."""

    n: int | str = Field(examples=[7])
    factor: str | int | list[int] = Field(examples=["a2"])
    tiles: str | list[list[int]] = "all"
    arrows: str = "all"
    most: int | str = ""


class NewFind(Budget):
    """A run of the finder, at `factor` or at any irrational factor up to `max_factor`."""

    n: int | str = Field(examples=[7])
    tiles: str | list[list[int]] | dict[str, Any] = Field("special", description=_TILES)
    marking: str = Field("", description="Take only this marking of the triangles.")
    factor: str | int | list[int] = Field("", examples=["3+5a2+6a3"])
    max_factor: float | str = ""
    symmetric: bool | str = Field(False, description="Ask for a rule with global n-fold symmetry.")
    seed: int | str = 0


class NewSweep(Markings):
    """A sweep on the set `tiles`, or on all sets of `subsets` triangles."""

    n: int | str = Field(examples=[7])
    max_factor: float | str = Field(examples=[3.3])
    tiles: str | list[list[int]] | dict[str, Any] = Field("", description=_TILES)
    subsets: int | str = ""
    arrows: str = "all"


class Caption(Body):
    """The text that stands beside a composition in the gallery."""

    title: str = Field(examples=["Three rules at random"])
    note: str = ""


class NewComposition(Caption):
    """A recipe to save, as in a recipe file, with its caption."""

    recipe: dict[str, Any] = Field(examples=[RECIPE])


class Classic(Schema):
    """A tiling that people know by name. Its `slug` works wherever a rule does."""

    name: str
    slug: str
    credit: str
    caution: str | None = Field(description="Where others use its name for another rule.")
    label: str
    signatures: list[str]


class Classics(Schema):
    """All the classics."""

    count: int
    items: list[Classic]


class RulePair(Body):
    """Two rules, each as its name, label or address, or as the JSON of its file."""

    first: str | dict[str, Any] = Field(examples=["penrose-kites"])
    second: str | dict[str, Any] = Field(examples=["tuebingen"])


class Comparison(Schema):
    """Whether two rules give the same tilings: null if neither answer could be proved."""

    same_tilings: bool | None
    why: str


class Reading(Schema):
    """One sound way to read a rule in floats."""

    label: str
    signatures: list[str]
    name: str | None = Field(description="The name of the classic that it is.")
    as_given: bool = Field(description="Whether it follows the file's own order of corners.")
    turned: bool = Field(description="Whether tiles were turned over, against that order.")
    in_catalogue: bool
    url: str


class Readings(Schema):
    """The sound readings of a rule in floats: those as given first, then the classics."""

    readings: list[Reading]
    complete: bool = Field(description="False if there may be more readings than are listed.")
    caveat: str | None = Field(None, description=_CAVEAT)


class Verdict(Schema):
    """Whether a rule is sound: if so its permanent name, and if not its first fault."""

    sound: bool
    fault: str | None = None
    label: str | None = None
    signatures: list[str] | None = Field(
        None, description="The signatures, after conversion to our representative arrows."
    )
    url: str | None = None
    in_catalogue: bool = False
    readings: list[Reading] | None = Field(None, description="For a rule in floats. The name is that of the first.")
    caveat: str | None = Field(None, description=_CAVEAT)


class Composition(Schema):
    """A recipe in the gallery."""

    id: int
    title: str
    note: str
    created: datetime
    recipe: dict[str, Any]
