"""A stored analysis keeps the parts that are still current, and the analyst computes only the others."""

import io
import json
import sys
from dataclasses import replace

import pytest
from django.template.loader import get_template
from django.utils import timezone

from searchcore import InputError, Problem, analyse
from searchcore.analysis import ANALYSIS_VERSION, COLUMNS, PARTS, Inapplicable, Part, current_parts
from searchcore.analysis.parts.stars import stars_of
from searchcore.formats import analysis_data
from tests.helpers.analysed import TUEBINGEN
from tests.helpers.dumps import dump, empty, resealed
from tests.helpers.jobs import take, work_off
from tests.helpers.responses import text
from tests.released.records import read
from tilings.api.schemas import PassingRule
from tilings.catalogue import analyses
from tilings.catalogue.filters import FINDINGS
from tilings.dumps.loading import load
from tilings.models import BreakdownClass, Job, StoredRule
from tilings.work import control
from tilings.work.analyses import analyst, process
from tilings.work.queue import analysing

LABEL = "n5-1.1.3pmp-1.2.2ppm-f0.1-B.ab"
NAME = f"{LABEL}/3g0.n0g0"
NEXT = ANALYSIS_VERSION + 1


def crowding(study):
    return {"crowding": max(len(star.corners) for star in study.result(stars_of))}


CROWDING = Part("crowding", NEXT, ("crowding", "crowding_note"), crowding, report=lambda rule, data: [])


class Analyst:
    """Answers in this process, notes the parts that are asked for, and breaks off at those that are `slow`."""

    def __init__(self):
        self.asked = []
        self.slow = set()

    def analyse(self, request, progress=None):
        self.asked += request.get("parts", [])
        if self.slow.intersection(request.get("parts", [])):
            return {"error": "It was slow."}
        return json.loads(json.dumps(process.answer(request)))


@pytest.fixture
def watched(transactional_db, monkeypatch):
    own = Analyst()
    monkeypatch.setattr(analyst.Analyst, "analyse", own.analyse)
    process._study.cache_clear()
    return own


@pytest.fixture
def release(monkeypatch):
    """Puts a part into the list, in the place of its namesake or at the end, as the next release would."""

    def release(part):
        names = [each.name for each in PARTS]
        position = names.index(part.name) if part.name in names else len(names)
        PARTS[position : position + 1] = [part]
        for name, module in list(sys.modules.items()):
            if name.startswith(("searchcore.", "tilings.")) and "ANALYSIS_VERSION" in vars(module):
                monkeypatch.setattr(module, "ANALYSIS_VERSION", part.version)
        process._study.cache_clear()

    before = list(PARTS)
    yield release
    PARTS[:] = before


def raised(name):
    return replace(next(part for part in PARTS if part.name == name), version=NEXT)


def analysed(client, error=None):
    """The API's analysis, once the work that the first request has queued is done."""
    client.get(f"/api/rules/{NAME}/analysis")
    assert analysing.owe_analyses()
    take(Job.objects.get()).work()
    answer = client.get(f"/api/rules/{NAME}/analysis").json()
    assert answer["done"] and answer["error"] == error
    return answer["analysis"]


def survey():
    while analysing.owe_survey():
        take(Job.objects.free().get()).work()


def test_each_part_has_its_template_its_keys_and_its_fields():
    for part in PARTS:
        assert get_template(f"tilings/parts/analysis/{part.name}.html")
    assert list(analysis_data(analyse(TUEBINGEN))) == ["version", *(key for part in PARTS for key in part.keys)]
    assert {column.name for column in COLUMNS} <= {field.name for field in StoredRule._meta.fields}
    assert FINDINGS.keys() <= PassingRule.model_fields.keys()


def test_the_keys_come_in_the_order_of_the_releases():
    keys = " ".join(analysis_data(analyse(TUEBINGEN)))
    assert keys == "version primitive marked space stars stars_note symmetry cohomology cohomology_note diffraction"


def test_a_new_part_is_computed_for_a_stored_rule_and_the_others_are_kept(client, watched, release):
    before = analysed(client)
    assert watched.asked == ["basics", "stars", "cohomology", "diffraction"]
    watched.asked.clear()
    release(CROWDING)
    after = analysed(client)
    most = max(star["tiles"] for star in before["stars"]["items"])
    assert after == before | {"version": NEXT, "crowding": most, "crowding_note": None}
    assert after == analysis_data(analyse(TUEBINGEN)) and watched.asked == ["crowding"]
    assert StoredRule.objects.get().h2_rank == 24


