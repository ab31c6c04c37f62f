"""`tilings export`"""

import sys
from argparse import Namespace

import searchcore
from searchcore.errors import blame
from searchcore.labels import read_label, write_label

from .. import database
from .progress import Bar, load_kernel_with_bar


def run(options: Namespace) -> int:
    label = write_label(*read_label(options.label))
    database.prepare()
    from .. import drawing
    from ..models import BreakdownClass

    row = BreakdownClass.objects.filter(label=label).first()
    if row is None:  # A label says all there is to know, so its search need not have been run here.
        load_kernel_with_bar()
    with Bar("Counting results", measured=False):
        found = row.exact if row else searchcore.BreakdownClass.from_label(label)
        with blame("pick"):
            pick = drawing.parse_pick(found, options.pick)
        rule = drawing.class_rule(row, pick) if row else found.rule(pick)
    sys.stdout.write(drawing.rule_file(found, rule, options.format))
    return 0
