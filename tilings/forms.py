"""The search form. All its checking is `Problem`'s, as on the command line."""

from django import forms

from searchcore import InputError, Problem
from searchcore.points import MAX_N, MIN_N

PLAIN = {"autocomplete": "off", "autocapitalize": "off", "spellcheck": "false"}


class SearchForm(forms.Form):
    n = forms.CharField(
        label="Symmetry n",
        help_text=f"All angles are multiples of π/n. From {MIN_N} to {MAX_N}.",
        widget=forms.TextInput({**PLAIN, "inputmode": "numeric"}),
        error_messages={"required": "Give n, such as 7."},
    )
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
    arrows = forms.ChoiceField(
        required=False,
        choices=[("all", "All choices"), ("standard", "Standard only"), ("off", "Off: count dissections")],
        widget=forms.RadioSelect,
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
    problem: Problem
    suggestions: tuple[str, ...] = ()

    def clean(self) -> None:
        data = self.cleaned_data
        if not self.errors:
            try:
                self.problem = Problem(
                    data["n"],
                    data["factor"],
                    data["tiles"] if "tiles" in self.data else "special",
                    arrows=data["arrows"] or "all",
                    supertile=data["supertile"],
                    method=data["method"] or "regions",
                )
            except InputError as error:
                self.add_error(error.field, str(error))
                self.suggestions = error.suggestions
