"""A recipe while it is being composed. All its parts are text, so that a wrong one is kept and can be mended."""

import re
import secrets
from contextlib import suppress
from dataclasses import dataclass, field
from hashlib import sha256
from urllib.parse import urlencode

from django.http import QueryDict

from searchcore import InputError, RandomSubstitution, Recipe
from searchcore.compose import MAX_STEPS, OPTIONS, StepText
from searchcore.errors import blame, quote
from searchcore.model import by_area, read_label, shapes, tidy_label
from searchcore.parsing import parse_whole
from searchcore.progress import ProgressCallback

from ..catalogue import queries, results
from ..catalogue.deadlines import TooSlow, deadline

MIXING = 4  # seconds


@dataclass
class DraftStep:
    """One step of a draft. It keeps the ticked results while "all" or "edge by edge" is chosen instead."""

    label: str
    edges: bool
    takes_all: list[bool]
    weights: list[dict[str, str]]  # by signature
    pages: list[str] = field(default_factory=list)

    @staticmethod
    def of(spelling: StepText) -> "DraftStep":
        """The step as a URL or a recipe file writes it."""
        results = spelling.results or [None] * len(read_label(spelling.label)[0])
        weights = [dict(listed or {}) for listed in results]
        return DraftStep(spelling.label, spelling.results is None, [each is None for each in results], weights)

    @staticmethod
    def posted(form: QueryDict, name: str) -> "DraftStep":
        """The step in the fields of the composer's form that begin with `name`."""
        label = tidy_label(form.get(name, ""))
        names = [f"{name}-{j}" for j in range(len(read_label(label)[0]))]
        weights = [{s: form.get(f"{own}-{s}", "").strip() or "1" for s in form.getlist(own)} for own in names]
        takes_all, pages = [f"{own}-all" in form for own in names], [form.get(f"{own}-page", "") for own in names]
        return DraftStep(label, f"{name}-edges" in form, takes_all, weights, pages)

    @property
    def spelling(self) -> StepText:
        """The step as a recipe takes it, without the ticks that are not in force."""
        pairs = zip(self.takes_all, self.weights, strict=True)
        results = [None if whole else dict(sorted(listed.items())) for whole, listed in pairs]
        return StepText(self.label, None if self.edges else results)

    def take_one_rule(self, report: ProgressCallback) -> None:
        """Keep one result for each prototile: the first that is ticked, or else the first that there is."""
        for j, listed in enumerate(self.weights):
            signature = next(iter(listed), None) or results.results_at(self.label, j, [0], report)[0].signature
            self.weights[j] = {signature: "1"}
        self.takes_all = [False] * len(self.weights)
        self.edges = False


