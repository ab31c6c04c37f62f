"""The forms for a search, a hunt and a sweep. All their checking is the library's, as on the command line."""

from django import forms

from searchcore import InputError, Problem
from searchcore.algebra import MAX_N, MIN_N
from searchcore.errors import blame
from searchcore.parsing import parse_duration
from searchcore.search import MAX_SIZE, Hunt, SweepRange, read_hunt, read_range

from ..catalogue.widgets import PLAIN

MAX_CASES = 10_000  # of a sweep that a request launches


class LaunchForm(forms.Form):
    """What the three forms share. When one is valid, `seconds` is its time budget."""

    n = forms.CharField(
        label="Symmetry n",
        help_text=f"All angles are multiples of π/n. From {MIN_N} to {MAX_N}.",
        widget=forms.TextInput({**PLAIN, "inputmode": "numeric"}),
        error_messages={"required": "Give n, such as 7."},
    )
    arrows = forms.ChoiceField(
        required=False,
        choices=[("all", "All choices"), ("standard", "Standard only"), ("off", "Off: count dissections")],
        widget=forms.RadioSelect,
    )
    budget = forms.CharField(
        label="Time budget",
        required=False,
        help_text="Optional, such as 10min or 2h. A search that runs out of time is incomplete, and can go on later.",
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
        help_text="A sum of the lengths aₖ = sin(kπ/n) / sin(π/n), such as 1+a2, 1,1,0 or a2^2. "
        "A decimal gets suggestions.",
        widget=forms.TextInput(PLAIN),
        error_messages={"required": "Give a factor, such as 1+a2."},
    )
    tiles = forms.CharField(
        label="Prototiles",
        required=False,
        help_text="“special” for the triangles with a longest edge, “all”, or their angles, such as 1,2,4 1,3,3 2,2,3.",
        widget=forms.Textarea({**PLAIN, "rows": 2}),
    )
    supertile = forms.CharField(
        label="One supertile only",
        required=False,
        help_text="Optional. Its angles, such as 2,2,3. Shows all its results, also those that belong to no rule.",
        widget=forms.TextInput(PLAIN),
    )
    method = forms.ChoiceField(
        required=False,
        choices=[("regions", "Regions"), ("backtrack", "The paper’s backtracking: slow, as a check")],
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
        required=False, choices=[("all", "All choices"), ("standard", "Standard only")], widget=forms.RadioSelect
    )
    tiles = forms.CharField(
        label="Triangles to draw from",
        required=False,
        help_text="“all”, or their angles. Each may stand in a set twice, with different arrows.",
        widget=forms.TextInput(PLAIN),
    )
    most = forms.CharField(
        label="At most so many prototiles",
        required=False,
        help_text=f"Optional. With all arrow choices the limit is {MAX_SIZE}.",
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
        label="Every factor up to",
        help_text="A decimal such as 6.5, or an exact factor. With three or more decimals it includes a factor "
        "that rounds to it.",
        widget=forms.TextInput(PLAIN),
        error_messages={"required": "Give a bound, such as 6.5."},
    )
    tiles = forms.CharField(
        label="On one set",
        required=False,
        help_text="“all”, or the angles of its triangles. If both this and the next are blank, the special set.",
        widget=forms.TextInput(PLAIN),
    )
    subsets = forms.CharField(
        label="Or on all sets of a size",
        required=False,
        help_text="A number of triangles, such as 3.",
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
