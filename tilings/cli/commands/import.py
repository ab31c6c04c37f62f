"""`tilings import`"""

import sys
from argparse import Namespace
from collections.abc import Iterator

from searchcore import Imported, InputError, Reading, import_rule
from searchcore.drawing import Style
from searchcore.errors import blame
from searchcore.formats import dump_json
from searchcore.parsing import parse_whole

from ...catalogue import files
from ...config import database
from ..bars import Bar
from ..streams import chosen_format, deliver, read_file


def run(options: Namespace) -> int:
    """List the sound readings of a rule in floats, or write one of them as an exact rule."""
    format, content = chosen_format(options), read_file(options.file)
    with blame("reading"):
        number = None if options.reading is None else parse_whole(options.reading, "The reading")
    with Bar("Reading the rule", measured=False):
        imported = import_rule(content)
    if number is not None or options.output:
        reading = _chosen(imported, number)
        deliver(files.rule_content(reading.label, reading.rule).write(format, Style()), options.output)
        if options.output in (None, "-") or not options.json:
            return 0
    database.prepare()
    from ...compositions.readings import readings_data

    sys.stdout.write(dump_json(readings_data(imported)) if options.json else "\n".join(_report(imported)) + "\n")
    return 0


def _chosen(imported: Imported, number: int | None) -> Reading:
    count = len(imported.readings)
    if number is None and (count == 1 or imported.readings[0].as_given > imported.readings[1].as_given):
        return imported.readings[0]
    if number is None or number >= count:
        options = f"Choose one of the readings 0 to {count - 1}." if count > 1 else "The only reading is number 0."
        raise InputError(options, "reading")
    return imported.readings[number]


def _report(imported: Imported) -> Iterator[str]:
    from ...compositions.readings import recognise

    rule = imported.readings[0].rule
    yield f"The rule has n = {rule.n} and the factor {rule.factor} = {rule.factor.value:.4f}. {imported.summary}"
    for number, known in enumerate(recognise(imported)):
        reading = known.reading
        yield f"Reading {number}{', with the corners as given' * reading.as_given}. {known.verdict}"
        yield f"  {'~'.join([reading.label, *reading.signatures])}"
    yield "To write one as a rule file, add --reading K -o RULE.json."