@dataclass
class Draft:
    """The state of the composer's form: its steps and options, and which lists are open at which page."""

    steps: list[DraftStep]
    options: dict[str, str]
    opened: int | None  # the step whose results are shown
    offer_factor: str = ""  # which classes are offered as a further step, and which page of them
    offer_page: str = ""
    trouble: str = ""  # with the address
    lost_flips: bool = False

    @staticmethod
    def addressed(query: QueryDict) -> "Draft":
        """The draft that a URL describes. A step that cannot be read is left out, and named in `trouble`."""
        options = {name: query.get(name, "") for name in OPTIONS}
        draft = Draft([], options, None, query.get("offer", ""), query.get("offer-page", ""))
        for number, text in enumerate(query.getlist("step")[: MAX_STEPS + 1], 1):
            try:
                draft.steps.append(DraftStep.of(StepText.read(text)))
            except InputError as error:
                draft.trouble = f"Step {number} has been left out. {error}"
        for i, step in enumerate(draft.steps):
            step.pages = [query.get(f"s{i}-{j}-page", "") for j in range(len(step.weights))]
        opened = query.get("opened", str(draft._usually_opened))
        draft.opened = next((i for i in range(len(draft.steps)) if str(i) == opened), None)
        return draft

    @staticmethod
    def posted(form: QueryDict) -> "Draft":
        """The draft that the form has sent back. Its flips are dropped if its patch has changed."""
        steps = [DraftStep.posted(form, f"s{i}") for i in range(MAX_STEPS) if f"s{i}" in form]
        opened = next((i for i in range(len(steps)) if str(i) == form.get("opened")), None)
        options = {name: form.get(name, "") for name in OPTIONS}
        draft = Draft(steps, options, opened, form.get("offer", ""), form.get("offer-page", ""))
        if options["order"] == "once" and options["level"] not in map(str, range(len(steps) + 1)):
            options["level"] = ""  # It was the level of another order.
        if options["prototile"] != "star":
            options["star"] = ""
        if form.get("basis") != draft.basis:
            draft._drop_flips()
        return draft

    @property
    def basis(self) -> str:
        """A hash of the patch before its flips, whose numbers mean nothing in another patch."""
        options = [self.options[name] for name in OPTIONS if name != "flips"]
        return sha256(repr(([str(step.spelling) for step in self.steps], options)).encode()).hexdigest()[:16]

    @property
    def query(self) -> str | None:
        """The draft's recipe as a query, mistakes included; None if a mistake is such that no query can hold it."""
        spellings = [step.spelling for step in self.steps]
        try:
            if any(StepText.read(str(each)) != each for each in spellings):
                return None
        except InputError:
            return None
        options = [(name, text) for name, text in self.options.items() if text and self.steps]
        return urlencode([*(("step", str(each)) for each in spellings), *options], safe=",:~/")

    @property
    def lists(self) -> dict[str, str]:
        """The fields of an address that say which lists are open at which page, where that is not as usual."""
        pages = {"offer-page": self.offer_page}
        if self.opened is not None:
            pages |= {f"s{self.opened}-{j}-page": page for j, page in enumerate(self.steps[self.opened].pages)}
        fields = {name: page for name, page in pages.items() if page not in ("", "1")}
        if self.offer_factor:
            fields["offer"] = self.offer_factor
        if self.opened != self._usually_opened:
            fields["opened"] = "none" if self.opened is None else str(self.opened)
        return fields

    @property
    def _usually_opened(self) -> int | None:
        """An only step shows its results, if the catalogue has counted them. To count others may take very long."""
        if len(self.steps) != 1:
            return None
        row = queries.find_class(self.steps[0].label)
        return 0 if row and row.is_counted else None

    def drop_last_move(self) -> None:
        """Take back the last flip or shuffle."""
        self.options["flips"] = self.options["flips"].rpartition(",")[0]

    def settle(self, recipe: Recipe) -> None:
        """Show the defaults that the recipe has taken."""
        for name in ("order", "seed", "level"):
            self.options[name] = self.options[name].strip() or str(getattr(recipe, name))
        self.options |= {"prototile": "star" if recipe.star else str(recipe.prototile), "star": recipe.star or ""}

    def act(self, action: str, count: str, report: ProgressCallback) -> None:
        """Do what a button says, such as `move 2 0`. `count` is the number of flips for a shuffle."""
        basis, flips = self.basis, [word for word in self.options["flips"].split(",") if word]
        match [int(word) if re.fullmatch("[0-9]{1,4000}", word) else word for word in action.split()]:
            case [] | ["save"]:
                pass
            case ["add", str(label)]:
                self._add(tidy_label(label), report)
            case ["move", int(i), int(to)] if max(i, to) < len(self.steps):
                opened = None if self.opened is None else self.steps[self.opened]
                self.steps.insert(to, self.steps.pop(i))
                self.opened = next((i for i, step in enumerate(self.steps) if step is opened), None)
            case ["remove", int(i)] if i < len(self.steps):
                del self.steps[i]
                self._resize()
            case ["one", int(i)] if i < len(self.steps):
                self.steps[i].take_one_rule(report)
            case ["open", int(i)] if i < len(self.steps):
                self.opened = None if self.opened == i else i
            case ["page", int(i), int(j), int(number)] if i < len(self.steps) and j < len(self.steps[i].pages):
                self.steps[i].pages[j] = str(number)
            case ["offer", int(number)]:
                self.offer_page = str(number)
            case ["reseed"]:
                self.options["seed"] = str(secrets.randbelow(10**6))
            case ["flip", int(number)]:
                flips.append(str(number))
            case ["shuffle"]:
                with blame("count"):
                    if not (number := parse_whole(count, "The number of flips")):
                        raise InputError("A shuffle needs at least one flip.")
                flips.append(f"s{number}")
            case ["undo"]:
                del flips[-1:]
            case ["reset"]:
                flips.clear()
            case _:
                raise InputError(f"The composer cannot {quote(action)}.")
        self.options["flips"] = ",".join(flips)
        if self.basis != basis:
            self._drop_flips()

    def _drop_flips(self) -> None:
        self.lost_flips |= bool(self.options["flips"])
        self.options["flips"] = ""

    def _add(self, label: str, report: ProgressCallback) -> None:
        if len(self.steps) == MAX_STEPS:
            raise InputError(f"A recipe has at most {MAX_STEPS} steps.")
        prototiles = read_label(label)[0]
        first = [{results.results_at(label, j, [0], report)[0].signature: "1"} for j in range(len(prototiles))]
        if not self.steps:
            self.options["prototile"] = str(by_area(shapes(prototiles))[-1])
        self.steps.append(step := DraftStep.of(StepText(label, first)))
        with suppress(InputError, TooSlow):  # A class may have too many results to mix them in time.
            mixed = RandomSubstitution(label).diagram(deadline(MIXING))
            step.takes_all = [mixed.has_choices] * len(prototiles)
        self._resize()

    def _resize(self) -> None:
        """With other steps, the level that gives a patch of the usual size is another."""
        self.options["level"] = ""
        self.opened = self._usually_opened
        if not self.steps:
            self.options |= {"prototile": "", "star": ""}
