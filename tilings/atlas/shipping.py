"""Giving a catalogue the shipped atlas, once for each edition of it."""

import logging
from hashlib import sha256
from io import BytesIO
from pathlib import Path

from django.db import transaction
from django.db.models import Max

from searchcore import InputError

from ..catalogue.examples import paper_problems
from ..catalogue.queries import options_of
from ..dumps import loading
from ..models import BreakdownClass, Edition

FILE = Path(__file__).with_name("atlas.jsonl.gz")

logger = logging.getLogger(__name__)


def receive() -> None:
    """Load the atlas unless this catalogue has had it. The paper's searches are left out, since they run here."""
    content = FILE.read_bytes()
    checksum = sha256(content).hexdigest()
    if Edition.objects.filter(sha256=checksum).exists():
        return
    logger.info("Loading the atlas, which takes a few seconds, once.")
    contents = loading.read(BytesIO(content), lambda line: None, trusted=True)
    live = [((problem.triangles, problem.factor), options_of(problem)) for problem in paper_problems()]
    contents.searches = [each for each in contents.searches if (each.record.case, each.record.options) not in live]
    try:
        with transaction.atomic():
            if Edition.objects.get_or_create(sha256=checksum)[1]:
                last = BreakdownClass.objects.aggregate(last=Max("pk", default=0))["last"]
                loading.merge(contents)
                # Analysing them all would keep a laptop busy for days.
                BreakdownClass.objects.filter(pk__gt=last).update(dormant=True)
    except InputError as error:
        logger.error("The atlas is left out, since it disagrees with this catalogue. %s", error)
