"""The forms for a search, a hunt and a sweep. All their checking is the library's, as on the command line."""

from django import forms

from searchcore import InputError, Problem
from searchcore.algebra import MAX_N, MIN_N
from searchcore.errors import blame
from searchcore.parsing import parse_duration
from searchcore.search import MAX_SIZE, Hunt, SweepRange, read_hunt, read_range

from ..catalogue.widgets import PLAIN

MAX_CASES = 10_000  # of a sweep that a request launches
ARROWS_HELP = (
    "Each side of a prototile has an arrow, and neighbouring tiles must agree on it. "
    "Standard arrows obey the paper’s parity rule, and exist only for odd n."
)


class LaunchForm(forms.Form):
    """What the three forms share. When one is valid, `seconds` is its time budget."""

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
        help_text="Optional, such as 10min or 2h. A search that runs out of time is incomplete, and can be resumed.",
        widget=forms.TextInput(PLAIN),
    )

    DEFAULTS: dict[str, str]
    seconds: float | None = None
    suggestions: tuple[str, ...] = ()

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


class SearchForm(LaunchForm):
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
        label="Prototiles",
        required=False,
        help_text="List the triangles by their angles in multiples of π/n, such as 1,2,4 1,3,3 2,2,3. Or type “all” "
        "for every triangle, or “special” for the paper’s set: the triangles that have a side of the longest length.",
        widget=forms.Textarea({**PLAIN, "rows": 2}),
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
    field_order = ["n", "factor", "tiles", "arrows", "supertile", "method"]
    problem: Problem

    def read(self, data: dict[str, str]) -> None:
        """Set `problem`. A missing set is the special one, but a blank one is an error."""
        self.problem = Problem(
            data["n"],
            data["factor"],
            data["tiles"] if "tiles" in self.data else "special",
            arrows=data["arrows"] or "all",
            supertile=data["supertile"],
            method=data["method"] or "regions",
        )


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


class SweepForm(LaunchForm):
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
        help_text="Type “all”, or list triangles by their angles, such as 1,2,4 1,3,3 2,2,3. "
        "Leave this field and the next blank to search the paper’s special set.",
        widget=forms.TextInput(PLAIN),
    )
    subsets = forms.CharField(
        label="Or on all tile sets of one size",
        required=False,
        help_text="The number of triangles in each set, such as 3.",
        widget=forms.TextInput({**PLAIN, "inputmode": "numeric"}),
    )

    DEFAULTS = {"n": "7", "max_factor": "6", "arrows": "all"}
    field_order = ["n", "max_factor", "tiles", "subsets", "arrows"]
    range: SweepRange

    def read(self, data: dict[str, str]) -> None:
        """Set `range`, which may have at most `MAX_CASES` searches."""
        self.range = read_range(
            data["n"], data["max_factor"], data["tiles"], data["subsets"], data["arrows"] or "all", MAX_CASES
        )
