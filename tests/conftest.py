import hypothesis
import pytest

from tests.helpers.processes import Installation, wait_for
from tests.helpers.searches import solved

hypothesis.settings.register_profile("quick", derandomize=True, deadline=None, max_examples=60, database=None)
hypothesis.settings.load_profile("quick")

LONGEST_FILES = ("test_shared_server", "test_browser", "test_errands", "test_views_hold", "test_docs", "test_atlas")


def pytest_collection_modifyitems(items):
    """The longest files go first, so that neither core ends up waiting for the other."""
    items.sort(key=lambda item: item.path.stem not in LONGEST_FILES)


@pytest.fixture
def tilings(tmp_path):
    with Installation(tmp_path) as installation:
        yield installation


@pytest.fixture
def finish(transactional_db):
    """Launch a search in the test catalogue and run it to its end on real workers."""
    from searchcore.search.limits import MIB
    from tilings.work import control
    from tilings.work.queue.workers import Workers

    def run(problem, threads=2, **options):
        search = control.launch(problem, **options)
        with Workers(threads, 64 * MIB):
            wait_for(lambda: search.refresh_from_db() or not search.is_running)
        return search

    return run


@pytest.fixture
def paper(db):
    """The paper's searches, complete, put into the test catalogue without workers."""
    from tilings.catalogue import storing
    from tilings.catalogue.examples import paper_problems
    from tilings.models import Job, Search
    from tilings.work import control

    searches = [control.launch(problem) for problem in paper_problems()]
    for search in searches:
        storing.store_classes(search, solved(search.factor.n, str(search.factor.exact)).classes)
    Job.objects.all().delete()
    Search.objects.update(state=Search.State.COMPLETE)
    return searches
