"""The forms for a search, a hunt, a sweep and a find. All their checking is the library's, as on the command line."""

import re
from copy import copy
from typing import IO, Any

from django import forms

from searchcore import InputError, Problem, TileSet, Triangle, classic, read_tile_set
from searchcore.algebra import MAX_N, MIN_N
from searchcore.errors import blame
from searchcore.finding import Goal, read_goal
from searchcore.formats import decode
from searchcore.model import is_famous
from searchcore.parsing import parse_answer, parse_duration, parse_order, tidy
from searchcore.search import MAX_SIZE, Hunt, SweepRange, no_standard_arrows, read_hunt, read_range, read_set

from ..catalogue.widgets import PLAIN, YesBox

MAX_CASES = 10_000  # of a sweep that a request launches
MAX_MARKING_BYTES = 4 * 2**20  # It may be a whole rule's file, which comes back in the form if that has an error.
TILES_HELP = (
    "List the triangles by their angles in multiples of π/n, such as 1,2,4 1,3,3. Each fits the regular n-gon with "
    "side 1, unless @ gives it a scale, as in 1,2,2@1/a2. Or name a set: “all”, “half-rhombs” for odd n, or “special” "
    "for the paper’s, whose triangles have a side of the longest length."
)
ARROWS_HELP = (
    "Each side of a prototile has an arrow, and neighbouring tiles must agree on it. "
    "Standard arrows obey the paper’s parity rule, and exist only for odd n."
)


class LaunchForm(forms.Form):
    """What all the forms share. When one is valid, `seconds` is its time budget."""

    n = forms.CharField(
        label="Symmetry n",
        help_text=f"All angles of the tiles are multiples of π/n. Choose n from {MIN_N} to {MAX_N}.",
        widget=forms.TextInput({**PLAIN, "inputmode": "numeric"}),
        error_messages={"required": "Give n, such as 7."},
    )
    arrows = forms.ChoiceField(
        required=False,
        choices=[("all", "All choices"), ("standard", "Standard only"), ("off", "Off: count dissections")],
        help_text=f"{ARROWS_HELP} With arrows off, the search only counts the ways to cut each supertile into tiles.",
        widget=forms.RadioSelect,
    )
    budget = forms.CharField(
        label="Time budget",
        required=False,
        help_text="Optional, such as 10min or 2h. A search that runs out of time is incomplete, and can be resumed. "
        "Left blank, a paused search keeps the time that it has left.",
        widget=forms.TextInput(PLAIN),
    )

    DEFAULTS: dict[str, str]
    seconds: float | None = None
    suggestions: tuple[str, ...] = ()
    needs_arrows = True  # The API also takes standard arrows where none exist, and answers with a note.

    def clean(self) -> None:
        """Have the library read the fields, and show its error beside the field that it blames."""
        data = self.cleaned_data
        if not self.errors:
            try:
                with blame("budget"):
                    self.seconds = parse_duration(data["budget"]) if data["budget"] else None
                self.read(data)
            except InputError as error:
                self.refuse(error)

    def read(self, data: dict[str, str]) -> None:
        """Keep what the fields ask for as an attribute, or raise an `InputError`."""
        raise NotImplementedError

    def refuse(self, error: InputError) -> None:
        """Show an error beside its field, with the values that it suggests."""
        self.add_error(error.field, str(error))
        self.suggestions = error.suggestions


