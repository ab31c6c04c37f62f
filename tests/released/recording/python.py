"""The library of a release: its names, the examples of its docs, its answers and its files."""

import inspect
import re
import sys
from contextlib import suppress
from pathlib import Path

import searchcore

from ..library import attribute_names, classic_data, evaluate, parameters, plain, public, rule_data, tiling
from . import save, since

SMALL = 'BreakdownClass.from_label("n7-1.2.4pmm-1.3.3ppp-2.2.3ppm-f1.1-BA.CBA.CBC")'
OTHER = 'BreakdownClass.from_label("n7-1.2.4pmm-1.3.3ppp-2.2.3ppm-f0.1.1-CB.CBAC.CBACB")'
EQUILATERAL = '[each for each in solve(Problem(6, "2", "2,2,2")).classes if "ppp" in each.label][-1]'
TWINS = 'solve(Problem(7, "a2", "1,1,5 1,2,4 1,2,4 1,3,3 2,2,3", arrows="standard")).classes[0]'
RHOMBS = 'classic("penrose-rhombs").rule'
KITES = 'classic("penrose-kites").rule'
HALF_SQUARE = '[{"supertile": [[0, 0], [2, 0], [1, 1]], "tiles": [[[0, 0], [1, 1], [1, 0]], [[2, 0], [1, 1], [1, 0]]]}]'

