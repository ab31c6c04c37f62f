"""A dump that is damaged anywhere is refused, or does no harm."""

import io
import json
import random

import pytest

from searchcore import InputError, Problem
from searchcore.search.hunts import read_hunt
from searchcore.search.sweeps import read_range
from tests.helpers.damage import damaged
from tests.helpers.dumps import dump, empty
from tests.helpers.jobs import take, work_off
from tilings.dumps.loading import load
from tilings.dumps.writing import sealed
from tilings.models import Job, Search
from tilings.work import control, hunts, sweeps

pytestmark = pytest.mark.slow


def sample_dump():
    control.launch(Problem(5, "a2"))
    control.launch(Problem(5, "a2", supertile="1,2,2", arrows="standard"))
    sweeps.launch(read_range("4", "1.5", "", "", "all"))
    hunts.launch(read_hunt(6, "a2"))
    work_off()
    control.launch(Problem(5, "1+a2"))
    take(Job.objects.get()).work()
    control.pause(Search.objects.all())
    return [json.loads(line) for line in dump().splitlines()[:-1]]


def load_damaged(records, seed, client):
    """Whether the dump is taken. Then its pages must open."""
    empty()
    chance = random.Random(seed)
    i = chance.randrange(len(records))
    try:
        load(io.BytesIO(b"".join(sealed([*records[:i], damaged(records[i], chance), *records[i + 1 :]]))))
    except InputError:
        assert not Search.objects.exists()
        return False
    for search in Search.objects.all():
        assert client.get(search.get_absolute_url()).status_code == 200
    assert dump()
    return True


def test_a_damaged_dump_is_refused_or_harmless(transactional_db, client):
    records = sample_dump()
    assert {load_damaged(records, seed, client) for seed in range(25)} == {True, False}
