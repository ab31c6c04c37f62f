"""`tilings search`"""

import sys
from argparse import Namespace
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from searchcore import CLASSICS, Answer, InputError, Length, Problem, TileSet, formats, screen
from searchcore.formats import answer_data, dump_json
from searchcore.model import lengths_in_use, obeys_parity, spell_marks
from searchcore.progress import ignore_progress
from searchcore.search import ReasonCode, describe_markings, standard_arrows_note

from ...config import database
from ...config.resources import resources
from ..inputs import read_tiles
from ..streams import deliver
from ..waiting import read_budget, say_incomplete, work_on


def run(options: Namespace) -> int:
    """Launch or resume a search, work on it and print its answer. The status is 1 if it is incomplete."""
    asked = {name: getattr(options, name) for name in ("arrows", "supertile", "method", "kinds", "plain")}
    problem = Problem(options.n, options.factor, read_tiles(options.n, options.tiles), **asked)
    if options.figure and Path(options.figure).suffix.lower() != ".svg":
        raise InputError("The figure is an SVG, so its file's name must end in .svg.", "figure")
    answer = _search(problem, read_budget(options), *resources(options.jobs, options.memory))
    sys.stdout.write(dump_json(answer_data(answer)) if options.json else "\n".join(_report(answer)) + "\n")
    if options.figure and answer.complete:
        _draw(answer, Path(options.figure))
    if options.certificate:
        _certify(answer, options.certificate)
    return 0 if answer.complete else 1


def _certify(answer: Answer, name: str) -> None:
    if certificate := None if answer.classes else screen(answer.problem):
        deliver([formats.write_certificate(certificate).encode()], name)
        print(f"The certificate is in {name}.", file=sys.stderr)
    elif answer.classes:
        print("There is no certificate, since there are rules.", file=sys.stderr)
    elif (reason := answer.problem.obstruction) and reason.code is ReasonCode.NO_STANDARD_ARROWS:
        print("There is no certificate, since no standard arrows exist.", file=sys.stderr)
    elif reason:
        print("There is no certificate, since the areas or the lengths already give the reason.", file=sys.stderr)
    else:
        print("There is no certificate: the screen does not decide this search.", file=sys.stderr)


def _draw(answer: Answer, path: Path) -> None:
    """One file for each marking."""
    from searchcore.drawing import ARC_LIMITS, fits_arcs_figure

    choices = [list(own) for _, own in groupby(answer.classes, lambda found: found.prototiles)]
    if not choices or not all(map(fits_arcs_figure, choices)):
        raise InputError(ARC_LIMITS, "figure")
    for number, classes in enumerate(choices, 1):
        name = str(path.with_stem(f"{path.stem}-{number}") if len(choices) > 1 else path)
        deliver([formats.arcs_svg(classes, ignore_progress).encode()], name)
        print(f"The figure of {_spell_tiles(classes[0].prototiles)} is in {name}.", file=sys.stderr)


def _spell_tiles(tiles: TileSet) -> str:
    return " ".join(f"{each}{marks}" for each, marks in zip(tiles.triangles, spell_marks(tiles).split(), strict=True))


def _search(problem: Problem, budget: float | None, threads: int, memory: int) -> Answer:
    database.prepare()
    from ...catalogue import queries
    from ...models import Search
    from ...work import control
    from ...work.progress import describe, progress

    search = control.launch(problem, budget=budget)

    def look() -> tuple[float, str]:
        search.refresh_from_db(fields=["state", "class_count", "history"])
        return progress(search).share, f"{search.class_count:,} classes, {describe(progress(search))}"

    work_on(Search.objects.filter(pk=search.pk), threads, memory, look)
    search.refresh_from_db()
    say_incomplete(search)
    return queries.answer(search)


def _report(answer: Answer) -> Iterator[str]:
    problem, factor = answer.problem, answer.problem.factor
    kind = f"{'PV' if factor.is_pv else 'not PV'}, {'unit' if factor.is_unit else 'not a unit'}"
    if note := standard_arrows_note(problem.triangles, problem.arrows):
        yield note
    yield f"n = {problem.n}, factor {factor} = {factor.value:.6g} ({kind}), arrows {problem.arrows}"
    yield "prototiles " + " ".join(map(str, problem.triangles))
    inscribed = all(triangle.is_inscribed for triangle in problem.triangles)
    if beyond := not inscribed or problem.kinds > 1 or problem.plain or problem.marking:
        yield from _marking_lines(problem)
    yield ""
    if problem.wants_classes:
        yield from _class_lines(answer)
    else:
        yield from _supertile_lines(answer)
    if beyond:
        labels = {found.label for found in answer.classes}
        yield from (f"{each.name}: a rule of {each.label}" for each in CLASSICS if each.label in labels)
    if answer.reason:
        yield answer.reason
    yield f"The search is {'complete' if answer.complete else 'incomplete'}; it took {answer.seconds:.2f} s."


def _marking_lines(problem: Problem) -> Iterator[str]:
    if tiles := problem.marking:
        yield "kinds " + "; ".join(f"{k.letter}: {'plain, ' * k.plain}length {_length(k.length)}" for k in tiles.kinds)
        yield f"1 marking: {spell_marks(tiles)}"
        return
    yield "lengths " + ", ".join(map(_length, lengths_in_use(problem.triangles)))
    if problem.arrows != "off":
        count = problem.marking_count
        options = describe_markings(problem.kinds, problem.plain, "") or "one arrowed kind for each length"
        yield f"{'all markings' if count is None else _several(count, 'marking', 'markings')}: {options}"


def _length(length: Length) -> str:
    return str(length) if str(length).isdigit() else f"{length} = {length.value:.4g}"


def _class_lines(answer: Answer) -> Iterator[str]:
    width = max((len(found.label) for found in answer.classes), default=0)
    for found in answer.classes:
        standard = "standard" if found.standard else ""
        yield f"{found.label:{width}}  {standard:8}  results {', '.join(map(str, found.counts))}"
    if answer.classes:
        yield ""
    yield f"{_several(len(answer.classes), 'class', 'classes')} with {_several(answer.rule_count, 'rule', 'rules')}."


def _supertile_lines(answer: Answer) -> Iterator[str]:
    problem = answer.problem
    if problem.arrows != "off":
        width = max((len(spell_marks(tally.prototiles)) for tally in answer.tallies), default=0)
        for choice, _, results in answer.tallies:
            yield f"{spell_marks(choice):{width}}  {'standard' if obeys_parity(choice) else '':8}  {results:,}"
    if answer.complete:
        noun = "dissection" if problem.arrows == "off" else "result"
        for j, count in zip(problem.supertiles, answer.counts, strict=True):
            yield f"{problem.triangles[j]} has {_several(count, noun, noun + 's')}."


def _several(count: int, one: str, many: str) -> str:
    return f"{count:,} {one if count == 1 else many}"
