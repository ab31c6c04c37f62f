"""The kinds of work and the codes of reasons, for the rows and the dumps of releases, which had neither."""

import copy
import gzip
import json
import pickle

import pytest
from django.db import IntegrityError, transaction

from searchcore import Problem
from searchcore.search import SCREENED, Reason, ReasonCode
from tests.helpers.searches import solved
from tilings.atlas import shipping
from tilings.models import Find, Hunt, Search, SetSearch
from tilings.work import control

from .test_migrations import migrate


def reasons():
    """One of each wording that the library has."""
    return {
        ReasonCode.AREA: [Problem(7, "a2", "1,1,5").obstruction, Problem(11, "a2").obstruction],
        ReasonCode.LENGTH: [Problem(6, "a2", "2,2,2").obstruction],
        ReasonCode.NO_STANDARD_ARROWS: [
            Problem(8, "2", arrows="standard").obstruction,
            Problem(7, "2", "1,1,5 1,1,5", arrows="standard").obstruction,
        ],
        ReasonCode.SCREENED: [SCREENED],
        ReasonCode.NO_RESULT: [solved(7, "2").reason],
        ReasonCode.BREAKDOWNS: [solved(5, "a2", "half-rhombs").reason],
    }


def test_a_reason_has_the_code_that_its_wording_is_read_as():
    for code, own in reasons().items():
        for reason in own:
            assert reason.code is Reason.read(str(reason)).code is code, reason
            assert copy.deepcopy(reason).code is pickle.loads(pickle.dumps(reason)).code is code


def test_every_reason_in_the_atlas_has_a_code():
    with gzip.open(shipping.FILE) as file:
        wordings = {json.loads(line).get("reason") for line in file if b'"reason":"' in line} - {""}
    assert wordings and ReasonCode.UNKNOWN not in {Reason.read(each).code for each in wordings}


@pytest.mark.slow
def test_the_rows_of_the_third_release_get_their_kinds_and_codes(transactional_db):
    codes = {str(reason): code for code, own in reasons().items() for reason in own} | {"": "", "Why not.": "unknown"}
    old = {model.__name__: model.objects for model in migrate("0010_class_symmetry").get_models()}
    try:
        case = {
            "prototile_set": old["PrototileSet"].create(n=7, angles="1,2,4 1,3,3 2,2,3"),
            "factor": old["Factor"].create(n=7, coefficients="1,1,0", value=2.8019, is_pv=False, is_unit=True),
        }
        for seed, reason in enumerate(codes):
            old["Search"].create(**case, method="regions", reason=reason, seed=seed)
        for method in ("backtrack", "hunt", "find"):
            old["Search"].create(**case, method=method)
    finally:
        migrate()
    assert dict(Search.objects.values_list("reason", "reason_code")) == codes
    kinds = {row.method: type(row) for row in Search.objects.all()}
    assert kinds == {"regions": SetSearch, "backtrack": SetSearch, "hunt": Hunt, "find": Find}
    assert (Hunt.objects.get().kind, Find.objects.get().kind) == ("hunt", "find")


def test_a_kind_cannot_contradict_its_method(db):
    control.launch(Problem(7, "1+a2"))
    with pytest.raises(IntegrityError), transaction.atomic():
        Search.objects.update(method="hunt")
