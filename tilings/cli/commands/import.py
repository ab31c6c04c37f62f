"""`tilings import`"""

import sys
from argparse import Namespace
from collections.abc import Iterator
from dataclasses import replace

from searchcore import Imported, InputError, Reading, import_rule
from searchcore.drawing import Style
from searchcore.errors import blame
from searchcore.formats import dump_json
from searchcore.parsing import parse_whole

from ...catalogue import files, shipped
from ...compositions.found_forms import in_found_forms
from ...config import database
from ..bars import Bar
from ..outputs import chosen_format
from ..streams import deliver, read_file


def run(options: Namespace) -> int:
    """List the sound readings of a rule in floats, or write one of them as an exact rule."""
    format, content = chosen_format(options), read_file(options.file)
    with blame("reading"):
        number = None if options.reading is None else parse_whole(options.reading, "The reading")
    with Bar("Reading the rule", measured=False):
        imported = import_rule(content)
    writes = number is not None or options.output
    if writes and (options.output in (None, "-") or not options.json):  # This works without a catalogue.
        _write(in_found_forms(imported, shipped.found_rules()), number, format, options.output)
        return 0
    database.prepare()
    from ...compositions.readings import as_catalogued, held_labels, reading_data, verdict

    imported = as_catalogued(imported)
    if writes:
        _write(imported, number, format, options.output)
    # The atlas counts, though only the first `tilings serve` loads it.
    labels = {reading.label for reading in imported.readings}
    held = held_labels(imported) | (labels & shipped.labels())
    if options.json:
        readings = [reading_data(reading, held) for reading in imported.readings]
        sys.stdout.write(dump_json({"readings": readings, "complete": imported.complete, "caveat": imported.caveat}))
    else:
        print(*_report(imported, [verdict(reading, held) for reading in imported.readings]), sep="\n")
    return 0


def _write(imported: Imported, number: int | None, format: str, output: str | None) -> None:
    reading = _chosen(imported, number)
    # Without the list of readings, nothing else says so.
    if caveat := replace(imported, readings=(reading,)).caveat:
        print(caveat, file=sys.stderr)
    deliver(files.rule_content(reading.label, reading.rule).write(format, Style()), output)


def _chosen(imported: Imported, number: int | None) -> Reading:
    count = len(imported.readings)
    if number is None and imported.meant:
        return imported.meant
    if number is None or number >= count:
        options = f"Choose one of the readings 0 to {count - 1}." if count > 1 else "The only reading is number 0."
        raise InputError(options, "reading")
    return imported.readings[number]


def _report(imported: Imported, verdicts: list[str]) -> Iterator[str]:
    rule = imported.readings[0].rule
    yield f"The rule has n = {rule.n} and the factor {rule.factor} = {rule.factor.value:.4f}. {imported.summary}"
    for number, (reading, verdict) in enumerate(zip(imported.readings, verdicts, strict=True)):
        manner = ", with the corners as given" * reading.as_given + ", with tiles turned over" * reading.turned
        yield f"Reading {number}{manner}. {verdict}"
        yield f"  {'~'.join([reading.label, *reading.signatures])}"
    yield "To write one as a rule file, add --reading K -o RULE.json."
