"""The claim that there is no rule, with a permanent name to cite, and what proves it in this catalogue.

A name holds the whole claim, so it needs no row: `none-1.2.4-1.3.3-2.2.3-f4.1-standard` has the angles of the
triangles, the coefficients of the factor and the markings. After `none-upto4`, the triangles are those from which
sets of up to four prototiles are drawn.
"""

from __future__ import annotations

import re
from contextlib import suppress
from typing import NamedTuple
from urllib.parse import unquote, urlencode

from django.urls import reverse

from searchcore import Certificate, Factor, InputError, TileSet
from searchcore.errors import quote
from searchcore.formats import certificate_fault, holds_certificate, load_json
from searchcore.model import DASHES, is_redundant, read_coefficients, read_word, write_coefficients
from searchcore.progress import ProgressCallback, remembered
from searchcore.search import (
    SCREENED,
    ReasonCode,
    is_worth_screening,
    no_standard_arrows,
    read_kinds,
    read_marking,
    read_set,
    screen_set,
    usable_kinds,
)

from ..models import BreakdownClass, Hunt, SetSearch
from ..models.permalinks import search_form_url, set_at, set_url
from . import queries
from .deadlines import TooSlow
from .knowledge import Case, Knowledge, Scope, Set
from .markings import kinds_for_a_length, marking_name, parse_marking

MAX_CITATION = 20_000  # characters that are looked through for a name

_NUMBERS = r"m?[0-9]{1,6}(?:\.m?[0-9]{1,6})*"
_TRIANGLE = rf"[0-9]{{1,3}}\.[0-9]{{1,3}}\.[0-9]{{1,3}}(?:s{_NUMBERS})?"
_NAME = re.compile(
    rf"none(?:-upto(?P<most>[1-9][0-9]?))?-(?P<set>{_TRIANGLE}(?:-{_TRIANGLE})*)"
    r"-f(?P<factor>[0-9]{1,6}(?:\.[0-9]{1,6})*)-"
    r"(?:(?P<arrows>all|standard)|kinds(?P<kinds>[0-9]{1,2})(?P<plain>-plain)?|marking-(?P<marking>[a-z0-9]+(?:\.[a-z0-9]+)*))"
    r"(?![-0-9a-z])"
)


class NoRule(NamedTuple):
    """The claim that a set has no rule at a factor, with the markings of a scope.

    With `most`, it is that no set of up to so many prototiles has one, if it is drawn from the triangles.
    """

    triangles: Set
    factor: Factor
    scope: Scope
    most: int = 0

    @classmethod
    def of_search(cls, search: SetSearch) -> NoRule:
        """What a search for classes proves if it ends without any."""
        scope = Scope(search.arrows, search.kinds, search.plain, search.marking)
        return cls.of_markings(search.prototile_set.triangles, search.factor.exact, scope)

    @classmethod
    def of_hunt(cls, hunt: Hunt) -> NoRule:
        """What a hunt has proved, once it has cleared some size."""
        return cls(hunt.prototile_set.triangles, hunt.factor.exact, Scope(hunt.arrows), hunt.cleared)

    @classmethod
    def of_markings(cls, triangles: Set, factor: Factor, scope: Scope) -> NoRule:
        """The claim as a search stores it, so that claims which mean the same have one name."""
        if not scope.marking:
            triangles = read_set(factor.n, triangles)
            return cls(triangles, factor, Scope(scope.arrows, usable_kinds(triangles, scope.kinds), scope.plain))
        tiles = read_marking(factor.n, TileSet.of(triangles, scope.marking))
        kinds = kinds_for_a_length(tiles.triangles, tiles.marking)
        return cls(tiles.triangles, factor, Scope("all", kinds, "." in tiles.marking, tiles.marking))

    def __str__(self) -> str:
        tiles = " ".join(map(str, self.triangles))
        if self.most:
            subject = f"no set of up to {self.most} of the triangles {tiles}, each taken at most twice, has an"
        else:
            subject = f"the tile set {tiles} has no"
        aside = ", apart from redundant classes" if self.scope.kinds > 1 and not self.scope.marking else ""
        return (
            f"For n = {self.factor.n} and the factor {self.factor}, "
            f"{subject} edge-to-edge substitution rule {self.scope.text}{aside}"
        )

    @property
    def name(self) -> str:
        """Its permanent name."""
        scope = self.scope
        if scope.marking:
            family = f"marking-{marking_name(scope.marking)}"
        elif scope.has_arrow_choices:
            family = scope.arrows
        else:
            family = f"kinds{scope.kinds}{'-plain' * scope.plain}"
        size = f"-upto{self.most}" if self.most else ""
        tiles = set_url(self.triangles).split("/")[-2]
        return f"none{size}-{tiles}-f{write_coefficients(self.factor.coefficients)}-{family}"

    @property
    def url(self) -> str:
        """Its page, which is the same in every catalogue."""
        return reverse("no-rule", args=[self.name])

    @property
    def form_url(self) -> str:
        """The form for the search or the hunt that would prove it."""
        if not self.most:
            return Case(self.triangles, self.factor, self.scope, False).form_url
        form = search_form_url(self.factor.n, self.factor, self.triangles, self.scope.arrows).partition("?")[2]
        return f"{reverse('new-hunt')}?{form}&{urlencode({'most': self.most})}"

    def certificate(self, report: ProgressCallback) -> Certificate | None:
        """The screen's proof, which is made when it is asked for. None says nothing either way."""
        if self.most or not (self.scope.marking or self.scope.has_arrow_choices):
            return None
        return screen_set(self.triangles, self.factor, self.scope.marking or self.scope.arrows, report=report)