def test_a_raised_part_takes_only_the_steps_that_it_needs(client, watched, release):
    before = analysed(client)
    watched.asked.clear()
    release(raised("cohomology"))
    assert analysed(client) == before | {"version": NEXT} and watched.asked == ["cohomology"]
    steps = process._study(LABEL, TUEBINGEN.signatures).outcomes
    assert {step.__name__ for step in steps} == {"components_of", "neighbourhoods_of", "cohomology_of"}


def test_a_part_that_rests_on_a_step_at_its_limit_gets_the_note(release):
    def too_large(study):
        raise Inapplicable("It is too large.")

    release(replace(CROWDING, compute=lambda study: study.result(too_large)))
    data = analysis_data(analyse(TUEBINGEN))
    assert (data["crowding"], data["crowding_note"], data["cohomology_note"]) == (None, "It is too large.", None)
    assert "crowding" in current_parts(data)


def test_a_slow_part_loses_no_other_and_is_tried_again_alone(client, watched):
    whole = analysis_data(analyse(TUEBINGEN))
    watched.slow = {"cohomology"}
    assert analysed(client) == whole | {"cohomology": None, "cohomology_note": "It was slow."}
    page = text(client.get(f"/rules/{NAME}/"))
    assert "has not been computed. It was slow." in page and "10 vertex star" in page and "Bragg peaks" in page
    watched.slow.clear()
    watched.asked.clear()
    StoredRule.objects.update(next_try=timezone.now())
    assert analysed(client) == whole and watched.asked == ["cohomology"]
    assert StoredRule.objects.get().next_try is None


def test_an_analysis_that_fails_as_a_whole_keeps_its_current_parts(client, watched, release):
    before = analysed(client)
    release(raised("basics"))
    watched.slow = {"basics"}
    assert analysed(client, error="It was slow.") is None
    watched.slow.clear()
    watched.asked.clear()
    StoredRule.objects.update(next_try=timezone.now())
    assert analysed(client) == before | {"version": NEXT} and watched.asked == ["basics"]


def test_a_raised_part_makes_surveyed_classes_due_for_that_part_alone(watched, release):
    control.launch(Problem(5, "a2"))
    work_off()
    survey()
    rules = StoredRule.objects.count()
    watched.asked.clear()
    release(raised("stars"))
    survey()
    assert rules > 1 and watched.asked == ["stars"] * rules
    assert set(BreakdownClass.objects.values_list("surveyed", flat=True)) == {NEXT}


def test_a_survey_with_a_slow_part_stores_the_quick_ones_and_does_not_count_as_done(watched):
    control.launch(Problem(5, "a2"))
    work_off()
    watched.slow = {"cohomology"}
    survey()
    rules = sum(len(analyses.sample(row.exact)) for row in BreakdownClass.objects.all())
    assert StoredRule.objects.analysed().filter(star_order__gt=0, h2_rank=None).count() == rules > 1
    assert set(BreakdownClass.objects.values_list("surveyed", flat=True)) == {0}


def test_an_older_dump_brings_the_parts_that_are_still_current(client, watched, release):
    before = analysed(client)
    content = dump()
    empty()
    release(CROWDING)
    load(io.BytesIO(content))
    watched.asked.clear()
    assert analysed(client)["stars"] == before["stars"] and watched.asked == ["crowding"]


@pytest.mark.parametrize("change", [{"version": "1"}, {"primitive": 1}, {"space": {"rotation_order": 2**15}}])
def test_a_dump_whose_analysis_does_not_fit_the_columns_is_refused(client, watched, change):
    analysed(client)
    records = [json.loads(line) for line in dump().splitlines()]
    next(each for each in records if each.get("kind") == "rule")["analysis"]["data"] |= change
    with pytest.raises(InputError, match=f"analysis.data.*{next(iter(change))}"):
        load(io.BytesIO(resealed("\n".join(map(json.dumps, records)))))


@pytest.mark.parametrize("version", ["0.2.0", "0.3.0"])
def test_an_analysis_that_a_release_has_made_is_current(client, watched, version):
    stored = read(version, "routes.json.gz")[f"GET /api/rules/{NAME}/analysis"]["answer"]["data"]["analysis"]
    analyses.keep(LABEL, {"signatures": TUEBINGEN.signatures, "data": stored, "version": stored["version"]})
    assert list(current_parts(stored)) == ["basics", "stars", "cohomology", "diffraction"]
    assert client.get(f"/api/rules/{NAME}/analysis").json()["analysis"] == stored and not analysing.owe_analyses()
