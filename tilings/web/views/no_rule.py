"""The permanent page of the claim that there is no rule, with its citation and its certificate."""

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.views.decorators.http import require_safe

from searchcore import TileSet, write_certificate

from ...catalogue import no_rule
from ...catalogue.deadlines import in_time
from ...catalogue.no_rule import NoRule, Proof
from ...http.downloads import attachment
from ...http.errors import Missing, Offer, missing_if_wrong
from ...models.permalinks import browse_url
from ..citations import NoRuleCitation


@require_safe
def detail(request: HttpRequest, name: str) -> HttpResponse:
    """A claim with its proof, or with a class that refutes it. What another catalogue has proved may be open here."""
    claim = _claim(name)
    counterexample = no_rule.counterexample(claim)
    proof = None if counterexample else _proof(claim)
    context = {
        "counterexample": counterexample,
        "claim": claim,
        "proof": proof,
        "citation": proof and NoRuleCitation.of(proof),
        "tiles": TileSet.of(claim.triangles, claim.scope.marking),
        "classes_url": browse_url(claim.triangles, claim.factor),
    }
    return render(request, "tilings/no_rule.html", context)


@require_safe
def download_citation(request: HttpRequest, name: str) -> HttpResponseBase:
    """The BibTeX entry of a claim that is proved."""
    claim = _claim(name)
    if not (proof := _proof(claim)):
        raise Missing("This catalogue has not proved this, so it gives no citation.", Offer("See the claim", claim.url))
    return attachment(NoRuleCitation.of(proof).bibtex, f"no-rule-n{claim.factor.n}-{claim.factor}", "bib")


@require_safe
def download_certificate(request: HttpRequest, name: str) -> HttpResponseBase:
    """The screen's proof of a claim, which `tilings verify` and Look up check."""
    claim = _claim(name)
    if not (certificate := claim.certificate(in_time())):
        raise Missing("There is no certificate: the screen does not decide this.", Offer("See the claim", claim.url))
    return attachment(write_certificate(certificate), f"certificate-n{claim.factor.n}-{claim.factor}", "json")


def _claim(name: str) -> NoRule:
    with missing_if_wrong():
        return no_rule.read_name(name)


def _proof(claim: NoRule) -> Proof | None:
    return no_rule.stored_proof(claim) or no_rule.screened_proof(claim, in_time())