class Proof(NamedTuple):
    """Why a claim holds, and the search or the hunt that has shown it, if one was needed."""

    claim: NoRule
    reason: str
    has_certificate: bool = False
    search: SetSearch | Hunt | None = None

    @property
    def means(self) -> str:
        """How it was proved, as a citation says it."""
        if self.has_certificate:
            return "a certificate of linear infeasibility"
        return "an exhaustive search" if self.search and not self.search.is_ruled_out else "areas and lengths"


def proof_by(search: SetSearch) -> Proof | None:
    """The proof that a search is, if it has gone through some markings to the end and has found no class."""
    if not (search.wants_classes and search.is_complete) or search.class_count or search.note:
        return None
    return Proof(NoRule.of_search(search), search.reason, search.reason_code == ReasonCode.SCREENED, search)


def stored_proof(claim: NoRule) -> Proof | None:
    """What proves a claim without further work: a search, a hunt, the matrices, or the screening of a range."""
    triangles, factor, scope, most = claim
    if most:
        hunts = queries.hunts_at(factor).filter(arrows__in={"all", scope.arrows}, cleared__gte=most)
        hunt = next((each for each in hunts if set(triangles) <= set(each.prototile_set.triangles)), None)
        return Proof(claim, f"{hunt.finding}.", search=hunt) if hunt else None
    searches = queries.searches_on(triangles) & queries.searches_at(factor)
    complete = searches.filter(scope.searches(triangles), supertile="", state=SetSearch.State.COMPLETE)
    for search in complete.order_by("class_count", "kinds", "pk"):
        if scope.marking and scope.kinds > 1 and not search.marking:
            continue  # It has left out redundant classes, and this marking may have some.
        if not search.class_count:
            has_certificate = search.reason_code == ReasonCode.SCREENED
            return Proof(claim, search.reason, has_certificate, search)
        if scope.arrows == "standard" and not search.classes.filter(standard=True).exists():
            return Proof(claim, "Only other arrows have rules.", search=search)
    case = Knowledge(factor.n, [triangles], factor.value, scope).case(triangles, factor)
    if case.has_no_rule and case.reason:
        hunt = case.search if isinstance(case.search, Hunt) else None
        return Proof(claim, case.reason, case.reason_code == ReasonCode.SCREENED, hunt)
    return None