class MarkingsForm(LaunchForm):
    """What the forms for a search and a sweep share: the markings to go through."""

    kinds = forms.CharField(
        label="Kinds of edge for one length",
        required=False,
        help_text="Tiles meet only along edges of the same kind. The search tries every way to sort the sides of each "
        "length into up to so many kinds. The paper has 1, and Penrose’s tiles need 2.",
        widget=forms.NumberInput({"min": 1, "placeholder": 1}),
    )
    plain = forms.CharField(
        label="Allow plain edges",
        required=False,
        help_text="A plain edge has no arrow, so that tiles may meet along it either way round.",
        widget=YesBox,
    )
    marking = forms.CharField(
        label="Marking",
        required=False,
        help_text="For the sides of each triangle in turn, the letter of a kind and then +, - or a full stop for no "
        "arrow, as in b+c+d+ a+b+c-. Or paste a rule’s JSON file: its prototiles then replace the triangles above.",
        widget=forms.Textarea({**PLAIN, "rows": 2}),
    )
    file = forms.FileField(label="Or upload that file", required=False)

    def __init__(self, data: Any = None, files: Any = None, **options: Any) -> None:
        """An uploaded file becomes the text of `marking`, so that it is not lost if the form comes back."""
        self._refused_file = ""
        if upload := (files or {}).get("file"):
            try:
                data = copy(data)  # A request's own cannot be changed.
                data["marking"] = _marking_file(upload)
            except InputError as error:
                self._refused_file = str(error)
        super().__init__(data, **options)

    def clean_file(self) -> None:
        """Refuse a file that holds no marking."""
        if self._refused_file:
            raise forms.ValidationError(self._refused_file)

    @property
    def has_marking_file(self) -> bool:
        """Whether `marking` holds a file, and not just letters and signs."""
        return bool(re.search(r'[{\["]|\.json', self.data.get("marking") or ""))

    def tiles_or_marking(self, tiles: str) -> str | TileSet:
        """The text of the set, or the set with its marks if a marking is given or the text names a classic."""
        if not (text := (self.data.get("marking") or "").strip()):
            with blame("tiles"):
                return classic(tiles).rule.prototiles if is_famous(tiles) else tiles
        if self.has_marking_file:
            with blame("marking"):
                return read_tile_set(text)
        with blame("n"):
            n = parse_order(self.data.get("n") or "")
        with blame("tiles"):
            triangles = read_set(n, tiles)
        with blame("marking"):
            return TileSet.of(triangles, re.sub(r"[\s,;]", "", tidy(text.replace("…", "..."))) or text)

    def check_arrows(self, triangles: tuple[Triangle, ...], arrows: str) -> None:
        """Refuse standard arrows where none exist, since the answer would be a "no rule" that says nothing."""
        if arrows == "standard" and self.needs_arrows and (reason := no_standard_arrows(triangles)):
            raise InputError(f"{reason} Choose “All choices”.", "arrows")

    def refuse(self, error: InputError) -> None:
        """What is wrong with the triangles of a file is wrong with that file."""
        if error.field == "tiles" and self.has_marking_file:
            error = InputError(str(error), "marking")
        super().refuse(error)


def _marking_file(upload: IO[bytes]) -> str:
    if len(content := upload.read(MAX_MARKING_BYTES + 1)) > MAX_MARKING_BYTES:
        raise InputError(f"The file is larger than the limit of {MAX_MARKING_BYTES // 2**20} MiB.")
    read_tile_set(content)
    return decode(content)


class SearchForm(MarkingsForm):
    """Asks for all the rules at one factor on one set."""

    factor = forms.CharField(
        label="Inflation factor",
        help_text="The number by which a rule enlarges the prototiles, such as 1+a2 or a2^2. Here a2, a3, … are the "
        "diagonals of a regular n-gon with side 1: aₖ = sin(kπ/n) / sin(π/n). Coefficients work too: 1,1,0 is 1+a2. "
        "Type a decimal to get exact factors near it.",
        widget=forms.TextInput(PLAIN),
        error_messages={"required": "Give a factor, such as 1+a2."},
    )
    tiles = forms.CharField(
        label="Prototiles", required=False, help_text=TILES_HELP, widget=forms.Textarea({**PLAIN, "rows": 2})
    )
    supertile = forms.CharField(
        label="One supertile only",
        required=False,
        help_text="Optional. Give one triangle’s angles, such as 2,2,3, to see every way to fill its supertile, "
        "including the ways that belong to no rule.",
        widget=forms.TextInput(PLAIN),
    )
    method = forms.ChoiceField(
        required=False,
        choices=[("regions", "Regions: fast"), ("backtrack", "The paper’s backtracking: slow, as a check")],
        widget=forms.RadioSelect,
    )

    DEFAULTS = {"n": "7", "factor": "1+2a2+a3", "tiles": "special", "arrows": "all", "method": "regions"}
    field_order = ["n", "factor", "tiles", "kinds", "plain", "arrows", "marking", "file", "supertile", "method"]
    problem: Problem

    def read(self, data: dict[str, str]) -> None:
        """Set `problem`. A missing set is the special one, but a blank one is an error."""
        self.problem = Problem(
            data["n"],
            data["factor"],
            self.tiles_or_marking(data["tiles"] if "tiles" in self.data else "special"),
            arrows=data["arrows"] or "all",
            supertile=data["supertile"],
            method=data["method"] or "regions",
            kinds=data["kinds"],
            plain=data["plain"],
        )
        self.check_arrows(self.problem.triangles, self.problem.arrows)