# Beside `searchcore.__all__`, what the docs name.
DOCUMENTED = {
    "0.2.0": [
        "searchcore.analysis.stars.Star",
        "searchcore.compose.flips.Move",
        "searchcore.compose.flips.find_flips",
        "searchcore.compose.flips.rearrange",
        "searchcore.formats.analysis_json.analysis_data",
        "searchcore.formats.spectra.diffraction_png",
        "searchcore.formats.spectra.internal_png",
    ],
    "0.3.0": ["searchcore.search.prepare_kernel"],
}
INSTANCES = {
    "0.1.0": [
        'Problem(7, "1+a2")',
        'Problem(7, "2", supertile="1,2,4")',
        'solve(Problem(5, "a2"), jobs=1)',
        'solve(Problem(5, "a2", arrows="off"), jobs=1)',
        'parse_factor(7, "1+a2")',
        "Triangle((1, 2, 4))",
        "all_triangles(6)[2]",
        SMALL,
        f"{SMALL}.prototiles[0]",
        f"{SMALL}.results(2)",
        f"{SMALL}.rule()",
        f"{SMALL}.rule().patches[0]",
        f"{SMALL}.rule().patches[0].tiles[0]",
        f"{SMALL}.rule().patches[0].tiles[0].vertices[1]",
        'InputError("what is wrong", "n")',
    ],
    "0.2.0": [
        'smallest_sets(5, "a2")',
        f"{TWINS}.prototiles[2]",
        f"RandomSubstitution({SMALL})",
        f"EdgeByEdge({SMALL})",
        f'Recipe({SMALL}.rule(), 2, 1, seed=5, flips="s3")',
        'analyse(named_rule("n5-1.1.3pmp-1.2.2ppm-f0.1-B.ab", ["3g0", "n0g0"]))',
    ],
    "0.3.0": [
        'classic("chair")',
        f"{RHOMBS}.prototiles",
        f"{RHOMBS}.prototiles[1]",
        f"{RHOMBS}.prototiles.kinds[0]",
        f"{RHOMBS}.prototiles.kinds[0].length",
        "half_rhombs(7)[1]",
        'Problem(5, "phi", "half-rhombs", kinds=2, plain=True)',
        f"compare({RHOMBS}, {KITES})",
        f"import_rule({HALF_SQUARE!r})",
        f"import_rule({HALF_SQUARE!r}).readings[0]",
        f"tile_table(inflate({RHOMBS}, 3), join=True)",
        f"vertex_table(inflate({RHOMBS}, 3))",
        f'fill({RHOMBS}, "A4", edge="3 cm", join=True)',
    ],
}
SEARCHES = {
    "0.1.0": [
        '5, "1+a2"',
        '7, "1+a2"',
        '7, "a2+a3"',
        '7, "1+a2+a3"',
        '7, "2"',
        '7, "1+a2", method="backtrack"',
        '7, "a2+a3", arrows="off"',
        '7, "1+a2+a3", arrows="standard", supertile="2,2,3"',
        '7, "1+a2", supertile="1,2,4"',
        '7, "a2+a3", "all"',
        '4, "a2", "all"',
        '6, "2", "all"',
        '6, "2", "2,2,2"',
        '8, "a3", "1,2,5 1,3,4 2,3,3"',
        '8, "1+a3", "1,2,5 1,3,4 2,2,4"',
        '9, "1+a2", "1,2,6 1,3,5 2,3,4"',
        '11, "1+a2+a3+a4", arrows="standard"',
        '11, "1+a2+a3+a5", arrows="standard"',
    ],
    "0.2.0": ['7, "a2", "1,1,5 1,2,4 1,2,4 1,3,3 2,2,3"', '11, "a2+a4", "all", arrows="standard"'],
    "0.3.0": [
        '5, "phi", "half-rhombs", kinds=2',
        f'5, "phi^2", {RHOMBS}.prototiles',
        '8, "a3", "1,3,4 2,2,4@a4/a2"',
        '4, "2", plain=True',
        '7, "9+a2"',
        '8, "1+a3", "1,3,4 2,2,4 2,3,3 1,2,5", arrows="standard"',
    ],
}
CLASSES = {
    "0.1.0": [
        ("five", 'solve(Problem(5, "a2")).classes[0]'),
        ("seven", SMALL),
        ("nine", 'solve(Problem(9, "1+a2", "1,2,6 1,3,5 2,3,4")).classes[0]'),
        ("six", 'solve(Problem(6, "a2", "all")).classes[-1]'),
        ("equilateral", EQUILATERAL),
    ],
    "0.2.0": [("twins", TWINS)],
    "0.3.0": [
        (name, f'BreakdownClass.from_label(classic("{name}").label)')
        for name in ("penrose-rhombs", "ammann-beenker", "chair")
    ],
}
PATCHES = {
    "0.1.0": [("result", f"{SMALL}.results(2)[1]")],
    "0.2.0": [("inflated", f"inflate({SMALL}.rule(), 2)")],
    "0.3.0": [("marked", f"inflate({RHOMBS}, 3)"), ("framed", f'fill({KITES}, "A6", edge="4 cm").patch()')],
}
CERTIFICATES = {"0.3.0": [("all", 'Problem(7, "9+a2")'), ("standard", 'Problem(7, "4+a2", arrows="standard")')]}
RECIPES = {
    "0.2.0": [
        ("plain", f"Recipe({SMALL}.rule([0, 0, 1]), 3, 2)"),
        ("random", f"Recipe(RandomSubstitution({OTHER}), 2, 2, seed=2**63 + 7)"),
        (
            "weighted",
            f'Recipe(RandomSubstitution({SMALL}, ["all", "all", dict(zip({SMALL}.results(2), (1, 2, 5)))]), 3, seed=7)',
        ),
        ("multi", f"Recipe([{SMALL}.rule(), RandomSubstitution({OTHER})], 3, seed=1)"),
        ("multi-once", f'Recipe([{OTHER}.rule(), {SMALL}.rule()], 2, 1, order="once")'),
        ("multi-random", f'Recipe([{SMALL}.rule([0, 0, i]) for i in range(3)], 3, 2, order="random", seed=3)'),
        ("edge-by-edge", f"Recipe(EdgeByEdge({SMALL}), 3, 2, seed=4)"),
        ("flips", f'Recipe({SMALL}.rule(), 3, 2, seed=1, flips="3 s100")'),
        ("star", f'Recipe({OTHER}.rule([0, 0, 1]), 1, star="0a0bx7")'),
        ("equilateral", f"Recipe(RandomSubstitution({EQUILATERAL}), 4, seed=2)"),
        ("twins", f"Recipe({TWINS}.rule(), 5, 2)"),
    ],
    "0.3.0": [
        ("marked", f"Recipe({KITES}, 5, 1)"),
        ("plain-edges", 'Recipe(classic("chair").rule, 3)'),
        ("poster", f'fill({RHOMBS}, "A4", edge="2 cm", join=True)'),
        ("disc", f'fill({KITES}, "disc 20 cm", tiles=200, trim="inside", centre="star")'),
        ("screen", f'fill(Recipe(RandomSubstitution({SMALL}), 2, seed=3), "640x480 px", tiles=150, trim="whole")'),
        ("moved", f'fill({SMALL}.rule(), "30 x 20 cm", edge="3 cm", move="5cm,-2cm", turn=30)'),
    ],
}


