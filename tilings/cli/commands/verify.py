"""`tilings verify`"""

from argparse import Namespace

from searchcore import verify
from searchcore.formats import certificate_fault, holds_certificate

from ..bars import Bar
from ..inputs import is_file, json_in, read_argument, read_one_rule, rule_in


def run(options: Namespace) -> int:
    """Say whether a rule file is sound, or a certificate holds. If not, name the first fault, with the status 1."""
    content = read_argument(options.file) if is_file(options.file) else None
    if content is not None and holds_certificate(data := json_in(content)):
        return _check_certificate(data)
    with Bar("Verifying", measured=False):
        rule = read_one_rule(options.file) if content is None else rule_in(content)
        fault = verify(rule)
    if fault:
        print(f"The rule is not sound. {fault}")
        return 1
    tiles = ", ".join(str(len(patch.tiles)) for patch in rule.patches)
    print(f"The rule is sound: n = {rule.n}, factor {rule.factor}, tiles per supertile {tiles}.")
    return 0


def _check_certificate(data: object) -> int:
    with Bar("Verifying", measured=False):
        certificate, fault = certificate_fault(data)
    print(f"The certificate does not hold. {fault}" if fault else f"The certificate holds. {certificate.claim}")
    return 1 if fault else 0