class HuntForm(LaunchForm):
    """Asks for the smallest sets that have a rule at one factor."""

    factor = SearchForm.base_fields["factor"]
    arrows = forms.ChoiceField(
        required=False,
        choices=[("all", "All choices"), ("standard", "Standard only")],
        help_text=ARROWS_HELP,
        widget=forms.RadioSelect,
    )
    tiles = forms.CharField(
        label="Triangles to draw from",
        required=False,
        help_text="Type “all”, or list triangles by their angles, such as 1,2,4 1,3,3. "
        "A tile set may use a triangle twice, with different arrows.",
        widget=forms.TextInput(PLAIN),
    )
    most = forms.CharField(
        label="Largest number of prototiles",
        required=False,
        help_text=f"Optional. A hunt over all arrow choices can try at most {MAX_SIZE} prototiles.",
        widget=forms.TextInput({**PLAIN, "inputmode": "numeric"}),
    )

    DEFAULTS = {"n": "11", "factor": "1+a3", "tiles": "all", "arrows": "standard"}
    field_order = ["n", "factor", "tiles", "arrows", "most"]
    hunt: Hunt

    def read(self, data: dict[str, str]) -> None:
        """Set `hunt`. Blank fields mean all triangles and all arrow choices."""
        self.hunt = read_hunt(data["n"], data["factor"], data["tiles"] or "all", data["arrows"] or "all", data["most"])


class SweepForm(MarkingsForm):
    """Asks for the searches of every factor up to a bound."""

    max_factor = forms.CharField(
        label="Every inflation factor up to",
        help_text="A decimal such as 6.5, or an exact factor such as 1+a2+a3. "
        "A bound with three or more decimals includes a factor that rounds to it.",
        widget=forms.TextInput(PLAIN),
        error_messages={"required": "Give a bound, such as 6.5."},
    )
    tiles = forms.CharField(
        label="On one tile set",
        required=False,
        help_text=f"{TILES_HELP} With this field and the next blank, it is the special set.",
        widget=forms.Textarea({**PLAIN, "rows": 2}),
    )
    subsets = forms.CharField(
        label="Or on all tile sets of one size",
        required=False,
        help_text="The number of triangles in each set, such as 3.",
        widget=forms.TextInput({**PLAIN, "inputmode": "numeric"}),
    )

    DEFAULTS = {"n": "7", "max_factor": "6", "arrows": "all"}
    field_order = ["n", "max_factor", "tiles", "subsets", "kinds", "plain", "arrows", "marking", "file"]
    range: SweepRange

    def read(self, data: dict[str, str]) -> None:
        """Set `range`, which may have at most `MAX_CASES` searches."""
        self.range = read_range(
            data["n"],
            data["max_factor"],
            self.tiles_or_marking(data["tiles"] or ("special" if data["marking"] else "")),
            data["subsets"],
            data["arrows"] or "all",
            MAX_CASES,
            kinds=data["kinds"],
            plain=data["plain"],
        )
        self.check_arrows(self.range.sets[0], self.range.arrows)  # Several sets have no twins, so only n matters.


class FindForm(MarkingsForm):
    """Asks for any one rule on a set, at a factor or up to a bound."""

    arrows = kinds = plain = None  # type: ignore[assignment]
    tiles = SearchForm.base_fields["tiles"]
    factor = forms.CharField(
        label="Inflation factor",
        required=False,
        help_text=SearchForm.base_fields["factor"].help_text,
        widget=forms.TextInput(PLAIN),
    )
    max_factor = forms.CharField(
        label="Or any irrational factor up to",
        required=False,
        help_text="A decimal such as 30. The finder chooses the factors, and need not end at the smallest with a rule.",
        widget=forms.TextInput(PLAIN),
    )
    symmetric = forms.CharField(
        label="With n-fold symmetry",
        required=False,
        help_text="Ask for a rule with a tiling that a turn by 2π/n maps onto itself.",
        widget=YesBox,
    )
    seed = forms.CharField(
        required=False,
        help_text="Optional. Another whole number often gives another rule.",
        widget=forms.TextInput({**PLAIN, "inputmode": "numeric"}),
    )
    budget = forms.CharField(
        label="Time budget",
        required=False,
        help_text="By default 10min. A find that runs out of time can be resumed.",
        widget=forms.TextInput(PLAIN),
    )

    DEFAULTS = {"n": "11", "tiles": "half-rhombs"}
    field_order = ["n", "tiles", "marking", "file", "factor", "max_factor", "symmetric", "seed"]
    goal: Goal

    def read(self, data: dict[str, str]) -> None:
        """Set `goal`. A blank set is the special one."""
        with blame("symmetric"):
            symmetric = parse_answer(data["symmetric"] or "no")
        tiles = self.tiles_or_marking(data["tiles"] or "special")
        self.goal = read_goal(data["n"], tiles, data["factor"], data["max_factor"], symmetric, data["seed"])
