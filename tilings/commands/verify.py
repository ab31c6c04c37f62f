"""`tilings verify`"""

import sys
from argparse import Namespace
from pathlib import Path

from searchcore import InputError, read_rule, verify
from searchcore.errors import quote
from searchcore.formats.text import MAX_BYTES

from .progress import Bar


def run(options: Namespace) -> int:
    try:
        with sys.stdin.buffer if options.file == "-" else Path(options.file).open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {quote(options.file, 200)}: {error.strerror}.") from None
    with Bar("Verifying", measured=False):
        rule = read_rule(content)
        fault = verify(rule)
    if fault:
        print(f"The rule is not sound. {fault}")
        return 1
    tiles = ", ".join(str(len(patch.tiles)) for patch in rule.patches)
    print(f"The rule is sound: n = {rule.n}, factor {rule.factor}, tiles per supertile {tiles}.")
    return 0
