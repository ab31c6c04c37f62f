"""What can be combined, and why the rest cannot."""

from collections.abc import Sequence

from ..errors import InputError
from ..model import Rule, TileSet, on_representative, shapes, sound, spell_marks


def on_common_prototiles(rules: Sequence[Rule]) -> Sequence[Rule]:
    """Sound rules with the same prototiles: their own if these agree, and else our representatives."""
    if len({sound(rule).prototiles for rule in rules}) > 1:
        rules = [on_representative(rule) for rule in rules]
        check_same_prototiles([rule.prototiles for rule in rules], "rule")
    return rules


def check_same_prototiles(choices: Sequence[TileSet], noun: str) -> None:
    """Refuse rules or steps, as `noun` calls them, that are not all on one tile set."""
    for number, choice in enumerate(choices, 1):
        if shapes(choice) != shapes(choices[0]):
            theirs, first = (" ".join(map(str, shapes(each))) for each in (choice, choices[0]))
            raise InputError(f"{noun.title()} {number} is on another set: {theirs}, where {noun} 1 has {first}.")
        if choice != choices[0]:
            theirs, first = (spell_marks(each) for each in (choice, choices[0]))
            marks = "arrows" if choice.is_arrow_choice and choices[0].is_arrow_choice else "kinds of edges or arrows"
            raise InputError(f"{noun.title()} {number} has other {marks}: {theirs}, where {noun} 1 has {first}.")


def check_same_class(rules: Sequence[Rule], words: Sequence[Sequence[str]]) -> None:
    """Refuse rules that cannot be mixed tile by tile, because their factors or breakdowns differ."""
    advice = "They can follow each other level by level, but not be mixed tile by tile."
    for number, (rule, own) in enumerate(zip(rules, words, strict=True), 1):
        if rule.factor != rules[0].factor:
            raise InputError(
                f"Rule {number} has another factor: {rule.factor}, where rule 1 has {rules[0].factor}. {advice}"
            )
        for kind, theirs, first in zip(rule.prototiles.kinds, own, words[0], strict=True):
            if theirs != first:
                raise InputError(
                    f"Rule {number} has another breakdown of {kind.letter}: {theirs}, where rule 1 has {first}. "
                    f"{advice}"
                )
