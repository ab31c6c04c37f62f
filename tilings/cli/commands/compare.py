"""`tilings compare`"""

import sys
from argparse import Namespace

from searchcore import InputError, Rule, compare
from searchcore.formats import comparison_data, dump_json

from ...catalogue.names import is_recipe, only_rule, read_name
from ..inputs import is_file, read_one_rule

_VERDICTS = {True: "The same tilings.", False: "Different tilings.", None: "Not known."}


def run(options: Namespace) -> int:
    """Say whether two rules give the same tilings, and why."""
    if options.rules == ["-", "-"]:
        raise InputError("Only one of the two rules can come from standard input.")
    found = compare(*map(_read, options.rules))
    text = f"{_VERDICTS[found.same_tilings]}\n{found.why}\n"
    sys.stdout.write(dump_json(comparison_data(found)) if options.json else text)
    return 0


def _read(argument: str) -> Rule:
    if is_file(argument) or is_recipe(argument) or (name := read_name(argument)).signatures:
        return read_one_rule(argument)
    return only_rule(name.label, name.pick)
