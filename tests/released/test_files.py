"""The files, labels and signatures of a release open, and mean what they meant."""

import json

from searchcore import (
    BreakdownClass,
    Patch,
    classic,
    identify,
    named_rule,
    read_certificate,
    read_recipe,
    read_rule,
    to_json,
    write_certificate,
    write_recipe,
)

from .library import classic_data, evaluate, rule_data, tiling
from .records import HERE, assert_keeps, cases


def content(release, kind, name):
    return (HERE / release / kind / f"{name}.json").read_bytes()


@cases("rules.json")
def test_a_rule_file_has_the_same_name_and_is_written_again_byte_for_byte(release, key, recorded):
    rule = read_rule(file := content(release, "rules", key))
    label, ours = identify(rule)
    assert (label, list(ours.signatures)) == (recorded["label"], recorded["signatures"])
    assert rule_data(rule)["tilings"] == recorded["tilings"]
    assert to_json(rule).encode() == file


@cases("rules.json")
def test_a_label_with_signatures_or_positions_gives_the_same_rule(release, key, recorded):
    found, rule = BreakdownClass.from_label(recorded["label"]), read_rule(content(release, "rules", key))
    assert (found.label, list(found.counts)) == (recorded["label"], recorded["counts"])
    assert found.rule(recorded["pick"]) == rule
    assert named_rule(recorded["label"], recorded["signatures"]).signatures == rule.signatures
    for signature, (tiles, _) in zip(recorded["signatures"], recorded["tilings"], strict=True):
        patch = Patch.from_signature(found.prototiles, signature)
        assert (patch.signature, len(patch.tiles)) == (signature, tiles)


@cases("patches.json")
def test_a_patch_is_written_with_the_same_data(release, key, recorded):
    assert_keeps(json.loads(content(release, "patches", key)), json.loads(to_json(evaluate(recorded))))


@cases("recipes.json")
def test_a_recipe_gives_the_same_tiling(release, key, recorded):
    recipe = read_recipe(file := content(release, "recipes", key))
    assert tiling(recipe.patch()) == recorded["tiling"]
    assert recipe == evaluate(recorded["made_by"])
    assert_keeps(json.loads(file), json.loads(write_recipe(recipe)))


@cases("certificates.json")
def test_a_certificate_holds_and_is_written_with_the_same_data(release, key, recorded):
    certificate = read_certificate(file := content(release, "certificates", key))
    problem = evaluate(recorded)
    assert certificate.fault() is None
    assert (certificate.factor, certificate.arrows) == (problem.factor, problem.arrows)
    assert_keeps(json.loads(file), json.loads(write_certificate(certificate)))


@cases("classics.json")
def test_the_name_of_a_classic_gives_the_same_rule(release, key, recorded):
    assert_keeps(recorded, classic_data(classic(key)))
