"""A set that holds one triangle more than twice, as those of the rep-tiles do, is a set like any other."""

import io

import pytest

from searchcore import Problem, classic
from tests.helpers.dumps import dump, empty
from tests.helpers.jobs import work_off
from tests.helpers.responses import text
from tilings.dumps.loading import load
from tilings.models.permalinks import set_url
from tilings.work import control


@pytest.mark.parametrize("name", ["chair", "table", "sphinx"])
def test_its_page_opens(client, db, name):
    page = client.get(set_url(classic(name).rule.prototiles.triangles))
    assert page.status_code == 200 and "needs a given marking" in text(page)
    assert client.get(page.context["classes"].url).status_code == 200


@pytest.mark.parametrize("factor", ["2", "a2"])
def test_its_search_survives_a_dump(client, transactional_db, factor):
    search = control.launch(Problem(4, factor, classic("chair").rule.prototiles))
    work_off()
    content = dump()
    empty()
    load(io.BytesIO(content))
    assert dump() == content
    page = client.get(search.get_absolute_url())
    assert page.status_code == 200 and page.context["search"].is_complete
    if citation := page.context.get("citation"):
        assert client.get("/lookup/", {"text": str(citation)}, follow=True).status_code == 200
    listed = client.get(search.prototile_set.get_absolute_url()).context["classes"]
    assert listed.total == page.context["search"].class_count
