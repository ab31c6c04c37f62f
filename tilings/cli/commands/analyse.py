"""`tilings analyse`"""

import sys
from argparse import Namespace

from searchcore import Recipe, Rule, bragg_peaks
from searchcore.analysis import PARTS, Study, study_data, vertices_note
from searchcore.compose import make_recipe
from searchcore.formats import diffraction_png, dump_json, internal_png, peaks_csv

from ..bars import Bar
from ..inputs import read_rule_and_fields
from ..streams import deliver


def run(options: Namespace) -> int:
    """Print the analysis of a rule, and write the pictures that are asked for."""
    rule, fields = read_rule_and_fields(options.file)
    has_spectra = options.diffraction or options.internal or options.peaks
    like = _patch(rule, fields, options) if has_spectra else None
    with Bar("Analysing") as bar:
        data = study_data(Study(rule, bar.show))
        if options.diffraction:
            deliver([diffraction_png(rule, scale=True, like=like)], options.diffraction)
        if options.peaks:
            deliver([peaks_csv(bragg_peaks(rule, like)).encode()], options.peaks)
        if options.internal and (picture := internal_png(rule, like=like)):
            deliver([picture], options.internal)
        elif options.internal:
            print("This factor has no picture in internal space, so none is written.", file=sys.stderr)
    if has_spectra and (note := vertices_note(rule.prototiles)):
        print(note, file=sys.stderr)
    if options.json:
        sys.stdout.write(dump_json(data))
    else:
        sys.stdout.writelines(f"{line}\n" for part in PARTS for line in part.report(rule, data))
    return 0


def _patch(rule: Rule, fields: dict[str, str], options: Namespace) -> Recipe:
    """The patch that `tilings inflate` makes of the same arguments. Flags go before what an address says."""
    start = {"star": options.star or "", "prototile": options.prototile or ""}
    if not any(start.values()):
        start = {name: fields.get(name, "") for name in start}
    return make_recipe([rule], start | {"level": options.level or fields.get("level", "")})