def counterexample(claim: NoRule) -> BreakdownClass | None:
    """A class of this catalogue, counted or not, that shows a claim to be false."""
    triangles, factor, scope, most = claim
    rows = queries.classes_at(factor).filter(**({"standard": True} if scope.arrows == "standard" else {}))
    if most:
        rows = rows.filter(BreakdownClass.INSCRIBED)
    else:
        rows = rows.filter(prototile_set__angles=queries.angles_of(triangles))

    def is_denied(row: BreakdownClass) -> bool:
        own = row.prototile_set.triangles
        if most:
            return len(own) <= most and set(own) <= set(triangles)
        if scope.marking:
            return row.arrows == scope.marking
        if kinds_for_a_length(own, row.arrows) > scope.kinds or ("." in row.arrows and not scope.plain):
            return False
        return not (scope.kinds > 1 and is_redundant(row.exact.prototiles, list(map(read_word, row.exact.words))))

    return next(filter(is_denied, rows.order_by("label").prefetch_related("prototile_set", "factor")), None)


def screened_proof(claim: NoRule, report: ProgressCallback) -> Proof | None:
    """The proof by the screen, which is run now."""
    return Proof(claim, SCREENED, has_certificate=True) if claim.certificate(report) else None


def proved_part(claim: NoRule, report: ProgressCallback) -> Proof | None:
    """What is proved of the question of a search: all its claim, or else that standard arrows have no rule."""
    if no_standard_arrows(claim.triangles) and claim.scope.arrows == "standard":
        return None
    if (whole := stored_proof(claim)) or claim.scope.marking or no_standard_arrows(claim.triangles):
        return whole
    standard = NoRule(claim.triangles, claim.factor, Scope("standard"))
    return (standard != claim and stored_proof(standard)) or screened_part(claim, report)


def screened_part(claim: NoRule, report: ProgressCallback) -> Proof | None:
    """The proof for the standard arrows among a claim's markings, if the screen gives one quickly. It takes no query.

    It is given up once `report` raises `TooSlow`.
    """
    with suppress(TooSlow):
        if not claim.scope.marking and is_worth_screening(claim.triangles, claim.factor):
            return _screened_once(NoRule(claim.triangles, claim.factor, Scope("standard")), report=report)
    return None


# Pages that refresh themselves ask again and again. A certificate is large, and this keeps only the verdict.
_screened_once = remembered(4096)(screened_proof)


def read_name(name: str) -> NoRule:
    """The claim with this permanent name. Raises an `InputError` for any other text."""
    if not (parts := _NAME.fullmatch(name)):
        raise InputError(f"{quote(name, 120)} names no claim. One looks like none-1.2.4-1.3.3-2.2.3-f4.1-standard.")
    triangles = set_at(parts["set"])
    factor = read_coefficients(triangles[0].n, parts["factor"])
    marking = parse_marking(parts["marking"]) if parts["marking"] else ""
    scope = Scope(parts["arrows"] or "all", read_kinds(parts["kinds"] or ""), bool(parts["plain"]), marking)
    if scope.arrows == "standard" and (lack := no_standard_arrows(triangles)):
        raise InputError(lack)
    if parts["most"] and not parts["arrows"]:
        raise InputError("A claim about all sets up to a size is for all arrows or for the standard ones.")
    return NoRule.of_markings(triangles, factor, scope)._replace(most=int(parts["most"] or 0))


def read_claim(text: str) -> NoRule | None:
    """The claim of a citation, a BibTeX entry, an address or a certificate. None if the text is none of these.

    A certificate is checked, and one that does not hold raises an `InputError`.
    """
    if text.lstrip().startswith("{"):
        return _read_certificate(text) if "tilings-certificate" in text else None
    plain = re.sub(f"[{DASHES}]", "-", unquote(text[:MAX_CITATION]).replace("\\allowbreak{}", ""))
    # Mail and typesetting break a long name anywhere, and most often after a hyphen or a full stop.
    plain = re.sub(r"[ \t]*\r?\n[\s>]*(?=[-.0-9a-z])", "", plain)
    found = _NAME.search(plain) or _NAME.search(text[:MAX_CITATION])
    return read_name(found[0]) if found else None


def _read_certificate(text: str) -> NoRule | None:
    if not holds_certificate(data := load_json(text)):
        return None
    certificate, fault = certificate_fault(data)
    if fault:
        raise InputError(f"The certificate does not hold. {fault}")
    scope = (
        Scope(certificate.arrows) if certificate.arrows in ("all", "standard") else Scope(marking=certificate.arrows)
    )
    return NoRule.of_markings(certificate.triangles, certificate.factor, scope)