def _is_method(thing):
    return inspect.isfunction(thing) or inspect.ismethod(thing)


def surface(thing):
    if not callable(thing):
        return {}
    if not inspect.isclass(thing):
        return {"parameters": parameters(thing)}
    members = {name: getattr(thing, name, None) for name in attribute_names(thing)}
    methods = {name: parameters(member) for name, member in members.items() if _is_method(member)}
    return {
        "parameters": parameters(thing),
        "built_in_bases": [base.__name__ for base in thing.__mro__ if base.__module__ == "builtins"],
        "tuple_fields": getattr(thing, "_fields", None),
        "methods": methods,
        "attributes": [name for name in members if name not in methods],
    }


def attributes(instance):
    # Instances may have attributes that their class does not declare.
    names = {*attribute_names(type(instance)), *getattr(instance, "__dict__", ())}
    values = {}
    for name in sorted(name for name in names if not name.startswith("_")):
        with suppress(searchcore.InputError):  # Some are only for the paper's triangles.
            values[name] = getattr(instance, name)
    return {name: plain(value) for name, value in values.items() if not _is_method(value)}


def record(checkout, folder):
    version = folder.name
    assert Path(searchcore.__file__).is_relative_to(checkout)
    paths = [*(f"searchcore.{name}" for name in searchcore.__all__), *since(DOCUMENTED, version)]
    save(folder / "names.json", {path: surface(public(path)) for path in paths})
    save(folder / "attributes.json", {each: attributes(evaluate(each)) for each in since(INSTANCES, version)})
    save(folder / "searches.json", {each: evaluate(f"search({each})") for each in since(SEARCHES, version)})
    for page in sorted(checkout.glob("docs/**/*.md")):
        if examples := re.findall(r"```python\n(>>> .*?)```", page.read_text(), re.DOTALL):
            save(folder / "examples" / f"{page.stem}.txt", "".join(examples).rstrip() + "\n")

    rules = {}
    for name, expression in since(CLASSES, version):
        found = evaluate(expression)
        pick = [count - 1 for count in found.counts]
        save(folder / "rules" / f"{name}.json", searchcore.to_json(found.rule(pick)))
        rules[name] = {"label": found.label, "counts": found.counts, "pick": pick, **rule_data(found.rule(pick))}
    save(folder / "rules.json", rules)

    patches = {}
    for name, expression in since(PATCHES, version):
        save(folder / "patches" / f"{name}.json", searchcore.to_json(evaluate(expression)))
        patches[name] = expression
    save(folder / "patches.json", patches)

    recipes = {}
    for name, expression in since(RECIPES, version):
        recipe = evaluate(expression)
        save(folder / "recipes" / f"{name}.json", searchcore.write_recipe(recipe))
        recipes[name] = {"made_by": expression, "tiling": tiling(recipe.patch())}
    if recipes:
        save(folder / "recipes.json", recipes)

    certificates = dict(since(CERTIFICATES, version))
    for name, problem in certificates.items():
        save(folder / "certificates" / f"{name}.json", evaluate(f"write_certificate(screen({problem}))"))
    if certificates:
        save(folder / "certificates.json", certificates)

    if "CLASSICS" in searchcore.__all__:
        save(folder / "classics.json", {each.slug: classic_data(each) for each in searchcore.CLASSICS})


if __name__ == "__main__":
    record(*map(Path, sys.argv[1:]))
