"""`tilings analyse`"""

import sys
from argparse import Namespace
from collections.abc import Iterator
from typing import Any

from searchcore import Recipe, Rule, analyse, bragg_peaks
from searchcore.analysis import symmetric_tile_notes, vertices_note
from searchcore.compose import make_recipe
from searchcore.formats import analysis_data, diffraction_png, dump_json, internal_png, peaks_csv

from ..bars import Bar
from ..inputs import read_rule_and_fields
from ..streams import deliver


def run(options: Namespace) -> int:
    """Print the analysis of a rule, and write the pictures that are asked for."""
    rule, fields = read_rule_and_fields(options.file)
    has_spectra = options.diffraction or options.internal or options.peaks
    like = _patch(rule, fields, options) if has_spectra else None
    with Bar("Analysing") as bar:
        data = analysis_data(analyse(rule, bar.show))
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
    sys.stdout.write(dump_json(data) if options.json else "\n".join(_report(rule, data)) + "\n")
    return 0


def _patch(rule: Rule, fields: dict[str, str], options: Namespace) -> Recipe:
    """The patch that `tilings inflate` makes of the same arguments. Flags go before what an address says."""
    start = {"star": options.star or "", "prototile": options.prototile or ""}
    if not any(start.values()):
        start = {name: fields.get(name, "") for name in start}
    return make_recipe([rule], start | {"level": options.level or fields.get("level", "")})


def _report(rule: Rule, data: dict[str, Any]) -> Iterator[str]:
    yield f"n = {rule.n}, factor {rule.factor}: the rule is {'' if data['primitive'] else 'not '}primitive."
    if space := data["space"]:
        mirrors = "with" if space["mirror"] else "without"
        yield f"Its tiling space has {space['rotation_order']}-fold symmetry, {mirrors} mirrors."
        for prototile, tile in zip(rule.prototiles, space["tiles"], strict=True):
            yield f"  {prototile.triangle} has the frequency {tile['frequency_text']} = {tile['frequency']:.6f}."
    if symmetry := data["symmetry"]:
        seed = symmetry["global"]
        yield f"The rule has {data['stars']['count']} vertex stars, {data['stars']['counted']}."
        if seed["order"] > 1:
            yield f"The star {seed['star']} has {seed['order']}-fold symmetry, and grows into a symmetric tiling."
            yield f"  The star reappears at its own centre after {seed['period']} level{'s' * (seed['period'] > 1)}."
        else:
            yield "No vertex star has a rotational symmetry that respects its arrows."
        if symmetry.get("half_turn"):
            yield "One of its tilings is symmetric under a half turn about the middle of a plain edge."
    else:
        yield data["stars_note"]
    yield from symmetric_tile_notes(rule)
    if cohomology := data["cohomology"]:
        for key, name in (("h1", "H¹"), ("h2", "H²")):
            kind = (
                "unimodular, so finitely generated"
                if cohomology[f"{key}_unimodular"]
                else "not unimodular, so not finitely generated"
            )
            torsion = " + ".join(f"Z/{order}" for order in cohomology[f"{key}_torsion"]) or "none"
            yield f"{name} has rank {cohomology[f'{key}_rank']}: {kind}. Torsion: {torsion}."
            yield f"  The rule to the power {cohomology['power']} acts with {cohomology[f'{key}_polynomial_text']}."
    else:
        yield f"No cohomology is given. {data['cohomology_note']}"
    yield data["diffraction"]["note"]
